//! Writes the Rust code of a parser.

pub mod flow;
pub mod scanner;
