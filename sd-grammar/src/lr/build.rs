//! Builds the LR(0) states, then lets lookaheads flow between their items.

use std::collections::VecDeque;

use super::{Automaton, Reduction, State, StateId, symbol_index};
use crate::bits::TokenSet;
use crate::collections::CollectVec;
use crate::diagrams::{Carried, Diagrams, Links, NodeId, Sets, is_closed};
use crate::model::TokenId;
use crate::runtime::{Budget, Order};

pub fn automaton(diagrams: &Diagrams, budget: &mut Budget) -> Option<Automaton> {
    let links = Links::new(diagrams);
    let sets = Sets::within(diagrams, budget)?;
    let mut builder = Builder {
        diagrams,
        sets: &sets,
        budget,
        states: Vec::new(),
        slots: Vec::new(),
        by_first_item: vec![Vec::new(); diagrams.nodes.len()],
        follows: Vec::new(),
        flows: Vec::new(),
        closure_slots: vec![0; diagrams.entries.len()],
        moves: vec![Vec::new(); diagrams.token_count + diagrams.entries.len()],
    };
    let mut starts = Vec::new();
    for &(rule, root) in &diagrams.roots {
        let state = builder.state(&[diagrams.entries[root].start], None);
        builder.follows[builder.slots[state.index()][0]].insert(TokenId::END);
        starts.push((rule, state));
    }
    let mut next = 0;
    while next < builder.states.len() && !builder.budget.is_spent() {
        let symbols = builder.close(next);
        builder.connect(StateId::new(next), symbols);
        next += 1;
    }
    builder.propagate();
    let states = builder.finish()?;
    Some(Automaton { states, starts, links, sets })
}

/// One item of one state: an index into `follows` and `flows`.
type Slot = usize;

/// Lookaheads pass to the slot `to`: all of them, or those before which `through` can be empty.
#[derive(Clone, Copy)]
struct Flow {
    to: Slot,
    through: Option<NodeId>,
}

struct Builder<'a> {
    diagrams: &'a Diagrams,
    sets: &'a Sets,
    budget: &'a mut Budget,
    states: Vec<State>,
    /// By state and item.
    slots: Vec<Vec<Slot>>,
    by_first_item: Vec<Vec<StateId>>,
    follows: Vec<TokenSet>,
    flows: Vec<Vec<Flow>>,
    /// By entry, the slot of its start in the last closure that held it.
    closure_slots: Vec<Slot>,
    /// By symbol, where the items of the current state move on it.
    moves: Vec<Vec<(NodeId, Slot)>>,
}

impl Builder<'_> {
    fn slot(&mut self) -> Slot {
        self.follows.push(TokenSet::new());
        self.flows.push(Vec::new());
        self.follows.len() - 1
    }

    fn state(&mut self, kernel: &[NodeId], symbol: Option<Carried>) -> StateId {
        let similar = &self.by_first_item[kernel[0].index()];
        self.budget.spend(1 + similar.len() / 2);
        for &id in similar {
            let state = &self.states[id];
            if state.kernel_len == kernel.len()
                && state.symbol == symbol
                && state.kernel() == kernel
            {
                return id;
            }
        }
        let id = StateId::new(self.states.len());
        self.by_first_item[kernel[0].index()].push(id);
        let (items, kernel_len) = (kernel.to_vec(), kernel.len());
        self.states.push(State { items, kernel_len, symbol, ..State::default() });
        let slots = kernel.iter().map(|_| self.slot()).collect_vec();
        self.slots.push(slots);
        id
    }

    /// Adds the closure's items and fills `moves`. Returns the symbols that have any.
    fn close(&mut self, state: usize) -> Vec<(usize, Carried)> {
        let diagrams = self.diagrams;
        // Slots are handed out in order, so any from here on is of this closure.
        let first_new = self.follows.len();
        let mut symbols = Vec::new();
        let mut item = 0;
        while item < self.slots[state].len() {
            let slot = self.slots[state][item];
            let arcs = &diagrams.nodes[self.states[state].items[item]].arcs;
            self.budget.spend(1 + arcs.len());
            for arc in arcs {
                if is_closed(arc) {
                    continue;
                }
                let symbol = symbol_index(diagrams, arc.carries);
                let moves = &mut self.moves[symbol];
                if moves.is_empty() {
                    symbols.push((symbol, arc.carries));
                }
                moves.push((arc.to, slot));
                let Carried::Entry(entry) = arc.carries else { continue };
                let mut callee = self.closure_slots[entry.index()];
                if callee < first_new {
                    callee = self.slot();
                    self.closure_slots[entry.index()] = callee;
                    self.slots[state].push(callee);
                    self.states[state].items.push(diagrams.entries[entry].start);
                }
                self.follows[callee].insert_all(&self.sets.first[arc.to.index()]);
                if !self.sets.empty[arc.to.index()].is_empty() {
                    self.flows[slot].push(Flow { to: callee, through: Some(arc.to) });
                }
            }
            item += 1;
        }
        symbols
    }

    fn connect(&mut self, state: StateId, mut symbols: Vec<(usize, Carried)>) {
        symbols.order_by_key(|&(index, _)| index);
        let mut kernel: Vec<NodeId> = Vec::new();
        for (index, symbol) in symbols {
            let mut moves = std::mem::take(&mut self.moves[index]);
            if moves.len() > 1 {
                moves.order_by_key(|&(node, _)| node.0);
            }
            kernel.clear();
            for &(node, _) in &moves {
                if kernel.last() != Some(&node) {
                    kernel.push(node);
                }
            }
            let target = self.state(&kernel, Some(symbol));
            let (slots, mut item) = (self.slots[target.index()].as_slice(), 0);
            for &(node, slot) in &moves {
                if kernel[item].0 != node.0 {
                    item += 1;
                }
                self.flows[slot].push(Flow { to: slots[item], through: None });
            }
            self.states[state].transitions.push((symbol, target));
            self.states[target].sources.push(state);
            moves.clear();
            self.moves[index] = moves;
        }
    }

    fn propagate(&mut self) {
        let mut queue: VecDeque<Slot> = self.slots.iter().flatten().copied().collect();
        let mut queued = vec![true; self.follows.len()];
        let (follows, queued) = (self.follows.as_mut_slice(), queued.as_mut_slice());
        let weight = 1 + self.diagrams.token_count / 256;
        while let Some(slot) = queue.pop_front() {
            queued[slot] = false;
            self.budget.spend(weight * (1 + self.flows[slot].len() / 2));
            if self.budget.is_spent() {
                return;
            }
            for &Flow { to, through } in &self.flows[slot] {
                let grew = match through {
                    None => {
                        let passing = std::mem::take(&mut follows[slot]);
                        let grew = slot != to && follows[to].insert_all(&passing);
                        follows[slot] = passing;
                        grew
                    }
                    Some(node) => {
                        let passing = follows[slot].intersection(&self.sets.empty[node.index()]);
                        follows[to].insert_all(&passing)
                    }
                };
                if grew && !queued[to] {
                    queued[to] = true;
                    queue.push_back(to);
                }
            }
        }
    }

    fn finish(mut self) -> Option<Vec<State>> {
        if self.budget.is_spent() {
            return None;
        }
        for (state, slots) in self.states.iter_mut().zip(&self.slots) {
            for (&node, &slot) in state.items.iter().zip(slots) {
                let follow = std::mem::take(&mut self.follows[slot]);
                for (exit, way_out) in self.diagrams.nodes[node].exits.iter().enumerate() {
                    let lookahead = follow.difference(&way_out.unless);
                    state.reductions.push(Reduction { node, exit, lookahead });
                }
                state.follows.push(follow);
            }
        }
        Some(self.states)
    }
}
