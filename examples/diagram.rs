//! A syntax diagram with two entries that share their arcs, and both trees of the text `ac`.
//!
//! `cargo run --example diagram`

use std::io::Write;

sd_macros::grammar! {
    #[ambiguous]
    pub mod two_entries;

    diagram {
        pub entry S = 1;
        entry A = 2;

        1 -> "d" -> 3;
        1 -> "a" -> 4;
        1 -> inner:A -> 4;
        2 -> "a" -> 3;
        2 -> "b" -> 5 -> "b" -> 3;
        4 -> "c" -> 3;
        exit 3;
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let forest = two_entries::S::parse_forest("ac")?;
    let mut out = std::io::stdout();
    writeln!(out, "ac has {} trees:", forest.count())?;
    for tree in forest.trees() {
        writeln!(out, "{tree}")?;
    }
    Ok(())
}
