//! Nullable, FIRST, FOLLOW and select sets.
//!
//! A `!` makes "can be empty" depend on the next token, so that too is a set of tokens here.

use super::{Action, Entry, Machine, Move, State, StateId};
use crate::bits::TokenSet;
use crate::collections::{CollectVec, Map, PushAll};
use crate::graph::strong_components;
use crate::model::{Grammar, Owner};
use crate::solver::{Solver, Variable};

pub fn fill(grammar: &Grammar, machine: &mut Machine) {
    let mut named = TokenSet::new();
    for state in &machine.states {
        named.insert_all(&state.named);
    }
    machine.twins = named.iter().collect_vec();
    if grammar.gaps.has_silent_guards() {
        close_to_twins(machine, &named.difference(&grammar.gaps.markers()));
    }

    let mut system = System::new(machine);
    machine.entries.iter().enumerate().for_each(|(index, entry)| system.entry(index, entry));
    let selects: Vec<Vec<Variable>> = machine.state_ids().map(|id| system.state(id)).collect_vec();
    system.solver.solve();

    let value = |variable| system.solver.value(variable);
    let of_states =
        system.states.iter().map(|sets| (value(sets.first), value(sets.select))).collect_vec();
    let of_moves: Vec<TokenSet> = selects.into_iter().flatten().map(value).collect_vec();
    let is_nullable = |sets: &EntrySets| sets.empty.iter().any(|&empty| !value(empty).is_empty());
    let of_entries =
        system.entries.iter().map(|sets| (value(sets.first), is_nullable(sets))).collect_vec();
    for (state, sets) in machine.states.iter_mut().zip(of_states) {
        (state.first, state.select) = sets;
    }
    for (step, select) in machine.states.iter_mut().flat_map(|state| &mut state.moves).zip(of_moves)
    {
        step.select = select;
    }
    for (entry, sets) in machine.entries.iter_mut().zip(of_entries) {
        (entry.first, entry.nullable) = sets;
    }
    mark_circular_moves(machine);
}

/// A token that a condition rules out is no candidate, whatever a `!` beyond it names. Where all
/// conditions are `!`s this would change nothing, since those name what they rule out.
fn close_to_twins(machine: &mut Machine, named: &TokenSet) {
    let mut states = std::mem::take(&mut machine.states);
    for step in states.iter_mut().flat_map(|state| &mut state.moves) {
        let twins = step.unless.intersection(named).iter().map(|it| machine.twin(it)).collect();
        step.unless.insert_all(&twins);
    }
    machine.states = states;
}

struct System<'m> {
    machine: &'m Machine,
    solver: Solver<'m>,
    everything: Variable,
    states: Vec<StateSets>,
    entries: Vec<EntrySets>,
    /// By owner, copy and looseness: the select set of a reduction.
    reductions: Map<(Owner, usize, usize), Variable>,
}

struct StateSets {
    first: Variable,
    select: Variable,
    /// By looseness: the next tokens on which a reduction is reached without taking one.
    ends: Vec<Variable>,
}

struct EntrySets {
    first: Variable,
    /// By site offset: the next tokens on which it matches nothing.
    empty: Vec<Variable>,
    /// By site offset.
    follow: Vec<Variable>,
}

impl<'m> System<'m> {
    fn new(machine: &'m Machine) -> Self {
        let mut solver = Solver::default();
        let everything = solver.variable();
        solver.add(everything, &TokenSet::all(machine.token_count + machine.twins.len()));
        let loosenesses: Map<Owner, usize> =
            machine.entries.iter().map(|entry| (entry.owner, entry.afters.len())).collect();
        let of_state = |state: &State| StateSets {
            first: solver.variable(),
            select: solver.variable(),
            ends: solver.variables(state.owner.map_or(0, |owner| loosenesses[&owner])),
        };
        let states = machine.states.iter().map(of_state).collect_vec();
        let of_entry = |entry: &Entry| EntrySets {
            first: solver.variable(),
            empty: solver.variables(entry.site_offsets),
            follow: solver.variables(entry.site_offsets),
        };
        let entries = machine.entries.iter().map(of_entry).collect_vec();
        System { machine, solver, everything, states, entries, reductions: Map::new() }
    }

    fn reduction(&mut self, owner: Owner, from: StateId, looseness: usize) -> Variable {
        let key = (owner, self.machine.states[from].copy, looseness);
        *self.reductions.entry(key).or_insert_with(|_| self.solver.variable())
    }

    fn entry(&mut self, index: usize, entry: &Entry) {
        let first = self.entries[index].first;
        self.solver.include(first, self.states[entry.start.index()].first);
        // By looseness: the next tokens on which an empty node is made.
        let made = self.solver.variables(entry.afters.len());
        for (looseness, after) in entry.afters.iter().enumerate() {
            let Some(after) = *after else { continue };
            let reduction = self.reduction(entry.owner, entry.start, looseness);
            let sets = &self.states[after.index()];
            self.solver.include(reduction, sets.select);
            self.solver.include(made[looseness], self.states[entry.start.index()].ends[looseness]);
            self.solver.include_part(first, sets.first, Some(made[looseness]), None);
            for (&next, &ends) in made.iter().zip(&sets.ends) {
                self.solver.include_part(next, ends, Some(made[looseness]), None);
            }
            for step in &self.machine.states[after].moves {
                if let Action::Return { site_offset, .. } = step.action {
                    self.solver.include(self.entries[index].empty[site_offset], made[looseness]);
                }
            }
        }
    }

    /// Returns the select sets of the state's moves.
    fn state(&mut self, id: StateId) -> Vec<Variable> {
        let machine = self.machine;
        let twins = machine.named_twins(id);
        self.solver.add(self.states[id.index()].first, &twins);
        self.solver.add(self.states[id.index()].select, &twins);
        machine.states[id].moves.iter().map(|step| self.step(id, step)).collect_vec()
    }

    fn step(&mut self, from: StateId, step: &'m Move) -> Variable {
        let select = self.solver.variable();
        let unless = Some(&step.unless);
        if let (Action::Reduce { looseness, .. }, Some(owner)) =
            (&step.action, self.machine.states[from].owner)
        {
            let reduction = self.reduction(owner, from, *looseness);
            self.solver.include_part(select, reduction, None, unless);
        }
        let (solver, here) = (&mut self.solver, &self.states[from.index()]);
        solver.include(here.select, select);
        match &step.action {
            Action::Shift { token, .. } => {
                let token = TokenSet::from_iter([*token]);
                solver.add(select, &token);
                solver.add(here.first, &token);
            }
            Action::Call { entry, returns } => {
                let callee = &self.entries[entry.index()];
                solver.include_part(select, callee.first, None, unless);
                solver.include_part(here.first, callee.first, None, unless);
                for (site_offset, next) in returns.iter().enumerate() {
                    let (next, empty) =
                        (&self.states[next.index()], Some(callee.empty[site_offset]));
                    solver.include(callee.follow[site_offset], next.select);
                    solver.include_part(select, next.select, empty, unless);
                    solver.include_part(here.first, next.first, empty, unless);
                    for (&ours, &theirs) in here.ends.iter().zip(&next.ends) {
                        solver.include_part(ours, theirs, empty, unless);
                    }
                }
            }
            Action::Reduce { looseness, .. } => {
                solver.include_part(here.ends[*looseness], self.everything, None, unless)
            }
            Action::Return { entry, site_offset } => {
                solver.include(select, self.entries[entry.index()].follow[*site_offset])
            }
        }
        select
    }
}

/// Marks the calls of left-recursive entries and the reductions into loops that can be empty. What
/// they make can gain a derivation later at the same position, so it must be known to GLL.
fn mark_circular_moves(machine: &mut Machine) {
    // Classes are not told apart: where levels let a node be wrapped in its own rule just once,
    // `#[prefer]` still has to see both nodes.
    let mut afters: Map<(Owner, usize), Vec<usize>> = Map::new();
    for entry in &machine.entries {
        let states = entry.afters.iter().flatten().map(|after| after.index());
        afters.entry((entry.owner, machine.states[entry.start].copy)).or_default().push_all(states);
    }
    let entered = |state: &State, step: &Move| match (&step.action, state.owner) {
        (Action::Call { entry, .. }, _) => vec![machine.entries[*entry].start.index()],
        (Action::Reduce { .. }, Some(owner)) => afters[&(owner, state.copy)].clone(),
        _ => Vec::new(),
    };
    let mut edges = Vec::new();
    for (from, state) in machine.states.iter().enumerate() {
        for step in state.moves.iter().filter(|step| !step.select.is_empty()) {
            edges.push_all(entered(state, step).into_iter().map(|to| (from, to)));
            if let Action::Call { entry, returns } = &step.action
                && machine.entries[*entry].nullable
            {
                edges.push_all(returns.iter().map(|to| (from, to.index())));
            }
        }
    }
    let components = strong_components(machine.states.len(), &edges);
    let mut on_cycle = vec![false; machine.states.len()];
    for &(from, to) in &edges {
        on_cycle[to] |= components[from] == components[to];
    }
    let moves =
        machine.states.iter().flat_map(|state| state.moves.iter().map(move |step| (state, step)));
    let marks: Vec<bool> = moves
        .map(|(state, step)| entered(state, step).iter().any(|&to| on_cycle[to]))
        .collect_vec();
    for (step, mark) in machine.states.iter_mut().flat_map(|state| &mut state.moves).zip(marks) {
        step.circular = mark;
    }
}
