//! The hand-written parsers that the others are measured against.

mod arithmetic;
mod json;

use std::process::ExitCode;

fn main() -> ExitCode {
    contender::main(&[
        ("json", |session| contender::json::serve(session, |text| json::parse(text).unwrap())),
        ("arithmetic", |session| {
            contender::arithmetic::serve(session, |text| arithmetic::parse(text).unwrap())
        }),
    ])
}
