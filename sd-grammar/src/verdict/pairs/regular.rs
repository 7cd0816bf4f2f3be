//! Proves a conflict harmless where the lookahead that decides it is unbounded, but regular.
//!
//! The two parsers keep only their top states, and a reduction may return to any state that its
//! handle can begin in. That lets them accept more, never less, and leaves finitely many pairs. It
//! is the LAR construction of Bermudez and Schimpf with a stack of one.

use std::rc::Rc;

use super::table::{State, Table};
use crate::collections::{CollectVec, Map, Set, SortedSet};
use crate::diagrams::{Carried, NodeId};
use crate::lr::{Choice, Conflict};
use crate::model::TokenId;
use crate::runtime::Budget;

pub struct Regular<'r, 'a> {
    table: &'r Table<'a>,
    /// Where reducing from a state's item leads.
    returns: Map<(State, NodeId), Rc<[State]>>,
    /// Where a token leads, after any reductions. The end of input leads to acceptance.
    steps: Map<(State, TokenId), Rc<[State]>>,
    /// Pairs from which no text is accepted by both.
    apart: Set<(State, State)>,
}

impl<'r, 'a> Regular<'r, 'a> {
    pub fn new(table: &'r Table<'a>) -> Self {
        Regular { table, returns: Map::new(), steps: Map::new(), apart: Set::new() }
    }

    pub fn proves(&mut self, conflict: &Conflict, budget: &mut Budget) -> bool {
        let mut found = Found::default();
        let proved = self.explore(conflict, &mut found, budget).is_some();
        if proved {
            self.apart.extend(found.seen.into_vec());
        }
        proved
    }

    fn explore(
        &mut self,
        conflict: &Conflict,
        found: &mut Found,
        budget: &mut Budget,
    ) -> Option<()> {
        for token in conflict.tokens.iter() {
            let [one, other] = conflict.choices;
            let lefts = self.first_step(conflict.state.0, one, token, budget)?;
            let rights = self.first_step(conflict.state.0, other, token, budget)?;
            found.add(&lefts, &rights, budget)?;
        }
        while let Some((left, right)) = found.work.pop() {
            if self.apart.contains(&(left, right)) {
                continue;
            }
            for token in self.table.takes(left).intersection(&self.table.takes(right)).iter() {
                let (lefts, rights) =
                    (self.step(left, token, budget)?, self.step(right, token, budget)?);
                found.add(&lefts, &rights, budget)?;
            }
        }
        Some(())
    }

    fn first_step(
        &mut self,
        state: State,
        choice: Choice,
        token: TokenId,
        budget: &mut Budget,
    ) -> Option<Vec<State>> {
        let Some(item) = choice.item() else {
            return Some(self.table.target(state, Carried::Token(token)).into_iter().collect_vec());
        };
        let mut targets = Vec::new();
        for &returned in self.returns(state, item, budget)?.iter() {
            targets.extend_from_slice(&self.step(returned, token, budget)?);
        }
        Some(targets)
    }

    fn step(&mut self, from: State, token: TokenId, budget: &mut Budget) -> Option<Rc<[State]>> {
        spend(budget, 4)?;
        if let Some(known) = self.steps.get(&(from, token)) {
            return Some(known.clone());
        }
        let (mut seen, mut work, mut targets) =
            (Set::from_iter([from]), vec![from], SortedSet::new());
        while let Some(id) = work.pop() {
            let Some(state) = self.table.state(id) else {
                targets.insert(id);
                continue;
            };
            targets.extend(self.table.target(id, Carried::Token(token)));
            for reduction in state.reductions.iter().filter(|it| it.lookahead.contains(token)) {
                let returns = self.returns(id, reduction.node, budget)?;
                spend(budget, 8 + 4 * returns.len())?;
                work.extend(returns.iter().filter(|&&state| seen.insert(state)));
            }
        }
        let targets: Rc<[State]> = targets.into_vec().into();
        self.steps.insert((from, token), targets.clone());
        Some(targets)
    }

    fn returns(&mut self, from: State, item: NodeId, budget: &mut Budget) -> Option<Rc<[State]>> {
        if let Some(known) = self.returns.get(&(from, item)) {
            return Some(known.clone());
        }
        let table = self.table;
        let (mut seen, mut work, mut targets) = (Set::new(), vec![(from, item)], SortedSet::new());
        while let Some((state, item)) = work.pop() {
            if let Some(entry) = table.started(item) {
                targets.extend(table.target(state, Carried::Entry(entry)));
                continue;
            }
            for arc in &table.automaton.links.incoming[item.index()] {
                if Some(arc.of(table.diagrams).carries) != table.symbol(state) {
                    continue;
                }
                spend(budget, 6 * table.sources(state).len())?;
                for source in table.sources(state) {
                    if table.has_item(source.0, arc.from) && seen.insert((source.0, arc.from)) {
                        work.push((source.0, arc.from));
                    }
                }
            }
        }
        let targets: Rc<[State]> = targets.into_vec().into();
        self.returns.insert((from, item), targets.clone());
        Some(targets)
    }
}

#[derive(Default)]
struct Found {
    seen: Set<(State, State)>,
    work: Vec<(State, State)>,
}

impl Found {
    /// None if the parsers meet in one state, after which nothing here tells them apart.
    fn add(&mut self, lefts: &[State], rights: &[State], budget: &mut Budget) -> Option<()> {
        spend(budget, 6 * lefts.len() * rights.len())?;
        for &left in lefts {
            for &right in rights {
                if left == right {
                    return None;
                }
                if self.seen.insert((left, right)) {
                    self.work.push((left, right));
                }
            }
        }
        Some(())
    }
}

fn spend(budget: &mut Budget, steps: usize) -> Option<()> {
    budget.spend(steps);
    (!budget.is_spent()).then_some(())
}
