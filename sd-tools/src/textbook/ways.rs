//! The fewest tokens that lead to each state of a machine.
//!
//! This is Knuth's generalisation of Dijkstra's algorithm: a call costs what the shortest phrase of
//! its entry does. It reads the machine itself, since a merged one has no plain diagrams.

use std::collections::HashMap;

use sd_grammar::bits::TokenSet;
use sd_grammar::machine::{Action, EntryId, Machine, StateId};
use sd_grammar::model::{Grammar, TokenId};
use sd_grammar::queue::Queue;

/// The shortest sentence of a grammar can be exponentially long.
const TOO_LONG: usize = 1000;
const MAX_STEPS: usize = 5_000_000;
/// A `!` may close the shortest way, so longer ones are kept if it could tell them apart.
const MAX_PHRASES: usize = 8;

#[derive(Clone, Default)]
struct Phrase {
    tokens: Vec<TokenId>,
    /// What the `!`s at its end forbid next.
    unless: TokenSet,
}

/// A state in a call of `entry`, or in a root.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Spot {
    entry: Option<EntryId>,
    state: StateId,
    /// Whether its phrases start with the input, or else with the call.
    is_whole: bool,
}

pub struct Ways {
    /// By state, shortest first.
    found: Vec<Vec<Phrase>>,
}

impl Ways {
    pub fn new(grammar: &Grammar, machine: &Machine) -> Ways {
        let mut named = TokenSet::new();
        for step in machine.states.iter().flat_map(|state| &state.moves) {
            named.insert_all(&step.unless);
        }
        let mut search = Search {
            named,
            grammar,
            machine,
            queue: Queue::default(),
            reached: HashMap::new(),
            returned: HashMap::new(),
            waiting: HashMap::new(),
        };
        for &(_, state) in &machine.roots {
            search.offer(Spot { entry: None, state, is_whole: true }, Phrase::default());
        }
        for (id, entry) in machine.entry_ids().zip(&machine.entries) {
            let start = Spot { entry: Some(id), state: entry.start, is_whole: false };
            search.offer(start, Phrase::default());
        }
        let mut found = vec![Vec::new(); machine.states.len()];
        for _ in 0..MAX_STEPS {
            let Some((_, (spot, phrase))) = search.queue.pop() else { break };
            if search.admits(search.reached.get(&spot), &phrase) {
                search.go_on(spot, &phrase);
                found[spot.state.index()].extend(spot.is_whole.then(|| phrase.clone()));
                search.reached.entry(spot).or_default().push(phrase);
            }
        }
        Ways { found }
    }

    /// Tokens that lead to `state`, and after which no `!` forbids all of `next`.
    pub fn to(&self, state: StateId, next: &TokenSet) -> Option<&[TokenId]> {
        let is_open = |phrase: &&Phrase| !next.difference(&phrase.unless).is_empty();
        self.found[state.index()].iter().find(is_open).map(|phrase| &phrase.tokens[..])
    }
}

pub fn is_word(grammar: &Grammar, token: TokenId) -> bool {
    let literal = grammar.tokens[grammar.gaps.base(token)].literal();
    literal.is_some_and(|text| text.starts_with(char::is_alphabetic))
}

struct Search<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    /// The tokens that close some move.
    named: TokenSet,
    queue: Queue<(Spot, Phrase)>,
    reached: HashMap<Spot, Vec<Phrase>>,
    /// By entry and site offset: what it has returned, and the callers with where they go on.
    returned: HashMap<(EntryId, usize), Vec<Phrase>>,
    waiting: HashMap<(EntryId, usize), Vec<(Spot, Phrase)>>,
}

impl Search<'_> {
    /// Whether `phrase` might pass a `!` that none of the `known` ones does.
    fn admits(&self, known: Option<&Vec<Phrase>>, phrase: &Phrase) -> bool {
        let named = &self.named;
        let start =
            |it: &Phrase| it.tokens.first().map(|&first| named.contains(first).then_some(first));
        let covers = |old: &Phrase| {
            named.is_empty()
                || start(old) == start(phrase) && old.unless.difference(&phrase.unless).is_empty()
        };
        known.is_none_or(|known| known.len() < MAX_PHRASES && !known.iter().any(covers))
    }

    /// Of two phrases of one length, one that ends in a name goes before one that ends in a keyword.
    fn offer(&mut self, spot: Spot, phrase: Phrase) {
        if phrase.tokens.len() <= TOO_LONG && self.admits(self.reached.get(&spot), &phrase) {
            let ends_in_word = phrase.tokens.last().is_some_and(|&it| is_word(self.grammar, it));
            self.queue
                .push(2 * phrase.tokens.len() as u32 + u32::from(ends_in_word), (spot, phrase));
        }
    }

    fn go_on(&mut self, spot: Spot, before: &Phrase) {
        for step in &self.machine.states[spot.state].moves {
            let mut phrase = before.clone();
            phrase.unless.insert_all(&step.unless);
            match &step.action {
                &Action::Shift { token, to } => {
                    let token = Phrase { tokens: vec![token], unless: TokenSet::new() };
                    self.offer_both(Spot { state: to, ..spot }, &phrase, &token);
                }
                Action::Call { entry, returns } => self.call(spot, *entry, returns, phrase),
                &Action::Reduce { alternative, looseness: class } => {
                    let made = (self.grammar.alternatives[alternative].owner, class);
                    let entry = spot.entry.map(|entry| &self.machine.entries[entry]);
                    let after =
                        entry.and_then(|it| it.all_afters().find(|it| (it.0, it.1) == made));
                    if let Some((.., state)) = after {
                        self.offer(Spot { state, ..spot }, phrase);
                    }
                }
                &Action::Return { site_offset, .. } => {
                    if let Some(entry) = spot.entry.filter(|_| !spot.is_whole) {
                        self.give_back((entry, site_offset), phrase);
                    }
                }
            }
        }
    }

    fn call(&mut self, from: Spot, entry: EntryId, returns: &[StateId], phrase: Phrase) {
        for (site_offset, &state) in returns.iter().enumerate() {
            let to = Spot { state, ..from };
            for child in self.returned.get(&(entry, site_offset)).cloned().unwrap_or_default() {
                self.offer_both(to, &phrase, &child);
            }
            self.waiting.entry((entry, site_offset)).or_default().push((to, phrase.clone()));
        }
        if from.is_whole {
            let state = self.machine.entries[entry].start;
            self.offer(Spot { entry: Some(entry), state, is_whole: true }, phrase);
        }
    }

    fn give_back(&mut self, exit: (EntryId, usize), child: Phrase) {
        if self.admits(self.returned.get(&exit), &child) {
            for (to, before) in self.waiting.get(&exit).cloned().unwrap_or_default() {
                self.offer_both(to, &before, &child);
            }
            self.returned.entry(exit).or_default().push(child);
        }
    }

    /// Offers one phrase followed by the other, unless a `!` is in the way.
    fn offer_both(&mut self, spot: Spot, first: &Phrase, second: &Phrase) {
        let mut unless = second.unless.clone();
        match second.tokens.first() {
            Some(&next) if first.unless.contains(next) => return,
            Some(_) => {}
            None => _ = unless.insert_all(&first.unless),
        }
        self.offer(spot, Phrase { tokens: [&first.tokens[..], &second.tokens].concat(), unless });
    }
}
