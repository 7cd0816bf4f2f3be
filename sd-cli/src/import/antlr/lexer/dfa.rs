//! The texts that a lexer rule matches, as a deterministic automaton that can be compared and cut.

use std::collections::HashMap;

use regex_syntax::hir::ClassUnicode;
use sd_grammar::graph;

use crate::import::characters::{class_of, has_case};

/// Characters are numbered without the gap that surrogates leave, and the end of the input follows.
pub const END: u32 = char::MAX as u32 + 1 - GAP;
const GAP: u32 = 0x800;

/// Ascending, each with its first and last.
pub type Ranges = Vec<(u32, u32)>;

fn number(character: char) -> u32 {
    character as u32 - if character > '\u{d7ff}' { GAP } else { 0 }
}

fn character(number: u32) -> char {
    char::from_u32(number + if number > 0xd7ff { GAP } else { 0 }).unwrap_or(char::MAX)
}

pub fn ranges(class: &ClassUnicode) -> Ranges {
    class.iter().map(|range| (number(range.start()), number(range.end()))).collect()
}

pub fn class<'m>(moves: impl IntoIterator<Item = &'m Move>) -> ClassUnicode {
    let ranges = moves.into_iter().map(|it| (character(it.first), character(it.last)));
    class_of(&ranges.collect::<Vec<_>>())
}

/// Where some range starts, or has just ended.
pub fn bounds(ranges: impl Iterator<Item = (u32, u32)>) -> Vec<u32> {
    let mut bounds: Vec<_> = ranges.flat_map(|(first, last)| [first, last + 1]).collect();
    bounds.sort();
    bounds.dedup();
    bounds
}

/// It starts at state 0. Every other state is reached from there, and leads to a match.
#[derive(Clone)]
pub struct Dfa {
    pub states: Vec<State>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct State {
    pub accepts: bool,
    /// Ascending.
    pub moves: Vec<Move>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Move {
    pub first: u32,
    pub last: u32,
    pub to: usize,
}

impl State {
    fn target(&self, number: u32) -> Option<usize> {
        let step = self.moves.get(self.moves.partition_point(|it| it.last < number))?;
        (step.first <= number).then_some(step.to)
    }

    pub fn takes(&self, character: char) -> bool {
        self.target(number(character)).is_some()
    }

    /// Drops the moves to states that have no new number.
    fn renumbered(&self, number: impl Fn(usize) -> Option<usize>) -> State {
        let mut moves: Vec<Move> = Vec::new();
        for step in self.moves.iter().filter_map(|it| Some(Move { to: number(it.to)?, ..*it })) {
            match moves.last_mut() {
                Some(last) if last.to == step.to && last.last + 1 == step.first => {
                    last.last = step.last
                }
                _ => moves.push(step),
            }
        }
        State { accepts: self.accepts, moves }
    }
}

fn edges(states: &[State]) -> Vec<Vec<usize>> {
    states.iter().map(|state| state.moves.iter().map(|it| it.to).collect()).collect()
}

impl Default for Dfa {
    fn default() -> Dfa {
        Dfa { states: vec![State::default()] }
    }
}

impl Dfa {
    pub fn new(states: Vec<State>) -> Dfa {
        let (edges, mut is_live) = (edges(&states), vec![false; states.len()]);
        let accepting = (0..states.len()).filter(|&it| states[it].accepts);
        graph::flood(&graph::reversed(&edges), accepting, &mut is_live);
        let kept = graph::flood(&edges, [0], &mut is_live.iter().map(|it| !it).collect::<Vec<_>>());
        let mut numbers = vec![None; states.len()];
        kept.iter().enumerate().for_each(|(number, &state)| numbers[state] = Some(number));
        let states: Vec<_> =
            kept.iter().map(|&it| states[it].renumbered(|to| numbers[to])).collect();
        if states.is_empty() { Dfa::default() } else { Dfa { states } }
    }

    fn changed(&self, change: impl Fn(&State) -> State) -> Dfa {
        Dfa::new(self.states.iter().map(change).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.states[0] == State::default()
    }

    pub fn is_finite(&self) -> bool {
        let edges = edges(&self.states);
        let components = graph::components_of(&edges);
        (0..edges.len())
            .all(|from| edges[from].iter().all(|&to| components[to] != components[from]))
    }

    pub fn without_empty_text(&self) -> Dfa {
        let shifted = self.states.iter().map(|state| state.renumbered(|to| Some(to + 1)));
        let start = shifted.clone().take(1).map(|start| State { accepts: false, ..start });
        Dfa::new(start.chain(shifted).collect())
    }

    /// What it matches anywhere, and what it matches only at the end of the input. Neither has the
    /// empty text.
    pub fn split_at_end(&self) -> (Dfa, Dfa) {
        let inside = |state: &State| {
            let moves = state.moves.iter().filter(|it| it.first < END);
            moves.map(|&it| Move { last: it.last.min(END - 1), ..it }).collect()
        };
        let accepts_at_end = |state: &State| {
            let ends = std::iter::successors(state.target(END), |&it| self.states[it].target(END));
            !state.accepts && ends.take(self.states.len()).any(|it| self.states[it].accepts)
        };
        let anywhere = self.changed(|it| State { accepts: it.accepts, moves: inside(it) });
        let at_end = self.changed(|it| State { accepts: accepts_at_end(it), moves: inside(it) });
        (anywhere.without_empty_text(), at_end.without_empty_text())
    }

    /// Nothing goes on from a match.
    pub fn shortest(&self) -> Dfa {
        self.changed(|it| {
            if it.accepts { State { accepts: true, moves: Vec::new() } } else { it.clone() }
        })
    }

    /// The texts that a longer match starts with.
    pub fn unfinished(&self) -> Dfa {
        self.changed(|it| State { accepts: !it.moves.is_empty(), moves: it.moves.clone() })
    }

    pub fn both(&self, other: &Dfa) -> Dfa {
        self.product(other, true)
    }

    pub fn minus(&self, other: &Dfa) -> Dfa {
        self.product(other, false)
    }

    pub fn equals(&self, other: &Dfa) -> bool {
        self.minus(other).is_empty() && other.minus(self).is_empty()
    }

    /// The texts that it matches, and for which `other` gives `wanted`.
    fn product(&self, other: &Dfa, wanted: bool) -> Dfa {
        let (mut pairs, mut states, dead) = (vec![(0, Some(0))], Vec::new(), State::default());
        let mut numbers = HashMap::from([(pairs[0], 0)]);
        while let Some(&(ours, theirs)) = pairs.get(states.len()) {
            let (ours, theirs) = (&self.states[ours], theirs.map_or(&dead, |it| &other.states[it]));
            let bounds =
                bounds(ours.moves.iter().chain(&theirs.moves).map(|it| (it.first, it.last)));
            let moves = bounds.windows(2).filter_map(|stretch| {
                let pair = (ours.target(stretch[0])?, theirs.target(stretch[0]));
                (!wanted || pair.1.is_some()).then(|| {
                    let to = *numbers.entry(pair).or_insert(pairs.len());
                    pairs.extend((to == pairs.len()).then_some(pair));
                    Move { first: stretch[0], last: stretch[1] - 1, to }
                })
            });
            states.push(State {
                accepts: ours.accepts && theirs.accepts == wanted,
                moves: moves.collect(),
            });
        }
        Dfa::new(states)
    }

    pub fn minimal(&self) -> Dfa {
        let (mut classes, mut count) = (vec![0; self.states.len()], 0);
        loop {
            let (mut numbers, mut states) = (HashMap::new(), Vec::new());
            let refined = self.states.iter().map(|state| {
                let state = state.renumbered(|to| Some(classes[to]));
                let class = *numbers.entry(state.clone()).or_insert(states.len());
                states.extend((class == states.len()).then_some(state));
                class
            });
            classes = refined.collect();
            if std::mem::replace(&mut count, states.len()) == states.len() {
                return Dfa { states };
            }
        }
    }

    pub fn after(&self, text: &str) -> Option<&State> {
        text.chars()
            .try_fold(&self.states[0], |it, next| Some(&self.states[it.target(number(next))?]))
    }

    pub fn matches(&self, text: &str) -> bool {
        self.after(text).is_some_and(|state| state.accepts)
    }

    /// The characters that make a match when one is added to the text.
    pub fn completing(&self, text: &str) -> ClassUnicode {
        let moves = self.after(text).into_iter().flat_map(|state| &state.moves);
        class(moves.filter(|it| self.states[it.to].accepts))
    }

    /// One of the shortest texts that it matches, in letters and digits where it can be.
    pub fn example(&self) -> String {
        let (mut found, mut seen) = (vec![(0, String::new())], vec![false; self.states.len()]);
        for index in 0.. {
            let Some((state, text)) = found.get(index).cloned() else { break };
            let state = &self.states[state];
            if state.accepts {
                return text;
            }
            let plain = ('a'..='z').chain('0'..='9').chain('!'..='~').map(number);
            for next in plain.chain(state.moves.iter().map(|it| it.first)) {
                if let Some(to) =
                    state.target(next).filter(|&to| !std::mem::replace(&mut seen[to], true))
                {
                    found.push((to, format!("{text}{}", character(next))));
                }
            }
        }
        String::new()
    }

    /// All its texts, if there are at most so many. With `any_case` each stands for all its cases.
    pub fn words(&self, most: usize, any_case: bool) -> Option<Vec<String>> {
        let dfa = self.is_finite().then(|| self.minimal())?;
        let (mut words, mut pending) = (Vec::new(), vec![(&dfa.states[0], String::new())]);
        while let Some((state, text)) = pending.pop() {
            for step in state.moves.iter().rev() {
                for next in (step.first..=step.last).rev().map(character) {
                    let cases = [next.to_lowercase().next()?, next.to_uppercase().next()?];
                    let folds = any_case && has_case(&next.to_string());
                    let is_partial =
                        folds && cases.iter().any(|&it| state.target(number(it)) != Some(step.to));
                    if is_partial || words.len() + pending.len() > most {
                        return None;
                    }
                    if !folds || next == cases[0] {
                        pending.push((&dfa.states[step.to], format!("{text}{next}")));
                    }
                }
            }
            words.extend(state.accepts.then_some(text));
        }
        Some(words)
    }
}
