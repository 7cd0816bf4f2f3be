//! sd on one grammar. `Start` is imported by lines that set-up appends.

use std::process::ExitCode;

use contender::{Session, TreeCount};

fn main() -> ExitCode {
    contender::main(&[("forest", forest)])
}

fn forest(session: &Session) {
    session.serve(|text, lap| {
        let mut parser = Start::parser();
        let forest = parser.parse_forest(text).unwrap();
        lap.finish(&forest, |_forest, facts| {
            facts.result("end", text.len() as u64);
            facts.work("descriptors", parser.stats().descriptors() as u64);
            facts.work("forest_nodes", parser.stats().forest_nodes() as u64);
        })
    });
}
