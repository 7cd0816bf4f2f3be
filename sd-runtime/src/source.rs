//! Where tokens come from.

use crate::budget::Budget;
use crate::ids::TokenId;
use crate::scan::{END, Lexeme, NO_TOKEN};
use crate::tables::Tables;
use crate::token_set::TokenSet;
use crate::values::private::Input;

/// The two kinds of input: text, and a slice of the user's tokens.
pub trait Readable: Input {
    fn length(&self) -> usize;
    fn as_text(&self) -> Option<&str>;
}

impl Readable for str {
    fn length(&self) -> usize {
        self.len()
    }

    fn as_text(&self) -> Option<&str> {
        Some(self)
    }
}

impl<T> Readable for [T] {
    fn length(&self) -> usize {
        self.len()
    }

    fn as_text(&self) -> Option<&str> {
        None
    }
}

/// An input with its type erased, so that the engine is compiled once.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub text: Option<&'a str>,
    pub length: usize,
    /// The kind of the item at an index, if the input is not text.
    pub classify: &'a dyn Fn(usize) -> TokenId,
    /// If present, these are the tokens, and nothing is scanned.
    pub repaired: Option<&'a [Lexeme]>,
}

impl<'a> Source<'a> {
    pub fn new<I: Readable + ?Sized>(input: &'a I, classify: &'a dyn Fn(usize) -> TokenId) -> Self {
        Source { text: input.as_text(), length: input.length(), classify, repaired: None }
    }

    /// The input before `offset`, or before the character that it is in.
    pub fn before(self, offset: usize) -> Self {
        let text = self.text.map(|text| &text[..text.floor_char_boundary(offset)]);
        Source { text, length: text.map_or(offset.min(self.length), str::len), ..self }
    }

    /// Whether tokens can be scanned from the input alone, as generated code does.
    pub fn is_plain(&self) -> bool {
        self.repaired.is_none()
    }

    /// The token after `from`, if generated code can tell without asking anything.
    #[inline(always)]
    pub fn scan_directly(
        &self,
        tables: &Tables<'_>,
        from: u32,
        candidates: TokenSet<'_>,
    ) -> Option<Lexeme> {
        let token =
            tables.lexicon.direct?(self.text.filter(|_| self.is_plain())?, from, candidates.0);
        candidates.contains(token.kind.0).then_some(token)
    }

    /// The token that follows the first `count`, which end at `from`.
    #[inline]
    pub fn scan(
        &self,
        tables: &Tables<'_>,
        (count, from): (usize, u32),
        candidates: TokenSet<'_>,
        budget: &mut Budget,
        viable: &mut dyn FnMut(TokenId) -> bool,
    ) -> Lexeme {
        if let Some(tokens) = self.repaired {
            return tokens.get(count).copied().unwrap_or(Lexeme {
                kind: END,
                start: from,
                end: from,
            });
        }
        match self.text {
            Some(text) => tables.lexicon.scan(text, from, candidates, budget, viable),
            None => scan_item(self.length, from, self.classify),
        }
    }
}

/// Where the first token can start: past a byte-order mark.
pub(crate) fn origin(text: Option<&str>) -> u32 {
    const MARK: char = '\u{feff}';
    if text.is_some_and(|text| text.starts_with(MARK)) { MARK.len_utf8() as u32 } else { 0 }
}

#[inline]
pub fn scan_item(length: usize, from: u32, classify: impl Fn(usize) -> TokenId) -> Lexeme {
    if from as usize == length {
        return Lexeme { kind: END, start: from, end: from };
    }
    let kind = classify(from as usize);
    Lexeme { kind, start: from, end: if kind == NO_TOKEN { from } else { from + 1 } }
}
