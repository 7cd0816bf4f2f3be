//! Finds what a module defines, and counts its calls and statements.

use sd_runtime::Token;

use super::grammar::python::visit::{self, Visit};
use super::grammar::python::{Block, Call, Class, Function, Module, Simple, Statement};

#[derive(Default)]
pub struct Outline<'ast> {
    /// The offset of each class's or function's name, and a heading such as `def Stock.scarce`.
    pub headings: Vec<(usize, String)>,
    pub functions: usize,
    pub classes: usize,
    pub calls: usize,
    /// How many statements are in no block, in one, in two and so on.
    pub statements: Vec<usize>,
    depth: usize,
    scopes: Vec<&'ast str>,
}

impl<'ast> Outline<'ast> {
    pub fn of(module: &'ast Module) -> Self {
        let mut outline = Outline::default();
        outline.visit_module(module);
        outline
    }

    fn define(&mut self, keyword: &str, name: Token<'ast>, visit_inside: impl FnOnce(&mut Self)) {
        self.scopes.push(name.text());
        self.headings.push((name.span().start(), format!("{keyword} {}", self.scopes.join("."))));
        visit_inside(self);
        self.scopes.pop();
    }

    fn count_statement(&mut self) {
        self.statements.resize(self.statements.len().max(self.depth + 1), 0);
        self.statements[self.depth] += 1;
    }
}

impl<'ast> Visit<'ast> for Outline<'ast> {
    fn visit_function(&mut self, node: &'ast Function<'ast>) {
        self.functions += 1;
        self.define("def", node.name, |outline| visit::visit_function(outline, node));
    }

    fn visit_class(&mut self, node: &'ast Class<'ast>) {
        self.classes += 1;
        self.define("class", node.name, |outline| visit::visit_class(outline, node));
    }

    fn visit_call(&mut self, node: &'ast Call<'ast>) {
        self.calls += 1;
        visit::visit_call(self, node);
    }

    fn visit_block(&mut self, node: &'ast Block<'ast>) {
        self.depth += 1;
        visit::visit_block(self, node);
        self.depth -= 1;
    }

    fn visit_statement(&mut self, node: &'ast Statement<'ast>) {
        // A line only holds statements.
        if !matches!(node, Statement::Line(_)) {
            self.count_statement();
        }
        visit::visit_statement(self, node);
    }

    fn visit_simple(&mut self, node: &'ast Simple<'ast>) {
        self.count_statement();
        visit::visit_simple(self, node);
    }
}
