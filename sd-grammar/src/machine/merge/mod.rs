//! Makes a second machine, in which rules that begin alike are read as one until they differ.
//!
//! In `Stmt = Assign | Call; Assign = Path "=" Expr; Call = Path Args` the machine as written must
//! choose a call before it has seen what decides. Here `Assign` and `Call` are *opened* in `Stmt`:
//! they are not called, but run in `Stmt`'s frame, and a state stands for a place in each of them.
//!
//! ```text
//! start -Path-> {Assign, Call} -"="-> -Expr-> reduce Assign -> reduce Stmt -> return
//!                              -Args-> reduce Call -> reduce Stmt -> return
//! ```
//!
//! Each reduction makes the node that was written, and the entry says where it leads. This is the
//! left-corner transformation, made only
//! where it removes a fork or shortens a tower of rules with one child each. It also turns indirect
//! left recursion into a loop. Where children begin alike in the middle of a rule, the state calls a
//! *union*: an entry in which they are all opened, and whose site offset says which it was.
//!
//! Both machines have the same trees. Errors are explained on the one as written, whose calls are
//! those that the user knows.

mod facts;
mod lookahead;
mod moves;
mod opening;

use std::collections::VecDeque;

use self::facts::Facts;
use super::{Action, Entry, EntryId, Machine, Move, State, StateId};
use crate::bits::TokenSet;
use crate::collections::{CollectVec, Map};
use crate::fields::Field;
use crate::model::{Grammar, Owner, TokenId};
use crate::runtime::Order;
use crate::written::{Child, Written};

/// Merging can multiply states without bound, so it stops at this many moves for each one as written.
/// What is left forks.
const MAX_GROWTH: usize = 10;
const FREE_MOVES: usize = 500;

/// None if there is nothing to merge.
pub fn merge(
    grammar: &Grammar,
    written: &Written,
    fields: &[Vec<Field>],
    plain: &Machine,
) -> Option<Machine> {
    let mut merger = Merger {
        plain,
        facts: Facts::new(grammar, written, fields, plain),
        machine: Machine {
            states: Vec::new(),
            entries: Vec::new(),
            roots: Vec::new(),
            groups: plain.groups.clone(),
            token_count: plain.token_count,
            twins: plain.twins.clone(),
        },
        kernels: Vec::new(),
        known: Map::new(),
        alone: vec![None; plain.states.len()],
        counterparts: vec![None; plain.entries.len()],
        unions: Map::new(),
        starts: Map::new(),
        moves_alone: plain.states.iter().map(|_| None).collect_vec(),
        follows: Vec::new(),
        pending: VecDeque::new(),
        moves_left: FREE_MOVES + MAX_GROWTH * plain.move_count(),
    };
    for &(rule, root) in &plain.roots {
        let root = merger.middle(vec![root]);
        merger.machine.roots.push((rule, root));
    }
    while let Some(task) = merger.pending.pop_front() {
        match task {
            Task::Entry(entry, children) => merger.fill_entry(entry, &children),
            Task::State(state) => merger.fill_state(state),
        }
    }
    if merger.machine.entries.iter().all(|entry| entry.opened.is_empty() && !entry.is_union()) {
        return None;
    }
    merger.tie_chosen_tokens();
    merger.narrow_select_sets(grammar);
    facts::mark_circular_calls(grammar, &mut merger.machine);
    Some(merger.machine)
}

/// What a move of the plain machine takes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Taken {
    Token(TokenId),
    Entry(EntryId),
}

/// What a merged state stands for.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Kernel {
    role: Role,
    /// States of the plain machine, in order, each in another rule. Their returns do not count.
    places: Vec<StateId>,
    /// The merged entry that may return here, and the site offset.
    exit: Option<(EntryId, usize)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    Start,
    Middle,
    /// A node of this rule and looseness has just been made. GLL packs the derivations of a node at its
    /// state, so no two kinds of node may share one.
    After(Owner, usize),
}

enum Task {
    Entry(EntryId, Vec<Taken>),
    State(StateId),
}

struct Merger<'a> {
    plain: &'a Machine,
    facts: Facts,
    machine: Machine,
    /// By merged state.
    kernels: Vec<Kernel>,
    known: Map<Kernel, StateId>,
    /// By plain state: the merged state in the middle of a rule that stands for it alone.
    alone: Vec<Option<StateId>>,
    /// By plain entry.
    counterparts: Vec<Option<EntryId>>,
    unions: Map<Vec<Taken>, EntryId>,
    /// The entries of one rule mostly open the same others, and then share a start.
    starts: Map<(Vec<StateId>, Vec<EntryId>), StateId>,
    /// By plain state: its moves where it is merged with no other.
    moves_alone: Vec<Option<Vec<Move>>>,
    /// By merged entry and site offset: the tokens that may follow a return.
    follows: Vec<Vec<TokenSet>>,
    pending: VecDeque<Task>,
    moves_left: usize,
}

impl Merger<'_> {
    fn middle(&mut self, places: Vec<StateId>) -> StateId {
        let [only] = places[..] else {
            return self.state(Kernel { role: Role::Middle, places, exit: None });
        };
        self.alone[only.index()].unwrap_or_else(|| {
            let state = self.new_state(Kernel { role: Role::Middle, places, exit: None });
            *self.alone[only.index()].insert(state)
        })
    }

    fn state(&mut self, mut kernel: Kernel) -> StateId {
        kernel.places.order();
        if let Some(&state) = self.known.get(&kernel) {
            return state;
        }
        let state = self.new_state(kernel.clone());
        self.known.insert(kernel, state);
        state
    }

    fn new_state(&mut self, kernel: Kernel) -> StateId {
        let id = StateId::new(self.machine.states.len());
        let owner = match (kernel.role, kernel.places.first(), kernel.exit) {
            (Role::After(owner, _), ..) => Some(owner),
            (_, Some(&place), _) => self.plain.states[place].owner,
            (_, None, exit) => exit.map(|(entry, _)| self.machine.entries[entry].owner),
        };
        let mut state = State::new(owner, TokenSet::new());
        for &place in &kernel.places {
            state.named.insert_all(&self.plain.states[place].named);
            state.first.insert_all(&self.plain.states[place].first);
        }
        if kernel.role != Role::Start {
            self.pending.push_back(Task::State(id));
        }
        self.machine.states.push(state);
        self.kernels.push(kernel);
        id
    }

    /// The merged entry that reads what the plain one does.
    fn counterpart(&mut self, entry: EntryId) -> EntryId {
        self.counterparts[entry.index()].unwrap_or_else(|| {
            let owner = self.plain.entries[entry].owner;
            let merged = self.new_entry(owner, vec![Taken::Entry(entry)]);
            *self.counterparts[entry.index()].insert(merged)
        })
    }

    fn new_entry(&mut self, owner: Owner, children: Vec<Taken>) -> EntryId {
        let (id, mut entry) = (EntryId::new(self.machine.entries.len()), Entry::new(owner, 0, 0));
        for &child in &children {
            entry.site_offsets += self.site_offsets(child);
            match child {
                Taken::Token(token) => drop(entry.first.insert(token)),
                Taken::Entry(child) => {
                    entry.first.insert_all(&self.plain.entries[child].first);
                    entry.nullable |= self.plain.entries[child].nullable;
                }
            }
        }
        self.follows.push(vec![TokenSet::new(); entry.site_offsets]);
        self.machine.entries.push(entry);
        self.pending.push_back(Task::Entry(id, children));
        id
    }

    fn site_offsets(&self, child: Taken) -> usize {
        match child {
            Taken::Token(_) => 1,
            Taken::Entry(entry) => self.plain.entries[entry].site_offsets,
        }
    }

    /// A union shifts a token for its callers, so the shift stands for their arcs too.
    fn tie_chosen_tokens(&mut self) {
        for entry in &self.machine.entries {
            for chosen in &entry.chosen {
                let is_chosen = |step: &&mut Move| matches!(step.action, Action::Shift { token, .. } if chosen.child == Child::Token(token));
                let shifts = self.machine.states[entry.start].moves.iter_mut();
                shifts.filter(is_chosen).for_each(|shift| shift.arcs.extend(&chosen.arcs));
            }
        }
    }

    fn set_moves(&mut self, state: StateId, moves: Vec<Move>) {
        self.moves_left = self.moves_left.saturating_sub(moves.len());
        self.machine.states[state].moves = moves;
    }
}
