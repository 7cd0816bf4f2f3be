//! Writes the tables as a `static`.

use std::fmt::Debug;

use proc_macro2::TokenStream;
use sd_grammar::machine::Tables;

pub fn emit(tables: &Tables, lexicon: &TokenStream) -> TokenStream {
    let Tables { token_count, set_words, names, has_classes, has_preferences, .. } = tables;
    let states = calls(
        "state",
        tables.states.iter().map(|s| [s.row, s.first, s.width, s.moves, s.candidates, s.flags]),
    );
    let sites = calls(
        "site",
        tables.sites.iter().map(|site| [site.to, site.entry, site.symbol, site.flags]),
    );
    let alternatives = calls(
        "alternative",
        tables.alternatives.iter().map(|a| [a.symbol, a.position, a.site, a.written, a.flags]),
    );
    let (moves, arcs, sets) = (slice(&tables.moves), slice(&tables.arcs), slice(&tables.sets));
    let [choices, afters, twins, name_ends] =
        [&tables.choices, &tables.afters, &tables.twins, &tables.name_ends]
            .map(|table| slice(table));
    code! {
        static __sd_TABLES: __sd::Tables<'static> = {
            use __sd::{Arc::{Child, Empty, End, Enter, Exit, Not}, Move::{Call, Reduce, Return, Shift}, alternative, site, state};
            __sd::Tables {
                states: #states, choices: #choices, moves: #moves, sites: #sites, afters: #afters,
                alternatives: #alternatives, sets: #sets, twins: #twins, arcs: #arcs, name_ends: #name_ends,
                token_count: #token_count, set_words: #set_words, names: #names,
                has_classes: #has_classes, has_preferences: #has_preferences,
                lexicon: { #lexicon },
            }
        };
    }
}

fn slice(items: &[impl Debug]) -> TokenStream {
    lexed(&format!("&{items:?}"))
}

fn calls<const N: usize>(function: &str, rows: impl Iterator<Item = [u32; N]>) -> TokenStream {
    let rows: Vec<String> = rows.map(|row| format!("{function}({row:?})")).collect();
    lexed(&format!("&[{}]", rows.join(",")))
}

/// The compiler lexes a long table much faster than an unoptimised macro makes it token by token.
fn lexed(table: &str) -> TokenStream {
    table.parse().expect("a table is numbers and names in brackets")
}
