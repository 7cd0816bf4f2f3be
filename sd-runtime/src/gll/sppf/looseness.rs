//! Merges the nodes that precedence levels have kept apart.
//!
//! Levels give a rule's trees over one stretch a node for each *looseness*, which says what operators
//! may follow: `f<a>(b)` is tight as a call, and loose as two comparisons. Where a parent takes several
//! of these alike, they must be one child, so that `#[prefer]` can choose between them.
//!
//! Left operands of different looseness can lead through different states, and meet only at the
//! parent's reduction. So intermediate nodes that the same children follow are merged too.

use alloc::vec::Vec;

use super::{Derivation, Ref, Sppf, Target};
use crate::collections::{CollectVec, Map, Order, PushAll};
use crate::ids::Symbol;
use crate::tables::Tables;

/// Parts can be merged if this is the same: a rule, or none for an intermediate node, or else the part itself.
type Sort = Result<Option<Symbol>, Ref>;

#[derive(Default)]
pub(super) struct Merger {
    derivations: Vec<Derivation>,
    /// The same as a left part, and a right part with its sort.
    sorted: Vec<(Ref, Sort, Ref)>,
    unions: Map<Vec<Ref>, Ref>,
}

impl Merger {
    pub fn merge_all(&mut self, tables: &Tables<'_>, sppf: &mut Sppf) {
        self.unions = Map::new();
        // A union of symbol nodes copies their derivations, so those come first. Its own intermediate
        // nodes stay apart: they end in right operands that the levels tell apart.
        for index in 0..sppf.newly_ambiguous.len() {
            let node = sppf.newly_ambiguous[index];
            if sppf.alternative(node).is_some() {
                self.merge(tables, sppf, node, true);
            }
        }
        let mut next = 0;
        while let Some(&node) = sppf.newly_ambiguous.get(next) {
            next += 1;
            self.merge(tables, sppf, node, sppf.alternative(node).is_none());
        }
    }

    /// Merges derivations that have the same part on one side, and parts of one sort on the other.
    fn merge(&mut self, tables: &Tables<'_>, sppf: &mut Sppf, node: Ref, with_intermediates: bool) {
        let Merger { derivations, sorted, unions } = self;
        derivations.clear();
        derivations.push_all(sppf.derivations(node));
        let sort_of = |sppf: &Sppf, part: Ref| {
            let symbol = sppf.alternative(part).map(|it| tables.alternative(it).symbol);
            let is_intermediate = matches!(part.target(), Target::Node);
            if symbol.is_some() || with_intermediates && is_intermediate {
                Ok(symbol)
            } else {
                Err(part)
            }
        };
        if !may_merge(derivations, |part| sort_of(sppf, part)) {
            return;
        }
        let count = derivations.len();
        for _side in ["right", "left"] {
            sorted.clear();
            for Derivation { left, right } in derivations.drain(..) {
                sorted.push((left, sort_of(sppf, right), right));
            }
            sorted.order();
            for alike in sorted.chunk_by(|one, other| (one.0, one.1) == (other.0, other.1)) {
                let (left, _, mut right) = alike[0];
                if alike.len() > 1 {
                    let known = unions.entry(alike.iter().map(|it| it.2).collect_vec());
                    right = right.redirected(*known.or_insert_with(|parts| union(sppf, parts)));
                }
                derivations.push(right.then(left));
            }
        }
        if derivations.len() < count {
            sppf.set_derivations(node, derivations);
        }
    }
}

/// Most nodes have a few derivations and nothing to merge, which takes no sorting to see.
fn may_merge(derivations: &[Derivation], sort_of: impl Fn(Ref) -> Sort) -> bool {
    const FEW: usize = 6;
    let are_alike = |one: &Derivation, other: &Derivation| {
        one.left == other.left && sort_of(one.right) == sort_of(other.right)
            || one.right == other.right && sort_of(one.left) == sort_of(other.left)
    };
    let has_a_like =
        |index| derivations[..index].iter().any(|it| are_alike(it, &derivations[index]));
    derivations.len() > FEW || (1..derivations.len()).any(has_a_like)
}

/// A new node with the derivations of all `parts`.
fn union(sppf: &mut Sppf, parts: &[Ref]) -> Ref {
    let mut all = Vec::new();
    parts.iter().for_each(|&part| all.push_all(sppf.derivations(part)));
    let union = sppf.node(Ref::NONE.then(Ref::NONE));
    sppf.set_derivations(union, &all);
    union
}
