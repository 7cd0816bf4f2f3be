//! Runs one of the inputs that the default limits were set by. Measure it with `/usr/bin/time -v`.
//!
//! `cargo run --release --example hard_inputs -- CASE SIZE`

#[allow(dead_code, reason = "only the start rule is used")]
#[path = "json/grammar.rs"]
mod grammar;

use grammar::json;

sd_macros::grammar! {
    #[ambiguous]
    mod hard;

    skip " ", nested("/*", "*/");
    pub Triples = Triples Triples Triples | Triples Triples | "b";
    pub Signs = ("/" | "*")*;
}

const USAGE: &str =
    "give a case (recognize, forest, comments, json or broken-json) and a size in bytes";

fn json_text(size: usize, end: &str) -> String {
    const RECORD: &str =
        "{\"id\": 12345, \"name\": \"some name here\", \"tags\": [1, 2.5, true, null]},\n";
    format!("[{}{end}", RECORD.repeat(size / RECORD.len()))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [case, size] = &arguments[..] else { return Err(USAGE.into()) };
    let size: usize = size.parse()?;
    let outcome = match case.as_str() {
        "recognize" => hard::Triples::recognize(&"b".repeat(size)),
        "forest" => hard::Triples::parse_forest(&"b".repeat(size)).map(drop),
        "comments" => hard::Signs::parse(&"/* ".repeat(size / 3)).map(drop),
        "json" => json::Value::parse(&json_text(size, "1]")).map(drop),
        "broken-json" => json::Value::parse(&json_text(size, "1 2]")).map(drop),
        _ => return Err(USAGE.into()),
    };
    println!("{outcome:?}");
    Ok(())
}
