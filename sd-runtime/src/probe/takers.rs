//! Tells which tokens, as the grammar wrote them, would take a scanned one.
//!
//! Mostly that is the token itself. But a soft word may be taken for a name, and the characters of a
//! scannerless grammar are parts of tokens. Such a token is a *leaf rule* in the tables.

use alloc::vec::Vec;

use super::Probe;
use crate::collections::{CollectVec, Order, PushAll};
use crate::gll::Thread;
use crate::ids::{StateId, TokenId};
use crate::scan::{END, Lexeme};
use crate::tables::{Move, Tables};

#[derive(Clone, Copy)]
pub(crate) struct Taker {
    pub token: TokenId,
    /// One of the scanned tokens that it takes.
    pub kind: TokenId,
    /// Whether it can start here, and not only go on.
    pub starts: bool,
}

impl Probe<'_> {
    /// The takers of the `expected` tokens, each once and in order, with the end of the input last.
    pub fn takers(&mut self, threads: &[Thread], expected: &[TokenId]) -> Vec<Taker> {
        let itself = |kind| Taker { token: kind, kind, starts: true };
        if !self.tables.has_leaf_rules() {
            return expected.iter().copied().map(itself).collect_vec();
        }
        let mut takers = Vec::new();
        let variants =
            |&kind: &TokenId| self.tables.lexicon.variants(kind).map(move |it| (kind, it));
        for (kind, variant) in expected.iter().flat_map(variants).collect_vec() {
            self.step(threads, variant);
            let gll = &self.engine.gll;
            takers.push_all(gll.survivors.iter().map(|it| match self.tables.leaf_at(it.state) {
                Some(token) => Taker { token, kind, starts: gll.gss.is_new(it.stack) },
                None => itself(kind),
            }));
        }
        takers.order_by_key(|it| (it.token == END, it.token, !it.starts, it.kind != it.token));
        takers.dedup_by_key(|it| it.token);
        takers
    }
}

/// The leaf rules that a parse is in: the state of each, and the offset where it started. Of those
/// in one state, only the earliest is kept.
#[derive(Default)]
pub(crate) struct OpenLeaves(Vec<(StateId, u32)>);

impl OpenLeaves {
    /// `threads` are those that have taken the token.
    pub fn pass(&mut self, tables: &Tables<'_>, token: Lexeme, threads: &[Thread]) {
        let shift = |&(state, start): &(StateId, u32)| {
            shifts(tables, state, token.kind).next().map(|to| (to, start))
        };
        let mut open = self.0.iter().filter_map(shift).collect_vec();
        let inside = threads.iter().filter(|thread| tables.leaf_at(thread.state).is_some());
        open.push_all(inside.map(|thread| (thread.state, token.start)));
        open.order();
        open.dedup_by_key(|leaf| leaf.0);
        self.0 = open;
    }

    /// Each token that can go on, with its start.
    pub fn unfinished(&self, tables: &Tables<'_>) -> Vec<(TokenId, u32)> {
        let goes_on = |&&(state, _): &&(StateId, u32)| {
            let mut kinds = tables.candidates(state).iter();
            kinds.any(|kind| shifts(tables, state, TokenId(kind)).next().is_some())
        };
        let token = |&(state, start): &(StateId, u32)| Some((tables.leaf_at(state)?, start));
        let mut tokens = self.0.iter().filter(goes_on).filter_map(token).collect_vec();
        tokens.order();
        tokens.dedup();
        tokens
    }
}

fn shifts(tables: &Tables<'_>, state: StateId, kind: TokenId) -> impl Iterator<Item = StateId> {
    let state = tables.state(state);
    tables.moves(tables.choice(state, kind).of(state)).iter().filter_map(|step| match *step {
        Move::Shift { to, .. } => Some(to),
        _ => None,
    })
}
