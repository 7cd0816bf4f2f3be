//! Reads a small language whose blocks are indented, and writes it again with braces. Its tokens
//! come from logos.
//!
//! `cargo run --example indent -- FILE...`

mod braces;
#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod lexer;

use common::decode::Unmarked;
use common::position::Positions;
use grammar::indented::Program;

fn main() -> std::process::ExitCode {
    common::run(include_str!("sample.txt"), Unmarked::Utf8, |_, text| {
        let lexed = lexer::lex(text);
        let (program, errors) = Program::parse_recovering(&lexed.tokens);

        // The parser's spans count tokens, so the lexer says where they are in the text.
        let mut faults = lexed.faults.clone();
        for error in errors {
            let error = error.in_text(text, lexed.ranges.iter().cloned());
            faults.push((error.span().start(), error.message().to_string()));
        }
        faults.sort_by_key(|fault| fault.0);
        let mut positions = Positions::new(text);
        let errors = faults.iter().map(|(at, fault)| format!("{}: {fault}", positions.of(*at)));

        let program = common::flawless((program, errors.collect()))?;
        Ok(braces::rewrite(&program, &lexed))
    })
}
