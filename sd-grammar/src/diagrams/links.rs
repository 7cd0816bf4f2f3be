//! The arcs of the diagrams, looked up backwards.

use super::{Carried, Diagrams, NodeId, PlainArc};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PlainArcId {
    pub from: NodeId,
    /// An index into that node's arcs.
    pub index: usize,
}

impl PlainArcId {
    pub fn of(self, diagrams: &Diagrams) -> &PlainArc {
        &diagrams.nodes.as_slice()[self.from.0 as usize].arcs.as_slice()[self.index]
    }
}

/// Leaves out the arcs that [`is_closed`].
#[derive(Clone, Debug)]
pub struct Links {
    /// By node, the arcs that lead to it.
    pub incoming: Vec<Vec<PlainArcId>>,
    /// By entry, the arcs that carry it.
    pub callers: Vec<Vec<PlainArcId>>,
}

impl Links {
    pub fn new(diagrams: &Diagrams) -> Links {
        let mut incoming = vec![Vec::new(); diagrams.nodes.len()];
        let mut callers = vec![Vec::new(); diagrams.entries.len()];
        for (from, node) in diagrams.nodes.iter().enumerate() {
            for (index, arc) in node.arcs.iter().enumerate() {
                if is_closed(arc) {
                    continue;
                }
                let id = PlainArcId { from: NodeId::new(from), index };
                incoming[arc.to.index()].push(id);
                if let Carried::Entry(entry) = arc.carries {
                    callers[entry.index()].push(id);
                }
            }
        }
        Links { incoming, callers }
    }

    /// The arcs whose meaning depends on what a node matches: those that lead to it, or for a
    /// start those that carry its entry.
    pub fn users(&self, diagrams: &Diagrams, node: NodeId) -> &[PlainArcId] {
        let entry = diagrams.nodes[node].entry;
        if diagrams.entries[entry].start.0 == node.0 {
            &self.callers[entry.index()]
        } else {
            &self.incoming[node.index()]
        }
    }
}

/// Whether the arc rules out the very token that it carries.
pub fn is_closed(arc: &PlainArc) -> bool {
    matches!(arc.carries, Carried::Token(token) if arc.unless.contains(token))
}
