//! A list of indented records, with every kind of value.

use fastrand::Rng;

use super::{fill, pick, several, word};

pub fn document(random: &mut Rng, size: usize) -> String {
    format!("[\n  {}\n]\n", fill(size, ",\n  ", || object(random, 1)))
}

fn object(random: &mut Rng, depth: usize) -> String {
    let margin = "  ".repeat(depth);
    // Parsers that build maps would drop the values of a repeated key.
    let mut keys = Vec::new();
    let members = several(random.usize(1..8), ",\n", || {
        let mut key = word(random);
        while keys.contains(&key) {
            key = word(random);
        }
        keys.push(key);
        format!("{margin}  \"{key}\": {}", value(random, depth + 1))
    });
    format!("{{\n{members}\n{margin}}}")
}

fn value(random: &mut Rng, depth: usize) -> String {
    match random.usize(..if depth < 5 { 12 } else { 9 }) {
        0..4 => string(random),
        4 | 5 => random.i32(-1_000..10_000_000).to_string(),
        6 => (random.f64() * 360.0 - 180.0).to_string(),
        7 => format!("{:.3e}", random.f64()),
        8 => pick(random, &["true", "false", "null", "{}"]).into(),
        9 | 10 => format!("[{}]", several(random.usize(..6), ", ", || value(random, depth + 1))),
        _ => object(random, depth),
    }
}

fn string(random: &mut Rng) -> String {
    let words = several(random.usize(..8), " ", || match random.usize(..16) {
        0 => pick(random, &[r"\n", r#"\""#, r"\u00e9", r"\\", "naïve", "文法"]).into(),
        _ => word(random).into(),
    });
    format!("\"{words}\"")
}
