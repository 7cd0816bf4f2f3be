//! Checks Lua 5.4 files, lists their named functions, and says how seldom the parser forked.
//!
//! `cargo run --example lua -- FILE...`

#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod outline;

use common::decode::Unmarked;
use common::position::Positions;
use grammar::lua::Chunk;

fn main() -> std::process::ExitCode {
    common::run(include_str!("sample.lua"), Unmarked::Utf8OrLatin1, |name, text| {
        let mut parser = Chunk::parser();
        let chunk = common::flawless(parser.parse_recovering(text))?;

        let (mut output, mut positions) = (String::new(), Positions::new(text));
        for (offset, heading) in outline::functions(&chunk) {
            output += &format!("{name}:{}: {heading}\n", positions.of(offset));
        }
        let (tokens, fast) = (parser.stats().tokens(), parser.stats().fast_tokens());
        Ok(output + &format!("{name}: {tokens} tokens, {fast} on the fast path\n"))
    })
}
