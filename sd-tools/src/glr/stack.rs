//! The graph-structured stack, and the shifts and reductions on it.

use super::Tables;
use super::handles::Handles;
use super::nulled::{Empty, Nulled, matched};
use crate::forest::{Forest, Mark, Part};
use crate::recognizer::{Attempt, Recognizer};
use crate::table::Table;
use sd_grammar::diagrams::{Carried, EntryId};
use sd_grammar::lr::StateId;
use sd_grammar::model::{AlternativeId, RuleId, TokenId};
use sd_grammar::runtime::Budget;

struct Vertex {
    state: StateId,
    position: u32,
    /// Each vertex below it, and the child between the two.
    edges: Vec<(u32, Part)>,
}

/// A reduction on its way down the stack.
#[derive(Clone, Copy)]
struct Walk {
    /// A state of the reversed automaton.
    handle: u32,
    vertex: u32,
    /// The children that it has passed.
    children: Part,
}

/// The work at the current position.
#[derive(Default)]
struct Level {
    tops: Table<StateId, u32>,
    walks: Vec<Walk>,
    /// By handle and vertex.
    walked: Table<(u32, u32), ()>,
    reduced: Table<(EntryId, u32), ()>,
    /// Forest nodes that end here, by where they start. Stacks that differ share them.
    runs: Table<(u32, u32), u32>,
    entries: Table<(EntryId, u32), u32>,
    ways: Table<(u32, [Part; 2]), ()>,
}

pub struct Stack<'g> {
    tables: &'g Tables,
    handles: &'g mut Handles,
    /// An index into the diagrams' roots.
    root: usize,
    vertices: Vec<Vertex>,
    forest: Forest,
    /// The vertices and the forest before the current position.
    settled: (usize, Mark),
    position: u32,
    next: TokenId,
    /// The vertices that took the last token, each with the state that it led to.
    arrived: Vec<(u32, StateId)>,
    shifted: Vec<(u32, StateId)>,
    level: Level,
    nulled: Nulled<'g>,
    accepted: Option<Part>,
}

impl<'g> Stack<'g> {
    pub(super) fn new(tables: &'g Tables, handles: &'g mut Handles, root: usize) -> Self {
        Stack {
            tables,
            handles,
            root,
            vertices: Vec::new(),
            forest: Forest::default(),
            settled: (0, Mark::default()),
            position: 0,
            next: TokenId::END,
            arrived: Vec::new(),
            shifted: Vec::new(),
            level: Level::default(),
            nulled: Nulled::new(&tables.diagrams, &tables.automaton.sets, TokenId::END, 0),
            accepted: None,
        }
    }

    fn top(&mut self, state: StateId) -> u32 {
        *self.level.tops.entry(state).or_insert_with(|| {
            self.vertices.push(Vertex { state, position: self.position, edges: Vec::new() });
            self.vertices.len() as u32 - 1
        })
    }

    /// Whether an item of a state can be reduced, perhaps with its rest nulled. A token that a `!`
    /// names is a candidate even where it cannot follow, so lookahead may not rule it out.
    fn reduces(&self, state: StateId, item: usize) -> bool {
        let state = &self.tables.automaton.states[state];
        self.nulled.can_end(state.items[item])
            && (state.follows[item].contains(self.next) || self.tables.named.contains(self.next))
    }

    /// Puts a child on a vertex. If it covers a token, reductions begin along the new edge.
    fn push(&mut self, below: u32, child: Part, state: StateId) {
        let vertex = self.top(state);
        self.vertices[vertex as usize].edges.push((below, child));
        if self.vertices[below as usize].position == self.position {
            return;
        }
        for (item, &node) in self.tables.automaton.states[state].kernel().iter().enumerate() {
            if !self.reduces(state, item) {
                continue;
            }
            for ending in self.nulled.endings(node) {
                let children = self.nulled.part(&mut self.forest, Empty::Rest(node, ending));
                let handle = self.handles.ending_at(ending, node);
                self.step_down(Walk { handle, vertex, children }, below, child);
            }
        }
    }

    fn step_down(&mut self, walk: Walk, below: u32, child: Part) {
        let Tables { diagrams, automaton, .. } = self.tables;
        let state = |vertex: u32| &automaton.states[self.vertices[vertex as usize].state];
        let Some(symbol) = state(walk.vertex).symbol else { return };
        let handle = self.handles.back(diagrams, &automaton.links, walk.handle, symbol);
        let nodes = &self.handles.states[handle as usize].nodes;
        if !nodes.iter().any(|&node| state(below).position(node).is_some()) {
            return;
        }
        let key = (handle, self.vertices[below as usize].position);
        let run = *self.level.runs.entry(key).or_insert_with(|| self.forest.node(None));
        self.add_way(run, None, [child, walk.children]);
        if self.level.walked.insert((handle, below), ()).is_none() {
            self.level.walks.push(Walk { handle, vertex: below, children: Part::Node(run) });
        }
    }

    /// Reduces if the walk has read a whole handle, and goes on in case there is a longer one.
    fn go_on(&mut self, walk: Walk, budget: &mut Budget) {
        let Tables { diagrams, automaton, .. } = self.tables;
        let Vertex { state, position, ref edges } = self.vertices[walk.vertex as usize];
        let (edges, handle) = (edges.len(), &self.handles.states[walk.handle as usize]);
        budget.spend(1 + edges);
        let entry = handle.nodes.first().map(|&node| diagrams.nodes[node].entry);
        if let Some(entry) = entry
            && handle.nodes.contains(&diagrams.entries[entry].start)
            && automaton.states[state].position(diagrams.entries[entry].start).is_some()
        {
            let node = *self.level.entries.entry((entry, position)).or_insert_with(|| {
                self.forest.node(matched(diagrams, entry, position, self.position))
            });
            self.add_way(node, handle.alternative, [walk.children, Part::Nothing]);
            self.reduce(walk.vertex, entry, Part::Node(node));
        }
        for edge in 0..edges {
            let (below, child) = self.vertices[walk.vertex as usize].edges[edge];
            self.step_down(walk, below, child);
        }
    }

    fn reduce(&mut self, below: u32, entry: EntryId, child: Part) {
        if self.level.reduced.insert((entry, below), ()).is_some() {
            return;
        }
        let state = &self.tables.automaton.states[self.vertices[below as usize].state];
        match state.target(Carried::Entry(entry)) {
            Some(target) => self.push(below, child, target),
            // No arc carries a root.
            None => self.accepted = Some(child).filter(|_| self.next == TokenId::END),
        }
    }

    /// Shifts from a new vertex, and makes the empty matches of the entries that start there.
    fn visit(&mut self, vertex: u32) {
        let (diagrams, id) = (&self.tables.diagrams, self.vertices[vertex as usize].state);
        let state = &self.tables.automaton.states[id];
        self.shifted.extend(state.target(Carried::Token(self.next)).map(|to| (vertex, to)));
        for (item, &node) in state.items.iter().enumerate() {
            let entry = diagrams.nodes[node].entry;
            if self.reduces(id, item) && diagrams.entries[entry].start == node {
                let child = self.nulled.part(&mut self.forest, Empty::Entry(entry));
                self.reduce(vertex, entry, child);
            }
        }
    }

    fn add_way(&mut self, node: u32, alternative: Option<AlternativeId>, parts: [Part; 2]) {
        if self.level.ways.insert((node, parts), ()).is_none() {
            self.forest.add(node, alternative, parts);
        }
    }
}

impl Recognizer for Stack<'_> {
    fn attempt(&mut self, next: TokenId, budget: &mut Budget) -> Attempt {
        let Tables { diagrams, automaton, named } = self.tables;
        self.vertices.truncate(self.settled.0);
        self.forest.go_back_to(self.settled.1);
        self.shifted.clear();
        (self.next, self.level, self.accepted) = (next, Level::default(), None);
        self.nulled = Nulled::new(diagrams, &automaton.sets, next, self.position);
        if self.position == 0 {
            self.top(automaton.starts[self.root].1);
        }
        for index in 0..self.arrived.len() {
            let (below, state) = self.arrived[index];
            self.push(below, Part::Token(self.position - 1), state);
        }
        let mut visited = self.settled.0;
        while !budget.is_spent() {
            if let Some(walk) = self.level.walks.pop() {
                self.go_on(walk, budget);
            } else if visited < self.vertices.len() {
                let before = self.level.reduced.len();
                self.visit(visited as u32);
                budget.spend(2 + self.level.reduced.len() - before);
                visited += 1;
            } else {
                break;
            }
        }
        let tops = self.vertices[self.settled.0..].iter();
        let mut items = tops.flat_map(|vertex| &automaton.states[vertex.state].items);
        Attempt {
            takes: self.accepted.is_some() || !self.shifted.is_empty(),
            names: named.contains(next)
                && items.any(|&node| diagrams.nodes[node].named.contains(next)),
        }
    }

    fn shifting_rules(&self) -> Vec<RuleId> {
        let Tables { diagrams, automaton, .. } = self.tables;
        let nodes = self.shifted.iter().flat_map(|&(_, to)| automaton.states[to].kernel());
        nodes.map(|&node| diagrams.entries[diagrams.nodes[node].entry].rule).collect()
    }

    fn advance(&mut self) {
        std::mem::swap(&mut self.arrived, &mut self.shifted);
        self.settled = (self.vertices.len(), self.forest.mark());
        self.position += 1;
    }

    fn finish(self) -> (Forest, Part) {
        (self.forest, self.accepted.expect("the last attempt took the end of the input"))
    }
}
