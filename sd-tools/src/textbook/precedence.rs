//! Operator precedence (Floyd) and simple precedence (Wirth and Weber), as Foster defines them in
//! *Automatic Syntactic Analysis*, 5.2 and 5.3. Neither can express a `!`, so those are left out.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::collections::BTreeSet;

use super::words::{self, Named};
use super::{Membership, Relations};
use sd_grammar::Compiled;
use sd_grammar::diagrams::{Carried, Diagrams, NodeId};

/// By entry.
type Symbols = Vec<BTreeSet<Carried>>;

/// An arc, as the node that it leaves, its symbol and the node that it leads to.
type Step = (NodeId, Carried, NodeId);

pub struct Precedence<'g> {
    named: Named<'g>,
    /// The arcs of all entries but the roots.
    steps: Vec<Step>,
}

impl<'g> Precedence<'g> {
    /// None if the diagrams are too large.
    pub fn new(compiled: &'g Compiled) -> Option<Self> {
        let named = Named::new(&compiled.grammar, Diagrams::new(compiled));
        let mut precedence = Precedence { named, steps: Vec::new() };
        let diagrams = &precedence.named.diagrams;
        let is_root =
            |node: NodeId| diagrams.roots.iter().any(|root| root.1 == diagrams.nodes[node].entry);
        let nodes = (0..diagrams.nodes.len()).map(NodeId::new).filter(|&node| !is_root(node));
        precedence.steps = nodes.flat_map(|node| precedence.leaving(node)).collect();
        (!precedence.named.diagrams.roots.is_empty()).then_some(precedence)
    }

    fn leaving(&self, node: NodeId) -> impl Iterator<Item = Step> {
        self.named.diagrams.nodes[node].arcs.iter().map(move |arc| (node, arc.carries, arc.to))
    }

    /// Every two arcs in a row.
    fn neighbours(&self) -> impl Iterator<Item = (Step, Step)> {
        self.steps.iter().flat_map(|&left| self.leaving(left.2).map(move |right| (left, right)))
    }

    /// The symbols that a phrase of each entry can begin with, and end with. With `past_a_rule`
    /// they are the tokens that can be first or last once rules are disregarded.
    fn edges(&self, past_a_rule: bool) -> [Symbols; 2] {
        let diagrams = &self.named.diagrams;
        let entry = |step: Step| diagrams.nodes[step.0].entry;
        let is_first = |step: Step| diagrams.entries[entry(step)].start == step.0;
        let is_last = |step: Step| !diagrams.nodes[step.2].exits.is_empty();
        let mut edges = [(); 2].map(|()| vec![BTreeSet::new(); diagrams.entries.len()]);
        let [heads, tails] = &mut edges;
        for &step in &self.steps {
            heads[entry(step).index()].extend(is_first(step).then_some(step.1));
            tails[entry(step).index()].extend(is_last(step).then_some(step.1));
        }
        for (left, right) in self.neighbours().filter(|_| past_a_rule) {
            let entry = entry(left).index();
            heads[entry].extend((is_first(left) && !is_token(left.1)).then_some(right.1));
            tails[entry].extend((is_last(right) && !is_token(right.1)).then_some(left.1));
        }
        edges.map(|direct| {
            let all = (0..direct.len()).map(|entry| {
                let (mut found, mut pending) = (BTreeSet::new(), vec![entry]);
                while let Some(entry) = pending.pop() {
                    for &symbol in &direct[entry] {
                        if let (true, Carried::Entry(inner)) = (found.insert(symbol), symbol) {
                            pending.push(inner.index());
                        }
                    }
                }
                found.retain(|&symbol| !past_a_rule || is_token(symbol));
                found
            });
            all.collect()
        })
    }

    /// The relations between tokens, or why this is not an operator grammar.
    pub fn operator_relations(&self) -> Result<Relations<'_>, Membership> {
        self.without_empty_rules()?;
        let ([leading, trailing], mut relations) = (self.edges(true), self.relations("Operator"));
        for ((_, left, at), (_, right, after)) in self.neighbours() {
            match (left, right) {
                (Carried::Token(_), Carried::Token(_)) => relations.add([left], Equal, [right], at),
                (Carried::Token(_), Carried::Entry(entry)) => {
                    relations.add([left], Less, leading[entry.index()].iter().copied(), at);
                    relations.add([left], Equal, self.leaving(after).map(|step| step.1), at);
                }
                (Carried::Entry(entry), Carried::Token(_)) => {
                    relations.add(trailing[entry.index()].iter().copied(), Greater, [right], at);
                }
                (Carried::Entry(_), Carried::Entry(_)) => {
                    let [left, right] = [left, right].map(|symbol| self.named.name(symbol));
                    let reason = format!("the rules {left} and {right} stand side by side");
                    return Err(Membership::No(self.named.place(after), reason));
                }
            }
        }
        Ok(relations)
    }

    /// The relations between all symbols, or why the grammar has none.
    pub fn simple_relations(&self) -> Result<Relations<'_>, Membership> {
        self.without_empty_rules()?;
        let ([heads, tails], mut relations) = (self.edges(false), self.relations("Simple"));
        let below = |sets: &Symbols, symbol| match symbol {
            Carried::Entry(entry) => Vec::from_iter(sets[entry.index()].iter().copied()),
            Carried::Token(_) => Vec::new(),
        };
        let mut seen = BTreeSet::new();
        for ((_, left, at), (_, right, _)) in self.neighbours() {
            if seen.insert((left, right)) {
                relations.add([left], Equal, [right], at);
                relations.add([left], Less, below(&heads, right), at);
                let onward = below(&heads, right).into_iter().chain([right]);
                relations.add(below(&tails, left), Greater, onward, at);
            }
        }
        Ok(relations)
    }

    pub fn operator(&self) -> Membership {
        self.operator_relations().map_or_else(|no| no, |it| it.clash().unwrap_or(Membership::Yes))
    }

    pub fn simple(&self) -> Membership {
        let reason = |it: Relations<'_>| it.clash().or_else(|| self.same_right_sides());
        self.simple_relations().map_or_else(|no| no, |it| reason(it).unwrap_or(Membership::Yes))
    }

    fn relations(&self, kind: &'static str) -> Relations<'_> {
        Relations::new(&self.named, kind)
    }

    fn without_empty_rules(&self) -> Result<(), Membership> {
        let Named { grammar, diagrams, .. } = &self.named;
        let exits = diagrams.entries.iter().flat_map(|entry| &diagrams.nodes[entry.start].exits);
        exits.filter_map(|exit| exit.alternative).min().map_or(Ok(()), |id| {
            let reason = format!("`{}` can have no children", words::production(grammar, id));
            Err(Membership::No(grammar.alternatives[id].place, reason))
        })
    }

    /// Follows every two paths that take the same symbols, to see if both can end.
    fn same_right_sides(&self) -> Option<Membership> {
        let Named { grammar, diagrams, .. } = &self.named;
        let is_first =
            |step: &&Step| diagrams.entries[diagrams.nodes[step.0].entry].start == step.0;
        let mut firsts: Vec<Step> = self.steps.iter().filter(is_first).copied().collect();
        firsts.sort_by_key(|step| step.1);
        let mut pending = Vec::new();
        for alike in firsts.chunk_by(|one, other| one.1 == other.1) {
            pending.extend(alike.iter().flat_map(|one| alike.iter().map(|other| (one.2, other.2))));
        }
        let endings = |node: NodeId| {
            let node = &diagrams.nodes[node];
            node.exits.iter().filter_map(|exit| Some((exit.alternative?, node.entry)))
        };
        let mut seen = BTreeSet::new();
        while let Some((one, other)) = pending.pop() {
            if !seen.insert((one, other)) {
                continue;
            }
            let mut pairs = endings(one).flat_map(|a| endings(other).map(move |b| (a, b)));
            if let Some(((a, _), (b, _))) = pairs.find(|(a, b)| a < b) {
                let [first, second] = [a, b].map(|id| words::production(grammar, id));
                let reason = format!("`{first}` and `{second}` can have the same children");
                return Some(Membership::No(grammar.alternatives[b].place, reason));
            }
            for ours in self.leaving(one) {
                let alike = self.leaving(other).filter(|theirs| theirs.1 == ours.1);
                pending.extend(alike.map(|theirs| (ours.2, theirs.2)));
            }
        }
        None
    }
}

fn is_token(symbol: Carried) -> bool {
    matches!(symbol, Carried::Token(_))
}
