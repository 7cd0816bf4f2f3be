//! A visitor that follows Lua's scopes. It overrides only the nodes that declare or assign a name.

use std::collections::HashMap;

use sd_runtime::Token;

use super::grammar::lua;
use lua::visit::{self, Visit};

/// Each name that is assigned to where no local of that name is in scope, in source order.
pub fn assigned_globals<'ast>(chunk: &'ast lua::Chunk<'ast>) -> Vec<Token<'ast>> {
    let mut lint = Lint::default();
    lint.visit_chunk(chunk);
    lint.found
}

#[derive(Default)]
struct Lint<'ast> {
    /// The locals in scope, the innermost last.
    locals: Vec<&'ast str>,
    /// How many of them have each name.
    counts: HashMap<&'ast str, usize>,
    found: Vec<Token<'ast>>,
}

impl<'ast> Lint<'ast> {
    fn declare(&mut self, name: &'ast str) {
        self.locals.push(name);
        *self.counts.entry(name).or_default() += 1;
    }

    fn is_local(&self, name: &str) -> bool {
        self.counts.get(name).is_some_and(|&count| count > 0)
    }

    /// Declares `names`, and forgets them and all that `inside` declares once it returns.
    fn scope(
        &mut self,
        names: impl IntoIterator<Item = &'ast str>,
        inside: impl FnOnce(&mut Self),
    ) {
        let outer = self.locals.len();
        names.into_iter().for_each(|name| self.declare(name));
        inside(self);
        for name in self.locals.drain(outer..) {
            self.counts.entry(name).and_modify(|count| *count -= 1);
        }
    }

    fn assign(&mut self, name: Token<'ast>) {
        // A free name is a field of `_ENV`, which holds the globals unless a local hides it.
        if !self.is_local(name.text()) && !self.is_local("_ENV") && name.text() != "_ENV" {
            self.found.push(name);
        }
    }
}

impl<'ast> Visit<'ast> for Lint<'ast> {
    fn visit_statement_assign(&mut self, node: &'ast lua::StatementAssign<'ast>) {
        for target in &node.targets {
            match target {
                lua::Variable::Name(name) => self.assign(*name),
                _ => self.visit_variable(target),
            }
        }
        node.values.iter().for_each(|value| self.visit_expression(value));
    }

    fn visit_statement_function(&mut self, node: &'ast lua::StatementFunction<'ast>) {
        let lua::FunctionName { name, fields, method, .. } = &node.name;
        if fields.is_empty() && method.is_none() {
            self.assign(*name);
        }
        self.scope(method.map(|_| "self"), |lint| lint.visit_function_body(&node.body));
    }

    /// The values do not see the new variables.
    fn visit_statement_local(&mut self, node: &'ast lua::StatementLocal<'ast>) {
        visit::visit_statement_local(self, node);
        node.variables.iter().for_each(|variable| self.declare(variable.name.text()));
    }

    /// The body does see the function.
    fn visit_statement_local_function(&mut self, node: &'ast lua::StatementLocalFunction<'ast>) {
        self.declare(node.name.text());
        visit::visit_statement_local_function(self, node);
    }

    fn visit_block(&mut self, node: &'ast lua::Block<'ast>) {
        self.scope([], |lint| visit::visit_block(lint, node));
    }

    fn visit_function_body(&mut self, node: &'ast lua::FunctionBody<'ast>) {
        let parameters = node.parameters.iter().map(|name| name.text());
        self.scope(parameters, |lint| lint.visit_block(&node.block));
    }

    /// The condition sees the locals of the body.
    fn visit_statement_repeat(&mut self, node: &'ast lua::StatementRepeat<'ast>) {
        self.scope([], |lint| {
            visit::visit_block(lint, &node.body);
            lint.visit_expression(&node.condition);
        });
    }

    fn visit_statement_numeric_for(&mut self, node: &'ast lua::StatementNumericFor<'ast>) {
        self.visit_expression(&node.start);
        self.visit_expression(&node.limit);
        node.step.iter().for_each(|step| self.visit_expression(step));
        self.scope([node.name.text()], |lint| lint.visit_block(&node.body));
    }

    fn visit_statement_generic_for(&mut self, node: &'ast lua::StatementGenericFor<'ast>) {
        node.values.iter().for_each(|value| self.visit_expression(value));
        self.scope(node.names.iter().map(|name| name.text()), |lint| lint.visit_block(&node.body));
    }
}
