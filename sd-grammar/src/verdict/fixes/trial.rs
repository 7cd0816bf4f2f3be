//! Tries one edit on a copy of the grammar.

use std::cell::Cell;
use std::ops::Range;

use super::candidates::{Candidate, mark};
use super::edit::Row;
use super::guards::own_passages;
use super::sample::{Input, Sampler};
use crate::bits::TokenSet;
use crate::collections::{CollectVec, PushAll, SortedSet};
use crate::diagrams::Diagrams;
use crate::model::{AlternativeId, Grammar, TokenId};
use crate::runtime::{Budget, inspect};
use crate::verdict::cause::Cause;
use crate::verdict::effort::{Effort, Kind, Stage};
use crate::verdict::findings::{Finding, Findings};
use crate::verdict::parting::{Branch, Parting};
use crate::verdict::{Verdict, seek};
use crate::{Ambiguity, Compiled, Count};

pub enum Outcome {
    /// It is no valid grammar, or the steps ran out.
    Unknown,
    StillAmbiguous,
    Loses(String),
    /// The same cause gives this witness. For a `!`, these tokens pass its place there.
    Returns(String, TokenSet),
    /// `keeps` is the tree that is left, if it is one of the two.
    Works {
        keeps: Option<usize>,
        merit: Merit,
    },
}

/// The best comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Merit {
    Clear,
    /// The same alternatives have another ambiguity.
    Partial,
    /// Some part of them is in no tree of the sample any more.
    Deadening,
}

/// An alternative, and the name of a child that it has in some tree.
type Part = (AlternativeId, String);

/// A node, as it can be told in any copy of the grammar: its alternative's mark, and its tokens.
type Trace = (Option<usize>, Range<usize>);

pub struct Trial<'a, 's> {
    pub compiled: &'a Compiled,
    pub row: &'a Row,
    pub finding: &'a Finding,
    pub sampler: &'a mut Sampler<'s>,
    /// Made when the first edit gets that far.
    pub covering: Option<Vec<Input>>,
    /// What the trees of those inputs are made of.
    pub parts: Option<SortedSet<Part>>,
}

/// The steps for reading and compiling a grammar.
pub fn price_of_copy(compiled: &Compiled) -> usize {
    30_000 + 600 * compiled.machine.move_count() + 1500 * compiled.grammar.tokens.len()
}

fn parts_of(compiled: &Compiled, input: &Input, budget: &mut Budget) -> Vec<Part> {
    const MOST_READINGS: usize = 4;
    let of_node = |node: &Ambiguity<'_>| {
        let (alternatives, mut parts) =
            (&compiled.grammar.rules[compiled.rule_of(node)].alternatives, Vec::new());
        for reading in node.readings().take(MOST_READINGS) {
            let names = reading.children().map(|child| child.name()).chain([""]);
            parts
                .push_all(names.map(|name| (alternatives[reading.alternative()], name.to_owned())));
        }
        parts
    };
    let parts = input.read(compiled, budget, &of_node).map(|it| it.1.concat()).unwrap_or_default();
    budget.spend(20 * parts.len());
    parts
}

impl Trial<'_, '_> {
    pub fn run(&mut self, candidate: &Candidate, budget: &mut Budget) -> Outcome {
        budget.spend(price_of_copy(self.compiled));
        let grammar = self.row.edited(&candidate.changes);
        let copy = grammar.and_then(Compiled::unmerged);
        let Some(copy) = copy.filter(|_| !budget.is_spent()) else { return Outcome::Unknown };
        let witness = Input::of(&self.finding.parting, self.compiled);
        let keeps = match self.trees(&copy, &witness, budget) {
            None => return Outcome::Loses(witness.text),
            Some((Count::Exactly(1), traces)) => self.kept_side(&traces),
            Some(_) => return Outcome::StillAmbiguous,
        };

        let covering = self
            .covering
            .get_or_insert_with(|| self.sampler.covering(&self.finding.parting, budget));
        if let Some(lost) = covering.iter().position(|input| !input.parses(&copy, budget)) {
            // The next edit is likely to lose it too.
            covering[..=lost].rotate_right(1);
            return Outcome::Loses(covering[0].text.clone());
        }
        if let Some(guard) = &candidate.guard {
            let aimed = self.sampler.aimed(guard.alternative, &guard.tokens, budget);
            if let Some(lost) = aimed.into_iter().find(|input| !input.parses(&copy, budget)) {
                return Outcome::Loses(lost.text);
            }
        }
        match self.search(&copy, candidate, budget) {
            _ if budget.is_spent() => Outcome::Unknown,
            Ok(_) if candidate.only_filters && self.deadens(&copy, budget) => {
                Outcome::Works { keeps, merit: Merit::Deadening }
            }
            Ok(merit) => Outcome::Works { keeps, merit },
            Err(outcome) => outcome,
        }
    }

    /// For a copy with the same alternatives: whether the sample's trees have lost one of their parts.
    fn deadens(&mut self, copy: &Compiled, budget: &mut Budget) -> bool {
        let inputs =
            self.covering.iter().flatten().filter(|it| !it.tokens.is_empty()).collect_vec();
        let parts = self.parts.get_or_insert_with(|| {
            inputs.iter().flat_map(|input| parts_of(self.compiled, input, budget)).collect()
        });
        let involved = (0..2).flat_map(|side| self.finding.parting.own_nodes(side)).collect_vec();
        let mut unseen = parts.to_vec();
        unseen.retain(|part| involved.iter().any(|node| node.alternative == Some(part.0)));
        !inputs.into_iter().any(|input| {
            let seen = SortedSet::from_iter(parts_of(copy, input, budget));
            unseen.retain(|part| !seen.contains(part));
            unseen.is_empty()
        }) && !unseen.is_empty()
    }

    fn trees(
        &self,
        copy: &Compiled,
        input: &Input,
        budget: &mut Budget,
    ) -> Option<(Count, Vec<Trace>)> {
        let (count, nodes) = input.read(copy, budget, &|node| {
            let alternatives = &copy.grammar.rules[copy.rule_of(node)].alternatives;
            let marks = inspect::alternatives(node)
                .map(|it| mark(&copy.grammar, self.row, alternatives[it]));
            marks.map(|mark| (mark, inspect::extent(node))).collect_vec()
        })?;
        Some((count, nodes.concat()))
    }

    /// The tree that has more of its own nodes among `traces`, and fewer missing.
    fn kept_side(&self, traces: &[Trace]) -> Option<usize> {
        let of_side = |root: Branch<'_>| {
            let mark = |id| mark(&self.compiled.grammar, self.row, id);

            root.descendants()
                .filter_map(|it| Some((mark(it.alternative?), it.tokens.clone())))
                .collect_vec()
        };
        let sides = self.finding.parting.roots().map(of_side);
        let score = |side: usize| -> isize {
            let own = sides[side].iter().filter(|trace| !sides[1 - side].contains(trace));
            own.map(|trace| if traces.contains(trace) { 1 } else { -1 }).sum()
        };
        let (first, second) = (score(0), score(1));
        (first != second).then_some(usize::from(second > first))
    }

    fn marks(&self, grammar: &Grammar, alternatives: &[AlternativeId]) -> SortedSet<usize> {
        alternatives.iter().filter_map(|&id| mark(grammar, self.row, id)).collect()
    }

    /// Looks for a new witness of the same cause. One that the edit itself has made counts too.
    fn search(
        &self,
        copy: &Compiled,
        candidate: &Candidate,
        budget: &mut Budget,
    ) -> Result<Merit, Outcome> {
        if copy.machine.is_deterministic() {
            return Ok(Merit::Clear);
        }
        let grammar = &copy.grammar;
        let left = self.marks(grammar, &grammar.alternative_ids().collect_vec());
        let mut blamed =
            self.marks(&self.compiled.grammar, &self.finding.parting.blame()).into_vec();
        blamed.retain(|mark| left.contains(mark));
        let is_whole = Cell::new(true);
        let has_same_cause = |parting: &Parting| {
            let theirs = self.marks(grammar, &parting.blame());
            let shared = blamed.iter().filter(|mark| theirs.contains(mark)).count();
            is_whole.set(is_whole.get() && shared == 0);
            let (old, new) = (&self.finding.cause, &Cause::of(parting, grammar));
            // One alternative, or an empty one, can well have two faults.
            let is_alike = match old.is_about_nothing() || blamed.len() < 2 {
                true => old.is_like(new),
                false => !new.is_about_nothing(),
            };
            let is_new = || {
                let before =
                    Input::of(parting, copy).read(self.compiled, &mut Budget::new(0), &|_| ());
                before.is_none_or(|(count, _)| count == Count::Exactly(1))
            };
            is_alike && shared == blamed.len() || !candidate.only_filters && is_new()
        };
        let (mut findings, effort) = (Findings::new(copy), Effort::of(Kind::Trial));
        findings.focus = Some(&has_same_cause);
        let most = effort.limit(Stage::Search) + 2 * effort.limit(Stage::Sentences);
        let (judgement, _) = seek(findings, &Diagrams::new(copy), effort);
        budget.spend(
            price_of_copy(copy)
                + if judgement.verdict == Verdict::Unambiguous { 0 } else { most as usize },
        );
        match judgement.findings.first() {
            Some(Finding { parting, .. }) => Err(Outcome::Returns(
                parting.witness.clone(),
                self.passing(copy, parting, candidate),
            )),
            None => Ok(if is_whole.get() { Merit::Clear } else { Merit::Partial }),
        }
    }

    /// The tokens that pass the place of the candidate's `!` in just one tree of a new witness.
    fn passing(&self, copy: &Compiled, parting: &Parting, candidate: &Candidate) -> TokenSet {
        let Some(guard) = &candidate.guard else { return TokenSet::new() };
        let grammar = &self.compiled.grammar;
        let ours = mark(grammar, self.row, guard.alternative);
        let passages = [own_passages(parting, 0), own_passages(parting, 1)].concat().into_iter();
        let there = passages.filter(|it| {
            it.side == guard.side && mark(&copy.grammar, self.row, it.alternative) == ours
        });
        // An edit can change how tokens are numbered.
        let original = |token: TokenId| {
            grammar
                .tokens
                .iter()
                .position(|it| it.written() == copy.grammar.tokens[token].written())
        };
        there.filter_map(|it| original(it.token)).take(1).map(TokenId::new).collect()
    }
}
