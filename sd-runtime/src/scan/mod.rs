//! Finds the next token of a text, from tables.
//!
//! Every token and skip has a matcher of its own. The first byte says which of them to try, and
//! those that match compete by length. A token's matcher has the number of its [`TokenId`].

mod anchors;
mod compete;
mod dictionary;
mod direct;
mod gaps;
mod matching;
mod runs;
mod seam;
mod stray;
mod tables;

use crate::ids::TokenId;
use crate::span::Span;

pub use anchors::Anchors;
pub use dictionary::{
    ABSENT, Dictionary, ENDS_NAME, Lookup, MAX_HASHED_KEYWORD, STARTS_NAME, Word,
};
pub(crate) use direct::Proposal;
pub use direct::{
    Best, CONTESTED, GIVE_UP, Skips, give_up_if_far, is_match, lexeme, match_literal,
};
pub(crate) use gaps::Misfit;
pub use gaps::{Ending, Gaps, Lines, Margin, Question, Request, Scanned, Spacing};
pub use matching::{NO_MATCH, call_then};
pub use runs::{char_width, run_of_ranges, run_of_table};
pub(crate) use seam::Seam;
pub(crate) use stray::{Broken, Obstacle, Scopes, is_quote};
pub use tables::{ANY_KEYWORD, CLASS_BITS, Extent, Lexicon, Matcher, Recognizer, Shape, Then};

/// The kind of the token that ends every input.
pub const END: TokenId = TokenId(0);
/// The kind of a [`Lexeme`] where no token was found. Its `start` is past the skipped text.
pub const NO_TOKEN: TokenId = TokenId::NONE;

/// One token of the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lexeme {
    pub kind: TokenId,
    pub start: u32,
    pub end: u32,
}

impl Lexeme {
    #[inline]
    pub(crate) fn span(self) -> Span {
        Span { start: self.start, end: self.end }
    }
}

/// Where the first token can start: past a byte-order mark.
#[inline]
pub(crate) fn origin(text: Option<&str>) -> u32 {
    const MARK: char = '\u{feff}';
    if text.is_some_and(|text| text.starts_with(MARK)) { MARK.len_utf8() as u32 } else { 0 }
}

#[inline]
pub(crate) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}
