//! Writes the tables as a `static`, each as one byte string. See the runtime's `Packed`.

use std::fmt::Display;

use proc_macro2::{Literal, TokenStream};
use sd_grammar::machine::{KnownMistakes, Tables};
use sd_grammar::runtime::Row;

use super::number;
use crate::source_text::numbers;

pub fn emit(tables: &Tables, lexicon: &TokenStream) -> TokenStream {
    let Tables { token_count, set_words, names, has_looseness, has_preferences, .. } = tables;
    let states = table(&code! { __sd::State }, &tables.states);
    let sites = table(&code! { __sd::Site }, &tables.sites);
    let alternatives = table(&code! { __sd::Alternative }, &tables.alternatives);
    let moves = table(&code! { __sd::Move }, &tables.moves);
    let arcs = table(&code! { __sd::WrittenArc }, &tables.arcs);
    let (sets, towers) =
        (table(&code! { ::core::primitive::u64 }, &tables.sets), pairs(&tables.towers));
    let [written_roots, pages, choices, entries, afters, twins, name_ends] = [
        &tables.written_roots,
        &tables.pages,
        &tables.choices,
        &tables.entries,
        &tables.afters,
        &tables.twins,
        &tables.name_ends,
    ]
    .map(|words| table(&code! { ::core::primitive::u32 }, words));
    let known_mistakes = match &tables.known_mistakes {
        Some(known) => known_mistakes(known),
        None => code! { ::core::option::Option::None },
    };
    code! {
        static __sd_TABLES: __sd::Tables<'static> = __sd::Tables {
            states: #states, choices: #choices, moves: #moves, sites: #sites, afters: #afters,
            written_roots: #written_roots, pages: #pages, towers: #towers, entries: #entries,
            alternatives: #alternatives, sets: #sets, twins: #twins, arcs: #arcs, name_ends: #name_ends,
            token_count: #token_count, set_words: #set_words, names: #names,
            has_looseness: #has_looseness, has_preferences: #has_preferences, known_mistakes: #known_mistakes,
            lexicon: { #lexicon },
        };
    }
}

fn known_mistakes(known: &KnownMistakes) -> TokenStream {
    let messages = &known.messages;
    let ends = table(&code! { ::core::primitive::u32 }, &known.message_ends);
    let states = table(&code! { __sd::State }, &known.states);
    let sites = table(&code! { __sd::Site }, &known.sites);
    code! {
        ::core::option::Option::Some(__sd::KnownMistakes {
            messages: #messages, message_ends: #ends, states: #states, sites: #sites,
        })
    }
}

pub fn pairs(rows: &[[u32; 2]]) -> TokenStream {
    table(&code! { [::core::primitive::u32; 2] }, rows)
}

/// The same as [`table`] for plain numbers, of which a short list is less work than a `Packed`.
pub fn number_table<T: Row + Display>(ty: &TokenStream, rows: &[T]) -> TokenStream {
    const MAX_LISTED: usize = 100;
    if rows.len() > MAX_LISTED {
        return table(ty, rows);
    }
    let rows = numbers(rows);
    code! { &[#rows] }
}

/// A constant expression for the slice. `ty` names `T`.
fn table<T: Row>(ty: &TokenStream, rows: &[T]) -> TokenStream {
    if rows.is_empty() {
        return code! { &[] };
    }
    let mut bytes = Vec::with_capacity(size_of_val(rows));
    for row in rows {
        row.write(&mut bytes);
    }
    let (count, bytes) = (number(rows.len()), Literal::byte_string(&bytes));
    // rustc would print a bare literal into the crate's metadata, for rustdoc.
    code! {{
        struct __SdTable;
        impl __sd::Packed<#ty, #count> for __SdTable {
            const BYTES: &'static [::core::primitive::u8] = #bytes.as_slice();
        }
        &<__SdTable as __sd::Packed<#ty, #count>>::ROWS
    }}
}
