//! The descriptor set: all that there is to do at the current position, each thing once.
//!
//! In the literature a descriptor also has a position, and the set is a hash table that lasts for
//! the whole parse. Here it is emptied at each token, and a duplicate is sought only among the few
//! descriptors of the same GSS node, which form a linked list.

use alloc::vec::Vec;

use super::gss::GssNodeId;
use super::sppf::Ref;
use crate::ids::{StateId, ids};
use crate::tables::Moves;

ids! {
    pub(super) struct DescriptorId;
}

/// "The call `stack` has reached `state`." These two identify it.
#[derive(Clone, Copy)]
pub(super) struct Descriptor {
    pub state: StateId,
    pub stack: GssNodeId,
    /// The SPPF node for the call's children so far, or after a reduction the node that it made.
    pub node: Ref,
    /// The moves that the token selects in `state`.
    pub moves: Moves,
}

struct Member {
    descriptor: Descriptor,
    /// The one before it in the list of its GSS node, or [`UNLISTED`].
    older: DescriptorId,
}

const UNLISTED: DescriptorId = DescriptorId(DescriptorId::NONE.0 - 1);

#[derive(Default)]
pub(crate) struct DescriptorSet {
    /// In the order in which they were added.
    members: Vec<Member>,
}

impl DescriptorSet {
    pub fn len(&self) -> usize {
        self.members.len()
    }

    pub(super) fn memory(&self) -> usize {
        size_of_val(&*self.members)
    }

    pub(super) fn clear(&mut self) {
        self.members.clear();
    }

    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> Option<Descriptor> {
        Some(self.members.get(index)?.descriptor)
    }

    /// Adds a descriptor that nothing will look for.
    #[inline(always)]
    pub(super) fn push(&mut self, descriptor: Descriptor) {
        self.members.push(Member { descriptor, older: UNLISTED });
    }

    /// Gives the SPPF node of the descriptor for `state` and `stack`, or adds the `new` one if there
    /// is none. `list` is the newest descriptor of `stack`, which the GSS node keeps for this.
    #[inline(always)]
    pub(super) fn find_or_insert(
        &mut self,
        state: StateId,
        stack: GssNodeId,
        list: &mut DescriptorId,
        new: impl FnOnce() -> Descriptor,
    ) -> Option<Ref> {
        // Nobody resets `list` between positions, so it counts only if it points back at its node.
        let is_current =
            |newest: &Member| newest.descriptor.stack == stack && newest.older != UNLISTED;
        let has_list = self.members.get(list.index()).is_some_and(is_current);
        let newest = if has_list { *list } else { DescriptorId::NONE };
        let mut next = newest;
        while let Some(member) = self.members.get(next.index()) {
            if member.descriptor.state == state {
                return Some(member.descriptor.node);
            }
            next = member.older;
        }
        *list = DescriptorId::new(self.members.len());
        self.members.push(Member { descriptor: new(), older: newest });
        None
    }
}
