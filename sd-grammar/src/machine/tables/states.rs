//! Packs the states, moves and sites of one machine.

use super::afters::{Kinds, add_row};
use super::choices::Selects;
use super::towers::{Climb, Climber, Towers};
use super::{Packer, TooManyMoves, flag, symbol};
use crate::collections::{CollectVec, PushAll};
use crate::graph::strong_components;
use crate::machine::{Action, EntryId, Machine, Move, StateId};
use crate::model::{Grammar, Owner, TokenId};
use crate::runtime::{self, Site, State, rows};
use crate::written::Child;

/// A machine, and where its numbers start in the tables.
struct Placed<'m> {
    machine: &'m Machine,
    first_state: u32,
    first_entry: u32,
    kinds: Kinds,
    recursions: &'m [Option<usize>],
}

impl<'a> Packer<'a> {
    pub(super) fn machine(
        &mut self,
        machine: &'a Machine,
        towers: &'a Towers,
        recursions: &'a [Option<usize>],
    ) -> Result<(), TooManyMoves> {
        let (grammar, tables) = (self.grammar, &mut self.tables);
        let placed = Placed {
            machine,
            first_state: tables.states.len() as u32,
            first_entry: tables.entries.len() as u32,
            kinds: Kinds::new(grammar, machine),
            recursions,
        };
        for (index, entry) in machine.entries.iter().enumerate() {
            let climbers = towers.by_entry.get(index).map_or(&[][..], Vec::as_slice);
            let cell = |(index, (owner, looseness, after)): (usize, (Owner, usize, StateId))| {
                let climber = climbers.get(index).copied().flatten();
                let state = climber.map_or(after.index(), |climber| machine.states.len() + climber);
                (placed.kinds.of(grammar, owner, looseness), placed.first_state + state as u32)
            };
            let row = entry.all_afters().enumerate().map(cell).collect_vec();
            tables.entries.push(add_row(&mut tables.afters, &row));
        }
        let mut scans = vec![false; machine.states.len()];
        machine.scanning_states().into_iter().for_each(|state| scans[state.index()] = true);
        // A node of a rule that is called in a circle may gain a derivation after it has been made.
        let mut is_in_circle = vec![false; grammar.owners().count()];
        for step in machine.states.iter().flat_map(|state| &state.moves).filter(|it| it.circular) {
            if let Action::Call { entry, .. } = step.action {
                is_in_circle[grammar.owner_index(machine.entries[entry].owner)] = true;
            }
        }
        let needs_gll = |step: &Move| match step.action {
            Action::Reduce { alternative, .. } if !step.circular => {
                is_in_circle[grammar.owner_index(grammar.alternatives[alternative].owner)]
            }
            _ => step.circular,
        };
        for (id, flags) in machine.state_ids().zip(state_flags(machine)) {
            let own = &machine.states[id].moves;
            let selects = own.iter().map(|step| (&step.select, needs_gll(step))).collect_vec();
            let moves = own.iter().map(|step| self.packed_move(&placed, step)).collect_vec();
            let candidates =
                if scans[id.index()] { self.set(machine.scanned(grammar, id)) } else { 0 };
            let leaf = machine.states[id].owner.and_then(|owner| grammar.leaf_of(owner));
            let flags = flags | leaf.map_or(0, |token| token.0 << State::LEAF_SHIFT);
            let state = self.state(
                (placed.machine, placed.first_state),
                id,
                selects,
                moves,
                [candidates, flags],
            )?;
            self.tables.states.push(state);
        }
        towers.climbers.iter().try_for_each(|climber| self.climber(&placed, climber))
    }

    fn climber(&mut self, placed: &Placed<'a>, climber: &'a Climber) -> Result<(), TooManyMoves> {
        let original = self.tables.states[placed.first_state as usize + climber.of.index()];
        let own = &placed.machine.states[climber.of].moves;
        let (mut selects, mut moves) = (Vec::new(), Vec::new());
        for (step, &packed) in own.iter().zip(&self.tables.moves[original.moves as usize..]) {
            if !matches!(step.action, Action::Reduce { .. }) {
                selects.push((&step.select, step.circular));
                moves.push(packed);
            }
        }
        for Climb { select, makes, top } in &climber.climbs {
            selects.push((select, false));
            moves.push(rows::reduce(makes.0, placed.kinds.of(self.grammar, top.0, top.1) as u32));
        }
        let is_forced =
            original.flags & State::FORCED != 0 && moves.len() == 1 && climber.is_unguarded;
        let flags = State::AFTER | flag(State::FORCED, is_forced);
        let state = self.state(
            (placed.machine, placed.first_state),
            climber.of,
            selects,
            moves,
            [0, flags],
        )?;
        self.tables.states.push(state);
        Ok(())
    }

    /// Packs the moves and the row of a state of a machine whose numbers start at `first_state`.
    pub(super) fn state(
        &mut self,
        (machine, first_state): (&Machine, u32),
        id: StateId,
        selects: Selects<'a>,
        mut moves: Vec<runtime::Move>,
        [candidates, flags]: [u32; 2],
    ) -> Result<State, TooManyMoves> {
        let (state, tables) = (&machine.states[id], &mut self.tables);
        let too_many = TooManyMoves { owner: state.owner, moves: moves.len() };
        let row = self.rows.of(selects, machine.named_twins(id)).ok_or(too_many)?;
        if !state.named.is_empty() {
            // A twin is only ever tried, and is "taken" where its token is named.
            moves.push(rows::shift(first_state + id.0, false));
        }
        let ([start, first, width], first_move) = (row.place, tables.moves.len() as u32);
        tables.moves.extend_from_slice(&moves);
        tables.moves.push_all(row.forks.iter().map(|&index| moves[index]));
        Ok(rows::state([start, first, width, first_move, candidates, flags]))
    }

    fn packed_move(&mut self, placed: &Placed<'_>, step: &Move) -> runtime::Move {
        match &step.action {
            Action::Shift { to, .. } => {
                rows::shift(placed.first_state + to.0, self.layout.records(&step.arcs))
            }
            Action::Reduce { alternative, looseness } => {
                let owner = self.grammar.alternatives[*alternative].owner;
                rows::reduce(alternative.0, placed.kinds.of(self.grammar, owner, *looseness) as u32)
            }
            Action::Return { site_offset, .. } => rows::back(*site_offset as u32),
            Action::Call { entry, returns } => {
                let first = self.tables.sites.len() as u32;
                for (site_offset, &to) in returns.iter().enumerate() {
                    let site = self.site(placed, step, *entry, site_offset, to);
                    self.tables.sites.push(site);
                }
                rows::call(first, placed.first_state + placed.machine.entries[*entry].start.0)
            }
        }
    }

    fn site(
        &self,
        placed: &Placed<'_>,
        call: &Move,
        id: EntryId,
        site_offset: usize,
        to: StateId,
    ) -> Site {
        let (grammar, entry) = (self.grammar, &placed.machine.entries[id]);
        let (child, flags) = match entry.chosen.get(site_offset) {
            Some(chosen) => (
                chosen.child,
                Site::UNION | flag(Site::RECORDED, self.layout.records(&chosen.arcs)),
            ),
            None => {
                let callee = grammar.owner_index(entry.owner);
                let caller = only_reduction(grammar, placed.machine, to);
                let recursion = caller.and_then(|caller| placed.recursions[caller]);
                let flags = flag(Site::RECORDED, self.layout.records(&call.arcs))
                    | flag(Site::DEFERRED, self.layout.deferred[callee])
                    | flag(
                        Site::TAIL,
                        recursion.is_some() && recursion == placed.recursions[callee],
                    );
                (Child::of(entry.owner), flags)
            }
        };
        let flags = flags
            | flag(Site::NULLABLE, entry.nullable)
            | flag(Site::LOOPS, entry.afters.len() != 1 || !entry.opened.is_empty());
        let (to, entry) = (placed.first_state + to.0, placed.first_entry + id.0);
        rows::site([to, entry, symbol(grammar, child), flags])
    }
}

/// The one move of a state that makes it whatever the next token is, or else fails later.
fn only_action(machine: &Machine, state: StateId) -> Option<&Action> {
    let state = &machine.states[state];
    match &state.moves[..] {
        [only] if only.unless.is_empty() && state.named.is_empty() && !only.circular => {
            Some(&only.action)
        }
        _ => None,
    }
}

/// The index of the owner whose node is all that a state can make.
fn only_reduction(grammar: &Grammar, machine: &Machine, state: StateId) -> Option<usize> {
    let &Action::Reduce { alternative, .. } = only_action(machine, state)? else { return None };
    Some(grammar.owner_index(grammar.alternatives[alternative].owner))
}

/// By owner, a number that it shares with those that it is right-recursive through. None if it is
/// left-recursive.
pub(super) fn right_recursions(grammar: &Grammar, plain: &Machine) -> Vec<Option<usize>> {
    let mut loops = vec![false; grammar.owners().count()];
    for entry in &plain.entries {
        loops[grammar.owner_index(entry.owner)] |= entry.afters.len() > 1;
    }
    let mut last_calls = Vec::new();
    for step in plain.states.iter().flat_map(|state| &state.moves) {
        if let Action::Call { entry, returns } = &step.action
            && let Some(caller) = only_reduction(grammar, plain, returns[0])
            && !loops[caller]
        {
            last_calls.push((caller, grammar.owner_index(plain.entries[*entry].owner)));
        }
    }
    let components = strong_components(loops.len(), &last_calls);
    components
        .into_iter()
        .zip(loops)
        .map(|(component, loops)| (!loops).then_some(component))
        .collect_vec()
}

/// A state is sole if it has one way in, which can be taken only once for a call and a position: a
/// token, or a first child that has one node for its stretch. Many starts may share a state, and they
/// are one way, since a call has only one of them.
fn state_flags(machine: &Machine) -> Vec<u32> {
    let mut flags = vec![State::SOLE; machine.states.len()];
    let mut is_start: Vec<bool> =
        machine.states.iter().map(|state| state.owner.is_none()).collect_vec();
    for entry in &machine.entries {
        is_start[entry.start.index()] = true;
        entry.all_afters().for_each(|(_, _, after)| flags[after.index()] = State::AFTER);
    }
    // By state: the last state that leads to it, and the token that it does so on.
    let mut ways_in: Vec<Option<(usize, Option<TokenId>)>> = vec![None; machine.states.len()];
    for (from, state) in machine.states.iter().enumerate() {
        for step in &state.moves {
            let (token, is_sole) = match step.action {
                Action::Shift { token, .. } => (Some(token), true),
                Action::Call { entry, .. } => (
                    None,
                    is_start[from] && machine.entries[entry].afters.iter().flatten().count() == 1,
                ),
                Action::Reduce { .. } | Action::Return { .. } => continue,
            };
            for to in step.action.targets() {
                let is_another_way =
                    |(other, its_token): (usize, Option<TokenId>)| match other == from {
                        true => its_token.zip(token).is_none_or(|(one, other)| one >= other),
                        false => !(is_start[from] && is_start[other]),
                    };
                if ways_in[to.index()].replace((from, token)).is_some_and(is_another_way)
                    || !is_sole
                {
                    flags[to.index()] = 0;
                }
            }
        }
    }
    for (state, flags) in machine.state_ids().zip(&mut flags) {
        let takes_no_token = |action: &Action| !matches!(action, Action::Shift { .. });
        *flags |= flag(State::FORCED, only_action(machine, state).is_some_and(takes_no_token));
    }
    flags
}
