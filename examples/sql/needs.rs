//! What a script needs to run: its tables and its parameters.

use std::collections::BTreeSet;
use std::fmt;

use super::grammar::dialect::visit::{self, Visit};
use super::grammar::dialect::{Expr, Script, Select, Statement};

#[derive(Default)]
pub struct Needs<'i> {
    tables: BTreeSet<&'i str>,
    parameters: BTreeSet<&'i str>,
}

impl<'i> Needs<'i> {
    pub fn of(script: &'i Script<'i>) -> Self {
        let mut needs = Needs::default();
        needs.visit_script(script);
        needs
    }
}

impl<'i> Visit<'i> for Needs<'i> {
    fn visit_statement(&mut self, node: &'i Statement<'i>) {
        let tables = match node {
            Statement::Select(_) => &[],
            Statement::Insert(insert) => std::slice::from_ref(&insert.table),
            Statement::Update(update) => std::slice::from_ref(&update.table),
            Statement::Delete(delete) => std::slice::from_ref(&delete.table),
            Statement::Truncate(truncate) => &truncate.tables[..],
        };
        self.tables.extend(tables.iter().map(|table| table.text()));
        visit::visit_statement(self, node);
    }

    fn visit_select(&mut self, node: &'i Select<'i>) {
        self.tables.extend(node.tables.iter().map(|table| table.text()));
        visit::visit_select(self, node);
    }

    fn visit_expr(&mut self, node: &'i Expr<'i>) {
        if let Expr::Parameter(parameter) = node {
            self.parameters.insert(parameter.text());
        }
        visit::visit_expr(self, node);
    }
}

impl fmt::Display for Needs<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed = |names: &BTreeSet<&str>| match names.is_empty() {
            true => "none".to_owned(),
            false => Vec::from_iter(names.iter().copied()).join(", "),
        };
        write!(out, "tables: {}; parameters: {}", listed(&self.tables), listed(&self.parameters))
    }
}
