//! What precedence means for one rule, in the terms of a Pratt parser.
//!
//! A *tail* is a level with an alternative that starts with the rule itself; tails are numbered from
//! the tightest. A call's *bound* is how many tails it may take, which limits the left edge of its
//! tree. A node's *looseness* is the first tail that may take it as a left operand, which sums up its
//! right edge. So after a node of looseness `c`, under bound `b`, tails `c..b` are open.
//!
//! A loose prefix operator under a tight one, as in `a * ~b`, raises the looseness of the nodes above
//! it. A call reports that as the *site offset* of its return.

use crate::bits::TokenSet;
use crate::collections::CollectVec;
use crate::model::{Associativity, Grammar, Owner};
use crate::runtime::Order;
use crate::written::{ArcId, Child, Groups, Written};

pub struct Levels {
    associativity: Vec<Option<Associativity>>,
    tails: Vec<usize>,
    /// The levels that can end with the rule itself, and whether they can also start otherwise.
    right_open: Vec<(usize, bool)>,
    pub left_operands: Vec<LeftOperand>,
}

pub struct LeftOperand {
    pub arc: ArcId,
    pub level: usize,
    /// A `!` before it, which is about the first token of the whole call.
    pub unless: TokenSet,
}

impl Levels {
    pub fn new(grammar: &Grammar, written: &Written, owner: Owner, groups: &[Groups]) -> Levels {
        let mut levels = Levels {
            associativity: Vec::new(),
            tails: Vec::new(),
            right_open: Vec::new(),
            left_operands: Vec::new(),
        };
        let Owner::Rule(rule) = owner else { return levels };
        levels.associativity.clone_from(&grammar.rules[rule].levels);
        let is_own = |arc| written.child(arc) == Some(Child::Rule(rule));
        for &alternative in &grammar.rules[rule].alternatives {
            let (level, groups) =
                (grammar.alternatives[alternative].level, groups[alternative.index()]);
            let mut own = written.leaves(alternative);
            own.retain(|&arc| is_own(arc));
            if own.is_empty() {
                continue;
            }
            let first = written.closure(written.start(alternative), groups).arcs;
            if own.iter().any(|&arc| written.can_be_last(arc, Groups::Inline)) {
                levels.right_open.push((level, first.iter().any(|&(arc, _)| !is_own(arc))));
            }
            for (arc, unless) in first.into_iter().filter(|&(arc, _)| is_own(arc)) {
                levels.tails.push(level);
                levels.left_operands.push(LeftOperand { arc, level, unless });
            }
        }
        levels.tails.order();
        levels.tails.dedup();
        levels
    }

    /// The bound of a call that is not a right operand.
    pub fn unbounded(&self) -> usize {
        self.tails.len()
    }

    /// The bound of a right operand at `level`.
    pub fn bound(&self, level: usize) -> usize {
        let takes_own = matches!(self.associativity[level], None | Some(Associativity::Right));
        self.tails.partition_point(|&tail| tail < level + usize::from(takes_own))
    }

    /// The least looseness of a node at `level` that ends with a right operand.
    pub fn looseness(&self, level: usize) -> usize {
        let feeds_own = matches!(self.associativity[level], None | Some(Associativity::Left));
        self.tails.partition_point(|&tail| tail < level + usize::from(!feeds_own))
    }

    pub fn is_open(&self, level: usize, looseness: usize, bound: usize) -> bool {
        (looseness..bound).contains(&self.tails.partition_point(|&tail| tail < level))
    }

    /// Every bound that a call can have.
    pub fn bounds(&self) -> Vec<usize> {
        sorted(
            self.right_open.iter().map(|&(level, _)| self.bound(level)).chain([self.unbounded()]),
        )
    }

    /// Every looseness that a node can have under `bound`.
    pub fn loosenesses(&self, bound: usize) -> Vec<usize> {
        let possible = self
            .right_open
            .iter()
            .filter(|&&(level, prefix)| prefix || self.is_open(level, 0, bound));
        sorted(possible.map(|&(level, _)| self.looseness(level)).chain([0]))
    }

    /// What the callers under `bound` need to know of a looseness. Theirs is at least their own level's.
    pub fn reported(&self, looseness: usize, bound: usize) -> usize {
        let callers = self.right_open.iter().filter(|&&(level, _)| self.bound(level) == bound);
        looseness
            .max(callers.map(|&(level, _)| self.looseness(level)).min().unwrap_or(self.unbounded()))
    }

    /// The looseness that each site offset of return under `bound` reports.
    pub fn site_offsets(&self, bound: usize) -> Vec<usize> {
        sorted(self.loosenesses(bound).into_iter().map(|looseness| self.reported(looseness, bound)))
    }
}

fn sorted(numbers: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut numbers: Vec<usize> = numbers.collect_vec();
    numbers.order();
    numbers.dedup();
    numbers
}
