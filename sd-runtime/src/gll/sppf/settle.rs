//! Finishes the nodes of one fork: one node for one rule and stretch, and `#[prefer]` applied.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::order::{NO_FINITE_TREE, Order};
use super::{Derivation, Ref, Sppf};
use crate::tables::{Alternative, Tables};

pub fn settle(tables: &Tables<'_>, sppf: &mut Sppf, floor: usize) {
    if tables.has_looseness {
        merge_across_looseness(tables, sppf);
    }
    if tables.has_preferences {
        prefer(tables, sppf, floor);
    }
}

/// A rule's trees over one stretch get a node for each looseness. Where a parent takes several of
/// these alike, they are one child, and that is where the trees part.
fn merge_across_looseness(tables: &Tables<'_>, sppf: &mut Sppf) {
    let mut merged = BTreeMap::new();
    let mut next = 0;
    while let Some(&node) = sppf.newly_ambiguous.get(next) {
        next += 1;
        let mut derivations: Vec<Derivation> = sppf.derivations(node).collect();
        let count = derivations.len();
        for _side in ["right", "left"] {
            derivations = merge_right(tables, sppf, derivations, &mut merged);
            derivations.iter_mut().for_each(|pair| *pair = pair.right.then(pair.left));
        }
        if derivations.len() < count {
            sppf.set_derivations(node, &derivations);
        }
    }
}

/// Merges derivations that have the same left part, and nodes of the same rule on the right.
fn merge_right(
    tables: &Tables<'_>,
    sppf: &mut Sppf,
    mut derivations: Vec<Derivation>,
    merged: &mut BTreeMap<Vec<Ref>, Ref>,
) -> Vec<Derivation> {
    let key = |sppf: &Sppf, &Derivation { left, right }: &Derivation| {
        (
            left,
            sppf.alternative(right)
                .map(|alternative| tables.alternative(alternative).symbol)
                .ok_or(right),
        )
    };
    derivations.sort_unstable_by_key(|derivation| (key(sppf, derivation), derivation.right));
    let alike: Vec<&[Derivation]> =
        derivations.chunk_by(|one, other| key(sppf, one) == key(sppf, other)).collect();
    let merge = |alike: &[Derivation]| {
        let Derivation { left, right } = alike[0];
        if alike.len() == 1 {
            return alike[0];
        }
        let parts: Vec<Ref> = alike.iter().map(|derivation| derivation.right).collect();
        let union = *merged.entry(parts).or_insert_with_key(|parts| {
            let all: Vec<Derivation> =
                parts.iter().flat_map(|&part| sppf.derivations(part)).collect();
            let union = sppf.node(Ref::NONE.then(Ref::NONE));
            sppf.set_derivations(union, &all);
            union
        });
        left.then(right.redirected(union))
    };
    alike.into_iter().map(merge).collect()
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
            let all: Vec<Derivation> = sppf.derivations(node).collect();
            sppf.set_derivations(
                node,
                &all.iter().copied().filter(is_preferred).collect::<Vec<_>>(),
            );
            thinned.push((node, all));
        }
    }
    if thinned.is_empty() {
        return;
    }
    // In `S = #[prefer] S | "x"` the preferred alternative needs the other one, which therefore stays.
    let order = Order::new(sppf, &thinned.iter().map(|(node, _)| *node).collect::<Vec<_>>(), floor);
    if order.is_cyclic {
        let lengths = order.lengths(sppf);
        for (node, all) in
            thinned.iter().filter(|(node, _)| order.length(&lengths, *node) == NO_FINITE_TREE)
        {
            sppf.set_derivations(*node, all);
        }
    }
}
