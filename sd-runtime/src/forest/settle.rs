//! Finishes the nodes of one fork: one node for one rule and stretch, and `#[prefer]` applied.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::arena::{Arena, Derivation, Ref, exit_of};
use super::order::{Order, UNGROUNDED};
use crate::tables::{Alternative, Tables};

pub fn settle(tables: &Tables<'_>, arena: &mut Arena, floor: u32) {
    if tables.has_classes {
        merge_classes(tables, arena);
    }
    if tables.has_preferences {
        prefer(tables, arena, floor);
    }
}

/// Levels split a rule's trees over one stretch into classes. Where a parent takes several of them
/// alike, they are one child, and that is where the trees part.
fn merge_classes(tables: &Tables<'_>, arena: &mut Arena) {
    let mut merged = BTreeMap::new();
    let mut next = 0;
    while let Some(&node) = arena.packed_in_region().get(next) {
        next += 1;
        let mut derivations: Vec<Derivation> = arena.derivations(node).collect();
        let count = derivations.len();
        for _side in ["right", "left"] {
            derivations = merge_right(tables, arena, derivations, &mut merged);
            derivations.iter_mut().for_each(|pair| *pair = (pair.1, pair.0));
        }
        if derivations.len() < count {
            arena.set_derivations(node, &derivations);
        }
    }
}

fn merge_right(
    tables: &Tables<'_>,
    arena: &mut Arena,
    mut derivations: Vec<Derivation>,
    merged: &mut BTreeMap<Vec<Ref>, Ref>,
) -> Vec<Derivation> {
    let key = |arena: &Arena, &(left, right): &Derivation| {
        (
            left,
            arena
                .alternative(right)
                .map(|alternative| tables.alternative(alternative).symbol)
                .ok_or(right),
        )
    };
    derivations.sort_unstable_by_key(|derivation| (key(arena, derivation), derivation.1));
    let alike: Vec<&[Derivation]> =
        derivations.chunk_by(|one, other| key(arena, one) == key(arena, other)).collect();
    let merge = |alike: &[Derivation]| {
        let (left, right) = alike[0];
        if alike.len() == 1 {
            return (left, right);
        }
        let parts: Vec<Ref> = alike.iter().map(|derivation| derivation.1).collect();
        let union = *merged.entry(parts).or_insert_with_key(|parts| {
            let all: Vec<Derivation> =
                parts.iter().flat_map(|&part| arena.derivations(part)).collect();
            let union = arena.node(Ref::NONE, Ref::NONE);
            arena.set_derivations(union, &all);
            union
        });
        (left, right.redirected(union))
    };
    alike.into_iter().map(merge).collect()
}

fn prefer(tables: &Tables<'_>, arena: &mut Arena, floor: u32) {
    let is_preferred = |derivation: &Derivation| {
        exit_of(*derivation)
            .is_some_and(|alternative| tables.alternative(alternative).is(Alternative::PREFERRED))
    };
    let mut thinned = Vec::new();
    for index in 0..arena.packed_in_region().len() {
        let node = arena.packed_in_region()[index];
        if arena.derivations(node).any(|one| is_preferred(&one))
            && !arena.derivations(node).all(|one| is_preferred(&one))
        {
            let all: Vec<Derivation> = arena.derivations(node).collect();
            arena.set_derivations(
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
    let order =
        Order::new(arena, &thinned.iter().map(|(node, _)| *node).collect::<Vec<_>>(), floor);
    if order.is_cyclic {
        let lengths = order.lengths(arena);
        for (node, all) in
            thinned.iter().filter(|(node, _)| order.length(&lengths, *node) == UNGROUNDED)
        {
            arena.set_derivations(*node, all);
        }
    }
}
