//! Finds the functions that a chunk defines by name.

use super::grammar::lua::visit::{self, Visit};
use super::grammar::lua::{Chunk, FunctionBody, StatementFunction, StatementLocalFunction};

/// The offset and the heading of each, in source order.
pub fn functions(chunk: &Chunk) -> Vec<(usize, String)> {
    let mut outline = Outline(Vec::new());
    outline.visit_chunk(chunk);
    outline.0
}

struct Outline(Vec<(usize, String)>);

impl<'ast> Visit<'ast> for Outline {
    fn visit_statement_function(&mut self, node: &'ast StatementFunction<'ast>) {
        let mut name = node.name.name.text().to_owned();
        name.extend(node.name.fields.iter().flat_map(|field| [".", field.text()]));
        name.extend(node.name.method.iter().flat_map(|method| [":", method.text()]));
        self.0.push((node.span.start(), heading(&name, &node.body)));
        visit::visit_statement_function(self, node);
    }

    fn visit_statement_local_function(&mut self, node: &'ast StatementLocalFunction<'ast>) {
        let heading = heading(node.name.text(), &node.body);
        self.0.push((node.span.start(), format!("local {heading}")));
        visit::visit_statement_local_function(self, node);
    }
}

fn heading(name: &str, body: &FunctionBody) -> String {
    let parameters: Vec<_> =
        body.parameters.iter().chain(&body.varargs).map(|token| token.text()).collect();
    format!("function {name}({})", parameters.join(", "))
}
