//! Reads, checks and analyses sd grammars.
//!
//! All of it runs in users' builds, unoptimised. It serves the other crates of sd, which pin its
//! exact version, and is not a stable API.

pub mod argument_types;
pub mod bits;
pub mod casing;
mod check;
pub mod collections;
mod compile;
pub mod diagnostic;
pub mod diagrams;
pub mod fields;
pub mod files;
pub mod graph;
pub mod hiding;
mod leaves;
pub mod lexicon;
pub mod lr;
pub mod machine;
pub mod model;
mod nearest;
mod notation;
mod parts;
pub mod printing;
pub mod queue;
pub mod quoting;
pub mod sentences;
pub mod solver;
mod variants;
pub mod verdict;
pub mod written;

pub use check::{read, read_in, read_str};
pub use compile::{Compiled, compile_str};
pub use notation::{MAX_NESTING, fragments};
pub use sd_runtime::__private_0_1_0 as runtime;
pub use sd_runtime::{
    Ambiguity, Count, Error, ErrorKind, Forest, Node, Reading, Stats, Tree, WalkEvent,
};
