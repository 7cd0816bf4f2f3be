//! A box that is safe at any depth.

use alloc::boxed::Box;
use core::borrow::{Borrow, BorrowMut};
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::mem::{ManuallyDrop, needs_drop};
use core::ops::{Deref, DerefMut};

use super::stack::{descend, descend_printing};

/// A `Box` for the nodes of a recursive tree.
///
/// With the `stacker` feature, which is on by default, dropping, cloning, comparing, hashing and
/// printing one cannot overflow the stack, however deep the tree. WebAssembly and bare metal have no
/// stack to move to, so there the parser limits the depth instead.
///
/// ```
/// use sd_runtime::Boxed;
///
/// let mut boxed = Boxed::new(1);
/// *boxed += 1;
/// assert_eq!(boxed.into_inner(), 2);
/// ```
// An `Option` would need no `unsafe`, but would double the size of `Option<Boxed<T>>`.
pub struct Boxed<T>(ManuallyDrop<Box<T>>);

impl<T> Boxed<T> {
    /// Moves `value` to the heap.
    #[inline]
    #[must_use]
    pub fn new(value: T) -> Self {
        Boxed(ManuallyDrop::new(Box::new(value)))
    }

    /// Moves the value out.
    #[inline]
    #[must_use]
    pub fn into_inner(self) -> T {
        let mut this = ManuallyDrop::new(self);
        // SAFETY: `this` is neither used nor dropped afterwards.
        *unsafe { ManuallyDrop::take(&mut this.0) }
    }
}

impl<T> Drop for Boxed<T> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the field is not used afterwards, and has no drop glue of its own.
        let inner = unsafe { ManuallyDrop::take(&mut self.0) };
        if needs_drop::<T>() {
            descend::<T, _>(move || drop(inner));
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
        &self.0
    }
}

impl<T> DerefMut for Boxed<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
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

    use super::*;

    #[test]
    fn the_value_is_dropped_exactly_once() {
        let counted = Rc::new(());
        let (dropped, opened) = (Boxed::new(counted.clone()), Boxed::new(counted.clone()));
        drop(dropped);
        let inner = opened.into_inner();
        assert_eq!(Rc::strong_count(&counted), 2);
        drop(inner);
        assert_eq!(Rc::strong_count(&counted), 1);
    }

    #[test]
    fn an_optional_box_is_one_word() {
        assert_eq!(size_of::<Option<Boxed<u64>>>(), size_of::<usize>());
    }
}
