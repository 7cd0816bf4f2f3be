//! One grammar with and without `#[owned]`. `Borrowed` and `Owned` come from a line that set-up appends.
#![allow(dead_code)]

mod borrowed;
mod owned;

use std::process::ExitCode;

use contender::Session;

fn main() -> ExitCode {
    contender::main(&[("borrowed", borrowed), ("owned", owned)])
}

fn borrowed(session: &Session) {
    session.serve(|text, lap| {
        lap.finish(&Borrowed::parse(text).unwrap(), |tree, facts| facts.result("end", tree.span().end() as u64))
    });
}

fn owned(session: &Session) {
    session.serve(|text, lap| {
        lap.finish(&Owned::parse(text).unwrap(), |tree, facts| facts.result("end", tree.span().end() as u64))
    });
}
