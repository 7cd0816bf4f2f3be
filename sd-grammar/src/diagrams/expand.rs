//! Turns the machine's loops back into left recursion.
//!
//! Each state after a reduction stands for the nodes of one class under one bound, and becomes an
//! entry. That entry gets a copy of the states from which such a node can be made.

use std::collections::BTreeMap;

use super::{Arc, Carried, Diagrams, Entry, EntryId, Exit, Node, NodeId};
use crate::bits::TokenSet;
use crate::graph::reachable;
use crate::machine::{self, Action, Machine, StateId};
use crate::model::{Grammar, Owner, RuleId, TokenId};
use crate::written::Written;

impl Diagrams {
    /// Holds only what a `pub` rule can reach. It is empty, with no roots, if a rule is too large.
    pub fn new(grammar: &Grammar) -> Diagrams {
        Diagrams::expand(grammar, false)
    }

    /// Also keeps the paths that a `!` cuts off further on, as in `"a" !"b" "b"`. The parser follows
    /// those as far as the `!`, so they show in its candidates and in the place of its errors.
    pub fn with_dead_ends(grammar: &Grammar) -> Diagrams {
        Diagrams::expand(grammar, true)
    }

    fn expand(grammar: &Grammar, keeps_dead_ends: bool) -> Diagrams {
        let mut diagrams = Diagrams { token_count: grammar.tokens.len(), ..Diagrams::default() };
        let Ok((machine, written)) = Machine::without_groups(grammar) else { return diagrams };
        let mut expander = Expander {
            grammar,
            machine: &machine,
            written: &written,
            keeps_dead_ends,
            plain: Vec::new(),
            drafts: Vec::new(),
        };
        let roots = expander.draft_all();
        expander.trim_into(&mut diagrams, &roots);
        diagrams
    }
}

struct Expander<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    written: &'a Written,
    keeps_dead_ends: bool,
    /// By machine state: the draft that it stands for, if it follows a reduction.
    plain: Vec<Option<EntryId>>,
    /// Entries before trimming. Their nodes are numbered apart, from the start at 0.
    drafts: Vec<(RuleId, Vec<Node>)>,
}

impl Expander<'_> {
    fn draft_all(&mut self) -> Vec<(RuleId, EntryId)> {
        let machine = self.machine;
        self.plain = vec![None; machine.states.len()];
        let afters = machine.entries.iter().flat_map(|entry| entry.afters.iter().flatten());
        for (index, after) in afters.enumerate() {
            self.plain[after.index()] = Some(EntryId::new(index));
        }
        for entry in &machine.entries {
            let Owner::Rule(rule) = entry.owner else { continue };
            for class in (0..entry.afters.len()).filter(|&class| entry.afters[class].is_some()) {
                let nodes = self.draft(entry.start, Some((entry, class)));
                self.drafts.push((rule, nodes));
            }
        }
        let mut roots = Vec::new();
        for &(rule, start) in &machine.roots {
            roots.push((rule, EntryId::new(self.drafts.len())));
            let nodes = self.draft(start, None);
            self.drafts.push((rule, nodes));
        }
        roots
    }

    fn draft(&self, start: StateId, makes: Option<(&machine::Entry, usize)>) -> Vec<Node> {
        let mut states = vec![start];
        let mut numbers = BTreeMap::from([(start, NodeId(0))]);
        let mut nodes = Vec::new();
        while let Some(&state) = states.get(nodes.len()) {
            let mut node = self.bare_node(state);
            let mut arc = |carries, unless: &TokenSet, to: StateId| {
                let to = *numbers.entry(to).or_insert_with(|| {
                    states.push(to);
                    NodeId::new(states.len() - 1)
                });
                Arc { carries, unless: unless.clone(), to }
            };
            for step in &self.machine.states[state].moves {
                let exit = |alternative| Exit { alternative, unless: step.unless.clone() };
                match &step.action {
                    Action::Shift { token: TokenId::END, .. } => node.exits.push(exit(None)),
                    Action::Shift { token, to } => {
                        node.arcs.push(arc(Carried::Token(*token), &step.unless, *to))
                    }
                    Action::Call { entry, returns } => {
                        for (carried, after) in self.results(&self.machine.entries[*entry]) {
                            node.arcs.push(arc(carried, &step.unless, returns[self.flavor(after)]));
                        }
                    }
                    Action::Reduce { alternative, class }
                        if makes.is_some_and(|makes| makes.1 == *class) =>
                    {
                        node.exits.push(exit(Some(*alternative)));
                    }
                    Action::Reduce { .. } | Action::Return { .. } => {}
                }
            }
            if let Some((entry, _)) = makes.filter(|_| nodes.is_empty()) {
                node.arcs.extend(
                    self.results(entry)
                        .map(|(carried, after)| arc(carried, &TokenSet::new(), after)),
                );
            }
            nodes.push(node);
        }
        nodes
    }

    fn bare_node(&self, state: StateId) -> Node {
        let state = &self.machine.states[state];
        let arcs = state.moves.iter().flat_map(|step| &step.arcs);
        let mut alternatives: Vec<_> =
            arcs.map(|&arc| self.grammar.outermost(self.written.arcs[arc].alternative)).collect();
        alternatives.sort_unstable();
        alternatives.dedup();
        Node {
            entry: EntryId(0),
            arcs: Vec::new(),
            exits: Vec::new(),
            named: state.named.clone(),
            alternatives,
        }
    }

    fn results(&self, entry: &machine::Entry) -> impl Iterator<Item = (Carried, StateId)> {
        let afters = entry.afters.iter().flatten();
        afters.filter_map(|&after| Some((Carried::Entry(self.plain[after.index()]?), after)))
    }

    fn flavor(&self, after: StateId) -> usize {
        let flavors =
            self.machine.states[after].moves.iter().filter_map(|step| match step.action {
                Action::Return { flavor } => Some(flavor),
                _ => None,
            });
        flavors.min().unwrap_or(0)
    }

    /// By draft and node: whether some text leads from it to an exit.
    fn productive_nodes(&self) -> Vec<Vec<bool>> {
        let mut productive: Vec<Vec<bool>> =
            self.drafts.iter().map(|(_, nodes)| vec![false; nodes.len()]).collect();
        let mut users = vec![Vec::new(); self.drafts.len()];
        for (index, (_, nodes)) in self.drafts.iter().enumerate() {
            for arc in nodes.iter().flat_map(|node| &node.arcs) {
                if let Carried::Entry(entry) = arc.carries {
                    users[entry.index()].push(index);
                }
            }
        }
        let mut is_pending = vec![true; self.drafts.len()];
        let mut pending: std::collections::VecDeque<usize> = (0..self.drafts.len()).rev().collect();
        while let Some(index) = pending.pop_front() {
            is_pending[index] = false;
            let nodes = &self.drafts[index].1;
            let ends = |node: &Node| {
                !node.exits.is_empty() || self.keeps_dead_ends && !node.named.is_empty()
            };
            let exits = (0..nodes.len()).filter(|&node| ends(&nodes[node]));
            let backward =
                usable_arcs(nodes, &productive).map(|(from, arc)| (arc.to.index(), from));
            productive[index] = reachable(nodes.len(), exits, backward);
            if productive[index][0] {
                for user in std::mem::take(&mut users[index]) {
                    if !std::mem::replace(&mut is_pending[user], true) {
                        pending.push_back(user);
                    }
                }
            }
        }
        productive
    }

    fn trim_into(&self, diagrams: &mut Diagrams, roots: &[(RuleId, EntryId)]) {
        let productive = self.productive_nodes();
        let mut kept = Numbering::new(self.drafts.len());
        for &(rule, root) in roots {
            diagrams.roots.push((rule, EntryId::new(kept.number(root.index()))));
        }
        while let Some(&index) = kept.order.get(diagrams.entries.len()) {
            let (rule, nodes) = &self.drafts[index];
            let (entry, base) = (EntryId::new(diagrams.entries.len()), diagrams.nodes.len());
            diagrams.entries.push(Entry { rule: *rule, start: NodeId::new(base) });
            let mut reached = Numbering::new(nodes.len());
            reached.number(0);
            while let Some(&old) = reached.order.get(diagrams.nodes.len() - base) {
                let mut node = Node { entry, ..nodes[old].clone() };
                node.arcs
                    .retain(|arc| is_usable(arc, &productive) && productive[index][arc.to.index()]);
                for arc in &mut node.arcs {
                    arc.to = NodeId::new(base + reached.number(arc.to.index()));
                    if let Carried::Entry(callee) = &mut arc.carries {
                        *callee = EntryId::new(kept.number(callee.index()));
                    }
                }
                diagrams.nodes.push(node);
            }
        }
    }
}

fn is_usable(arc: &Arc, productive: &[Vec<bool>]) -> bool {
    match arc.carries {
        Carried::Token(_) => true,
        Carried::Entry(entry) => productive[entry.index()][0],
    }
}

fn usable_arcs<'a>(
    nodes: &'a [Node],
    productive: &'a [Vec<bool>],
) -> impl Iterator<Item = (usize, &'a Arc)> {
    let arcs = nodes
        .iter()
        .enumerate()
        .flat_map(|(from, node)| node.arcs.iter().map(move |arc| (from, arc)));
    arcs.filter(|(_, arc)| is_usable(arc, productive))
}

/// Numbers things anew, in the order in which they are met.
struct Numbering {
    numbers: Vec<Option<usize>>,
    order: Vec<usize>,
}

impl Numbering {
    fn new(count: usize) -> Self {
        Numbering { numbers: vec![None; count], order: Vec::new() }
    }

    fn number(&mut self, old: usize) -> usize {
        *self.numbers[old].get_or_insert_with(|| {
            self.order.push(old);
            self.order.len() - 1
        })
    }
}
