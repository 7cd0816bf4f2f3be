//! Rust tokens to a syntax tree.
//!
//! Reading never stops at a mistake. It is reported, the rest of its alternative or item is
//! skipped, and what was read is kept and marked as broken, so that later passes stay quiet there.

mod attributes;
mod counts;
mod diagram;
mod expressions;
pub mod fragments;
mod includes;
mod items;
mod module;
mod parameters;
mod reader;
mod replacements;
mod rust;
mod spelling;
pub(crate) mod syntax;
mod tokens;

pub(crate) use self::includes::parse;
pub(crate) use self::module::needs_text;
pub(crate) use self::rust::is_modest_type;

/// How deep brackets, operators and tokens within tokens may nest. Passes over an expression or a
/// pattern recurse, and rely on this.
pub const MAX_NESTING: usize = 64;

pub(crate) const LABELLED_NOT: &str = "a `!` consumes nothing, so there is nothing to label";
pub(crate) const LABELLED_CONDITION: &str =
    "a condition consumes nothing, so there is nothing to label";
