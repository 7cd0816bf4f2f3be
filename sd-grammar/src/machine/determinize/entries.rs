//! The ways into a rule: its entries, its start state, and the states after a reduction.

use std::rc::Rc;

use super::guards::split_by_guards;
use super::{Builder, Phase, Subsets};
use crate::bits::TokenSet;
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
    pub flavors: Vec<usize>,
}

impl Builder<'_> {
    pub(super) fn root(&mut self, rule: RuleId) {
        let [start, parsed, to] = [(); 3].map(|()| self.state(None, TokenSet::new()));
        let callee = self.callee(Owner::Rule(rule));
        for door in callee.doors.iter().filter(|door| door.bound == callee.levels.unbounded()) {
            let call =
                Action::Call { entry: door.entry, returns: vec![parsed; door.flavors.len()] };
            self.add_move(start, call, door.unless.clone(), Vec::new());
        }
        self.add_move(
            parsed,
            Action::Shift { token: TokenId::END, to },
            TokenSet::new(),
            Vec::new(),
        );
        self.machine.roots.push((rule, start));
    }

    pub(super) fn callee(&mut self, owner: Owner) -> Rc<Callee> {
        let index = self.grammar.owner_index(owner);
        if let Some(callee) = &self.callees[index] {
            return Rc::clone(callee);
        }
        let levels = Levels::new(self.grammar, self.written, owner, &self.machine.groups);
        let guards: Vec<&TokenSet> = levels.left_operands.iter().map(|left| &left.unless).collect();
        let mut doors = Vec::new();
        for (unless, left_operands) in split_by_guards(&guards, self.machine.token_count) {
            for bound in levels.bounds() {
                let flavors = levels.flavors(bound);
                let entry = EntryId::new(self.machine.entries.len());
                self.machine.entries.push(Entry::new(owner, levels.unbounded() + 1, flavors.len()));
                let (unless, left_operands) = (unless.clone(), left_operands.clone());
                doors.push(Door { entry, bound, unless, left_operands, flavors });
            }
        }
        self.waiting.push(owner);
        Rc::clone(self.callees[index].insert(Rc::new(Callee { levels, doors })))
    }

    /// Makes the start state and the states after a reduction.
    pub(super) fn ways_in(&mut self, subsets: &mut Subsets) {
        let (owner, callee) = (subsets.owner, self.callee(subsets.owner));
        let levels = &callee.levels;
        let alternatives = self.grammar.alternatives_of(owner).iter();
        let starts: Vec<_> =
            alternatives.map(|&a| (self.written.start(a), a, Phase::Any)).collect();
        let (mut items, named) = self.items(&starts);
        items.retain(|&(arc, _), _| !levels.left_operands.iter().any(|left| left.arc == arc));
        let start = self.state(Some(owner), named);
        subsets.unfinished.push((start, items));
        for door in &callee.doors {
            self.machine.entries[door.entry].start = start;
            for class in levels.classes(door.bound) {
                let mut kernel = Vec::new();
                for left in door.left_operands.iter().map(|&left| &levels.left_operands[left]) {
                    if levels.is_open(left.level, class, door.bound) {
                        let phases = [Phase::Middle, Phase::Last(levels.class(left.level))];
                        kernel.extend(phases.map(|phase| self.after(left.arc, phase)));
                    }
                }
                let (items, named) = self.items(&kernel);
                let after = self.state(Some(owner), named);
                let reported = levels.reported(class, door.bound);
                let flavor = door.flavors.partition_point(|&flavor| flavor < reported);
                self.add_move(
                    after,
                    Action::Return { entry: door.entry, flavor },
                    TokenSet::new(),
                    Vec::new(),
                );
                self.machine.entries[door.entry].afters[class] = Some(after);
                subsets.items += items.len();
                subsets.unfinished.push((after, items));
            }
        }
    }
}
