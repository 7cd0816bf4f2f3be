//! Unfolds towers: nodes that stand for several, each the only child of the next.

use alloc::vec::Vec;

use super::{Derivation, Ref, Sppf, Target};
use crate::ids::Symbol;
use crate::tables::Tables;

impl Sppf {
    /// Gives every node of every tower a node of its own.
    pub fn unfold_all(&mut self, tables: &Tables<'_>) {
        let mut unfolder = Unfolder::default();
        for index in 0..self.node_count() {
            unfolder.unfold(tables, self, Ref::to_node(index));
        }
    }
}

#[derive(Default)]
pub(super) struct Unfolder {
    derivations: Vec<Derivation>,
    /// The node of each rule that a tower starts from or passes.
    below: Vec<(Symbol, Ref)>,
}

impl Unfolder {
    /// Unfolds the towers whose top is `node`. Where two of them pass the same rule they share its
    /// node, as they would have if GLL had climbed them step by step, so that is where trees part.
    pub fn unfold(&mut self, tables: &Tables<'_>, sppf: &mut Sppf, node: Ref) {
        let Unfolder { derivations, below } = self;
        let is_tower = |it: Derivation| it.alternative().is_some_and(|it| tables.is_tower(it));
        if sppf.alternative(node).is_none() || !sppf.derivations(node).any(is_tower) {
            return;
        }
        derivations.clear();
        derivations.extend(sppf.derivations(node));
        below.clear();
        for child in derivations.iter().map(|derivation| derivation.left) {
            if let (Target::Node, Some(alternative)) = (child.target(), sppf.alternative(child)) {
                below.push((tables.alternative(alternative).symbol, child));
            }
        }
        derivations.retain_mut(|derivation| {
            let Some(mut storeys) = derivation.alternative().map(|it| tables.storeys(it)) else {
                return true;
            };
            let mut lower = storeys.next();
            while let (Some(alternative), Some(higher)) = (lower, storeys.next()) {
                let step = derivation.left.then(Ref::exit(alternative));
                let rule = tables.alternative(alternative).symbol;
                if let Some(&(_, shared)) = below.iter().find(|known| known.0 == rule) {
                    sppf.add_derivation(shared, step);
                    return false;
                }
                *derivation = sppf.node(step).then(Ref::exit(higher));
                below.push((rule, derivation.left));
                lower = Some(higher);
            }
            true
        });
        sppf.set_derivations(node, derivations);
    }
}
