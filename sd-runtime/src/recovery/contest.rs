//! Parses on after each repair, and picks the one that has done best for its cost.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::Recovery;
use super::repair::{EDIT, Repair};
use crate::gll::Thread;
use crate::probe::Spot;
use crate::scan::{END, Ending, Lexeme, Margin};
use crate::sorting::Order;

/// A repair that lasts for this many tokens past the error needs no dearer rivals.
const HORIZON: u32 = 24;
/// After fewer tokens than this, a new error would be the old one again.
const LEAST_PROGRESS: u32 = 2;
/// What it is worth to be spared a further error.
const ERROR_COST: u32 = 2 * EDIT;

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
    /// The offsets and signatures that some runner has had. One that comes later has nothing to add.
    seen: BTreeSet<(u32, u64)>,
}

impl Contest {
    pub fn new(error: Lexeme) -> Contest {
        Contest { error, runners: Vec::new(), seen: BTreeSet::new() }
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

impl Recovery<'_> {
    /// Enters a repair that leads to `threads`, and runs it as far as the horizon.
    pub(super) fn enter(&mut self, contest: &mut Contest, repair: Repair, threads: Vec<Thread>) {
        let Spot { offset, margin } = self.spot_after(&repair);
        let mut runner =
            Runner { repair, threads, offset, margin, progress: 0, status: Status::Running };
        while runner.status == Status::Running && runner.progress < HORIZON {
            let signature = self.measures.signature(&self.probe, &runner.threads);
            if !contest.seen.insert((runner.offset, signature)) {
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

    /// A wrong repair may fail only much later, as when it leaves a block open.
    fn race(&mut self, contest: &mut Contest) {
        let is_running = |runner: &Runner| runner.status == Status::Running;
        while contest.runners.iter().filter(|it| is_running(it)).count() > 1 && self.has_steps() {
            let lead = contest.runners.iter().map(|runner| runner.offset).max().unwrap_or(0);
            let goal = lead.saturating_add(4 * HORIZON);
            contest.seen.clear();
            contest.runners.retain_mut(|runner| {
                while is_running(runner) && runner.offset < goal {
                    self.advance(runner, contest.error);
                }
                let signature = self.measures.signature(&self.probe, &runner.threads);
                !is_running(runner) || contest.seen.insert((runner.offset, signature))
            });
        }
    }

    pub(super) fn winner(&mut self, mut contest: Contest) -> Option<Repair> {
        contest.runners.order_by_key(|runner| runner.repair.cost);
        self.race(&mut contest);
        let lasts = |runner: &Runner| matches!(runner.status, Status::Running | Status::Finished);
        let reach = |runner: &Runner| if lasts(runner) { u32::MAX } else { runner.offset };
        contest.runners.order_by_key(reach);
        let better = |best: Runner, next: Runner| {
            // Gaining a token or two is luck, or comes of deleting them.
            let spares_an_error =
                !lasts(&best) && (lasts(&next) || next.progress > best.progress + 3);
            let bonus = match reach(&next) > reach(&best) {
                true if spares_an_error => ERROR_COST,
                is_further => u32::from(is_further),
            };
            if next.repair.cost < best.repair.cost.saturating_add(bonus) { next } else { best }
        };
        contest.runners.into_iter().reduce(better).map(|runner| runner.repair)
    }
}
