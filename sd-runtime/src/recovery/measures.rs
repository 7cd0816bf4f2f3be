//! What recovery needs to know about a set of threads. Each stack node is measured once.

use alloc::vec;
use alloc::vec::Vec;

use crate::gll::Thread;
use crate::probe::Probe;
use crate::scan::END;
use crate::tables::{Move, Tables};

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
    /// The graph has been built anew, on a trunk of which some frames are as they were.
    pub fn forget(&mut self, frames_kept: usize) {
        self.signatures.clear();
        self.node_distances.clear();
        self.trunk_distances.truncate(frames_kept + 1);
    }

    /// A hash of the states and the stacks. Threads that have the same one take the same inputs; a
    /// collision would only cost a repair its chance.
    pub fn signature(&mut self, probe: &Probe<'_>, threads: &[Thread]) -> u64 {
        let gll = &probe.engine.gll;
        for node in self.signatures.len() as u32..gll.node_count() {
            // A caller that is not measured yet was called at the same position.
            let of_edge = |(site, caller): (u32, u32)| {
                let known = self.signatures.get(caller as usize).copied();
                mix(known.unwrap_or_else(|| u64::from(caller - node)), site)
            };
            let signature = match gll.trunk_depth(node) {
                Some(depth) => mix(depth as u64, u32::MAX),
                None => gll.edges(node).map(of_edge).fold(0, u64::wrapping_add),
            };
            self.signatures.push(signature);
        }
        let of_thread = |it: &Thread| mix(self.signatures[it.stack as usize], it.state);
        threads.iter().map(of_thread).fold(0, u64::wrapping_add)
    }

    /// The fewest tokens that would finish the parse, were it not for `!`s and levels.
    pub fn distance(&mut self, probe: &mut Probe<'_>, threads: &[Thread]) -> u32 {
        let (tables, engine) = (probe.tables, &mut *probe.engine);
        if self.state_distances.is_empty() {
            self.state_distances = state_distances(tables);
            self.trunk_distances.push(0);
        }
        let after = |site: u32, rest: u32| {
            self.state_distances[tables.sites[site as usize].to as usize].saturating_add(rest)
        };
        for depth in self.trunk_distances.len() - 1..engine.frames.len() {
            self.trunk_distances
                .push(after(engine.frames[depth].site, self.trunk_distances[depth]));
        }
        for node in self.node_distances.len() as u32..engine.gll.node_count() {
            let of_edge = |(site, caller): (u32, u32)| {
                Some(after(site, *self.node_distances.get(caller as usize)?))
            };
            let distance = match engine.gll.trunk_depth(node) {
                Some(depth) => self.trunk_distances[depth],
                None => engine.gll.edges(node).filter_map(of_edge).min().unwrap_or(u32::MAX),
            };
            self.node_distances.push(distance);
        }
        let of_thread = |thread: &Thread| {
            let rest = self.node_distances[thread.stack as usize];
            self.state_distances[thread.state as usize].saturating_add(rest)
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
    for (index, state) in tables.states.iter().enumerate() {
        let mut selected = Vec::new();
        for kind in state.first..(state.first + state.width).min(tables.token_count) {
            let choice = tables.choice(state, kind);
            let first = state.moves + choice.offset();
            for step in first..first + choice.count() {
                match tables.moves[step as usize] {
                    Move::Shift(..) if kind == END => distances[index] = 0,
                    _ => selected.push(step),
                }
            }
        }
        selected.sort_unstable();
        selected.dedup();
        moves.extend(selected.into_iter().map(|step| (index, tables.moves[step as usize])));
    }
    let mut has_changed = true;
    while core::mem::take(&mut has_changed) {
        for &(from, step) in moves.iter().rev() {
            let distance = match step {
                Move::Shift(to, _) => distances[to as usize].saturating_add(1),
                Move::Call(site, start) => distances[start as usize]
                    .saturating_add(distances[tables.sites[site as usize].to as usize]),
                Move::Reduce(..) | Move::Return(_) => 0,
            };
            has_changed |= distance < distances[from];
            distances[from] = distances[from].min(distance);
        }
    }
    distances
}
