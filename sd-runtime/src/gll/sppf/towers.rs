//! Unfolds towers: nodes that stand for several, each the only child of the next.

use alloc::vec::Vec;

use super::{Derivation, Ref, Sppf, Target};
use crate::ids::Symbol;
use crate::tables::{Alternative, Tables};

impl Sppf {
    /// Gives every node of every tower a node of its own.
    pub fn unfold_all(&mut self, tables: &Tables<'_>) {
        for index in 0..self.node_count() {
            self.unfold(tables, Ref::to_node(index));
        }
    }

    /// Unfolds the towers whose top is `node`. Where two of them pass the same rule they share its
    /// node, as they would have if GLL had climbed them step by step, so that is where trees part.
    pub(super) fn unfold(&mut self, tables: &Tables<'_>, node: Ref) {
        let is_tower = |derivation: Derivation| {
            derivation.alternative().is_some_and(|it| tables.alternative(it).is(Alternative::TOWER))
        };
        if !self.derivations(node).any(is_tower) {
            return;
        }
        let folded: Vec<Derivation> = self.derivations(node).collect();
        let only_children = folded.iter().filter(|it| matches!(it.left.target(), Target::Node));
        let with_rule = |it: &Derivation| {
            Some((tables.alternative(self.alternative(it.left)?).symbol, it.left))
        };
        let mut below: Vec<(Symbol, Ref)> = only_children.filter_map(with_rule).collect();
        let mut unfolded = Vec::new();
        for derivation in folded {
            let mut storeys =
                derivation.alternative().into_iter().flat_map(|it| tables.storeys(it)).peekable();
            let mut child = derivation.left;
            while let Some(alternative) = storeys.next() {
                let (step, rule) =
                    (child.then(Ref::exit(alternative)), tables.alternative(alternative).symbol);
                if storeys.peek().is_none() {
                    unfolded.push(step);
                } else if let Some(&(_, shared)) = below.iter().find(|known| known.0 == rule) {
                    self.add_derivation(shared, step);
                    break;
                } else {
                    child = self.node(step);
                    below.push((rule, child));
                }
            }
        }
        self.set_derivations(node, &unfolded);
    }
}
