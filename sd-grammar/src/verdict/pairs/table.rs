//! The automaton laid out for the searches, which look things up in it very often.

use crate::bits::TokenSet;
use crate::collections::CollectVec;
use crate::diagrams::{Carried, Diagrams, EntryId, NodeId};
use crate::lr::{Automaton, StateId, symbol_index};

/// A state of the automaton, or after those, one for each root in which it has been accepted.
pub type State = u32;

pub struct Table<'a> {
    pub diagrams: &'a Diagrams,
    pub automaton: &'a Automaton,
    pub all: TokenSet,
    /// By state.
    pub shifts: Vec<TokenSet>,
    /// By state, how many symbols the longest of its kernel's handles has at least.
    pub depths: Vec<u32>,
    /// By state and symbol, one more than the target; zero for none.
    targets: Vec<u32>,
    width: usize,
}

/// A larger table takes more memory than a build should give it.
const MOST_CELLS: usize = 1 << 25;

impl<'a> Table<'a> {
    pub fn new(diagrams: &'a Diagrams, automaton: &'a Automaton) -> Option<Self> {
        let width = diagrams.token_count + diagrams.entries.len();
        let count = automaton.states.len();
        let cells = (count + diagrams.roots.len()).checked_mul(width)?;
        if cells > MOST_CELLS {
            return None;
        }
        let mut targets = vec![0; cells];
        for (index, state) in automaton.states.iter().enumerate() {
            for &(symbol, target) in &state.transitions {
                targets[index * width + symbol_index(diagrams, symbol)] = target.0 + 1;
            }
        }
        let mut shifts: Vec<TokenSet> = automaton.states.iter().map(|it| it.shifts()).collect_vec();
        for (&(_, first), &(_, root)) in automaton.starts.iter().zip(&diagrams.roots) {
            shifts.push(TokenSet::new());
            targets[first.index() * width + diagrams.token_count + root.index()] =
                shifts.len() as u32;
        }
        let nodes = node_depths(diagrams);
        let deepest = |kernel: &[NodeId]| kernel.iter().map(|node| nodes[node.index()]).max();
        let depths =
            automaton.states.iter().map(|it| deepest(it.kernel()).unwrap_or(0)).collect_vec();
        let all = TokenSet::all(diagrams.token_count);
        Some(Table { diagrams, automaton, all, shifts, depths, targets, width })
    }

    pub fn target(&self, state: State, symbol: Carried) -> Option<State> {
        let column = match symbol {
            Carried::Token(token) => token.0 as usize,
            Carried::Entry(entry) => self.diagrams.token_count + entry.0 as usize,
        };
        match self.targets.as_slice()[state as usize * self.width + column] {
            0 => None,
            target => Some(target - 1),
        }
    }

    /// None once a root is accepted.
    pub fn state(&self, state: State) -> Option<&'a crate::lr::State> {
        let states = self.automaton.states.as_slice();
        if (state as usize) < states.len() { Some(&states[state as usize]) } else { None }
    }

    pub fn sources(&self, state: State) -> &'a [StateId] {
        self.state(state).map_or(&[], |state| &state.sources)
    }

    pub fn symbol(&self, state: State) -> Option<Carried> {
        match self.state(state) {
            Some(state) => state.symbol,
            None => {
                let root = state as usize - self.automaton.states.len();
                Some(Carried::Entry(self.diagrams.roots[root].1))
            }
        }
    }

    pub fn first(&self, entry: EntryId) -> &'a TokenSet {
        &self.automaton.sets.first[self.diagrams.entries[entry].start.index()]
    }

    /// The tokens on which the state shifts or reduces.
    pub fn takes(&self, state: State) -> TokenSet {
        let mut tokens = self.shifts[state as usize].clone();
        for reduction in self.state(state).iter().flat_map(|state| &state.reductions) {
            tokens.insert_all(&reduction.lookahead);
        }
        tokens
    }

    /// The entry that starts at the node, if one does.
    pub fn started(&self, node: NodeId) -> Option<EntryId> {
        let entry = self.diagrams.nodes.as_slice()[node.0 as usize].entry;
        let start = self.diagrams.entries.as_slice()[entry.0 as usize].start;
        if start.0 == node.0 { Some(entry) } else { None }
    }

    pub fn has_item(&self, state: State, node: NodeId) -> bool {
        match self.started(node) {
            Some(entry) => self.target(state, Carried::Entry(entry)).is_some(),
            None => self.state(state).is_some_and(|it| it.kernel().binary_search(&node).is_ok()),
        }
    }
}

/// By node, the fewest arcs from its entry's start.
fn node_depths(diagrams: &Diagrams) -> Vec<u32> {
    let mut depths = vec![0; diagrams.nodes.len()];
    let mut order: Vec<NodeId> = diagrams.entries.iter().map(|entry| entry.start).collect_vec();
    let mut next = 0;
    while let Some(&node) = order.get(next) {
        for arc in &diagrams.nodes[node].arcs {
            if depths[arc.to.index()] == 0 {
                depths[arc.to.index()] = depths[node.index()] + 1;
                order.push(arc.to);
            }
        }
        next += 1;
    }
    depths
}
