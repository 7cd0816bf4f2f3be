//! The pointer that typed trees are made of.

use core::ptr::NonNull;

/// It is aligned as a span is, so that the tags of nested enums take four bytes each and not eight.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub(super) struct Address(NonNull<u8>);

// SAFETY: it gives no access of its own. Whatever holds one says what it owns or borrows, by a marker.
unsafe impl Send for Address {}
// SAFETY: the same.
unsafe impl Sync for Address {}

impl Address {
    #[inline(always)]
    pub const fn new(pointer: NonNull<u8>) -> Address {
        Address(pointer)
    }

    #[inline(always)]
    pub const fn of<T>(self) -> *mut T {
        self.0.as_ptr().cast()
    }
}
