//! Decides which entries are opened in a merged one, and makes its start and its states after a
//! reduction.

use super::moves::{Way, ways};
use super::{Kernel, Merger, Role, Taken};
use crate::bits::TokenSet;
use crate::collections::CollectVec;
use crate::machine::{Action, EntryId, Move, Opened, StateId};
use crate::model::TokenId;

/// A tower lower than this is not worth the states that opening it copies.
const MIN_TOWER: usize = 3;
/// Towers are opened only while an entry has fewer than this in it.
const MAX_OPENED_FOR_TOWERS: usize = 32;

/// The plain entries that run in one frame.
struct Opening<'m> {
    opened: Vec<EntryId>,
    /// The first moves of those, but for the calls that have a `!` before them.
    moves: Vec<&'m Move>,
    /// The tokens that can begin it in more than one way.
    contested: TokenSet,
}

impl<'m> Merger<'m> {
    /// Gives the merged `entry` the states that read one of `children`.
    pub(super) fn fill_entry(&mut self, entry: EntryId, children: &[Taken]) {
        let (mut exits, mut site_offsets) = (Vec::new(), 0);
        for &child in children {
            exits.push((child, site_offsets));
            site_offsets += self.site_offsets(child);
        }
        let exit = |child, site_offset| {
            exits.iter().find(|exit| exit.0 == child).map(|exit| (entry, exit.1 + site_offset))
        };
        let plain = self.plain;
        let opening = self.open(children);
        let mut ways = ways(&opening.moves);
        for &child in children {
            if matches!(child, Taken::Token(_)) && ways.iter().all(|way| way.child != child) {
                ways.push(Way { child, moves: Vec::new() });
            }
        }
        let lists = self.contested_lists(&ways, &opening);

        let is_union = children.len() > 1;
        for (index, &inner) in opening.opened.iter().chain(&lists).enumerate() {
            let callers = ways.iter().find(|way| way.child == Taken::Entry(inner));
            let callers = callers.map_or(&[][..], |way| &way.moves);
            let mut afters = Vec::new();
            for (looseness, after) in plain.entries[inner].afters.iter().enumerate() {
                afters.push(after.map(|after| {
                    let (state, owner) = (&plain.states[after], plain.entries[inner].owner);
                    let (site_offset, follow) = state.return_move();
                    let exit = exit(Taken::Entry(inner), site_offset);
                    if let Some((_, site_offset)) = exit.filter(|_| !is_union) {
                        self.follows[entry.index()][site_offset].insert_all(follow);
                    }
                    let goes_on = state.moves.len() > 1 || !state.named.is_empty();
                    let returns = callers.iter().map(|call| call.action.targets()[site_offset]);
                    let places = returns.chain(goes_on.then_some(after)).collect_vec();
                    self.state(Kernel { role: Role::After(owner, looseness), places, exit })
                }));
            }
            let merged = &mut self.machine.entries[entry];
            let arcs = callers.iter().flat_map(|call| &call.arcs).copied().collect_vec();
            let is_own = index == 0 && !is_union;
            if is_own {
                merged.afters.clone_from(&afters);
                afters.clear();
            }
            if !is_own || !arcs.is_empty() {
                merged.opened.push(Opened { owner: plain.entries[inner].owner, afters, arcs });
            }
        }

        let places: Vec<StateId> =
            opening.opened.iter().map(|&it| plain.entries[it].start).collect_vec();
        let key = (!is_union).then(|| (places.clone(), opening.opened[1..].to_vec()));
        // Whether a call of the rule itself is opened depends on which of its entries this is.
        let key = key.filter(|_| !self.calls_own_rule(&ways, opening.opened[0]));
        if let Some(&start) = key.as_ref().and_then(|key| self.starts.get(key)) {
            self.machine.entries[entry].start = start;
            return;
        }
        let start = self.new_state(Kernel { role: Role::Start, places, exit: None });
        self.machine.entries[entry].start = start;
        if let Some(key) = key {
            self.starts.insert(key, start);
        }
        let moves = self.first_moves(&opening, ways, &lists, &|token| exit(Taken::Token(token), 0));
        self.set_moves(start, moves);
    }

    fn calls_own_rule(&self, ways: &[Way<'_>], entry: EntryId) -> bool {
        let owner = self.plain.entries[entry].owner;
        let is_own = |way: &Way<'_>| matches!(way.child, Taken::Entry(it) if self.plain.entries[it].owner == owner);
        ways.iter().any(is_own)
    }

    /// Opens entries, outermost first, until those that are left begin with different tokens.
    fn open(&self, children: &[Taken]) -> Opening<'m> {
        let (plain, facts) = (self.plain, &self.facts);
        let mut opening =
            Opening { opened: Vec::new(), moves: Vec::new(), contested: TokenSet::new() };
        let (mut tokens, mut fresh) = (TokenSet::new(), Vec::new());
        for &child in children {
            match child {
                Taken::Token(token) => drop(tokens.insert(token)),
                Taken::Entry(entry) => fresh.push(entry),
            }
        }
        let is_tower = fresh.iter().any(|entry| facts.entries[entry.index()].height >= MIN_TOWER);
        // Each with whether to open it even if it has no rival.
        let mut called: Vec<(EntryId, bool)> = Vec::new();
        while !fresh.is_empty() {
            for entry in fresh.drain(..) {
                let start = plain.entries[entry].start;
                let owner = plain.entries[entry].owner;
                // A reduction does not say under which bound or scope it was made, so one entry of a rule is all.
                if opening.opened.iter().any(|&other| plain.entries[other].owner == owner) {
                    continue;
                }
                opening.opened.push(entry);
                if facts.is_fixed[start.index()] {
                    return opening;
                }
                for step in plain.states[start].moves.iter().filter(|step| can_merge(step)) {
                    opening.moves.push(step);
                    match &step.action {
                        Action::Shift { token, .. } => drop(tokens.insert(*token)),
                        Action::Call { entry, returns } => {
                            let inner = &facts.entries[entry.index()];
                            let is_storey = is_tower
                                && !inner.has_looseness
                                && !inner.first.is_empty()
                                && facts.can_end[returns[0].index()];
                            let is_wanted = step.circular
                                || is_storey
                                    && inner.height > 0
                                    && opening.opened.len() < MAX_OPENED_FOR_TOWERS;
                            match called.iter_mut().find(|other| other.0 == *entry) {
                                Some(other) => other.1 |= is_wanted,
                                None => called.push((*entry, is_wanted)),
                            }
                        }
                        _ => {}
                    }
                }
            }
            called.retain(|(entry, _)| !opening.opened.contains(entry));
            if self.moves_left == 0 {
                break;
            }
            let firsts = called.iter().map(|(entry, _)| &facts.entries[entry.index()].first);
            opening.contested = TokenSet::in_several([&tokens].into_iter().chain(firsts));
            for &(entry, is_wanted) in &called {
                let (inner, owner) = (&facts.entries[entry.index()], plain.entries[entry].owner);
                if inner.can_open
                    && !inner.is_word_list
                    && (is_wanted || inner.first.intersects(&opening.contested))
                    && opening.opened.iter().all(|&other| plain.entries[other].owner != owner)
                {
                    fresh.push(entry);
                }
            }
            // A rule with levels is dear to open, and its rival may turn out to be itself.
            if fresh.iter().any(|entry| !facts.entries[entry.index()].has_looseness) {
                fresh.retain(|entry| !facts.entries[entry.index()].has_looseness);
            }
        }
        opening
    }

    /// The word lists that are called, and have some tokens in common with something else.
    fn contested_lists(&self, ways: &[Way<'_>], opening: &Opening<'_>) -> Vec<EntryId> {
        let is_contested = |entry: &EntryId| {
            let facts = &self.facts.entries[entry.index()];
            facts.is_word_list
                && facts.can_open
                && facts.first.intersects(&opening.contested)
                && !opening.opened.contains(entry)
        };
        ways.iter().filter_map(Way::entry).filter(is_contested).collect_vec()
    }

    fn first_moves(
        &mut self,
        opening: &Opening<'m>,
        mut ways: Vec<Way<'m>>,
        lists: &[EntryId],
        exit: &dyn Fn(TokenId) -> Option<(EntryId, usize)>,
    ) -> Vec<Move> {
        let plain = self.plain;
        let mut moves = Vec::new();
        for &entry in &opening.opened {
            let start = plain.entries[entry].start;
            let is_fixed = self.facts.is_fixed[start.index()];
            for step in plain.states[start].moves.iter().filter(|step| is_fixed || !can_merge(step))
            {
                moves.push(self.copy(step));
            }
        }

        for step in lists.iter().flat_map(|&list| &plain.states[plain.entries[list].start].moves) {
            if let Action::Shift { token, .. } = step.action
                && opening.contested.contains(token)
            {
                let child = Taken::Token(token);
                match ways.iter_mut().find(|way| way.child == child) {
                    Some(way) => way.moves.push(step),
                    None => ways.push(Way { child, moves: vec![step] }),
                }
            }
        }
        for way in &ways {
            match way.child {
                Taken::Entry(entry) if opening.opened.contains(&entry) => {}
                Taken::Entry(entry) => {
                    let mut call = self.take(way, TokenSet::new());
                    if lists.contains(&entry) {
                        call.select = call.select.difference(&opening.contested);
                        call.unless.clone_from(&opening.contested);
                    }
                    moves.push(call);
                }
                Taken::Token(token) if exit(token).is_some() => {
                    let places = way.targets(0);
                    let to = self.state(Kernel { role: Role::Middle, places, exit: exit(token) });
                    let mut shift =
                        Move::new(Action::Shift { token, to }, TokenSet::new(), way.arcs());
                    shift.select.insert(token);
                    moves.push(shift);
                }
                Taken::Token(_) => moves.push(self.take(way, TokenSet::new())),
            }
        }
        moves
    }
}

/// A `!` before a call is about its first token, which is forgotten by the time of its reduction.
fn can_merge(step: &Move) -> bool {
    step.unless.is_empty() && matches!(step.action, Action::Shift { .. } | Action::Call { .. })
}
