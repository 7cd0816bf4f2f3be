//! A lint for Lua that lists assignments to global variables, which often lack a `local`.
//! Findings are its output, and do not make it fail.
//!
//! `cargo run --example lua_globals -- FILE...`

#[path = "../common/mod.rs"]
mod common;
#[path = "../lua/grammar.rs"]
mod grammar;
mod lint;

use common::decode::Unmarked;
use common::position::Positions;
use grammar::lua::Chunk;

fn main() -> std::process::ExitCode {
    common::run(include_str!("../lua/sample.lua"), Unmarked::Utf8OrLatin1, |name, text| {
        let chunk = common::flawless(Chunk::parse_recovering(text))?;

        let (mut output, mut positions) = (String::new(), Positions::new(text));
        let globals = lint::assigned_globals(&chunk);
        for global in &globals {
            let position = positions.of(global.span().start());
            output += &format!("{name}:{position}: assigns to the global `{}`\n", global.text());
        }
        Ok(output + &format!("{name}: assignments to globals: {}\n", globals.len()))
    })
}
