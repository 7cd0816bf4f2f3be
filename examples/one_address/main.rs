//! Compiles assignments to the code of a machine with one accumulator, as they are parsed. The idea
//! is from chapter 7 of Foster's *Automatic Syntactic Analysis*.
//!
//! `cargo run --example one_address -- FILE...`

#[path = "../common/mod.rs"]
mod common;
mod compiler;

use common::decode::Unmarked;
use compiler::{Code, assignments};

const SAMPLE: &str = "g := a + b * c / d + e * f;\nh := (g - 1) / -(a + b);\n";

fn main() -> std::process::ExitCode {
    common::run(SAMPLE, Unmarked::Utf8, |_, text| {
        let mut code = Code::default();
        common::flawless(assignments::Program::parse_recovering(text, &mut code))?;
        Ok(code.listing)
    })
}
