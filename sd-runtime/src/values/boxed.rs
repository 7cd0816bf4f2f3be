//! A box that is safe at any depth.

use alloc::alloc::Layout;
use alloc::boxed::Box;
use core::borrow::{Borrow, BorrowMut};
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;
use core::mem::{ManuallyDrop, needs_drop};
use core::ops::{Deref, DerefMut};

use super::address::Address;
use super::blocks::{Blocks, own_room, release};
use super::stack::{descend, descend_printing};

/// A `Box` for the nodes of a recursive tree.
///
/// With the `stacker` feature, which is on by default, dropping, cloning, comparing, hashing and
/// printing one cannot overflow the stack, however deep the tree. WebAssembly and bare metal have no
/// stack to move to, so there the parser limits the depth instead.
///
/// The parser puts nodes side by side in blocks of up to 1 MiB, and a block is freed with the last of
/// them. To keep a few nodes of a large tree for long, keep clones.
///
/// ```
/// use sd_runtime::Boxed;
///
/// let mut boxed = Boxed::new(1);
/// *boxed += 1;
/// assert_eq!(boxed.into_inner(), 2);
/// ```
pub struct Boxed<T> {
    /// A room for a `T`, which holds one.
    value: Address,
    /// `Drop` already tells rustc that a `T` is dropped. Without `ManuallyDrop` it would also search all
    /// the types of a tree for each of them, which doubled the check of a large grammar.
    owns: PhantomData<ManuallyDrop<Box<T>>>,
}

/// Memory for a `Boxed<T>`. To take it before the value is made lets that be written in place.
pub struct Room<T>(Address, PhantomData<fn(T) -> T>);

#[inline(always)]
pub fn room<T>(blocks: &mut Blocks) -> Room<T> {
    Room(blocks.room(Layout::new::<T>()), PhantomData)
}

#[inline(always)]
pub fn boxed<T>(Room(room, _): Room<T>, value: T) -> Boxed<T> {
    // SAFETY: the room is for a `T`, and is used up here.
    unsafe { room.of::<T>().write(value) };
    Boxed { value: room, owns: PhantomData }
}

#[inline]
pub fn boxed_if_any<T>(blocks: &mut Blocks, value: Option<T>) -> Option<Boxed<T>> {
    value.map(|value| boxed(room(blocks), value))
}

impl<T> Boxed<T> {
    /// Moves `value` to the heap.
    #[inline]
    #[must_use]
    pub fn new(value: T) -> Self {
        boxed(Room(own_room(Layout::new::<T>()), PhantomData), value)
    }

    /// Moves the value out.
    #[inline]
    #[must_use]
    pub fn into_inner(self) -> T {
        let room = ManuallyDrop::new(self).value;
        // SAFETY: the box is neither used nor dropped afterwards.
        unsafe {
            let value = room.of::<T>().read();
            release(room, Layout::new::<T>());
            value
        }
    }
}

impl<T> Drop for Boxed<T> {
    #[inline]
    fn drop(&mut self) {
        let room = self.value;
        // SAFETY: the value and its room are ours, and are not used afterwards.
        unsafe {
            if needs_drop::<T>() {
                descend::<T, _>(move || room.of::<T>().drop_in_place());
            }
            release(room, Layout::new::<T>());
        }
    }
}

impl<T> From<T> for Boxed<T> {
    #[inline]
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T> Deref for Boxed<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        // SAFETY: the room holds a value that only this box owns.
        unsafe { &*self.value.of() }
    }
}

impl<T> DerefMut for Boxed<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: as for `deref`.
        unsafe { &mut *self.value.of() }
    }
}

impl<T> AsRef<T> for Boxed<T> {
    fn as_ref(&self) -> &T {
        self
    }
}

impl<T> AsMut<T> for Boxed<T> {
    fn as_mut(&mut self) -> &mut T {
        self
    }
}

impl<T> Borrow<T> for Boxed<T> {
    fn borrow(&self) -> &T {
        self
    }
}

impl<T> BorrowMut<T> for Boxed<T> {
    fn borrow_mut(&mut self) -> &mut T {
        self
    }
}

impl<T: Default> Default for Boxed<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: Clone> Clone for Boxed<T> {
    fn clone(&self) -> Self {
        descend::<T, _>(|| Self::new(T::clone(self)))
    }
}

impl<T: PartialEq> PartialEq for Boxed<T> {
    fn eq(&self, other: &Self) -> bool {
        descend::<T, _>(|| T::eq(self, other))
    }
}

impl<T: Eq> Eq for Boxed<T> {}

impl<T: PartialOrd> PartialOrd for Boxed<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        descend::<T, _>(|| T::partial_cmp(self, other))
    }
}

impl<T: Ord> Ord for Boxed<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        descend::<T, _>(|| T::cmp(self, other))
    }
}

impl<T: Hash> Hash for Boxed<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        descend::<T, _>(|| T::hash(self, state));
    }
}

impl<T: fmt::Debug> fmt::Debug for Boxed<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        descend_printing::<T, _>(f.alternate(), || T::fmt(self, f))
    }
}

impl<T: fmt::Display> fmt::Display for Boxed<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        descend::<T, _>(|| T::fmt(self, f))
    }
}

#[cfg(test)]
mod tests {
    use alloc::rc::Rc;
    use alloc::sync::Arc;
    use alloc::vec::Vec;

    use super::*;

    #[test]
    fn the_value_is_dropped_exactly_once() {
        let counted = Rc::new(());
        for new in [Boxed::new, |value| boxed(room(&mut Blocks::new()), value)] {
            let (dropped, opened) = (new(counted.clone()), new(counted.clone()));
            drop(dropped);
            let inner = opened.into_inner();
            assert_eq!(Rc::strong_count(&counted), 2);
            drop(inner);
            assert_eq!(Rc::strong_count(&counted), 1);
        }
    }

    #[test]
    fn boxes_of_one_block_can_end_on_several_threads() {
        extern crate std;
        let (counted, blocks) = (Arc::new(()), &mut Blocks::new());
        let mut some = |_| Vec::from_iter((0..500).map(|_| boxed(room(blocks), counted.clone())));
        let shares = [(); 4].map(&mut some);
        std::thread::scope(|scope| shares.map(|share| drop(scope.spawn(|| drop(share)))));
        assert_eq!(Arc::strong_count(&counted), 1);
    }

    #[test]
    fn an_optional_box_is_one_word() {
        assert_eq!(size_of::<Option<Boxed<u64>>>(), size_of::<usize>());
    }
}
