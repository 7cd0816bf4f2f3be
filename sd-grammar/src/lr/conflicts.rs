//! Finds where one token of lookahead leaves the LR parser a choice.

use super::{Automaton, State, StateId, symbol_index};
use crate::bits::TokenSet;
use crate::diagrams::{Diagrams, NodeId, PlainArcId, is_closed};
use crate::runtime::{Budget, Order};

#[derive(Clone, Debug)]
pub struct Conflict {
    pub state: StateId,
    /// The next tokens on which both choices are open. Between two [`Choice::Handle`]s, these come
    /// after the handle.
    pub tokens: TokenSet,
    /// A reduction and a shift, two reductions, or two handles.
    pub choices: [Choice; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    Shift,
    Reduce {
        node: NodeId,
        exit: usize,
    },
    /// The handle comes through this arc, which ends where the other choice's does.
    Handle(PlainArcId),
}

impl Choice {
    /// The item whose entry ends before the conflict's tokens.
    pub fn item(self) -> Option<NodeId> {
        match self {
            Choice::Shift => None,
            Choice::Reduce { node, .. } => Some(node),
            Choice::Handle(arc) => Some(arc.from),
        }
    }
}

/// The tokens that can follow the entry of a state's item.
type Follow<'a> = dyn Fn(&'a State, usize) -> &'a TokenSet + 'a;

/// What one conflict costs, which bounds how many there can be.
const CONFLICT_STEPS: usize = 4;

pub fn find<'a>(
    automaton: &'a Automaton,
    diagrams: &Diagrams,
    follow: &Follow<'a>,
    budget: &mut Budget,
) -> Option<Vec<Conflict>> {
    let mut finder = Finder { automaton, diagrams, follow, budget, conflicts: Vec::new() };
    let joining = joining_arcs(automaton, diagrams);
    for (index, state) in automaton.states.iter().enumerate() {
        finder.reductions(StateId::new(index), state)?;
        finder.handles(StateId::new(index), state, &joining)?;
    }
    Some(finder.conflicts)
}

/// By node, its arcs that have the symbol and the end of some other arc.
fn joining_arcs(automaton: &Automaton, diagrams: &Diagrams) -> Vec<Vec<PlainArcId>> {
    let mut joining = vec![Vec::new(); diagrams.nodes.len()];
    let mut uses = vec![0_u32; diagrams.token_count + diagrams.entries.len()];
    let symbol = |arc: &PlainArcId| symbol_index(diagrams, arc.of(diagrams).carries);
    for incoming in automaton.links.incoming.iter().filter(|arcs| arcs.len() > 1) {
        incoming.iter().for_each(|arc| uses[symbol(arc)] += 1);
        for arc in incoming.iter().filter(|arc| uses[symbol(arc)] > 1) {
            debug_assert!(!is_closed(arc.of(diagrams)));
            joining[arc.from.index()].push(*arc);
        }
        incoming.iter().for_each(|arc| uses[symbol(arc)] = 0);
    }
    joining
}

struct Finder<'a, 'b> {
    automaton: &'a Automaton,
    diagrams: &'b Diagrams,
    follow: &'b Follow<'a>,
    budget: &'b mut Budget,
    conflicts: Vec<Conflict>,
}

impl<'a> Finder<'a, '_> {
    fn add(&mut self, state: StateId, tokens: TokenSet, choices: [Choice; 2]) -> Option<()> {
        self.budget.spend(1);
        if !tokens.is_empty() {
            self.budget.spend(CONFLICT_STEPS);
            self.conflicts.push(Conflict { state, tokens, choices });
        }
        (!self.budget.is_spent()).then_some(())
    }

    fn reductions(&mut self, id: StateId, state: &'a State) -> Option<()> {
        if state.reductions.is_empty() {
            return Some(());
        }
        let shifts = state.shifts();
        let mut earlier: Vec<(Choice, TokenSet)> = Vec::new();
        let mut taken = TokenSet::new();
        for (item, &node) in state.items.iter().enumerate() {
            for (exit, way_out) in self.diagrams.nodes[node].exits.iter().enumerate() {
                let lookahead = (self.follow)(state, item).difference(&way_out.unless);
                let choice = Choice::Reduce { node, exit };
                self.add(id, lookahead.intersection(&shifts), [choice, Choice::Shift])?;
                if lookahead.intersects(&taken) {
                    for (other, tokens) in &earlier {
                        self.add(id, lookahead.intersection(tokens), [*other, choice])?;
                    }
                }
                taken.insert_all(&lookahead);
                earlier.push((choice, lookahead));
            }
        }
        Some(())
    }

    fn handles(
        &mut self,
        id: StateId,
        state: &'a State,
        joining: &[Vec<PlainArcId>],
    ) -> Option<()> {
        let diagrams = self.diagrams;
        let mut arcs = Vec::new();
        for (item, node) in state.items.iter().enumerate() {
            for &arc in &joining[node.index()] {
                let key = (arc.of(diagrams).to.0, symbol_index(diagrams, arc.of(diagrams).carries));
                arcs.push((key, item, arc));
            }
        }
        self.budget.spend(arcs.len());
        arcs.order_by_key(|&(key, ..)| key);
        for joined in arcs.chunk_by(|one, other| one.0 == other.0) {
            for (index, &(_, item, arc)) in joined.iter().enumerate() {
                let ends = &self.automaton.sets.ends[arc.of(diagrams).to.index()];
                for &(_, other_item, other) in &joined[..index] {
                    let both = (self.follow)(state, item)
                        .intersection((self.follow)(state, other_item))
                        .intersection(ends);
                    self.add(id, both, [Choice::Handle(other), Choice::Handle(arc)])?;
                }
            }
        }
        Some(())
    }
}
