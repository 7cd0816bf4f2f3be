//! Checks JSON files, and counts what is in them.
//!
//! `cargo run --example json -- FILE...`

mod census;
#[path = "../common/mod.rs"]
mod common;
mod grammar;

use common::decode::Unmarked;
use grammar::json::Value;

const SAMPLE: &str = r#"{"name": "sd", "forks": false, "sizes": [1, 2.5e3, {"unit": null}]}"#;

fn main() -> std::process::ExitCode {
    common::run(SAMPLE, Unmarked::Utf8, |name, text| {
        let value = common::flawless(Value::parse_recovering(text))?;
        Ok(format!("{name}: {}\n", census::Census::of(&value)))
    })
}
