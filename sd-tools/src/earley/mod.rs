//! Earley's parser, on the grammar as it was written.
//!
//! It is the yardstick for the other engines, so it uses none of their analyses: no FIRST or FOLLOW
//! sets, no left factoring and no loops. Right recursion therefore takes quadratic time.

mod states;

use super::forest::{Forest, Mark, Part, RuleMatch};
use super::recognizer::{Attempt, Recognizer, run};
use super::table::Table;
use super::{Failure, Parsed};
use sd_grammar::Compiled;
use sd_grammar::model::{RuleId, TokenId};
use sd_grammar::runtime::Budget;
use states::States;

/// It keeps what it has learnt of the grammar from one text to the next.
pub struct Earley<'a> {
    compiled: &'a Compiled,
    states: States<'a>,
}

impl<'a> Earley<'a> {
    pub fn new(compiled: &'a Compiled) -> Self {
        Earley { compiled, states: States::new(&compiled.grammar, &compiled.written) }
    }

    pub fn parse<'t>(&mut self, rule: RuleId, text: &'t str) -> Result<Parsed<'t>, Failure>
    where
        'a: 't,
    {
        let compiled = self.compiled;
        let again =
            |before: &[_], next| Earley::new(compiled).chart(rule).attempt_after(before, next);
        run(compiled, text, self.chart(rule), again)
    }

    fn chart(&mut self, rule: RuleId) -> Chart<'_, 'a> {
        Chart {
            root: self.states.free_goal(rule, Some(0)),
            states: &mut self.states,
            forest: Forest::default(),
            settled: Mark::default(),
            waiting: Vec::new(),
            arrived: Vec::new(),
            set: Set::default(),
        }
    }
}

#[derive(Clone, Copy)]
struct EarleyItem {
    state: u32,
    origin: u32,
    children: Part,
}

/// The work at the current position.
#[derive(Default)]
struct Set {
    pending: Vec<EarleyItem>,
    /// By state and origin: an item's children.
    items: Table<(u32, u32), u32>,
    /// By goal and origin: the node that ends here.
    completed: Table<(u32, u32), u32>,
    predicted: Table<u32, ()>,
    /// Each goal that is called here, and the item that its caller becomes.
    waiting: Vec<(u32, EarleyItem)>,
    /// The same for the calls that an empty match does not end.
    waiting_for_tokens: Vec<(u32, EarleyItem)>,
    /// The items that take the next token, in their states after it.
    shifted: Vec<EarleyItem>,
}

struct Chart<'s, 'a> {
    states: &'s mut States<'a>,
    root: u32,
    forest: Forest,
    /// The forest before the current position.
    settled: Mark,
    /// By earlier position, and sorted by goal.
    waiting: Vec<Box<[(u32, EarleyItem)]>>,
    /// The items that took the last token.
    arrived: Vec<EarleyItem>,
    set: Set,
}

impl Chart<'_, '_> {
    fn position(&self) -> u32 {
        self.waiting.len() as u32
    }

    fn predict(&mut self, goal: u32) {
        if self.set.predicted.insert(goal, ()).is_none() {
            let (origin, starts) = (self.position(), &self.states.goals[goal as usize].1);
            let item = |&state| EarleyItem { state, origin, children: Part::Nothing };
            self.set.pending.extend(starts.iter().map(item));
        }
    }

    fn add_child(&mut self, item: EarleyItem, child: Part) {
        let node = *self.set.items.entry((item.state, item.origin)).or_insert_with(|| {
            let node = self.forest.node(None);
            self.set.pending.push(EarleyItem { children: Part::Node(node), ..item });
            node
        });
        self.forest.add(node, None, [item.children, child]);
    }

    fn complete(&mut self, item: EarleyItem, budget: &mut Budget) {
        let state = &self.states.states[item.state as usize];
        let (goal, alternative, start) = (state.goal, state.alternative, item.origin);
        let (rule, end) = (self.states.goals[goal as usize].0.rule, self.position());
        let known = self.set.completed.get(&(goal, start)).copied();
        let node = known.unwrap_or_else(|| self.forest.node(Some(RuleMatch { rule, start, end })));
        self.forest.add(node, Some(alternative), [item.children, Part::Nothing]);
        if known.is_some() {
            return;
        }
        self.set.completed.insert((goal, start), node);
        let callers: Vec<(u32, EarleyItem)> = match self.waiting.get(start as usize) {
            Some(waiting) => {
                let first = waiting.partition_point(|caller| caller.0 < goal);
                waiting[first..].iter().copied().take_while(|caller| caller.0 == goal).collect()
            }
            None => self.set.waiting.iter().copied().filter(|caller| caller.0 == goal).collect(),
        };
        budget.spend(callers.len());
        callers.into_iter().for_each(|(_, caller)| self.add_child(caller, Part::Node(node)));
    }
}

impl Recognizer for Chart<'_, '_> {
    fn attempt(&mut self, next: TokenId, budget: &mut Budget) -> Attempt {
        self.forest.go_back_to(self.settled);
        self.set.items.clear();
        self.set.completed.clear();
        self.set.predicted.clear();
        self.set.waiting.clear();
        self.set.waiting_for_tokens.clear();
        self.set.shifted.clear();
        let here = self.position();
        if here == 0
            && let Some(root) = self.states.root_before(self.root, next)
        {
            self.predict(root);
        }
        for index in 0..self.arrived.len() {
            self.add_child(self.arrived[index], Part::Token(here - 1));
        }
        let mut names = false;
        while let Some(item) = self.set.pending.pop().filter(|_| !budget.is_spent()) {
            let moves = self.states.moves(item.state, next, item.origin < here);
            budget.spend(1 + moves.calls.len() + moves.filled_calls.len());
            names |= moves.names;
            self.set.shifted.extend(moves.shift.map(|state| EarleyItem { state, ..item }));
            for &(goal, state) in &moves.calls {
                let caller = EarleyItem { state, ..item };
                self.set.waiting.push((goal, caller));
                self.predict(goal);
                // An empty match that came before this call has not seen it.
                if let Some(&empty) = self.set.completed.get(&(goal, here)) {
                    self.add_child(caller, Part::Node(empty));
                }
            }
            for &(goal, state) in &moves.filled_calls {
                self.set.waiting_for_tokens.push((goal, EarleyItem { state, ..item }));
                self.predict(goal);
            }
            if moves.ends {
                self.complete(item, budget);
            }
        }
        let is_whole = self.set.completed.contains_key(&(self.root, 0));
        let accepts = next == TokenId::END && is_whole;
        names |= self.states.root_names(self.root, next, here == 0, is_whole);
        Attempt { takes: accepts || !self.set.shifted.is_empty(), names }
    }

    fn shifting_rules(&self) -> Vec<RuleId> {
        let goal = |item: &EarleyItem| self.states.states[item.state as usize].goal as usize;
        self.set.shifted.iter().map(|item| self.states.goals[goal(item)].0.rule).collect()
    }

    fn advance(&mut self) {
        self.set.waiting.append(&mut self.set.waiting_for_tokens);
        self.set.waiting.sort_by_key(|caller| caller.0);
        self.waiting.push(self.set.waiting.as_slice().into());
        std::mem::swap(&mut self.arrived, &mut self.set.shifted);
        self.settled = self.forest.mark();
    }

    fn finish(self) -> (Forest, Part) {
        (self.forest, Part::Node(self.set.completed[&(self.root, 0)]))
    }
}
