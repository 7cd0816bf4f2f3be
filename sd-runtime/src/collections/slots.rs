//! The part of a hash table that does not depend on the type of its keys.

use alloc::vec;
use alloc::vec::Vec;
use core::hash::Hasher;

/// Not for keys that an enemy picks. A grammar can only slow down its own build, and a parse's keys are
/// numbers that it deals out itself.
#[derive(Default)]
pub struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, mut bytes: &[u8]) {
        while let &[a, b, c, d, e, f, g, h, ref rest @ ..] = bytes {
            self.write_u64(u64::from_le_bytes([a, b, c, d, e, f, g, h]));
            bytes = rest;
        }
        while let &[byte, ref rest @ ..] = bytes {
            self.write_u64(byte as u64);
            bytes = rest;
        }
    }

    fn write_u32(&mut self, number: u32) {
        self.write_u64(number as u64);
    }

    fn write_usize(&mut self, number: usize) {
        self.write_u64(number as u64);
    }

    /// Both halves of the product count, so that every bit of a word reaches the low bits.
    fn write_u64(&mut self, number: u64) {
        let product = (self.0 ^ number ^ 0x243f_6a88_85a3_08d3) as u128 * 0x9e37_79b9_7f4a_7c15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    /// The index of a key, plus one. Zero in an empty slot.
    number: u32,
}

/// Finds the index of a key by linear probing. At most half of the slots are in use.
#[derive(Clone, Default)]
pub struct Slots(Vec<Slot>);

impl Slots {
    pub fn find(&self, hash: u32, is_key: &dyn Fn(usize) -> bool) -> Option<usize> {
        let slots = self.0.as_slice();
        let (mask, mut at) = (slots.len().checked_sub(1)?, hash as usize);
        loop {
            let slot = slots[at & mask];
            if slot.number == 0 {
                return None;
            }
            if slot.hash == hash && is_key(slot.number as usize - 1) {
                return Some(slot.number as usize - 1);
            }
            at = (at & mask) + 1;
        }
    }

    /// Keys are added in the order of their indices.
    pub fn add(&mut self, hash: u32, index: usize) {
        if 2 * index >= self.0.len() {
            let larger = vec![Slot { hash: 0, number: 0 }; (4 * index).max(8)];
            for slot in core::mem::replace(&mut self.0, larger) {
                if slot.number != 0 {
                    self.place(slot);
                }
            }
        }
        self.place(Slot { hash, number: index as u32 + 1 });
    }

    fn place(&mut self, slot: Slot) {
        let slots = self.0.as_mut_slice();
        let mask = slots.len() - 1;
        let mut at = slot.hash as usize & mask;
        while slots[at].number != 0 {
            at = (at + 1) & mask;
        }
        slots[at] = slot;
    }
}
