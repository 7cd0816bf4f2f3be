//! Turns a broken input into tokens that parse, with one error for each repair.
//!
//! At a token that no parse can take, edits are tried side by side, as in Foster's *Automatic
//! Syntactic Analysis* (7.1) and Diekmann and Tratt's CPCT+:
//!
//! 1. `search` makes every edit of one token there and, unlike CPCT+, at the tokens just before,
//!    since a mistake often shows late. If none lasts, it makes longer edits at the error.
//! 2. `contest` parses on after each edit, until they fail or turn out to be alike.
//! 3. If none gets anywhere, `search` skips to a token that an enclosing rule can take.
//! 4. At the end of the input, `closing` finishes whatever is open.
//!
//! Text after an edit is scanned anew, since what a token is depends on what can come.

mod closing;
mod contest;
mod measures;
mod repair;
mod search;

use alloc::vec;
use alloc::vec::Vec;

use crate::budget::Budget;
use crate::diagnosis::{Brackets, Failure, is_keyword, mention_keyword};
use crate::error::{Error, locate};
use crate::job::Job;
use crate::limits::Limit;
use crate::probe::{Probe, Spot, Trail, WINDOW};
use crate::scan::{END, Ending, Lexeme, Scanned};
use crate::sorting::Order;
use crate::span::Span;
use crate::stop::{Outcome, Stop};
use measures::Measures;
use repair::Repair;

/// The steps that the search for one repair may take before it settles for skipping.
const STEPS_PER_ERROR: u64 = 1_000_000;

impl Job<'_> {
    /// Repairs the input, and has `build` make a value of the job whose tokens are the repaired ones.
    pub(crate) fn recover<V>(
        &mut self,
        build: impl FnOnce(&mut Job<'_>) -> Outcome<V>,
    ) -> (Option<V>, Vec<Error>) {
        let (mut errors, mut insertions, root) = (Vec::new(), Vec::new(), self.root);
        let mut probe = self.probe();
        let repaired = Trail::new(&mut probe, root)
            .and_then(|trail| Recovery::new(probe, trail, &mut errors, &mut insertions).run());
        locate(&mut errors, self.source.text);
        let tokens = match repaired {
            Ok(tokens) => tokens,
            Err(Stop::Syntax) => return (None, errors),
            Err(stop) => {
                errors.push(self.explain(stop));
                return (None, errors);
            }
        };

        let job = &mut self.with_tokens(&tokens);
        let mut known = Vec::new();
        let error = match job.keeping_known_mistakes(&mut known, build) {
            Ok(value) => return (Some(value), in_order(errors, known)),
            // An action that trips over a missing token has found no new mistake.
            Err(Stop::Action(failure)) => match inserted_within(&insertions, failure.0) {
                Some(index) => {
                    errors[index].blame("; an action then failed: ", failure.1);
                    return (None, in_order(errors, known));
                }
                None => job.explain(Stop::Action(failure)),
            },
            Err(stop) => job.explain(stop),
        };
        known.push(error);
        (None, in_order(errors, known))
    }
}

fn in_order(mut errors: Vec<Error>, mut more: Vec<Error>) -> Vec<Error> {
    if !more.is_empty() {
        errors.append(&mut more);
        errors.order_by_key(|error| error.span().start);
    }
    errors
}

/// The first error whose repair put a token into `node`.
fn inserted_within(insertions: &[Option<u32>], node: Span) -> Option<usize> {
    insertions.iter().position(|at| at.is_some_and(|at| (node.start..=node.end).contains(&at)))
}

struct Recovery<'r> {
    probe: Probe<'r>,
    trail: Trail,
    errors: &'r mut Vec<Error>,
    /// For each error, the offset of the tokens that its repair inserted.
    insertions: &'r mut Vec<Option<u32>>,
    measures: Measures,
    /// The tokens before this place are final, and have been passed to `brackets` and `counts`.
    settled: usize,
    brackets: Brackets,
    /// How often each kind of token has come.
    counts: Vec<usize>,
    /// The search for the current repair stops when the budget is down to this.
    reserve: u64,
}

impl<'r> Recovery<'r> {
    fn new(
        probe: Probe<'r>,
        trail: Trail,
        errors: &'r mut Vec<Error>,
        insertions: &'r mut Vec<Option<u32>>,
    ) -> Self {
        Recovery {
            brackets: Brackets::new(probe.tables),
            counts: vec![0; probe.tables.token_count as usize],
            measures: Measures::default(),
            settled: 0,
            reserve: 0,
            probe,
            trail,
            errors,
            insertions,
        }
    }

    /// Fails with [`Stop::Syntax`] if the last error has no repair.
    fn run(mut self) -> Outcome<Vec<Lexeme>> {
        let mut open = None;
        loop {
            self.tidy()?;
            let (threads, spot) = (self.trail.threads(), self.trail.spot());
            open = open.or_else(|| self.probe.open(threads, spot));
            let Scanned { token, margin, .. } = self.probe.read(threads, spot, Ending::Whole);
            if token.kind == END && self.probe.takes(threads, END) {
                return Ok(self.trail.tokens);
            }
            if !self.trail.push(&mut self.probe, token, margin) {
                self.probe.check_limits(0)?;
                self.mend(open.take())?;
            }
        }
    }

    fn tidy(&mut self) -> Outcome {
        if let Some(frames_kept) = self.trail.tidy(&mut self.probe)? {
            self.measures.forget(frames_kept);
        }
        Ok(())
    }

    fn settle(&mut self, place: usize) {
        for &token in self.trail.tokens.get(self.settled..place).unwrap_or_default() {
            self.brackets.pass(token);
            self.counts[token.kind.index()] += 1;
        }
        self.settled = self.settled.max(place);
    }

    /// Reports the error after the trail, and repairs it.
    fn mend(&mut self, open: Option<u32>) -> Outcome {
        let steps_left = self.probe.engine.budget.left();
        self.settle(self.trail.here().saturating_sub(WINDOW));
        let (probe, threads) = (&mut self.probe, self.trail.threads());
        let mut failure = Failure::new(probe, threads, self.trail.spot(), open);
        if self.errors.len() >= probe.engine.limits.errors() {
            probe.engine.cursor.end = failure.found.start;
            return Err(Stop::Limit(Limit::Errors));
        }
        failure.is_incomplete &= self.errors.is_empty();
        let recent = &self.trail.tokens[self.settled..];
        let mut error = failure.error(probe, threads, &self.brackets, recent);
        if let Some(&last) = recent.last().filter(|&&last| is_keyword(probe, last)) {
            let before = self.trail.threads_at(self.trail.here() - 1);
            mention_keyword(probe, before, last, error.message_mut());
        }
        self.errors.push(error);

        self.reserve = probe.engine.budget.left().saturating_sub(STEPS_PER_ERROR);
        let repair = self.search(&failure)?;
        let repair = self.apply(repair)?;
        if let Some(error) = self.errors.last_mut() {
            repair.describe(&self.probe, failure.found, error.message_mut());
        }
        self.insertions.push((!repair.inserted.is_empty()).then_some(repair.at));

        // The default limit is meant for parsing, and `error_limit` bounds the number of searches.
        let engine = &mut *self.probe.engine;
        if engine.limits.steps.is_none() && !engine.budget.is_spent() {
            let refunded = engine.budget.left().saturating_add(2 * STEPS_PER_ERROR);
            engine.budget = Budget::new(refunded.min(steps_left));
        }
        Ok(())
    }

    /// Makes the repair. If that leaves nothing more to read, it grows by the tokens that finish the parse.
    fn apply(&mut self, mut repair: Repair) -> Outcome<Repair> {
        let spot = self.spot_after(&repair);
        self.trail.rewind(repair.place);
        for token in repair.tokens() {
            self.trail.push(&mut self.probe, token, spot.margin);
        }
        self.trail.skip_to(spot);
        let scanned = self.probe.read(self.trail.threads(), spot, Ending::Whole);
        if scanned.text_at as usize == self.probe.source.length {
            self.close(&mut repair)?;
        }
        self.settle(self.trail.here());
        Ok(repair)
    }

    /// Where scanning goes on after a repair that has not been made yet.
    fn spot_after(&mut self, repair: &Repair) -> Spot {
        let (before, lexicon) = (self.trail.spot_at(repair.place), &self.probe.tables.lexicon);
        let mut margin = before.margin;
        if let Some(gaps) = &lexicon.gaps {
            for token in repair.tokens() {
                let token = lexicon.base(token.kind);
                self.probe.engine.lines.insert(gaps, &mut margin, token, before.offset);
            }
            if repair.ignores_indentation {
                let threads = self.trail.threads_at(repair.place);
                let measured = self.probe.read(threads, before, Ending::Whole).margin;
                self.probe.engine.lines.excuse(&mut margin, measured);
            }
            margin.skip(before.offset, repair.resume);
        }
        Spot { offset: repair.resume, margin }
    }

    fn has_steps(&self) -> bool {
        self.probe.engine.budget.left() > self.reserve
    }
}
