//! One point of the search, and the moves between such points.

use super::reduce::{Mask, Stack};
use super::table::{State, Table};
use crate::bits::TokenSet;
use crate::collections::PushAll;
use crate::diagrams::Carried;
use crate::lr::Choice;

/// Two parsers that have read the same symbols.
pub struct Pair {
    pub stacks: [Stack; 2],
    /// The candidates for the state below both stacks: a part of this state's sources.
    pub above: State,
    pub first_source: usize,
    pub below: Mask,
    pub next: TokenSet,
    /// The moves that they must make first. None once they have shifted.
    pub choices: Option<[Choice; 2]>,
    /// How many states on top cover the same texts in both.
    pub alike: usize,
    pub cost: u32,
    pub origin: Origin,
}

#[derive(Clone, Copy)]
pub enum Origin {
    Conflict,
    /// An earlier pair, reduced.
    Reduced(usize),
    Shifted(usize, Carried),
    /// An earlier pair, with this state below its stacks.
    Deepened(usize, State),
}

/// A pair that is not built until its turn comes.
#[derive(Clone, Copy)]
pub struct Move {
    pub origin: Origin,
    pub first_source: usize,
    pub cost: u32,
}

/// Where each part of a state's sources begins. A first state has one part, which is empty.
pub fn source_parts(table: &Table, state: State) -> impl Iterator<Item = usize> + use<> {
    (0..table.sources(state).len().max(1)).step_by(Mask::BITS as usize)
}

pub fn whole_part(table: &Table, state: State, first_source: usize) -> Mask {
    let count = (table.sources(state).len() - first_source) as u32;
    Mask::MAX.checked_shr(Mask::BITS.saturating_sub(count)).unwrap_or(0)
}

/// All that decides what becomes of a pair that has shifted.
pub fn key(pair: &Pair) -> Vec<u32> {
    let [left, right] = &pair.stacks;
    let deepened = matches!(pair.origin, Origin::Deepened(..));
    let mut key = vec![pair.above, pair.first_source as u32, u32::from(deepened)];
    key.extend_from_slice(&[0, 32, 64, 96].map(|shift| (pair.below >> shift) as u32));
    for stack in [left, right] {
        key.extend_from_slice(&[stack.kept as u32, stack.states.len() as u32]);
        key.extend_from_slice(&stack.states);
    }
    if deepened {
        key.push_all(pair.next.words().iter().flat_map(|&word| [word as u32, (word >> 32) as u32]));
    }
    key
}
