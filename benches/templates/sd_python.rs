//! sd on Python, with the grammar of the example, which set-up copies here.
#![allow(dead_code)]

mod grammar;

use std::process::ExitCode;

use contender::Session;
use grammar::python::visit::{self, Visit};
use grammar::python::{Class, Function, Module};

#[derive(Default)]
struct Census {
    functions: u64,
    classes: u64,
}

impl<'ast> Visit<'ast> for Census {
    fn visit_function(&mut self, node: &'ast Function<'ast>) {
        self.functions += 1;
        visit::visit_function(self, node);
    }

    fn visit_class(&mut self, node: &'ast Class<'ast>) {
        self.classes += 1;
        visit::visit_class(self, node);
    }
}

fn serve(session: &Session) {
    session.serve(|text, lap| {
        let mut parser = Module::parser();
        lap.finish(&parser.parse(text).unwrap(), |module, facts| {
            let mut census = Census::default();
            census.visit_module(module);
            facts.result("functions", census.functions);
            facts.result("classes", census.classes);
            facts.work("tokens", parser.stats().tokens() as u64);
            facts.work("fast_tokens", parser.stats().fast_tokens() as u64);
        })
    })
}

fn main() -> ExitCode {
    contender::main(&[("python", serve)])
}
