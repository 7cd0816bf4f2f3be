//! The *scout* runs ahead at the parser's full speed, to see how far the input goes with its patches.

use alloc::vec::Vec;

use crate::collections::PushAll;
use crate::engine::{Build, Checkpoint, Engine, Making, Run};
use crate::ids::StateId;
use crate::probe::Probe;
use crate::source::{Patch, Source};
use crate::stop::{Outcome, Stop};

/// How many tokens an attempt may read again free of charge, to get from a checkpoint to its patch.
const FREE_RUN_UP: usize = 1024;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reach {
    /// The scout has run into a limit, or has no checkpoint near enough.
    Unknown,
    /// After so many tokens, which end at this offset.
    Fails {
        place: usize,
        offset: u32,
    },
    Finishes,
}

pub(crate) struct Scout<'s> {
    engine: &'s mut Engine,
    builder: Option<&'s mut dyn Build>,
    pub root: StateId,
    pub patches: Vec<Patch>,
    /// The indices of those that are only on trial, in order.
    on_trial: Vec<usize>,
    pub checkpoints: Vec<Checkpoint>,
    pub reach: Reach,
    /// Where the calls start that were open at the failure, in order.
    pub starts: Vec<u32>,
    /// Steps that nobody has been charged for yet.
    pub spent: u64,
    /// The tokens left for longer run-ups. A long fork or a deep stack has few checkpoints.
    allowance: usize,
}

impl<'s> Scout<'s> {
    /// If the engine has kept checkpoints, its failed run is the scout's first.
    pub fn new(
        engine: &'s mut Engine,
        builder: Option<&'s mut dyn Build>,
        root: StateId,
        probe: &Probe<'_>,
    ) -> Scout<'s> {
        let mut scout = Scout {
            engine,
            builder,
            root,
            patches: Vec::new(),
            on_trial: Vec::new(),
            checkpoints: Vec::new(),
            reach: Reach::Unknown,
            starts: Vec::new(),
            spent: 0,
            allowance: probe.source.length.saturating_mul(4),
        };
        match scout.engine.checkpoints {
            Some(_) => scout.note(Err(Stop::Syntax)),
            None => scout.run(probe, 0),
        }
        scout
    }

    /// Runs with more patches, in place of those of the last attempt unless they were kept. They are
    /// in order, and each has its place without the others.
    pub fn attempt(&mut self, probe: &Probe<'_>, patches: Vec<Patch>) -> Reach {
        let changed = self.withdraw().min(patches.first().map_or(usize::MAX, |patch| patch.place));
        let mut added = 0;
        for mut patch in patches {
            patch.place += added;
            added += patch.tokens.len();
            let index = self.patches.partition_point(|it| it.end() <= patch.place);
            self.patches[index..].iter_mut().for_each(|later| later.place += patch.tokens.len());
            self.patches.insert(index, patch);
            self.on_trial.push(index);
        }
        self.run(probe, changed);
        self.reach
    }

    /// Takes out the patches that are on trial, and gives the place of the first.
    pub fn withdraw(&mut self) -> usize {
        let mut first = usize::MAX;
        while let Some(index) = self.on_trial.pop() {
            let Patch { place, tokens, .. } = self.patches.remove(index);
            self.patches[index..].iter_mut().for_each(|later| later.place -= tokens.len());
            first = place;
        }
        first
    }

    /// Makes the last attempt final, and gives the index of its first patch.
    pub fn keep(&mut self) -> usize {
        let first = self.on_trial.first().copied().unwrap_or(self.patches.len());
        self.on_trial.clear();
        first
    }

    /// The tokens before the place `changed` are as they were in the last run.
    fn run(&mut self, probe: &Probe<'_>, changed: usize) {
        self.checkpoints.truncate(self.checkpoints.partition_point(|it| it.place <= changed));
        let run_up = changed - self.checkpoints.last().map_or(0, |last| last.place);
        self.reach = Reach::Unknown;
        let Some(left) = self.allowance.checked_sub(run_up.saturating_sub(FREE_RUN_UP)) else {
            return;
        };
        self.allowance = left;
        self.engine.checkpoints = Some(Vec::new());
        let source = Source { patches: &self.patches, ..probe.source };
        let mut run = Run::new(self.engine, probe.tables, source, Making::Nothing);
        run.builder = self.builder.as_deref_mut().map(|builder| builder as &mut dyn Build);
        let steps = run.engine.budget.left();
        let outcome = match self.checkpoints.last() {
            Some(checkpoint) => run.resume(checkpoint),
            None => run.parse(self.root),
        };
        self.spent += steps - self.engine.budget.left();
        self.note(outcome);
    }

    fn note(&mut self, outcome: Outcome) {
        let engine = &mut *self.engine;
        self.checkpoints.append(&mut engine.checkpoints.take().unwrap_or_default());
        self.starts.clear();
        self.starts.push_all(engine.frames.iter().map(|frame| frame.start));
        self.starts.push(engine.cursor.start);
        self.reach = match outcome {
            Ok(()) => Reach::Finishes,
            Err(Stop::Syntax) => {
                Reach::Fails { place: engine.stats.tokens, offset: engine.cursor.end }
            }
            Err(_) => Reach::Unknown,
        };
    }
}
