//! TOML like that of configuration files: tables of short pairs, with some comments.

use fastrand::Rng;

use super::{fill, pick, several, word};

pub fn document(random: &mut Rng, size: usize) -> String {
    fill(size, "\n", || {
        let name = several(random.usize(1..3), ".", || word(random).to_owned());
        let header = if random.bool() { format!("[{name}]") } else { format!("[[{name}]]") };
        format!("{header}\n{}\n", several(random.usize(2..10), "\n", || line(random)))
    })
}

fn line(random: &mut Rng) -> String {
    match random.usize(..10) {
        0 => format!("# {}", prose(random)),
        _ => pair(random, 2),
    }
}

fn pair(random: &mut Rng, depth: usize) -> String {
    format!("{} = {}", word(random), value(random, depth))
}

fn value(random: &mut Rng, depth: usize) -> String {
    let count = random.usize(1..4);
    match random.usize(..if depth == 0 { 9 } else { 12 }) {
        0..=3 => format!("\"{}\"", prose(random)),
        4 | 5 => random.u32(..100_000).to_string(),
        6 => format!("{}.{}", random.u32(..100), random.u32(..1000)),
        7 => pick(random, &["true", "false"]).to_owned(),
        8 => format!("20{}-05-27T07:32:00Z", random.u32(10..30)),
        9 | 10 => format!("[{}]", several(count, ", ", || value(random, depth - 1))),
        _ => format!("{{ {} }}", several(count, ", ", || pair(random, depth - 1))),
    }
}

fn prose(random: &mut Rng) -> String {
    several(random.usize(1..5), " ", || word(random).to_owned())
}
