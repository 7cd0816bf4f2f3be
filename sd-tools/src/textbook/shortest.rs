//! Finds the fewest tokens that lead to each state of the machine, by Knuth's generalization of
//! Dijkstra's algorithm to grammars.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use sd_grammar::bits::TokenSet;
use sd_grammar::machine::{Action, EntryId, Machine, StateId};
use sd_grammar::model::TokenId;

/// The shortest sentence of a grammar can be exponentially long.
const MAX_TOKENS: usize = 1000;
const MAX_VISITS: usize = 1_000_000;

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Path {
    pub tokens: Vec<TokenId>,
    /// The tokens that a `!` forbids next.
    pub closed: TokenSet,
}

impl Path {
    fn then(&self, tokens: &[TokenId], closed: &TokenSet) -> Option<Path> {
        let mut closed = closed.clone();
        match tokens.first() {
            Some(&first) if self.closed.contains(first) => return None,
            Some(_) => {}
            None => _ = closed.insert_all(&self.closed),
        }
        let tokens = [&self.tokens, tokens].concat();
        (tokens.len() <= MAX_TOKENS).then_some(Path { tokens, closed })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Spot {
    /// Whether the path begins with the input, and not with the entry.
    from_the_top: bool,
    entry: Option<EntryId>,
    state: StateId,
}

struct Search<'m> {
    machine: &'m Machine,
    queue: BinaryHeap<Reverse<(usize, Path, Spot)>>,
    /// By entry: the paths that have come to a call of it, with its return states.
    callers: Vec<Vec<(Spot, Path, &'m [StateId])>>,
    /// By entry: the paths through it, with their flavors.
    results: Vec<Vec<(usize, Path)>>,
}

/// By state, shortest first. There are several only where a `!` tells them apart.
pub fn paths(machine: &Machine) -> Vec<Vec<Path>> {
    let mut search = Search {
        machine,
        queue: BinaryHeap::new(),
        callers: vec![Vec::new(); machine.entries.len()],
        results: vec![Vec::new(); machine.entries.len()],
    };
    for &(_, state) in &machine.roots {
        search.offer(Spot { from_the_top: true, entry: None, state }, Some(Path::default()));
    }
    for (index, entry) in machine.entries.iter().enumerate() {
        let spot =
            Spot { from_the_top: false, entry: Some(EntryId::new(index)), state: entry.start };
        search.offer(spot, Some(Path::default()));
    }
    let (mut found, mut seen) = (vec![Vec::new(); machine.states.len()], BTreeSet::new());
    while let Some(Reverse((_, path, spot))) =
        search.queue.pop().filter(|_| seen.len() < MAX_VISITS)
    {
        // All first tokens that no `!` names are as good as each other.
        let first = path.tokens.first().map(|&it| machine.twins.contains(&it).then_some(it));
        if seen.insert((spot, first.filter(|_| !spot.from_the_top), path.closed.clone())) {
            search.visit(spot, &path);
            found[spot.state.index()].extend(spot.from_the_top.then_some(path));
        }
    }
    found
}

impl Search<'_> {
    fn offer(&mut self, spot: Spot, path: Option<Path>) {
        self.queue.extend(path.map(|path| Reverse((path.tokens.len(), path, spot))));
    }

    fn visit(&mut self, spot: Spot, path: &Path) {
        let machine = self.machine;
        for step in &machine.states[spot.state].moves {
            let Some(path) = path.then(&[], &step.unless) else { continue };
            match (&step.action, spot.entry) {
                (&Action::Shift { token, to }, _) => {
                    self.offer(Spot { state: to, ..spot }, path.then(&[token], &TokenSet::new()));
                }
                (Action::Call { entry, returns }, _) => {
                    for (flavor, inner) in self.results[entry.index()].clone() {
                        let path = path.then(&inner.tokens, &inner.closed);
                        self.offer(Spot { state: returns[flavor], ..spot }, path);
                    }
                    let state = machine.entries[*entry].start;
                    let inside = spot.from_the_top.then(|| path.clone());
                    self.offer(Spot { entry: Some(*entry), state, ..spot }, inside);
                    self.callers[entry.index()].push((spot, path, returns));
                }
                (Action::Reduce { class, .. }, Some(entry)) => {
                    if let Some(state) = machine.entries[entry].afters[*class] {
                        self.offer(Spot { state, ..spot }, Some(path));
                    }
                }
                (&Action::Return { flavor }, Some(entry)) if !spot.from_the_top => {
                    for (caller, before, returns) in self.callers[entry.index()].clone() {
                        let path = before.then(&path.tokens, &path.closed);
                        self.offer(Spot { state: returns[flavor], ..caller }, path);
                    }
                    self.results[entry.index()].push((flavor, path));
                }
                (Action::Reduce { .. } | Action::Return { .. }, _) => {}
            }
        }
    }
}
