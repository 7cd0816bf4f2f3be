//! Counts the readings of English sentences, and prints the most probable one of each.
//!
//! `cargo run --example sentences -- 'I saw the man with a telescope'`

mod grammar;
mod likeliest;

use std::io::{Write, stderr, stdout};
use std::process::ExitCode;

use grammar::english::Sentence;

const SAMPLES: [&str; 3] = [
    "Time flies like an arrow.",
    "I saw her duck.",
    "I saw the old man on the hill with a telescope in the park.",
];

fn main() -> std::io::Result<ExitCode> {
    let mut sentences: Vec<String> =
        std::env::args_os().skip(1).map(|text| text.to_string_lossy().into()).collect();
    if sentences.is_empty() {
        sentences.extend(SAMPLES.map(String::from));
    }
    let mut code = ExitCode::SUCCESS;
    for sentence in &sentences {
        match Sentence::parse_forest(sentence) {
            Ok(forest) => {
                let (tree, share) = likeliest::reading(&forest);
                writeln!(stdout(), "{sentence}\n  readings: {}", forest.count())?;
                writeln!(stdout(), "  most probable, at {:.1}%: {tree}", 100.0 * share)?;
            }
            Err(error) => {
                writeln!(stderr(), "{sentence}\n  {error}")?;
                code = ExitCode::FAILURE;
            }
        }
    }
    Ok(code)
}
