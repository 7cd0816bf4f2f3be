//! Regular expressions over sets of characters, shared between the tokens that use them.

use crate::collections::{CollectVec, Map};

/// Ascending, disjoint ranges of code points, each with its first and last.
pub type CharSet = Vec<(u32, u32)>;

/// An index into [`Terms::sets`].
pub type SetId = usize;
/// An index into [`Terms::terms`].
pub type TermId = usize;

pub enum Term {
    Set(SetId),
    Sequence(Vec<TermId>),
    Choice(Vec<TermId>),
    Repeat {
        item: TermId,
        min: u32,
        max: Option<u32>,
    },
    /// An automaton that starts at its first state.
    Graph(Vec<GraphState>),
}

pub struct GraphState {
    pub accepts: bool,
    pub moves: Vec<(SetId, usize)>,
}

#[derive(Default)]
pub struct Terms {
    pub terms: Vec<Term>,
    pub sets: Vec<CharSet>,
    depths: Vec<usize>,
    /// Sets by their size and ends, which is cheaper than hashing the hundreds of ranges of `\w`.
    similar_sets: Map<(usize, u32, u32), Vec<SetId>>,
}

impl Terms {
    pub fn add(&mut self, term: Term) -> TermId {
        let below = match &term {
            Term::Set(_) | Term::Graph(_) => 0,
            Term::Sequence(items) | Term::Choice(items) => {
                items.iter().map(|&item| self.depths[item]).max().unwrap_or(0)
            }
            Term::Repeat { item, .. } => self.depths[*item],
        };
        self.depths.push(below + 1);
        self.terms.push(term);
        self.terms.len() - 1
    }

    pub fn depth(&self, term: TermId) -> usize {
        self.depths[term]
    }

    pub fn intern(&mut self, set: CharSet) -> SetId {
        let first = set.first().map_or(0, |range| range.0);
        let last = set.last().map_or(0, |range| range.1);
        let similar = self.similar_sets.entry((set.len(), first, last)).or_default();
        if let Some(&known) = similar.iter().find(|&&other| self.sets[other] == set) {
            return known;
        }
        similar.push(self.sets.len());
        self.sets.push(set);
        self.sets.len() - 1
    }

    pub fn one_of(&mut self, set: CharSet) -> TermId {
        let set = self.intern(set);
        self.add(Term::Set(set))
    }

    pub fn literal(&mut self, text: &str, ignore_case: bool) -> TermId {
        let items = text.chars().map(|character| {
            let cases = super::folding::cases(character, ignore_case);
            self.one_of(cases.into_iter().map(|case| (case as u32, case as u32)).collect_vec())
        });
        let items = items.collect_vec();
        self.add(Term::Sequence(items))
    }
}
