//! Reads, checks and analyses sd grammars.
//!
//! This crate serves `sd-macros` and `sd-cli`, which pin its exact version. Its items are not a
//! stable API.

pub mod bits;
pub mod casing;
pub mod diagnostic;
pub mod diagrams;
pub mod fields;
pub mod graph;
pub mod machine;
pub mod model;
pub mod written;

pub use sd_runtime::__private_0_1_0 as runtime;
