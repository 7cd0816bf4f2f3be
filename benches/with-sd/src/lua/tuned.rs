//! sd on Lua 5.4, with a grammar that was shaped for speed.

mod census;
#[path = "tuned_grammar.rs"]
mod grammar;

fn main() -> std::process::ExitCode {
    contender::main(&[("lua", census::serve)])
}
