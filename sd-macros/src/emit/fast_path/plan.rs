//! Decides which moves get code, and where each leads.

use sd_grammar::Compiled;
use sd_grammar::bits::TokenSet;
use sd_grammar::collections::{CollectVec, PushAll, SortedSet};
use sd_grammar::graph::strong_components;
use sd_grammar::machine::{self, Action, StateId};
use sd_grammar::model::{Owner, TokenId};
use sd_grammar::runtime::{Order, Site};
use sd_grammar::written::{ArcId, Groups};

pub struct Plan<'a> {
    pub compiled: &'a Compiled,
    /// By state.
    pub fragments: Vec<Fragment>,
    /// By state: whether a call returns to it that an inlined group may end with.
    pub ends_record: Vec<bool>,
    /// By state: whether a `@newline`, `@indent` or `@dedent` leads to it.
    pub follows_layout: Vec<bool>,
    /// The keys below this one are sites.
    pub first_state_key: u32,
    targets: Targets,
    /// By owner.
    owners: Vec<OwnerFacts>,
}

/// Whether an owner can make an empty node, and whether it loops.
#[derive(Clone, Copy, Default)]
pub struct OwnerFacts {
    pub nullable: bool,
    pub loops: bool,
}

pub struct Fragment {
    pub arms: Vec<Arm>,
    /// The tokens that select a move which is left to the runtime.
    pub stops: TokenSet,
}

pub struct Arm {
    /// Among the state's moves.
    pub index: usize,
    /// None where it also takes the tokens that select nothing, which then fail at a later state.
    pub tokens: Option<TokenSet>,
    /// The node that comes next, unless that depends on the stack.
    pub next: Option<usize>,
}

impl<'a> Plan<'a> {
    pub fn new(compiled: &'a Compiled) -> Self {
        let machine = compiled.running();
        let grammar = &compiled.grammar;
        let mut owners = vec![OwnerFacts::default(); grammar.owners().count()];
        for entry in &compiled.machine.entries {
            let facts = &mut owners[grammar.owner_index(entry.owner)];
            facts.nullable |= entry.nullable;
            facts.loops |= entry.afters.len() > 1;
        }
        for opened in machine.entries.iter().flat_map(|entry| &entry.opened) {
            owners[grammar.owner_index(opened.owner)].loops = true;
        }
        let mut ends_record = vec![false; machine.states.len()];
        let is_inlined = |&arc: &ArcId| {
            machine.groups[compiled.written.arcs[arc].alternative.index()] == Groups::Inline
        };
        let (gaps, mut follows_layout) = (&compiled.grammar.gaps, ends_record.clone());
        for step in machine.states.iter().flat_map(|state| &state.moves) {
            if let Action::Shift { token, to } = step.action {
                follows_layout[to.index()] |= gaps.is_layout(gaps.base(token));
            }
            if matches!(step.action, Action::Call { .. }) && step.arcs.iter().any(is_inlined) {
                step.action.targets().iter().for_each(|to| ends_record[to.index()] = true);
            }
        }
        let targets = Targets::new(compiled);
        let fragments =
            machine.state_ids().map(|state| Fragment::new(compiled, &targets, state)).collect_vec();
        Plan {
            compiled,
            fragments,
            ends_record,
            follows_layout,
            first_state_key: compiled.tables.running_sites as u32,
            owners,
            targets,
        }
    }

    pub fn facts(&self, owner: Owner) -> OwnerFacts {
        self.owners[self.compiled.grammar.owner_index(owner)]
    }

    pub fn sites(&self) -> &[Site] {
        &self.compiled.tables.sites[..self.compiled.tables.running_sites]
    }

    /// The states that the dispatch leads to anyway, and one in each loop that makes no call.
    pub fn resumes(&self) -> Vec<StateId> {
        let machine = self.compiled.running();
        let mut states: Vec<StateId> = machine.roots.iter().map(|root| root.1).collect_vec();
        states.push_all(self.sites().iter().map(|site| StateId(site.to.0)));
        for afters in self.targets.after_reduction.iter().flatten().filter(|it| it.len() > 1) {
            states.extend_from_slice(afters);
        }
        let mut edges = Vec::new();
        for (from, fragment) in self.fragments.iter().enumerate() {
            let within_rule = |arm: &&Arm| {
                matches!(
                    machine.states[from].moves[arm.index].action,
                    Action::Shift { .. } | Action::Reduce { .. }
                )
            };
            edges.push_all(
                fragment
                    .arms
                    .iter()
                    .filter(within_rule)
                    .filter_map(|arm| Some((from, arm.next? % machine.states.len()))),
            );
        }
        let components = strong_components(machine.states.len(), &edges);
        let mut has_a_head = vec![false; components.len()];
        for &(from, to) in &edges {
            if components[from] == components[to]
                && !std::mem::replace(&mut has_a_head[components[from]], true)
            {
                states.push(StateId::new(from));
            }
        }
        states.order();
        states.dedup();
        states
    }
}

/// The states that reductions and returns can lead to.
struct Targets {
    /// By state and move, in all the entries that can get to that state.
    after_reduction: Vec<Vec<SortedSet<StateId>>>,
    /// By entry and site offset.
    after_return: Vec<Vec<SortedSet<StateId>>>,
}

impl Targets {
    fn new(compiled: &Compiled) -> Self {
        let machine = compiled.running();
        let by_move = |state: &machine::State| vec![SortedSet::new(); state.moves.len()];
        let after_reduction = machine.states.iter().map(by_move).collect_vec();
        let mut targets = Targets { after_reduction, after_return: Vec::new() };
        let mut last_seen_in = vec![usize::MAX; machine.states.len()];
        for (id, entry) in machine.entries.iter().enumerate() {
            targets.after_return.push(vec![SortedSet::new(); entry.site_offsets]);
            let mut pending = vec![entry.start];
            while let Some(state) = pending.pop() {
                if std::mem::replace(&mut last_seen_in[state.index()], id) == id {
                    continue;
                }
                for (index, step) in machine.states[state].moves.iter().enumerate() {
                    pending.extend_from_slice(step.action.targets());
                    if let Some(after) = entry.after(&compiled.grammar, &step.action) {
                        targets.after_reduction[state.index()][index].insert(after);
                        pending.push(after);
                    }
                }
            }
        }
        for step in machine.states.iter().flat_map(|state| &state.moves) {
            if let Action::Call { entry, returns } = &step.action {
                for (states, &to) in targets.after_return[entry.index()].iter_mut().zip(returns) {
                    states.insert(to);
                }
            }
        }
        targets
    }
}

impl Fragment {
    fn new(compiled: &Compiled, targets: &Targets, id: StateId) -> Fragment {
        let (Compiled { grammar, layout, .. }, machine) = (compiled, compiled.running());
        let state = &machine.states[id];
        let mut fragment = Fragment { arms: Vec::new(), stops: machine.forking_tokens(id) };
        for (index, step) in state.moves.iter().enumerate() {
            let tokens = machine.real_tokens(&step.select).difference(&fragment.stops);
            let only = |states: &SortedSet<StateId>| {
                states.first().filter(|_| states.len() == 1).map(|state| state.index())
            };
            let next = match &step.action {
                _ if tokens.is_empty() => continue,
                Action::Shift { token: TokenId::END, .. } => continue,
                Action::Call { entry, .. }
                    if layout.deferred[grammar.owner_index(machine.entries[*entry].owner)] =>
                {
                    fragment.stops.insert_all(&tokens);
                    continue;
                }
                Action::Shift { to, .. } => Some(machine.states.len() + to.index()),
                Action::Call { entry, .. } => Some(machine.entries[*entry].start.index()),
                Action::Reduce { .. } => only(&targets.after_reduction[id.index()][index]),
                Action::Return { entry, site_offset } => {
                    only(&targets.after_return[entry.index()][*site_offset])
                }
            };
            // Tokens that lead the same way share their code.
            let is_alike = |arm: &&mut Arm| {
                let other = &state.moves[arm.index];
                matches!(
                    (&other.action, &step.action),
                    (Action::Shift { .. }, Action::Shift { .. })
                ) && arm.next == next
                    && layout.records(&other.arcs) == layout.records(&step.arcs)
            };
            if let Some(Arm { tokens: Some(others), .. }) = fragment.arms.iter_mut().find(is_alike)
            {
                others.insert_all(&tokens);
                continue;
            }
            fragment.arms.push(Arm { index, tokens: Some(tokens), next });
        }
        fragment.pick_default(&state.moves);
        fragment
    }

    /// An end of the node needs no test, nor does a call that is the only move: a token that does not
    /// select them cannot be shifted after them either.
    fn pick_default(&mut self, moves: &[machine::Move]) {
        let can_be_default = |arm: &&mut Arm| {
            let step = &moves[arm.index];
            step.unless.is_empty()
                && match step.action {
                    Action::Shift { .. } => false,
                    Action::Call { .. } => moves.len() == 1,
                    Action::Reduce { .. } | Action::Return { .. } => true,
                }
        };
        if let Some(arm) = self.arms.iter_mut().find(can_be_default) {
            arm.tokens = None;
        }
    }
}
