//! Turns the machine's loops back into left recursion.
//!
//! Each state after a reduction stands for the nodes of one looseness under one bound, and becomes an
//! entry. That entry gets a copy of the states from which such a node can be made.

use super::{Carried, Diagrams, Entry, EntryId, Exit, Node, NodeId, PlainArc};
use crate::Compiled;
use crate::bits::TokenSet;
use crate::collections::{CollectVec, Map, PushAll};
use crate::graph::reachable;
use crate::machine::{self, Action, Machine, StateId};
use crate::model::{Grammar, RuleId, TokenId};
use crate::runtime::Order;
use crate::written::Written;

impl Diagrams {
    /// Holds only what a `pub` rule can reach. It is empty, with no roots, if a rule is too large.
    pub fn new(compiled: &Compiled) -> Diagrams {
        Diagrams::without_groups(compiled, false)
    }

    /// Also keeps the paths that a `!` cuts off further on, as in `"a" !"b" "b"`. The parser follows
    /// those as far as the `!`, so they show in its candidates and in the place of its errors.
    pub fn with_dead_ends(compiled: &Compiled) -> Diagrams {
        Diagrams::without_groups(compiled, true)
    }

    /// The part of the machine that can make a valid sentence of `start` from `tokens` alone. A
    /// group that it calls is an entry here, so a derivation has more nodes than its tree.
    pub fn of_sentences(compiled: &Compiled, start: RuleId, tokens: TokenSet) -> Diagrams {
        let root = compiled.machine.root(start).map(|state| (start, state));
        let expander = Expander::new(compiled, &compiled.machine);
        Expander { tokens, keeps_known_mistakes: false, ..expander }.run(root.as_slice())
    }

    fn without_groups(compiled: &Compiled, keeps_dead_ends: bool) -> Diagrams {
        let Ok(machine) = Machine::without_groups(&compiled.grammar, &compiled.written) else {
            return Diagrams { token_count: compiled.grammar.tokens.len(), ..Diagrams::default() };
        };
        Expander { keeps_dead_ends, ..Expander::new(compiled, &machine) }.run(&machine.roots)
    }
}

struct Expander<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    written: &'a Written,
    keeps_dead_ends: bool,
    keeps_known_mistakes: bool,
    /// Arcs with other tokens are left out.
    tokens: TokenSet,
    /// By machine state: the draft that it stands for, if it follows a reduction.
    plain: Vec<Option<EntryId>>,
    /// Entries before trimming. Their nodes are numbered apart, from the start at 0.
    drafts: Vec<(RuleId, Vec<Node>)>,
}

impl<'a> Expander<'a> {
    fn new(Compiled { grammar, written, .. }: &'a Compiled, machine: &'a Machine) -> Self {
        let (tokens, plain) =
            (TokenSet::all(grammar.tokens.len()), vec![None; machine.states.len()]);
        Expander {
            grammar,
            machine,
            written,
            keeps_dead_ends: false,
            keeps_known_mistakes: true,
            tokens,
            plain,
            drafts: Vec::new(),
        }
    }

    fn run(mut self, starts: &[(RuleId, StateId)]) -> Diagrams {
        let machine = self.machine;
        let afters = machine.entries.iter().flat_map(|entry| entry.afters.iter().flatten());
        for (index, after) in afters.enumerate() {
            self.plain[after.index()] = Some(EntryId::new(index));
        }
        for entry in &machine.entries {
            let rule = self.grammar.rule_of(self.grammar.alternatives_of(entry.owner)[0]);
            for looseness in
                (0..entry.afters.len()).filter(|&looseness| entry.afters[looseness].is_some())
            {
                let nodes = self.draft(entry.start, Some((entry, looseness)));
                self.drafts.push((rule, nodes));
            }
        }
        let mut roots = Vec::new();
        for &(rule, start) in starts {
            roots.push((rule, EntryId::new(self.drafts.len())));
            let nodes = self.draft(start, None);
            self.drafts.push((rule, nodes));
        }
        self.trim(&roots)
    }

    /// Copies the states from `start` on. It keeps the exits that make a node of the looseness in `makes`,
    /// or for a root, the end of the input.
    fn draft(&self, start: StateId, makes: Option<(&machine::Entry, usize)>) -> Vec<Node> {
        let mut states = vec![start];
        let mut numbers = Map::from_iter([(start, NodeId(0))]);
        let mut nodes = Vec::new();
        while let Some(&state) = states.get(nodes.len()) {
            let mut node = self.bare_node(state);
            let mut arc = |carries, unless: &TokenSet, to: StateId| {
                let to = *numbers.entry(to).or_insert_with(|_| {
                    states.push(to);
                    NodeId::new(states.len() - 1)
                });
                PlainArc { carries, unless: unless.clone(), to }
            };
            for step in &self.machine.states[state].moves {
                let exit = |alternative| Exit { alternative, unless: step.unless.clone() };
                match &step.action {
                    Action::Shift { token: TokenId::END, .. } => node.exits.push(exit(None)),
                    Action::Reduce { alternative, .. }
                        if !self.keeps_known_mistakes
                            && self.grammar.alternatives[*alternative].error.is_some() => {}
                    Action::Shift { token, .. } if !self.tokens.contains(*token) => {}
                    Action::Shift { token, to } => {
                        node.arcs.push(arc(Carried::Token(*token), &step.unless, *to))
                    }
                    Action::Call { entry, returns } => {
                        for (carried, after) in self.results(&self.machine.entries[*entry]) {
                            node.arcs.push(arc(
                                carried,
                                &step.unless,
                                returns[self.site_offset(after)],
                            ));
                        }
                    }
                    Action::Reduce { alternative, looseness }
                        if makes.is_some_and(|makes| makes.1 == *looseness) =>
                    {
                        node.exits.push(exit(Some(*alternative)));
                    }
                    Action::Reduce { .. } | Action::Return { .. } => {}
                }
            }
            if let Some((entry, _)) = makes.filter(|_| nodes.is_empty()) {
                node.arcs.push_all(
                    self.results(entry)
                        .map(|(carried, after)| arc(carried, &TokenSet::new(), after)),
                );
            }
            nodes.push(node);
        }
        nodes
    }

    fn bare_node(&self, id: StateId) -> Node {
        let state = &self.machine.states[id];
        let arcs = state.moves.iter().flat_map(|step| &step.arcs);
        let mut alternatives = arcs
            .map(|&arc| self.grammar.outermost(self.written.arcs[arc].alternative))
            .collect_vec();
        alternatives.order();
        alternatives.dedup();
        Node {
            entry: EntryId(0),
            state: id,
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

    /// Which of a call's return states is taken after a node that leads to `after`.
    fn site_offset(&self, after: StateId) -> usize {
        let site_offsets =
            self.machine.states[after].moves.iter().filter_map(|step| match step.action {
                Action::Return { site_offset, .. } => Some(site_offset),
                _ => None,
            });
        site_offsets.min().unwrap_or(0)
    }

    /// By draft and node: whether some text leads from it to an exit.
    fn productive_nodes(&self) -> Vec<Vec<bool>> {
        let mut productive: Vec<Vec<bool>> =
            self.drafts.iter().map(|(_, nodes)| vec![false; nodes.len()]).collect_vec();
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
                !node.exits.is_empty()
                    || self.keeps_dead_ends
                        && (self.grammar.gaps.has_silent_guards() || !node.named.is_empty())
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

    fn trim(&self, roots: &[(RuleId, EntryId)]) -> Diagrams {
        let mut diagrams =
            Diagrams { token_count: self.grammar.tokens.len(), ..Diagrams::default() };
        diagrams.has_silent_guards = self.keeps_dead_ends && self.grammar.gaps.has_silent_guards();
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
        diagrams
    }
}

fn is_usable(arc: &PlainArc, productive: &[Vec<bool>]) -> bool {
    match arc.carries {
        Carried::Token(_) => true,
        Carried::Entry(entry) => productive[entry.index()][0],
    }
}

fn usable_arcs<'a>(
    nodes: &'a [Node],
    productive: &'a [Vec<bool>],
) -> impl Iterator<Item = (usize, &'a PlainArc)> {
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
