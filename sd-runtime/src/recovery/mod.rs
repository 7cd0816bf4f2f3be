//! Finds the patches that make a broken input parse, with one error for each.
//!
//! At a token that no parse can take, edits are tried side by side, as in Foster's *Automatic
//! Syntactic Analysis* (7.1) and Diekmann and Tratt's CPCT+:
//!
//! 1. The diagnosis may have found closers that the indentation calls for, however far back.
//! 2. `search` makes every edit of one token there and, unlike CPCT+, at the tokens just before,
//!    since a mistake often shows late. `quotes` mends strings. If none lasts, longer edits are made.
//! 3. `contest` parses on after each edit, until they fail or turn out to be alike. The scout then
//!    takes the few that are left as far as they go.
//! 4. If none gets anywhere, `search` skips to a token that an enclosing rule can take.
//! 5. At the end of the input, `closing` finishes whatever is open.
//!
//! Text after an edit is scanned anew, since what a token is depends on what can come.

mod closing;
mod contest;
mod quotes;
mod repair;
mod search;
mod seen;
mod tree;

use alloc::vec;
use alloc::vec::Vec;
use core::mem::take;

use crate::budget::Budget;
use crate::diagnosis::{Closing, Inquiry, Reach, Report, Scout, patches_of};
use crate::engine::{Build, Checkpoint, Engine};
use crate::error::{Error, locate};
use crate::job::Job;
use crate::limits::Limit;
use crate::probe::{Probe, Spot};
use crate::scan::{END, Ending, Lexeme};
use crate::source::Patch;
use crate::span::{Span, span};
use crate::stop::{Outcome, Stop};
use repair::Repair;

/// The steps that the search for one repair may take before it settles for skipping.
const STEPS_PER_ERROR: u64 = 1_000_000;
/// A dearer repair must get so many tokens further than a cheaper one.
const LEAST_GAIN: usize = 8;

#[derive(Default)]
pub(crate) struct Repairs {
    patches: Vec<Patch>,
    errors: Vec<Error>,
    /// For each error, the offset of the tokens that its repair inserted.
    insertions: Vec<Option<u32>>,
    /// Whether there is a patch for every mistake.
    is_complete: bool,
    /// The last one of a tree before the patches, from which that tree can go on.
    checkpoint: Option<Checkpoint>,
}

impl Job<'_> {
    /// For a job that has just failed with a syntax error, and kept checkpoints. The `builder` is one
    /// that builds nothing.
    pub(crate) fn repair(&mut self, builder: Option<&mut dyn Build>) -> Repairs {
        let (mut repairs, mut engine) = (Repairs::default(), Engine::default());
        engine.limits = self.engine.limits;
        let probe = Probe { engine: &mut engine, tables: self.tables, source: self.source };
        let builder = builder.map(|builder| builder as &mut dyn Build);
        let scout = Scout::new(self.engine, builder, self.root, &probe);
        let outcome = Inquiry::new(probe, scout).and_then(|mut inquiry| {
            let outcome = inquiry.mend_all(&mut repairs);
            inquiry.scout.withdraw();
            repairs.patches = take(&mut inquiry.scout.patches);
            // Those that a patch has outdated are gone, and the scout's own have no tree.
            repairs.checkpoint =
                inquiry.scout.checkpoints.into_iter().rfind(|it| it.built.is_some());
            outcome
        });
        locate(&mut repairs.errors, self.source.text);
        repairs.is_complete = outcome.is_ok();
        if let Err(stop @ Stop::Limit(_)) = outcome {
            (self.engine.cursor.end, self.engine.runaway) = (engine.cursor.end, None);
            repairs.errors.push(self.explain(stop));
        }
        repairs
    }
}

impl Repairs {
    /// The value that `build` makes of the job with these patches, and all the errors.
    pub(crate) fn build<V>(
        mut self,
        job: &mut Job<'_>,
        build: impl FnOnce(&mut Job<'_>) -> Outcome<V>,
    ) -> (Option<V>, Vec<Error>) {
        let patches = take(&mut self.patches);
        let job = &mut job.patched(&patches);
        if !self.is_complete {
            return (None, self.errors);
        }
        job.engine.refuses_known_mistakes = false;
        let value = build(job).map_err(|stop| self.fail(job, stop)).ok();
        if value.is_some() {
            job.report_known_mistakes(&mut self.errors);
        }
        (value, self.errors)
    }

    /// Reports why the last run of the job has failed, and the known mistakes that it met before.
    fn fail(&mut self, job: &mut Job<'_>, stop: Stop) {
        // An action that trips over a missing token has found no new mistake.
        let is_within = |node: Span, at: u32| (node.start..=node.end).contains(&at);
        let to_blame =
            |node| self.insertions.iter().position(|at| at.is_some_and(|at| is_within(node, at)));
        match stop {
            Stop::Action(failure) if let Some(index) = to_blame(failure.0) => {
                self.errors[index].blame("; an action then failed: ", failure.1);
                job.report_known_mistakes(&mut self.errors);
            }
            stop => {
                job.report_known_mistakes(&mut self.errors);
                let error = job.explain(stop);
                let is_before = |other: &Error| other.span().start <= error.span().start;
                self.errors.insert(self.errors.partition_point(is_before), error);
            }
        }
    }
}

impl Inquiry<'_> {
    /// Fails with [`Stop::Syntax`] if the last error has no repair.
    fn mend_all(&mut self, repairs: &mut Repairs) -> Outcome {
        while self.find_failure()? {
            let steps_left = self.probe.engine.budget.left();
            self.mend(repairs)?;
            // The default limit is meant for parsing, and `error_limit` bounds the number of searches.
            let engine = &mut *self.probe.engine;
            if engine.limits.steps.is_none() && !engine.budget.is_spent() {
                let refunded = engine.budget.left().saturating_add(2 * STEPS_PER_ERROR);
                engine.budget = Budget::new(refunded.min(steps_left));
            }
            engine.budget.spend(usize::try_from(take(&mut self.scout.spent)).unwrap_or(usize::MAX));
        }
        Ok(())
    }

    /// Reports the failure after the trail, and repairs it.
    fn mend(&mut self, repairs: &mut Repairs) -> Outcome {
        let most = self.probe.engine.limits.errors().saturating_sub(repairs.errors.len());
        let Report { failure, closings, mut errors } =
            self.report(most.max(1), repairs.errors.is_empty());
        let found = failure.found;
        if most == 0 {
            return self.give_up(found);
        }
        self.reserve = self.probe.engine.budget.left().saturating_sub(STEPS_PER_ERROR);
        // Closings that get to the end need no rival. One that made up for another missing closer as
        // well would win, though it is wrong twice.
        let is_settled = match self.scout.reach {
            Reach::Fails { offset, .. } => self.probe.without_context(offset).kind == END,
            _ => true,
        };
        let finalists = match closings.is_empty() || !is_settled {
            true => self.search(&failure),
            false => Ok(Vec::new()),
        };
        let winner = finalists.and_then(|finalists| self.decide(&closings, finalists));
        let outcome = match winner {
            Ok(None) => {
                for (closing, error) in closings.iter().zip(&mut errors) {
                    let inserted = closing.tokens.clone();
                    let repair = Repair { inserted, ..Repair::nothing(0, closing.at) };
                    repair.describe(&self.probe, found, error.message_mut());
                    repairs.insertions.push(Some(closing.at));
                }
                repairs.errors.append(&mut errors);
                return self.adopt_attempt();
            }
            Ok(Some(repair)) => self.apply(repair),
            Err(stop) => Err(stop),
        };
        let mut error = errors.swap_remove(0);
        if let Ok(repair) = &outcome {
            repair.describe(&self.probe, found, error.message_mut());
            repairs.insertions.push((!repair.inserted.is_empty()).then_some(repair.at));
        }
        repairs.errors.push(error);
        outcome.map(drop)
    }

    /// Lets the scout try the closings, if there are any, and then the finalists. The winner is its
    /// last attempt, and `None` stands for the closings.
    fn decide(&mut self, closings: &[Closing], finalists: Vec<Repair>) -> Outcome<Option<Repair>> {
        let mut best = (!closings.is_empty()).then_some((None, self.scout.reach));
        let mut is_last = true;
        for repair in finalists {
            if best.as_ref().is_some_and(|it| matches!(it.1, Reach::Finishes | Reach::Unknown)) {
                break;
            }
            let patch = self.patch_of(&repair);
            let reach = self.scout.attempt(&self.probe, vec![patch]);
            is_last = match (best.as_ref().map(|best| best.1), reach) {
                (
                    Some(Reach::Fails { place: theirs, offset }),
                    Reach::Fails { place, offset: ours },
                ) => ours > offset && place >= theirs + LEAST_GAIN,
                (best, _) => best.is_none() || reach == Reach::Finishes,
            };
            if is_last {
                best = Some((Some(repair), reach));
            }
        }
        let (winner, _) = best.ok_or(Stop::Syntax)?;
        if !is_last {
            let patches = match &winner {
                Some(repair) => vec![self.patch_of(repair)],
                None => patches_of(closings),
            };
            self.scout.attempt(&self.probe, patches);
        }
        Ok(winner)
    }

    /// Makes the repair that the scout has tried last. If that leaves nothing more to read, it grows
    /// by the tokens that finish the parse.
    fn apply(&mut self, mut repair: Repair) -> Outcome<Repair> {
        self.adopt_attempt()?;
        let scanned = self.probe.read(self.trail.threads(), self.trail.spot(), Ending::Whole);
        if scanned.text_at as usize == self.probe.source.length {
            self.close(&mut repair)?;
            self.scout.reach = Reach::Finishes;
        }
        Ok(repair)
    }

    /// Deletes the rest of the input and finishes what is open, for the sake of a tree.
    fn give_up(&mut self, found: Lexeme) -> Outcome {
        let rest = Lexeme { end: self.probe.source.length as u32, ..found };
        let nothing = self.nothing_at(self.trail.here());
        let repair = if found.kind == END { nothing } else { nothing.deleting(rest) };
        if let Ok(Some(repair)) = self.decide(&[], vec![repair]) {
            // If that fails too, the tree is made of what comes before.
            let _ = self.apply(repair);
        }
        self.probe.engine.cursor.end = found.start;
        Err(Stop::Limit(Limit::Errors))
    }

    fn patch_of(&mut self, repair: &Repair) -> Patch {
        let Spot { offset: resume, margin } = self.spot_after(repair);
        Patch {
            place: repair.place + self.leapt,
            tokens: repair.tokens(),
            deleted: repair.deleted.map(|deleted| span(deleted.start, deleted.end)),
            resume,
            lines: Some(self.probe.engine.lines.snapshot(margin)),
            ends_the_input: false,
        }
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
