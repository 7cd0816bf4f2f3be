//! Packs the machine into the runtime's tables.

use std::collections::BTreeMap;

use super::reading::lookahead_decides;
use super::{Action, Layout, Machine, Move, Reading, StateId};
use crate::bits::TokenSet;
use crate::graph::strong_components;
use crate::model::{AlternativeId, Grammar, Owner, TokenId};
use crate::runtime::{self, Alternative, Choice, Site, State, WrittenArc, rows};
use crate::written::{ArcId, Child, Groups, Step, Written};

pub const MAX_CELLS: usize = 1_000_000;

/// The owned form of [`runtime::Tables`], which describes the fields.
#[derive(Default)]
pub struct Tables {
    pub token_count: u32,
    pub states: Vec<State>,
    pub choices: Vec<u32>,
    pub moves: Vec<runtime::Move>,
    pub sites: Vec<Site>,
    pub afters: Vec<u32>,
    pub alternatives: Vec<Alternative>,
    pub sets: Vec<u64>,
    pub set_words: u32,
    pub twins: Vec<u32>,
    pub arcs: Vec<WrittenArc>,
    pub names: String,
    pub name_ends: Vec<u32>,
    pub has_looseness: bool,
    pub has_preferences: bool,
    /// By state: the packed form of each of the machine's moves.
    pub moves_by_state: Vec<Vec<runtime::Move>>,
}

impl Tables {
    /// None if they would be larger than rustc can compile in reasonable time.
    pub fn new(
        grammar: &Grammar,
        written: &Written,
        machine: &Machine,
        layout: &Layout,
    ) -> Option<Tables> {
        let tables = Tables {
            token_count: grammar.tokens.len() as u32,
            set_words: grammar.tokens.len().div_ceil(64) as u32,
            twins: machine.twins.iter().map(|token| token.0).collect(),
            has_looseness: machine
                .entries
                .iter()
                .any(|entry| entry.afters.iter().flatten().count() > 1),
            has_preferences: grammar.alternatives.iter().any(|alternative| alternative.preferred),
            ..Tables::default()
        };
        let mut packer = Packer {
            grammar,
            written,
            machine,
            layout,
            tables,
            sets: BTreeMap::new(),
            rows: BTreeMap::new(),
        };
        packer.moves();
        packer.mark_tail_calls();
        for (state, flags) in machine.state_ids().zip(state_flags(machine)) {
            packer.state(state, flags)?;
        }
        packer.alternatives();
        packer.names();
        Some(packer.tables)
    }

    pub fn lend<'a>(&'a self, lexicon: runtime::Lexicon<'a>) -> runtime::Tables<'a> {
        runtime::Tables {
            lexicon,
            token_count: self.token_count,
            states: &self.states,
            choices: &self.choices,
            moves: &self.moves,
            sites: &self.sites,
            afters: &self.afters,
            alternatives: &self.alternatives,
            sets: &self.sets,
            set_words: self.set_words,
            twins: &self.twins,
            arcs: &self.arcs,
            names: &self.names,
            name_ends: &self.name_ends,
            has_looseness: self.has_looseness,
            has_preferences: self.has_preferences,
        }
    }
}

/// The number by which the runtime knows a token, rule or group.
pub fn symbol(grammar: &Grammar, child: Child) -> u32 {
    match child {
        Child::Token(token) => token.0,
        Child::Rule(rule) => owner_symbol(grammar, Owner::Rule(rule)),
        Child::Group(group) => owner_symbol(grammar, Owner::Group(group)),
    }
}

fn owner_symbol(grammar: &Grammar, owner: Owner) -> u32 {
    (grammar.tokens.len() + grammar.owner_index(owner)) as u32
}

fn flag(flag: u32, is_set: bool) -> u32 {
    if is_set { flag } else { 0 }
}

struct Packer<'a> {
    grammar: &'a Grammar,
    written: &'a Written,
    machine: &'a Machine,
    layout: &'a Layout,
    tables: Tables,
    sets: BTreeMap<TokenSet, u32>,
    rows: BTreeMap<Vec<u32>, u32>,
}

impl Packer<'_> {
    fn set(&mut self, set: TokenSet) -> u32 {
        let (index, tables) = (self.sets.len() as u32, &mut self.tables);
        *self.sets.entry(set).or_insert_with_key(|set| {
            tables.sets.extend(set.words());
            tables.sets.resize(((index + 1) * tables.set_words) as usize, 0);
            index
        })
    }

    fn moves(&mut self) {
        let mut entries = Vec::new();
        for entry in &self.machine.entries {
            entries.push(self.tables.afters.len() as u32);
            self.tables
                .afters
                .extend(entry.afters.iter().map(|after| after.map_or(0, |state| state.0)));
        }
        for state in &self.machine.states {
            let moves = state.moves.iter().map(|step| self.packed_move(step, &entries)).collect();
            self.tables.moves_by_state.push(moves);
        }
    }

    fn packed_move(&mut self, step: &Move, entries: &[u32]) -> runtime::Move {
        let recorded = self.layout.records(&step.arcs);
        match &step.action {
            Action::Shift { to, .. } => rows::shift(to.0, recorded),
            Action::Reduce { alternative, class } => rows::reduce(alternative.0, *class as u32),
            Action::Return { flavor } => rows::back(*flavor as u32),
            Action::Call { entry, returns } => {
                let (callee, first) =
                    (&self.machine.entries[*entry], self.tables.sites.len() as u32);
                let deferred = self.layout.deferred[self.grammar.owner_index(callee.owner)];
                let flags = flag(Site::RECORDED, recorded) | flag(Site::DEFERRED, deferred);
                let (entry, symbol) =
                    (entries[entry.index()], owner_symbol(self.grammar, callee.owner));
                self.tables
                    .sites
                    .extend(returns.iter().map(|to| rows::site([to.0, entry, symbol, flags])));
                rows::call(first, callee.start.0)
            }
        }
    }

    fn mark_tail_calls(&mut self) {
        let (grammar, machine) = (self.grammar, self.machine);
        let mut loops = vec![false; grammar.owners().count()];
        for entry in &machine.entries {
            loops[grammar.owner_index(entry.owner)] |= entry.afters.len() > 1;
        }
        let caller_if_last = |site: &Site| {
            let next = &machine.states[StateId(site.to.0)];
            let caller = grammar.owner_index(next.owner?);
            let only_reduces = matches!(&next.moves[..], [Move { action: Action::Reduce { .. }, unless, .. }] if unless.is_empty());
            (only_reduces && next.named.is_empty() && !loops[caller])
                .then_some((caller, site.symbol.index() - grammar.tokens.len()))
        };
        let calls: Vec<Option<(usize, usize)>> =
            self.tables.sites.iter().map(caller_if_last).collect();
        let components =
            strong_components(loops.len(), &calls.iter().flatten().copied().collect::<Vec<_>>());
        for (site, call) in self.tables.sites.iter_mut().zip(calls) {
            site.flags |= flag(
                Site::TAIL,
                call.is_some_and(|(caller, callee)| components[caller] == components[callee]),
            );
        }
    }

    fn state(&mut self, id: StateId, flags: u32) -> Option<()> {
        let state = &self.machine.states[id];
        let first = state.select.iter().next().map_or(0, TokenId::index);
        let width = state.select.iter().last().map_or(0, |last| last.index() + 1 - first);
        let mut selected: Vec<Vec<usize>> = vec![Vec::new(); width];
        for (index, step) in state.moves.iter().enumerate() {
            step.select.iter().for_each(|token| selected[token.index() - first].push(index));
        }
        let mut moves = self.tables.moves_by_state[id.index()].clone();
        if !state.named.is_empty() {
            // A twin is only ever tried, and is "taken" where its token is named.
            for token in state.named.iter() {
                selected[self.machine.twin(token).index() - first] = vec![moves.len()];
            }
            moves.push(rows::shift(id.0, false));
        }

        let mut runs: BTreeMap<&[usize], usize> = BTreeMap::new();
        let mut row = Vec::with_capacity(width);
        for indices in &selected {
            let offset = match indices[..] {
                [] => 0,
                [only] => only,
                _ => *runs.entry(indices).or_insert_with(|| {
                    indices.iter().for_each(|&index| moves.push(moves[index]));
                    moves.len() - indices.len()
                }),
            };
            if offset > Choice::MAX_OFFSET || indices.len() > Choice::MAX_COUNT {
                return None;
            }
            let is_circular =
                |&index: &usize| state.moves.get(index).is_some_and(|step| step.circular);
            row.push(
                Choice::new(
                    offset,
                    indices.len(),
                    indices.len() > 1 || indices.iter().any(is_circular),
                )
                .0,
            );
        }

        let (candidates, tables) = (self.set(self.machine.candidates(id)), &mut self.tables);
        let row = *self.rows.entry(row).or_insert_with_key(|row| {
            tables.choices.extend(row);
            (tables.choices.len() - row.len()) as u32
        });
        let (first, width) = (first as u32, width as u32);
        tables.states.push(State {
            row,
            first,
            width,
            moves: tables.moves.len() as u32,
            candidates: runtime::SetId(candidates),
            flags,
        });
        tables.moves.append(&mut moves);
        (tables.choices.len() + tables.moves.len() <= MAX_CELLS).then_some(())
    }

    fn alternatives(&mut self) {
        let grammar = self.grammar;
        let nodes = self.written_arcs();
        let mut sites = vec![0; grammar.tokens.len() + grammar.owners().count()];
        for (index, site) in self.tables.sites.iter().enumerate() {
            sites[site.symbol.index()] = index as u32;
        }
        for id in grammar.alternative_ids() {
            let owner = grammar.alternatives[id].owner;
            let symbol = owner_symbol(grammar, owner);
            let position =
                grammar.alternatives_of(owner).iter().take_while(|&&other| other != id).count()
                    as u32;
            let flags = flag(Alternative::GROUP, matches!(owner, Owner::Group(_)))
                | flag(
                    Alternative::INLINES_GROUPS,
                    self.machine.groups[id.index()] == Groups::Inline,
                )
                | flag(Alternative::PREFERRED, grammar.alternatives[id].preferred)
                | flag(
                    Alternative::BY_PATH,
                    matches!(self.layout.readings[id.index()], Reading::ByPath),
                )
                | flag(
                    Alternative::RECORDS_SELF,
                    self.layout.records_self[grammar.owner_index(owner)],
                );
            let (site, written) = (sites[symbol as usize], nodes[self.written.start(id)]);
            self.tables
                .alternatives
                .push(rows::alternative([symbol, position, site, written, flags]));
        }
    }

    /// Returns the index of each written node. Each group's choice of alternative follows them.
    fn written_arcs(&mut self) -> Vec<u32> {
        let (grammar, written) = (self.grammar, self.written);
        let enters = |arc: &&ArcId| matches!(written.child(**arc), Some(Child::Group(_)));
        let sizes =
            written.nodes.iter().map(|arcs| arcs.len() + arcs.iter().filter(enters).count());
        let sizes = sizes.chain(written.groups.iter().map(|(starts, _)| starts.len()));
        let nodes: Vec<u32> = sizes
            .scan(0, |next, size| Some(std::mem::replace(next, *next + size as u32 + 1)))
            .collect();

        let is_outermost = |id: AlternativeId| grammar.outermost(id) == id;
        let decides: Vec<bool> = grammar
            .alternative_ids()
            .map(|id| is_outermost(id) && lookahead_decides(written, id))
            .collect();
        for arcs in &written.nodes {
            for &id in arcs {
                let (arc, to) = (&written.arcs[id], nodes[written.arcs[id].to]);
                let packed = match &arc.step {
                    Step::Not(tokens) if decides[grammar.outermost(arc.alternative).index()] => {
                        rows::not(self.set(tokens.clone()), to)
                    }
                    Step::Empty | Step::Not(_) => rows::empty(to),
                    Step::Child(child) => {
                        rows::child(symbol(grammar, *child), self.key(id, *child), to)
                    }
                    Step::Exit => rows::exit(arc.alternative.0, to),
                };
                self.tables.arcs.push(packed);
                if let Step::Child(Child::Group(group)) = arc.step {
                    self.tables.arcs.push(rows::enter(nodes[written.nodes.len() + group.index()]));
                }
            }
            self.tables.arcs.push(WrittenArc::End);
        }
        for (starts, _) in &written.groups {
            self.tables.arcs.extend(
                starts.iter().map(|&start| rows::empty(nodes[start])).chain([WrittenArc::End]),
            );
        }
        nodes
    }

    fn key(&self, arc: ArcId, child: Child) -> u32 {
        const NO_FIELD: u32 = runtime::UNRECORDED.0 - 1;
        match self.layout.readings[self.written.arcs[arc].alternative.index()] {
            _ if !self.layout.records(&[arc]) => runtime::UNRECORDED.0,
            Reading::ByPath => self.layout.field(arc).map_or(NO_FIELD, |field| field as u32),
            Reading::InOrder(_) | Reading::BySymbol => symbol(self.grammar, child),
        }
    }

    fn names(&mut self) {
        let grammar = self.grammar;
        let tokens = grammar.tokens.iter().map(|token| token.display.as_str());
        let rules = grammar.rules.iter().map(|rule| rule.name.text.as_str());
        let groups = grammar.groups.iter().map(|group| group.label.text.as_str());
        let displays = grammar.rules.iter().map(|rule| rule.display.as_deref().unwrap_or_default());
        for name in tokens
            .chain(rules)
            .chain(groups)
            .chain(displays)
            .chain(grammar.groups.iter().map(|_| ""))
        {
            self.tables.names.push_str(name);
            self.tables.name_ends.push(self.tables.names.len() as u32);
        }
    }
}

/// A state is sole if its one way in can be taken only once for a call and a position: a token, or a
/// first child that has one node for its stretch.
fn state_flags(machine: &Machine) -> Vec<u32> {
    let mut ways_in = vec![0; machine.states.len()];
    let mut flags = vec![State::SOLE; machine.states.len()];
    let mut is_start: Vec<bool> =
        machine.states.iter().map(|state| state.owner.is_none()).collect();
    for entry in &machine.entries {
        is_start[entry.start.index()] = true;
        entry.afters.iter().flatten().for_each(|after| flags[after.index()] = State::AFTER);
    }
    for (state, is_start) in machine.states.iter().zip(is_start) {
        for step in &state.moves {
            let is_sole = match step.action {
                Action::Call { entry, .. } => {
                    is_start && machine.entries[entry].afters.iter().flatten().count() == 1
                }
                _ => true,
            };
            for to in step.action.targets() {
                ways_in[to.index()] += 1;
                if !is_sole || ways_in[to.index()] > 1 {
                    flags[to.index()] = 0;
                }
            }
        }
    }
    flags
}
