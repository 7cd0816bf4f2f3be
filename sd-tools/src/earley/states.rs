//! What an Earley item can do next, read straight from the alternatives as they were written.
//!
//! A state is the set of places that one sequence of children can lead to, so that two paths with
//! the same children make one tree. States are made when a parse first needs them.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use sd_grammar::model::{AlternativeId, Associativity, Grammar, Owner, RuleId, Symbol, TokenId};
use sd_grammar::written::{ArcId, Child, Lengths, Step, Written};

/// A rule, with the number of levels whose operators may be met going down each edge of its tree.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Goal {
    pub rule: RuleId,
    /// The scope of its gaps. None if the gap before it is not allowed, so that it can only be empty.
    scope: Option<usize>,
    left_levels: usize,
    right_levels: usize,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct State {
    pub goal: u32,
    pub alternative: AlternativeId,
    places: BTreeSet<Place>,
    phase: Phase,
}

/// A written node, and how many of the inline rules' scopes around it have a token.
type Place = (usize, usize);

/// Whether a child is the right operand must be guessed before it is parsed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Phase {
    Start,
    Free,
    MustEnd,
    MustGoOn,
}

/// What a state does before one particular token.
#[derive(Default)]
pub struct Moves {
    pub ends: bool,
    /// A `!` on the way names the token.
    pub names: bool,
    pub shift: Option<u32>,
    /// Each goal, and the state after it.
    pub calls: Vec<(u32, u32)>,
    /// The same for calls that must take a token. With scopes, `calls` are those that take none.
    pub filled_calls: Vec<(u32, u32)>,
}

/// Where some places lead without taking a child.
#[derive(Default)]
struct Ahead {
    ends: bool,
    names: bool,
    /// The arcs that take each, with how many of their scopes have a token.
    children: BTreeMap<Symbol, BTreeSet<(ArcId, usize)>>,
}

pub struct States<'a> {
    grammar: &'a Grammar,
    written: &'a Written,
    /// By rule, if the grammar has scopes.
    lengths: Vec<Lengths>,
    /// Each with the first states of its alternatives.
    pub goals: Vec<(Goal, Vec<u32>)>,
    goal_ids: BTreeMap<Goal, u32>,
    pub states: Vec<State>,
    state_ids: BTreeMap<State, u32>,
    /// By state, token, and whether the match has a token already.
    moves: Vec<Option<Rc<Moves>>>,
}

impl<'a> States<'a> {
    pub fn new(grammar: &'a Grammar, written: &'a Written) -> Self {
        States {
            grammar,
            written,
            lengths: if grammar.gaps.scopes.is_empty() {
                Vec::new()
            } else {
                written.lengths(grammar)
            },
            goals: Vec::new(),
            goal_ids: BTreeMap::new(),
            states: Vec::new(),
            state_ids: BTreeMap::new(),
            moves: Vec::new(),
        }
    }

    /// The goal of a rule that is no operand, and is called in the scope `outer`.
    pub fn free_goal(&mut self, rule: RuleId, outer: Option<usize>) -> u32 {
        let levels = self.grammar.rules[rule].levels.len();
        let scope = outer.map(|outer| self.grammar.gaps.scope_of(rule, outer));
        self.goal(Goal { rule, scope, left_levels: levels, right_levels: levels })
    }

    /// What to predict at the start, where the gap is the start rule's.
    pub fn root_before(&mut self, root: u32, next: TokenId) -> Option<u32> {
        let Goal { rule, scope, .. } = self.goals[root as usize].0;
        match self.allows(scope, next) || self.grammar.gaps.base(next) == TokenId::END {
            true => Some(root),
            false => self.lengths[rule.index()].can_be_empty.then(|| self.free_goal(rule, None)),
        }
    }

    /// Whether `next` marks the start rule's scope at an end of its match, or is an end of the input
    /// after a gap that it does not allow.
    pub fn root_names(&self, root: u32, next: TokenId, is_first: bool, is_whole: bool) -> bool {
        let (gaps, scope) = (&self.grammar.gaps, self.goals[root as usize].0.scope);
        self.marks(scope, next) && (is_first || is_whole)
            || is_whole && gaps.base(next) == TokenId::END && !self.allows(scope, next)
    }

    fn marks(&self, scope: Option<usize>, next: TokenId) -> bool {
        !self.lengths.is_empty()
            && scope.is_some_and(|scope| self.grammar.gaps.marker(scope) == next)
    }

    /// Whether the scope allows the gap before `next`.
    fn allows(&self, scope: Option<usize>, next: TokenId) -> bool {
        let class = self.grammar.gaps.class(next).filter(|_| !self.lengths.is_empty());
        scope.is_some_and(|scope| class.is_none_or(|class| class.permit >> scope & 1 != 0))
    }

    fn goal(&mut self, key: Goal) -> u32 {
        if let Some(&goal) = self.goal_ids.get(&key) {
            return goal;
        }
        let goal = self.goals.len() as u32;
        let starts = self.grammar.rules[key.rule].alternatives.iter().map(|&alternative| {
            let places = BTreeSet::from([(self.written.start(alternative), 0)]);
            self.state(State { goal, alternative, places, phase: Phase::Start })
        });
        let starts = starts.collect();
        self.goals.push((key, starts));
        self.goal_ids.insert(key, goal);
        goal
    }

    fn state(&mut self, key: State) -> u32 {
        *self.state_ids.entry(key).or_insert_with_key(|key| {
            self.states.push(key.clone());
            self.moves.resize(2 * self.states.len() * self.grammar.tokens.len(), None);
            self.states.len() as u32 - 1
        })
    }

    pub fn moves(&mut self, state: u32, next: TokenId, has_begun: bool) -> Rc<Moves> {
        let has_begun = has_begun && !self.lengths.is_empty();
        let index = 2 * (state as usize * self.grammar.tokens.len() + next.index())
            + usize::from(has_begun);
        if let Some(moves) = &self.moves[index] {
            return Rc::clone(moves);
        }
        let moves = Rc::new(self.find_moves(&self.states[state as usize].clone(), next, has_begun));
        Rc::clone(self.moves[index].insert(moves))
    }

    fn find_moves(&mut self, state: &State, next: TokenId, has_begun: bool) -> Moves {
        let Ahead { ends, names, children } = self.ahead(&state.places, Some(next));
        let ends = ends && state.phase != Phase::MustGoOn;
        let mut moves = Moves { ends, names, ..Moves::default() };
        if state.phase == Phase::MustEnd {
            return moves;
        }
        let (scope, arcs) = (self.goals[state.goal as usize].0.scope, &self.written.arcs);
        // The innermost match that has a token owns the gap before each further one.
        let within = |arc: ArcId, depth: usize| {
            scope.and(arcs[arc].scopes[..depth].last().copied()).or(scope)
        };
        let token = self.grammar.gaps.base(next);
        if has_begun && self.grammar.gaps.markers().contains(next) {
            moves.names |= self.ahead(&state.places, None).children.iter().any(|(symbol, ways)| {
                let can_be_filled = match symbol {
                    Symbol::Token(_) => true,
                    Symbol::Rule(rule) => self.lengths[rule.index()].can_be_filled,
                };
                can_be_filled
                    && ways.iter().any(|&(arc, begun)| self.marks(within(arc, begun), next))
            });
        }
        for (symbol, ways) in children {
            let mut filled: BTreeMap<usize, BTreeSet<Place>> = BTreeMap::new();
            for &(arc, begun) in &ways {
                let (depth, owner) = (arcs[arc].scopes.len(), within(arc, begun));
                if let Some(inner) = within(arc, depth)
                    && (!has_begun || token == TokenId::END || self.allows(owner, next))
                {
                    filled.entry(inner).or_default().insert((arcs[arc].to, depth));
                }
            }
            let after = |places| State { places, phase: Phase::Free, ..*state };
            match symbol {
                Symbol::Token(wanted) if wanted == token && !filled.is_empty() => {
                    moves.shift = Some(self.state(after(filled.into_values().flatten().collect())));
                }
                Symbol::Token(_) => {}
                Symbol::Rule(rule) => {
                    let is_first = state.phase == Phase::Start;
                    let has_scopes = !self.lengths.is_empty();
                    let calls = if has_scopes { &mut moves.filled_calls } else { &mut moves.calls };
                    for (inner, places) in filled {
                        calls.extend(self.calls(rule, Some(inner), after(places), is_first));
                    }
                    if has_scopes && self.lengths[rule.index()].can_be_empty {
                        let places = ways.iter().map(|&(arc, begun)| (arcs[arc].to, begun));
                        moves.calls.extend(self.calls(
                            rule,
                            None,
                            after(places.collect()),
                            is_first,
                        ));
                    }
                }
            }
        }
        moves
    }

    fn calls(
        &mut self,
        rule: RuleId,
        scope: Option<usize>,
        after: State,
        is_first: bool,
    ) -> Vec<(u32, u32)> {
        if rule != self.goals[after.goal as usize].0.rule {
            return vec![(self.free_goal(rule, scope), self.state(after))];
        }
        let own_call = |is_last| self.own_call(&after, scope, is_first, is_last);
        [false, true].into_iter().filter_map(own_call).collect()
    }

    /// A rule's call of itself, which is an operand if it is the first child or the last. An only
    /// child counts as the left operand of an operator that is open on both sides.
    fn own_call(
        &mut self,
        after: &State,
        scope: Option<usize>,
        is_first: bool,
        is_last: bool,
    ) -> Option<(u32, u32)> {
        let Goal { rule, left_levels, right_levels, .. } = self.goals[after.goal as usize].0;
        let level = self.grammar.alternatives[after.alternative].level;
        if is_first && level >= left_levels || is_last && level >= right_levels {
            return None;
        }
        let levels = &self.grammar.rules[rule].levels;
        let up_to_own = |side| level + usize::from(levels[level].is_none_or(|own| own == side));
        let (left_levels, right_levels) = match (is_first, is_last) {
            (true, _) => (left_levels, up_to_own(Associativity::Left)),
            (false, true) => (up_to_own(Associativity::Right), right_levels),
            (false, false) => (levels.len(), levels.len()),
        };
        let fits = |place: &Place| {
            let ahead = self.ahead(&BTreeSet::from([*place]), None);
            if is_last { ahead.ends } else { !ahead.children.is_empty() }
        };
        let places: BTreeSet<Place> = after.places.iter().copied().filter(fits).collect();
        let phase = if is_last { Phase::MustEnd } else { Phase::MustGoOn };
        (!places.is_empty()).then(|| {
            let scope = scope.map(|outer| self.grammar.gaps.scope_of(rule, outer));
            let goal = self.goal(Goal { rule, scope, left_levels, right_levels });
            (goal, self.state(State { places, phase, ..*after }))
        })
    }

    /// With no `next`, every `!` is passed.
    fn ahead(&self, places: &BTreeSet<Place>, next: Option<TokenId>) -> Ahead {
        let (mut ahead, mut seen) = (Ahead::default(), BTreeSet::new());
        let mut pending: Vec<Place> = places.iter().copied().collect();
        while let Some((node, begun)) = pending.pop() {
            let begun = begun.min(self.written.depths[node]);
            if !seen.insert((node, begun)) {
                continue;
            }
            for &id in &self.written.nodes[node] {
                let arc = &self.written.arcs[id];
                let mut child =
                    |symbol| _ = ahead.children.entry(symbol).or_default().insert((id, begun));
                let owner = self.grammar.alternatives[arc.alternative].owner;
                ahead.names |= next.is_some_and(|next| arc.named.contains(next));
                match &arc.step {
                    Step::Child(Child::Token(token)) => child(Symbol::Token(*token)),
                    Step::Child(Child::Rule(rule)) => child(Symbol::Rule(*rule)),
                    Step::Child(Child::Group(group)) => {
                        pending.extend(
                            self.written.groups[group.index()].0.iter().map(|&it| (it, begun)),
                        );
                    }
                    Step::Not(tokens) if next.is_some_and(|next| tokens.contains(next)) => {}
                    Step::Exit if matches!(owner, Owner::Rule(_)) => ahead.ends = true,
                    Step::Empty | Step::Not(_) | Step::Exit => pending.push((arc.to, begun)),
                }
            }
        }
        ahead
    }
}
