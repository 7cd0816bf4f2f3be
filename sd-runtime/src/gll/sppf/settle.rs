//! Finishes the nodes of one fork: one node for one rule and stretch, and `#[prefer]` applied.

use alloc::vec::Vec;

use super::looseness::Merger;
use super::order::{NO_FINITE_TREE, Order};
use super::towers::Unfolder;
use super::{Derivation, Sppf};
use crate::collections::CollectVec;
use crate::tables::{Alternative, Tables};

/// Keeps its memory from fork to fork.
#[derive(Default)]
pub struct Settler {
    unfolder: Unfolder,
    merger: Merger,
}

impl Settler {
    pub fn settle(&mut self, tables: &Tables<'_>, sppf: &mut Sppf, floor: usize) {
        if sppf.newly_ambiguous.is_empty() {
            return;
        }
        let mut next = 0;
        while let Some(&node) = sppf.newly_ambiguous.get(next).filter(|_| !tables.towers.is_empty())
        {
            self.unfolder.unfold(tables, sppf, node);
            next += 1;
        }
        if tables.has_looseness {
            self.merger.merge_all(tables, sppf);
        }
        if tables.has_preferences {
            prefer(tables, sppf, floor);
        }
    }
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
