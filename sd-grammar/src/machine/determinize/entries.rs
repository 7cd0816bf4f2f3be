//! The ways into a rule: its entries, its start state, and the states after a reduction.

use std::rc::Rc;

use super::guards::split_by_guards;
use super::scopes::{Progress, Setting};
use super::{Builder, Phase, Subsets};
use crate::bits::TokenSet;
use crate::collections::{CollectVec, PushAll};
use crate::machine::levels::Levels;
use crate::machine::{Action, Entry, EntryId};
use crate::model::{Owner, RuleId, TokenId};

pub(super) struct Callee {
    pub levels: Levels,
    pub doors: Vec<Door>,
}

/// An entry, and the calls that it serves.
pub(super) struct Door {
    pub entry: EntryId,
    pub bound: usize,
    pub unless: TokenSet,
    /// The left operands that a `!` leaves open for these calls' first tokens.
    pub left_operands: Vec<usize>,
    pub site_offsets: Vec<usize>,
}

impl Builder<'_> {
    pub(super) fn root(&mut self, rule: RuleId) {
        let [start, parsed, to] = [(); 3].map(|()| self.state(None, TokenSet::new()));
        // The gaps at both ends of the input are the start rule's.
        let (gaps, owner) = (&self.grammar.gaps, Owner::Rule(rule));
        let scope = gaps.scope_of(rule, 0);
        if self.scopes.is_some() {
            self.machine.states[parsed].named = gaps.refused_by(scope, true);
            for state in [start, parsed] {
                self.machine.states[state].named.insert(gaps.marker(scope));
            }
        }
        for setting in self.calls(owner, Setting::In(scope)) {
            let callee = self.callee(owner, setting);
            for door in callee.doors.iter().filter(|door| door.bound == callee.levels.unbounded()) {
                let call = Action::Call {
                    entry: door.entry,
                    returns: vec![parsed; door.site_offsets.len()],
                };
                let mut unless = door.unless.clone();
                if let (Some(scopes), Setting::In(_)) = (&self.scopes, setting) {
                    unless.insert_all(&scopes.refused[scope]);
                }
                self.add_move(start, call, unless, Vec::new());
            }
        }
        self.add_move(
            parsed,
            Action::Shift { token: TokenId::END, to },
            TokenSet::new(),
            Vec::new(),
        );
        self.machine.roots.push((rule, start));
    }

    /// The ways to call an owner from a match that has this setting.
    pub(super) fn calls(&self, owner: Owner, from: Setting) -> Vec<Setting> {
        match &self.scopes {
            Some(scopes) => scopes.calls(self.grammar, owner, from),
            None => vec![Setting::In(0)],
        }
    }

    pub(super) fn callee(&mut self, owner: Owner, setting: Setting) -> Rc<Callee> {
        let index = self.grammar.owner_index(owner);
        if let Some(Some(callee)) = self.callees[index].get(setting.index()) {
            return Rc::clone(callee);
        }
        let levels = Levels::new(self.grammar, self.written, owner, &self.machine.groups);
        let guards: Vec<&TokenSet> =
            levels.left_operands.iter().map(|left| &left.unless).collect_vec();
        let mut doors = Vec::new();
        for (unless, left_operands) in split_by_guards(&guards, self.machine.token_count) {
            for bound in levels.bounds() {
                let site_offsets = levels.site_offsets(bound);
                let entry = EntryId::new(self.machine.entries.len());
                self.machine.entries.push(Entry::new(
                    owner,
                    levels.unbounded() + 1,
                    site_offsets.len(),
                ));
                let (unless, left_operands) = (unless.clone(), left_operands.clone());
                doors.push(Door { entry, bound, unless, left_operands, site_offsets });
            }
        }
        self.waiting.push((owner, setting));
        let callees = &mut self.callees[index];
        callees.resize(callees.len().max(setting.index() + 1), None);
        Rc::clone(callees[setting.index()].insert(Rc::new(Callee { levels, doors })))
    }

    /// Makes the start state and the states after a reduction.
    pub(super) fn ways_in(&mut self, subsets: &mut Subsets) {
        let (owner, callee) = (subsets.owner, self.callee(subsets.owner, subsets.setting));
        let levels = &callee.levels;
        let alternatives = self.grammar.alternatives_of(owner).iter();
        let starts = alternatives.map(|&a| (self.written.start(a), a, Phase::Any, 0)).collect_vec();
        let (mut items, named) = self.items(&starts);
        items.retain(|&((arc, _), _)| !levels.left_operands.iter().any(|left| left.arc == arc));
        let (at_start, at_node) = match (&self.scopes, subsets.setting) {
            (None, _) => (Progress::Begun, Progress::Begun),
            (Some(_), Setting::In(_)) => (Progress::NoChild, Progress::Begun),
            (Some(_), Setting::Empty) => (Progress::NoChild, Progress::NoToken),
        };
        // The loop makes only nodes that have a token, so an empty left operand has to be called.
        let calls_operands = at_node == Progress::Begun
            && self.calls(owner, subsets.setting).contains(&Setting::Empty);
        let shared =
            (!calls_operands).then(|| self.begin(subsets, items.clone(), named.clone(), at_start));
        for door in &callee.doors {
            let start = shared.unwrap_or_else(|| {
                let operands = door.left_operands.iter().map(|&left| &levels.left_operands[left]);
                let open = operands.filter(|left| levels.is_open(left.level, 0, door.bound));
                let mut items = items.clone();
                for left in open {
                    items.insert((left.arc, 0), left.unless.clone());
                }
                self.begin(subsets, items, named.clone(), at_start)
            });
            self.machine.entries[door.entry].start = start;
            for looseness in levels.loosenesses(door.bound) {
                let mut kernel = Vec::new();
                for left in door.left_operands.iter().map(|&left| &levels.left_operands[left]) {
                    if levels.is_open(left.level, looseness, door.bound) {
                        let phases = [Phase::Middle, Phase::Last(levels.looseness(left.level))];
                        let begun = match at_node {
                            Progress::Begun => self.written.arcs[left.arc].scopes.len(),
                            _ => 0,
                        };
                        kernel.push_all(phases.map(|phase| self.after(left.arc, phase, begun)));
                    }
                }
                let (items, named) = self.items(&kernel);
                subsets.items += items.len();
                let after = self.begin(subsets, items, named, at_node);
                let reported = levels.reported(looseness, door.bound);
                let site_offset =
                    door.site_offsets.partition_point(|&site_offset| site_offset < reported);
                self.add_move(
                    after,
                    Action::Return { entry: door.entry, site_offset },
                    TokenSet::new(),
                    Vec::new(),
                );
                self.machine.entries[door.entry].afters[looseness] = Some(after);
            }
        }
    }
}
