//! A parse that can go back a few tokens.

use alloc::vec::Vec;

use super::{Probe, Spot};
use crate::collections::{CollectVec, PushAll};
use crate::engine::{Making, Run};
use crate::gll::Thread;
use crate::gll::sppf::Ref;
use crate::ids::{StateId, TokenId};
use crate::limits::{Limit, MAX_LENGTH};
use crate::scan::{Lexeme, Margin, origin};
use crate::stop::{Outcome, Stop};

/// How many tokens can always be taken back.
pub(crate) const WINDOW: usize = 32;

/// The tokens so far, and the threads before each of the latest. A *place* is a number of tokens.
pub(crate) struct Trail {
    pub tokens: Vec<Lexeme>,
    /// The first place that is remembered. Its one thread stands on the trunk.
    oldest: usize,
    places: Vec<Place>,
    threads: Vec<Thread>,
    /// The memory at which the GSS is next tidied.
    tidy_at: usize,
}

#[derive(Clone, Copy)]
struct Place {
    spot: Spot,
    first_thread: usize,
    /// How many nodes the GSS had before the token that leads here.
    first_node: usize,
}

/// Below this many bytes, tidying is not worth its time.
const UNTIDY_BYTES: usize = 1 << 20;
/// More than a frame takes as a part of the GSS.
const BYTES_PER_FRAME: usize = 64;

impl Trail {
    /// Starts the engine afresh, in the state `root`.
    pub fn new(probe: &mut Probe<'_>, root: StateId) -> Outcome<Trail> {
        Run::new(probe.engine, probe.tables, probe.source, Making::Nothing);
        if probe.source.length > MAX_LENGTH {
            return Err(Stop::Limit(Limit::Size));
        }
        let (tokens, places, threads) = (Vec::new(), Vec::new(), Vec::new());
        let mut trail = Trail { tokens, oldest: 0, places, threads, tidy_at: UNTIDY_BYTES };
        let offset = origin(probe.source.text);
        let spot = Spot { offset, margin: Margin::new(offset) };
        trail.begin(probe, probe.tables.as_written(root), spot);
        Ok(trail)
    }

    fn begin(&mut self, probe: &mut Probe<'_>, state: StateId, spot: Spot) {
        let engine = &mut *probe.engine;
        self.threads.clear();
        self.threads.push(engine.gll.begin(probe.tables, &engine.frames, state, Ref::NONE, false));
        self.places.clear();
        self.places.push(Place { spot, first_thread: 0, first_node: 0 });
    }

    pub fn here(&self) -> usize {
        self.tokens.len()
    }

    pub fn threads(&self) -> &[Thread] {
        self.threads_at(self.here())
    }

    pub fn spot(&self) -> Spot {
        self.spot_at(self.here())
    }

    pub fn threads_at(&self, place: usize) -> &[Thread] {
        let index = place - self.oldest;
        let end = self.places.get(index + 1).map_or(self.threads.len(), |next| next.first_thread);
        &self.threads[self.places[index].first_thread..end]
    }

    pub fn offset_at(&self, place: usize) -> u32 {
        self.spot_at(place).offset
    }

    pub fn spot_at(&self, place: usize) -> Spot {
        self.places[place - self.oldest].spot
    }

    /// The first GSS node for a call that begins with the token at this place.
    pub fn first_node_of(&self, place: usize) -> usize {
        self.places[place + 1 - self.oldest].first_node
    }

    /// Takes the token, if it can come. `margin` is what holds after it.
    pub fn push(&mut self, probe: &mut Probe<'_>, token: Lexeme, margin: Margin) -> bool {
        let is_taken =
            self.step(probe, self.here(), token.kind, Spot { offset: token.end, margin });
        if is_taken {
            self.tokens.push(token);
            (probe.engine.cursor.end, probe.engine.stats.tokens) = (token.end, self.here());
        }
        is_taken
    }

    fn step(&mut self, probe: &mut Probe<'_>, place: usize, kind: TokenId, spot: Spot) -> bool {
        let first_node = probe.engine.gll.gss.node_count();
        let is_taken = probe.takes(self.threads_at(place), kind);
        if is_taken {
            self.places.push(Place { spot, first_thread: self.threads.len(), first_node });
            self.threads.extend(&probe.engine.gll.survivors);
        }
        is_taken
    }

    /// Leaves out the input before a spot.
    pub fn skip_to(&mut self, spot: Spot) {
        self.places[self.tokens.len() - self.oldest].spot = spot;
    }

    /// Takes tokens back, at most [`WINDOW`] of them.
    pub fn rewind(&mut self, place: usize) {
        let index = place - self.oldest;
        if let Some(next) = self.places.get(index + 1) {
            self.threads.truncate(next.first_thread);
        }
        self.places.truncate(index + 1);
        self.tokens.truncate(place);
    }

    fn memory(&self, probe: &Probe<'_>) -> usize {
        probe.engine.gll.memory() + size_of_val(&*self.places) + size_of_val(&*self.threads)
    }

    /// Checks the limits, and now and then builds the GSS anew without its dead ends. That spoils
    /// all threads held elsewhere, and it then returns how many frames of the trunk have stayed.
    pub fn tidy(&mut self, probe: &mut Probe<'_>) -> Outcome<Option<usize>> {
        probe.check_limits(size_of_val(&*self.tokens) + size_of_val(&*self.threads))?;
        if self.memory(probe) < self.tidy_at {
            return Ok(None);
        }
        let gss = &mut probe.engine.gll.gss;
        let is_single = |&place: &usize| matches!(self.threads_at(place), [only] if gss.can_hand_back(only.stack, MAX_LENGTH / 2));
        let old_places = self.oldest..self.here().saturating_sub(WINDOW);
        let oldest = old_places.rev().find(is_single).unwrap_or(self.oldest);
        let thread = self.threads_at(oldest)[0];
        let (depth, frames) = (gss.trace_callers(thread.stack), &mut probe.engine.frames);
        frames.truncate(depth);
        frames.push_all(gss.frames());

        let spots: Vec<Spot> =
            (oldest..=self.here()).map(|place| self.spot_at(place)).collect_vec();
        self.oldest = oldest;
        self.begin(probe, thread.state, spots[0]);
        for (place, &spot) in (oldest..).zip(&spots[1..]) {
            self.step(probe, place, self.tokens[place].kind, spot);
        }
        self.tidy_at =
            UNTIDY_BYTES + 2 * self.memory(probe) + BYTES_PER_FRAME * probe.engine.frames.len();
        Ok(Some(depth))
    }
}
