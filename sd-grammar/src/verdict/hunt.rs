//! Shares the budgets out among the conflicts, and turns what is found into sentences to try.

use super::effort::{Effort, Kind, Stage};
use super::findings::{Findings, Seen};
use super::forest::LARGEST_TREE;
use super::pairs::{Candidate, Search, Table};
use crate::bits::TokenSet;
use crate::collections::{CollectVec, SortedMap};
use crate::diagrams::{Diagrams, NodeId};
use crate::lr::{Automaton, Choice, Conflict, StateId};
use crate::model::{AlternativeId, Grammar};
use crate::runtime::{Budget, Order};
use crate::sentences::{Context, Dice, Freedom, Piece, Sentences, Tokens};

/// The steps that each group gets in a round.
const TURN: u64 = 4000;

/// Once there is an error to report, so much less is spent on looking for others.
const AFTER_AN_ERROR: u64 = 4;

/// How many sentences are made of one candidate. Only a `!`, `#[prefer]` or the scanner can spoil
/// the first.
const ATTEMPTS: usize = 6;

/// After so many allowed ambiguities, a group's candidates at allowed rules are no longer parsed.
const ENOUGH_ALLOWED: usize = 3;

/// A witness may show another ambiguity than its group's, so one does not always end the group.
const ENOUGH_ERRORS: usize = 2;

const SENTENCES_PER_CONTEXT: usize = 8;

/// How many tokens a random sentence may have beyond the shortest.
const MOST_EXTRA_TOKENS: usize = 24;

/// In a small grammar, more than these would only repeat each other.
const SENTENCES_PER_NODE: u64 = 40;

pub struct Hunt<'a, 'p> {
    grammar: &'a Grammar,
    diagrams: &'a Diagrams,
    sentences: Sentences<'a>,
    effort: Effort<'p>,
    dice: Dice,
    /// False if even a short text could have a tree too large to build. The parser would stop
    /// at its limit, but only after taking all the steps that the search has left.
    can_parse: bool,
    pub findings: Findings<'a>,
}

/// What the search could not prove harmless.
pub struct Left {
    pub unproved: Vec<Conflict>,
    /// One of them for which no ambiguity was found either.
    pub unexplained: Option<Conflict>,
}

/// The conflicts between the same alternatives, which are searched as one.
struct Group<'s, 'a> {
    alternatives: [Option<AlternativeId>; 2],
    conflicts: Vec<Conflict>,
    /// None once the search has ended.
    search: Option<Search<'s, 'a>>,
    steps: u64,
    candidates: usize,
    allowed: usize,
    errors: usize,
    proved: bool,
}

impl<'a, 'p> Hunt<'a, 'p> {
    pub fn new(
        findings: Findings<'a>,
        diagrams: &'a Diagrams,
        sentences: Sentences<'a>,
        effort: Effort<'p>,
    ) -> Self {
        let grammar = &findings.compiled.grammar;
        let can_parse = sentences.largest_empty_tree() <= LARGEST_TREE;
        Hunt { grammar, diagrams, sentences, effort, dice: Dice(0), can_parse, findings }
    }

    /// The groups take turns, so that one whose search explodes does not starve the others.
    pub fn search(&mut self, table: &Table, conflicts: Vec<Conflict>) -> Left {
        let mut groups = self.group(table, conflicts);
        let mut budget = self.effort.begin(Stage::Search);
        // A large grammar has many causes, and each run should show several.
        let is_large = matches!(self.effort.kind(), Kind::Large(_));
        let after_an_error = budget.left() / if is_large { 1 } else { AFTER_AN_ERROR };
        let mut live: Vec<&mut Group> = groups.iter_mut().collect_vec();
        let mut share = 0;
        while !live.is_empty() && !budget.is_spent() && !self.findings.is_enough() {
            share += TURN;
            for group in &mut live {
                self.end_if_explained(group);
                while group.search.is_some() && group.steps < share && !budget.is_spent() {
                    let before = budget.left();
                    self.advance(group, &mut budget);
                    group.steps += before - budget.left();
                }
                if self.findings.has_errors() {
                    budget = Budget::new(budget.left().min(after_an_error));
                }
                self.effort.report(Stage::Search, &budget);
            }
            live.retain(|group| group.search.is_some());
        }
        groups.retain(|group| !group.proved);
        let unexplained = groups.iter().find(|group| group.allowed == 0);
        Left {
            unexplained: unexplained.map(|group| group.conflicts[0].clone()),
            unproved: groups.into_iter().flat_map(|group| group.conflicts).collect_vec(),
        }
    }

    fn group<'s, 't>(&self, table: &'s Table<'t>, conflicts: Vec<Conflict>) -> Vec<Group<'s, 't>>
    where
        'a: 's,
    {
        let nodes = &self.diagrams.nodes;
        let mut grouped: SortedMap<_, Vec<Conflict>> = SortedMap::new();
        for conflict in conflicts {
            let mut alternatives = conflict.choices.map(|choice| match choice {
                Choice::Shift => None,
                Choice::Reduce { node, exit } => nodes[node].exits[exit].alternative,
                Choice::Handle(arc) => {
                    nodes[arc.of(self.diagrams).to].alternatives.first().copied()
                }
            });
            alternatives.order();
            grouped.or_insert(alternatives, Vec::new()).push(conflict);
        }
        let group = |(alternatives, conflicts): (_, Vec<Conflict>)| Group {
            alternatives,
            search: Some(Search::new(self.grammar, table, &conflicts)),
            conflicts,
            steps: 0,
            candidates: 0,
            allowed: 0,
            errors: 0,
            proved: false,
        };
        grouped.into_vec().into_iter().map(group).collect_vec()
    }

    fn advance(&mut self, group: &mut Group, budget: &mut Budget) {
        let Some(search) = &mut group.search else { return };
        let Some(candidates) = search.step(&self.sentences, budget) else {
            group.proved = search.is_complete() && group.candidates == 0;
            group.search = None;
            return;
        };
        for candidate in candidates {
            group.candidates += 1;
            let rule = candidate.alternative.map(|it| self.grammar.rule_of(it));
            if group.allowed >= ENOUGH_ALLOWED && rule.is_some_and(|it| self.findings.allows(it)) {
                continue;
            }
            // A candidate that needs many attempts is less likely to be real, the more have failed.
            let attempts = if group.candidates <= ATTEMPTS { ATTEMPTS } else { 2 };
            match self.try_candidate(&candidate, attempts, budget) {
                Seen::Nothing => {}
                Seen::Allowed => group.allowed += 1,
                Seen::Error => group.errors += 1,
            }
            self.end_if_explained(group);
            if group.search.is_none() || budget.is_spent() {
                return;
            }
        }
    }

    fn end_if_explained(&self, group: &mut Group) {
        let is_blamed = group.alternatives.iter().flatten().any(|&it| self.findings.blames(it));
        if is_blamed || group.errors >= ENOUGH_ERRORS || self.findings.is_enough() {
            group.search = None;
        }
    }

    fn try_candidate(&mut self, found: &Candidate, attempts: usize, budget: &mut Budget) -> Seen {
        let all = TokenSet::all(self.diagrams.token_count);
        for attempt in 0..attempts {
            // The automaton's lookahead holds only in the states searched, which may lie deep.
            let next = if attempt == 0 { &all } else { &found.next };
            let dice = (attempt > 1).then_some(&mut self.dice);
            let Ok(context) = self.sentences.context_of_symbols(&found.symbols, next, dice, budget)
            else {
                continue;
            };
            let freedom = match attempt {
                0 | 1 => Freedom::NONE,
                _ => Freedom::random(attempt, &mut self.dice),
            };
            let phrase = [&found.phrase[..], &[Piece::Next(next.clone())]].concat();
            if let Some(tokens) = self.write(&context, &phrase, freedom, budget) {
                match self.findings.try_sentence(context.start, &tokens, budget) {
                    Seen::Nothing => {}
                    seen => return seen,
                }
            }
        }
        Seen::Nothing
    }

    /// Tries sentences that pass a node, where its entry ends before one of some tokens.
    pub fn try_random_sentences(&mut self, aims: &[(NodeId, Option<&TokenSet>)]) {
        let mut budget = self.effort.begin(Stage::Sentences);
        let all = TokenSet::all(self.diagrams.token_count);
        let most = self.diagrams.nodes.len() as u64 * SENTENCES_PER_NODE * self.effort.scale();
        for _ in 0..most / SENTENCES_PER_CONTEXT as u64 {
            if budget.is_spent() || self.findings.has_errors() || self.findings.is_enough() {
                return;
            }
            let (node, next) = aims[self.dice.below(aims.len())];
            let next = next.unwrap_or(&all);
            let dice = Some(&mut self.dice);
            let Ok(context) = self.sentences.context_of_rest(node, next, dice, &mut budget) else {
                continue;
            };
            let phrase = [Piece::Rest(node), Piece::Next(next.clone())];
            for _ in 0..SENTENCES_PER_CONTEXT {
                let is_late = self.effort.is_late(Stage::Sentences, &budget);
                let freedom = Freedom::random(MOST_EXTRA_TOKENS, &mut self.dice);
                if let Some(tokens) = self.write(&context, &phrase, freedom, &mut budget)
                    && self.findings.try_sentence(context.start, &tokens, &mut budget)
                        == Seen::Error
                {
                    self.findings.only_warns = is_late;
                    return;
                }
            }
            self.effort.report(Stage::Sentences, &budget);
        }
    }

    pub fn try_short_texts(&mut self) {
        if self.can_parse && !self.findings.has_errors() {
            let mut budget = self.effort.begin(Stage::Sentences);
            self.findings.try_short_texts(&mut budget);
            self.findings.only_warns = self.effort.is_late(Stage::Sentences, &budget);
        }
    }

    fn write(
        &mut self,
        context: &Context,
        phrase: &[Piece],
        freedom: Freedom,
        budget: &mut Budget,
    ) -> Option<Tokens> {
        let tokens = self.sentences.write(&context.around(phrase), freedom, &mut self.dice, budget);
        tokens.filter(|_| self.can_parse)
    }

    /// A short beginning of a sentence that leads to the state.
    pub fn tokens_before(&mut self, automaton: &Automaton, state: StateId) -> Option<Tokens> {
        // States are numbered breadth first, and so are their sources.
        let way = std::iter::successors(Some(&automaton.states[state]), |state| {
            state.sources.first().map(|&source| &automaton.states[source])
        });
        let mut pieces = way.filter_map(|state| state.symbol.map(Piece::Symbol)).collect_vec();
        pieces.reverse();
        let mut budget = self.effort.begin(Stage::Sentences);
        self.sentences.write(&pieces, Freedom::NONE, &mut self.dice, &mut budget)
    }
}
