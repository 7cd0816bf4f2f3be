//! Where the items of a list are.

use alloc::alloc::Layout;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::{ManuallyDrop, needs_drop};
use core::ptr::{self, NonNull};

use super::address::Address;
use super::blocks::{Blocks, release};
use super::stack::descend;

/// Most lists are empty or short, and a node may have several, so this is half the size of a `Vec`.
///
/// | `length` | `address` |
/// |---|---|
/// | 0 | Dangles |
/// | [`IN_VECTOR`] | Is a `Box<Vec<T>>` |
/// | Any other | Is a room in a block, with so many items. They move to a vector before their number changes. |
pub(super) struct Items<T> {
    address: Address,
    length: u32,
    /// In `ManuallyDrop` for the same reason as in `Boxed`.
    owns: PhantomData<ManuallyDrop<Vec<T>>>,
}

const IN_VECTOR: u32 = u32::MAX;

impl<T> Items<T> {
    const MOST_IN_A_BLOCK: usize = Blocks::most::<T>();

    #[inline(always)]
    pub const fn none() -> Self {
        Items {
            address: Address::new(NonNull::<T>::dangling().cast()),
            length: 0,
            owns: PhantomData,
        }
    }

    pub fn in_vector(vector: Vec<T>) -> Self {
        let address = Address::new(NonNull::from_mut(Box::leak(Box::new(vector))).cast());
        Items { address, length: IN_VECTOR, owns: PhantomData }
    }

    #[inline(always)]
    pub fn as_slice(&self) -> &[T] {
        // SAFETY: see the table.
        unsafe {
            match self.length {
                IN_VECTOR => &*self.address.of::<Vec<T>>(),
                _ => &*self.in_block(),
            }
        }
    }

    #[inline(always)]
    pub fn as_mut_slice(&mut self) -> &mut [T] {
        // SAFETY: see the table.
        unsafe {
            match self.length {
                IN_VECTOR => &mut *self.address.of::<Vec<T>>(),
                _ => &mut *self.in_block(),
            }
        }
    }

    #[inline(always)]
    fn in_block(&self) -> *mut [T] {
        ptr::slice_from_raw_parts_mut(self.address.of(), self.length as usize)
    }

    #[inline]
    pub fn vector(&mut self) -> &mut Vec<T> {
        if self.length != IN_VECTOR {
            *self = Items::in_vector(core::mem::replace(self, Items::none()).into_vector());
        }
        // SAFETY: see the table.
        unsafe { &mut *self.address.of() }
    }

    pub fn into_vector(self) -> Vec<T> {
        let Items { address, length, .. } = *ManuallyDrop::new(self);
        // SAFETY: see the table. The items move, and `self` is not dropped.
        unsafe {
            match length {
                0 => Vec::new(),
                IN_VECTOR => *Box::from_raw(address.of()),
                _ => {
                    let mut vector = Vec::<T>::with_capacity(length as usize);
                    vector.as_mut_ptr().copy_from_nonoverlapping(address.of(), length as usize);
                    vector.set_len(length as usize);
                    release(address, IN_A_BLOCK);
                    vector
                }
            }
        }
    }

    /// # Safety
    ///
    /// It is not empty, and is not used afterwards.
    unsafe fn free(&mut self) {
        // SAFETY: see the table.
        unsafe {
            if self.length == IN_VECTOR {
                return drop(Box::from_raw(self.address.of::<Vec<T>>()));
            }
            self.in_block().drop_in_place();
            release(self.address, IN_A_BLOCK);
        }
    }
}

/// The layout matters only for a room outside a block.
const IN_A_BLOCK: Layout = Layout::new::<()>();

impl<T> Drop for Items<T> {
    #[inline]
    fn drop(&mut self) {
        if self.length != 0 {
            // SAFETY: it has just been checked, and this is its end.
            let mut free = || unsafe { self.free() };
            if needs_drop::<T>() { descend::<T, _>(free) } else { free() }
        }
    }
}

/// Memory for a known number of items, which come last first. If it is dropped, it leaks.
pub struct Filling<T> {
    start: NonNull<T>,
    count: usize,
    /// The items from this index on are there.
    first: usize,
    // A shorter lifetime must not get in.
    items: PhantomData<fn(T) -> T>,
}

impl<T> Filling<T> {
    #[inline(always)]
    pub fn new(blocks: &mut Blocks, count: usize) -> Self {
        let start = match count {
            0 => NonNull::dangling(),
            _ if count > Items::<T>::MOST_IN_A_BLOCK => allocate(count),
            // SAFETY: the size is small, and the rest is a type's layout.
            _ => unsafe {
                let layout =
                    Layout::from_size_align_unchecked(count * size_of::<T>(), align_of::<T>());
                NonNull::new_unchecked(blocks.room(layout).of())
            },
        };
        Filling { start, count, first: count, items: PhantomData }
    }

    /// Puts an item before the others.
    #[inline(always)]
    pub fn push(&mut self, item: T) {
        self.first = self.first.checked_sub(1).unwrap_or_else(|| miscounted());
        // SAFETY: that place is in the memory, and is free.
        unsafe { self.start.add(self.first).write(item) };
    }

    /// Moves the rest of the items from the end of `stack`.
    #[inline(always)]
    pub fn take_rest(&mut self, stack: &mut Vec<T>) {
        let left = stack.len().checked_sub(self.first).unwrap_or_else(|| miscounted());
        // SAFETY: so many places are free, and the stack gives the items up.
        unsafe {
            stack.set_len(left);
            let (from, to) = (stack.as_ptr().add(left), self.start.as_ptr());
            // Most lists need no call to copy them.
            match core::mem::take(&mut self.first) {
                0 => {}
                1 => to.copy_from_nonoverlapping(from, 1),
                count => to.copy_from_nonoverlapping(from, count),
            }
        }
    }

    #[inline(always)]
    pub(super) fn into_items(self) -> Items<T> {
        let Filling { start, count, first: 0, .. } = self else { miscounted() };
        if count > Items::<T>::MOST_IN_A_BLOCK {
            // SAFETY: `new` has allocated it so, and it is full.
            return unsafe { adopt(start, count) };
        }
        Items { address: Address::new(start.cast()), length: count as u32, owns: PhantomData }
    }
}

// These cannot unwind, for the reason that `fields/take.rs` gives.

#[inline(never)]
extern "C" fn allocate<T>(count: usize) -> NonNull<T> {
    NonNull::from_mut(Box::leak(Box::<[T]>::new_uninit_slice(count))).cast()
}

/// # Safety
///
/// `start` is what [`allocate`] gave for `count`, and has all its items.
#[inline(never)]
#[expect(improper_ctypes_definitions)]
unsafe extern "C" fn adopt<T>(start: NonNull<T>, count: usize) -> Items<T> {
    // SAFETY: the caller's promise.
    Items::in_vector(unsafe { Vec::from_raw_parts(start.as_ptr(), count, count) })
}

#[cold]
#[inline(never)]
extern "C" fn miscounted() -> ! {
    unreachable!("a list gets as many items as were counted")
}
