//! The `grammar!` macro, and derives that give visitors to your own types.

mod emit;
