//! What generated code tells the runtime about a `pub` rule.
//!
//! The types of the input, the state and the value are parameters and not associated types, since
//! those could not be private to the user's module. Each has one implementation, so they are inferred.

use crate::engine::Build;
use crate::rule::Rule;
use crate::stop::Outcome;
use crate::tables::Tables;
use crate::values::private::Spares;

pub trait Start: Rule {
    const TABLES: &'static Tables<'static>;
    const ROOT: u32;
}

/// Runs the engine with the builder that it is given.
pub type Drive<'d> = &'d mut dyn FnMut(&mut dyn Build) -> Outcome;

pub trait Reads<'i, I: ?Sized>: Start {
    /// The kind of an item, if the input is not text.
    fn classify(input: &'i I, index: usize) -> u32;
    /// Drives a builder that builds nothing.
    fn skim(input: &'i I, drive: Drive<'_>) -> Outcome;
}

pub trait Builds<'i, I: ?Sized, S, V>: Reads<'i, I> {
    /// Whether values may nest without bound, so that dropping one recurses.
    const IS_RECURSIVE: bool;

    fn build(input: &'i I, state: S, spares: &mut Spares, drive: Drive<'_>) -> Outcome<V>;
}
