//! The popped set: what calls have returned, for callers that come too late to be returned to.
//!
//! `S = A A "x" | "x" "y"; A = "a" | ()` forks on the text `x`, and the first `A` returns before the
//! second is called. Both calls are the same GSS node, so `A` is not parsed again, and the second
//! caller finds its result here. A call gains callers only at the position where it was made, so
//! only returns that took no token are kept, and only until the next token.

use alloc::vec::Vec;

use super::sppf::Ref;
use crate::ids::{SiteOffset, ids};

ids! {
    pub(super) struct PoppedId;
}

/// One return of a call.
#[derive(Clone, Copy)]
pub(super) struct Popped {
    pub node: Ref,
    pub site_offset: SiteOffset,
}

/// A linked list for each GSS node, which keeps the id of its newest return.
#[derive(Default)]
pub(super) struct PoppedSet {
    members: Vec<(Popped, PoppedId)>,
}

impl PoppedSet {
    pub fn clear(&mut self) {
        self.members.clear();
    }

    #[inline(always)]
    pub fn insert(&mut self, list: &mut PoppedId, popped: Popped) {
        self.members.push((popped, *list));
        *list = PoppedId::new(self.members.len() - 1);
    }

    /// A return, and the same call's return before it.
    #[inline(always)]
    pub fn get(&self, id: PoppedId) -> Option<(Popped, PoppedId)> {
        self.members.get(id.index()).copied()
    }
}
