//! The minimal deterministic automaton of one pattern.

use super::alphabet::Alphabet;
use super::nfa::Nfa;
use super::terms::{CharSet, GraphState, Term, TermId, Terms};
use super::{folding, minimize, subsets};
use crate::collections::CollectVec;
use crate::runtime::Order;

pub const MAX_STATES: usize = 4096;
/// Bounds the time that one pattern takes, to some tenths of a second without optimisation.
const MAX_STEPS: usize = 3_000_000;

pub struct TooLarge;

/// The steps left for one pattern.
pub struct Work(usize);

impl Work {
    pub fn new() -> Work {
        Work(MAX_STEPS)
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), TooLarge> {
        self.0 = self.0.checked_sub(steps).ok_or(TooLarge)?;
        Ok(())
    }
}

/// An automaton over classes of characters. Its accepting states come last, and unless it matches
/// nothing, every state but the dead one leads to one of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    pub(super) alphabet: Alphabet,
    /// For each state and class, the next state.
    pub(super) moves: Vec<u16>,
    pub(super) accepting: Vec<bool>,
}

impl Dfa {
    pub const DEAD: usize = 0;
    pub const START: usize = 1;

    /// With `shortest`, nothing goes on from a match.
    pub(super) fn new(
        terms: &Terms,
        term: TermId,
        minus: Option<TermId>,
        shortest: bool,
    ) -> Result<Dfa, TooLarge> {
        let mut work = Work::new();
        let nfa = Nfa::new(terms, term, minus, &mut work)?;
        Ok(minimize::minimize(subsets::determinize(&nfa, terms, shortest, &mut work)?))
    }

    /// Counts the dead state too.
    pub fn states(&self) -> usize {
        self.accepting.len()
    }

    pub fn accepts(&self, state: usize) -> bool {
        self.accepting[state]
    }

    /// The next state for each class.
    pub fn row(&self, state: usize) -> &[u16] {
        &self.moves[state * self.alphabet.classes..][..self.alphabet.classes]
    }

    /// The class of each ASCII character.
    pub fn ascii_classes(&self) -> [u8; 128] {
        self.alphabet.ascii()
    }

    /// The classes that hold a character outside ASCII.
    pub fn wide_classes(&self) -> Vec<usize> {
        let mut wide = vec![false; self.alphabet.classes];
        for (_, last, class) in self.alphabet.ranges() {
            wide[class] |= last >= 128;
        }
        (0..wide.len()).filter(|&class| wide[class]).collect_vec()
    }

    /// Whether it matches only so many texts.
    pub(super) fn is_finite(&self) -> bool {
        let moves = |from| self.row(from).iter().map(move |&to| (from, to as usize));
        let moves = (0..self.states()).flat_map(moves).filter(|it| it.1 != 0).collect_vec();
        let components = crate::graph::strong_components(self.states(), &moves);
        moves.iter().all(|&(from, to)| components[from] != components[to])
    }

    pub(super) fn is_empty(&self) -> bool {
        !self.accepting.contains(&true)
    }

    pub(super) fn step(&self, state: usize, character: char) -> usize {
        self.row(state)[self.alphabet.class_of(character)] as usize
    }

    pub(super) fn walk(&self, text: &str) -> usize {
        text.chars().fold(Dfa::START, |state, character| self.step(state, character))
    }

    /// Whether it matches the word, or with `any_case` some spelling of it.
    pub(super) fn matches(&self, word: &str, any_case: bool) -> bool {
        if !any_case {
            return self.accepts(self.walk(word));
        }
        let mut states = vec![Dfa::START];
        for character in word.chars() {
            let cases = folding::cases(character, true);
            let steps = |&state| cases.iter().map(move |&case| self.step(state, case));
            states = states.iter().flat_map(steps).filter(|&next| next != Dfa::DEAD).collect_vec();
            states.order();
            states.dedup();
        }
        states.iter().any(|&state| self.accepts(state))
    }

    pub(super) fn to_term(&self, terms: &mut Terms) -> TermId {
        let mut sets = vec![CharSet::new(); self.alphabet.classes];
        for (first, last, class) in self.alphabet.ranges() {
            sets[class].push((first, last));
        }
        let sets = sets.into_iter().map(|set| terms.intern(set)).collect_vec();
        let graph = (Dfa::START..self.states()).map(|state| {
            let moves = sets.iter().zip(self.row(state)).filter(|(_, next)| **next != 0);
            let moves = moves.map(|(&set, &next)| (set, next as usize - Dfa::START)).collect_vec();
            GraphState { accepts: self.accepts(state), moves }
        });
        terms.add(Term::Graph(graph.collect_vec()))
    }
}
