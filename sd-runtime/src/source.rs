//! Where tokens come from.

use alloc::vec::Vec;

use crate::budget::Budget;
use crate::ids::TokenId;
use crate::scan::{END, Gaps, Lexeme, Lines, NO_TOKEN, Proposal, Skips};
use crate::span::Span;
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

/// Tokens that the parser is given in place of a stretch of the input. Either may be empty.
#[derive(Clone, Default)]
pub(crate) struct Patch {
    /// How many tokens come before it, with those of other patches.
    pub place: usize,
    pub tokens: Vec<Lexeme>,
    pub deleted: Option<Span>,
    /// Where scanning goes on, and with which indentations if they have changed.
    pub resume: u32,
    pub lines: Option<Lines>,
    pub ends_the_input: bool,
}

impl Patch {
    /// The place after its tokens.
    pub fn end(&self) -> usize {
        self.place + self.tokens.len()
    }
}

/// An input with its type erased, so that the engine is compiled once.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub text: Option<&'a str>,
    pub length: usize,
    /// The kind of the item at an index, if the input is not text.
    pub classify: &'a dyn Fn(usize) -> TokenId,
    /// In order. Only a run heeds them.
    pub patches: &'a [Patch],
}

impl<'a> Source<'a> {
    pub fn new<I: Readable + ?Sized>(input: &'a I, classify: &'a dyn Fn(usize) -> TokenId) -> Self {
        Source { text: input.as_text(), length: input.length(), classify, patches: &[] }
    }

    /// The input before `offset`, or before the character that it is in.
    pub fn before(self, offset: usize) -> Self {
        let text = self.text.map(|text| &text[..text.floor_char_boundary(offset)]);
        Source { text, length: text.map_or(offset.min(self.length), str::len), ..self }
    }

    /// The text, if it must be scanned with an eye to its gaps.
    #[inline]
    pub fn gapped<'t>(&self, tables: &'t Tables<'t>) -> Option<(&'t Gaps<'t>, &'a str)> {
        tables.lexicon.gaps.as_ref().zip(self.text)
    }

    /// What generated code makes of the text after `from`.
    #[inline(always)]
    pub fn propose(
        &self,
        tables: &Tables<'_>,
        from: u32,
        candidates: TokenSet<'_>,
    ) -> Option<Proposal> {
        Proposal::of(tables.lexicon.direct?, (self.text?, from), candidates, &Skips::ALL)
    }

    /// The token after `from`.
    #[inline]
    pub fn scan(
        &self,
        tables: &Tables<'_>,
        from: u32,
        candidates: TokenSet<'_>,
        budget: &mut Budget,
        viable: &mut dyn FnMut(TokenId) -> bool,
    ) -> Lexeme {
        let Some(text) = self.text else { return scan_item(self.length, from, self.classify) };
        let mut refused = match self.propose(tables, from, candidates) {
            _ if budget.is_spent() => None,
            Some(Proposal { token, is_contested }) if !is_contested || viable(token.kind) => {
                return token;
            }
            refused => refused.map(|it| it.token.kind),
        };
        // The table scanner's first question has just been answered, and must not be paid for twice.
        let viable = &mut |kind| refused.take() != Some(kind) && viable(kind);
        tables.lexicon.scan(text, from, candidates, budget, viable)
    }
}

#[inline]
pub fn scan_item(length: usize, from: u32, classify: impl Fn(usize) -> TokenId) -> Lexeme {
    if from as usize == length {
        return Lexeme { kind: END, start: from, end: from };
    }
    let kind = classify(from as usize);
    Lexeme { kind, start: from, end: if kind == NO_TOKEN { from } else { from + 1 } }
}
