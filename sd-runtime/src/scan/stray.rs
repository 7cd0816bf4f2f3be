//! Makes sense of text that the parser cannot take, for messages and for recovery.

use alloc::vec::Vec;

use super::matching::{Attempt, FREE_LOOKAHEAD, NO_MATCH};
use super::tables::{Lexicon, Shape};
use super::{Lexeme, NO_TOKEN, is_line_end, origin};
use crate::budget::Budget;
use crate::collections::CollectVec;
use crate::ids::TokenId;
use crate::span::{Span, span};
use crate::token_set::TokenSet;

/// How many bytes show that a token sprawls. Following each to its end could take quadratic time.
const GLANCE: usize = 64;

/// A token or skip that got further than any that matched, and then failed.
#[derive(Clone, Copy)]
pub(crate) struct Broken {
    /// `None` for a skip.
    pub kind: Option<TokenId>,
    pub start: u32,
    /// How far it read.
    pub reach: u32,
    /// The character that it could not take, or that may not follow it.
    pub stuck_at: u32,
    /// Whether it is like a string or a comment, and the end of its line or of the text came first.
    pub is_unclosed: bool,
}

/// What keeps a token from matching where its text stands.
pub(crate) enum Obstacle<'t> {
    /// It is `#[immediate]`, and this was skipped before it.
    Gap(&'t str),
    /// It is a keyword, and the word goes on.
    NoBreak,
    /// Its `!` forbids this, which comes next.
    Follower(&'t str),
    /// An anchor says that it must do this.
    Anchor(&'static str),
}

pub(crate) fn is_quote(byte: u8) -> bool {
    matches!(byte, b'"' | b'\'' | b'`')
}

/// The scopes whose patterns a stray token may match, a bit for each.
#[derive(Clone, Copy)]
pub(crate) struct Scopes(u64);

impl<'a> Lexicon<'a> {
    /// For a place in one of the scopes `at_hand`, which are none if that is not known. A scope that
    /// skips nothing is mostly the inside of a string, whose patterns would match nearly any text.
    pub(crate) fn stray_scopes(&self, at_hand: u64) -> Scopes {
        let scopes = self.gaps.iter().flat_map(|gaps| gaps.scopes).enumerate();
        let skipping: u64 = scopes.map(|(scope, &skips)| u64::from(skips != 0) << scope).sum();
        Scopes(if at_hand & skipping == 0 { skipping | 1 } else { at_hand & skipping })
    }

    /// Literals, line ends and skips are recognised in any scope.
    fn belongs(&self, matcher: u32, scopes: Scopes) -> bool {
        self.gaps.is_none_or(|gaps| {
            gaps.homes.get(matcher as usize).is_none_or(|homes| homes & scopes.0 != 0)
                || matcher == gaps.newline.0
                || self.literal(matcher).is_some()
        })
    }

    /// The token at `start` that a reader would see, whatever the parser expects. Where there is
    /// none, it is a word or a run of unknown characters, as `NO_TOKEN`.
    pub(crate) fn stray(
        &self,
        text: &str,
        start: u32,
        scopes: Scopes,
        budget: &mut Budget,
    ) -> Lexeme {
        let rest = &text[start as usize..];
        let (kind, end) =
            self.likeliest(text, start as usize, scopes, budget).unwrap_or_else(|| {
                let is_word = rest.starts_with(char::is_alphanumeric);
                let stops = |&(at, next): &(usize, char)| {
                    let mut starters = self.starters_of(rest.as_bytes()[at]).iter();
                    let is_known = starters.any(|&index| !self.is_inner(index, scopes));
                    if is_word { !next.is_alphanumeric() } else { next.is_whitespace() || is_known }
                };
                let length =
                    rest.char_indices().skip(1).find(stops).map_or(rest.len(), |(at, _)| at);
                (NO_TOKEN, start as usize + length)
            });
        Lexeme { kind, start, end: end as u32 }
    }

    /// Whether the token `kind` would match `word` if it did not subtract it.
    pub(crate) fn reserves(&self, kind: TokenId, word: &str) -> bool {
        self.matchers.get(kind.index()).is_some_and(|matcher| {
            (self.is_subtracted(matcher.minus, word) || self.is_whole(matcher.minus_any_case, word))
                && self.is_whole(matcher.shape, word)
        })
    }

    /// Why the token `kind` was not scanned from `from`, if its shape covers all that was `found`.
    pub(crate) fn obstacle<'t>(
        &self,
        kind: TokenId,
        text: &'t str,
        from: u32,
        found: Lexeme,
        budget: &mut Budget,
    ) -> Option<Obstacle<'t>> {
        let (matcher, start) = (self.matchers.get(kind.index())?, found.start as usize);
        if let Shape::Anchored(index, anchors) = matcher.shape
            && self.try_shape(matcher.shape, text, start).end == NO_MATCH
        {
            let Attempt { end, reach, .. } = self.try_shape(Shape::Pattern(index), text, start);
            budget.spend(reach - start);
            let unmet = self.unmet_at_start(anchors, text, start);
            let unmet = unmet.or_else(|| self.unmet_at_end(anchors, text, end));
            return unmet.filter(|_| end != NO_MATCH).map(Obstacle::Anchor);
        }
        let Attempt { end, reach, .. } = self.try_shape(matcher.shape, text, start);
        budget.spend(reach - start);
        if end < found.end as usize || self.is_subtracted(matcher.minus, &text[start..end]) {
            return None;
        }
        if matcher.immediate && from < found.start {
            return Some(Obstacle::Gap(&text[from as usize..start]));
        }
        if matcher.keyword && self.is_word_at(text, end) {
            return Some(Obstacle::NoBreak);
        }
        let follower = self.try_shape(matcher.not_before, text, end).end;
        (follower != NO_MATCH && matcher.then.is_none())
            .then(|| Obstacle::Follower(&text[end..follower]))
    }

    /// The longest match, leaving out tokens such as "the rest of the line".
    fn likeliest(
        &self,
        text: &str,
        start: usize,
        scopes: Scopes,
        budget: &mut Budget,
    ) -> Option<(TokenId, usize)> {
        let first = *text.as_bytes().get(start)?;
        let near = &text[..text.floor_char_boundary(start + GLANCE)];
        let mut best = None;
        for &index in self.starters_of(first).iter().filter(|&&index| index < self.first_skip) {
            let matcher = &self.matchers[index as usize];
            let sprawls_far = || {
                self.try_shape(matcher.shape, near, start).open
                    && self.sprawls(TokenId(index), &near[start..])
            };
            if self.is_inner(index, scopes) && self.literal(index).is_none() || sprawls_far() {
                continue;
            }
            let Attempt { end, reach, .. } = self.attempt(matcher, text, start);
            budget.spend(reach - start);
            if end > best.map_or(NO_MATCH, |(_, end)| end)
                && !self.sprawls(TokenId(index), &text[start..end])
            {
                best = Some((TokenId(index), end));
            }
        }
        best
    }

    /// Whether a token is like the text inside a string, which would match much of what is outside.
    /// With `#[skip(…)]` it need not be `#[immediate]`, but belongs to another scope.
    fn is_inner(&self, index: u32, scopes: Scopes) -> bool {
        self.matchers[index as usize].immediate || !self.belongs(index, scopes)
    }

    /// Whether a token runs over blanks without being quoted. Such a token matches nearly anywhere.
    pub(crate) fn sprawls(&self, kind: TokenId, matched: &str) -> bool {
        let matcher = &self.matchers[self.base(kind).index()];
        let is_delimited = matcher.then.is_some() || matched.bytes().take(3).any(is_quote);
        matches!(matcher.shape, Shape::Pattern(_) | Shape::Anchored(..))
            && !is_delimited
            && matched.trim().contains(char::is_whitespace)
    }

    /// What was begun at `start` and not finished, if that explains the text best.
    pub(crate) fn broken(
        &self,
        text: &str,
        start: u32,
        expected: TokenSet<'_>,
        scopes: Scopes,
        budget: &mut Budget,
    ) -> Option<Broken> {
        let (bytes, at) = (text.as_bytes(), start as usize);
        let (mut longest_match, mut furthest) = (at, None);
        for &index in self.starters_of(*bytes.get(at)?) {
            let (matcher, is_skip) = (&self.matchers[index as usize], index >= self.first_skip);
            if self.is_inner(index, scopes) && !expected.contains(index) {
                continue;
            }
            let attempt = self.attempt(matcher, text, at);
            budget.spend(attempt.reach - at);
            if attempt.end != NO_MATCH
                && (is_skip || !self.sprawls(TokenId(index), &text[at..attempt.end]))
            {
                longest_match = longest_match.max(attempt.end);
            }
            let is_declined = attempt.declined != NO_MATCH;
            let says_little = matches!(matcher.shape, Shape::Literal(_))
                || is_skip && attempt.reach < at + 2 && !attempt.open
                || !is_declined && self.try_shape(matcher.shape, text, at).end == attempt.reach;
            let score = (attempt.reach, is_skip || expected.contains(index));
            if attempt.end == NO_MATCH
                && (is_declined || !says_little)
                && furthest.is_none_or(|(best, _, _)| score > best)
            {
                furthest = Some((score, index, is_declined));
            }
        }
        let ((reach, _), index, is_declined) = furthest.filter(|it| it.0.0 > longest_match)?;
        let kind = (index < self.first_skip).then_some(TokenId(index));
        let reach = if is_declined { text.len() } else { text.floor_char_boundary(reach) };
        let is_delimited = is_declined
            || kind.is_none()
            || bytes[at..reach].iter().take(3).any(|&it| is_quote(it));
        let is_unclosed = is_delimited && matches!(bytes.get(reach), None | Some(b'\n' | b'\r'));
        let stuck_at =
            self.try_shape(self.matchers[index as usize].shape, text, at).reach.min(reach) as u32;
        (reach > at).then_some(Broken { kind, start, reach: reach as u32, stuck_at, is_unclosed })
    }

    /// Whether the scan from `from` that gave `token` may have read to the end of the text free of
    /// charge. From far away, only a `then` function can.
    pub(crate) fn may_be_open(&self, text: &str, from: u32, token: Lexeme) -> bool {
        let has_then = |&index: &u32| self.matchers[index as usize].then.is_some();
        let starts_one = |&byte: &u8| byte > b' ' && self.starters_of(byte).iter().any(has_then);
        text.len() - token.end as usize <= 2 * FREE_LOOKAHEAD
            || !self.thens.is_empty()
                && text.as_bytes()[from as usize..=token.start as usize].iter().any(starts_one)
    }

    /// The longest match at `start` of the skips whose bits are set, unless it goes past `end`: which
    /// skip that is, and its end.
    pub(crate) fn skip_at(
        &self,
        text: &str,
        (start, end): (usize, usize),
        skips: u64,
    ) -> Option<(u32, usize)> {
        let mut best = None;
        for &index in self.starters_of(text.as_bytes()[start]) {
            if let Some(skip) = index.checked_sub(self.first_skip)
                && skips.wrapping_shr(skip) & 1 != 0
                && let matched = self.attempt(&self.matchers[index as usize], text, start).end
                && (best.map_or(start, |(_, end)| end) + 1..=end).contains(&matched)
            {
                best = Some((skip, matched));
            }
        }
        best
    }

    /// A node's span from its first token that is not empty, or for an empty node the place of the next
    /// one. An `@indent` or a `@dedent` sits before any blank lines and comments, far from its cause.
    pub(crate) fn past_indentation(&self, text: &str, node: Span, scope: u8) -> Option<Span> {
        let (gaps, bytes) = (self.gaps.filter(|it| it.indent != NO_TOKEN)?, text.as_bytes());
        let mut at = node.start();
        if node.start > origin(Some(text)) && !is_line_end(bytes[at - 1]) {
            return None;
        }
        let skips = gaps.scopes.get(usize::from(scope)).copied().unwrap_or(u64::MAX);
        let end = if node.start == node.end { text.len() } else { node.end() };
        while at < end {
            match self.skip_at(text, (at, end), skips) {
                Some((_, skipped_to)) => at = skipped_to,
                None if is_line_end(bytes[at]) => at += 1,
                None => return Some(span(at as u32, node.end.max(at as u32))),
            }
        }
        None
    }

    /// The patterns that match exactly this text, which is not empty.
    pub(crate) fn tokens_that_match(&self, text: &str) -> Vec<TokenId> {
        let starters = self.starters_of(text.as_bytes()[0]).iter().copied();
        let matches = |&index: &u32| {
            index < self.first_skip
                && self.literal(index).is_none()
                && !self.sprawls(TokenId(index), text)
                && self.matches_whole(index, text)
        };
        starters.filter(matches).map(TokenId).collect_vec()
    }

    /// Whether the rest of the text from `start` could grow into the token.
    pub(crate) fn could_become(&self, kind: TokenId, text: &str, start: u32) -> bool {
        self.attempt(&self.matchers[kind.index()], text, start as usize).open
    }

    /// The one text that a token matches, in lower case if case is ignored.
    pub(crate) fn literal(&self, kind: u32) -> Option<&'a str> {
        if self.gaps.is_some_and(|gaps| kind >= gaps.first_marker) {
            return None;
        }
        match self.matchers.get(self.base(TokenId(kind)).index())? {
            matcher if matcher.then.is_some() => None,
            &super::Matcher { shape: Shape::Literal(text), .. } => self.strings.get(text.range()),
            _ => None,
        }
    }
}
