//! Runs a grammar at both speeds.
//!
//! While the next token selects one move, the parser is a [`Cursor`] and a stack of [`Frame`]s, driven
//! by generated code or by `steps`. Where it selects several, `fork` lets GLL run until one thread is
//! left, and `replay` then makes the moves of that thread as if they had been clear all along.

mod chains;
mod checkpoints;
mod cursor;
mod foresee;
mod fork;
mod gaps;
mod moves;
mod replay;
mod second_token;
mod steps;

use alloc::vec::Vec;

use crate::budget::Budget;
use crate::fields::{Child, FieldFinder};
use crate::gll::sppf::Sppf;
use crate::gll::sppf::settle::Settler;
use crate::gll::sppf::tree_moves::TreeMoves;
use crate::gll::{Frame, Gll, Thread};
use crate::ids::{AlternativeId, SiteId, StateId, Symbol};
use crate::limits::{Limit, Limits, MAX_LENGTH};
use crate::scan::{Lexeme, Lines, origin};
use crate::source::Source;
use crate::span::Span;
use crate::stats::{ForkCost, Stats};
use crate::stop::{Outcome, Stop};
use crate::tables::Tables;
use crate::tree::TreeNode;

pub(crate) use checkpoints::Checkpoint;
pub use cursor::{Cursor, after};

/// The generated half of a parser: its value stacks and its fast path.
pub trait Build {
    /// Makes the value of an alternative from its recorded children and the value stacks.
    fn reduce(&mut self, alternative: AlternativeId, children: &[Child], span: Span) -> Outcome;
    /// Makes moves from the engine's cursor for as long as they are clear.
    fn run(&mut self, engine: &mut Engine) -> Outcome;
}

/// What a run builds. Only `Values` runs actions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Making {
    Nothing,
    Forest,
    Tree,
    Values,
}

impl Making {
    /// An enum cannot be a const parameter, so an index into these stands for it.
    const ALL: [Making; 4] = [Making::Nothing, Making::Forest, Making::Tree, Making::Values];
}

/// All the memory of a parser, kept from one input to the next.
#[derive(Default)]
pub struct Engine {
    pub cursor: Cursor,
    pub frames: Vec<Frame>,
    /// The recorded children of all unfinished nodes.
    pub children: Vec<Child>,
    pub budget: Budget,
    pub fields: FieldFinder,
    pub lines: Lines,
    pub(crate) limits: Limits,
    pub(crate) stats: Stats,
    /// Kept only if someone asks.
    pub(crate) fork_costs: Option<Vec<ForkCost>>,
    /// The same.
    pub(crate) checkpoints: Option<Vec<Checkpoint>>,
    /// The rule whose readings were being followed when a limit was reached.
    pub(crate) runaway: Option<Symbol>,
    /// The nodes of `#[error]` alternatives, and whether the first of them ends a parse.
    pub(crate) known_mistakes: Vec<(AlternativeId, Span)>,
    pub(crate) refuses_known_mistakes: bool,
    /// Whether a syntax error says only where the last token taken ends.
    pub(crate) is_terse: bool,
    /// For tests: every run follows chains from its first token, and leaves the fast path alone.
    pub(crate) always_follows_chains: bool,
    pub(crate) tree: Vec<TreeNode>,
    pub(crate) sppf: Sppf,
    /// The tokens that the SPPF refers to, by position.
    pub(crate) tokens: Vec<Lexeme>,
    pub(crate) gll: Gll,
    pub(crate) threads: Vec<Thread>,
    /// Room for the set of tokens that the threads might take.
    pub(crate) candidates: Vec<u64>,
    chains: chains::Chains,
    foreseen_sites: Vec<SiteId>,
    settler: Settler,
    tree_moves: TreeMoves,
    /// How few steps must be left before memory is measured again.
    memory_is_due: u64,
}

/// One pass of an engine over one input.
pub(crate) struct Run<'r> {
    pub engine: &'r mut Engine,
    pub tables: &'r Tables<'r>,
    pub source: Source<'r>,
    pub builder: Option<&'r mut dyn Build>,
    making: Making,
    /// Frames at this depth and above collect a tree instead of values.
    tree_depth: usize,
    /// The cursor's fuel when tokens were last counted.
    fuelled: u32,
    /// After how many tokens the next patch and the next checkpoint come.
    patch_due: usize,
    checkpoint_due: usize,
    /// How many more tokens that checkpoint may wait.
    patience: u32,
    /// Where the last patch has left the scanner.
    resume: u32,
    follows_chains: bool,
    finished: bool,
}

impl<'r> Run<'r> {
    pub fn new(
        engine: &'r mut Engine,
        tables: &'r Tables<'r>,
        source: Source<'r>,
        making: Making,
    ) -> Self {
        engine.frames.clear();
        engine.children.clear();
        engine.tree.clear();
        engine.known_mistakes.clear();
        engine.tokens.clear();
        engine.sppf.clear();
        if making == Making::Forest {
            // To grow from nothing is a twentieth of a short parse.
            let nodes = source.length.min(8192);
            engine.sppf.reserve(nodes);
            engine.tokens.reserve(nodes / 4);
        }
        engine.gll.clear();
        engine.chains.begin(tables);
        engine.gll.is_watched = true;
        engine.runaway = None;
        engine.lines.reset(origin(source.text));
        engine.stats = Stats::default();
        engine.budget = Budget::new(engine.limits.steps_for(source.length).saturating_add(1));
        engine.put_off_measuring();
        let max_height =
            engine.limits.depth.filter(|_| matches!(making, Making::Tree | Making::Values));
        engine.cursor = Cursor::new(origin(source.text), max_height.unwrap_or(u32::MAX));
        let tree_depth = if making == Making::Tree { 0 } else { usize::MAX };
        Run {
            engine,
            tables,
            source,
            builder: None,
            making,
            tree_depth,
            fuelled: 0,
            patch_due: 0,
            checkpoint_due: 0,
            patience: 0,
            resume: 0,
            follows_chains: false,
            finished: false,
        }
    }

    /// Parses the whole input from the state `root`.
    pub fn parse(&mut self, root: StateId) -> Outcome {
        if self.source.length > MAX_LENGTH {
            return Err(Stop::Limit(Limit::Size));
        }
        self.engine.cursor.state = root;
        self.engine.gll.is_watched = false;
        self.schedule_patch();
        self.schedule_checkpoint();
        let outcome = self.steps();
        self.engine.memory_is_due = u64::MAX;
        self.engine.stats.forest_nodes += self.engine.sppf.size();
        // A scanner that is out of steps finds no token, which is no fault of the input.
        match (outcome, self.refuel()) {
            (Err(Stop::Syntax) | Ok(()), Err(limit)) => Err(limit),
            (outcome, _) => outcome,
        }
    }

    /// How many tokens have been taken.
    fn taken(&self) -> usize {
        self.engine.stats.tokens + (self.fuelled - self.engine.cursor.fuel) as usize
    }

    /// Counts the tokens taken since the last call, and checks the limits.
    fn refuel(&mut self) -> Outcome {
        let taken = self.taken();
        let engine = &mut *self.engine;
        engine.budget.spend(taken - engine.stats.tokens);
        engine.stats.tokens = taken;
        let until_due = self.patch_due.min(self.checkpoint_due).saturating_sub(taken) as u64;
        self.fuelled = engine.budget.left().min(until_due).min(Cursor::FULL.into()) as u32;
        engine.cursor.fuel = self.fuelled;
        engine.check_limits_if_due(self.source.length)
    }
}

impl Engine {
    #[cold]
    fn charge_for_empty_nodes(&mut self, length: usize) -> Outcome {
        self.budget.spend(Cursor::FULL as usize);
        self.check_limits(length)
    }

    /// Adding up the memory costs as much as a short fork, so it waits for some steps.
    #[inline]
    fn put_off_measuring(&mut self) {
        const STEPS_BETWEEN: u64 = 256;
        self.memory_is_due = self.budget.left().saturating_sub(STEPS_BETWEEN);
    }

    #[inline]
    fn check_limits_if_due(&mut self, length: usize) -> Outcome {
        if self.budget.left() > self.memory_is_due {
            return Ok(());
        }
        self.put_off_measuring();
        self.check_limits(length)
    }

    pub(crate) fn check_limits(&self, length: usize) -> Outcome {
        let memory = size_of_val(&*self.frames)
            + size_of_val(&*self.children)
            + size_of_val(&*self.tree)
            + size_of_val(&*self.tokens)
            + self.lines.memory()
            + self.sppf.memory()
            + self.gll.memory();
        let limit = if self.budget.is_spent() {
            Limit::Steps
        } else if memory > self.limits.memory_for(length) {
            Limit::Memory
        } else if self.sppf.is_full(self.tokens.len())
            || self.gll.gss.is_full()
            || self.tree.len() > MAX_LENGTH / 2
        {
            Limit::Size
        } else {
            return Ok(());
        };
        Err(Stop::Limit(limit))
    }
}
