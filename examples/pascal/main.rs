//! Checks ISO 7185 Pascal programs, and lists their procedures and functions.
//!
//! `cargo run --example pascal -- FILE...`

#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod outline;

use common::decode::Unmarked;
use common::position::Positions;
use grammar::pascal::Program;

fn main() -> std::process::ExitCode {
    common::run(include_str!("sample.pas"), Unmarked::Utf8OrLatin1, |name, text| {
        let program = common::flawless(Program::parse_recovering(text))?;

        let (mut output, mut positions) = (String::new(), Positions::new(text));
        for (offset, description) in outline::blocks(&program) {
            output += &format!("{name}:{}: {description}\n", positions.of(offset));
        }
        Ok(output)
    })
}
