//! Where tokens come from.

use crate::budget::Budget;
use crate::ids::TokenId;
use crate::scan::{CONTESTED, END, Gaps, Lexeme, NO_TOKEN, Proposal};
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

    /// The text, if it must be scanned with an eye to its gaps.
    #[inline]
    pub fn gapped<'t>(&self, tables: &'t Tables<'t>) -> Option<(&'t Gaps<'t>, &'a str)> {
        tables.lexicon.gaps.as_ref().zip(self.text).filter(|_| self.is_plain())
    }

    /// What generated code makes of the text after `from`.
    #[inline(always)]
    pub fn propose(&self, tables: &Tables<'_>, from: u32, candidates: TokenSet<'_>) -> Proposal {
        let (Some(direct), Some(text), true) = (tables.lexicon.direct, self.text, self.is_plain())
        else {
            return Proposal::Unknown;
        };
        let token = direct(text, from, candidates.0);
        let unmarked = TokenId(token.kind.0 & !CONTESTED);
        if candidates.contains(token.kind.0) {
            Proposal::Certain(token)
        } else if candidates.contains(unmarked.0) {
            Proposal::Contested(Lexeme { kind: unmarked, ..token })
        } else {
            Proposal::Unknown
        }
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
        let proposal = self.propose(tables, from, candidates);
        self.settle(proposal, tables, (count, from), candidates, budget, viable)
    }

    /// The same, for a caller who already has the proposal for these candidates.
    #[inline]
    pub fn settle(
        &self,
        proposal: Proposal,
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
        let Some(text) = self.text else { return scan_item(self.length, from, self.classify) };
        let mut refused = match proposal {
            _ if budget.is_spent() => None,
            Proposal::Certain(token) => return token,
            Proposal::Contested(token) if viable(token.kind) => return token,
            Proposal::Contested(token) => Some(token.kind),
            Proposal::Unknown => None,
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
