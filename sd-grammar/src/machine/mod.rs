//! The grammar as it runs.
//!
//! Each rule's diagram is made deterministic over its children, which is left factoring. Direct
//! left recursion is a loop: `Sum = Sum "+" Num | Num` becomes
//!
//! ```text
//! start -Num-> reduce 2 -> after -"+"-> -Num-> reduce 1 -> after
//!                          after -> return
//! ```
//!
//! and since each `reduce` makes the node that was written, the trees do not change (Foster,
//! *Automatic Syntactic Analysis*, chapter 6). Precedence levels are entries of the same loop.

mod determinize;
mod fetching;
mod groups;
mod levels;
mod merge;
mod sets;
mod tables;
#[cfg(test)]
mod tests;

use crate::bits::TokenSet;
use crate::collections::CollectVec;
use crate::diagnostic::Diagnostic;
use crate::model::{AlternativeId, Grammar, Owner, RuleId, TokenId, id};
use crate::runtime::Order;
use crate::written::{ArcId, Child, Groups, Written};

use fetching::may_be_deferred;
pub use fetching::{Fetch, Layout, Slot};
pub use merge::merge;
pub use tables::{KnownMistakes, Tables, TooManyMoves, symbol};

id!(StateId for State);
id!(EntryId for Entry);

/// Holds only what a `pub` rule can reach.
pub struct Machine {
    pub states: Vec<State>,
    pub entries: Vec<Entry>,
    /// For each `pub` rule, a state that calls it and then shifts the end of the input.
    pub roots: Vec<(RuleId, StateId)>,
    /// By alternative: whether its groups are called, or are part of its own states.
    pub groups: Vec<Groups>,
    /// How many tokens the grammar has.
    pub token_count: usize,
    /// The tokens that some `!` names. The twin of the nth is token `token_count + n`: it is in a
    /// select set where the move leads to such a `!`, which makes the token a candidate.
    pub twins: Vec<TokenId>,
}

/// One way into a rule or a group.
pub struct Entry {
    pub owner: Owner,
    pub start: StateId,
    /// Where a reduction leads, by the looseness of the node that it made.
    pub afters: Vec<Option<StateId>>,
    /// With how many site offsets it returns.
    pub site_offsets: usize,
    /// The tokens that can start it.
    pub first: TokenSet,
    pub nullable: bool,
    /// In a merged machine, the rules that run in its frame, and itself if one of those starts with it.
    pub opened: Vec<Opened>,
    /// If it is a union of children: which child each site offset stands for.
    pub chosen: Vec<Chosen>,
}

pub struct Opened {
    pub owner: Owner,
    /// As in [`Entry`]. Empty for the entry's own rule.
    pub afters: Vec<Option<StateId>>,
    /// The written arcs that take its node as a first child.
    pub arcs: Vec<ArcId>,
}

pub struct Chosen {
    pub child: Child,
    /// The written arcs that take it.
    pub arcs: Vec<ArcId>,
}

pub struct State {
    /// None in a root.
    pub owner: Option<Owner>,
    /// Which copy of its owner's states it is in. Only scopes make more than one.
    pub copy: usize,
    pub moves: Vec<Move>,
    /// The tokens that a `!` here names.
    pub named: TokenSet,
    /// The tokens that can be shifted from here before the next reduction, whatever the stack.
    pub first: TokenSet,
    /// The union of its moves' select sets.
    pub select: TokenSet,
}

#[derive(Clone)]
pub struct Move {
    pub action: Action,
    /// The move is closed when the next token is one of these.
    pub unless: TokenSet,
    /// The next tokens that choose it.
    pub select: TokenSet,
    /// The written arcs that it stands for.
    pub arcs: Vec<ArcId>,
    /// It can come round to itself without taking a token, so only GLL may make it.
    pub circular: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    Shift {
        token: TokenId,
        to: StateId,
    },
    /// `returns` is indexed by site offset.
    Call {
        entry: EntryId,
        returns: Vec<StateId>,
    },
    /// Makes a node of the children so far, and goes on to the entry's state for `looseness`.
    Reduce {
        alternative: AlternativeId,
        looseness: usize,
    },
    Return {
        entry: EntryId,
        site_offset: usize,
    },
}

/// A state at which the next token does not settle the move.
pub struct Fork {
    pub state: StateId,
    pub tokens: TokenSet,
}

impl Machine {
    /// The machine that builds typed trees: it calls a labelled group wherever that changes no tree.
    pub fn new(grammar: &Grammar, written: &Written) -> Result<Machine, Box<Diagnostic>> {
        let build = |groups| -> Result<Machine, Box<Diagnostic>> {
            let mut machine = determinize::run(grammar, written, groups)?;
            sets::fill(grammar, &mut machine);
            Ok(machine)
        };
        let mut groups = groups::choose(grammar, written);
        let machine = build(groups.clone())?;
        if !grammar.groups.is_empty()
            && groups::inline_at_forks(grammar, written, &machine, &mut groups)
        {
            return Ok(build(groups).unwrap_or(machine));
        }
        Ok(machine)
    }

    /// The machine in which groups leave no trace. Its sets are empty.
    pub(crate) fn without_groups(
        grammar: &Grammar,
        written: &Written,
    ) -> Result<Machine, Box<Diagnostic>> {
        let groups = vec![Groups::Inline; grammar.alternatives.len()];
        determinize::run(grammar, written, groups)
    }

    pub fn state_ids(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    pub fn entry_ids(&self) -> impl Iterator<Item = EntryId> + use<> {
        (0..self.entries.len()).map(EntryId::new)
    }

    pub fn move_count(&self) -> usize {
        self.states.iter().map(|state| state.moves.len()).sum()
    }

    pub fn root(&self, rule: RuleId) -> Option<StateId> {
        self.roots.iter().find(|root| root.0 == rule).map(|root| root.1)
    }

    /// The states at which the next token is scanned.
    pub fn scanning_states(&self) -> Vec<StateId> {
        let moves = self.states.iter().flat_map(|state| &state.moves);
        let shifted = moves.filter_map(|step| match step.action {
            Action::Shift { token, to } if token != TokenId::END => Some(to),
            _ => None,
        });
        let mut states: Vec<StateId> =
            shifted.chain(self.roots.iter().map(|root| root.1)).collect_vec();
        states.order();
        states.dedup();
        states
    }

    /// The twin of a token that a `!` names.
    pub fn twin(&self, token: TokenId) -> TokenId {
        TokenId::new(self.token_count + self.twins.partition_point(|&named| named < token))
    }

    /// The twins of the tokens that a `!` at a state names.
    fn named_twins(&self, state: StateId) -> TokenSet {
        self.states[state].named.iter().map(|token| self.twin(token)).collect()
    }

    /// A select set without its twins.
    pub fn real_tokens(&self, set: &TokenSet) -> TokenSet {
        set.below(self.token_count)
    }

    /// The tokens that the scanner looks for at a state.
    pub fn candidates(&self, state: StateId) -> TokenSet {
        let select = &self.states[state].select;
        let mut candidates = self.real_tokens(select);
        for twin in select.difference(&candidates).iter() {
            candidates.insert(self.twins[twin.index() - self.token_count]);
        }
        candidates
    }

    /// The same with the token as written of each variant, which is what has a pattern.
    pub fn scanned(&self, grammar: &Grammar, state: StateId) -> TokenSet {
        let mut candidates = self.candidates(state);
        if grammar.gaps.variants.is_some() {
            candidates.insert_all(&grammar.gaps.bases(&candidates));
        }
        candidates
    }

    /// The tokens on which a state needs GLL.
    pub fn forking_tokens(&self, state: StateId) -> TokenSet {
        let (mut seen, mut forking) = (TokenSet::new(), TokenSet::new());
        for step in &self.states[state].moves {
            let shared = if step.circular { &step.select } else { &seen };
            forking.insert_all(&step.select.intersection(shared));
            seen.insert_all(&step.select);
        }
        self.real_tokens(&forking)
    }

    pub fn forks(&self) -> Vec<Fork> {
        let forks =
            self.state_ids().map(|state| Fork { state, tokens: self.forking_tokens(state) });
        forks.filter(|fork| !fork.tokens.is_empty()).collect_vec()
    }

    pub fn is_deterministic(&self) -> bool {
        self.forks().is_empty()
    }

    /// For each owner, by its index, its entries.
    pub fn entries_by_owner(&self, grammar: &Grammar) -> Vec<Vec<EntryId>> {
        let mut entries = vec![Vec::new(); grammar.owners().count()];
        for (index, entry) in self.entries.iter().enumerate() {
            entries[grammar.owner_index(entry.owner)].push(EntryId::new(index));
        }
        entries
    }
}

impl Entry {
    fn new(owner: Owner, loosenesses: usize, site_offsets: usize) -> Entry {
        Entry {
            owner,
            start: StateId(0),
            afters: vec![None; loosenesses],
            site_offsets,
            first: TokenSet::new(),
            nullable: false,
            opened: Vec::new(),
            chosen: Vec::new(),
        }
    }

    pub fn is_union(&self) -> bool {
        !self.chosen.is_empty()
    }

    pub fn has_looseness(&self) -> bool {
        self.afters.iter().flatten().count() > 1
    }

    /// Where a move in its frame leads, if it is a reduction.
    pub fn after(&self, grammar: &Grammar, action: &Action) -> Option<StateId> {
        let &Action::Reduce { alternative, looseness } = action else { return None };
        let made = (grammar.alternatives[alternative].owner, looseness);
        self.all_afters().find(|after| (after.0, after.1) == made).map(|after| after.2)
    }

    /// Where each reduction in its frame leads, by the rule and the looseness of the node.
    pub fn all_afters(&self) -> impl Iterator<Item = (Owner, usize, StateId)> {
        let opened = self.opened.iter().map(|opened| (opened.owner, &opened.afters));
        std::iter::once((self.owner, &self.afters)).chain(opened).flat_map(|(owner, afters)| {
            afters
                .iter()
                .enumerate()
                .filter_map(move |(looseness, after)| Some((owner, looseness, (*after)?)))
        })
    }
}

impl State {
    fn new(owner: Option<Owner>, named: TokenSet) -> State {
        State {
            owner,
            copy: 0,
            moves: Vec::new(),
            named,
            first: TokenSet::new(),
            select: TokenSet::new(),
        }
    }

    fn reduces(&self) -> bool {
        self.moves.iter().any(|step| matches!(step.action, Action::Reduce { .. }))
    }

    /// The site offset and the select set of the return of a state after a reduction.
    fn return_move(&self) -> (usize, &TokenSet) {
        match &self.moves[..] {
            [Move { action: Action::Return { site_offset, .. }, select, .. }, ..] => {
                (*site_offset, select)
            }
            _ => unreachable!("a state after a reduction is made with its return"),
        }
    }
}

impl Move {
    fn new(action: Action, unless: TokenSet, arcs: Vec<ArcId>) -> Move {
        Move { action, unless, select: TokenSet::new(), arcs, circular: false }
    }
}

impl Action {
    /// The states of the same rule that it leads to, other than through a reduction.
    pub fn targets(&self) -> &[StateId] {
        match self {
            Action::Shift { to, .. } => std::slice::from_ref(to),
            Action::Call { returns, .. } => returns,
            Action::Reduce { .. } | Action::Return { .. } => &[],
        }
    }
}
