//! What may be merged, and which calls can come round to themselves.

use crate::bits::TokenSet;
use crate::collections::{CollectVec, PushAll};
use crate::fields::Field;
use crate::graph::{postorder, reachable, strong_components};
use crate::machine::{Action, EntryId, Machine, Move, State, StateId, may_be_deferred};
use crate::model::Grammar;
use crate::written::Written;

pub(super) struct Facts {
    /// By plain entry.
    pub entries: Vec<EntryFacts>,
    /// By plain state: whether its moves must stay as they are.
    pub is_fixed: Vec<bool>,
    /// By plain state: whether a reduction can come before the next token.
    pub can_end: Vec<bool>,
    /// By plain state: whether it follows a reduction in a rule that has several loosenesses.
    pub follows_a_looseness: Vec<bool>,
}

pub(super) struct EntryFacts {
    /// The real tokens that can start it.
    pub first: TokenSet,
    pub can_open: bool,
    /// It has precedence levels, so opening it copies a state for each.
    pub has_looseness: bool,
    /// It is one of many tokens. To open it only for those that have a rival saves most of its moves.
    pub is_word_list: bool,
    /// How many rules can stand one on another below it, each the only child of the one above.
    pub height: usize,
}

const MIN_WORD_LIST: usize = 8;

impl Facts {
    pub fn new(
        grammar: &Grammar,
        written: &Written,
        fields: &[Vec<Field>],
        plain: &Machine,
    ) -> Facts {
        let count = plain.states.len();
        let mut empty_steps = Vec::new();
        for (from, state) in plain.states.iter().enumerate() {
            for step in &state.moves {
                if matches!(step.action, Action::Call { entry, .. } if plain.entries[entry].nullable)
                {
                    empty_steps.push_all(step.action.targets().iter().map(|to| (from, to.index())));
                }
            }
        }
        let ends = (0..count).filter(|&state| plain.states[StateId::new(state)].reduces());
        let can_end = reachable(count, ends, empty_steps.iter().map(|&(from, to)| (to, from)));
        let only_children: Vec<Vec<usize>> = plain
            .entry_ids()
            .map(|entry| {
                let calls = calls_before_a_token(grammar, plain, entry).into_iter();
                let ends =
                    |call: &(EntryId, &[StateId])| call.1.iter().any(|to| can_end[to.index()]);
                calls.filter(ends).map(|call| call.0.index()).collect_vec()
            })
            .collect_vec();

        // GLL must see the whole of a cycle that takes no token, so those stay as they are.
        let mut is_fixed = vec![false; grammar.owners().count()];
        for (entry, on_cycle) in plain.entries.iter().zip(on_cycles(&only_children)) {
            // `#[prefer]` can compare left operands of two loosenesses only if the same moves follow both.
            let alternatives = grammar.alternatives_of(entry.owner).iter();
            let prefers = || alternatives.clone().any(|&id| grammar.alternatives[id].preferred);
            is_fixed[grammar.owner_index(entry.owner)] |=
                on_cycle || entry.has_looseness() && prefers();
        }
        let components = strong_components(count, &empty_steps);
        let loops = empty_steps.iter().filter(|(from, to)| components[*from] == components[*to]);
        let looping = loops.map(|&(from, _)| &plain.states[StateId::new(from)]);
        for state in looping.chain(plain.states.iter().filter(|state| must_stay(plain, state))) {
            state.owner.inspect(|&owner| is_fixed[grammar.owner_index(owner)] = true);
        }

        let mut heights = vec![0; plain.entries.len()];
        for entry in postorder(&only_children, &vec![false; heights.len()]) {
            let below = only_children[entry].iter().map(|&child| heights[child] + 1);
            heights[entry] = below.max().unwrap_or(0);
        }
        let entries = plain.entries.iter().zip(heights).map(|(entry, height)| {
            let start = &plain.states[entry.start];
            let is_shift = |step: &Move| matches!(step.action, Action::Shift { .. });
            EntryFacts {
                first: plain.real_tokens(&entry.first),
                can_open: !is_fixed[grammar.owner_index(entry.owner)]
                    && !may_be_deferred(grammar, written, fields, plain, entry.owner),
                has_looseness: entry.has_looseness(),
                is_word_list: entry.afters.len() == 1
                    && start.named.is_empty()
                    && start.moves.len() >= MIN_WORD_LIST
                    && start.moves.iter().all(is_shift),
                height,
            }
        });
        let of_state =
            |state: &State| state.owner.is_none_or(|it| is_fixed[grammar.owner_index(it)]);
        let mut follows_a_looseness = vec![false; count];
        for entry in plain.entries.iter().filter(|entry| entry.has_looseness()) {
            entry
                .afters
                .iter()
                .flatten()
                .for_each(|after| follows_a_looseness[after.index()] = true);
        }
        Facts {
            follows_a_looseness,
            entries: entries.collect_vec(),
            is_fixed: plain.states.iter().map(of_state).collect_vec(),
            can_end,
        }
    }
}

/// Whether it has a circular reduction, or paths that were left apart because merging them exploded.
fn must_stay(plain: &Machine, state: &State) -> bool {
    let is_circular = |step: &Move| step.circular && matches!(step.action, Action::Reduce { .. });
    let are_apart = |pair: &[Move]| {
        let taken = super::moves::taken(&pair[0]);
        taken.is_some()
            && taken == super::moves::taken(&pair[1])
            && plain.real_tokens(&pair[0].select).intersects(&pair[1].select)
    };
    state.moves.iter().any(is_circular) || state.moves.windows(2).any(are_apart)
}

/// The calls that an entry can make before it has taken a token, each with the states it returns to.
fn calls_before_a_token<'m>(
    grammar: &Grammar,
    machine: &'m Machine,
    entry: EntryId,
) -> Vec<(EntryId, &'m [StateId])> {
    let entry = &machine.entries[entry];
    let (mut calls, mut reached, mut next) = (Vec::new(), vec![entry.start], 0);
    while let Some(&state) = reached.get(next) {
        next += 1;
        let mut reach = |state: StateId| {
            if !reached.contains(&state) {
                reached.push(state);
            }
        };
        for step in machine.states[state].moves.iter().filter(|step| !step.select.is_empty()) {
            match &step.action {
                Action::Call { entry, returns } => {
                    calls.push((*entry, &returns[..]));
                    if machine.entries[*entry].nullable {
                        returns.iter().copied().for_each(&mut reach);
                    }
                }
                Action::Reduce { .. } => {
                    entry.after(grammar, &step.action).into_iter().for_each(&mut reach)
                }
                Action::Shift { .. } | Action::Return { .. } => {}
            }
        }
    }
    calls
}

fn on_cycles(successors: &[Vec<usize>]) -> Vec<bool> {
    let edges =
        successors.iter().enumerate().flat_map(|(from, to)| to.iter().map(move |&to| (from, to)));
    let components = strong_components(successors.len(), &edges.collect_vec());
    let is_on_cycle =
        |from: usize| successors[from].iter().any(|&to| components[to] == components[from]);
    (0..successors.len()).map(is_on_cycle).collect_vec()
}

/// Marks the calls of the entries that are still left-recursive.
pub(super) fn mark_circular_calls(grammar: &Grammar, merged: &mut Machine) {
    let callees = |entry| {
        calls_before_a_token(grammar, merged, entry).iter().map(|call| call.0.index()).collect_vec()
    };
    let is_circular = on_cycles(&merged.entry_ids().map(callees).collect_vec());
    for step in merged.states.iter_mut().flat_map(|state| &mut state.moves) {
        if let Action::Call { entry, .. } = step.action {
            step.circular = is_circular[entry.index()];
        }
    }
}
