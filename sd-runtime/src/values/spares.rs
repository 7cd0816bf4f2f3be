//! The value stacks of a reused parser, kept between parses.

use alloc::alloc::{Layout, dealloc};
use alloc::vec::Vec;
use core::mem::ManuallyDrop;
use core::ptr::NonNull;

/// Empty vectors with their item types forgotten. The types may borrow from an input, which a
/// parser outlives.
#[derive(Debug, Default)]
pub struct Spares {
    slots: Vec<Option<Spare>>,
}

/// Sole ownership of the allocation of an empty `Vec`.
#[derive(Debug)]
struct Spare {
    start: NonNull<u8>,
    capacity: usize,
    /// The layout of one item. Neither its size nor `capacity` is zero.
    item: Layout,
}

// SAFETY: a spare is memory with no values in it, and nothing else points to it.
unsafe impl Send for Spare {}
// SAFETY: the memory cannot be reached through `&Spare`.
unsafe impl Sync for Spare {}

impl Spares {
    pub const fn new() -> Self {
        Spares { slots: Vec::new() }
    }

    /// An empty vector, with the allocation last given to `slot` if that suits `T`.
    #[inline]
    pub fn take<T>(&mut self, slot: usize) -> Vec<T> {
        match self.slots.get_mut(slot).and_then(Option::take) {
            Some(spare) if spare.item == Layout::new::<T>() => {
                let spare = ManuallyDrop::new(spare);
                // SAFETY: the allocation came from a `Vec` of this capacity whose items had `T`'s
                // size and alignment. It holds no items, and the spare will not free it.
                unsafe { Vec::from_raw_parts(spare.start.as_ptr().cast(), 0, spare.capacity) }
            }
            _ => Vec::new(),
        }
    }

    /// Drops the items and keeps the allocation.
    #[inline]
    pub fn give<T>(&mut self, slot: usize, items: &mut Vec<T>) {
        if items.capacity() == 0 {
            return;
        }
        items.clear();
        if size_of::<T>() == 0 {
            return;
        }
        let mut items = ManuallyDrop::new(core::mem::take(items));
        let start = NonNull::new(items.as_mut_ptr().cast()).expect("a vector is never at null");
        let spare = Spare { start, capacity: items.capacity(), item: Layout::new::<T>() };
        match self.slots.get_mut(slot) {
            Some(empty @ None) => *empty = Some(spare),
            _ => self.keep(slot, spare),
        }
    }

    #[cold]
    fn keep(&mut self, slot: usize, spare: Spare) {
        if slot >= self.slots.len() {
            self.slots.resize_with(slot + 1, || None);
        }
        self.slots[slot] = Some(spare);
    }
}

/// A copy starts with no spares.
impl Clone for Spares {
    fn clone(&self) -> Self {
        Spares::new()
    }
}

impl Drop for Spare {
    fn drop(&mut self) {
        let size = self.item.size() * self.capacity;
        // SAFETY: a `Vec` made this allocation, from the global allocator and with this layout.
        unsafe {
            dealloc(
                self.start.as_ptr(),
                Layout::from_size_align_unchecked(size, self.item.align()),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::rc::Rc;
    use alloc::string::String;
    use alloc::vec;

    use super::*;

    #[test]
    fn an_allocation_outlives_the_input_that_its_items_borrowed() {
        let mut spares = Spares::new();
        let text = String::from("a b c");
        let words: Vec<&str> = text.split(' ').collect();
        let before = (words.as_ptr().addr(), words.capacity());
        spares.give(3, &mut { words });
        drop(text);

        let mut words = spares.take::<&str>(3);
        assert_eq!((words.as_ptr().addr(), words.capacity()), before);
        words.push("d");
        assert_eq!(words, ["d"]);
        assert_eq!(spares.take::<&str>(3).capacity(), 0);
    }

    #[test]
    fn giving_drops_the_items() {
        let counted = Rc::new(());
        Spares::new().give(0, &mut vec![counted.clone()]);
        assert_eq!(Rc::strong_count(&counted), 1);
    }

    #[test]
    fn another_layout_gets_a_new_vector() {
        let mut spares = Spares::new();
        spares.give(0, &mut vec![[0u8; 8]]);
        assert_eq!(spares.take::<u64>(0).capacity(), 0);
        spares.give(0, &mut vec![(); 5]);
        assert!(spares.take::<()>(0).is_empty());
    }
}
