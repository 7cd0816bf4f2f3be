//! Asks the real stack what a token would lead to, without changing anything.

use alloc::vec::Vec;

use super::Engine;
use crate::gll::Frame;
use crate::ids::{SiteId, StateId, TokenId};
use crate::tables::{Choice, Move, Site, Tables};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outlook {
    /// The frame at this depth takes the token, itself or in a new call.
    Reaches(usize),
    Refuses,
    /// Only GLL can tell.
    Forks,
}

/// A longer walk is left to GLL, which remembers it: a token that is refused at the bottom of a deep
/// stack, again and again, would otherwise cost quadratic time.
const MAX_MOVES: usize = 200;
/// A reading of a fork that fails at its first token nearly always does so within this many moves.
const MAX_MOVES_AT_A_FORK: usize = 8;

pub(super) struct Foresight<'f> {
    pub tables: &'f Tables<'f>,
    pub frames: &'f [Frame],
    /// Room for the sites of new calls.
    pub sites: &'f mut Vec<SiteId>,
}

impl Engine {
    #[inline(always)]
    pub(super) fn foresight<'f>(&'f mut self, tables: &'f Tables<'f>) -> Foresight<'f> {
        Foresight { tables, frames: &self.frames, sites: &mut self.foreseen_sites }
    }
}

impl Foresight<'_> {
    /// Whether it is plain to see that the stack takes the token.
    #[inline(never)]
    pub fn takes(&mut self, state: StateId, token: TokenId) -> bool {
        matches!(self.outlook(state, token, |_| false), Outlook::Reaches(_))
    }

    /// Stops early at a depth that is `far_enough`.
    pub fn outlook(
        &mut self,
        state: StateId,
        token: TokenId,
        far_enough: impl Fn(usize) -> bool,
    ) -> Outlook {
        let depth = self.begin();
        self.walk(depth, self.tables.only_move(state, token), token, MAX_MOVES, far_enough)
    }

    /// The one move of a fork that the stack leaves open, if that is plain to see. Select sets hold
    /// for any stack, so they often allow a reduction or a return that this one does not.
    #[inline(never)]
    pub fn only_open_move(
        &mut self,
        state: StateId,
        token: TokenId,
        choice: Choice,
    ) -> Option<Move> {
        let (tables, mut open) = (self.tables, None);
        for &step in tables.moves(choice.of(tables.state(state))) {
            let depth = self.begin();
            let refuses = self.walk(depth, Ok(step), token, MAX_MOVES_AT_A_FORK, |_| false)
                == Outlook::Refuses;
            if !refuses && open.replace(step).is_some() {
                return None;
            }
        }
        // With its way out closed, a loop of empty calls would never end.
        let may_loop = |step: &Move| matches!(*step, Move::Call { site, .. } if tables.site(site).is(Site::NULLABLE));
        open.filter(|step| !choice.is_circular() && !may_loop(step))
    }

    /// The state after `step` and the shift that it leads to, and how many frames are left there.
    pub fn take(&mut self, mut step: Move, token: TokenId) -> Option<(StateId, usize)> {
        let mut depth = self.begin();
        for _ in 0..MAX_MOVES_AT_A_FORK {
            let state = self.follow(step, &mut depth);
            if let Move::Shift { .. } = step {
                return Some((state, depth));
            }
            step = self.tables.only_move(state, token).ok()?;
        }
        None
    }

    /// The outlook of the `second` token, after `step` has led to a shift of the `first`.
    pub fn second_outlook(&mut self, step: Move, first: TokenId, second: TokenId) -> Outlook {
        let Some((state, depth)) = self.take(step, first) else { return Outlook::Forks };
        self.walk(depth, self.tables.only_move(state, second), second, MAX_MOVES_AT_A_FORK, |_| {
            false
        })
    }

    /// Forgets the new calls, and returns the depth of the real stack.
    #[inline(always)]
    fn begin(&mut self) -> usize {
        self.sites.clear();
        self.frames.len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn walk(
        &mut self,
        mut depth: usize,
        mut next: Result<Move, Choice>,
        token: TokenId,
        most_moves: usize,
        far_enough: impl Fn(usize) -> bool,
    ) -> Outlook {
        for _ in 0..most_moves {
            let state = match next {
                _ if far_enough(depth) => return Outlook::Reaches(depth),
                Err(choice) if choice.is_none() => return Outlook::Refuses,
                Err(_) => return Outlook::Forks,
                Ok(Move::Shift { .. }) => return Outlook::Reaches(depth),
                // It is selected by exactly the tokens that can start it.
                Ok(Move::Call { site, .. }) if !self.tables.site(site).is(Site::NULLABLE) => {
                    return Outlook::Reaches(depth);
                }
                Ok(step) => self.follow(step, &mut depth),
            };
            next = self.tables.only_move(state, token);
        }
        Outlook::Forks
    }

    /// The state after a move. The stack is the first `depth` frames, and then the new calls.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn follow(&mut self, step: Move, depth: &mut usize) -> StateId {
        let Foresight { tables, frames, sites } = self;
        match step {
            Move::Shift { to, .. } => to,
            Move::Call { site, start } => {
                sites.push(site);
                start
            }
            Move::Reduce { kind, .. } => {
                let site = sites.last().copied().unwrap_or_else(|| frames[*depth - 1].site);
                tables.after_reduction(tables.site(site).entry, kind)
            }
            Move::Return { site_offset } => {
                let site = sites.pop().unwrap_or_else(|| {
                    *depth -= 1;
                    frames[*depth].site
                });
                tables.site(site + site_offset).to
            }
        }
    }
}
