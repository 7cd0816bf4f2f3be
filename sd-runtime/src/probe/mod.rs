//! A *probe* asks what a parse would do with a token, and builds nothing.
//!
//! A step of GLL only adds to the GSS, so a set of threads stays valid after any number of tokens
//! have been tried on it. Messages, recovery, prefixes and completion all rest on that.

mod trail;

use alloc::vec::Vec;

use crate::budget::Budget;
use crate::engine::Engine;
use crate::gll::{Thread, candidates};
use crate::ids::TokenId;
use crate::limits::Limit;
use crate::scan::{END, Lexeme, NO_TOKEN};
use crate::source::Source;
use crate::stop::{Outcome, Stop};
use crate::tables::Tables;
use crate::token_set::TokenSet;

pub(crate) use trail::{Trail, WINDOW};

pub(crate) struct Probe<'p> {
    pub engine: &'p mut Engine,
    pub tables: &'p Tables<'p>,
    pub source: Source<'p>,
}

impl Probe<'_> {
    /// The threads after a token. There are none if it cannot come.
    pub fn step(&mut self, threads: &[Thread], kind: TokenId) -> &[Thread] {
        let engine = &mut *self.engine;
        let work = engine.gll.step(self.tables, &engine.frames, threads, kind, None);
        engine.budget.spend(work + 1);
        &engine.gll.survivors
    }

    pub fn takes(&mut self, threads: &[Thread], kind: TokenId) -> bool {
        let is_candidate = |thread: &Thread| self.tables.candidates(thread.state).contains(kind.0);
        threads.iter().any(is_candidate) && !self.step(threads, kind).is_empty()
    }

    pub fn after(&mut self, threads: &[Thread], kind: TokenId) -> Option<Vec<Thread>> {
        self.takes(threads, kind).then(|| self.engine.gll.survivors.clone())
    }

    /// The tokens that might come, in order. It takes a step to be sure.
    pub fn candidates(&mut self, threads: &[Thread]) -> Vec<TokenId> {
        candidates(self.tables, threads, &mut self.engine.candidates).iter().map(TokenId).collect()
    }

    /// Exactly the tokens that can come, with the end of the input last.
    pub fn expected(&mut self, threads: &[Thread]) -> Vec<TokenId> {
        let mut kinds = self.candidates(threads);
        kinds.retain(|&kind| self.takes(threads, kind));
        kinds.sort_by_key(|&kind| kind == END);
        kinds
    }

    /// The token after `from`, as a parse with these threads scans it.
    pub fn scan(&mut self, threads: &[Thread], from: u32) -> Lexeme {
        let (source, tables) = (self.source, self.tables);
        self.with_scanner(threads, true, |candidates, budget, viable| {
            source.scan(tables, (0, from), candidates, budget, viable)
        })
    }

    /// Where a skip or a token that can come after `from` starts, if the end of the text cuts it short.
    pub fn open(&mut self, threads: &[Thread], from: u32) -> Option<u32> {
        let (text, tables) = (self.source.text?, self.tables);
        self.with_scanner(threads, false, |candidates, budget, viable| {
            tables.lexicon.runs_off_the_end(text, from, candidates, budget, viable)
        })
    }

    /// The token after `from`, whether it can come or not. Only the end of the input is empty.
    pub fn next(&mut self, threads: &[Thread], from: u32) -> Lexeme {
        let token = self.scan(threads, from);
        if token.kind == END || token.kind != NO_TOKEN && self.takes(threads, token.kind) {
            return token;
        }
        match self.source.text {
            Some(text) => {
                let stray = self.tables.lexicon.stray(text, token.start, &mut self.engine.budget);
                if stray.end >= token.end { stray } else { token }
            }
            None => Lexeme { end: token.start + 1, ..token },
        }
    }

    /// A scanner that is out of steps finds no token, so this comes before any blame on the input.
    pub fn check_limits(&self, more_memory: usize) -> Outcome {
        let limit = self.engine.limits.memory_for(self.source.length);
        if more_memory.saturating_add(self.engine.gll.memory()) > limit {
            return Err(Stop::Limit(Limit::Memory));
        }
        self.engine.check_limits(self.source.length)
    }

    /// `with_twins` counts a token as viable where a `!` only names it.
    fn with_scanner<T>(
        &mut self,
        threads: &[Thread],
        with_twins: bool,
        work: impl FnOnce(TokenSet<'_>, &mut Budget, &mut dyn FnMut(TokenId) -> bool) -> T,
    ) -> T {
        let (engine, tables, mut steps) = (&mut *self.engine, self.tables, 0);
        let candidates = candidates(tables, threads, &mut engine.candidates);
        let mut takes = |kind| engine.gll.takes(tables, &engine.frames, threads, kind, &mut steps);
        let mut viable =
            |kind| if with_twins { tables.is_viable(kind, &mut takes) } else { takes(kind) };
        let result = work(candidates, &mut engine.budget, &mut viable);
        engine.budget.spend(steps);
        result
    }
}
