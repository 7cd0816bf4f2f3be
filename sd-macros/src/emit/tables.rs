//! Writes the tables as a `static`.

use std::fmt::Debug;

use proc_macro2::TokenStream;
use sd_grammar::machine::Tables;
use sd_grammar::runtime::{Move, WrittenArc};

pub fn emit(tables: &Tables, lexicon: &TokenStream) -> TokenStream {
    let Tables { token_count, set_words, names, has_looseness, has_preferences, .. } = tables;
    let states = calls(
        "state",
        tables.states.iter().map(|s| [s.row, s.first, s.width, s.moves, s.candidates.0, s.flags]),
    );
    let sites = calls(
        "site",
        tables.sites.iter().map(|site| [site.to.0, site.entry.0, site.symbol.0, site.flags]),
    );
    let alternatives = calls(
        "alternative",
        tables
            .alternatives
            .iter()
            .map(|a| [a.symbol.0, a.position, a.site.0, a.written.0, a.flags]),
    );
    let (moves, arcs) =
        (rows(tables.moves.iter().map(move_row)), rows(tables.arcs.iter().map(arc_row)));
    let (sets, towers) = (slice(&tables.sets), slice(&tables.towers));
    let [written_roots, pages, choices, entries, afters, twins, name_ends] = [
        &tables.written_roots,
        &tables.pages,
        &tables.choices,
        &tables.entries,
        &tables.afters,
        &tables.twins,
        &tables.name_ends,
    ]
    .map(|table| slice(table));
    code! {
        static __sd_TABLES: __sd::Tables<'static> = {
            use __sd::{WrittenArc::End, rows::{alternative, back, call, child, empty, enter, exit, not, reduce, shift, site, state}};
            __sd::Tables {
                states: #states, choices: #choices, moves: #moves, sites: #sites, afters: #afters,
                written_roots: #written_roots, pages: #pages, towers: #towers, entries: #entries,
                alternatives: #alternatives, sets: #sets, twins: #twins, arcs: #arcs, name_ends: #name_ends,
                token_count: #token_count, set_words: #set_words, names: #names,
                has_looseness: #has_looseness, has_preferences: #has_preferences,
                lexicon: { #lexicon },
            }
        };
    }
}

fn slice(items: &[impl Debug]) -> TokenStream {
    lexed(&format!("&{items:?}"))
}

fn calls<const N: usize>(function: &str, items: impl Iterator<Item = [u32; N]>) -> TokenStream {
    rows(items.map(|row| format!("{function}({row:?})")))
}

fn rows(rows: impl Iterator<Item = String>) -> TokenStream {
    lexed(&format!("&[{}]", rows.collect::<Vec<_>>().join(",")))
}

fn move_row(step: &Move) -> String {
    match *step {
        Move::Shift { to, recorded } => format!("shift({},{recorded})", to.0),
        Move::Call { site, start } => format!("call({},{})", site.0, start.0),
        Move::Reduce { alternative, kind } => {
            format!("reduce({},{})", alternative.0, kind.0)
        }
        Move::Return { site_offset } => format!("back({})", site_offset.0),
    }
}

fn arc_row(arc: &WrittenArc) -> String {
    match *arc {
        WrittenArc::Empty { to } => format!("empty({})", to.0),
        WrittenArc::Not { tokens, to } => format!("not({},{})", tokens.0, to.0),
        WrittenArc::Child { symbol, key, to } => format!("child({},{},{})", symbol.0, key.0, to.0),
        WrittenArc::Enter { to } => format!("enter({})", to.0),
        WrittenArc::Exit { alternative, to } => format!("exit({},{})", alternative.0, to.0),
        WrittenArc::End => "End".to_string(),
    }
}

/// The compiler lexes a long table much faster than an unoptimised macro makes it token by token.
fn lexed(table: &str) -> TokenStream {
    table.parse().expect("a table is numbers and names in brackets")
}
