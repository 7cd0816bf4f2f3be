//! The cheapest way on from each node of the written rules, and routes to each arc.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use sd_grammar::Compiled;
use sd_grammar::model::{AlternativeId, Owner, RuleId, TokenId};
use sd_grammar::written::{ArcId, Child, Step};

/// What a token costs. Each arc costs one more, so the cheapest way never goes round a cycle.
pub const TOKEN_COST: u64 = 1 << 10;
/// Costs stop growing here.
const HUGE: u64 = 1 << 60;

pub struct Map<'c> {
    pub compiled: &'c Compiled,
    /// By token: whether a text can be made for it.
    spellable: Vec<bool>,
    /// By node, and then by owner: the least cost of finishing, if that can be done.
    costs: Vec<Option<u64>>,
}

/// One step of a route.
#[derive(Clone, Copy)]
pub enum Turn {
    /// Takes an arc, with whatever it carries.
    Along(ArcId),
    /// Goes on in an alternative of what the arc carries, or of the start rule.
    Into(Option<ArcId>, AlternativeId),
}

/// By node: the turn that leads to it, and the node where that is taken.
pub struct Routes(Vec<Option<(Turn, Option<usize>)>>);

impl<'c> Map<'c> {
    /// Knuth's generalization of Dijkstra's algorithm.
    pub fn new(compiled: &'c Compiled, spellable: Vec<bool>) -> Self {
        let (grammar, written) = (&compiled.grammar, &compiled.written);
        let places = written.nodes.len() + grammar.owners().count();
        let mut map = Map { compiled, spellable, costs: vec![None; places] };
        let (mut waiting, mut started) = (vec![Vec::new(); places], vec![None; places]);
        let mut queue = BinaryHeap::new();
        for (node, arcs) in written.nodes.iter().enumerate() {
            for &arc in arcs {
                waiting[written.arcs[arc].to].push((node, arc));
                if let Some(owner) = map.called(arc) {
                    waiting[map.place_of(owner)].push((node, arc));
                }
                queue.extend(map.cost_by(arc).map(|cost| Reverse((cost, node))));
            }
        }
        for id in grammar.alternative_ids() {
            started[written.start(id)] = Some(map.place_of(grammar.alternatives[id].owner));
        }
        while let Some(Reverse((cost, place))) = queue.pop() {
            if map.costs[place].is_none() {
                map.costs[place] = Some(cost);
                queue.extend(started[place].map(|owner| Reverse((cost, owner))));
                let ready = waiting[place].iter().map(|&(node, arc)| (map.cost_by(arc), node));
                queue.extend(ready.filter_map(|(cost, node)| Some(Reverse((cost?, node)))));
            }
        }
        map
    }

    fn place_of(&self, owner: Owner) -> usize {
        self.compiled.written.nodes.len() + self.compiled.grammar.owner_index(owner)
    }

    pub fn called(&self, arc: ArcId) -> Option<Owner> {
        self.compiled.written.child(arc)?.owner()
    }

    pub fn token(&self, arc: ArcId) -> Option<TokenId> {
        match self.compiled.written.child(arc)? {
            Child::Token(token) => Some(token),
            _ => None,
        }
    }

    pub fn cost_from(&self, node: usize) -> Option<u64> {
        self.costs[node]
    }

    /// The least cost of taking the arc and finishing its alternative.
    pub fn cost_by(&self, arc: ArcId) -> Option<u64> {
        let written = &self.compiled.written.arcs[arc];
        let carried = match (&written.step, self.token(arc), self.called(arc)) {
            (Step::Exit, ..) => return Some(1),
            (_, Some(token), _) => self.spellable[token.index()].then_some(TOKEN_COST)?,
            (_, _, Some(owner)) => self.costs[self.place_of(owner)]?,
            _ => 0,
        };
        Some((1 + carried + self.costs[written.to]?).min(HUGE))
    }

    /// The least cost of a sentence that takes these turns.
    pub fn cost_of(&self, route: &[Turn]) -> u64 {
        let written = &self.compiled.written;
        let after = |arc: ArcId| self.costs[written.arcs[arc].to].unwrap_or(0);
        let cost = |(index, turn): (usize, &Turn)| match *turn {
            Turn::Along(arc) if index == 0 => self.cost_by(arc).unwrap_or(0),
            Turn::Along(arc) => self.cost_by(arc).unwrap_or(0).saturating_sub(after(arc)),
            Turn::Into(arc, _) => arc.map_or(0, after),
        };
        route.iter().enumerate().map(cost).fold(0, u64::saturating_add)
    }

    /// Short routes from the start rule, along arcs from which a sentence can be finished.
    /// `hurries` says whether to go on from a node before all others, which gives other routes.
    pub fn routes(&self, start: RuleId, mut hurries: impl FnMut() -> bool) -> Routes {
        let (grammar, written) = (&self.compiled.grammar, &self.compiled.written);
        let entering = |owner: Owner, arc: Option<ArcId>, from: Option<usize>| {
            let alternatives = grammar.alternatives_of(owner).iter();
            alternatives.map(move |&id| (written.start(id), Turn::Into(arc, id), from))
        };
        let mut routes = vec![None; written.nodes.len()];
        let mut queue: VecDeque<_> = entering(Owner::Rule(start), None, None).collect();
        while let Some((node, turn, from)) = queue.pop_front() {
            if routes[node].is_some() || self.costs[node].is_none() {
                continue;
            }
            routes[node] = Some((turn, from));
            for &arc in written.nodes[node].iter().filter(|&&arc| self.cost_by(arc).is_some()) {
                let is_exit = matches!(written.arcs[arc].step, Step::Exit);
                let along =
                    (!is_exit).then_some((written.arcs[arc].to, Turn::Along(arc), Some(node)));
                let into = self.called(arc).map(|owner| entering(owner, Some(arc), Some(node)));
                for next in into.into_iter().flatten().chain(along) {
                    if hurries() { queue.push_front(next) } else { queue.push_back(next) }
                }
            }
        }
        Routes(routes)
    }
}

impl Routes {
    pub fn reach(&self, node: usize) -> bool {
        self.0[node].is_some()
    }

    /// The turns that lead to `node` and along `arc`, the last one first.
    pub fn to(&self, node: usize, arc: ArcId) -> Vec<Turn> {
        let earlier = |&(_, from): &(Turn, Option<usize>)| self.0[from?];
        let turns = std::iter::successors(Some((Turn::Along(arc), Some(node))), earlier);
        turns.map(|(turn, _)| turn).collect()
    }
}
