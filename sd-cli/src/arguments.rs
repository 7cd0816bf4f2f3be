//! The command line.

use std::ffi::OsString;

use clap::{CommandFactory, FromArgMatches, Parser};

use crate::{check, diagram, explain, generate, import, parse};

const AFTER_HELP: &str = "\
FILE is a Rust file with `grammar!` calls in it, or a .sd file that holds the inside of one.

Exit status: 0 for success, 1 for a faulty grammar or input, 2 if there is no answer: wrong usage,
an unreadable file, a limit, or Rust code that would have to run.

Your Rust code is never run. What follows from that is in the manual: see \"What it cannot do\" in
docs/cli.md.";

/// Checks, runs, draws and explains an sd grammar without compiling it.
#[derive(Parser)]
#[command(name = "cargo-sd", version, after_help = AFTER_HELP)]
pub enum Command {
    /// Reports the macro's errors and warnings, and whether the grammar is ambiguous.
    Check(check::Options),
    /// Parses a file or standard input, and shows the trees.
    Parse(parse::Options),
    /// Says which classes the grammar is in and where its parser forks, or shows its tables.
    Explain(explain::Options),
    /// Draws each rule as SVG, and all of them on one HTML page.
    Diagram(diagram::Options),
    /// Makes random valid sentences that cover every alternative.
    Generate(generate::Options),
    /// Turns an ANTLR 4, yacc or ABNF grammar into a .sd file.
    Import(import::Options),
}

/// Exits on wrong usage, and after `--help`.
pub fn read() -> Command {
    let mut arguments: Vec<OsString> = std::env::args_os().collect();
    let mut command = Command::command();
    // cargo passes on the name of its subcommand.
    if arguments.get(1).is_some_and(|first| first == "sd") {
        arguments.remove(1);
        command = command.bin_name("cargo sd");
    }
    let matches = command.get_matches_from(arguments);
    Command::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
}
