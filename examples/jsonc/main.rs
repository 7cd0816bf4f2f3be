//! Formats JSON with comments. It keeps every comment, and leaves what is broken as it is.
//!
//! `cargo run --example jsonc -- FILE...` prints each file formatted, and its errors on standard error.

#[allow(dead_code, reason = "mistakes do not stop this example")]
#[path = "../common/mod.rs"]
mod common;
mod format;
#[allow(dead_code, reason = "only the untyped tree is used")]
mod grammar;

use common::decode::Unmarked;

const SAMPLE: &str = r#"// Settings
{"name":"sd",   /* for now */ "sizes":[1,2.5e3], // in bytes
  "broken" :  [1 2],
"empty":{ }}"#;

fn main() -> std::process::ExitCode {
    common::run(SAMPLE, Unmarked::Utf8, |name, text| {
        let (formatted, errors) = format::format(text);
        errors.iter().for_each(|error| eprintln!("{name}:{error}"));
        Ok(formatted)
    })
}
