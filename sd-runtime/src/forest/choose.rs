//! Choosing one tree with the user's closure.

use alloc::vec::{self, Vec};

use super::trees::Ancestors;
use super::{Ambiguity, RawForest, Reading, SharedExtents};
use crate::error::Error;
use crate::gll::sppf::tree_moves::Picker;
use crate::gll::sppf::{Derivation, Ref, Sppf};
use crate::tree::TreeNode;

type Pick<'p, 'f> = &'p mut dyn FnMut(Ambiguity<'f>) -> Option<Reading<'f>>;

struct Chooser<'p, 'f> {
    forest: &'f RawForest<'f>,
    extents: SharedExtents,
    pick: Pick<'p, 'f>,
    ancestors: Ancestors<'f>,
    /// For each open rule's node, the rest of the reading that was picked for it.
    readings: Vec<vec::IntoIter<Derivation>>,
    last_asked: Ref,
}

impl Picker for Chooser<'_, '_> {
    const NEEDS_LEAVE: bool = true;

    fn enter(&mut self, sppf: &Sppf, node: Ref) -> Option<Derivation> {
        if !self.forest.is_intermediate(node) {
            self.ancestors.enter(node).then_some(())?;
            let mut derivations = Vec::new();
            if self.forest.has_several_readings(node) {
                self.last_asked = node;
                let reading = (self.pick)(Ambiguity {
                    forest: self.forest,
                    extents: self.extents.clone(),
                    node,
                })?;
                let is_ours = core::ptr::eq(reading.of.forest, self.forest)
                    && reading.of.node.index() == node.index();
                derivations = is_ours.then_some(reading.derivations)?;
            }
            self.readings.push(derivations.into_iter());
        }
        self.readings.last_mut().and_then(Iterator::next).or_else(|| sppf.only_derivation(node))
    }

    fn leave(&mut self, node: Ref) {
        if !self.forest.is_intermediate(node) {
            self.ancestors.leave(node);
            self.readings.pop();
        }
    }
}

impl<'f> RawForest<'f> {
    pub(super) fn choose(&'f self, pick: Pick<'_, 'f>) -> Result<Vec<TreeNode>, Error> {
        let (extents, ancestors) = (self.extents().into(), Ancestors::new(self));
        let mut chooser = Chooser {
            forest: self,
            extents,
            pick,
            ancestors,
            readings: Vec::new(),
            last_asked: self.root,
        };
        self.tree(&mut chooser).ok_or_else(|| {
            Ambiguity { forest: self, extents: chooser.extents, node: chooser.last_asked }.error()
        })
    }
}
