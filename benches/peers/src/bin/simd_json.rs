//! simd-json into its `BorrowedValue`. It decodes strings in place, so it must copy the text first.

use std::process::ExitCode;

use simd_json::BorrowedValue;

fn count(value: &BorrowedValue<'_>) -> u64 {
    1 + match value {
        BorrowedValue::Array(items) => items.iter().map(count).sum(),
        BorrowedValue::Object(members) => members.values().map(count).sum(),
        _ => 0,
    }
}

fn main() -> ExitCode {
    contender::main(&[("json", |session| {
        session.serve(|text, lap| {
            let mut copy = text.as_bytes().to_vec();
            let value = simd_json::to_borrowed_value(&mut copy).unwrap();
            lap.finish(&value, |value, facts| facts.result("values", count(value)))
        })
    })])
}
