//! Remembers the states that the search has been in.

use alloc::vec;
use alloc::vec::Vec;

/// The least cost at which each signature has been reached. Signatures are hashes already.
#[derive(Default)]
pub(super) struct Seen {
    /// Open addressing. A free slot has the cost `u32::MAX`.
    slots: Vec<(u64, u32)>,
    count: usize,
}

impl Seen {
    /// Returns whether the signature is new, or cheaper than it was.
    pub fn improves(&mut self, signature: u64, cost: u32) -> bool {
        if 2 * self.count >= self.slots.len() {
            let slots = vec![(0, u32::MAX); 4 * self.count.max(16).next_power_of_two()];
            let old = core::mem::replace(self, Seen { slots, count: 0 });
            for (signature, cost) in old.slots.into_iter().filter(|slot| slot.1 != u32::MAX) {
                self.improves(signature, cost);
            }
        }
        let (cost, mask) = (cost.min(u32::MAX - 1), self.slots.len() - 1);
        let mut index = signature as usize & mask;
        while self.slots[index].1 != u32::MAX && self.slots[index].0 != signature {
            index = (index + 1) & mask;
        }
        let known = self.slots[index].1;
        self.count += usize::from(known == u32::MAX);
        self.slots[index] = (signature, known.min(cost));
        cost < known
    }
}
