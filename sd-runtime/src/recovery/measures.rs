//! What recovery needs to know about a set of threads. Each stack node is measured once.

use alloc::vec;
use alloc::vec::Vec;

use crate::gll::{Edge, GssNodeId, Thread};
use crate::ids::{SiteId, StateId, TokenId};
use crate::probe::Probe;
use crate::scan::END;
use crate::sorting::Order;
use crate::tables::{Move, PAGE_TOKENS, Tables};

#[derive(Default)]
pub(super) struct Measures {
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

    /// The fewest tokens that would finish the parse, were it not for `!`s and levels.
    pub fn distance(&mut self, probe: &mut Probe<'_>, threads: &[Thread]) -> u32 {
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
        let of_thread = |thread: &Thread| {
            let rest = self.node_distances[thread.stack.index()];
            self.state_distances[thread.state.index()].saturating_add(rest)
        };
        threads.iter().map(of_thread).min().unwrap_or(u32::MAX)
    }
}

fn mix(hash: u64, number: u32) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let mixed =
        (hash.wrapping_mul(ODD).rotate_left(29) ^ (u64::from(number) + 1)).wrapping_mul(ODD);
    mixed ^ mixed >> 32
}

fn state_distances(tables: &Tables<'_>) -> Vec<u32> {
    let mut distances = vec![u32::MAX; tables.states.len()];
    let mut moves = Vec::new();
    for (index, state) in
        tables.states.iter().enumerate().skip(tables.as_written(StateId(0)).index())
    {
        let mut selected = Vec::new();
        let end = tables.token_count.min((state.first + state.width) * PAGE_TOKENS);
        for kind in (state.first * PAGE_TOKENS..end).map(TokenId) {
            for &step in tables.moves(tables.choice(state, kind).of(state)) {
                match step {
                    Move::Shift { .. } if kind == END => distances[index] = 0,
                    _ => selected.push(step),
                }
            }
        }
        selected.order();
        selected.dedup();
        moves.extend(selected.into_iter().map(|step| (index, step)));
    }
    let mut has_changed = true;
    while core::mem::take(&mut has_changed) {
        for &(from, step) in moves.iter().rev() {
            let distance = match step {
                Move::Shift { to, .. } => distances[to.index()].saturating_add(1),
                Move::Call { site, start } => {
                    distances[start.index()].saturating_add(distances[tables.site(site).to.index()])
                }
                Move::Reduce { .. } | Move::Return { .. } => 0,
            };
            has_changed |= distance < distances[from];
            distances[from] = distances[from].min(distance);
        }
    }
    distances
}
