//! Each alternative as the diagram that it was written as.
//!
//! EBNF is lowered arc for arc, with empty arcs and no hidden rules. A node's arcs are in order of
//! priority, so the first path that takes a sequence of children is the greedy, leftmost one.

mod lower;
mod paths;

use std::ops::Range;

use crate::bits::TokenSet;
use crate::diagnostic::Place;
use crate::model::{AlternativeId, Grammar, GroupId, Leaf, Owner, RuleId, TokenId, id};

pub use paths::{Closure, Groups, Lengths};

id!(ArcId for Arc);

pub struct Written {
    /// The arcs that leave each node.
    pub nodes: Vec<Vec<ArcId>>,
    /// By node: how many [`Arc::scopes`] lie around it.
    pub depths: Vec<usize>,
    pub arcs: Vec<Arc>,
    /// By alternative.
    pub parts: Vec<Part>,
    /// For each group, the nodes where its alternatives start, and the node that follows it.
    pub groups: Vec<(Vec<usize>, usize)>,
}

/// One alternative's share of the graph. It starts at its first node, which no arc leads to.
#[derive(Clone)]
pub struct Part {
    pub nodes: Range<usize>,
    pub arcs: Range<usize>,
}

pub struct Arc {
    pub alternative: AlternativeId,
    pub step: Step,
    pub to: usize,
    /// The tokens that its `!` or `&` names, which makes them candidates.
    pub named: TokenSet,
    /// How a token or a rule was written here.
    pub leaf: Option<Leaf>,
    /// Where its child is written.
    pub place: Option<Place>,
    /// Whether it lies inside a count, which makes its field a list.
    pub is_counted: bool,
    /// The scopes of the inline rules that it came from, outermost first.
    pub scopes: Vec<usize>,
}

#[derive(Clone)]
pub enum Step {
    Empty,
    /// Any condition: it fails if the next token is one of these.
    Not(TokenSet),
    Child(Child),
    /// Ends the alternative. In a group, `to` is the node that follows the group.
    Exit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Child {
    Token(TokenId),
    Rule(RuleId),
    Group(GroupId),
}

impl Child {
    pub fn of(owner: Owner) -> Child {
        match owner {
            Owner::Rule(rule) => Child::Rule(rule),
            Owner::Group(group) => Child::Group(group),
        }
    }

    pub fn owner(self) -> Option<Owner> {
        match self {
            Child::Token(_) => None,
            Child::Rule(rule) => Some(Owner::Rule(rule)),
            Child::Group(group) => Some(Owner::Group(group)),
        }
    }
}

impl Written {
    pub fn start(&self, alternative: AlternativeId) -> usize {
        self.parts[alternative.index()].nodes.start
    }

    pub fn arcs_of(&self, alternative: AlternativeId) -> impl Iterator<Item = ArcId> + use<> {
        self.parts[alternative.index()].arcs.clone().map(ArcId::new)
    }

    /// The arcs of an alternative that carry a child, in source order.
    pub fn children_of(&self, alternative: AlternativeId) -> impl Iterator<Item = (ArcId, Child)> {
        self.arcs_of(alternative).filter_map(|arc| Some((arc, self.child(arc)?)))
    }

    /// Where the arc's child is written, or else its alternative.
    pub fn place(&self, grammar: &Grammar, arc: ArcId) -> Place {
        self.arcs[arc].place.unwrap_or(grammar.alternatives[self.arcs[arc].alternative].place)
    }

    pub fn child(&self, arc: ArcId) -> Option<Child> {
        match self.arcs[arc].step {
            Step::Child(child) => Some(child),
            _ => None,
        }
    }
}
