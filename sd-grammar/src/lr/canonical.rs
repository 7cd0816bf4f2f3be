//! Tells the conflicts of canonical LR(1) from those that only the merging of states made.
//!
//! The canonical automaton can be exponentially large, and is never built. It has a conflict
//! between two items exactly if one path to their state gives both the same lookahead. So the two
//! are traced back together, to where one of them gets that token whatever came before.

use super::{Automaton, Conflict, StateId};
use crate::bits::TokenSet;
use crate::collections::{Map, PushAll};
use crate::diagrams::{Diagrams, NodeId};
use crate::runtime::Budget;

/// True too if the budget runs out.
pub fn has(
    automaton: &Automaton,
    diagrams: &Diagrams,
    conflict: &Conflict,
    budget: &mut Budget,
) -> bool {
    // A shift is there on every path.
    let [Some(one), Some(other)] = conflict.choices.map(|choice| choice.item()) else {
        return true;
    };
    let mut traced: Map<(StateId, NodeId, NodeId), TokenSet> = Map::new();
    let mut work = vec![(conflict.state, one, other, conflict.tokens.clone())];
    while let Some((id, one, other, tokens)) = work.pop() {
        let state = &automaton.states[id];
        budget.spend(4 + state.items.len() / 8);
        if budget.is_spent() {
            return true;
        }
        let (Some(first), Some(second)) = (state.position(one), state.position(other)) else {
            continue;
        };
        let known = traced.entry((id, one, other)).or_default();
        let tokens = tokens
            .intersection(&state.follows[first])
            .intersection(&state.follows[second])
            .difference(known);
        if !known.insert_all(&tokens) {
            continue;
        }
        if first == second {
            return true;
        }
        let (later, earlier) = if first > second { (one, other) } else { (other, one) };
        if first.max(second) >= state.kernel_len {
            let callers = &automaton.links.callers[diagrams.nodes[later].entry.index()];
            budget.spend(callers.len() * (1 + state.items.len() / 32));
            for call in callers.iter().filter(|call| state.position(call.from).is_some()) {
                let rest = call.of(diagrams).to.index();
                if tokens.intersects(&automaton.sets.first[rest]) {
                    return true;
                }
                work.push((
                    id,
                    call.from,
                    earlier,
                    tokens.intersection(&automaton.sets.empty[rest]),
                ));
            }
            continue;
        }
        let before = |node: NodeId| {
            let incoming = automaton.links.incoming[node.index()].iter();
            incoming
                .filter(|arc| Some(arc.of(diagrams).carries) == state.symbol)
                .map(|arc| arc.from)
        };
        for one in before(one) {
            for other in before(other) {
                budget.spend(state.sources.len());
                if budget.is_spent() {
                    return true;
                }
                work.push_all(
                    state.sources.iter().map(|&source| (source, one, other, tokens.clone())),
                );
            }
        }
    }
    false
}
