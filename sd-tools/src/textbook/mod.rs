//! The classical analyses, as tables and verdicts ready to print.
//!
//! The top-down ones read the grammar as it was written, and take no notice of levels. The bottom-up
//! ones read [`Diagrams`](sd_grammar::diagrams::Diagrams), where a rule with levels has several entries.

mod bottom_up;
mod figures;
mod forks;
mod grid;
mod listing;
mod precedence;
mod relations;
mod top_down;
mod ways;
mod words;

pub use bottom_up::{BottomUp, Lookahead};
pub use forks::{ForkReport, forks};
pub use grid::Grid;
pub use listing::listing;
pub use precedence::Precedence;
pub use relations::Relations;
pub use top_down::TopDown;

use sd_grammar::diagnostic::Place;

/// Whether a grammar is in a class.
#[derive(Clone, Debug)]
pub enum Membership {
    Yes,
    /// With the first reason.
    No(Place, String),
    /// The analysis ran out of steps.
    Unknown,
}
