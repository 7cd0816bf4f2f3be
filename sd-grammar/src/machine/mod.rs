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
mod groups;
mod levels;
mod reading;
mod sets;
mod tables;
#[cfg(test)]
mod tests;

use crate::bits::TokenSet;
use crate::diagnostic::Diagnostic;
use crate::model::{AlternativeId, Grammar, Owner, RuleId, TokenId, id};
use crate::written::{ArcId, Groups, Written};

pub use reading::{Layout, Reading, Slot};
pub use tables::{MAX_CELLS, Tables, symbol};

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
    /// Where a reduction leads, by the class of the node that it made.
    pub afters: Vec<Option<StateId>>,
    /// In how many flavors it returns.
    pub flavors: usize,
    /// The tokens that can start it.
    pub first: TokenSet,
    pub nullable: bool,
}

pub struct State {
    /// None in a root.
    pub owner: Option<Owner>,
    pub moves: Vec<Move>,
    /// The tokens that a `!` here names.
    pub named: TokenSet,
    /// The tokens that can be shifted from here before the next reduction, whatever the stack.
    pub first: TokenSet,
    /// The union of its moves' select sets.
    pub select: TokenSet,
}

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
    /// `returns` is indexed by flavor.
    Call {
        entry: EntryId,
        returns: Vec<StateId>,
    },
    /// Makes a node of the children so far, and goes on to the entry's state for `class`.
    Reduce {
        alternative: AlternativeId,
        class: usize,
    },
    Return {
        flavor: usize,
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
            sets::fill(&mut machine);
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
            shifted.chain(self.roots.iter().map(|root| root.1)).collect();
        states.sort_unstable();
        states.dedup();
        states
    }

    /// The twin of a token that a `!` names.
    pub fn twin(&self, token: TokenId) -> TokenId {
        TokenId::new(self.token_count + self.twins.partition_point(|&named| named < token))
    }

    /// A select set without its twins.
    pub fn real_tokens(&self, set: &TokenSet) -> TokenSet {
        set.iter().filter(|token| token.index() < self.token_count).collect()
    }

    /// The tokens that the scanner looks for at a state.
    pub fn candidates(&self, state: StateId) -> TokenSet {
        let select = &self.states[state].select;
        if self.twins.is_empty() {
            return select.clone();
        }
        let untwinned = |token: TokenId| match token.index().checked_sub(self.token_count) {
            Some(twin) => self.twins[twin],
            None => token,
        };
        select.iter().map(untwinned).collect()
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
        forks.filter(|fork| !fork.tokens.is_empty()).collect()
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
