//! What can come next at each node. Where a `!` makes a path impossible only further on, these
//! sets err on the large side.

use super::{Carried, Diagrams, is_closed};
use crate::bits::TokenSet;
use crate::collections::CollectVec;
use crate::runtime::Budget;
use crate::solver::Solver;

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
    pub fn new(diagrams: &Diagrams) -> Sets {
        let (mut solver, count) = (Solver::default(), diagrams.nodes.len());
        let (rests, ends) = (solver.phrases(count), solver.variables(count));
        let all = TokenSet::all(diagrams.token_count);
        for (from, node) in diagrams.nodes.iter().enumerate() {
            for exit in &node.exits {
                let open = all.difference(&exit.unless);
                solver.add(rests[from].empty, &open);
                solver.add(ends[from], &open);
            }
            let mut tokens = TokenSet::new();
            for arc in node.arcs.iter().filter(|arc| !is_closed(arc)) {
                solver.include(ends[from], ends[arc.to.index()]);
                match arc.carries {
                    Carried::Token(token) => _ = tokens.insert(token),
                    Carried::Entry(entry) => {
                        let child = rests[diagrams.entries[entry].start.index()];
                        solver.concatenate(rests[from], child, rests[arc.to.index()], &arc.unless);
                    }
                }
            }
            solver.add(rests[from].first, &tokens);
        }
        solver.solve();
        Sets {
            first: rests.iter().map(|rest| solver.value(rest.first)).collect_vec(),
            empty: rests.iter().map(|rest| solver.value(rest.empty)).collect_vec(),
            ends: ends.iter().map(|&ends| solver.value(ends)).collect_vec(),
        }
    }

    /// None if the budget cannot pay for two visits to each node and arc, which is about the work.
    pub fn within(diagrams: &Diagrams, budget: &mut Budget) -> Option<Sets> {
        let arcs: usize = diagrams.nodes.iter().map(|node| node.arcs.len()).sum();
        budget.spend(2 * (diagrams.nodes.len() + arcs * (1 + diagrams.token_count / 256)));
        (!budget.is_spent()).then(|| Sets::new(diagrams))
    }
}
