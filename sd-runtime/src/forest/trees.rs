//! Listing trees.

use alloc::vec;
use alloc::vec::Vec;

use super::RawForest;
use crate::collections::CollectVec;
use crate::gll::sppf::tree_moves::Picker;
use crate::gll::sppf::{Derivation, Ref, Sppf};
use crate::tree::TreeNode;

/// Goes through all the ways to make a series of choices, when each choice decides which come next.
#[derive(Default)]
pub(super) struct Odometer {
    /// For each choice of the current series, the derivations left, with the current one last.
    wheels: Vec<Vec<Derivation>>,
    next: usize,
    started: bool,
}

impl Odometer {
    /// Starts the next series. Returns false if there is none.
    pub fn turn(&mut self) -> bool {
        self.next = 0;
        while let Some(wheel) = self.wheels.last_mut() {
            wheel.pop();
            if !wheel.is_empty() {
                return true;
            }
            self.wheels.pop();
        }
        !core::mem::replace(&mut self.started, true)
    }

    /// The oldest derivation comes first, since that one never leads round a cycle.
    pub fn pick(&mut self, sppf: &Sppf, node: Ref) -> Option<Derivation> {
        sppf.only_derivation(node).or_else(|| {
            if self.next == self.wheels.len() {
                self.wheels.push(sppf.derivations(node).collect_vec());
            }
            self.next += 1;
            self.wheels[self.next - 1].last().copied()
        })
    }
}

/// The nodes above the current one. A rule's node may not stand below itself, and an intermediate
/// node may not come twice among the children of one node.
pub(super) struct Ancestors<'f> {
    forest: &'f RawForest<'f>,
    /// By node: how many rule nodes were open when it was last entered, plus one.
    marks: Vec<u32>,
    /// The open nodes, and their earlier marks.
    open: Vec<(usize, u32)>,
    rules: u32,
}

impl<'f> Ancestors<'f> {
    pub fn new(forest: &'f RawForest<'f>) -> Self {
        Ancestors { forest, marks: vec![0; forest.sppf.node_count()], open: Vec::new(), rules: 0 }
    }

    /// Returns false if that would go round a cycle.
    pub fn enter(&mut self, node: Ref) -> bool {
        let (index, is_rule) = (node.index().unwrap_or(0), self.forest.rule(node).is_some());
        let mark = self.marks[index];
        if mark == self.rules + 1 || is_rule && mark != 0 {
            return false;
        }
        self.rules += u32::from(is_rule);
        self.marks[index] = self.rules + 1;
        self.open.push((index, mark));
        true
    }

    pub fn leave(&mut self, node: Ref) {
        self.rules -= u32::from(self.forest.rule(node).is_some());
        if let Some((index, mark)) = self.open.pop() {
            self.marks[index] = mark;
        }
    }

    fn clear(&mut self) {
        self.open.drain(..).for_each(|(index, _)| self.marks[index] = 0);
        self.rules = 0;
    }
}

struct Lister<'f> {
    odometer: Odometer,
    ancestors: Ancestors<'f>,
}

impl Picker for Lister<'_> {
    const NEEDS_LEAVE: bool = true;

    fn enter(&mut self, sppf: &Sppf, node: Ref) -> Option<Derivation> {
        self.ancestors.enter(node).then(|| self.odometer.pick(sppf, node))?
    }

    fn leave(&mut self, node: Ref) {
        self.ancestors.leave(node);
    }
}

impl RawForest<'_> {
    pub(crate) fn trees(&self) -> impl Iterator<Item = Vec<TreeNode>> {
        let mut lister = Lister { odometer: Odometer::default(), ancestors: Ancestors::new(self) };
        core::iter::from_fn(move || {
            while lister.odometer.turn() {
                lister.ancestors.clear();
                if let Some(tree) = self.tree(&mut lister) {
                    return Some(tree);
                }
            }
            None
        })
    }
}
