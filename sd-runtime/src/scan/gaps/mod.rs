//! Scanning for grammars to which the *gap* matters: the skipped text before a token.
//!
//! The parser knows nothing of gaps. Each token has a *variant* for each sort of gap that the grammar
//! tells apart, and the scanner gives the one that fits. So `@same_line` is a `!` of the variants that
//! follow a line end, and a rule with `#[skip()]` has no moves on those that follow a blank.
//!
//! A *scope* is a set of skips. Each has a *marker*, a made-up token that the tables name wherever
//! the scope may own the next gap. `lines` keeps the indentation, and `read` is the scanner.

mod lines;
mod read;

use core::ops::Range;

use super::tables::{Direct, Extent, Lexicon};
use super::{END, Lexeme, NO_TOKEN, Proposal, Skips, is_line_end, origin};
use crate::ids::TokenId;
use crate::token_set::TokenSet;

pub(crate) use lines::Misfit;
pub use lines::{Lines, Margin};
pub use read::{Ending, Question, Request, Scanned};

/// What a gap holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    SameLine,
    /// A line end, or the start of the input.
    Broken,
    Adjacent,
}

impl Spacing {
    /// Of a gap that has a token before it.
    #[inline]
    pub fn of(gap: &[u8]) -> Spacing {
        match gap {
            [] => Spacing::Adjacent,
            _ if gap.iter().any(|&byte| is_line_end(byte)) => Spacing::Broken,
            _ => Spacing::SameLine,
        }
    }
}

/// A variant is its token's kind plus one number each from `spacings`, `last` and `permits`.
#[derive(Clone, Copy, Debug)]
pub struct Gaps<'a> {
    /// By [`Spacing`].
    pub spacings: [u32; 3],
    /// For the empty tokens at the end of the input, before which `@end` holds.
    pub last: u32,
    /// The sets of scopes that can allow a gap, each with its number. The first is for a gap that
    /// ends no reading.
    pub permits: &'a [(u64, u32)],
    /// A bit for each skip of each scope, the module's first. Empty if no rule has its own.
    pub scopes: &'a [u64],
    /// By token, a bit for each scope that it can come in. Empty if `scopes` is.
    pub homes: &'a [u64],
    /// The kinds from here on are the scopes' markers.
    pub first_marker: u32,
    /// These are `NO_TOKEN` if the grammar does not use them.
    pub newline: TokenId,
    pub indent: TokenId,
    pub dedent: TokenId,
    /// The set of the tokens that can be the first of a line.
    pub line_starters: &'a [u64],
    /// A bit for each blank and line end that is skipped at the start of a line without a contest.
    pub plain_blanks: u64,
    /// The generated scanner, which knows no variants.
    pub direct: Option<Direct>,
}

impl Lexicon<'_> {
    /// The token that `kind` is a variant of.
    #[inline]
    pub fn base(&self, kind: TokenId) -> TokenId {
        match &self.gaps {
            Some(gaps) if kind.0 < gaps.first_marker => TokenId(kind.0 % self.first_skip),
            _ => kind,
        }
    }

    /// All the variants of a token.
    pub(crate) fn variants(&self, token: TokenId) -> impl Iterator<Item = TokenId> + use<> {
        let end = self.gaps.map_or(token.0 + 1, |gaps| gaps.first_marker);
        (token.0..end).step_by(self.first_skip.max(1) as usize).map(TokenId)
    }

    /// Whether it is an `@indent` or a `@dedent`.
    pub(crate) fn is_indentation(&self, kind: TokenId) -> bool {
        let is_one = |gaps: Gaps<'_>| [gaps.indent, gaps.dedent].contains(&self.base(kind));
        kind != NO_TOKEN && self.gaps.is_some_and(is_one)
    }

    /// The next token but the first, or `NO_TOKEN` if [`Lexicon::read`] must decide. `scan` finds the one
    /// at or after an offset. If a line may start here, only the module's skips must be in force.
    #[inline(always)]
    pub fn read_directly(
        &self,
        lines: &mut Lines,
        (text, from): (&str, u32),
        may_start_a_line: bool,
        scan: impl FnOnce(u32) -> Lexeme,
    ) -> Lexeme {
        let Some(gaps) = &self.gaps else { return scan(from) };
        let starts_a_line = may_start_a_line && from == lines.margin.line_at;
        let mut at = from;
        if starts_a_line {
            let first = self.begin_line(gaps, lines, text);
            if first.kind != END {
                return first;
            }
            at = first.start;
        }
        let token = scan(at);
        if token.kind == END || token.kind == NO_TOKEN || starts_a_line && token.start != at {
            return Lexeme { kind: NO_TOKEN, ..token };
        }
        gaps.note(token, &mut lines.margin, text, from)
    }

    /// [`Lexicon::read_directly`] for the table steps. `takes` says if a token is sure to be viable.
    #[inline(always)]
    pub(crate) fn read_among(
        &self,
        gaps: &Gaps<'_>,
        lines: &mut Lines,
        (text, from): (&str, u32),
        candidates: TokenSet<'_>,
        takes: impl FnOnce(Lexeme) -> bool,
    ) -> Lexeme {
        let (owners, starts_a_line) = (gaps.owners(candidates), from == lines.margin.line_at);
        let none = Lexeme { kind: NO_TOKEN, start: from, end: from };
        if gaps.direct.is_none() || starts_a_line && (owners > 1 || from == origin(Some(text))) {
            return none;
        }
        self.read_directly(
            lines,
            (text, from),
            starts_a_line,
            #[inline(always)]
            |at| {
                let token = gaps.scan(text, from..at, candidates, owners, takes);
                // A line is scanned from its first token on, where it would seem that nothing was skipped.
                token
                    .filter(|it| at == from || !self.matchers[it.kind.index()].immediate)
                    .unwrap_or(none)
            },
        )
    }

    /// The `@indent` or `@dedent` that comes next, or else `END` at the line's first token.
    fn begin_line(&self, gaps: &Gaps<'_>, lines: &mut Lines, text: &str) -> Lexeme {
        let from = lines.margin.line_at;
        let empty = |kind, at| Lexeme { kind, start: at, end: at };
        if lines.margin.token_at().is_none() {
            let Some(indentation) = self.plain_indentation(gaps, text, from as usize) else {
                return empty(NO_TOKEN, from);
            };
            lines.margin.set_indentation(indentation);
        }
        match lines.advance(gaps, text) {
            Ok(None) => empty(END, lines.margin.token_at().unwrap_or(from)),
            Ok(Some(kind)) => {
                empty(TokenId(kind.0 + gaps.spacings[Spacing::Adjacent as usize]), from)
            }
            Err(_) => empty(NO_TOKEN, from),
        }
    }

    /// The indentation of the next line that is not blank or a comment, if a token must come right
    /// after it.
    #[inline(always)]
    fn plain_indentation(&self, gaps: &Gaps<'_>, text: &str, from: usize) -> Option<Extent> {
        let (bytes, mut start, mut at) = (text.as_bytes(), from, from);
        loop {
            let byte = *bytes.get(at)?;
            if byte > b' ' {
                // Skips come last among the contenders.
                if !self.contenders_of(byte).last().is_some_and(|&it| self.is_skip(it)) {
                    return Some(Extent(start as u32, at as u32));
                }
                at = self.comment_line(gaps, text, at)?;
                continue;
            }
            if gaps.plain_blanks >> byte & 1 == 0 {
                return None;
            }
            at += match (byte, bytes[at..].first_chunk()) {
                (b' ', Some(&eight)) => {
                    let others = u64::from_le_bytes(eight) ^ u64::from_le_bytes([b' '; 8]);
                    others.trailing_zeros() as usize / 8
                }
                _ => 1,
            };
            if is_line_end(byte) {
                start = at;
            }
        }
    }

    /// Where the line ends, if the module's skips take all the rest of it.
    #[inline(never)]
    fn comment_line(&self, gaps: &Gaps<'_>, text: &str, at: usize) -> Option<usize> {
        let end = gaps.direct?(text, at as u32, gaps.line_starters, &Skips::of(gaps.scopes, 1))
            .start as usize;
        (end > at && is_line_end(*text.as_bytes().get(end)?)).then_some(end)
    }

    fn is_skip(&self, matcher: u32) -> bool {
        (self.first_skip..self.matchers.len() as u32).contains(&matcher)
    }
}

impl Gaps<'_> {
    /// A bit for each scope whose marker is among the candidates.
    #[inline(always)]
    fn owners(&self, candidates: TokenSet<'_>) -> u64 {
        if self.scopes.is_empty() { 0 } else { candidates.bits_from(self.first_marker) }
    }

    /// What the generated scanner finds after `skipped`, unless that is not sure or is the end of the
    /// input. Its kind is as written.
    #[inline(always)]
    fn scan(
        &self,
        text: &str,
        skipped: Range<u32>,
        candidates: TokenSet<'_>,
        owners: u64,
        takes: impl FnOnce(Lexeme) -> bool,
    ) -> Option<Lexeme> {
        let skips = Skips::of(self.scopes, owners);
        let Proposal { token, is_contested } =
            Proposal::of(self.direct?, (text, skipped.end), candidates, &skips)?;
        let stands = token.kind != END
            && (!is_contested
                || takes(Lexeme { kind: self.variant(token, text, skipped.start), ..token }));
        stands.then_some(token)
    }

    /// Notes that a token is taken which is not the first, and gives its variant.
    #[inline(always)]
    fn note(&self, token: Lexeme, margin: &mut Margin, text: &str, from: u32) -> Lexeme {
        if token.kind == self.newline {
            margin.start_line(token.end);
        }
        Lexeme { kind: self.variant(token, text, from), ..token }
    }

    /// For a gap that ends no reading.
    #[inline(always)]
    fn variant(&self, token: Lexeme, text: &str, from: u32) -> TokenId {
        if self.spacings == [0; 3] {
            return token.kind;
        }
        let spacing = Spacing::of(&text.as_bytes()[from as usize..token.start as usize]);
        TokenId(token.kind.0 + self.spacings[spacing as usize])
    }
}
