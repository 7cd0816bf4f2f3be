//! Finds texts of one token that another would take, whole or with more after them.

use std::collections::VecDeque;

use super::dfa::Dfa;
use super::resolve::{Form, Resolved};
use super::samples::{READABLE, shortest_ending};
use super::tables::rank;
use super::{Lexicon, regex};
use crate::collections::{CollectVec, PushAll, Set};
use crate::model::{Grammar, Token, TokenId};
use crate::runtime::{Budget, is_match};

/// How many texts are kept for one pair of tokens, and how many are looked at.
const MOST_TEXTS: usize = 6;
const MOST_VISITS: usize = 200;

#[derive(Clone)]
pub struct Rivalry {
    pub loser: TokenId,
    /// It may be the loser itself, with a longer text.
    pub winner: TokenId,
    /// A text of the loser.
    pub text: String,
    /// Whether the winner matches just this text and goes first. Otherwise it could go on after it.
    pub is_tie: bool,
}

impl Lexicon {
    /// A keyword that beats a name is left out, since that is usually meant. Unless some tokens can
    /// be `joined` with no gap between them, so is a literal that is longer than the loser.
    pub fn rivalries(&self, grammar: &Grammar, joined: bool, budget: &mut Budget) -> Vec<Rivalry> {
        let tokens = (1..grammar.tokens.len())
            .map(TokenId::new)
            .filter(|&it| self.is_written(it) && !grammar.gaps.is_layout(it));
        let tokens: Vec<(TokenId, u128)> =
            tokens.map(|it| (it, self.first_characters(it))).collect_vec();
        let is_literal = |token: TokenId| grammar.tokens[token].literal().is_some();
        let patterns = tokens.iter().copied().filter(|it| !is_literal(it.0)).collect_vec();
        let mut rivalries = Vec::new();
        for &(winner, firsts) in &tokens {
            let is_keyword = self.resolved[winner.index()].keyword;
            let losers = match is_literal(winner) && !joined {
                true if is_keyword => continue,
                true => &patterns,
                false => &tokens,
            };
            budget.spend(losers.len() / 16);
            for &(loser, _) in losers.iter().filter(|loser| loser.1 & firsts != 0) {
                // A token with a `!` means to take all that it can.
                let is_meant = match loser == winner {
                    true => is_literal(loser) || self.not_before_dfa(loser.index()).is_some(),
                    false => is_keyword && !is_literal(loser),
                };
                if !is_meant && !budget.is_spent() {
                    rivalries.push_all(self.between(grammar, loser, winner, budget));
                }
            }
        }
        rivalries
    }

    fn between(
        &self,
        grammar: &Grammar,
        loser: TokenId,
        winner: TokenId,
        budget: &mut Budget,
    ) -> Vec<Rivalry> {
        let (tables, mut rivalries) = (self.lend(), Vec::new());
        let texts = match (grammar.tokens[loser].literal(), grammar.tokens[winner].literal()) {
            (Some(text), _) => vec![text.to_owned()],
            (_, Some(text)) => {
                text.char_indices().map(|(at, it)| text[..at + it.len_utf8()].into()).collect_vec()
            }
            _ => self.shared_beginnings(loser, winner, budget),
        };
        let is_soft =
            grammar.tokens[loser].soft.iter().flat_map(|it| &it.words).any(|it| it.0 == winner);
        for text in texts {
            budget.spend(4);
            if !tables.matches_whole(loser.0, &text) {
                continue;
            }
            let is_tie = rank(grammar, winner.index()) < rank(grammar, loser.index())
                && tables.matches_whole(winner.0, &text);
            // A list of words, or one in any case, is a keyword in all but name.
            let is_like_a_keyword = || {
                text.chars().nth(1).is_some()
                    && regex::is_word(&text)
                    && grammar.tokens[loser].literal().is_none()
                    && self.resolved[winner.index()].form.dfa().is_some_and(Dfa::is_finite)
            };
            let goes_on = || self.can_go_on(winner, &text);
            if is_tie && !is_soft && !is_like_a_keyword() || !is_tie && goes_on() {
                rivalries.push(Rivalry { loser, winner, text, is_tie });
            }
        }
        rivalries
    }

    /// Whether it is a token of the rules whose texts are known here.
    pub fn is_written(&self, token: TokenId) -> bool {
        self.resolved.get(token.index()).filter(|_| token.0 < self.lend().first_skip).is_some_and(
            |token| {
                token.then.is_none() && matches!(token.form, Form::Literal(_) | Form::Pattern(_))
            },
        )
    }

    /// A bit for each ASCII character that a token can start with. Bit 0 stands for all others too.
    fn first_characters(&self, token: TokenId) -> u128 {
        match &self.resolved[token.index()].form {
            Form::Pattern(dfa) => {
                let is_wide = dfa.wide_classes().iter().any(|&it| dfa.row(Dfa::START)[it] != 0);
                super::shadows::first_characters(dfa) | u128::from(is_wide)
            }
            Form::Literal(text) if text.as_bytes()[0].is_ascii() => {
                let first = text.as_bytes()[0];
                1 << first.to_ascii_lowercase() | 1 << first.to_ascii_uppercase()
            }
            _ => 1,
        }
    }

    /// Short texts of one pattern that leave another alive, each in a different pair of states.
    fn shared_beginnings(
        &self,
        loser: TokenId,
        winner: TokenId,
        budget: &mut Budget,
    ) -> Vec<String> {
        let (Some(ours), Some(theirs)) =
            (self.resolved[loser.index()].form.dfa(), self.resolved[winner.index()].form.dfa())
        else {
            return Vec::new();
        };
        let runs = [ours, theirs].map(|dfa| dfa.alphabet.runs.iter().take(64));
        let others = runs.into_iter().flatten().filter_map(|run| char::from_u32(run.0));
        let classes = |it: char| (it, ours.alphabet.class_of(it), theirs.alphabet.class_of(it));
        let mut known = Set::new();
        let mut letters = READABLE.chars().chain(others).map(classes).collect_vec();
        letters.retain(|letter| known.insert((letter.1, letter.2)));
        budget.spend(200);

        let mut queue = VecDeque::from([(String::new(), Dfa::START, Dfa::START)]);
        let (mut seen, mut texts) = (Set::new(), Vec::new());
        while let Some((text, our, their)) = queue.pop_front()
            && texts.len() < MOST_TEXTS
            && seen.len() < MOST_VISITS
        {
            budget.spend(letters.len());
            for &(letter, our_class, their_class) in &letters {
                let next =
                    (ours.row(our)[our_class] as usize, theirs.row(their)[their_class] as usize);
                if next.0 == Dfa::DEAD || next.1 == Dfa::DEAD {
                    continue;
                }
                let longer = format!("{text}{letter}");
                // A subtracted word must not stand for all the texts of its states.
                let is_subtracted = |(token, accepts): (TokenId, bool)| {
                    accepts
                        && !self.resolved[token.index()].minus.is_empty()
                        && !self.lend().matches_whole(token.0, &longer)
                };
                let accepting = [(loser, ours.accepts(next.0)), (winner, theirs.accepts(next.1))];
                if seen.insert((next, accepting.into_iter().any(is_subtracted))) {
                    texts.push_all(accepting[0].1.then(|| longer.clone()));
                    queue.push_back((longer, next.0, next.1));
                }
            }
        }
        texts
    }

    fn can_go_on(&self, token: TokenId, text: &str) -> bool {
        match &self.resolved[token.index()].form {
            Form::Pattern(dfa) => dfa.row(dfa.walk(text)).iter().any(|&next| next != 0),
            _ => self.overrun(token, text, "").is_some(),
        }
    }

    /// What must follow `text` and `more` for the token to match beyond `text`. None if nothing can.
    pub fn overrun(&self, token: TokenId, text: &str, more: &str) -> Option<String> {
        let (tables, both) = (self.lend(), format!("{text}{more}"));
        let ending = match &self.resolved[token.index()].form {
            Form::Pattern(dfa) => Some((dfa, dfa.walk(&both))).filter(|it| it.1 != Dfa::DEAD),
            _ => None,
        };
        let end = tables.match_shape(tables.matchers[token.index()].shape, &both, 0);
        if is_match(end) && end > text.len() {
            return Some(String::new());
        }
        match &self.resolved[token.index()].form {
            Form::Literal(literal) => {
                let (start, rest) = literal.split_at_checked(both.len())?;
                let is_alike =
                    start == both || tables.ignore_case && start.eq_ignore_ascii_case(&both);
                (is_alike && !rest.is_empty()).then(|| rest.to_owned())
            }
            _ => ending.map(|(dfa, state)| shortest_ending(dfa, state)),
        }
    }

    /// Whether `#[scannerless]` would refuse none of the skips, tokens and attributes.
    pub fn needs_no_scanner(&self, grammar: &Grammar) -> bool {
        let is_plain = |(token, resolved): (&Token, &Resolved)| {
            token.soft.is_none()
                && resolved.then.is_none()
                && resolved.minus.is_empty()
                && !(resolved.immediate || resolved.minus_keywords)
                && !matches!(resolved.form, Form::Nested(..))
        };
        grammar.skips.is_empty()
            && !grammar.gaps.matter()
            && grammar.tokens.iter().zip(&self.resolved).all(is_plain)
    }
}
