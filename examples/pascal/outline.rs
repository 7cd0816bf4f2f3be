//! Finds the blocks of a program, and measures them.

use super::grammar::pascal::visit::{self, Visit};
use super::grammar::pascal::{Action, Block, Heading, Program, Routine};

/// The offset and a description of the program and of each routine's definition, in source order.
pub fn blocks(program: &Program) -> Vec<(usize, String)> {
    let mut outline = Outline(Vec::new());
    outline.add(program.span.start(), "program", program.name.text(), &program.block);
    outline.visit_program(program);
    outline.0
}

struct Outline(Vec<(usize, String)>);

impl Outline {
    fn add(&mut self, offset: usize, kind: &str, name: &str, block: &Block) {
        let variables: usize = block.variables.iter().map(|group| group.names.len()).sum();
        let mut statements = Statements(0);
        statements.visit_compound(&block.body);
        let sizes = format!("variables {variables}, statements {}", statements.0);
        self.0.push((offset, format!("{kind} {name}: {sizes}")));
    }
}

impl<'ast> Visit<'ast> for Outline {
    fn visit_routine(&mut self, node: &'ast Routine<'ast>) {
        let offset = node.span().start();
        match node {
            Routine::Defined(routine) => {
                let (kind, name) = match &routine.heading {
                    Heading::Procedure(heading) => ("procedure", heading.name),
                    Heading::Function(heading) => ("function", heading.name),
                };
                self.add(offset, kind, name.text(), &routine.block);
            }
            Routine::Completed(routine) => {
                self.add(offset, "function", routine.name.text(), &routine.block);
            }
            Routine::Announced(_) => {}
        }
        visit::visit_routine(self, node);
    }
}

/// Counts the statements that are not empty.
struct Statements(usize);

impl<'ast> Visit<'ast> for Statements {
    fn visit_action(&mut self, node: &'ast Action<'ast>) {
        self.0 += 1;
        visit::visit_action(self, node);
    }
}
