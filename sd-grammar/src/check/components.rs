//! Lowers a diagram to a component, and checks that its graph leads from entries to exits.

use super::Checker;
use super::rules::nothing;
use crate::collections::{CollectVec, Map};
use crate::diagnostic::{Diagnostic, Place};
use crate::graph;
use crate::model::{
    AlternativeId, Body, Component, ComponentArc, ComponentId, ComponentNode, Name, Owner,
};
use crate::nearest::nearest;
use crate::notation::syntax::Diagram;

/// Numbers nodes in order of first mention.
#[derive(Default)]
struct Nodes {
    indices: Map<String, usize>,
    list: Vec<ComponentNode>,
}

impl Nodes {
    fn index(&mut self, name: &Name) -> usize {
        *self.indices.entry(name.text.clone()).or_insert_with(|_| {
            self.list.push(ComponentNode { name: name.clone(), exit: false });
            self.list.len() - 1
        })
    }
}

impl<'s> Checker<'s> {
    pub(super) fn diagram(&mut self, written: &'s Diagram) {
        let before = self.mistakes;
        let id = ComponentId::new(self.grammar.components.len());
        let mut nodes = Nodes::default();
        let mut arcs = Vec::new();
        // Only a group needs a parent, and no arc carries one.
        let parent = AlternativeId::new(self.grammar.alternatives.len());
        for arc in written.expanded.as_ref().unwrap_or(&written.arcs) {
            let carries = match &arc.carries {
                Some(expr) => self.expr(expr, None, parent),
                None => nothing(Place { first: arc.from.span, last: arc.to.span }),
            };
            arcs.push(ComponentArc {
                from: nodes.index(&arc.from),
                to: nodes.index(&arc.to),
                carries,
            });
        }
        let sound = !written.broken && self.check_ends(written, &nodes);

        for exit in &written.exits {
            let index = nodes.index(exit);
            nodes.list[index].exit = true;
        }
        for entry in &written.entries {
            let name = &entry.head.name;
            let mut starts = Vec::new();
            for start in &entry.starts {
                let index = nodes.index(start);
                if !starts.contains(&index) {
                    starts.push(index);
                }
            }
            if starts.is_empty() {
                starts.push(nodes.index(name));
            }
            let rule = self.add_rule();
            let body = Body::Entry { component: id, starts };
            let alternative = self.add_alternative(Owner::Rule(rule), body, name.span.into());
            self.grammar.rules[rule].alternatives.push(alternative);
        }

        let docs = written.attributes.docs.clone();
        let mut component = Component { docs, place: written.span.into(), nodes: nodes.list, arcs };
        for index in dead_ends(&component) {
            let node = &mut component.nodes[index];
            node.exit = true;
            if sound {
                let Name { text, span } = &node.name;
                self.report(
                    Diagnostic::error(*span, format!("no exit can be reached from node `{text}`"))
                        .help(format!("add an arc that leads on from it, or `exit {text};`")),
                );
            }
        }
        self.grammar.components.push(component);
        let broken = written.broken || self.mistakes > before;
        self.broken_rules.resize(self.grammar.rules.len(), broken);
    }

    /// Whether it has entries and exits, all at known nodes. `nodes` are those on arcs.
    fn check_ends(&mut self, written: &Diagram, nodes: &Nodes) -> bool {
        let before = self.mistakes;
        let first = written.arcs.first().map_or("1", |arc| &arc.from.text);
        let last = written.arcs.last().map(|arc| &arc.to);
        let last = last.or_else(|| written.entries.first()?.starts.first());
        if written.entries.is_empty() {
            let help = format!("name a rule and the node where it starts: `entry Name = {first};`");
            self.report(Diagnostic::error(written.span, "this diagram has no entry").help(help));
        }
        if written.exits.is_empty() {
            let last = last.map_or(first, |node| &node.text);
            let help = format!("list the nodes where a match may end: `exit {last};`");
            self.report(Diagnostic::error(written.span, "this diagram has no exit").help(help));
        }
        if self.mistakes > before {
            return false;
        }
        let starts: Vec<&Name> =
            written.entries.iter().flat_map(|entry| &entry.starts).collect_vec();
        let exits: Vec<&Name> = written.exits.iter().collect_vec();
        for (ends, others, what) in [(&starts, &exits, "entry"), (&exits, &starts, "exit")] {
            for end in ends {
                // A node that is both needs no arc: it matches nothing.
                if nodes.indices.contains_key(&end.text)
                    || others.iter().any(|o| o.text == end.text)
                {
                    continue;
                }
                let message =
                    format!("this {what} is at node `{}`, which no arc mentions", end.text);
                let known = nodes.list.iter().map(|node| node.name.text.as_str());
                let error = Diagnostic::error(end.span, message);
                self.report(match nearest(&end.text, known).filter(|near| near.len() > 3) {
                    Some(near) => error.help(format!("did you mean `{near}`?")),
                    None => error.note("node names are local to their diagram"),
                });
            }
        }
        self.mistakes == before
    }
}

pub fn successors(component: &Component) -> Vec<Vec<usize>> {
    let mut edges = vec![Vec::new(); component.nodes.len()];
    for arc in &component.arcs {
        edges[arc.from].push(arc.to);
    }
    edges
}

/// The fewest nodes that would have to be exits for every node to reach one.
fn dead_ends(component: &Component) -> Vec<usize> {
    let backwards = graph::reversed(&successors(component));
    let mut reaches_exit = vec![false; component.nodes.len()];
    let exits = (0..component.nodes.len()).filter(|&node| component.nodes[node].exit);
    graph::flood(&backwards, exits, &mut reaches_exit);
    graph::sources(&backwards, reaches_exit)
}
