//! What follows from how the types hold one another: lifetimes and boxes.

use std::collections::BTreeSet;

use quote::ToTokens;
use sd_grammar::fields::{Count, Field, Holds};
use sd_grammar::model::Grammar;

use super::plan::{Content, Form, Node, Part};
use super::user_types::borrows;

/// Sets every `borrows` and `boxed`. Tells whether some type can hold itself.
pub fn settle(grammar: &Grammar, nodes: &mut [Node]) -> bool {
    spread_lifetime(grammar, nodes);

    let is_enum = |node: &Node| matches!(node.form, Form::Enum);
    let is_inline = |part: &Part| part.count != Count::Many;
    let with_enums = components(&edges(nodes, |_, part| is_inline(part)));
    let without_enums = components(&edges(nodes, |node, part| !is_enum(node) && is_inline(part)));
    for (index, node) in nodes.iter_mut().enumerate() {
        let component = if is_enum(node) { &with_enums } else { &without_enums };
        for part in &mut node.parts {
            if let Content::Node(held) = part.content {
                part.boxed = is_inline(part) && component[held] == component[index];
            }
        }
    }

    let all = edges(nodes, |_, _| true);
    let component = components(&all);
    all.iter().enumerate().any(|(from, to)| to.iter().any(|&to| component[to] == component[from]))
}

/// The types after `->` of the rules and groups that lie on a cycle of fields, each once.
pub fn recursive_outputs<'g>(grammar: &'g Grammar, fields: &[Vec<Field>]) -> Vec<&'g syn::Type> {
    let held_by = |owner| {
        let fields = grammar.alternatives_of(owner).iter().flat_map(|id| &fields[id.index()]);
        let held = fields.filter_map(|field| match field.holds {
            Holds::Value(held) => Some(grammar.owner_index(held)),
            Holds::Token => None,
        });
        held.collect()
    };
    let edges: Vec<Vec<usize>> = grammar.owners().map(held_by).collect();
    let component = components(&edges);
    let is_on_cycle = |from: usize| edges[from].iter().any(|&to| component[to] == component[from]);
    let mut seen = BTreeSet::new();
    let owners = grammar.owners().filter(|&owner| is_on_cycle(grammar.owner_index(owner)));
    let outputs = owners.filter_map(|owner| grammar.output_of(owner));
    outputs.filter(|output| seen.insert(output.to_token_stream().to_string())).collect()
}

fn spread_lifetime(grammar: &Grammar, nodes: &mut [Node]) {
    let mut holders = vec![Vec::new(); nodes.len()];
    let mut pending = Vec::new();
    for (index, node) in nodes.iter().enumerate() {
        for part in &node.parts {
            match part.content {
                Content::Node(held) => holders[held].push(index),
                Content::User(owner) if !grammar.output_of(owner).is_some_and(borrows) => {}
                Content::User(_) | Content::Token => pending.push(index),
            }
        }
    }
    while let Some(index) = pending.pop() {
        nodes[index].borrows = true;
        pending.append(&mut holders[index]);
    }
}

/// For each node, those that it holds in the parts that `counts` accepts.
fn edges(nodes: &[Node], counts: impl Fn(&Node, &Part) -> bool) -> Vec<Vec<usize>> {
    let mut edges = vec![Vec::new(); nodes.len()];
    for (node, held) in nodes.iter().zip(&mut edges) {
        for part in &node.parts {
            match part.content {
                Content::Node(to) if counts(node, part) => held.push(to),
                _ => {}
            }
        }
    }
    edges
}

/// Labels each node with its strongly connected component: Kosaraju's algorithm, not recursive.
fn components(edges: &[Vec<usize>]) -> Vec<Option<usize>> {
    let mut reversed = vec![Vec::new(); edges.len()];
    let mut seen = vec![false; edges.len()];
    let mut finished = Vec::with_capacity(edges.len());
    for root in 0..edges.len() {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        let mut path = vec![(root, edges[root].iter())];
        while let Some((from, rest)) = path.last_mut() {
            let Some(&to) = rest.next() else {
                finished.push(*from);
                path.pop();
                continue;
            };
            reversed[to].push(*from);
            if !std::mem::replace(&mut seen[to], true) {
                path.push((to, edges[to].iter()));
            }
        }
    }

    let mut component = vec![None; edges.len()];
    for &root in finished.iter().rev() {
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            if component[node].is_none() {
                component[node] = Some(root);
                pending.append(&mut reversed[node]);
            }
        }
    }
    component
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_nodes_on_a_common_cycle_share_a_component() {
        let found = components(&[vec![1], vec![2, 3], vec![1], vec![4], vec![3], vec![0]]);
        let first_alike = found.iter().map(|ours| found.iter().position(|theirs| theirs == ours));
        assert_eq!(first_alike.flatten().collect::<Vec<_>>(), [0, 1, 1, 3, 3, 5]);
    }

    #[test]
    fn a_long_cycle_needs_no_deep_stack() {
        let ring: Vec<_> = (0..100_000).map(|node| vec![(node + 1) % 100_000]).collect();
        let found = components(&ring);
        assert!(found.iter().all(|&component| component == found[0]));
    }
}
