//! What only the command line and the tests need: two more engines, the textbook analyses, and
//! random grammars.

mod earley;
mod forest;
mod opinion;
pub mod random;
mod reading;
mod table;
#[cfg(test)]
mod tests;
mod tree;

pub use earley::Earley;
pub use opinion::{Engine, Failure, Parsed, difference, parse};
pub use tree::{Event, PlainTree};
