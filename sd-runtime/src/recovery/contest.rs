//! Parses on after each repair, and picks those that have done best for their cost.

use alloc::vec::Vec;

use super::repair::{EDIT, Repair};
use super::seen::Seen;
use crate::collections::{CollectVec, Order};
use crate::diagnosis::Inquiry;
use crate::gll::Thread;
use crate::probe::{Spot, mix};
use crate::scan::{END, Ending, Lexeme, Margin};

/// A repair that lasts for this many tokens past the error needs no dearer rivals.
const HORIZON: u32 = 24;
/// After fewer tokens than this, a new error would be the old one again.
const LEAST_PROGRESS: u32 = 2;
/// What it is worth to be spared a further error.
const ERROR_COST: u32 = 2 * EDIT;
/// How long the runners that last are given to turn out alike, and how many the scout then tries.
const LAPS: usize = 6;
const LAP: u32 = 4 * HORIZON;
const FINALISTS: usize = 4;
/// What a line costs that is at odds with its indentation.
const MISFIT: u32 = 6;

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Running,
    Failed,
    /// It took all the input, which may not end there.
    RanOut,
    Finished,
}

struct Runner {
    repair: Repair,
    threads: Vec<Thread>,
    offset: u32,
    margin: Margin,
    /// How many tokens it has taken from the error on.
    progress: u32,
    status: Status,
}

pub(super) struct Contest {
    /// The token that no parse could take.
    error: Lexeme,
    /// In order of preference, where costs are equal.
    runners: Vec<Runner>,
    /// The offsets and signatures that some runner has had. One that is no cheaper has nothing to add.
    seen: Seen,
}

impl Contest {
    pub fn new(error: Lexeme) -> Contest {
        Contest { error, runners: Vec::new(), seen: Seen::default() }
    }

    /// Whether some repair has lasted.
    pub fn is_settled(&self) -> bool {
        self.runners.iter().any(|it| matches!(it.status, Status::Running | Status::Finished))
    }

    pub fn is_empty(&self) -> bool {
        self.runners.is_empty()
    }

    /// Whether a repair of this cost could still win.
    pub fn is_open_to(&self, cost: u32) -> bool {
        self.runners.iter().all(|runner| match runner.status {
            Status::Finished => cost < runner.repair.cost,
            _ => cost < runner.repair.cost.saturating_add(ERROR_COST),
        })
    }
}

impl Inquiry<'_> {
    /// Enters a repair that leads to `threads`, and runs it as far as the horizon.
    pub(super) fn enter(&mut self, contest: &mut Contest, repair: Repair, threads: Vec<Thread>) {
        let Spot { offset, margin } = self.spot_after(&repair);
        let mut runner =
            Runner { repair, threads, offset, margin, progress: 0, status: Status::Running };
        while runner.status == Status::Running && runner.progress < HORIZON {
            if !self.is_new(&runner, &mut contest.seen) {
                return;
            }
            self.advance(&mut runner, contest.error);
            if runner.progress >= LEAST_PROGRESS && !self.has_steps() {
                break;
            }
        }
        // Enough insertions make any few tokens fit, so they must earn more.
        let insertions = runner.repair.inserted.len() as u32;
        let least = match runner.status {
            Status::Finished => 0,
            Status::RanOut if runner.offset == contest.error.end => 1,
            Status::Running => LEAST_PROGRESS,
            Status::RanOut | Status::Failed => LEAST_PROGRESS.max(insertions + 1),
        };
        if runner.progress >= least {
            contest.runners.push(runner);
        }
    }

    fn is_new(&mut self, runner: &Runner, seen: &mut Seen) -> bool {
        let signature = self.measures.signature(&self.probe, &runner.threads);
        // The same threads fare differently at the start of a line whose indentation is ignored.
        let is_excused = runner.repair.ignores_indentation && runner.progress == 0;
        seen.improves(mix(signature ^ u64::from(is_excused), runner.offset), runner.repair.cost)
    }

    fn advance(&mut self, runner: &mut Runner, error: Lexeme) {
        let spot = Spot { offset: runner.offset, margin: runner.margin };
        let scanned = self.probe.read(&runner.threads, spot, Ending::Whole);
        let token = scanned.token;
        runner.status = match self.probe.after(&runner.threads, token.kind) {
            Some(_) if token.kind == END => Status::Finished,
            None if scanned.text_at as usize == self.probe.source.length => Status::RanOut,
            None => Status::Failed,
            Some(threads) => {
                (runner.threads, runner.offset, runner.margin) =
                    (threads, token.end, scanned.margin);
                runner.progress += u32::from(token.end > error.start && token.start < token.end);
                if self.swallows(token, error) {
                    runner.repair.cost = runner.repair.cost.saturating_add(EDIT);
                }
                Status::Running
            }
        };
    }

    /// Whether the error has only vanished into a token that takes any words.
    fn swallows(&self, token: Lexeme, error: Lexeme) -> bool {
        let sprawls =
            |text: &str| self.probe.tables.lexicon.sprawls(token.kind, &text[token.span().range()]);
        (token.start..token.end).contains(&error.start)
            && self.probe.source.text.is_some_and(sprawls)
    }

    /// Weeds out the runners that fail soon after the horizon, or come to the state of a cheaper one.
    fn race(&mut self, contest: &mut Contest) {
        let is_running = |runner: &Runner| runner.status == Status::Running;
        for _ in 0..LAPS {
            if contest.runners.iter().filter(|it| is_running(it)).count() <= 1 || !self.has_steps()
            {
                return;
            }
            let lead = contest.runners.iter().map(|runner| runner.offset).max().unwrap_or(0);
            let goal = lead.saturating_add(LAP);
            contest.seen = Seen::default();
            contest.runners.retain_mut(|runner| {
                while is_running(runner) && runner.offset < goal {
                    self.advance(runner, contest.error);
                }
                !is_running(runner) || self.is_new(runner, &mut contest.seen)
            });
        }
    }

    /// The winner so far, then its rivals. A wrong repair may fail only much later, as when it leaves a
    /// block open.
    pub(super) fn finalists(&mut self, mut contest: Contest) -> Vec<Repair> {
        contest.runners.order_by_key(|runner| runner.repair.cost);
        self.race(&mut contest);
        let lasts = |runner: &Runner| matches!(runner.status, Status::Running | Status::Finished);
        let reach = |runner: &Runner| if lasts(runner) { u32::MAX } else { runner.offset };
        contest.runners.order_by_key(reach);
        let mut best = 0;
        for (index, next) in contest.runners.iter().enumerate().skip(1) {
            let leader = &contest.runners[best];
            // Gaining a token or two is luck, or comes of deleting them.
            let spares_an_error =
                !lasts(leader) && (lasts(next) || next.progress > leader.progress + 3);
            let bonus = match reach(next) > reach(leader) {
                true if spares_an_error => ERROR_COST,
                is_further => u32::from(is_further),
            };
            best = if next.repair.cost < leader.repair.cost.saturating_add(bonus) {
                index
            } else {
                best
            };
        }
        let is_open = contest.runners.get(best).is_some_and(|it| it.status == Status::Running);
        let finalists = contest.runners.drain(best..).take(if is_open { 2 * FINALISTS } else { 1 });
        let mut repairs: Vec<Repair> = finalists.map(|runner| runner.repair).collect_vec();
        let limit = repairs.first().map_or(0, |first| first.cost.saturating_add(ERROR_COST));
        repairs.retain(|repair| repair.cost <= limit);
        if repairs.len() > 1 && self.has_steps() {
            self.weigh_indentation(&mut repairs, contest.error);
        }
        repairs.truncate(FINALISTS);
        repairs
    }

    /// Repairs that last and are not alike have left different blocks open, which the lines can tell.
    fn weigh_indentation(&mut self, repairs: &mut [Repair], error: Lexeme) {
        let until = error.end.saturating_add(LAPS as u32 * LAP);
        let misfits = |repair: &Repair| {
            let spot = self.spot_after(repair);
            self.misfits(repair.place, &repair.tokens(), spot, until)
        };
        let misfits = repairs.iter().map(misfits).collect_vec();
        let fewest = misfits.iter().copied().min().unwrap_or(0);
        for (repair, misfits) in repairs.iter_mut().zip(misfits) {
            repair.cost = repair.cost.saturating_add((misfits - fewest).min(2) * MISFIT);
        }
        repairs.order_by_key(|repair| repair.cost);
    }
}
