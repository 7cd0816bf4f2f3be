//! The moves of one state.

use super::guards::split_by_guards;
use super::scopes::{Progress, Setting};
use super::{Builder, Items, MAX_ITEMS, Phase, Subsets};
use crate::bits::TokenSet;
use crate::collections::{CollectVec, SortedMap};
use crate::machine::{Action, EntryId, StateId};
use crate::model::{AlternativeId, Owner, TokenId};
use crate::written::{ArcId, Child};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Taken {
    Token(TokenId),
    Entry(EntryId),
}

/// One written arc's part in a move. `phases` is by site offset.
struct Share {
    arc: ArcId,
    unless: TokenSet,
    phases: Vec<Phase>,
    /// How far the match has come after it.
    progress: Progress,
    /// How many of its scopes have a token after it.
    begun: usize,
}

impl Builder<'_> {
    fn target(&mut self, subsets: &mut Subsets, shares: &[&Share], site_offset: usize) -> StateId {
        let places = shares
            .iter()
            .map(|share| self.after(share.arc, share.phases[site_offset], share.begun));
        let kernel = (places.collect_vec(), shares[0].progress);
        subsets.items += 1;
        if let Some(&state) = subsets.by_kernel.get(&kernel) {
            return state;
        }
        let (items, named) = self.items(&kernel.0);
        let key = (items, named, kernel.1);
        let state = subsets.known.get(&key).copied().unwrap_or_else(|| {
            subsets.items += key.0.len();
            let state = self.begin(subsets, key.0.clone(), key.1.clone(), key.2);
            subsets.known.insert(key, state);
            state
        });
        subsets.by_kernel.insert(kernel, state);
        state
    }

    pub(super) fn child_moves(
        &mut self,
        subsets: &mut Subsets,
        state: StateId,
        items: &Items,
        progress: Progress,
    ) {
        let mut moves: SortedMap<_, Vec<Share>> = SortedMap::new();
        for &((arc, begun), ref unless) in items.iter() {
            let lane = subsets.apart.as_ref().map(|apart| {
                let alternative = self.outermost(arc, subsets.owner);
                (alternative, apart.contains(&alternative).then_some(arc))
            });
            for (taken, share) in self.shares(subsets, (arc, begun), unless, progress) {
                moves.or_insert((taken, lane), Vec::new()).push(share);
            }
        }
        for ((taken, _), shares) in moves.into_vec() {
            if subsets.items > MAX_ITEMS {
                return;
            }
            let guards: Vec<&TokenSet> = shares.iter().map(|share| &share.unless).collect_vec();
            for (unless, open) in split_by_guards(&guards, self.machine.token_count) {
                let open: Vec<&Share> = open.into_iter().map(|index| &shares[index]).collect_vec();
                let Some(first) = open.first() else { continue };
                let site_offsets = 0..first.phases.len();
                let returns = site_offsets
                    .map(|site_offset| self.target(subsets, &open, site_offset))
                    .collect_vec();
                let action = match taken {
                    Taken::Token(token) => Action::Shift { token, to: returns[0] },
                    Taken::Entry(entry) => Action::Call { entry, returns },
                };
                let mut arcs: Vec<ArcId> = open.iter().map(|share| share.arc).collect_vec();
                arcs.dedup();
                self.add_move(state, action, unless, arcs);
            }
        }
    }

    /// The ways to take the child of an arc.
    fn shares(
        &mut self,
        from: &Subsets,
        (arc, begun): (ArcId, usize),
        unless: &TokenSet,
        progress: Progress,
    ) -> Vec<(Taken, Share)> {
        let Some(child) = self.written.child(arc) else { return Vec::new() };
        let (mut before_a_token, around) = (unless.clone(), &self.written.arcs[arc].scopes);
        if let (Some(scopes), Setting::In(scope), Progress::Begun) =
            (&self.scopes, from.setting.within(&around[..begun]), progress)
        {
            before_a_token.insert_all(&scopes.refused[scope]);
        }
        let Some(owner) = child.owner() else {
            let (Child::Token(token), Setting::In(_)) = (child, from.setting) else {
                return Vec::new();
            };
            let share = || Share {
                arc,
                unless: TokenSet::new(),
                phases: vec![Phase::Any],
                progress: Progress::Begun,
                begun: around.len(),
            };
            let variants = self.grammar.gaps.variants_of(token).into_iter();
            let open = variants.filter(|&variant| !before_a_token.contains(variant));
            return open.map(|variant| (Taken::Token(variant), share())).collect_vec();
        };
        let mut shares = Vec::new();
        for setting in self.calls(owner, from.setting.within(around)) {
            let (unless, progress, begun) = match setting {
                Setting::Empty => (unless, progress.max(Progress::NoToken), begun),
                // A left operand that has a token comes by the loop.
                Setting::In(_) if owner == from.owner && progress == Progress::NoChild => continue,
                Setting::In(_) => (&before_a_token, Progress::Begun, around.len()),
            };
            let share = Share { arc, unless: unless.clone(), phases: Vec::new(), progress, begun };
            self.share_doors(from.owner, (owner, setting), &share, &mut shares);
        }
        shares
    }

    /// Adds a copy of `call` for each entry of the callee that it can take.
    fn share_doors(
        &mut self,
        within: Owner,
        (owner, setting): (Owner, Setting),
        call: &Share,
        shares: &mut Vec<(Taken, Share)>,
    ) {
        let (callee, arc) = (self.callee(owner, setting), call.arc);
        let levels = &callee.levels;
        let level = self.grammar.alternatives[self.outermost(arc, within)].level;
        let (mut middle, mut last) = (true, false);
        if owner == within {
            let next = self.closure(self.written.arcs[arc].to, self.written.arcs[arc].alternative);
            middle = next.arcs.iter().any(|&(next, _)| self.written.child(next).is_some());
            last = next.arcs.iter().any(|&(next, _)| self.written.child(next).is_none());
        }
        for door in &callee.doors {
            let mut add = |phase: &dyn Fn(usize) -> Phase| {
                let mut unless = call.unless.clone();
                unless.insert_all(&door.unless);
                let phases =
                    door.site_offsets.iter().map(|&looseness| phase(looseness)).collect_vec();
                shares.push((Taken::Entry(door.entry), Share { unless, phases, ..*call }));
            };
            if middle && door.bound == levels.unbounded() {
                add(&|_| if last { Phase::Middle } else { Phase::Any });
            }
            if last && door.bound == levels.bound(level) {
                add(&|looseness| Phase::Last(looseness.max(levels.looseness(level))));
            }
        }
    }

    /// The alternative of `owner` that an arc is in, through any inlined groups.
    fn outermost(&self, arc: ArcId, owner: Owner) -> AlternativeId {
        let mut alternative = self.written.arcs[arc].alternative;
        while let inner @ Owner::Group(group) = self.grammar.alternatives[alternative].owner
            && inner != owner
        {
            alternative = self.grammar.groups[group].parent;
        }
        alternative
    }

    pub(super) fn reductions(&mut self, state: StateId, items: &Items) {
        let exits =
            items.iter().filter(|((arc, _), _)| self.written.child(*arc).is_none()).collect_vec();
        let alternative_of = |arc: ArcId| self.written.arcs[arc].alternative;
        let is_preferred = |arc| self.grammar.alternatives[alternative_of(arc)].preferred;
        let mut reductions = Vec::new();
        for &&((arc, looseness), ref unless) in &exits {
            let mut unless = unless.clone();
            // Where a preferred alternative has the same children, there is no need to fork.
            for &&((rival, rival_looseness), ref rival_unless) in &exits {
                if rival_looseness == looseness && is_preferred(rival) && !is_preferred(arc) {
                    unless.insert_all(
                        &TokenSet::all(self.machine.token_count).difference(rival_unless),
                    );
                }
            }
            if unless.len() < self.machine.token_count {
                reductions.push((
                    Action::Reduce { alternative: alternative_of(arc), looseness },
                    unless,
                    arc,
                ));
            }
        }
        for (action, unless, arc) in reductions {
            self.add_move(state, action, unless, vec![arc]);
        }
    }
}
