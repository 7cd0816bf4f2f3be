//! The arcs of the diagrams, looked up backwards.

use crate::diagrams::{Arc, Carried, Diagrams, NodeId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ArcId {
    pub from: NodeId,
    /// An index into that node's arcs.
    pub index: usize,
}

impl ArcId {
    pub fn of(self, diagrams: &Diagrams) -> &Arc {
        &diagrams.nodes.as_slice()[self.from.0 as usize].arcs.as_slice()[self.index]
    }
}

/// Leaves out the arcs that [`is_closed`].
#[derive(Clone, Debug)]
pub struct Links {
    /// By node, the arcs that lead to it.
    pub incoming: Vec<Vec<ArcId>>,
    /// By entry, the arcs that carry it.
    pub callers: Vec<Vec<ArcId>>,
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
                let id = ArcId { from: NodeId::new(from), index };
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
    pub fn users(&self, diagrams: &Diagrams, node: NodeId) -> &[ArcId] {
        let entry = diagrams.nodes[node].entry;
        if diagrams.entries[entry].start.0 == node.0 {
            &self.callers[entry.index()]
        } else {
            &self.incoming[node.index()]
        }
    }
}

/// Whether the arc rules out the very token that it carries.
pub fn is_closed(arc: &Arc) -> bool {
    matches!(arc.carries, Carried::Token(token) if arc.unless.contains(token))
}
