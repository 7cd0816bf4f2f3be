//! The Lua parser on any text.
#![no_main]

#[allow(dead_code, reason = "only the start rule is used")]
#[path = "../../examples/lua/grammar.rs"]
mod grammar;

libfuzzer_sys::fuzz_target!(|text: &str| sd_fuzz::check!(grammar::lua::Chunk, text));
