//! LALRPOP with logos on JSON and arithmetic.

mod tokens;

use std::process::ExitCode;

use lalrpop_util::lalrpop_mod;

lalrpop_mod!(
    #[allow(clippy::all)]
    arithmetic,
    "/bin/lalrpop/arithmetic.rs"
);
lalrpop_mod!(
    #[allow(clippy::all)]
    json,
    "/bin/lalrpop/json.rs"
);

fn main() -> ExitCode {
    contender::main(&[
        ("json", |session| {
            let parser = json::ValueParser::new();
            contender::json::serve(session, |text| parser.parse(tokens::of(text)).unwrap())
        }),
        ("arithmetic", |session| {
            let parser = arithmetic::SumParser::new();
            contender::arithmetic::serve(session, |text| parser.parse(tokens::of(text)).unwrap())
        }),
    ])
}
