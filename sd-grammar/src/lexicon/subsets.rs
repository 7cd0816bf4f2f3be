//! The subset construction.

use super::alphabet::Alphabet;
use super::dfa::{Dfa, MAX_STATES, TooLarge, Work};
use super::nfa::{ACCEPT, Nfa, REJECT, State};
use super::terms::Terms;
use crate::collections::Map;
use crate::runtime::Order;

/// A cell of the table costs this many steps, here and in the passes that follow.
const STEPS_PER_CELL: usize = 8;

pub fn determinize(
    nfa: &Nfa,
    terms: &Terms,
    shortest: bool,
    work: &mut Work,
) -> Result<Dfa, TooLarge> {
    let (mut used, mut index_of_set) = (Vec::new(), vec![usize::MAX; terms.sets.len()]);
    for state in &nfa.states {
        if let State::Step(set, _) = *state
            && index_of_set[set] == usize::MAX
        {
            index_of_set[set] = used.len();
            used.push(&terms.sets[set]);
        }
    }
    let (alphabet, members) = Alphabet::new(&used, work)?;

    let mut closure = Closure { nfa, seen_in: vec![0; nfa.states.len()], round: 0 };
    let start = closure.of(&nfa.starts, work)?;
    let mut subsets = vec![Vec::new(), start.clone()];
    let mut numbers = Map::from_iter([(start, Dfa::START as u16), (Vec::new(), Dfa::DEAD as u16)]);
    let mut targets = vec![Vec::new(); alphabet.classes];
    let (mut moves, mut accepting) = (Vec::new(), Vec::new());
    while accepting.len() < subsets.len() {
        work.spend(STEPS_PER_CELL * alphabet.classes)?;
        let subset = std::mem::take(&mut subsets[accepting.len()]);
        let accepts = subset.first() == Some(&ACCEPT) && subset.get(1) != Some(&REJECT);
        accepting.push(accepts);
        for &state in if shortest && accepts { &[][..] } else { &subset } {
            if let State::Step(set, next) = nfa.states[state] {
                let classes = &members[index_of_set[set]];
                work.spend(classes.len())?;
                for &class in classes {
                    targets[class as usize].push(next);
                }
            }
        }
        for class in 0..targets.len() {
            let next = if targets[class].is_empty() {
                Dfa::DEAD as u16
            } else if class > 0 && targets[class] == targets[class - 1] {
                moves[moves.len() - 1]
            } else {
                *numbers.entry(closure.of(&targets[class], work)?).or_insert_with(|subset| {
                    subsets.push(subset.clone());
                    subsets.len() as u16 - 1
                })
            };
            moves.push(next);
        }
        targets.iter_mut().for_each(Vec::clear);
        if subsets.len() > MAX_STATES {
            return Err(TooLarge);
        }
    }
    Ok(Dfa { alphabet, moves, accepting })
}

struct Closure<'a> {
    nfa: &'a Nfa,
    seen_in: Vec<u32>,
    round: u32,
}

impl Closure<'_> {
    /// The states other than forks that can be reached without reading, in ascending order.
    fn of(&mut self, starts: &[usize], work: &mut Work) -> Result<Vec<usize>, TooLarge> {
        self.round += 1;
        let (mut pending, mut found) = (starts.to_vec(), Vec::new());
        while let Some(state) = pending.pop() {
            work.spend(3)?;
            if self.seen_in[state] != self.round {
                self.seen_in[state] = self.round;
                match &self.nfa.states[state] {
                    State::Fork(ways) => pending.extend_from_slice(ways),
                    State::Final | State::Step(..) => found.push(state),
                }
            }
        }
        found.order();
        Ok(found)
    }
}
