//! What only the command line and the tests need: two more engines, the textbook analyses, and
//! random grammars.
//!
//! None of it runs in users' builds, and it is not a stable API.

mod answer;
mod earley;
mod forest;
mod glr;
mod opinion;
pub mod random;
mod recognizer;
mod table;
#[cfg(test)]
mod tests;
pub mod textbook;
mod tree;

pub use answer::{Failure, Parsed, difference};
pub use earley::Earley;
pub use glr::Glr;
pub use opinion::{Engine, parse};
pub use tree::{Event, PlainTree};
