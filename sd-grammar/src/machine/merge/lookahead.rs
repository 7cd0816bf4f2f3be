//! Select sets for the merged machine.
//!
//! A reduction as written is selected by whatever can follow its rule anywhere. In a merged state
//! it needs only what can follow it in the entries that lead there, as in an LALR parser. That tells
//! a call that is a statement from one that is the start of an expression.

use super::{Merger, Role};
use crate::bits::TokenSet;
use crate::collections::{CollectVec, PushAll};
use crate::machine::{Action, StateId};
use crate::model::{Grammar, Owner};
use crate::runtime::Order;
use crate::solver::{Solver, Variable};

/// By state and then by rule, the tokens that can follow the rule's node.
struct Follows(Vec<Vec<(Owner, Variable)>>);

impl Follows {
    fn get(&self, state: StateId, owner: Owner) -> Option<Variable> {
        let of_state = &self.0[state.index()];
        of_state.binary_search_by_key(&owner, |it| it.0).ok().map(|index| of_state[index].1)
    }
}

impl Merger<'_> {
    pub(super) fn narrow_select_sets(&mut self, grammar: &Grammar) {
        for step in self.machine.states.iter_mut().flat_map(|state| &mut state.moves) {
            if let Action::Return { entry, site_offset } = step.action {
                step.select.clone_from(&self.follows[entry.index()][site_offset]);
            }
        }
        let narrowed = self.reductions_narrowed(grammar);
        for (state, index, follow) in narrowed {
            let select = &mut self.machine.states[state].moves[index].select;
            *select = select.intersection(&follow);
        }
        for id in self.machine.state_ids() {
            let mut select = self.machine.named_twins(id);
            for step in &self.machine.states[id].moves {
                select.insert_all(&step.select);
            }
            self.machine.states[id].select = select;
        }
    }

    fn reductions_narrowed(&self, grammar: &Grammar) -> Vec<(StateId, usize, TokenSet)> {
        let (machine, mut solver) = (&self.machine, Solver::default());
        let everything = solver.variable();
        solver.add(everything, &TokenSet::all(machine.token_count + machine.twins.len()));
        let follows = self.follow_variables(&mut solver);
        let mut selects = vec![None; machine.states.len()];
        let mut reductions = Vec::new();
        for (id, state) in machine.state_ids().zip(&machine.states) {
            let select =
                matches!(self.kernels[id.index()].role, Role::After(..)).then(|| solver.variable());
            selects[id.index()] = select;
            select.inspect(|&select| solver.add(select, &machine.named_twins(id)));
            for (index, step) in state.moves.iter().enumerate() {
                let follow = match step.action {
                    Action::Reduce { alternative, .. } => {
                        follows.get(id, grammar.alternatives[alternative].owner)
                    }
                    _ => None,
                };
                reductions.push_all(follow.map(|follow| (id, index, follow)));
                match (select, follow) {
                    (Some(select), Some(follow)) => {
                        solver.include_part(select, follow, None, Some(&step.unless))
                    }
                    (Some(select), None) => solver.add(select, &step.select),
                    (None, _) => {}
                }
                for to in step.action.targets() {
                    for &(owner, theirs) in &follows.0[to.index()] {
                        solver.include(theirs, follows.get(id, owner).unwrap_or(everything));
                    }
                }
            }
        }
        for entry in &machine.entries {
            for (owner, _, after) in entry.all_afters() {
                if let (Some(follow), Some(select)) =
                    (follows.get(entry.start, owner), selects[after.index()])
                {
                    solver.include(follow, select);
                }
                for &(owner, theirs) in &follows.0[after.index()] {
                    solver.include(theirs, follows.get(entry.start, owner).unwrap_or(everything));
                }
            }
        }
        solver.solve();
        let solved = |(state, index, follow)| (state, index, solver.value(follow));
        reductions.into_iter().map(solved).collect_vec()
    }

    /// A state that stands for one place in the middle of a rule is shared by all its uses, and keeps
    /// the sets as written.
    fn follow_variables(&self, solver: &mut Solver<'_>) -> Follows {
        let mut owners: Vec<Vec<Owner>> = vec![Vec::new(); self.kernels.len()];
        for (kernel, owners) in self.kernels.iter().zip(&mut owners) {
            if kernel.role != Role::Middle || kernel.places.len() > 1 || kernel.exit.is_some() {
                let free = kernel.places.iter().filter(|place| !self.facts.is_fixed[place.index()]);
                owners.push_all(free.filter_map(|&place| self.plain.states[place].owner));
            }
        }
        for entry in &self.machine.entries {
            owners[entry.start.index()].push_all(entry.opened.iter().map(|opened| opened.owner));
        }
        let with_variables = |mut owners: Vec<Owner>| {
            owners.order();
            owners.dedup();
            owners.into_iter().map(|owner| (owner, solver.variable())).collect_vec()
        };
        Follows(owners.into_iter().map(with_variables).collect_vec())
    }
}
