//! The empty matches at one position, which RNGLR takes from the grammar and not from the stack.
//! A `!` makes them depend on the next token, so they cannot be made once for all, as in the paper.

use std::collections::BTreeSet;

use crate::forest::{Forest, Part, RuleMatch};
use crate::table::Table;
use sd_grammar::diagrams::{Carried, Diagrams, EntryId, NodeId, Sets};
use sd_grammar::model::{AlternativeId, TokenId};

/// The alternative that an exit ends. A root has none.
type Ending = Option<AlternativeId>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Empty {
    Entry(EntryId),
    /// What is left of an alternative from a node on.
    Rest(NodeId, Ending),
}

pub struct Nulled<'g> {
    diagrams: &'g Diagrams,
    sets: &'g Sets,
    next: TokenId,
    position: u32,
    made: Table<Empty, u32>,
    unfilled: Vec<(Empty, u32)>,
}

impl<'g> Nulled<'g> {
    pub fn new(diagrams: &'g Diagrams, sets: &'g Sets, next: TokenId, position: u32) -> Self {
        Nulled { diagrams, sets, next, position, made: Table::default(), unfilled: Vec::new() }
    }

    pub fn can_end(&self, node: NodeId) -> bool {
        self.sets.empty[node.index()].contains(self.next)
    }

    /// The alternatives that can end from `node` without a token.
    pub fn endings(&self, node: NodeId) -> BTreeSet<Ending> {
        let (mut endings, mut seen, mut pending) = (BTreeSet::new(), BTreeSet::new(), vec![node]);
        while let Some(node) = pending.pop() {
            if seen.insert(node) {
                endings.extend(self.exits(node));
                pending.extend(self.empty_arcs(node).map(|(_, to)| to));
            }
        }
        endings
    }

    pub fn part(&mut self, forest: &mut Forest, wanted: Empty) -> Part {
        let part = self.reserve(forest, wanted);
        while let Some((empty, node)) = self.unfilled.pop() {
            match empty {
                Empty::Entry(entry) => self.fill_entry(forest, node, entry),
                Empty::Rest(from, ending) => self.fill_rest(forest, node, from, ending),
            }
        }
        part
    }

    fn fill_entry(&mut self, forest: &mut Forest, node: u32, entry: EntryId) {
        let start = self.diagrams.entries[entry].start;
        for ending in self.endings(start) {
            let children = self.reserve(forest, Empty::Rest(start, ending));
            forest.add(node, ending, [children, Part::Nothing]);
        }
    }

    fn fill_rest(&mut self, forest: &mut Forest, node: u32, from: NodeId, ending: Ending) {
        if self.exits(from).any(|exit| exit == ending) {
            forest.add(node, None, [Part::Nothing; 2]);
        }
        for (entry, to) in self.empty_arcs(from).collect::<Vec<_>>() {
            if self.endings(to).contains(&ending) {
                let parts = [Empty::Entry(entry), Empty::Rest(to, ending)];
                let parts = parts.map(|empty| self.reserve(forest, empty));
                forest.add(node, None, parts);
            }
        }
    }

    fn reserve(&mut self, forest: &mut Forest, empty: Empty) -> Part {
        Part::Node(*self.made.entry(empty).or_insert_with(|| {
            let node = forest.node(match empty {
                Empty::Entry(entry) => matched(self.diagrams, entry, self.position, self.position),
                Empty::Rest(..) => None,
            });
            self.unfilled.push((empty, node));
            node
        }))
    }

    fn exits(&self, node: NodeId) -> impl Iterator<Item = Ending> {
        let exits = self.diagrams.nodes[node].exits.iter();
        exits.filter(|exit| !exit.unless.contains(self.next)).map(|exit| exit.alternative)
    }

    fn empty_arcs(&self, node: NodeId) -> impl Iterator<Item = (EntryId, NodeId)> {
        self.diagrams.nodes[node].arcs.iter().filter_map(|arc| match arc.carries {
            Carried::Entry(entry) if self.can_end(self.diagrams.entries[entry].start) => {
                Some((entry, arc.to))
            }
            _ => None,
        })
    }
}

/// None for a root, which makes no node in a tree.
pub fn matched(diagrams: &Diagrams, entry: EntryId, start: u32, end: u32) -> Option<RuleMatch> {
    let is_root = diagrams.roots.iter().any(|root| root.1 == entry);
    (!is_root).then(|| RuleMatch { rule: diagrams.entries[entry].rule, start, end })
}
