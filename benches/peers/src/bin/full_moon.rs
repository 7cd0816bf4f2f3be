//! full_moon on Lua 5.4. Its tree is lossless: it also keeps blanks and comments.

use std::process::ExitCode;

use full_moon::LuaVersion;
use full_moon::ast::{FunctionBody, TableConstructor};
use full_moon::visitors::Visitor;

#[derive(Default)]
struct Census {
    functions: u64,
    tables: u64,
}

impl Visitor for Census {
    fn visit_function_body(&mut self, _: &FunctionBody) {
        self.functions += 1;
    }

    fn visit_table_constructor(&mut self, _: &TableConstructor) {
        self.tables += 1;
    }
}

fn main() -> ExitCode {
    contender::main(&[("lua", |session| {
        session.serve(|text, lap| {
            let ast = full_moon::parse_fallible(text, LuaVersion::lua54()).into_result().unwrap();
            lap.finish(&ast, |ast, facts| {
                let mut census = Census::default();
                census.visit_ast(ast);
                facts.result("functions", census.functions);
                facts.result("tables", census.tables);
            })
        })
    })])
}
