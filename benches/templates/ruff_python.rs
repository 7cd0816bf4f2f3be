//! Ruff's hand-written parser. Its tree is abstract and holds decoded names, strings and numbers,
//! and it keeps a list of all tokens beside that.

use std::process::ExitCode;

use contender::Session;
use ruff_python_ast::Stmt;
use ruff_python_ast::statement_visitor::{StatementVisitor, walk_stmt};

#[derive(Default)]
struct Census {
    functions: u64,
    classes: u64,
}

impl StatementVisitor<'_> for Census {
    fn visit_stmt(&mut self, statement: &Stmt) {
        self.functions += u64::from(statement.is_function_def_stmt());
        self.classes += u64::from(statement.is_class_def_stmt());
        walk_stmt(self, statement);
    }
}

fn serve(session: &Session) {
    session.serve(|text, lap| {
        lap.finish(&ruff_python_parser::parse_module(text).unwrap(), |parsed, facts| {
            let mut census = Census::default();
            census.visit_body(parsed.suite());
            facts.result("functions", census.functions);
            facts.result("classes", census.classes);
        })
    })
}

fn main() -> ExitCode {
    contender::main(&[("python", serve)])
}
