//! Finds out what was found and what was expected where a parse failed.

mod brackets;
mod debts;
mod expectation;
mod indentation;
mod inquiry;
mod keyword;
mod outdents;
mod refusal;
mod scout;
mod unclosed;

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use crate::collections::CollectVec;
use crate::error::{Error, Excerpt, Message};
use crate::gll::Thread;
use crate::ids::TokenId;
use crate::probe::{Probe, Spot, Taker};
use crate::scan::{Broken, END, Ending, Lexeme, NO_TOKEN};
use crate::source::scan_item;
use crate::span::{Span, span};
use crate::token_set::TokenSet;
use expectation::{FEW, summary};
use indentation::Indentation;
use keyword::{is_keyword, mention_keyword};
use refusal::{Refusal, refusals};
use unclosed::mention_open;

pub(crate) use inquiry::Inquiry;
pub(crate) use outdents::Closing;
pub(crate) use scout::{Reach, Scout};
pub(crate) use unclosed::patches_of;

/// What is wrong where the trail has stopped.
pub(crate) struct Report {
    pub failure: Failure,
    /// The closers that the input lacks, in order. If there are any, the scout has just got past the
    /// failure with them.
    pub closings: Vec<Closing>,
    /// One for each closing, or else one. Their lines and columns are yet to be found.
    pub errors: Vec<Error>,
}

impl Inquiry<'_> {
    /// It gives no more than `most` errors.
    pub fn report(&mut self, most: usize, is_first: bool) -> Report {
        let (probe, threads) = (&mut self.probe, self.trail.threads());
        let mut failure = Failure::new(probe, threads, self.trail.spot(), self.open);
        failure.is_incomplete &= is_first;
        let mut message = failure.headline(probe, threads);
        let mut closings = Vec::new();
        if let Some(broken) = failure.broken {
            mention_broken(probe, broken, &mut message);
        } else if failure.indentation.is_none() {
            let debts = self.debts_at(failure.found);
            closings = self.closings_that_help(&debts, failure.found, most);
            let string = self.open_string_at(&debts, &failure);
            failure.lacking_quote = string.map(|(_, quote)| quote);
            if let Some((opener, _)) = string.filter(|_| closings.is_empty()) {
                mention_open(&self.probe, opener, &mut message);
            } else if closings.is_empty()
                && !self.mention_opener(&debts, failure.found, &mut message)
                && failure.found_reserved_word(&self.probe)
            {
                message.say("; ").say(self.probe.show(failure.found)).say(" is reserved");
            }
        }
        let (probe, mut errors) = (&mut self.probe, Vec::new());
        for closing in &closings {
            let mut message = message.clone();
            closing.mention(probe, &mut message);
            errors.push(failure.error(probe, message));
            failure.is_incomplete = false;
        }
        if closings.is_empty() {
            let recent = &self.trail.tokens[self.settled..];
            if let Some(&last) = recent.last().filter(|&&last| is_keyword(probe, last)) {
                let before = self.trail.threads_at(self.trail.here() - 1);
                mention_keyword(probe, before, last, &mut message);
            }
            errors.push(failure.error(probe, message));
        }
        Report { failure, closings, errors }
    }
}

fn mention_broken(probe: &Probe<'_>, broken: Broken, message: &mut Message) {
    message.say("; ").say(broken.kind.map_or("a comment", |kind| probe.tables.name(kind)));
    if broken.is_unclosed {
        message.say(" opened").at(point(broken.start), "opened here").say(" is not closed");
    } else {
        message.say(" cannot go on as it does").at(point(broken.stuck_at), "goes wrong here");
    }
}

/// A place from which no parse goes on.
pub(crate) struct Failure {
    /// Its kind is `NO_TOKEN` if it is no token at all.
    pub found: Lexeme,
    /// If the fault is in the indentation before that.
    pub indentation: Option<Indentation>,
    /// What is half written here, or was begun earlier and taken for shorter tokens.
    pub broken: Option<Broken>,
    /// What would close a string of several tokens, if the line or the text ends inside one.
    pub lacking_quote: Option<TokenId>,
    is_incomplete: bool,
    expected: Vec<TokenId>,
    takers: Vec<Taker>,
    refusals: Vec<Refusal>,
}

impl Failure {
    /// `open` is the start of the first token or skip before `spot` that runs off the end of the text.
    fn new(probe: &mut Probe<'_>, threads: &[Thread], spot: Spot, open: Option<u32>) -> Failure {
        probe.with_own_budget(|probe| {
            let expected = probe.expected(threads);
            let takers = probe.takers(threads, &expected);
            let expected: Vec<TokenId> = takers.iter().map(|taker| taker.token).collect_vec();
            let (from, lexicon) = (spot.offset, &probe.tables.lexicon);
            let scanned = probe.read(threads, spot, Ending::Whole);
            let open = open.or_else(|| probe.open(threads, spot));
            let (token, at) = (scanned.token, scanned.text_at);
            let is_end = probe.source.text.is_some_and(|text| at as usize == text.len());
            let indentation = Indentation::at_fault(lexicon, &scanned).filter(|_| !is_end);
            let mut found = match indentation {
                _ if is_end => Lexeme { kind: END, start: at, end: at },
                Some(_) => probe.or_stray(threads, Lexeme { kind: NO_TOKEN, start: at, end: at }),
                None => probe.or_stray(threads, token),
            };

            let mut words = vec![0; probe.tables.set_words as usize];
            expected.iter().for_each(|kind| words[kind.index() / 64] |= 1 << (kind.0 % 64));
            // A token that only its gap rules out is the likeliest to have been meant.
            if let Some((_, text)) = probe.source.gapped(probe.tables).filter(|_| !is_end) {
                let budget = &mut probe.engine.budget;
                let meant = lexicon.scan(text, at, TokenSet(&words), budget, &mut |_| true);
                if meant.start == at && meant.kind != NO_TOKEN && meant.end >= token.end {
                    found = meant;
                }
            }
            let scopes = probe.stray_scopes(threads);
            let mut broken_at = |start| {
                let (text, budget) = (probe.source.text?, &mut probe.engine.budget);
                probe.tables.lexicon.broken(text, start, TokenSet(&words), scopes, budget)
            };
            let earlier = open.and_then(&mut broken_at).filter(|broken| broken.is_unclosed);
            let matters =
                |it: &Broken| it.is_unclosed || it.kind.is_none_or(|it| expected.contains(&it));
            let here = || broken_at(found.start).filter(|it| matters(it) && indentation.is_none());
            let broken = earlier.or_else(here);
            if let Some(broken) = broken.filter(|it| it.start == found.start && !it.is_unclosed) {
                (found.kind, found.end) = (NO_TOKEN, found.end.max(broken.reach));
            }
            let is_incomplete = open.is_some() || found.kind == END && !expected.is_empty();
            let mut refusals = refusals(probe, threads, &expected, from, found);
            refusals.retain(|it| {
                indentation.is_none() && broken.is_none_or(|broken| broken.kind != Some(it.kind))
            });
            Failure {
                found,
                indentation,
                broken,
                lacking_quote: None,
                is_incomplete,
                expected,
                takers,
                refusals,
            }
        })
    }

    fn error(&self, probe: &Probe<'_>, message: Message) -> Error {
        let (tables, found) = (probe.tables, self.found);
        let place = found.span();
        let found = (found.kind != END).then(|| match probe.source.text {
            Some(text) => text[place.range()].to_string(),
            None => probe.show(found),
        });
        let expected = self.expected.iter().map(|&it| tables.name(it).to_string()).collect_vec();
        Error::syntax(place, message, found, expected, self.is_incomplete)
    }

    /// What was found and expected. A token that was refused gets its reason instead of a mention.
    fn headline(&self, probe: &mut Probe<'_>, threads: &[Thread]) -> Message {
        let mut others = self.takers.clone();
        if let Some(indentation) = self.indentation {
            return Message::of(indentation.words(|| summary(probe, threads, &others, NO_TOKEN)));
        }
        others.retain(|it| self.refusals.iter().all(|refusal| refusal.kind != it.token));
        let (found, reason) = (probe.show(self.found), self.refusals.first().map(|it| &it.reason));
        let others =
            (!others.is_empty()).then(|| summary(probe, threads, &others, self.found.kind));
        Message::of(match (others, reason) {
            (Some(others), Some(reason)) => format!("found {found}, expected {others}; {reason}"),
            (Some(others), None) => format!("found {found}, expected {others}"),
            (None, Some(reason)) => reason.clone(),
            (None, None) => format!("found {found}, but nothing can come here"),
        })
    }

    /// Where many tokens could come, a keyword was more likely meant as one than as a name.
    fn found_reserved_word(&self, probe: &Probe<'_>) -> bool {
        let Some(text) = probe.source.text else { return false };
        let word = &text[self.found.span().range()];
        self.expected.len() <= FEW
            && self.expected.iter().any(|&kind| probe.tables.lexicon.reserves(kind, word))
    }
}

fn point(offset: u32) -> Span {
    span(offset, offset)
}

impl Probe<'_> {
    /// How a message writes a token of the input.
    pub(crate) fn show(&self, token: Lexeme) -> String {
        match self.source.text {
            Some(_) if self.is_newline(token.kind) => self.tables.name(token.kind).to_string(),
            Some(text) if token.kind != END => Excerpt(&text[token.span().range()]).to_string(),
            _ if token.kind == NO_TOKEN => "an unknown token".to_string(),
            _ => self.tables.name(token.kind).to_string(),
        }
    }

    fn is_newline(&self, kind: TokenId) -> bool {
        let lexicon = &self.tables.lexicon;
        kind != NO_TOKEN && lexicon.gaps.is_some_and(|gaps| gaps.newline == lexicon.base(kind))
    }

    /// The token after `from`, as well as can be told with no parse to say what may come.
    pub(crate) fn without_context(&mut self, from: u32) -> Lexeme {
        let Some(text) = self.source.text else {
            let item = scan_item(self.source.length, from, self.source.classify);
            return if item.kind == END { item } else { Lexeme { end: from + 1, ..item } };
        };
        let (lexicon, budget) = (&self.tables.lexicon, &mut self.engine.budget);
        let skipped = lexicon.scan(text, from, TokenSet(&[]), budget, &mut |_| false);
        let scopes = lexicon.stray_scopes(0);
        if skipped.kind == END {
            skipped
        } else {
            lexicon.stray(text, skipped.start, scopes, budget)
        }
    }

    /// What a message says must not depend on how few steps the parse had left.
    fn with_own_budget<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let steps = crate::limits::Limits::default().steps_for(self.source.length);
        let budget = core::mem::replace(&mut self.engine.budget, crate::budget::Budget::new(steps));
        let result = work(self);
        let spent = steps - self.engine.budget.left();
        self.engine.budget = budget;
        self.engine.budget.spend(usize::try_from(spent).unwrap_or(usize::MAX));
        result
    }
}
