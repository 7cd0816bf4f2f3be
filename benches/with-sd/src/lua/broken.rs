//! sd on Lua that may have mistakes, with the grammar of the example.

#[allow(dead_code, reason = "only the start rule is used")]
#[path = "../../../../examples/lua/grammar.rs"]
mod grammar;

use contender::Session;
use grammar::lua::Chunk;

fn tree(session: &Session) {
    session.serve(|text, lap| {
        let outcome = Chunk::parser().error_limit(usize::MAX).parse_tree_recovering(text);
        lap.finish(&outcome, |(_, errors), facts| {
            facts.result("is_broken", u64::from(!errors.is_empty()));
            facts.result("errors", errors.len() as u64);
        })
    })
}

fn typed(session: &Session) {
    session.serve(|text, lap| {
        let (chunk, errors) = Chunk::parse_recovering(text);
        lap.finish(&chunk.unwrap(), |_, facts| {
            facts.result("is_broken", u64::from(!errors.is_empty()));
            facts.result("errors", errors.len() as u64);
        })
    })
}

fn main() -> std::process::ExitCode {
    contender::main(&[("tree", tree), ("typed", typed)])
}
