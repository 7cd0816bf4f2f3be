//! Lets the candidates and the skips at a position compete.

use super::dictionary::Lookup;
use super::matching::{Attempt, FREE_LOOKAHEAD, NO_MATCH};
use super::tables::{ANY_KEYWORD, Lexicon, Shape};
use super::{END, Lexeme, NO_TOKEN};
use crate::budget::Budget;
use crate::ids::TokenId;
use crate::token_set::TokenSet;

/// How many bytes of a `then` function's search for a closer count as one step.
const SEARCHED_BYTES_PER_STEP: usize = 8;

impl Lexicon<'_> {
    /// Skips, then gives the token at or after `from`: [`END`] at the end of the text, and
    /// [`NO_TOKEN`] if no candidate matches or the budget is spent.
    ///
    /// `candidates` may hold too many. `viable` is exact but costly, so it is asked only about a
    /// winner when something else matched too, and about an `#[immediate]` token that matches.
    ///
    /// Text that is read but not consumed is charged to the budget, beyond a few dozen bytes.
    pub fn scan(
        &self,
        text: &str,
        from: u32,
        candidates: TokenSet,
        budget: &mut Budget,
        viable: &mut dyn FnMut(TokenId) -> bool,
    ) -> Lexeme {
        let mut start = from;
        while let Some(&byte) = text.as_bytes().get(start as usize) {
            let won = match *self.contenders_of(byte) {
                [only] if only != ANY_KEYWORD => {
                    self.unopposed(only, text, start as usize, candidates)
                }
                _ => None,
            };
            let won = won.or_else(|| {
                Contest { lexicon: self, text, from, candidates, skips: u64::MAX, budget, viable }
                    .winner(start as usize)
            });
            match won {
                Some(won) if won.matcher >= self.first_skip => start = won.end as u32,
                Some(won) => {
                    return Lexeme { kind: TokenId(won.matcher), start, end: won.end as u32 };
                }
                None => return Lexeme { kind: NO_TOKEN, start, end: start },
            }
        }
        Lexeme { kind: END, start, end: start }
    }

    /// Goes over skips as [`Lexicon::scan`] does, and gives the start of the first viable
    /// candidate or unfinished skip that reaches the end of the text still able to match.
    pub fn runs_off_the_end(
        &self,
        text: &str,
        from: u32,
        candidates: TokenSet,
        budget: &mut Budget,
        viable: &mut dyn FnMut(TokenId) -> bool,
    ) -> Option<u32> {
        let mut contest =
            Contest { lexicon: self, text, from, candidates, skips: u64::MAX, budget, viable };
        let mut start = from as usize;
        while start < text.len() {
            if contest.any_is_open(start) {
                return Some(start as u32);
            }
            start = contest.winner(start).filter(|won| won.matcher >= self.first_skip)?.end;
        }
        None
    }

    /// A shortcut for the only matcher that can start here, as with most blanks and punctuation.
    /// `None` leaves the decision to a contest.
    #[inline(always)]
    fn unopposed(
        &self,
        index: u32,
        text: &str,
        start: usize,
        candidates: TokenSet,
    ) -> Option<Match> {
        let matcher = &self.matchers[index as usize];
        let takes_part = index >= self.first_skip || candidates.contains(index);
        if !takes_part || matcher.immediate || matcher.has_conditions() {
            return None;
        }
        let Attempt { end, reach, .. } = self.try_shape(matcher.shape, text, start);
        (end != NO_MATCH && reach - end <= FREE_LOOKAHEAD).then_some(Match {
            matcher: index,
            end,
            rank: 0,
        })
    }

    #[inline]
    pub(super) fn starters_of(&self, byte: u8) -> &[u32] {
        let byte = usize::from(byte);
        &self.starters[self.starts[byte] as usize..self.starts[byte + 1] as usize]
    }
}

/// The choice among the matchers that start at one offset.
pub(super) struct Contest<'a> {
    pub lexicon: &'a Lexicon<'a>,
    pub text: &'a str,
    pub from: u32,
    pub candidates: TokenSet<'a>,
    /// A bit for each skip that is in force. A grammar with scopes has at most 64.
    pub skips: u64,
    pub budget: &'a mut Budget,
    pub viable: &'a mut dyn FnMut(TokenId) -> bool,
}

#[derive(Clone, Copy)]
pub(super) struct Match {
    pub matcher: u32,
    pub end: usize,
    /// Its position among the contenders.
    rank: usize,
}

impl Contest<'_> {
    #[inline]
    pub fn winner(&mut self, start: usize) -> Option<Match> {
        self.winner_after(start, false)
    }

    /// `has_read_in_vain` says that a long match here was not viable. There may be more of those, as
    /// where each sort of string has a token for its text, so from then on patterns are asked first.
    #[inline(never)]
    pub fn winner_after(&mut self, start: usize, mut has_read_in_vain: bool) -> Option<Match> {
        let lexicon = self.lexicon;
        let contenders = lexicon.contenders_of(self.text.as_bytes()[start]);
        let word = match contenders.first() {
            Some(&ANY_KEYWORD) => lexicon.word_at(self.text, start),
            _ => Lookup::NONE,
        };
        // The last winner that was not viable. Only what it beat competes again.
        let mut rejected = Match { matcher: NO_TOKEN.0, end: usize::MAX, rank: 0 };
        loop {
            let mut best = Match { matcher: NO_TOKEN.0, end: NO_MATCH, rank: 0 };
            let (mut matches, mut declined, mut may_skip) = (0, NO_MATCH, true);
            for (rank, &contender) in contenders.iter().enumerate() {
                let is_keyword = contender == ANY_KEYWORD;
                let index = if is_keyword { word.keyword } else { contender };
                let is_skip = !is_keyword && index >= lexicon.first_skip;
                if !(if is_skip {
                    may_skip && self.is_in_force(index)
                } else {
                    self.is_candidate(index, start)
                }) {
                    continue;
                }
                if has_read_in_vain
                    && !is_skip
                    && matches!(lexicon.matchers[index as usize].shape, Shape::Pattern(_))
                    && !(self.viable)(TokenId(index))
                {
                    continue;
                }
                let end = if is_keyword {
                    word.end
                } else {
                    let attempt = self.attempt(index, start, word);
                    declined = declined.max(attempt.declined);
                    attempt.end
                };
                if end == NO_MATCH
                    || end > rejected.end
                    || end == rejected.end && rank <= rejected.rank
                {
                    continue;
                }
                if lexicon.matchers[index as usize].immediate && !is_skip {
                    if !(self.viable)(TokenId(index)) {
                        self.charge(end - start);
                        continue;
                    }
                    may_skip = false;
                }
                matches += 1;
                if end > best.end {
                    best = Match { matcher: index, end, rank };
                }
            }
            if matches == 0 {
                return None;
            }
            // What a `then` function read cannot be seen. If the pattern before it is now split
            // into shorter tokens, it is taken for an opener whose closer was sought in vain.
            // Otherwise it is taken for a quick test, which a valid text may fail any number of
            // times.
            self.budget.has_read_far |= declined != NO_MATCH;
            if declined > best.end {
                self.charge((self.text.len() - declined) / SEARCHED_BYTES_PER_STEP);
            }
            if self.budget.is_spent() {
                return None;
            }
            if matches == 1
                || best.matcher >= lexicon.first_skip
                || lexicon.matchers[best.matcher as usize].immediate
                || (self.viable)(TokenId(best.matcher))
            {
                return Some(best);
            }
            self.charge(best.end - start);
            has_read_in_vain |= best.end - start > FREE_LOOKAHEAD;
            rejected = best;
        }
    }

    pub fn any_is_open(&mut self, start: usize) -> bool {
        let lexicon = self.lexicon;
        let mut may_skip = true;
        for &index in lexicon.starters_of(self.text.as_bytes()[start]) {
            if index >= lexicon.first_skip {
                if may_skip && self.is_in_force(index) {
                    let attempt = self.attempt(index, start, Lookup::NONE);
                    if attempt.open && attempt.end != self.text.len() {
                        return true;
                    }
                }
            } else if self.is_candidate(index, start) {
                let attempt = self.attempt(index, start, Lookup::NONE);
                let stops_skips =
                    attempt.end != NO_MATCH && lexicon.matchers[index as usize].immediate;
                if (attempt.open || stops_skips) && (self.viable)(TokenId(index)) {
                    if attempt.open {
                        return true;
                    }
                    may_skip = false;
                }
            }
        }
        false
    }

    #[inline]
    fn is_in_force(&self, skip: u32) -> bool {
        self.skips.wrapping_shr(skip - self.lexicon.first_skip) & 1 != 0
    }

    #[inline]
    fn is_candidate(&self, kind: u32, start: usize) -> bool {
        self.candidates.contains(kind)
            && (start == self.from as usize || !self.lexicon.matchers[kind as usize].immediate)
    }

    #[inline(always)]
    fn attempt(&mut self, index: u32, start: usize, word: Lookup) -> Attempt {
        let matcher = &self.lexicon.matchers[index as usize];
        let attempt = self.lexicon.attempt_knowing(matcher, self.text, start, word);
        self.charge(attempt.reach - attempt.end.max(start));
        attempt
    }

    #[inline]
    fn charge(&mut self, wasted: usize) {
        if wasted > FREE_LOOKAHEAD {
            self.budget.spend(wasted);
            self.budget.has_read_far = true;
        }
    }
}
