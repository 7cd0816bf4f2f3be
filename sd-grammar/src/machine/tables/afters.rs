//! Packs where reductions lead: a table with a row for each entry and a column for each kind of node.
//!
//! An entry makes few kinds and is asked about no others, so the rows are laid over each other and
//! need no check.

use crate::collections::CollectVec;
use crate::machine::Machine;
use crate::model::{Grammar, Owner};

/// A row that fits nowhere in this many last cells is put after them, which bounds the search.
const SEARCHED_CELLS: usize = 400;
const FREE: u32 = u32::MAX;

/// Numbers the kinds of node: each looseness of each rule.
pub(super) struct Kinds {
    /// By owner.
    firsts: Vec<usize>,
}

impl Kinds {
    /// Rules that are opened together are numbered together, so that rows are short.
    pub fn new(grammar: &Grammar, machine: &Machine) -> Kinds {
        let (mut firsts, mut count) = (vec![None; grammar.owners().count()], 0);
        for entry in &machine.entries {
            let opened = entry.opened.iter().map(|opened| (opened.owner, &opened.afters));
            for (owner, afters) in opened.chain([(entry.owner, &entry.afters)]) {
                let first = &mut firsts[grammar.owner_index(owner)];
                if first.is_none() && !afters.is_empty() {
                    *first = Some(count);
                    count += afters.len();
                }
            }
        }
        Kinds { firsts: firsts.into_iter().map(Option::unwrap_or_default).collect_vec() }
    }

    pub fn of(&self, grammar: &Grammar, owner: Owner, looseness: usize) -> usize {
        self.firsts[grammar.owner_index(owner)] + looseness
    }
}

/// Adds a row of kinds and states, and returns the index of its column 0, which may be negative.
pub(super) fn add_row(afters: &mut Vec<u32>, row: &[(usize, u32)]) -> u32 {
    let least = row.iter().map(|cell| cell.0).min().unwrap_or(0);
    let cells = afters.as_slice();
    let fits = |start: usize| {
        row.iter().all(|(kind, _)| cells.get(start + kind - least).is_none_or(|&cell| cell == FREE))
    };
    let mut start = cells.len().saturating_sub(SEARCHED_CELLS);
    while start < cells.len() && (cells[start] != FREE || !fits(start)) {
        start += 1;
    }
    for &(kind, state) in row {
        let index = start + kind - least;
        afters.resize(afters.len().max(index + 1), FREE);
        afters[index] = state;
    }
    (start as u32).wrapping_sub(least as u32)
}
