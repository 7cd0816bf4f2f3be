//! The moves of a merged state that is not a start.

use super::{Merger, Role, Taken};
use crate::bits::TokenSet;
use crate::collections::{CollectVec, PushAll};
use crate::machine::determinize::split_by_guards;
use crate::machine::{Action, Chosen, EntryId, Move, StateId};
use crate::runtime::Order;
use crate::written::{ArcId, Child};

/// The plain moves that take one child.
pub(super) struct Way<'m> {
    pub child: Taken,
    pub moves: Vec<&'m Move>,
}

pub(super) fn taken(step: &Move) -> Option<Taken> {
    match step.action {
        Action::Shift { token, .. } => Some(Taken::Token(token)),
        Action::Call { entry, .. } => Some(Taken::Entry(entry)),
        Action::Reduce { .. } | Action::Return { .. } => None,
    }
}

pub(super) fn ways<'m>(moves: &[&'m Move]) -> Vec<Way<'m>> {
    let mut moves: Vec<(Taken, &Move)> =
        moves.iter().filter_map(|&step| Some((taken(step)?, step))).collect_vec();
    moves.order_by_key(|step| step.0);
    let way = |alike: &[(Taken, &'m Move)]| Way {
        child: alike[0].0,
        moves: alike.iter().map(|step| step.1).collect_vec(),
    };
    moves.chunk_by(|one, other| one.0 == other.0).map(way).collect_vec()
}

impl Way<'_> {
    pub fn entry(&self) -> Option<EntryId> {
        if let Taken::Entry(entry) = self.child { Some(entry) } else { None }
    }

    pub fn targets(&self, site_offset: usize) -> Vec<StateId> {
        self.moves.iter().map(|step| step.action.targets()[site_offset]).collect_vec()
    }

    pub fn arcs(&self) -> Vec<ArcId> {
        self.moves.iter().flat_map(|step| &step.arcs).copied().collect_vec()
    }
}

impl<'m> Merger<'m> {
    pub(super) fn fill_state(&mut self, state: StateId) {
        let kernel = self.kernels[state.index()].clone();
        let (mut moves, mut together) = (Vec::new(), Vec::new());
        for place in kernel.places {
            // The operators of a rule with levels are kept from its callers' moves, so that what the
            // callers do does not depend on the looseness.
            let has_operators = matches!(kernel.role, Role::After(..))
                && self.facts.follows_a_looseness[place.index()];
            if has_operators || self.facts.is_fixed[place.index()] || self.moves_left == 0 {
                moves.push_all(self.moves_alone(place));
            } else {
                together.push(place);
            }
        }
        moves.push_all(match together[..] {
            [only] => self.moves_alone(only),
            _ => self.moves_together(&together),
        });
        if let Some((entry, site_offset)) = kernel.exit {
            moves.push(Move::new(
                Action::Return { entry, site_offset },
                TokenSet::new(),
                Vec::new(),
            ));
        }
        self.set_moves(state, moves);
    }

    fn moves_alone(&mut self, place: StateId) -> Vec<Move> {
        if let Some(moves) = &self.moves_alone[place.index()] {
            return moves.clone();
        }
        let moves: Vec<Move> = if self.facts.is_fixed[place.index()] {
            let moves = self.plain.states[place].moves.iter();
            let kept = moves.filter(|step| !matches!(step.action, Action::Return { .. }));
            kept.map(|step| self.copy(step)).collect_vec()
        } else {
            self.moves_together(&[place])
        };
        self.moves_alone[place.index()].insert(moves).clone()
    }

    fn moves_together(&mut self, places: &[StateId]) -> Vec<Move> {
        let plain = self.plain;
        let all: Vec<&Move> =
            places.iter().flat_map(|&place| &plain.states[place].moves).collect_vec();
        let reductions = all.iter().filter(|step| matches!(step.action, Action::Reduce { .. }));
        let mut moves: Vec<Move> = reductions.map(|&step| step.clone()).collect_vec();
        for rivals in self.begin_alike(ways(&all)) {
            let steps: Vec<&Move> = rivals.iter().flat_map(|way| &way.moves).copied().collect_vec();
            if steps.iter().all(|step| step.unless.is_empty()) {
                moves.push(self.take_one_of(&rivals, TokenSet::new()));
            } else if places.len() == 1 && rivals.len() == 1 {
                moves.push_all(steps.iter().map(|step| self.copy(step)));
            } else {
                self.take_guarded(&steps, &mut moves);
            }
        }
        moves
    }

    /// Adds moves for each set of tokens that the guards of the `steps` treat alike.
    fn take_guarded(&mut self, steps: &[&'m Move], moves: &mut Vec<Move>) {
        let guards: Vec<&TokenSet> = steps.iter().map(|step| &step.unless).collect_vec();
        let token_count = self.plain.token_count + self.plain.twins.len();
        for (unless, open) in split_by_guards(&guards, token_count) {
            let mut open: Vec<&Move> = open.into_iter().map(|index| steps[index]).collect_vec();
            open.retain(|step| !step.select.difference(&unless).is_empty());
            for rivals in self.begin_alike(ways(&open)) {
                let is_a_shift = rivals.iter().all(|way| way.entry().is_none());
                let unless = if is_a_shift { TokenSet::new() } else { unless.clone() };
                moves.push(self.take_one_of(&rivals, unless));
            }
        }
    }

    fn take_one_of(&mut self, rivals: &[Way<'_>], unless: TokenSet) -> Move {
        match rivals {
            [only] => self.take(only, unless),
            _ => self.call_union(rivals, unless),
        }
    }

    /// The same move in the merged machine.
    pub(super) fn copy(&mut self, step: &'m Move) -> Move {
        match taken(step) {
            Some(child) => self.take(&Way { child, moves: vec![step] }, step.unless.clone()),
            None => step.clone(),
        }
    }

    pub(super) fn take(&mut self, way: &Way<'_>, unless: TokenSet) -> Move {
        let action = match way.child {
            Taken::Token(token) => Action::Shift { token, to: self.middle(way.targets(0)) },
            Taken::Entry(entry) => {
                Action::Call { entry: self.counterpart(entry), returns: self.returns(way) }
            }
        };
        let mut merged = Move::new(action, unless, way.arcs());
        for step in &way.moves {
            merged.select.insert_all(&step.select);
        }
        if !merged.unless.is_empty() {
            merged.select = merged.select.difference(&merged.unless);
        }
        merged
    }

    fn returns(&mut self, way: &Way<'_>) -> Vec<StateId> {
        (0..self.site_offsets(way.child))
            .map(|site_offset| self.middle(way.targets(site_offset)))
            .collect_vec()
    }

    /// Puts the ways into sets, so that two which can be opened and have a first token in common are
    /// in the same.
    fn begin_alike(&self, ways: Vec<Way<'m>>) -> Vec<Vec<Way<'m>>> {
        if self.moves_left == 0 || ways.len() == 1 || ways.iter().all(|way| way.entry().is_none()) {
            return ways.into_iter().map(|way| vec![way]).collect_vec();
        }
        let mut apart = Vec::new();
        let mut sets: Vec<(TokenSet, Vec<Way<'m>>)> = Vec::new();
        let mut owners = Vec::new();
        // Entries first, so that a token only has to look for its set.
        for way in ways.into_iter().rev() {
            let entry = match way.child {
                Taken::Entry(entry) => entry,
                Taken::Token(token) => {
                    match sets.iter_mut().find(|set| set.0.contains(token)) {
                        Some(set) => set.1.push(way),
                        None => apart.push(vec![way]),
                    }
                    continue;
                }
            };
            let (facts, owner) =
                (&self.facts.entries[entry.index()], self.plain.entries[entry].owner);
            if !facts.can_open || facts.first.is_empty() || owners.contains(&owner) {
                apart.push(vec![way]);
                continue;
            }
            owners.push(owner);
            let mut joined = (facts.first.clone(), vec![way]);
            for (first, ways) in sets.extract_if(.., |set| set.0.intersects(&facts.first)) {
                joined.0.insert_all(&first);
                joined.1.push_all(ways);
            }
            sets.push(joined);
        }
        apart.reverse();
        apart.push_all(sets.into_iter().map(|(_, mut ways)| {
            ways.order_by_key(|way| way.child);
            ways
        }));
        apart
    }

    fn call_union(&mut self, rivals: &[Way<'_>], unless: TokenSet) -> Move {
        let plain = self.plain;
        let children: Vec<Taken> = rivals.iter().map(|way| way.child).collect_vec();
        let entry = self.unions.get(&children).copied().unwrap_or_else(|| {
            let chosen = children.iter().flat_map(|&taken| {
                let child = match taken {
                    Taken::Token(token) => Child::Token(token),
                    Taken::Entry(entry) => Child::of(plain.entries[entry].owner),
                };
                (0..self.site_offsets(taken)).map(move |_| Chosen { child, arcs: Vec::new() })
            });
            let chosen: Vec<Chosen> = chosen.collect_vec();
            let owner = chosen.iter().find_map(|chosen| chosen.child.owner());
            let entry = self.new_entry(owner.expect("tokens do not begin alike"), children.clone());
            self.machine.entries[entry].chosen = chosen;
            self.unions.insert(children, entry);
            entry
        });
        let (mut returns, mut select) = (Vec::new(), TokenSet::new());
        for way in rivals {
            for step in &way.moves {
                select.insert_all(&step.select);
            }
            for site_offset in 0..self.site_offsets(way.child) {
                let places = way.targets(site_offset);
                for &place in &places {
                    self.follows[entry.index()][returns.len()]
                        .insert_all(&plain.states[place].select);
                }
                self.machine.entries[entry].chosen[returns.len()].arcs.push_all(way.arcs());
                returns.push(self.middle(places));
            }
        }
        let select = select.difference(&unless);
        Move { select, ..Move::new(Action::Call { entry, returns }, unless, Vec::new()) }
    }
}
