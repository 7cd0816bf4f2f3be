//! `cargo sd`: checks, runs, draws and explains a grammar without compiling it.

mod arguments;
mod check;
mod diagram;
mod explain;
mod failure;
mod generate;
mod import;
mod message;
mod parse;
mod places;
mod source;
mod text;
mod thens;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use arguments::Command;
use failure::Failure;

/// Passes over a grammar recurse to a bounded depth. Windows gives a main thread only 1 MB.
const STACK_SIZE: usize = 64 << 20;

fn main() -> ExitCode {
    let command = arguments::read();
    let work = move || run(command).map_or_else(Failure::report, |()| ExitCode::SUCCESS);
    match std::thread::Builder::new().stack_size(STACK_SIZE).spawn(work) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => Failure::unable(format!("cannot start a thread: {error}")).report(),
    }
}

fn run(command: Command) -> Result<(), Failure> {
    let out = &mut BufWriter::new(io::stdout().lock());
    let result = match command {
        Command::Check(options) => check::run(&options, out),
        Command::Parse(options) => parse::run(&options, out),
        Command::Explain(options) => explain::run(&options, out),
        Command::Diagram(options) => diagram::run(&options, out),
        Command::Generate(options) => generate::run(&options, out),
        Command::Import(options) => import::run(&options, out),
    };
    result.and(out.flush().map_err(Failure::from))
}
