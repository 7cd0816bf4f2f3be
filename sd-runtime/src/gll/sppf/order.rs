//! Orders and measures the nodes of a forest, cyclic or not.

use alloc::vec;
use alloc::vec::Vec;

use super::{Derivation, Ref, Sppf, Target};
use crate::collections::{CollectVec, Map, PushAll};

/// The nodes that some roots reach, from the index `floor` up. Older ones count as leaves.
pub struct Order {
    /// Children come before parents, except round a cycle.
    pub nodes: Vec<Ref>,
    pub is_cyclic: bool,
    floor: usize,
}

/// The length of a node that has no finite tree.
pub const NO_FINITE_TREE: u32 = u32::MAX;

impl Order {
    pub fn new(sppf: &Sppf, roots: &[Ref], floor: usize) -> Order {
        #[derive(Clone, Copy, PartialEq)]
        enum Mark {
            Unseen,
            Open,
            Done,
        }
        let mut order = Order { nodes: Vec::new(), is_cyclic: false, floor };
        let mut marks = vec![Mark::Unseen; sppf.node_count() - floor];
        let mut pending: Vec<(Ref, bool)> = roots.iter().map(|&root| (root, false)).collect_vec();
        while let Some((node, is_leaving)) = pending.pop() {
            let Some(index) = order.index(node) else { continue };
            if is_leaving {
                marks[index] = Mark::Done;
                order.nodes.push(node);
            } else if marks[index] == Mark::Unseen {
                marks[index] = Mark::Open;
                pending.push((node, true));
                for child in sppf.derivations(node).flat_map(|it| [it.right, it.left]) {
                    match order.index(child).map(|child| marks[child]) {
                        Some(Mark::Unseen) => pending.push((child, false)),
                        Some(Mark::Open) => order.is_cyclic = true,
                        Some(Mark::Done) | None => {}
                    }
                }
            }
        }
        order
    }

    /// A node's place in tables that start at the floor.
    #[inline]
    pub fn index(&self, node: Ref) -> Option<usize> {
        node.index()?.checked_sub(self.floor)
    }

    /// How many tokens `part` covers.
    pub fn length(&self, lengths: &[u32], part: Ref) -> u32 {
        self.index(part).map_or(u32::from(matches!(part.target(), Target::Token { .. })), |index| {
            lengths[index]
        })
    }

    /// By index, how many tokens each node covers.
    pub fn lengths(&self, sppf: &Sppf) -> Vec<u32> {
        let mut lengths = vec![NO_FINITE_TREE; sppf.node_count() - self.floor];
        // Round a cycle, a derivation waits for the child that has not been measured yet.
        let mut waiting: Map<usize, Vec<(usize, Derivation)>> = Map::new();
        let mut ready = Vec::new();
        for (node, index) in self.nodes.iter().filter_map(|&node| Some((node, self.index(node)?))) {
            ready.push_all(sppf.derivations(node).map(|derivation| (index, derivation)));
            while let Some((index, Derivation { left, right })) = ready.pop() {
                if lengths[index] != NO_FINITE_TREE {
                    continue;
                }
                let mut parts = [left, right].into_iter().filter_map(|part| self.index(part));
                if let Some(unknown) = parts.find(|&part| lengths[part] == NO_FINITE_TREE) {
                    waiting.entry(unknown).or_default().push((index, left.then(right)));
                } else {
                    lengths[index] = self.length(&lengths, left) + self.length(&lengths, right);
                    if let Some(waiters) = waiting.get_mut(&index) {
                        ready.append(waiters);
                    }
                }
            }
        }
        lengths
    }
}
