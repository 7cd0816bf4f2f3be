//! Every stack that one parser can reach by reductions alone.

use super::table::{State, Table};
use crate::bits::TokenSet;
use crate::diagrams::{Carried, EntryId, NodeId};
use crate::lr::{Choice, StateId};
use crate::model::AlternativeId;
use crate::runtime::Budget;

/// Some of the candidates for the state below a stack, one bit each.
pub type Mask = u128;

/// The known top of a parser's stack.
#[derive(Clone)]
pub struct Stack {
    pub states: Vec<State>,
    /// How many of them were there before the conflict. Those cover the same text in both parsers.
    pub kept: usize,
}

/// One stack that can be reached. A list of these is a tree in preorder.
pub struct Outcome {
    /// Empty if the reduction goes down further than the state below the stack.
    pub stack: Stack,
    pub below: Mask,
    pub next: TokenSet,
    /// How many states are left of the stack that the reductions began with.
    pub floor: usize,
    /// The alternative of the last reduction, if that began where a kept state ends.
    pub anchored: Option<AlternativeId>,
    /// The index after its last descendant.
    pub end: usize,
}

/// Empty rules can be reduced without end, and in very many ways.
const MOST_OUTCOMES: usize = 500;

/// A cycle must be gone round once to be seen.
const MOST_REPEATS: usize = 2;

/// Reductions recurse, on the compiler's stack.
const LONGEST_CHAIN: usize = 100;

pub struct Reducer<'r, 'a> {
    table: &'r Table<'a>,
    below: &'r [StateId],
    budget: &'r mut Budget,
    outcomes: Vec<Outcome>,
    /// The height and top of each stack on the way to the current one.
    chain: Vec<(usize, State)>,
    complete: bool,
}

impl<'r, 'a> Reducer<'r, 'a> {
    /// What `from` can become if its first move is `choice`, or any. Also whether that is all.
    pub fn run(
        table: &'r Table<'a>,
        below: &'r [StateId],
        from: Outcome,
        choice: Option<Choice>,
        budget: &'r mut Budget,
    ) -> (Vec<Outcome>, bool) {
        let (outcomes, chain) = (Vec::new(), Vec::new());
        let mut reducer = Reducer { table, below, budget, outcomes, chain, complete: true };
        match choice {
            None => reducer.reach(from),
            Some(Choice::Shift) => reducer.outcomes.push(Outcome { end: 1, ..from }),
            Some(Choice::Handle(arc)) => reducer.walk(&from, arc.from, None, &from.next),
            Some(Choice::Reduce { node, exit }) => {
                let alternative = table.diagrams.nodes[node].exits[exit].alternative;
                reducer.walk(&from, node, alternative, &from.next);
            }
        }
        (reducer.outcomes, reducer.complete)
    }

    fn reach(&mut self, outcome: Outcome) {
        self.budget.spend(4);
        let index = self.outcomes.len();
        let states = outcome.stack.states.as_slice();
        let (height, top) = (states.len(), states[states.len() - 1]);
        let (chain, mut repeats, mut link) = (self.chain.as_slice(), 0, 0);
        while link < chain.len() {
            repeats += (chain[link].1 == top && chain[link].0 <= height) as usize;
            link += 1;
        }
        if index >= MOST_OUTCOMES || repeats >= MOST_REPEATS || chain.len() >= LONGEST_CHAIN {
            self.complete = false;
            return;
        }
        // Holds the place, while the descendants borrow the outcome.
        self.outcomes.push(Outcome::too_deep(0, TokenSet::new(), 0));
        self.chain.push((height, top));
        if let Some(state) = self.table.state(top) {
            for reduction in &state.reductions {
                if TokenSet::intersects(&outcome.next, &reduction.lookahead) {
                    let next = outcome.next.intersection(&reduction.lookahead);
                    let exit = &self.table.diagrams.nodes[reduction.node].exits[reduction.exit];
                    self.walk(&outcome, reduction.node, exit.alternative, &next);
                }
            }
        }
        self.chain.pop();
        self.outcomes[index] = Outcome { end: self.outcomes.len(), ..outcome };
    }

    /// Walks every handle that ends at the item `node` of the top state back to its start.
    fn walk(
        &mut self,
        from: &Outcome,
        node: NodeId,
        alternative: Option<AlternativeId>,
        next: &TokenSet,
    ) {
        let table = self.table;
        let states = from.stack.states.as_slice();
        let reduced = |height: usize, target: State, below: Mask| {
            let mut states = states[..height].to_vec();
            states.push(target);
            Outcome {
                stack: Stack { states, kept: height.min(from.stack.kept) },
                below,
                next: next.clone(),
                floor: height.min(from.floor),
                anchored: if height <= from.stack.kept { alternative } else { None },
                end: 0,
            }
        };
        let (mut items, mut height, mut deeper) = (vec![node], states.len(), 0);
        while !items.is_empty() {
            let mut earlier = Vec::new();
            for &item in &items {
                self.budget.spend(2);
                match (table.started(item), height) {
                    (Some(entry), 0) => {
                        for (target, below) in self.targets_below(entry, from.below) {
                            self.reach(reduced(0, target, below));
                        }
                    }
                    (Some(entry), _) => {
                        if let Some(target) =
                            table.target(states[height - 1], Carried::Entry(entry))
                        {
                            self.reach(reduced(height, target, from.below));
                        }
                    }
                    (None, 0) => deeper |= self.holders_below(item, from.below),
                    (None, _) => self.step_back(item, &states[..height], &mut earlier),
                }
            }
            items = earlier;
            height = height.saturating_sub(1);
        }
        if deeper != 0 {
            let end = self.outcomes.len() + 1;
            self.outcomes.push(Outcome::too_deep(deeper, next.clone(), end));
        }
    }

    /// Adds the items of the state below the top that move to `item`.
    fn step_back(&mut self, item: NodeId, states: &[State], earlier: &mut Vec<NodeId>) {
        let table = self.table;
        let incoming = table.automaton.links.incoming[item.index()].as_slice();
        if let [only] = incoming {
            if !earlier.contains(&only.from) {
                earlier.push(only.from);
            }
            return;
        }
        self.budget.spend(incoming.len() / 2);
        let symbol = table.symbol(states[states.len() - 1]);
        for arc in incoming {
            if Some(arc.of(table.diagrams).carries) == symbol
                && (states.len() == 1 || table.has_item(states[states.len() - 2], arc.from))
                && !earlier.contains(&arc.from)
            {
                earlier.push(arc.from);
            }
        }
    }

    /// Divides the states below by where the entry takes them.
    fn targets_below(&mut self, entry: EntryId, mut below: Mask) -> Vec<(State, Mask)> {
        self.budget.spend(below.count_ones() as usize / 3);
        let mut targets: Vec<(State, Mask)> = Vec::new();
        while below != 0 {
            let bit = below.trailing_zeros();
            below &= below - 1;
            let state = self.below[bit as usize].0;
            let Some(target) = self.table.target(state, Carried::Entry(entry)) else { continue };
            let (known, mut index) = (targets.as_mut_slice(), 0);
            while index < known.len() && known[index].0 != target {
                index += 1;
            }
            if index < known.len() {
                known[index].1 |= 1 << bit;
            } else {
                targets.push((target, 1 << bit));
            }
        }
        targets
    }

    fn holders_below(&mut self, item: NodeId, below: Mask) -> Mask {
        self.budget.spend(below.count_ones() as usize);
        let holds = |&bit: &u32| self.table.has_item(self.below[bit as usize].0, item);
        bits(below).filter(holds).fold(0, |holders, bit| holders | 1 << bit)
    }
}

impl Outcome {
    fn too_deep(below: Mask, next: TokenSet, end: usize) -> Outcome {
        let stack = Stack { states: Vec::new(), kept: 0 };
        Outcome { stack, below, next, floor: 0, anchored: None, end }
    }
}

pub fn bits(mut mask: Mask) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros())?;
        mask &= mask - 1;
        Some(bit)
    })
}
