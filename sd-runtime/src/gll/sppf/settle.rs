//! Finishes the nodes of one fork: one node for one rule and stretch, and `#[prefer]` applied.

use alloc::vec::Vec;

use super::order::{NO_FINITE_TREE, Order};
use super::towers::Unfolder;
use super::{Derivation, Ref, Sppf, Target};
use crate::collections::{CollectVec, Map, Order as _};
use crate::ids::Symbol;
use crate::tables::{Alternative, Tables};

pub fn settle(tables: &Tables<'_>, sppf: &mut Sppf, floor: usize) {
    let (mut next, unfolder) = (0, &mut Unfolder::default());
    while let Some(&node) = sppf.newly_ambiguous.get(next).filter(|_| !tables.towers.is_empty()) {
        unfolder.unfold(tables, sppf, node);
        next += 1;
    }
    if tables.has_looseness {
        merge_across_looseness(tables, sppf);
    }
    if tables.has_preferences {
        prefer(tables, sppf, floor);
    }
}

/// Precedence levels give a rule's trees over one stretch a node for each *looseness*, which says what
/// operators may follow: `f<a>(b)` is tight as a call, and loose as two comparisons. Where a parent
/// takes several of these alike, they must be one child, so that `#[prefer]` can choose between them.
///
/// Left operands of different looseness can lead through different states, and meet only at the
/// parent's reduction. So intermediate nodes that the same children follow are merged too.
fn merge_across_looseness(tables: &Tables<'_>, sppf: &mut Sppf) {
    let mut merger = Merger { tables, sppf, unions: Map::new() };
    // A union of symbol nodes copies their derivations, so those come first. Its own intermediate
    // nodes stay apart: they end in right operands that the levels tell apart.
    for index in 0..merger.sppf.newly_ambiguous.len() {
        let node = merger.sppf.newly_ambiguous[index];
        if merger.sppf.alternative(node).is_some() {
            merger.merge(node, true);
        }
    }
    let mut next = 0;
    while let Some(&node) = merger.sppf.newly_ambiguous.get(next) {
        next += 1;
        merger.merge(node, merger.sppf.alternative(node).is_none());
    }
}

struct Merger<'m> {
    tables: &'m Tables<'m>,
    sppf: &'m mut Sppf,
    unions: Map<Vec<Ref>, Ref>,
}

impl Merger<'_> {
    fn merge(&mut self, node: Ref, with_intermediates: bool) {
        if !self.may_merge(node, with_intermediates) {
            return;
        }
        let mut derivations: Vec<Derivation> = self.sppf.derivations(node).collect_vec();
        let count = derivations.len();
        for _side in ["right", "left"] {
            derivations = self.merge_right(derivations, with_intermediates);
            derivations.iter_mut().for_each(|pair| *pair = pair.right.then(pair.left));
        }
        if derivations.len() < count {
            self.sppf.set_derivations(node, &derivations);
        }
    }

    /// Most nodes have a few derivations and nothing to merge, which takes no memory to see.
    fn may_merge(&self, node: Ref, with_intermediates: bool) -> bool {
        const FEW: usize = 6;
        let sort = |part| sort_of(self.tables, self.sppf, part, with_intermediates);
        let are_alike = |one: Derivation, other: Derivation| {
            one.left == other.left && sort(one.right) == sort(other.right)
                || one.right == other.right && sort(one.left) == sort(other.left)
        };
        let all = || self.sppf.derivations(node);
        all().enumerate().any(|(index, one)| {
            index == FEW || all().take(index).any(|other| are_alike(one, other))
        })
    }

    /// Merges derivations that have the same left part, and nodes of the same rule on the right.
    fn merge_right(
        &mut self,
        mut derivations: Vec<Derivation>,
        with_intermediates: bool,
    ) -> Vec<Derivation> {
        let Merger { tables, sppf, unions } = self;
        let key = |sppf: &Sppf, &Derivation { left, right }: &Derivation| {
            (left, sort_of(tables, sppf, right, with_intermediates))
        };
        derivations.order_by_key(|derivation| (key(sppf, derivation), derivation.right));
        let alike: Vec<&[Derivation]> =
            derivations.chunk_by(|one, other| key(sppf, one) == key(sppf, other)).collect_vec();
        let merge = |alike: &[Derivation]| {
            let Derivation { left, right } = alike[0];
            if alike.len() == 1 {
                return alike[0];
            }
            let parts: Vec<Ref> = alike.iter().map(|derivation| derivation.right).collect_vec();
            let union = *unions.entry(parts).or_insert_with(|parts| {
                let all: Vec<Derivation> =
                    parts.iter().flat_map(|&part| sppf.derivations(part)).collect_vec();
                let union = sppf.node(Ref::NONE.then(Ref::NONE));
                sppf.set_derivations(union, &all);
                union
            });
            left.then(right.redirected(union))
        };
        alike.into_iter().map(merge).collect_vec()
    }
}

/// Parts can be merged if this is the same: a rule, or none for an intermediate node, or else the part itself.
fn sort_of(
    tables: &Tables<'_>,
    sppf: &Sppf,
    part: Ref,
    with_intermediates: bool,
) -> Result<Option<Symbol>, Ref> {
    let symbol = sppf.alternative(part).map(|it| tables.alternative(it).symbol);
    let is_intermediate = matches!(part.target(), Target::Node);
    if symbol.is_some() || with_intermediates && is_intermediate { Ok(symbol) } else { Err(part) }
}

fn prefer(tables: &Tables<'_>, sppf: &mut Sppf, floor: usize) {
    let is_preferred = |derivation: &Derivation| {
        derivation
            .alternative()
            .is_some_and(|alternative| tables.alternative(alternative).is(Alternative::PREFERRED))
    };
    let mut thinned = Vec::new();
    for index in 0..sppf.newly_ambiguous.len() {
        let node = sppf.newly_ambiguous[index];
        if sppf.derivations(node).any(|one| is_preferred(&one))
            && !sppf.derivations(node).all(|one| is_preferred(&one))
        {
            let all: Vec<Derivation> = sppf.derivations(node).collect_vec();
            sppf.set_derivations(node, &all.iter().copied().filter(is_preferred).collect_vec());
            thinned.push((node, all));
        }
    }
    if thinned.is_empty() {
        return;
    }
    // In `S = #[prefer] S | "x"` the preferred alternative needs the other one, which therefore stays.
    let order = Order::new(sppf, &thinned.iter().map(|(node, _)| *node).collect_vec(), floor);
    if order.is_cyclic {
        let lengths = order.lengths(sppf);
        for (node, all) in
            thinned.iter().filter(|(node, _)| order.length(&lengths, *node) == NO_FINITE_TREE)
        {
            sppf.set_derivations(*node, all);
        }
    }
}
