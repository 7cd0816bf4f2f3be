//! sd on one grammar. `Start` and `CASES` come from lines that set-up appends.

use std::process::ExitCode;

use contender::{Session, TreeCount};
use sd_runtime::{ForestFold, Span, Token};

fn main() -> ExitCode {
    contender::main(CASES)
}

fn forest(session: &Session) {
    session.serve(|text, lap| {
        let mut parser = Start::parser();
        let forest = parser.parse_forest(text).unwrap();
        lap.finish(&forest, |forest, facts| {
            facts.result("end", text.len() as u64);
            forest.fold(&mut Counter).expect("the forest has a cycle").report(facts);
            facts.work("descriptors", parser.stats().descriptors() as u64);
            facts.work("forest_nodes", parser.stats().forest_nodes() as u64);
        })
    });
}

struct Counter;

impl<'i> ForestFold<'i> for Counter {
    type Value = TreeCount;

    fn empty(&mut self) -> TreeCount {
        TreeCount::ONE
    }

    fn token(&mut self, _: &'i str, _: Token<'i>) -> TreeCount {
        TreeCount::ONE
    }

    fn then(&mut self, first: TreeCount, second: TreeCount) -> TreeCount {
        first.times(second)
    }

    fn node(&mut self, _: &'i str, _: usize, _: Span, children: TreeCount) -> TreeCount {
        children
    }

    fn either(&mut self, one: TreeCount, other: TreeCount) -> TreeCount {
        one.plus(other)
    }
}
