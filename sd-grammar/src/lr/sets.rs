//! What can come next at each node. Where a `!` makes a path impossible only further on, these
//! sets err on the large side.

use std::collections::VecDeque;

use super::links::{ArcId, Links};
use crate::bits::TokenSet;
use crate::diagrams::{Carried, Diagrams, NodeId};
use crate::runtime::Budget;

/// Each by node, about the rest of the node's entry.
#[derive(Clone, Debug)]
pub struct Sets {
    /// The tokens that it can begin with.
    pub first: Vec<TokenSet>,
    /// The tokens before which it can be empty.
    pub empty: Vec<TokenSet>,
    /// The tokens before which it can end.
    pub ends: Vec<TokenSet>,
}

impl Sets {
    pub fn new(diagrams: &Diagrams, links: &Links, budget: &mut Budget) -> Option<Sets> {
        let count = diagrams.nodes.len();
        let all = TokenSet::all(diagrams.token_count);
        let mut empty = vec![TokenSet::new(); count];
        for (node, empty) in diagrams.nodes.iter().zip(&mut empty) {
            for exit in &node.exits {
                empty.insert_all(&all.difference(&exit.unless));
            }
        }
        let mut sets = Sets { first: vec![TokenSet::new(); count], ends: empty.clone(), empty };
        let mut queue: VecDeque<NodeId> = (0..count).rev().map(NodeId::new).collect();
        let mut queued = vec![true; count];
        while let Some(node) = queue.pop_front() {
            queued[node.index()] = false;
            let users = links.users(diagrams, node);
            budget.spend(1 + users.len() * (1 + diagrams.token_count / 256));
            if budget.is_spent() {
                return None;
            }
            for &arc in users {
                if sets.pull(diagrams, arc) && !queued[arc.from.index()] {
                    queued[arc.from.index()] = true;
                    queue.push_back(arc.from);
                }
            }
        }
        Some(sets)
    }

    /// Adds what the arc gives to the node that it leaves. Returns whether anything was new.
    fn pull(&mut self, diagrams: &Diagrams, id: ArcId) -> bool {
        let arc = id.of(diagrams);
        let (from, to) = (id.from.index(), arc.to.index());
        let mut grew = copy(&mut self.ends, to, from);
        match arc.carries {
            Carried::Token(token) => grew |= self.first[from].insert(token),
            Carried::Entry(entry) => {
                let start = diagrams.entries[entry].start.index();
                if arc.unless.is_empty() {
                    grew |= copy(&mut self.first, start, from);
                } else {
                    let open = self.first[start].difference(&arc.unless);
                    grew |= self.first[from].insert_all(&open);
                }
                if !self.empty[start].is_empty() {
                    let through = self.empty[start].difference(&arc.unless);
                    let first = self.first[to].intersection(&through);
                    let empty = self.empty[to].intersection(&through);
                    grew |= self.first[from].insert_all(&first);
                    grew |= self.empty[from].insert_all(&empty);
                }
            }
        }
        grew
    }
}

/// Adds one set of a slice to another. Returns whether anything was new.
pub(super) fn copy(sets: &mut [TokenSet], from: usize, to: usize) -> bool {
    if from < to {
        let (low, high) = sets.split_at_mut(to);
        high[0].insert_all(&low[from])
    } else if to < from {
        let (low, high) = sets.split_at_mut(from);
        low[to].insert_all(&high[0])
    } else {
        false
    }
}
