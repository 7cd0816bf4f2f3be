//! The LR automaton, built directly on the diagrams.
//!
//! An item is a node. A handle is a path from an entry's start to an exit, so it has no fixed
//! length, and besides the two textbook conflicts there is a third: two items of one state move to
//! the same node, and the stack no longer says where the handle began. These are the conditions
//! that Borsotti, Breveglieri, Crespi Reghizzi and Morzenti call ELR(1).

mod build;
mod canonical;
mod conflicts;
mod split;
#[cfg(test)]
mod tests;

pub use conflicts::{Choice, Conflict};
pub use split::split_by_first_token;

use crate::bits::TokenSet;
use crate::diagrams::{Carried, Diagrams, Links, NodeId, Sets};
use crate::model::{RuleId, id};
use crate::runtime::Budget;

id!(StateId for State);

/// The LR(0) states, with LALR(1) lookaheads.
///
/// A `!` on an exit or before a token is obeyed. One before an entry only narrows lookaheads: the
/// transition is still there. A parser must check it when it walks a handle, or else run on the
/// result of [`split_by_first_token`].
#[derive(Clone, Debug)]
pub struct Automaton {
    pub states: Vec<State>,
    /// The first state for each of the diagrams' roots, in their order.
    pub starts: Vec<(RuleId, StateId)>,
    pub links: Links,
    pub sets: Sets,
}

#[derive(Clone, Debug, Default)]
pub struct State {
    /// The kernel in ascending order, then the starts of the entries that the closure adds.
    pub items: Vec<NodeId>,
    pub kernel_len: usize,
    /// For each item, the tokens that can follow its entry.
    pub follows: Vec<TokenSet>,
    /// In ascending order of symbol, so tokens come first.
    pub transitions: Vec<(Carried, StateId)>,
    /// To reduce a root is to accept.
    pub reductions: Vec<Reduction>,
    /// What every transition to this state carries. None in a first state.
    pub symbol: Option<Carried>,
    /// The states that have a transition to this one.
    pub sources: Vec<StateId>,
}

#[derive(Clone, Debug)]
pub struct Reduction {
    pub node: NodeId,
    /// An index into the node's exits.
    pub exit: usize,
    pub lookahead: TokenSet,
}

impl Automaton {
    /// None if the budget runs out. A step is about one visit to an arc.
    pub fn new(diagrams: &Diagrams, budget: &mut Budget) -> Option<Automaton> {
        build::automaton(diagrams, budget)
    }

    /// The conflicts of the LALR(1) parser.
    pub fn conflicts(&self, diagrams: &Diagrams, budget: &mut Budget) -> Option<Vec<Conflict>> {
        conflicts::find(self, diagrams, &|state, item| &state.follows[item], budget)
    }

    /// The conflicts of the SLR parser, given the FOLLOW set of each entry.
    pub fn slr_conflicts(
        &self,
        diagrams: &Diagrams,
        follow: &[TokenSet],
        budget: &mut Budget,
    ) -> Option<Vec<Conflict>> {
        let entry = |state: &State, item: usize| diagrams.nodes[state.items[item]].entry.index();
        conflicts::find(self, diagrams, &|state, item| &follow[entry(state, item)], budget)
    }

    /// The conflicts that the canonical LR(1) parser has too. The diagrams are LR(1) if there are
    /// none.
    pub fn lr1_conflicts(&self, diagrams: &Diagrams, budget: &mut Budget) -> Option<Vec<Conflict>> {
        let mut conflicts = self.conflicts(diagrams, budget)?;
        conflicts.retain(|conflict| self.is_lr1_conflict(diagrams, conflict, budget));
        (!budget.is_spent()).then_some(conflicts)
    }

    /// Whether the canonical LR(1) parser has this conflict too. True if the budget runs out.
    pub fn is_lr1_conflict(
        &self,
        diagrams: &Diagrams,
        conflict: &Conflict,
        budget: &mut Budget,
    ) -> bool {
        canonical::has(self, diagrams, conflict, budget)
    }
}

impl State {
    pub fn kernel(&self) -> &[NodeId] {
        &self.items[..self.kernel_len]
    }

    pub fn target(&self, symbol: Carried) -> Option<StateId> {
        let found = self.transitions.binary_search_by_key(&symbol, |&(symbol, _)| symbol);
        found.ok().map(|index| self.transitions[index].1)
    }

    /// The tokens that it can shift.
    pub fn shifts(&self) -> TokenSet {
        let mut tokens = TokenSet::new();
        for &(symbol, _) in &self.transitions {
            let Carried::Token(token) = symbol else { break };
            tokens.insert(token);
        }
        tokens
    }

    /// The node's index among the items.
    pub fn position(&self, node: NodeId) -> Option<usize> {
        let (items, mut index) = (self.items.as_slice(), 0);
        while index < items.len() {
            if items[index].0 == node.0 {
                return Some(index);
            }
            index += 1;
        }
        None
    }
}

/// Numbers the symbols densely and in their order: tokens, then entries.
pub fn symbol_index(diagrams: &Diagrams, symbol: Carried) -> usize {
    match symbol {
        Carried::Token(token) => token.0 as usize,
        Carried::Entry(entry) => diagrams.token_count + entry.0 as usize,
    }
}
