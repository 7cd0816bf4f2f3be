//! sd on Lua 5.4, with the grammar of the example.

mod census;
#[path = "../../../../examples/lua/grammar.rs"]
mod grammar;

fn main() -> std::process::ExitCode {
    contender::main(&[("lua", census::serve)])
}
