//! What messages and recovery need to know about a set of threads. Each stack node is measured once.

use alloc::vec;
use alloc::vec::Vec;

use super::Probe;
use crate::gll::{Edge, GssNodeId, Thread};
use crate::ids::{SiteId, StateId};
use crate::scan::END;
use crate::tables::{Move, State, Tables};

/// What a token has done to the way to the end of the input.
#[derive(Clone, Copy)]
pub(crate) struct Effect {
    /// The fewest tokens that would now finish the parse, were it not for `!`s and levels.
    pub distance: u32,
    /// How many of them lie beyond the call that the token begins. All, if it begins none.
    pub floor: u32,
    pub begins_a_call: bool,
}

#[derive(Default)]
pub(crate) struct Measures {
    /// By stack node.
    signatures: Vec<u64>,
    /// By stack node: the fewest tokens from its return to the end of the input.
    node_distances: Vec<u32>,
    /// The same by depth in the trunk.
    trunk_distances: Vec<u32>,
    /// By state: the fewest tokens that finish its rule. Empty until it is needed.
    state_distances: Vec<u32>,
}

impl Measures {
    /// The GSS has been built anew, on a trunk of which some frames are as they were.
    pub fn forget(&mut self, frames_kept: usize) {
        self.signatures.clear();
        self.node_distances.clear();
        self.trunk_distances.truncate(frames_kept + 1);
    }

    /// A hash of the states and the stacks. Threads that have the same one take the same inputs; a
    /// collision would only cost a repair its chance.
    pub fn signature(&mut self, probe: &Probe<'_>, threads: &[Thread]) -> u64 {
        let gss = &probe.engine.gll.gss;
        for node in (self.signatures.len()..gss.node_count()).map(GssNodeId::new) {
            // A caller that is not measured yet was called at the same position.
            let of_edge = |Edge { site, caller, .. }| {
                let known = self.signatures.get(caller.index()).copied();
                mix(known.unwrap_or_else(|| u64::from(caller.0 - node.0)), site.0)
            };
            let signature = match gss.trunk_depth(node) {
                Some(depth) => mix(depth as u64, u32::MAX),
                None => gss.edges(node).map(of_edge).fold(0, u64::wrapping_add),
            };
            self.signatures.push(signature);
        }
        let of_thread = |it: &Thread| mix(self.signatures[it.stack.index()], it.state.0);
        threads.iter().map(of_thread).fold(0, u64::wrapping_add)
    }

    /// For the threads after a token, whose step has made the GSS nodes from `first_node` on.
    pub fn effect(
        &mut self,
        probe: &mut Probe<'_>,
        threads: &[Thread],
        first_node: usize,
    ) -> Effect {
        let (tables, engine) = (probe.tables, &mut *probe.engine);
        if self.state_distances.is_empty() {
            self.state_distances = state_distances(tables);
            self.trunk_distances.push(0);
        }
        let after = |site: SiteId, rest: u32| {
            self.state_distances[tables.site(site).to.index()].saturating_add(rest)
        };
        for depth in self.trunk_distances.len() - 1..engine.frames.len() {
            self.trunk_distances
                .push(after(engine.frames[depth].site, self.trunk_distances[depth]));
        }
        for node in (self.node_distances.len()..engine.gll.gss.node_count()).map(GssNodeId::new) {
            let of_edge = |Edge { site, caller, .. }| {
                Some(after(site, *self.node_distances.get(caller.index())?))
            };
            let distance = match engine.gll.gss.trunk_depth(node) {
                Some(depth) => self.trunk_distances[depth],
                None => engine.gll.gss.edges(node).filter_map(of_edge).min().unwrap_or(u32::MAX),
            };
            self.node_distances.push(distance);
        }
        let mut nearest = Effect { distance: u32::MAX, floor: u32::MAX, begins_a_call: false };
        for &Thread { state, stack, .. } in threads {
            let rest = self.node_distances[stack.index()];
            let distance = self.state_distances[state.index()].saturating_add(rest);
            if distance < nearest.distance {
                let begins_a_call =
                    stack.index() >= first_node && engine.gll.gss.trunk_depth(stack).is_none();
                let floor = if begins_a_call { rest } else { distance };
                nearest = Effect { distance, floor, begins_a_call };
            }
        }
        nearest
    }
}

pub(crate) fn mix(hash: u64, number: u32) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let mixed =
        (hash.wrapping_mul(ODD).rotate_left(29) ^ (u64::from(number) + 1)).wrapping_mul(ODD);
    mixed ^ mixed >> 32
}

/// No way leads through a known mistake.
fn state_distances(whole: &Tables<'_>) -> Vec<u32> {
    let tables = &whole.without_known_mistakes();
    // A state's moves go on up to the first of another's.
    let mut is_first = vec![false; tables.moves.len() + 1];
    whole.states.iter().chain(tables.states).for_each(|it| is_first[it.moves as usize] = true);
    let mut distances = vec![u32::MAX; tables.states.len()];
    let mut has_changed = true;
    while core::mem::take(&mut has_changed) {
        for from in (tables.as_written(StateId(0)).index()..tables.states.len()).rev() {
            let (state, first) = (&tables.states[from], tables.states[from].moves as usize);
            for (index, &step) in (first..).zip(&tables.moves[first..]) {
                if state.width == 0 || index > first && is_first[index] {
                    break;
                }
                let distance = match step {
                    Move::Shift { .. } if accepts(tables, state) => 0,
                    Move::Shift { to, .. } => distances[to.index()].saturating_add(1),
                    Move::Call { site, start } => distances[start.index()]
                        .saturating_add(distances[tables.site(site).to.index()]),
                    Move::Reduce { .. } | Move::Return { .. } => 0,
                };
                has_changed |= distance < distances[from];
                distances[from] = distances[from].min(distance);
            }
        }
    }
    distances
}

fn accepts(tables: &Tables<'_>, state: &State) -> bool {
    let moves = tables.moves(tables.choice(state, END).of(state));
    moves.iter().any(|step| matches!(step, Move::Shift { .. }))
}
