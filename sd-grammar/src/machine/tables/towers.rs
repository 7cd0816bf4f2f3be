//! Lets an operand climb a tower of rules in one move.
//!
//! In C an `x` before `;` is the only child of fifteen nodes, one above the other. Within one entry it
//! is known where each reduction leads, and so how far a token lets the climb go. So a state after a
//! reduction gets a *climber* for the entry, in which a reduction makes the whole tower. A token that
//! would fail further up selects nothing there, which also spares forks.

use crate::bits::TokenSet;
use crate::collections::{CollectVec, Map};
use crate::graph::postorder;
use crate::machine::{Action, Entry, Machine, StateId};
use crate::model::{AlternativeId, Grammar, Owner};

/// Each state of a tower has a move for each height, so this keeps them from growing as its square.
const MAX_HEIGHT: usize = 24;

#[derive(Default)]
pub(super) struct Towers {
    pub climbers: Vec<Climber>,
    /// For each entry, the climber that stands for each of its `all_afters`, if any does.
    pub by_entry: Vec<Vec<Option<usize>>>,
    /// The lowest alternative of each tower, and the rest of it. They are numbered after the
    /// grammar's alternatives.
    pub towers: Vec<(AlternativeId, AlternativeId)>,
    known_towers: Map<(AlternativeId, AlternativeId), AlternativeId>,
    /// By a state and by what its reductions lead to.
    known_climbers: Map<(StateId, Vec<Next>), Option<usize>>,
}

/// A state, or its climber.
type Next = (StateId, Option<usize>);

pub(super) struct Climber {
    pub of: StateId,
    /// These stand in place of the state's own reductions.
    pub climbs: Vec<Climb>,
    /// No `!` stands in the way of its climbs.
    pub is_unguarded: bool,
    /// The tokens that select any move, and those that select nothing but one climb.
    select: TokenSet,
    passing: TokenSet,
    height: usize,
}

pub(super) struct Climb {
    pub select: TokenSet,
    /// An alternative or a tower.
    pub makes: AlternativeId,
    /// The rule and the looseness of the topmost node.
    pub top: (Owner, usize),
}

impl Towers {
    pub fn new(grammar: &Grammar, machine: &Machine) -> Towers {
        let mut towers = Towers::default();
        for entry in &machine.entries {
            let climbers = towers.entry(grammar, machine, entry);
            towers.by_entry.push(climbers);
        }
        towers
    }

    fn entry(&mut self, grammar: &Grammar, machine: &Machine, entry: &Entry) -> Vec<Option<usize>> {
        if entry.opened.is_empty() {
            return Vec::new();
        }
        let afters: Vec<(Owner, usize, StateId)> = entry.all_afters().collect_vec();
        let index_of: Map<(Owner, usize), usize> =
            afters.iter().enumerate().map(|(index, after)| ((after.0, after.1), index)).collect();
        let above = |after: &(Owner, usize, StateId)| {
            let made = reductions(grammar, machine, after.2).map(|climb| index_of[&climb.2]);
            made.collect_vec()
        };
        let above: Vec<Vec<usize>> = afters.iter().map(above).collect_vec();
        let mut climbers = vec![None; afters.len()];
        for index in postorder(&above, &vec![false; above.len()]) {
            let (owner, _, state) = afters[index];
            // A group is no node, so a forest could not tell its children from those of the tower.
            if above[index].is_empty() || matches!(owner, Owner::Group(_)) {
                continue;
            }
            let next = above[index].iter().map(|&up| (afters[up].2, climbers[up])).collect_vec();
            let key = (state, next);
            climbers[index] = self.known_climbers.get(&key).copied().unwrap_or_else(|| {
                let has_looseness = afters.iter().any(|after| after.0 == owner && after.1 > 0);
                let climber = self.climber(grammar, machine, state, &key.1, has_looseness);
                self.known_climbers.insert(key, climber);
                climber
            });
        }
        climbers
    }

    fn climber(
        &mut self,
        grammar: &Grammar,
        machine: &Machine,
        of: StateId,
        next: &[Next],
        has_looseness: bool,
    ) -> Option<usize> {
        let state = &machine.states[of];
        if state.moves.iter().any(|step| step.circular) {
            return None;
        }
        let (mut climbs, mut height) = (Vec::new(), 1);
        let mut is_unguarded =
            state.named.is_empty() && state.moves.iter().all(|step| step.unless.is_empty());
        // A tower's nodes are told apart by their rules, so it cannot pass one that has loosenesses.
        let mut can_pass = !has_looseness;
        for ((select, alternative, top), &(above, climber)) in
            reductions(grammar, machine, of).zip(next)
        {
            can_pass &= matches!(top.0, Owner::Rule(_));
            let Some(climber) = climber else {
                let select = select.intersection(&machine.states[above].select);
                climbs.push(Climb { select, makes: alternative, top });
                continue;
            };
            let above = &self.climbers[climber];
            let (stops, passes) =
                (above.select.difference(&above.passing), above.passing.intersection(select));
            climbs.push(Climb { select: select.intersection(&stops), makes: alternative, top });
            height = height.max(above.height + 1);
            is_unguarded &= above.is_unguarded;
            for index in 0..above.climbs.len() {
                let higher = &self.climbers[climber].climbs[index];
                if higher.select.intersects(&passes) {
                    let (select, rest, top) =
                        (higher.select.intersection(&passes), higher.makes, higher.top);
                    climbs.push(Climb {
                        select,
                        makes: self.tower(grammar, alternative, rest),
                        top,
                    });
                }
            }
        }
        climbs.retain(|climb| !climb.select.is_empty());

        let mut others = machine.named_twins(of);
        for step in state.moves.iter().filter(|step| !matches!(step.action, Action::Reduce { .. }))
        {
            others.insert_all(&step.select);
        }
        let mut select = others.clone();
        for climb in &climbs {
            select.insert_all(&climb.select);
        }
        others.insert_all(&TokenSet::in_several(climbs.iter().map(|climb| &climb.select)));
        let (passing, height) = match can_pass && height < MAX_HEIGHT {
            true => (select.difference(&others), height),
            false => (TokenSet::new(), 0),
        };
        self.climbers.push(Climber { of, climbs, is_unguarded, select, passing, height });
        Some(self.climbers.len() - 1)
    }

    fn tower(
        &mut self,
        grammar: &Grammar,
        lowest: AlternativeId,
        rest: AlternativeId,
    ) -> AlternativeId {
        *self.known_towers.entry((lowest, rest)).or_insert_with(|_| {
            self.towers.push((lowest, rest));
            AlternativeId::new(grammar.alternatives.len() + self.towers.len() - 1)
        })
    }
}

/// The select set, the alternative, and the rule and looseness of each of a state's reductions.
fn reductions<'m>(
    grammar: &'m Grammar,
    machine: &'m Machine,
    state: StateId,
) -> impl Iterator<Item = (&'m TokenSet, AlternativeId, (Owner, usize))> {
    machine.states[state].moves.iter().filter_map(|step| match step.action {
        Action::Reduce { alternative, looseness } => {
            Some((&step.select, alternative, (grammar.alternatives[alternative].owner, looseness)))
        }
        _ => None,
    })
}
