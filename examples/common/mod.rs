//! What the examples that read files have in common.

pub mod decode;
pub mod position;

use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

use decode::{Unmarked, decode};

/// What to print for a file, or its errors, each of which starts `LINE:COLUMN: `.
pub type Outcome = Result<String, Vec<String>>;

/// Calls `process` with the name and the text of each file on the command line, or of `sample` if
/// there is none. Fails if any file does, but goes on to the others first.
pub fn run(sample: &str, unmarked: Unmarked, process: impl Fn(&str, &str) -> Outcome) -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    let mut all_well = !paths.is_empty() || report("sample", process("sample", sample));
    for path in &paths {
        let name = Path::new(path).display().to_string();
        all_well &= match std::fs::read(path) {
            Ok(bytes) => {
                let text = decode(&bytes, unmarked).map_err(|error| vec![error]);
                report(&name, text.and_then(|text| process(&name, &text)))
            }
            Err(error) => complain(&format!("{name}: cannot be read: {error}\n")),
        };
    }
    if all_well { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// The result of `parse_recovering`, unless there was anything to recover from.
pub fn flawless<T>((tree, errors): (Option<T>, Vec<impl ToString>)) -> Result<T, Vec<String>> {
    tree.filter(|_| errors.is_empty())
        .ok_or_else(|| errors.iter().map(ToString::to_string).collect())
}

/// Returns whether all went well.
fn report(name: &str, outcome: Outcome) -> bool {
    match outcome {
        Ok(output) => match io::stdout().write_all(output.as_bytes()) {
            Ok(()) => true,
            // A reader such as `head` has seen enough.
            Err(error) if error.kind() == ErrorKind::BrokenPipe => true,
            Err(error) => complain(&format!("{name}: cannot write the result: {error}\n")),
        },
        Err(errors) => {
            let lines: Vec<_> = errors.iter().map(|error| format!("{name}:{error}\n")).collect();
            complain(&lines.concat())
        }
    }
}

/// Returns `false`. Unlike `eprint!`, it does not panic if nobody is listening.
fn complain(lines: &str) -> bool {
    let _ = io::stderr().write_all(lines.as_bytes());
    false
}
