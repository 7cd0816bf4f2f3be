//! Counting trees.

use alloc::vec;
use core::fmt;

use super::RawForest;
use crate::gll::sppf::Derivation;

/// How many trees a [`Forest`](crate::Forest) holds. It compares with a `u128`, and displays as the
/// number, as `more than` the largest one, or as `infinite`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Count {
    /// This many, and at least one.
    Exactly(u128),
    /// Finitely many, but more than `u128::MAX`.
    Larger,
    /// The grammar has a cycle, and the input can go round it.
    Infinite,
}

impl PartialEq<u128> for Count {
    fn eq(&self, number: &u128) -> bool {
        *self == Count::Exactly(*number)
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Count::Exactly(number) => fmt::Display::fmt(number, f),
            Count::Larger => write!(f, "more than {}", u128::MAX),
            Count::Infinite => f.pad("infinite"),
        }
    }
}

impl RawForest<'_> {
    pub(super) fn count(&self) -> Count {
        if !self.sppf.may_be_ambiguous() {
            return Count::Exactly(1);
        }
        let order = self.order();
        if order.is_cyclic {
            return Count::Infinite;
        }
        let mut counts = vec![0_u128; self.sppf.node_count()];
        let mut last = 1;
        for &node in &order.nodes {
            let of = |part| order.index(part).map_or(1, |index| counts[index]);
            let add = |sum: u128, Derivation { left, right }| {
                sum.checked_add(of(left).checked_mul(of(right))?)
            };
            // Every node here is in some tree, so the root has at least as many as it has.
            let Some(count) = self.sppf.derivations(node).try_fold(0, add) else {
                return Count::Larger;
            };
            if let Some(index) = order.index(node) {
                counts[index] = count;
            }
            last = count;
        }
        Count::Exactly(last)
    }
}
