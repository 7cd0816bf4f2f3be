//! A lexer rule's automaton, as ANTLR runs it.
//!
//! The ways through a rule are tried in order. Once one has matched, the later ones that have
//! passed a non-greedy loop are dropped. So `'"' ('\\"' | .)*? '"'` is neither a shortest nor a
//! longest match.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::dfa::{self, Dfa, Move, Ranges};
use crate::import::characters::Set;
use crate::import::expr::{Count, Expr};

/// The body of each lexer rule.
pub type Rules = HashMap<String, Expr>;

const MAX_STEPS: usize = 5_000_000;
/// As sd's own limit on a token.
const MAX_STATES: usize = 4096;
const MAX_DEPTH: usize = 2000;

const ACCEPT: usize = 0;
const DEAD: usize = 1;

pub struct TooLarge;

enum State {
    Step(Rc<Ranges>, usize),
    Fork { ways: Vec<usize>, lazy: bool },
}

/// A state, and whether the way to it has passed a non-greedy loop.
type Thread = (usize, bool);

pub struct Nfa<'r> {
    rules: &'r Rules,
    states: Vec<State>,
    /// The rules that are being built, each with its first state and the one after it.
    calls: Vec<(&'r str, usize, usize)>,
    /// How many more of those may be a rule inside itself.
    recursions: usize,
    depth: usize,
    steps: usize,
    is_cut: bool,
}

impl<'r> Nfa<'r> {
    /// Also says whether there was more recursion than it was allowed to follow.
    pub fn dfa(
        expr: &'r Expr,
        rules: &'r Rules,
        recursions: usize,
    ) -> Result<(Dfa, bool), TooLarge> {
        let (states, calls) = (Vec::new(), Vec::new());
        let mut nfa =
            Nfa { rules, states, calls, recursions, depth: 0, steps: MAX_STEPS, is_cut: false };
        [ACCEPT, DEAD].iter().for_each(|_| _ = nfa.fork(Vec::new(), false));
        let start = nfa.build(expr, ACCEPT)?;
        Ok((nfa.determinize(start)?, nfa.is_cut))
    }

    fn spend(&mut self, steps: usize) -> Result<(), TooLarge> {
        self.steps = self.steps.checked_sub(steps).ok_or(TooLarge)?;
        Ok(())
    }

    fn fork(&mut self, ways: Vec<usize>, lazy: bool) -> usize {
        self.states.push(State::Fork { ways, lazy });
        self.states.len() - 1
    }

    fn step(&mut self, ranges: Ranges, next: usize) -> usize {
        self.states.push(State::Step(Rc::new(ranges), next));
        self.states.len() - 1
    }

    /// Builds backwards from the state that comes next.
    fn build(&mut self, expr: &'r Expr, next: usize) -> Result<usize, TooLarge> {
        self.depth += 1;
        self.spend(if self.depth > MAX_DEPTH { usize::MAX } else { 50 })?;
        let start = match expr {
            Expr::Name(name) => self.call(&name.text, next)?,
            Expr::Set(set) => self.step(dfa::ranges(&set.class()), next),
            Expr::End => self.step(vec![(dfa::END, dfa::END)], next),
            Expr::Literal(literal) => literal.text.chars().rev().fold(next, |next, character| {
                let mut set = Set::range(character as u32, character as u32);
                if literal.any_case {
                    set.add_cases();
                }
                self.step(dfa::ranges(&set.class()), next)
            }),
            Expr::Sequence(items) => {
                items.iter().try_rfold(next, |next, it| self.build(it, next))?
            }
            Expr::Choice(options) => {
                let ways =
                    options.iter().map(|it| self.build(it, next)).collect::<Result<_, _>>()?;
                self.fork(ways, false)
            }
            &Expr::Repeat(ref item, Count { min, max, lazy }) => {
                let fork = self.fork(Vec::new(), lazy);
                let again = self.build(item, if max.is_none() { fork } else { next })?;
                let ways = if lazy { vec![next, again] } else { vec![again, next] };
                self.states[fork] = State::Fork { ways, lazy };
                if min == 0 { fork } else { again }
            }
            _ => DEAD,
        };
        self.depth -= 1;
        Ok(start)
    }

    /// Recursion at the very end of a rule is a loop.
    fn call(&mut self, name: &'r str, next: usize) -> Result<usize, TooLarge> {
        if let Some(call) = self.calls.iter().find(|call| call.0 == name && call.2 == next) {
            return Ok(call.1);
        }
        let recursion = usize::from(self.calls.iter().any(|call| call.0 == name));
        if recursion > self.recursions {
            self.is_cut = true;
            return Ok(DEAD);
        }
        let entry = self.fork(Vec::new(), false);
        self.recursions -= recursion;
        self.calls.push((name, entry, next));
        let ways = vec![self.build(&self.rules[name], next)?];
        self.calls.pop();
        self.recursions += recursion;
        self.states[entry] = State::Fork { ways, lazy: false };
        Ok(entry)
    }

    /// The threads that wait for a character, in order, and whether one has matched.
    fn closure(&mut self, threads: &[Thread]) -> Result<(Vec<Thread>, bool), TooLarge> {
        let (mut waiting, mut accepts, mut seen) = (Vec::new(), false, HashSet::new());
        let mut pending: Vec<_> = threads.iter().rev().copied().collect();
        while let Some(thread @ (state, is_lazy)) = pending.pop() {
            match &self.states[state] {
                _ if !seen.insert(thread) => {}
                _ if state == ACCEPT => accepts = true,
                State::Step(..) if accepts && is_lazy => {}
                State::Step(..) => waiting.push(thread),
                State::Fork { ways, lazy } => {
                    pending.extend(ways.iter().rev().map(|&way| (way, is_lazy || *lazy)));
                }
            }
        }
        self.spend(seen.len())?;
        Ok((waiting, accepts))
    }

    fn determinize(&mut self, start: usize) -> Result<Dfa, TooLarge> {
        let is_ordered = self.states.iter().any(|it| matches!(it, State::Fork { lazy: true, .. }));
        let mut subsets = vec![self.closure(&[(start, false)])?];
        let mut numbers = HashMap::from([(subsets[0].clone(), 0)]);
        let mut states = Vec::new();
        while let Some((threads, accepts)) = subsets.get(states.len()).cloned() {
            let (mut moves, mut known) = (Vec::new(), HashMap::new());
            for (first, last, stepped) in self.steps_of(&threads)? {
                let to = match known.get(&stepped) {
                    Some(&to) => to,
                    None => {
                        let mut subset = self.closure(&stepped)?;
                        if !is_ordered {
                            subset.0.sort();
                        }
                        let to = *numbers.entry(subset.clone()).or_insert(subsets.len());
                        subsets.extend((to == subsets.len()).then_some(subset));
                        *known.entry(stepped).or_insert(to)
                    }
                };
                moves.push(Move { first, last, to });
            }
            states.push(dfa::State { accepts, moves });
            if states.len() > MAX_STATES {
                return Err(TooLarge);
            }
        }
        Ok(Dfa::new(states))
    }

    /// Each stretch of characters that the threads treat alike, and where it takes them.
    fn steps_of(&mut self, threads: &[Thread]) -> Result<Vec<(u32, u32, Vec<Thread>)>, TooLarge> {
        let steps = threads.iter().filter_map(|&(state, is_lazy)| match &self.states[state] {
            State::Step(ranges, next) => Some((ranges.clone(), (*next, is_lazy))),
            State::Fork { .. } => None,
        });
        let steps: Vec<_> = steps.collect();
        let bounds = dfa::bounds(steps.iter().flat_map(|step| step.0.iter().copied()));
        let mut stretches: Vec<_> =
            bounds.windows(2).map(|it| (it[0], it[1] - 1, Vec::new())).collect();
        for (ranges, thread) in &steps {
            for &(first, last) in ranges.iter() {
                let covered = bounds.partition_point(|&it| it < first)
                    ..bounds.partition_point(|&it| it <= last);
                self.spend(covered.len())?;
                stretches[covered].iter_mut().for_each(|stretch| stretch.2.push(*thread));
            }
        }
        stretches.retain(|stretch| !stretch.2.is_empty());
        Ok(stretches)
    }
}
