//! Plain diagrams: the form that proofs, searches and the second-opinion engines work on.
//!
//! Groups and repetitions are arcs, and precedence levels are compiled away: a rule with levels
//! has several entries. Every tree of the grammar is exactly one derivation here; so are those that
//! `#[prefer]` drops, unless a preferred alternative has the very same children.
//! There are no empty arcs, and every node lies on a path from a start to an exit.

mod expand;
mod links;
mod sets;

pub use links::{Links, PlainArcId, is_closed};
pub use sets::Sets;

use crate::bits::TokenSet;
use crate::machine::StateId;
use crate::model::{AlternativeId, RuleId, TokenId, id};

id!(EntryId for Entry);
id!(NodeId for Node);

#[derive(Clone, Debug, Default)]
pub struct Diagrams {
    /// How many tokens the grammar has, the end of input included.
    pub token_count: usize,
    pub entries: Vec<Entry>,
    pub nodes: Vec<Node>,
    /// For each `pub` rule, an entry that no arc carries. It matches that rule once.
    pub roots: Vec<(RuleId, EntryId)>,
    /// Whether they keep their dead ends, and a condition can rule out a token without naming it.
    pub has_silent_guards: bool,
}

/// A nonterminal.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The rule that it is a way into, or that its group is written in.
    pub rule: RuleId,
    /// No arc leads to it.
    pub start: NodeId,
}

#[derive(Clone, Debug)]
pub struct Node {
    /// Entries share no nodes here.
    pub entry: EntryId,
    /// The machine's state that it is a copy of.
    pub state: StateId,
    pub arcs: Vec<PlainArc>,
    pub exits: Vec<Exit>,
    /// The tokens that a `!` at this node names, which are candidates for the scanner.
    pub named: TokenSet,
    /// The alternatives that can be at this node, for messages.
    pub alternatives: Vec<AlternativeId>,
}

#[derive(Clone, Debug)]
pub struct PlainArc {
    pub carries: Carried,
    /// The arc is closed when the next token is one of these.
    pub unless: TokenSet,
    pub to: NodeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Carried {
    Token(TokenId),
    Entry(EntryId),
}

#[derive(Clone, Debug)]
pub struct Exit {
    /// None in a root, which makes no tree node.
    pub alternative: Option<AlternativeId>,
    /// The exit is closed when the next token is one of these.
    pub unless: TokenSet,
}
