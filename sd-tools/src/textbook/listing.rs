//! The grammar as it runs, state by state.

use std::collections::BTreeMap;

use super::{Grid, words};
use sd_grammar::Compiled;
use sd_grammar::machine::{Action, Move, StateId};
use sd_grammar::model::{Owner, RuleId};

pub struct Describer<'c> {
    compiled: &'c Compiled,
    /// By entry.
    names: Vec<String>,
}

impl<'c> Describer<'c> {
    pub fn new(compiled: &'c Compiled) -> Self {
        let entries = compiled.machine.entries.iter();
        let names = entries.map(|entry| words::owner(&compiled.grammar, entry.owner)).collect();
        Describer { compiled, names: words::told_apart(names) }
    }

    /// A root's states count as its rule's.
    pub fn owner_of(&self, state: StateId) -> Owner {
        let machine = &self.compiled.machine;
        let root = || machine.roots.iter().rfind(|root| root.1 <= state).map(|root| root.0);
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
    fn targets(&self, owner: Owner, step: &Move) -> Vec<String> {
        let Action::Reduce { class, .. } = step.action else {
            return step.action.targets().iter().map(|to| to.0.to_string()).collect();
        };
        let entries = self.compiled.machine.entries.iter().zip(&self.names);
        let targets =
            entries.filter(|(entry, _)| entry.owner == owner).filter_map(|(entry, name)| {
                let number =
                    name.find('#').map_or(String::new(), |at| format!("{}: ", &name[at..]));
                Some(format!("{number}{}", entry.afters[class]?.0))
            });
        targets.collect()
    }
}

/// A table for each rule, and for each group that runs as one. Its first state is its start.
pub fn listing(compiled: &Compiled) -> Vec<Grid> {
    let (Compiled { grammar, machine, .. }, describer) = (compiled, Describer::new(compiled));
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
            describer.targets(owner, step).iter().for_each(|to| grid.add(row, 1, to));
            grid.add(row, 2, words::tokens(grammar, &machine.real_tokens(&step.select)));
        }
    }
    grids.into_values().collect()
}
