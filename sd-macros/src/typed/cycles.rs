//! What follows from how the types hold one another: lifetimes and boxes.

use quote::ToTokens;
use sd_grammar::collections::{CollectVec, Set};
use sd_grammar::fields::{Count, Field, Holds};
use sd_grammar::graph::components_of;
use sd_grammar::model::Grammar;

use super::lifetimes::Lifetimes;
use super::plan::{Content, Form, Node, Part};

/// Sets every `lifetimes` and `boxed`. Tells whether some type can hold itself.
pub fn settle(grammar: &Grammar, lifetimes: &Lifetimes, nodes: &mut [Node]) -> bool {
    for lifetime in &lifetimes.all {
        spread(lifetime, grammar, lifetimes, nodes);
    }

    let is_enum = |node: &Node| matches!(node.form, Form::Enum);
    let is_inline = |part: &Part| part.count != Count::Many;
    let with_enums = components_of(&edges(nodes, |_, part| is_inline(part)));
    let without_enums =
        components_of(&edges(nodes, |node, part| !is_enum(node) && is_inline(part)));
    for (index, node) in nodes.iter_mut().enumerate() {
        let component = if is_enum(node) { &with_enums } else { &without_enums };
        for part in &mut node.parts {
            if let Content::Node(held) = part.content {
                part.boxed = is_inline(part) && component[held] == component[index];
            }
        }
    }

    let all = edges(nodes, |_, _| true);
    let component = components_of(&all);
    all.iter().enumerate().any(|(from, to)| to.iter().any(|&to| component[to] == component[from]))
}

/// The types after `->` of the rules and groups that lie on a cycle of fields, each once.
pub fn recursive_outputs<'g>(grammar: &'g Grammar, fields: &[Vec<Field>]) -> Vec<&'g syn::Type> {
    let held_by = |owner| {
        let fields = grammar.alternatives_of(owner).iter().flat_map(|id| &fields[id.index()]);
        let held = fields.filter_map(|field| match field.holds {
            Holds::Value(held) => Some(grammar.owner_index(held)),
            Holds::Token | Holds::TokenValue(_) => None,
        });
        held.collect_vec()
    };
    let edges: Vec<Vec<usize>> = grammar.owners().map(held_by).collect_vec();
    let component = components_of(&edges);
    let is_on_cycle = |from: usize| edges[from].iter().any(|&to| component[to] == component[from]);
    let mut seen = Set::new();
    let owners = grammar.owners().filter(|&owner| is_on_cycle(grammar.owner_index(owner)));
    let outputs = owners.filter_map(|owner| grammar.output_of(owner));
    outputs.filter(|output| seen.insert(output.to_token_stream().to_string())).collect_vec()
}

/// Gives the lifetime to each node that holds something with it.
fn spread(lifetime: &syn::Lifetime, grammar: &Grammar, lifetimes: &Lifetimes, nodes: &mut [Node]) {
    let mut holders = vec![Vec::new(); nodes.len()];
    let (mut pending, is_in_tokens) = (Vec::new(), lifetimes.of_token.contains(lifetime));
    let is_in = |output| lifetimes.of(output).contains(lifetime);
    for (index, node) in nodes.iter().enumerate() {
        for part in &node.parts {
            match part.content {
                Content::Node(held) => holders[held].push(index),
                Content::User(holds) if holds.output(grammar).is_some_and(is_in) => {
                    pending.push(index);
                }
                Content::Token | Content::OwnedToken if is_in_tokens => pending.push(index),
                _ => {}
            }
        }
    }
    let mut is_given = vec![false; nodes.len()];
    while let Some(index) = pending.pop() {
        if !std::mem::replace(&mut is_given[index], true) {
            nodes[index].lifetimes.push(lifetime.clone());
            pending.append(&mut holders[index]);
        }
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
