//! A *probe* asks what a parse would do with a token, and builds nothing.
//!
//! A step of GLL only adds to the GSS, so a set of threads stays valid after any number of tokens
//! have been tried on it. Messages, recovery, prefixes and completion all rest on that.

mod measures;
mod takers;
mod trail;

use alloc::vec::Vec;

use crate::budget::Budget;
use crate::collections::{CollectVec, Order};
use crate::engine::Engine;
use crate::gll::{Thread, candidates};
use crate::ids::TokenId;
use crate::limits::Limit;
use crate::scan::{END, Ending, Lexeme, Margin, NO_TOKEN, Question, Request, Scanned, Scopes};
use crate::source::Source;
use crate::stop::{Outcome, Stop};
use crate::tables::Tables;
use crate::token_set::TokenSet;

pub(crate) use measures::{Effect, Measures, mix};
pub(crate) use takers::{OpenLeaves, Taker};
pub(crate) use trail::{Trail, WINDOW};

pub(crate) struct Probe<'p> {
    pub engine: &'p mut Engine,
    pub tables: &'p Tables<'p>,
    pub source: Source<'p>,
}

/// A place in the input from which the next token is scanned.
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    pub offset: u32,
    pub margin: Margin,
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

    /// The tokens that might come without entering a known mistake, in order. It takes a step to be sure.
    pub fn candidates(&mut self, threads: &[Thread]) -> Vec<TokenId> {
        let all = candidates(self.tables, threads, &mut self.engine.candidates);
        let mut kinds: Vec<TokenId> = all.iter().map(TokenId).collect_vec();
        if self.tables.known_mistakes.is_some() {
            let tables = &self.tables.without_known_mistakes();
            let valid = &mut Probe { engine: self.engine, tables, source: self.source };
            kinds.retain(|&kind| valid.takes(threads, kind));
        }
        kinds
    }

    /// Exactly the tokens that can come after some gap, with the end of the input last.
    pub fn expected(&mut self, threads: &[Thread]) -> Vec<TokenId> {
        let mut kinds = self.candidates(threads);
        kinds.retain(|&kind| self.takes(threads, kind));
        kinds.iter_mut().for_each(|kind| *kind = self.tables.lexicon.base(*kind));
        kinds.order_by_key(|&kind| (kind == END, kind));
        kinds.dedup();
        kinds
    }

    /// What comes after a spot, as a parse with these threads scans it.
    pub fn read(&mut self, threads: &[Thread], spot: Spot, ending: Ending) -> Scanned {
        self.read_gap(threads, spot, ending, false)
            .unwrap_or_else(|| Scanned::plain(self.scan(threads, spot.offset), spot.margin))
    }

    /// None if gaps mean nothing to the grammar.
    fn read_gap(
        &mut self,
        threads: &[Thread],
        Spot { offset: from, margin }: Spot,
        ending: Ending,
        seeks_open: bool,
    ) -> Option<Scanned> {
        let (gaps, text) = self.source.gapped(self.tables)?;
        let (engine, tables, mut steps) = (&mut *self.engine, self.tables, 0);
        let candidates = candidates(tables, threads, &mut engine.candidates);
        let request = Request { text, from, margin, candidates, ending, seeks_open };
        let ask = &mut |it: Question<'_>| {
            engine.gll.answer(tables, &engine.frames, threads, it, &mut steps)
        };
        let scanned =
            tables.lexicon.read(gaps, request, &mut engine.lines, &mut engine.budget, ask);
        engine.budget.spend(steps);
        Some(scanned)
    }

    /// The token after `from`, taken to be in the middle of a line. It is not an empty one of layout.
    pub fn scan(&mut self, threads: &[Thread], from: u32) -> Lexeme {
        let spot = Spot { offset: from, margin: Margin::nowhere() };
        if let Some(scanned) = self.read_gap(threads, spot, Ending::Bare, false) {
            let is_end = self.tables.lexicon.base(scanned.token.kind) == END;
            return if is_end { Lexeme { kind: END, ..scanned.token } } else { scanned.token };
        }
        let (source, tables) = (self.source, self.tables);
        self.with_scanner(threads, true, |candidates, budget, viable| {
            source.scan(tables, from, candidates, budget, viable)
        })
    }

    /// Where a skip or a token that can come after a spot starts, if the end of the text cuts it short.
    pub fn open(&mut self, threads: &[Thread], spot: Spot) -> Option<u32> {
        if let Some(scanned) = self.read_gap(threads, spot, Ending::Bare, true) {
            return scanned.open;
        }
        let (text, tables, from) = (self.source.text?, self.tables, spot.offset);
        self.with_scanner(threads, false, |candidates, budget, viable| {
            tables.lexicon.runs_off_the_end(text, from, candidates, budget, viable)
        })
    }

    /// The token after `from`, whether it can come or not. Only the end of the input is empty.
    pub fn next(&mut self, threads: &[Thread], from: u32) -> Lexeme {
        let token = self.scan(threads, from);
        self.or_stray(threads, token)
    }

    /// The token that was scanned if it can come, and otherwise what a reader would see there.
    pub fn or_stray(&mut self, threads: &[Thread], token: Lexeme) -> Lexeme {
        if token.kind == END || token.kind != NO_TOKEN && self.takes(threads, token.kind) {
            return token;
        }
        match self.source.text {
            Some(text) => {
                let (scopes, budget) = (self.stray_scopes(threads), &mut self.engine.budget);
                let stray = self.tables.lexicon.stray(text, token.start, scopes, budget);
                if stray.end >= token.end { stray } else { token }
            }
            None => Lexeme { end: token.start + 1, ..token },
        }
    }

    pub fn stray_scopes(&mut self, threads: &[Thread]) -> Scopes {
        let (tables, mut at_hand) = (self.tables, 0);
        if let Some(gaps) = &tables.lexicon.gaps {
            for scope in 0..gaps.scopes.len() as u32 {
                let marker = TokenId(gaps.first_marker + scope);
                let is_in_force = tables.is_viable(marker, |it| !self.step(threads, it).is_empty());
                at_hand |= u64::from(is_in_force) << scope;
            }
        }
        tables.lexicon.stray_scopes(at_hand)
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
