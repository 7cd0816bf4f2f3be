//! The pieces that generated scanners are made of.

use super::Lexeme;
use super::matching::{FREE_LOOKAHEAD, NO_MATCH};
use super::tables::{Direct, Lexicon, Shape};
use crate::ids::TokenId;
use crate::token_set::TokenSet;

/// In place of the end of a match in generated code: the table scanner must take over.
pub const GIVE_UP: usize = usize::MAX;

/// Added to the kind of a winner that had a rival, so that it stands only if it is viable.
pub const CONTESTED: u32 = 1 << 31;

/// What the generated scanner makes of the text, without asking the stack.
#[derive(Clone, Copy)]
pub(crate) struct Proposal {
    pub token: Lexeme,
    /// It is the next token only if it is viable.
    pub is_contested: bool,
}

impl Proposal {
    /// None if only the table scanner can tell.
    #[inline(always)]
    pub fn of(
        direct: Direct,
        (text, from): (&str, u32),
        candidates: TokenSet<'_>,
        skips: &Skips,
    ) -> Option<Proposal> {
        let found = direct(text, from, candidates.0, skips);
        let kind = TokenId(found.kind.0 & !CONTESTED);
        // `max` changes nothing, but keeps both offsets from being read at once, which stalls the
        // processor since they were written apart.
        let token = Lexeme { kind, start: found.start.max(from), end: found.end };
        candidates.contains(kind.0).then_some(Proposal { token, is_contested: kind != found.kind })
    }
}

/// A bit for each skip that is in force whichever scope owns a gap, and for each that may be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Skips {
    pub sure: u64,
    pub possible: u64,
}

impl Skips {
    pub const ALL: Skips = Skips { sure: u64::MAX, possible: u64::MAX };

    /// `scopes` has the skips of each scope, if there are several, and `owners` a bit for each that may own the gap.
    #[inline]
    pub fn of(scopes: &[u64], mut owners: u64) -> Skips {
        if scopes.is_empty() {
            return Skips::ALL;
        }
        if owners.is_power_of_two()
            && let Some(&only) = scopes.get(owners.trailing_zeros() as usize)
        {
            return Skips { sure: only, possible: only };
        }
        let mut skips = Skips { sure: u64::MAX, possible: 0 };
        while let Some(theirs) =
            scopes.get(owners.trailing_zeros() as usize).filter(|_| owners != 0)
        {
            skips = Skips { sure: skips.sure & theirs, possible: skips.possible | theirs };
            owners &= owners - 1;
        }
        Skips { sure: skips.sure & skips.possible, ..skips }
    }
}

/// Whether `end` is neither [`NO_MATCH`] nor [`GIVE_UP`].
#[inline]
pub fn is_match(end: usize) -> bool {
    end != NO_MATCH && end != GIVE_UP
}

/// `end`, unless so much was read in vain that it must be charged for, which only the table
/// scanner does.
#[inline]
pub fn give_up_if_far(start: usize, end: usize, reach: usize) -> usize {
    if reach - start.max(end) > FREE_LOOKAHEAD { GIVE_UP } else { end }
}

#[inline]
pub fn lexeme(kind: u32, start: usize, end: usize) -> Lexeme {
    Lexeme { kind: TokenId(kind), start: start as u32, end: end as u32 }
}

/// The end of the literal's match at `start`, or [`NO_MATCH`].
#[inline]
pub fn match_literal<const N: usize>(literal: &[u8; N], text: &str, start: usize) -> usize {
    if text.as_bytes()[start..].first_chunk() == Some(literal) { start + N } else { NO_MATCH }
}

/// The longest match so far. [`GIVE_UP`] is longer than any.
pub struct Best {
    pub kind: u32,
    pub end: usize,
    pub matches: u32,
}

impl Best {
    pub const NONE: Best = Best { kind: 0, end: NO_MATCH, matches: 0 };

    /// Returns whether `end` is a match. On a tie the earlier offer stays.
    #[inline]
    pub fn offer(&mut self, kind: u32, end: usize) -> bool {
        if end == NO_MATCH {
            return false;
        }
        self.matches += 1;
        if end > self.end {
            (self.kind, self.end) = (kind, end);
        }
        true
    }
}

impl Lexicon<'_> {
    /// The end of the shape's match at `start`, [`NO_MATCH`] or [`GIVE_UP`].
    #[inline(never)]
    pub fn match_shape(&self, shape: Shape, text: &str, start: usize) -> usize {
        let attempt = self.try_shape(shape, text, start);
        give_up_if_far(start, attempt.end, attempt.reach)
    }

    /// The same for a literal whose case is ignored, given its folded text.
    #[inline]
    pub fn match_folded(&self, folded: &[u8], shape: Shape, text: &str, start: usize) -> usize {
        let mut at = start;
        for &expected in folded {
            match text.as_bytes().get(at) {
                Some(byte) if byte.to_ascii_lowercase() == expected => at += 1,
                Some(byte) if !byte.is_ascii() => return self.match_shape(shape, text, start),
                _ => return NO_MATCH,
            }
        }
        at
    }
}
