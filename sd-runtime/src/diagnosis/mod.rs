//! Finds out what was found and what was expected where a parse failed.

mod brackets;
mod expectation;
mod indentation;
mod keyword;
mod refusal;

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use crate::engine::{Making, Observer, Run};
use crate::error::{Error, Excerpt, Message};
use crate::gll::Thread;
use crate::ids::{StateId, TokenId};
use crate::probe::{Probe, Spot, Taker};
use crate::scan::{Broken, END, Ending, Lexeme, NO_TOKEN, origin};
use crate::source::scan_item;
use crate::span::{Span, span};
use crate::stop::{Outcome, Stop};
use crate::token_set::TokenSet;
use brackets::Fate;
use expectation::{FEW, summary};
use indentation::Indentation;
use refusal::{Refusal, refusals};

pub(crate) use brackets::Brackets;
pub(crate) use keyword::{is_keyword, mention_keyword};

/// How many tokens ahead a bracket's closer is sought.
const CLOSER_WITHIN: usize = 1000;

/// What the second pass notes on its way to the failure.
struct Notes {
    /// How many tokens were taken, and where they end. Empty tokens share an offset.
    failed_at: (usize, u32),
    open: Option<u32>,
    brackets: Brackets,
    /// The last two tokens, the later one last.
    latest: [Option<Lexeme>; 2],
}

impl Observer for Notes {
    fn halts_at(&self, taken: usize, offset: u32) -> bool {
        offset == self.failed_at.1 && taken >= self.failed_at.0
    }

    fn scanned(&mut self, token: Lexeme, open: Option<u32>) {
        self.open = self.open.or(open);
        self.brackets.pass(token);
        if self.latest[1] != Some(token) {
            self.latest = [self.latest[1], Some(token)];
        }
    }
}

/// The first pass may have made reductions that the bad token only seemed to allow. So a second one
/// stops just before that token, where the stack is still whole. It can run into a limit.
pub(crate) fn syntax_error(
    probe: &mut Probe<'_>,
    root: StateId,
    failed_at: (usize, u32),
) -> Outcome<Error> {
    let (notes, threads) = parse_until(probe, root, failed_at)?;
    let spot = Spot { offset: failed_at.1, margin: probe.engine.lines.margin };
    let failure = Failure::new(probe, &threads, spot, notes.open);
    let mut error = failure.error(probe, &threads, &notes.brackets, &[]);
    if let [earlier, Some(last)] = notes.latest
        && is_keyword(probe, last)
        && let before = earlier.map_or(origin(probe.source.text), |token| token.end)
        && let Ok((_, threads)) = parse_until(probe, root, (failed_at.0.saturating_sub(1), before))
    {
        mention_keyword(probe, &threads, last, error.message_mut());
    }
    Ok(error.located(probe.source.text))
}

fn parse_until(
    probe: &mut Probe<'_>,
    root: StateId,
    failed_at: (usize, u32),
) -> Outcome<(Notes, Vec<Thread>)> {
    let brackets = Brackets::new(probe.tables);
    let mut notes = Notes { failed_at, open: None, brackets, latest: [None; 2] };
    let mut run = Run::new(probe.engine, probe.tables, probe.source, Making::Nothing);
    run.observer = Some(&mut notes);
    if let Err(stop @ Stop::Limit(_)) = run.parse(root) {
        return Err(stop);
    }
    Ok((notes, probe.engine.threads.clone()))
}

/// A place from which no parse goes on.
pub(crate) struct Failure {
    /// Its kind is `NO_TOKEN` if it is no token at all.
    pub found: Lexeme,
    /// If the fault is in the indentation before that.
    pub indentation: Option<Indentation>,
    /// What is half written here, or was begun earlier and taken for shorter tokens.
    pub broken: Option<Broken>,
    pub is_incomplete: bool,
    expected: Vec<TokenId>,
    takers: Vec<Taker>,
    refusals: Vec<Refusal>,
}

impl Failure {
    /// `open` is the start of the first token or skip before `spot` that runs off the end of the text.
    pub fn new(
        probe: &mut Probe<'_>,
        threads: &[Thread],
        spot: Spot,
        open: Option<u32>,
    ) -> Failure {
        probe.with_own_budget(|probe| {
            let expected = probe.expected(threads);
            let takers = probe.takers(threads, &expected);
            let expected: Vec<TokenId> = takers.iter().map(|taker| taker.token).collect();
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
            let mut broken_at = |start| {
                let (text, budget) = (probe.source.text?, &mut probe.engine.budget);
                probe.tables.lexicon.broken(text, start, TokenSet(&words), budget)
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
            Failure { found, indentation, broken, is_incomplete, expected, takers, refusals }
        })
    }

    /// Its lines and columns are yet to be found. `recent` are the tokens that `brackets` has not
    /// been passed.
    pub fn error(
        &self,
        probe: &mut Probe<'_>,
        threads: &[Thread],
        brackets: &Brackets,
        recent: &[Lexeme],
    ) -> Error {
        let (tables, found) = (probe.tables, self.found);
        let mut message = self.headline(probe, threads);
        if let Some(broken) = self.broken {
            let name = broken.kind.map_or("a comment", |kind| tables.name(kind));
            message.say("; ").say(name);
            if broken.is_unclosed {
                message.say(" opened").at(point(broken.start), "opened here").say(" is not closed");
            } else {
                message
                    .say(" cannot go on as it does")
                    .at(point(broken.stuck_at), "goes wrong here");
            }
        } else if self.indentation.is_none()
            && let Some((bracket, fate)) =
                probe.with_own_budget(|probe| self.open_bracket(probe, brackets, recent))
        {
            message.say("; ").say(probe.show(bracket)).say(" opened");
            message.at(bracket.span(), "opened here").say(" is not closed");
            if let Fate::OpenAt(closer) = fate {
                message.say(" before ").say(probe.show(closer));
            }
        } else if self.indentation.is_none() && self.found_reserved_word(probe) {
            message.say("; ").say(probe.show(found)).say(" is reserved");
        }

        let place = found.span();
        let found = (found.kind != END).then(|| match probe.source.text {
            Some(text) => text[place.range()].to_string(),
            None => probe.show(found),
        });
        let expected = self.expected.iter().map(|&it| tables.name(it).to_string()).collect();
        Error::syntax(place, message, found, expected, self.is_incomplete)
    }

    /// What was found and expected. A token that was refused gets its reason instead of a mention.
    fn headline(&self, probe: &mut Probe<'_>, threads: &[Thread]) -> Message {
        let mut others = self.takers.clone();
        if let Some(indentation) = self.indentation {
            return Message::of(indentation.words(|| summary(probe, threads, &others)));
        }
        others.retain(|it| self.refusals.iter().all(|refusal| refusal.kind != it.token));
        let (found, reason) = (probe.show(self.found), self.refusals.first().map(|it| &it.reason));
        let others = (!others.is_empty()).then(|| summary(probe, threads, &others));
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

    /// The innermost open bracket, if the rest of the input shows that its closer is missing.
    fn open_bracket(
        &self,
        probe: &mut Probe<'_>,
        brackets: &Brackets,
        recent: &[Lexeme],
    ) -> Option<(Lexeme, Fate)> {
        let ahead = core::iter::successors(Some(self.found), |token| {
            (!probe.engine.budget.is_spent()).then(|| probe.without_context(token.end))
        });
        let left_open = brackets.left_open(recent, ahead.take(CLOSER_WITHIN));
        // One that a repair inserted has no place to point at.
        left_open.filter(|(bracket, _)| bracket.start < bracket.end)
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
        if skipped.kind == END { skipped } else { lexicon.stray(text, skipped.start, budget) }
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
