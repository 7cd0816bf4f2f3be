//! serde_json into its `Value`, which decodes numbers and strings and owns them.

use std::process::ExitCode;

use serde_json::Value;

fn count(value: &Value) -> u64 {
    1 + match value {
        Value::Array(items) => items.iter().map(count).sum(),
        Value::Object(members) => members.values().map(count).sum(),
        _ => 0,
    }
}

fn main() -> ExitCode {
    contender::main(&[("json", |session| {
        session.serve(|text, lap| {
            let value: Value = serde_json::from_str(text).unwrap();
            lap.finish(&value, |value, facts| facts.result("values", count(value)))
        })
    })])
}
