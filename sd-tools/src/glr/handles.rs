//! Reads handles backwards: each alternative's automaton, reversed and made deterministic as a parse
//! needs it.

use std::collections::{BTreeMap, BTreeSet};

use crate::table::Table;
use sd_grammar::diagrams::{Carried, Diagrams, Links, NodeId};
use sd_grammar::model::AlternativeId;

/// The nodes from which the symbols read so far lead to the end of an alternative.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reversed {
    /// None in a root.
    pub alternative: Option<AlternativeId>,
    pub nodes: BTreeSet<NodeId>,
}

#[derive(Default)]
pub struct Handles {
    pub states: Vec<Reversed>,
    ids: BTreeMap<Reversed, u32>,
    steps: Table<(u32, Carried), u32>,
}

impl Handles {
    pub fn ending_at(&mut self, alternative: Option<AlternativeId>, node: NodeId) -> u32 {
        self.id(Reversed { alternative, nodes: BTreeSet::from([node]) })
    }

    pub fn back(&mut self, diagrams: &Diagrams, links: &Links, from: u32, over: Carried) -> u32 {
        if let Some(&state) = self.steps.get(&(from, over)) {
            return state;
        }
        let Reversed { alternative, nodes } = &self.states[from as usize];
        let arcs = nodes.iter().flat_map(|node| &links.incoming[node.index()]);
        let nodes = arcs.filter(|arc| arc.of(diagrams).carries == over).map(|arc| arc.from);
        let state = self.id(Reversed { alternative: *alternative, nodes: nodes.collect() });
        self.steps.insert((from, over), state);
        state
    }

    fn id(&mut self, state: Reversed) -> u32 {
        *self.ids.entry(state).or_insert_with_key(|state| {
            self.states.push(state.clone());
            self.states.len() as u32 - 1
        })
    }
}
