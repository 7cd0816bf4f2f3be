//! Runs two LR parsers on from a conflict, one for each choice, over the same symbols.
//!
//! If their stacks become equal, those symbols have two derivations. If every way ends with one of
//! them stuck, the conflict is no ambiguity, however much lookahead it needs.
//!
//! As in Isradisaikul and Myers, "Finding counterexamples from parsing conflicts" (2015), the search
//! grows outwards from the conflict, cheapest first, and shifts whole nonterminals. It departs from
//! them in keeping states on the stacks and not items, so that it never guesses a production, and
//! in leaving the state below the stacks a set until a reduction tells its members apart.

mod pair;
mod reduce;
mod regular;
mod table;

use pair::{Move, Origin, Pair, key, source_parts, whole_part};
use reduce::{Mask, Outcome, Reducer, Stack, bits};
pub use regular::Regular;
pub use table::Table;

use super::TOO_LONG;
use crate::bits::TokenSet;
use crate::collections::{CollectVec, PushAll, Set};
use crate::diagrams::Carried;
use crate::lr::{Choice, Conflict, StateId};
use crate::model::{AlternativeId, Grammar};
use crate::queue::Queue;
use crate::runtime::Budget;
use crate::sentences::{Piece, Sentences};

/// A phrase with two derivations, as far as the automaton can tell.
pub struct Candidate {
    pub phrase: Vec<Piece>,
    /// What both parsers reduced it to.
    pub symbols: Vec<Carried>,
    /// What can come after it.
    pub next: TokenSet,
    /// If both ended by reducing the same text, one of the two alternatives.
    pub alternative: Option<AlternativeId>,
}

const TOKEN_COST: u32 = 2;

/// For each state on a stack, which is work still to do.
const HEIGHT_COST: u32 = 2;

/// For fixing the state below the stacks, which turns one pair into many that are much alike.
const DEEPENING_COST: u32 = 12;

/// For going into a phrase that both parsers read alike, which shifting it whole nearly always
/// covers.
const LOCKSTEP_COST: u32 = 40;

/// Conflicts are started on a few at a time: many are the same one in another state.
const EXPANSIONS_PER_CONFLICT: u32 = 8;

/// Of many states that may do as well as each other, the first few are followed furthest.
fn rank_cost(rank: usize) -> u32 {
    6 * (rank + 1).ilog2()
}

pub struct Search<'s, 'a> {
    grammar: &'s Grammar,
    table: &'s Table<'a>,
    /// The pairs that were expanded, and those that moves start from.
    pairs: Vec<Pair>,
    /// The conflicts that have not been started on, the nearest to a first state last.
    conflicts: Vec<Pair>,
    expansions: u32,
    queue: Queue<Move>,
    seen: Set<Vec<u32>>,
    /// Whether no way has been left out.
    complete: bool,
}

impl<'s, 'a> Search<'s, 'a> {
    pub fn new(grammar: &'s Grammar, table: &'s Table<'a>, conflicts: &[Conflict]) -> Self {
        let mut seeds = Vec::new();
        for (rank, conflict) in conflicts.iter().enumerate().rev() {
            for first_source in source_parts(table, conflict.state.0) {
                let stack = Stack { states: vec![conflict.state.0], kept: 1 };
                seeds.push(Pair {
                    stacks: [stack.clone(), stack],
                    above: conflict.state.0,
                    first_source,
                    below: whole_part(table, conflict.state.0, first_source),
                    next: conflict.tokens.clone(),
                    choices: Some(conflict.choices),
                    alike: 0,
                    cost: rank_cost(rank),
                    origin: Origin::Conflict,
                });
            }
        }
        let (pairs, queue, seen) = (Vec::new(), Queue::new(), Set::new());
        Search {
            grammar,
            table,
            pairs,
            conflicts: seeds,
            expansions: 0,
            queue,
            seen,
            complete: true,
        }
    }

    /// Whether, having ended, it has given a candidate for every ambiguity of its conflicts.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// Expands the cheapest pair. None if there is none left.
    pub fn step(&mut self, sentences: &Sentences, budget: &mut Budget) -> Option<Vec<Candidate>> {
        self.expansions += 1;
        let is_due =
            self.expansions.is_multiple_of(EXPANSIONS_PER_CONFLICT) && !self.conflicts.is_empty();
        let pair = match if is_due { None } else { self.queue.pop() } {
            Some((_, next)) => self.build(next),
            None => self.conflicts.pop()?,
        };
        budget.spend(16 + pair.stacks[0].states.len() + pair.stacks[1].states.len());
        if pair.choices.is_none() && !self.seen.insert(key(&pair)) {
            return Some(Vec::new());
        }
        let below = &self.table.sources(pair.above)[pair.first_source..];
        let outcomes = [0, 1].map(|side| self.reduce(&pair, side, below, budget));
        self.pairs.push(pair);
        Some(self.join(self.pairs.len() - 1, &outcomes, sentences, budget))
    }

    fn build(&self, Move { origin, first_source, cost }: Move) -> Pair {
        let (Origin::Reduced(from) | Origin::Shifted(from, _) | Origin::Deepened(from, _)) = origin
        else {
            unreachable!("conflicts are not queued");
        };
        let from = &self.pairs[from];
        let (stacks, next) = (from.stacks.clone(), from.next.clone());
        let mut pair = Pair { stacks, next, cost, origin, ..*from };
        if let Origin::Shifted(_, symbol) = origin {
            for Stack { states, .. } in &mut pair.stacks {
                states.push_all(self.table.target(states[states.len() - 1], symbol));
            }
            pair.next = self.table.all.clone();
            pair.choices = None;
            pair.alike += 1;
        } else if let Origin::Deepened(_, state) = origin {
            for stack in &mut pair.stacks {
                stack.states.insert(0, state);
                stack.kept += 1;
            }
            pair.above = state;
            pair.first_source = first_source;
            pair.below = whole_part(self.table, state, first_source);
        }
        pair
    }

    fn reduce(
        &mut self,
        pair: &Pair,
        side: usize,
        below: &[StateId],
        budget: &mut Budget,
    ) -> Vec<Outcome> {
        let stack = pair.stacks[side].clone();
        let (floor, next) = (stack.states.len(), pair.next.clone());
        let from = Outcome { stack, below: pair.below, next, floor, anchored: None, end: 0 };
        let choice = pair.choices.map(|choices| choices[side]);
        let (outcomes, complete) = Reducer::run(self.table, below, from, choice, budget);
        self.complete &= complete;
        outcomes
    }

    /// Goes through the outcomes of the two parsers that agree on the next token and on the state
    /// below. Where two do not, neither do their descendants.
    fn join(
        &mut self,
        from: usize,
        [lefts, rights]: &[Vec<Outcome>; 2],
        sentences: &Sentences,
        budget: &mut Budget,
    ) -> Vec<Candidate> {
        let (lefts, rights) = (lefts.as_slice(), rights.as_slice());
        // A deepened pair has made before every move that stays above its new state.
        let deepened = matches!(self.pairs[from].origin, Origin::Deepened(..));
        let (mut deeper, mut deeper_next): (Mask, _) = (0, TokenSet::new());
        let mut candidates = Vec::new();
        let mut passed_until = vec![0; rights.len()];
        let passed_until = passed_until.as_mut_slice();
        for (index, left) in lefts.iter().enumerate() {
            let (mut at, mut visits) = (0, 0);
            while at < rights.len() {
                let right = &rights[at];
                visits += 1;
                let below = left.below & right.below;
                if index < passed_until[at] {
                    at = right.end;
                    continue;
                }
                let agree = (below != 0 || self.pairs[from].below == 0)
                    && TokenSet::intersects(&left.next, &right.next);
                let (ours, theirs) = (left.stack.states.as_slice(), right.stack.states.as_slice());
                let is_new = !deepened || left.floor == 0 || right.floor == 0;
                if !agree || (!ours.is_empty() && ours == theirs) {
                    if agree && is_new && !self.preference_decides(left, right) {
                        budget.spend(16);
                        candidates.push(self.candidate(from, left, right));
                    }
                    passed_until[at] = left.end;
                    at = right.end;
                    continue;
                }
                at += 1;
                visits += 2;
                if !is_new || !self.may_go_on(left, right) || !self.may_go_on(right, left) {
                    continue;
                }
                budget.spend(3);
                let mut next = left.next.intersection(&right.next);
                for &top in [ours.last(), theirs.last()].into_iter().flatten() {
                    next = next.intersection(&self.table.shifts[top as usize]);
                }
                if next.is_empty() {
                    continue;
                }
                if ours.is_empty() || theirs.is_empty() {
                    deeper |= below;
                    deeper_next.insert_all(&next);
                } else {
                    self.shift(from, [left, right], next, sentences, budget);
                }
            }
            budget.spend(1 + visits / 4);
        }
        if deeper != 0 {
            self.deepen(from, deeper, deeper_next, sentences, budget);
        }
        candidates
    }

    /// A quick test: whether `outcome` can shift a token that `other` allows.
    fn may_go_on(&self, outcome: &Outcome, other: &Outcome) -> bool {
        match *outcome.stack.states.as_slice() {
            [] => true,
            [.., top] => {
                TokenSet::intersects(&self.table.shifts.as_slice()[top as usize], &other.next)
            }
        }
    }

    /// Whether two equal stacks end in one text as a preferred alternative and as another.
    fn preference_decides(&self, left: &Outcome, right: &Outcome) -> bool {
        let (Some(one), Some(other)) = (left.anchored, right.anchored) else { return false };
        self.grammar.alternatives[one].preferred != self.grammar.alternatives[other].preferred
    }

    fn shift(
        &mut self,
        from: usize,
        [left, right]: [&Outcome; 2],
        next: TokenSet,
        sentences: &Sentences,
        budget: &mut Budget,
    ) {
        let (table, pair) = (self.table, &self.pairs[from]);
        let (ours, theirs) = (&left.stack.states, &right.stack.states);
        let (our_top, their_top) = (ours[ours.len() - 1], theirs[theirs.len() - 1]);
        let popped = pair.stacks[0].states.len() - left.floor;
        let pushed = ours.len() - left.floor;
        let in_step = popped <= pair.alike
            && popped == pair.stacks[1].states.len() - right.floor
            && pushed == theirs.len() - right.floor
            && table.symbol(our_top) == table.symbol(their_top);
        let alike = if in_step { pair.alike - popped + pushed } else { 0 };
        let heights = (ours.len() + theirs.len()) as u32;

        let transitions = table.state(our_top).map_or(&[][..], |state| &state.transitions);
        budget.spend(6 + transitions.len() / 4);
        for &(symbol, our_target) in transitions {
            let Some(their_target) = table.target(their_top, symbol) else { continue };
            let length = match symbol {
                Carried::Token(token) if next.contains(token) => 1,
                Carried::Entry(entry) if TokenSet::intersects(&next, table.first(entry)) => {
                    sentences.filled_length(symbol)
                }
                _ => continue,
            };
            budget.spend(2);
            let lockstep = our_target.0 == their_target
                && table.depths[their_target as usize] as usize <= alike + 1;
            let cost = pair.cost + TOKEN_COST * length + if lockstep { LOCKSTEP_COST } else { 0 };
            // A proof needs only the tokens, so it loses nothing here.
            if length < TOO_LONG {
                let origin = Origin::Shifted(self.pairs.len(), symbol);
                self.queue.push(
                    cost + HEIGHT_COST * (heights + 2),
                    Move { origin, first_source: 0, cost },
                );
            }
        }
        self.pairs.push(Pair {
            stacks: [left.stack.clone(), right.stack.clone()],
            below: left.below & right.below,
            next,
            alike,
            origin: Origin::Reduced(from),
            ..*pair
        });
    }

    /// Tries each of the states in `below` as the known bottom of both stacks.
    fn deepen(
        &mut self,
        from: usize,
        below: Mask,
        next: TokenSet,
        sentences: &Sentences,
        budget: &mut Budget,
    ) {
        let pair = &self.pairs[from];
        let heights = (pair.stacks[0].states.len() + pair.stacks[1].states.len()) as u32;
        let sources = &self.table.sources(pair.above)[pair.first_source..];
        for (rank, state) in bits(below).map(|bit| sources[bit as usize].0).enumerate() {
            budget.spend(3);
            let length = self.table.symbol(state).map_or(0, |symbol| sentences.length(symbol));
            let cost = pair.cost + TOKEN_COST * length + DEEPENING_COST + rank_cost(rank);
            for first_source in source_parts(self.table, state) {
                let origin = Origin::Deepened(self.pairs.len(), state);
                self.queue
                    .push(cost + HEIGHT_COST * (heights + 2), Move { origin, first_source, cost });
            }
        }
        let stacks = pair.stacks.clone();
        self.pairs.push(Pair { stacks, next, origin: Origin::Reduced(from), ..*pair });
    }

    fn candidate(&self, mut at: usize, left: &Outcome, right: &Outcome) -> Candidate {
        let table = self.table;
        let (mut phrase, mut after) = (Vec::new(), Vec::new());
        loop {
            let pair = &self.pairs[at];
            at = match pair.origin {
                Origin::Reduced(from) => from,
                Origin::Deepened(from, state) => {
                    phrase.push_all(table.symbol(state).map(Piece::Symbol));
                    from
                }
                Origin::Shifted(from, symbol) => {
                    after.push_all([
                        Piece::Filled(symbol),
                        Piece::Next(self.pairs[from].next.clone()),
                    ]);
                    from
                }
                Origin::Conflict => {
                    phrase.push_all(table.symbol(pair.above).map(Piece::Symbol));
                    if let Some([Choice::Handle(arc), _]) = pair.choices {
                        let arc = arc.of(table.diagrams);
                        phrase.push_all([Piece::Symbol(arc.carries), Piece::Rest(arc.to)]);
                    }
                    break;
                }
            };
        }
        phrase.push_all(after.into_iter().rev());
        Candidate {
            phrase,
            symbols: left
                .stack
                .states
                .iter()
                .filter_map(|&state| table.symbol(state))
                .collect_vec(),
            next: left.next.intersection(&right.next),
            alternative: left.anchored.and(right.anchored),
        }
    }
}
