//! Finds the next token of a text, from tables.

/// The kind of the token that ends every input.
pub const END: u32 = 0;
/// The kind of a [`Lexeme`] where no token was found. Its `start` is past the skipped text.
pub const NO_TOKEN: u32 = u32::MAX;

/// One token of the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lexeme {
    pub kind: u32,
    pub start: u32,
    pub end: u32,
}
