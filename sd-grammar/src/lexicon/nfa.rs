//! Thompson's construction, built backwards from the state that comes next.

use super::dfa::{TooLarge, Work};
use super::terms::{SetId, Term, TermId, Terms};
use crate::collections::{CollectVec, PushAll};

/// Building a state takes as long as this many steps of the later passes.
const STEPS_PER_STATE: usize = 40;

pub const ACCEPT: usize = 0;
/// The end of a subtracted word.
pub const REJECT: usize = 1;

pub enum State {
    Final,
    Step(SetId, usize),
    Fork(Vec<usize>),
}

pub struct Nfa {
    pub states: Vec<State>,
    pub starts: Vec<usize>,
}

impl Nfa {
    pub fn new(
        terms: &Terms,
        term: TermId,
        minus: Option<TermId>,
        work: &mut Work,
    ) -> Result<Nfa, TooLarge> {
        let mut builder = Builder { terms, states: vec![State::Final, State::Final], work };
        let mut starts = vec![builder.build(term, ACCEPT)?];
        if let Some(minus) = minus {
            starts.push(builder.build(minus, REJECT)?);
        }
        Ok(Nfa { states: builder.states, starts })
    }
}

struct Builder<'a> {
    terms: &'a Terms,
    states: Vec<State>,
    work: &'a mut Work,
}

impl Builder<'_> {
    fn build(&mut self, term: TermId, mut next: usize) -> Result<usize, TooLarge> {
        self.work.spend(STEPS_PER_STATE)?;
        let terms = self.terms;
        match &terms.terms[term] {
            Term::Set(set) => next = self.add(State::Step(*set, next)),
            Term::Sequence(items) => {
                for &item in items.iter().rev() {
                    next = self.build(item, next)?;
                }
            }
            Term::Choice(items) => {
                let starts = items.iter().map(|&item| self.build(item, next));
                let starts = starts.collect::<Result<_, _>>()?;
                next = self.add(State::Fork(starts));
            }
            &Term::Repeat { item, min, max: Some(max) } => {
                let exit = next;
                for _ in min..max {
                    let again = self.build(item, next)?;
                    next = self.add(State::Fork(vec![again, exit]));
                }
                for _ in 0..min {
                    next = self.build(item, next)?;
                }
            }
            &Term::Repeat { item, min, max: None } => {
                let fork = self.add(State::Final);
                let again = self.build(item, fork)?;
                self.states[fork] = State::Fork(vec![again, next]);
                next = if min == 0 { fork } else { again };
                for _ in 1..min {
                    next = self.build(item, next)?;
                }
            }
            Term::Graph(graph) => {
                let first = self.states.len();
                self.states.push_all(graph.iter().map(|_| State::Final));
                for (index, state) in graph.iter().enumerate() {
                    self.work.spend(STEPS_PER_STATE * (1 + state.moves.len()))?;
                    let moves = state.moves.iter();
                    let mut ways = moves
                        .map(|&(set, to)| self.add(State::Step(set, first + to)))
                        .collect_vec();
                    ways.push_all(state.accepts.then_some(next));
                    self.states[first + index] = State::Fork(ways);
                }
                next = first;
            }
        }
        Ok(next)
    }

    fn add(&mut self, state: State) -> usize {
        self.states.push(state);
        self.states.len() - 1
    }
}
