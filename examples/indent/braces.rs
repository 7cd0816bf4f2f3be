//! Writes a program with braces and semicolons.

use super::grammar::indented::visit::{self, Visit};
use super::grammar::indented::{Block, Program, Statement};
use super::lexer::Lexed;

pub fn rewrite(program: &Program, lexed: &Lexed) -> String {
    let mut writer = Writer { lexed, depth: 0, output: String::new() };
    writer.visit_program(program);
    writer.output
}

struct Writer<'a> {
    lexed: &'a Lexed<'a>,
    depth: usize,
    output: String,
}

impl Writer<'_> {
    fn line(&mut self, text: &str, end: &str) {
        self.output.extend([&"    ".repeat(self.depth), text, end, "\n"]);
    }
}

impl<'ast> Visit<'ast> for Writer<'_> {
    fn visit_statement(&mut self, node: &'ast Statement<'ast>) {
        let (body, otherwise) = match node {
            Statement::Line(line) => {
                return self.line(self.lexed.text(line.simple.span().range()), ";");
            }
            Statement::Def(def) => (&def.body, None),
            Statement::While(repeat) => (&repeat.body, None),
            Statement::If(branch) => (&branch.body, branch.otherwise.as_ref()),
        };
        self.line(self.lexed.text(node.span().start()..body.span.start()), " {");
        self.visit_block(body);
        if let Some(otherwise) = otherwise {
            self.line("} else", " {");
            self.visit_block(otherwise);
        }
        self.line("}", "");
    }

    fn visit_block(&mut self, node: &'ast Block<'ast>) {
        self.depth += 1;
        visit::visit_block(self, node);
        self.depth -= 1;
    }
}
