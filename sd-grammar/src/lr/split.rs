//! Moves every `!` that stands before an entry into that entry.
//!
//! ```text
//! S = !"x" A "c" | A "d";        S  = Ay "c" | Ax "d" | Ay "d";
//! A = "x" | "y" | A "+";         Ax = "x" | Ax "+";
//!                                Ay = "y" | Ay "+";
//! ```
//!
//! The parts of an entry share no first token, so no derivation is doubled, and an LR parser always
//! knows which part it is in.

use crate::bits::TokenSet;
use crate::collections::CollectVec;
use crate::diagrams::{
    Carried, Diagrams, Entry, EntryId, Exit, Node, NodeId, PlainArc, Sets, is_closed,
};
use crate::runtime::Budget;

/// Diagrams with the same derivations, in which only exits have an `unless`. Some of their nodes
/// may lie on no path. None if there is nothing to move, or if the budget runs out.
pub fn split_by_first_token(diagrams: &Diagrams, budget: &mut Budget) -> Option<Diagrams> {
    let guarded =
        |arc: &PlainArc| matches!(arc.carries, Carried::Entry(_)) && !arc.unless.is_empty();
    if !diagrams.nodes.iter().any(|node| node.arcs.iter().any(guarded)) {
        return None;
    }
    let sets = Sets::within(diagrams, budget)?;
    let parts = parts(diagrams, &sets, budget)?;

    let mut nodes_of = vec![Vec::new(); diagrams.entries.len()];
    let mut offsets = Vec::new();
    for node in &diagrams.nodes {
        offsets.push(nodes_of[node.entry.index()].len());
        nodes_of[node.entry.index()].push(node);
    }
    let mut first_part = vec![0];
    for parts in &parts {
        first_part.push(first_part[first_part.len() - 1] + parts.len());
    }

    let all = TokenSet::all(diagrams.token_count);
    let mut split = Diagrams { token_count: diagrams.token_count, ..Diagrams::default() };
    for (old, entry) in diagrams.entries.iter().enumerate() {
        for part in &parts[old] {
            let (id, base) = (EntryId::new(split.entries.len()), split.nodes.len());
            let start = offsets[entry.start.index()];
            split.entries.push(Entry { rule: entry.rule, start: NodeId::new(base + start) });
            for (offset, node) in nodes_of[old].iter().enumerate() {
                let next = if offset == start { part } else { &all };
                let (mut arcs, mut named) = (Vec::new(), node.named.clone());
                if diagrams.has_silent_guards {
                    named = named.intersection(next);
                }
                for arc in node.arcs.iter().filter(|arc| !is_closed(arc)) {
                    let to = NodeId::new(base + offsets[arc.to.index()]);
                    let mut add =
                        |carries| arcs.push(PlainArc { carries, unless: TokenSet::new(), to });
                    match arc.carries {
                        Carried::Token(token) if next.contains(token) => add(arc.carries),
                        Carried::Token(_) => {}
                        Carried::Entry(callee) => {
                            let open = next.difference(&arc.unless);
                            // Even a call that cannot be made has the scanner look for what it names.
                            if !diagrams.has_silent_guards {
                                named.insert_all(
                                    &diagrams.nodes[diagrams.entries[callee].start].named,
                                );
                            }
                            for (index, part) in parts[callee.index()].iter().enumerate() {
                                if part.intersects(&open) {
                                    let callee = first_part[callee.index()] + index;
                                    add(Carried::Entry(EntryId::new(callee)));
                                }
                            }
                        }
                    }
                }
                budget.spend(8 + 2 * node.arcs.len() + 4 * arcs.len());
                if budget.is_spent() {
                    return None;
                }
                let close = |exit: &Exit| Exit {
                    alternative: exit.alternative,
                    unless: all.difference(&next.difference(&exit.unless)),
                };
                split.nodes.push(Node {
                    entry: id,
                    state: node.state,
                    arcs,
                    exits: node.exits.iter().map(close).collect_vec(),
                    named,
                    alternatives: node.alternatives.clone(),
                });
            }
        }
    }
    let root = |&(rule, entry): &(_, EntryId)| (rule, EntryId::new(first_part[entry.index()]));
    split.roots = diagrams.roots.iter().map(root).collect_vec();
    Some(split)
}

/// For each entry, the tokens that can be next where it starts, divided so that every `!` that
/// reaches it rules out whole parts. An entry has at least one part, perhaps empty.
fn parts(diagrams: &Diagrams, sets: &Sets, budget: &mut Budget) -> Option<Vec<Vec<TokenSet>>> {
    // A guard then decides also whether what lies beyond it is named.
    let nodes = diagrams.nodes.iter().filter(|_| diagrams.has_silent_guards);
    let named: TokenSet = nodes.flat_map(|node| node.named.iter()).collect();
    let whole = |entry: &Entry| {
        let mut next = sets.first[entry.start.index()].clone();
        next.insert_all(&named);
        next.insert_all(&sets.empty[entry.start.index()]);
        vec![next]
    };
    let mut parts: Vec<Vec<TokenSet>> = diagrams.entries.iter().map(whole).collect_vec();
    let mut cuts: Vec<(EntryId, TokenSet)> = Vec::new();
    for arc in diagrams.nodes.iter().flat_map(|node| &node.arcs) {
        if let Carried::Entry(entry) = arc.carries
            && !arc.unless.is_empty()
        {
            cuts.push((entry, arc.unless.clone()));
        }
    }
    while let Some((entry, cut)) = cuts.pop() {
        let own = &mut parts[entry.index()];
        let count = own.len();
        budget.spend(4 * count);
        for index in 0..count {
            let (inside, outside) = (own[index].intersection(&cut), own[index].difference(&cut));
            if !inside.is_empty() && !outside.is_empty() {
                own[index] = outside;
                own.push(inside);
            }
        }
        if own.len() > count {
            for arc in &diagrams.nodes[diagrams.entries[entry].start].arcs {
                if let Carried::Entry(callee) = arc.carries {
                    cuts.push((callee, cut.clone()));
                }
            }
        }
        if budget.is_spent() {
            return None;
        }
    }
    Some(parts)
}
