//! What the scanner would make of more text at the end of a text, for completion.

use alloc::string::String;
use alloc::vec::Vec;

use super::matching::{Attempt, NO_MATCH};
use super::tables::{CLASS_BITS, Lexicon, Shape};
use super::{Anchors, Lexeme, Scanned};
use crate::collections::CollectVec;
use crate::ids::TokenId;

/// How many first characters of a pattern are tried: all of ASCII and a few more.
const FIRST_CHARACTERS: usize = 160;

/// The end of a text, and the tokens and skips that might reach across it.
pub(crate) struct Seam<'a> {
    lexicon: &'a Lexicon<'a>,
    /// A copy of the text, to which more is added for a trial.
    text: String,
    end: usize,
    /// Matchers that would take more text, each with its start.
    growing: Vec<(u32, usize)>,
    /// The token that ends at the seam.
    pub last: Option<Lexeme>,
    /// Whether the text ends in a comment that needs no closer, such as `// …`.
    pub is_in_line_comment: bool,
}

impl<'a> Seam<'a> {
    pub fn new(lexicon: &'a Lexicon<'a>, text: &str) -> Self {
        let (text, end, growing) = (text.into(), text.len(), Vec::new());
        Seam { lexicon, text, end, growing, last: None, is_in_line_comment: false }
    }

    /// Notes a token that has been begun.
    pub fn begin(&mut self, kind: TokenId, start: u32) {
        self.growing.push((kind.0, start as usize));
    }

    /// Notes the skips that reach the seam from the gap between `from` and the token, or from where
    /// the token starts. Says whether one is a comment whose closer is still to come. `whole` is the
    /// text with what follows the seam.
    pub fn opens_comment(&mut self, from: u32, scanned: Scanned, whole: &str) -> bool {
        let (lexicon, Scanned { token, skips, .. }) = (self.lexicon, scanned);
        let token = Lexeme { kind: lexicon.base(token.kind), ..token };
        let is_in_force = |skip: u32| skips.wrapping_shr(skip - lexicon.first_skip) & 1 != 0;
        let is_immediate = lexicon.matchers.get(token.kind.index()).is_some_and(|it| it.immediate);
        let mut start = from as usize;
        while start < self.end && start <= token.start as usize && !is_immediate {
            let starters = lexicon.starters_of(self.text.as_bytes()[start]).iter().copied();
            let skips = starters.filter(|&index| index >= lexicon.first_skip && is_in_force(index));
            let attempts = skips.map(|it| (it, self.attempt(it, start, ""))).collect_vec();
            let in_gap = start < token.start as usize;
            // In a gap, no skip need match the line end of a blank line.
            let skipped_to = attempts.iter().map(|it| it.1.end).max().unwrap_or(NO_MATCH);
            let taken_to = if in_gap { skipped_to } else { token.end as usize };
            for (skip, attempt) in attempts {
                if attempt.declined != NO_MATCH {
                    // A `then` function's `None` may also mean that this is no comment at all.
                    let matcher = &lexicon.matchers[skip as usize];
                    if attempt.declined > taken_to
                        || lexicon.attempt(matcher, whole, start).end > self.end
                    {
                        return true;
                    }
                } else if attempt.open || attempt.end == self.end {
                    self.growing.push((skip, start));
                    if self.takes_prose(skip, start, "") {
                        if attempt.end != self.end && (in_gap || taken_to < self.end) {
                            return true;
                        }
                        self.is_in_line_comment |= in_gap;
                    }
                }
            }
            start = taken_to.max(start + 1);
            if !in_gap {
                break;
            }
        }
        false
    }

    /// Whether the token can be written at the seam and leave the text before it as it was read.
    /// For a pattern it is enough that one of its first characters can.
    pub fn can_start(&mut self, kind: TokenId) -> bool {
        let lexicon = self.lexicon;
        match lexicon.matchers[kind.index()].shape {
            Shape::Never => false,
            Shape::Literal(text) | Shape::Nested(text, _) => {
                self.stays_apart(&lexicon.strings[text.range()])
            }
            Shape::Anchored(_, anchors) if !self.may_start(anchors) => false,
            Shape::Pattern(index) | Shape::Anchored(index, _) => {
                let shape = Shape::Pattern(index);
                let wide = &lexicon.ranges[lexicon.recognizers[index as usize].ranges.range()];
                let codes = (0..128).chain(wide.iter().map(|range| range >> CLASS_BITS));
                let starts = |first: &char| {
                    let attempt = lexicon.try_shape(shape, first.encode_utf8(&mut [0; 4]), 0);
                    attempt.open || attempt.end != NO_MATCH
                };
                let firsts = codes.filter_map(char::from_u32).filter(starts);
                firsts
                    .take(FIRST_CHARACTERS)
                    .any(|it| self.stays_apart(it.encode_utf8(&mut [0; 4])))
            }
        }
    }

    /// Whether a `\b` holds depends on what is written next, so it is left out.
    fn may_start(&self, anchors: Anchors) -> bool {
        let anchors = Anchors(anchors.0 & !Anchors::WORD_START);
        self.lexicon.unmet_at_start(anchors, &self.text[..self.end], self.end).is_none()
    }

    fn stays_apart(&mut self, more: &str) -> bool {
        // A line end could come, but nobody wants it offered while writing a comment.
        if self.is_in_line_comment && more.trim().is_empty() {
            return false;
        }
        let last_stays = self.last.is_none_or(|last| {
            self.attempt(self.lexicon.base(last.kind).0, last.start as usize, more).end == self.end
        });
        last_stays
            && (0..self.growing.len()).all(|index| {
                let (matcher, start) = self.growing[index];
                self.attempt(matcher, start, more).end <= self.end
                    && (matcher < self.lexicon.first_skip
                        || !self.takes_prose(matcher, start, more))
            })
    }

    /// Whether a skip would go on over a letter and a blank after `more`, as only a comment does.
    fn takes_prose(&mut self, skip: u32, start: usize, more: &str) -> bool {
        let attempt = self.attempt(skip, start, &[more, "x "].concat());
        attempt.end == self.text.len() || attempt.open && attempt.declined == NO_MATCH
    }

    /// Tries a matcher on the text with `more` added.
    fn attempt(&mut self, matcher: u32, start: usize, more: &str) -> Attempt {
        self.text.truncate(self.end);
        self.text.push_str(more);
        self.lexicon.attempt(&self.lexicon.matchers[matcher as usize], &self.text, start)
    }
}
