//! The grammar as it runs, state by state.

use std::collections::BTreeMap;

use super::{Grid, words};
use sd_grammar::Compiled;
use sd_grammar::machine::{Action, Chosen, Entry, Move, StateId};
use sd_grammar::model::{Owner, RuleId};
use sd_grammar::written::Child;

pub struct Describer<'c> {
    compiled: &'c Compiled,
    /// By entry.
    names: Vec<String>,
    /// By the owner and the class of a node: each entry that makes it, and the state that follows.
    afters: BTreeMap<(Owner, usize), Vec<(usize, StateId)>>,
}

impl<'c> Describer<'c> {
    pub fn new(compiled: &'c Compiled) -> Self {
        let (grammar, machine) = (&compiled.grammar, compiled.running());
        let child = |chosen: &Chosen| match chosen.child {
            Child::Token(token) => words::token(grammar, token),
            Child::Rule(rule) => words::rule(grammar, rule),
            Child::Group(group) => words::owner(grammar, Owner::Group(group)),
        };
        let name = |entry: &Entry| {
            let mut children: Vec<String> = entry.chosen.iter().map(child).collect();
            children.dedup();
            match entry.is_union() {
                true => format!("({})", children.join(" | ")),
                false => words::owner(grammar, entry.owner),
            }
        };
        let mut afters = BTreeMap::<_, Vec<_>>::new();
        for (index, entry) in machine.entries.iter().enumerate() {
            for (owner, class, after) in entry.all_afters() {
                afters.entry((owner, class)).or_default().push((index, after));
            }
        }
        let names = words::told_apart(machine.entries.iter().map(name).collect());
        Describer { compiled, names, afters }
    }

    /// A root's states count as its rule's.
    pub fn owner_of(&self, state: StateId) -> Owner {
        let machine = self.compiled.running();
        let leads_here = |root: &&(RuleId, StateId)| {
            let next = |from: StateId| {
                machine.states[from].moves.iter().flat_map(|it| it.action.targets())
            };
            root.1 == state
                || next(root.1).any(|&to| to == state || next(to).any(|&end| end == state))
        };
        let root = || machine.roots.iter().find(leads_here).map(|root| root.0);
        machine.states[state].owner.unwrap_or_else(|| Owner::Rule(root().unwrap_or(RuleId(0))))
    }

    pub fn action(&self, from: StateId, step: &Move) -> String {
        let grammar = &self.compiled.grammar;
        match &step.action {
            Action::Shift { token, .. } => format!("take {}", words::token(grammar, *token)),
            Action::Call { entry, .. } => format!("call {}", self.names[entry.index()]),
            Action::Reduce { alternative, .. } => {
                format!("make `{}`", words::production(grammar, *alternative))
            }
            Action::Return { .. } => {
                format!("return from {}", words::owner(grammar, self.owner_of(from)))
            }
        }
    }

    /// Where a reduction leads depends on the entry that was called.
    fn targets(&self, step: &Move) -> Vec<String> {
        let Action::Reduce { alternative, looseness: class } = step.action else {
            return step.action.targets().iter().map(|to| to.0.to_string()).collect();
        };
        let made = (self.compiled.grammar.alternatives[alternative].owner, class);
        match self.afters.get(&made).map_or(&[][..], Vec::as_slice) {
            [(_, after)] => vec![after.0.to_string()],
            all => {
                all.iter().map(|(entry, to)| format!("{}: {}", self.names[*entry], to.0)).collect()
            }
        }
    }
}

/// A table for each rule, and for each group that runs as one. Its first state is its start.
pub fn listing(compiled: &Compiled) -> Vec<Grid> {
    let (grammar, machine) = (&compiled.grammar, compiled.running());
    let describer = Describer::new(compiled);
    let mut grids = BTreeMap::new();
    for (id, state) in machine.state_ids().zip(&machine.states) {
        let (owner, is_root) = (describer.owner_of(id), state.owner.is_none());
        let grid = grids.entry((!is_root, owner)).or_insert_with(|| {
            let name = words::owner(grammar, owner);
            let title = if is_root { format!("Parsing a whole {name}") } else { name };
            Grid::new(title, [], ["move", "to", "on"].map(String::from))
        });
        let mark = if machine.forking_tokens(id).is_empty() { "" } else { " (forks)" };
        for (index, step) in state.moves.iter().enumerate() {
            let row = grid.rows.len();
            let name = if index == 0 { format!("{}{mark}", id.0) } else { String::new() };
            grid.rows.push((name, BTreeMap::new()));
            grid.add(row, 0, describer.action(id, step));
            describer.targets(step).iter().for_each(|to| grid.add(row, 1, to));
            grid.add(row, 2, words::tokens(grammar, &machine.real_tokens(&step.select)));
        }
    }
    grids.into_values().collect()
}
