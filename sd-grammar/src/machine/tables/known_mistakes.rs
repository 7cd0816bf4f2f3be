//! Packs the messages of the `#[error]` alternatives, and the machine as it is without them.

use super::{Packer, TooManyMoves};
use crate::collections::CollectVec;
use crate::machine::{Action, Machine, StateId};
use crate::model::{Grammar, TokenId};
use crate::runtime::{self, Site, State};

/// The owned form of [`runtime::KnownMistakes`], which describes the fields.
#[derive(Default)]
pub struct KnownMistakes {
    pub messages: String,
    pub message_ends: Vec<u32>,
    pub states: Vec<State>,
    pub sites: Vec<Site>,
}

impl KnownMistakes {
    pub(super) fn lend(&self) -> runtime::KnownMistakes<'_> {
        let KnownMistakes { messages, message_ends, states, sites } = self;
        runtime::KnownMistakes { messages, message_ends, states, sites }
    }
}

impl<'a> Packer<'a> {
    /// `plain` is the machine that was packed last.
    pub(super) fn known_mistakes(&mut self, plain: &'a Machine) -> Result<(), TooManyMoves> {
        let grammar = self.grammar;
        if grammar.alternatives.iter().all(|alternative| alternative.error.is_none()) {
            return Ok(());
        }
        let (states, sites) = (self.tables.states.clone(), self.tables.sites.clone());
        let mut packed = KnownMistakes { states, sites, ..KnownMistakes::default() };
        for alternative in &grammar.alternatives {
            packed.messages += alternative.error.as_deref().unwrap_or_default();
            packed.message_ends.push(packed.messages.len() as u32);
        }
        // A call's select set may now be too large, and this makes the runtime look inside the call.
        packed.sites.iter_mut().for_each(|site| site.flags |= Site::NULLABLE);

        let valid = Valid::new(grammar, plain);
        let first_state = packed.states.len() - plain.states.len();
        let mut is_trimmed = valid.states.clone();
        let starts = plain.entries.iter().map(|entry| entry.start);
        starts.for_each(|start| is_trimmed[start.index()] = true);
        for id in plain.state_ids().filter(|id| is_trimmed[id.index()]) {
            let (own, whole) = (&plain.states[id].moves, packed.states[first_state + id.index()]);
            let all = own.iter().zip(&self.tables.moves[whole.moves as usize..]);
            let kept = all.filter(|(step, _)| valid.leads_on(&step.action));
            let (selects, moves): (Vec<_>, Vec<_>) =
                kept.map(|(step, &packed)| ((&step.select, step.circular), packed)).unzip();
            if moves.len() < own.len() {
                let rest = [whole.candidates.0, whole.flags & !State::FORCED];
                packed.states[first_state + id.index()] =
                    self.state((plain, first_state as u32), id, selects, moves, rest)?;
            }
        }
        self.tables.known_mistakes = Some(packed);
        Ok(())
    }
}

/// The states from which a node can be finished that has no known mistake in it.
struct Valid<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    states: Vec<bool>,
}

impl<'a> Valid<'a> {
    fn new(grammar: &'a Grammar, machine: &'a Machine) -> Self {
        let mut valid = Valid { grammar, machine, states: vec![false; machine.states.len()] };
        let mut users: Vec<Vec<StateId>> = vec![Vec::new(); machine.states.len()];
        for id in machine.state_ids() {
            for step in &machine.states[id].moves {
                step.action.targets().iter().for_each(|to| users[to.index()].push(id));
                if let Action::Call { entry, .. } = step.action {
                    users[machine.entries[entry].start.index()].push(id);
                }
            }
        }
        let mut pending = machine.state_ids().collect_vec();
        while let Some(id) = pending.pop() {
            if !valid.states[id.index()]
                && machine.states[id].moves.iter().any(|step| valid.leads_on(&step.action))
            {
                valid.states[id.index()] = true;
                pending.append(&mut users[id.index()]);
            }
        }
        valid
    }

    fn leads_on(&self, action: &Action) -> bool {
        let is_valid = |state: &StateId| self.states[state.index()];
        match action {
            Action::Shift { token, to } => *token == TokenId::END || is_valid(to),
            Action::Call { entry, returns } => {
                is_valid(&self.machine.entries[*entry].start) && returns.iter().any(is_valid)
            }
            Action::Reduce { alternative, .. } => {
                self.grammar.alternatives[*alternative].error.is_none()
            }
            Action::Return { .. } => true,
        }
    }
}
