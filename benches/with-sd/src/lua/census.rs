//! Parses Lua with the program's grammar, and counts what the contenders must agree on.

use contender::Session;

use crate::grammar::lua::visit::{self, Visit};
use crate::grammar::lua::{Chunk, FunctionBody, Table};

#[derive(Default)]
struct Census {
    functions: u64,
    tables: u64,
}

impl<'ast> Visit<'ast> for Census {
    fn visit_function_body(&mut self, node: &'ast FunctionBody<'ast>) {
        self.functions += 1;
        visit::visit_function_body(self, node);
    }

    fn visit_table(&mut self, node: &'ast Table<'ast>) {
        self.tables += 1;
        visit::visit_table(self, node);
    }
}

pub fn serve(session: &Session) {
    session.serve(|text, lap| {
        let mut parser = Chunk::parser();
        lap.finish(&parser.parse(text).unwrap(), |chunk, facts| {
            let mut census = Census::default();
            census.visit_chunk(chunk);
            facts.result("functions", census.functions);
            facts.result("tables", census.tables);
            with_sd::report(parser.stats(), facts);
        })
    })
}
