//! Hopcroft's minimization. States that lead to no match merge with the dead one.

use super::dfa::Dfa;
use crate::collections::{CollectVec, PushAll};

pub fn minimize(dfa: Dfa) -> Dfa {
    let blocks = equivalent_states(&dfa);
    // The start keeps a state of its own even if it is as good as dead.
    let mut kept = vec![Dfa::DEAD, Dfa::START];
    let mut numbers = vec![u16::MAX; dfa.states()];
    numbers[blocks[Dfa::START]] = Dfa::START as u16;
    numbers[blocks[Dfa::DEAD]] = Dfa::DEAD as u16;
    for accepts in [false, true] {
        for state in 0..dfa.states() {
            if dfa.accepts(state) == accepts && numbers[blocks[state]] == u16::MAX {
                numbers[blocks[state]] = kept.len() as u16;
                kept.push(state);
            }
        }
    }
    let mut moves = Vec::new();
    for &state in &kept {
        moves.push_all(dfa.row(state).iter().map(|&next| numbers[blocks[next as usize]]));
    }
    let accepting = kept.iter().map(|&state| dfa.accepts(state)).collect_vec();
    Dfa { alphabet: dfa.alphabet, moves, accepting }
}

/// The block of each state.
fn equivalent_states(dfa: &Dfa) -> Vec<usize> {
    let mut arrivals = vec![Vec::new(); dfa.states()];
    for state in 0..dfa.states() {
        for (class, &next) in dfa.row(state).iter().enumerate() {
            arrivals[next as usize].push((class, state));
        }
    }
    let mut partition = Partition::new(dfa.states());
    partition.split((0..dfa.states()).filter(|&state| dfa.accepts(state)));

    // A split makes its smaller half the new block, so each new block splits the others once.
    let mut sources = vec![Vec::new(); dfa.alphabet.classes];
    let mut splitter = 1;
    while splitter < partition.blocks.len() {
        let Block { start, end, .. } = partition.blocks[splitter];
        for &state in &partition.states[start..end] {
            for &(class, source) in &arrivals[state] {
                sources[class].push(source);
            }
        }
        for sources in sources.iter_mut().filter(|sources| !sources.is_empty()) {
            partition.split(sources.drain(..));
        }
        splitter += 1;
    }
    partition.block_of
}

struct Partition {
    /// The states, block by block.
    states: Vec<usize>,
    position_of: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Block>,
}

/// A part of [`Partition::states`]. During a split, its marked states come first.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    end: usize,
    marked: usize,
}

impl Partition {
    fn new(states: usize) -> Self {
        Partition {
            states: (0..states).collect_vec(),
            position_of: (0..states).collect_vec(),
            block_of: vec![0; states],
            blocks: vec![Block { start: 0, end: states, marked: 0 }],
        }
    }

    /// Parts these distinct states from the rest of their blocks.
    fn split(&mut self, marked: impl Iterator<Item = usize>) {
        let mut touched = Vec::new();
        for state in marked {
            let block = &mut self.blocks[self.block_of[state]];
            if block.marked == 0 {
                touched.push(self.block_of[state]);
            }
            let (from, to) = (self.position_of[state], block.start + block.marked);
            block.marked += 1;
            self.states.swap(from, to);
            self.position_of[self.states[from]] = from;
            self.position_of[state] = to;
        }
        for index in touched {
            let Block { start, end, marked } = self.blocks[index];
            let mut smaller = Block { start, end: start + marked, marked: 0 };
            let mut larger = Block { start: start + marked, end, marked: 0 };
            if 2 * marked > end - start {
                std::mem::swap(&mut smaller, &mut larger);
            }
            self.blocks[index] = larger;
            if smaller.start < smaller.end {
                for &state in &self.states[smaller.start..smaller.end] {
                    self.block_of[state] = self.blocks.len();
                }
                self.blocks.push(smaller);
            }
        }
    }
}
