//! Takes URIs and relative references apart, by the grammar of RFC 3986.
//!
//! `cargo run --example uri -- 'http://192.0.2.16:80/a?b#c'...`

mod grammar;
mod parts;

use std::io::Write;
use std::process::ExitCode;

use grammar::uri::UriReference;

const SAMPLE: &str = "ldap://[2001:db8::7]/c=GB?objectClass?one";

fn main() -> ExitCode {
    let arguments = std::env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned());
    let mut texts: Vec<String> = arguments.collect();
    if texts.is_empty() {
        texts.push(SAMPLE.to_owned());
    }
    let mut status = ExitCode::SUCCESS;
    for text in &texts {
        match UriReference::parse(text.as_str()) {
            Ok(reference) => {
                let line = |(name, part)| format!("  {name:<9}{part}\n");
                let lines: String = parts::parts(&reference, text).into_iter().map(line).collect();
                // A reader such as `head` may have seen enough.
                let _ = write!(std::io::stdout(), "{text}\n{lines}");
            }
            Err(error) => {
                eprintln!("{text:?}:{error}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}
