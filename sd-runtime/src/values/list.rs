//! A vector that is safe at any depth.

use alloc::vec::{self, Vec};
use core::borrow::{Borrow, BorrowMut};
use core::cmp::Ordering;
use core::hash::{Hash, Hasher};
use core::ops::{Deref, DerefMut, RangeBounds};
use core::{fmt, slice};

use super::items::{Filling, Items};
use super::stack::{descend, descend_printing};

/// A `Vec` for the repeated children of a node.
///
/// It derefs to a slice. With the `stacker` feature, which is on by default, dropping, cloning,
/// comparing, hashing and printing one cannot overflow the stack, however deep the tree, on the
/// same platforms as for [`Boxed`](crate::Boxed).
///
/// ```
/// use sd_runtime::List;
///
/// let mut list = List::from(vec![1, 2]);
/// list.push(3);
/// assert_eq!(list.iter().sum::<i32>(), 6);
/// assert_eq!(list.into_inner(), vec![1, 2, 3]);
/// ```
pub struct List<T>(Items<T>);

impl<T> Filling<T> {
    #[inline(always)]
    pub fn finish(self) -> List<T> {
        List(self.into_items())
    }
}

impl<T> List<T> {
    /// An empty list, which allocates nothing.
    #[inline]
    #[must_use]
    pub const fn new() -> Self {
        List(Items::none())
    }

    /// An empty list with room for `capacity` items.
    #[must_use]
    pub fn with_capacity(capacity: usize) -> Self {
        Vec::with_capacity(capacity).into()
    }

    /// The items as a `Vec`.
    #[inline]
    #[must_use]
    pub fn into_inner(self) -> Vec<T> {
        self.0.into_vector()
    }

    /// The items as a slice.
    #[inline]
    #[must_use]
    pub fn as_slice(&self) -> &[T] {
        self.0.as_slice()
    }

    /// The items as a mutable slice.
    #[inline]
    #[must_use]
    pub fn as_mut_slice(&mut self) -> &mut [T] {
        self.0.as_mut_slice()
    }

    /// Adds an item at the end.
    #[inline]
    pub fn push(&mut self, item: T) {
        self.0.vector().push(item);
    }

    /// Takes the last item, if there is one.
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.0.vector().pop()
    }

    /// Adds an item at `index`.
    ///
    /// # Panics
    /// If `index` is greater than the length.
    #[track_caller]
    pub fn insert(&mut self, index: usize, item: T) {
        self.0.vector().insert(index, item);
    }

    /// Takes the item at `index`.
    ///
    /// # Panics
    /// If there is none.
    #[track_caller]
    pub fn remove(&mut self, index: usize) -> T {
        self.0.vector().remove(index)
    }

    /// Takes the items in `range`.
    ///
    /// # Panics
    /// If the range is not within the list.
    #[track_caller]
    pub fn drain(&mut self, range: impl RangeBounds<usize>) -> vec::Drain<'_, T> {
        self.0.vector().drain(range)
    }

    /// Moves all the items of `other` to the end of this list.
    pub fn append(&mut self, other: &mut Self) {
        self.0.vector().append(other.0.vector());
    }

    /// Keeps only the items for which `keep` is true.
    pub fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        self.0.vector().retain(keep);
    }

    /// Keeps only the first `length` items.
    pub fn truncate(&mut self, length: usize) {
        self.0.vector().truncate(length);
    }

    /// Drops all the items.
    pub fn clear(&mut self) {
        self.0.vector().clear();
    }
}

impl<T> From<Vec<T>> for List<T> {
    #[inline]
    fn from(items: Vec<T>) -> Self {
        if items.capacity() == 0 { List::new() } else { List(Items::in_vector(items)) }
    }
}

impl<T, const N: usize> From<[T; N]> for List<T> {
    fn from(items: [T; N]) -> Self {
        Vec::from(items).into()
    }
}

impl<T> From<List<T>> for Vec<T> {
    #[inline]
    fn from(list: List<T>) -> Self {
        list.into_inner()
    }
}

impl<T> Deref for List<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        self.0.as_slice()
    }
}

impl<T> DerefMut for List<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        self.0.as_mut_slice()
    }
}

impl<T> AsRef<[T]> for List<T> {
    fn as_ref(&self) -> &[T] {
        self
    }
}

impl<T> AsMut<[T]> for List<T> {
    fn as_mut(&mut self) -> &mut [T] {
        self
    }
}

impl<T> Borrow<[T]> for List<T> {
    fn borrow(&self) -> &[T] {
        self
    }
}

impl<T> BorrowMut<[T]> for List<T> {
    fn borrow_mut(&mut self) -> &mut [T] {
        self
    }
}

impl<T> IntoIterator for List<T> {
    type Item = T;
    type IntoIter = vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.into_inner().into_iter()
    }
}

impl<'a, T> IntoIterator for &'a List<T> {
    type Item = &'a T;
    type IntoIter = slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T> IntoIterator for &'a mut List<T> {
    type Item = &'a mut T;
    type IntoIter = slice::IterMut<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<T> Extend<T> for List<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        self.0.vector().extend(items);
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Clone> Clone for List<T> {
    fn clone(&self) -> Self {
        descend::<T, _>(|| self.to_vec().into())
    }
}

impl<T: PartialEq> PartialEq for List<T> {
    fn eq(&self, other: &Self) -> bool {
        descend::<T, _>(|| **self == **other)
    }
}

impl<T: PartialEq<U>, U> PartialEq<Vec<U>> for List<T> {
    fn eq(&self, other: &Vec<U>) -> bool {
        descend::<T, _>(|| **self == **other)
    }
}

impl<T: PartialEq<U>, U, const N: usize> PartialEq<[U; N]> for List<T> {
    fn eq(&self, other: &[U; N]) -> bool {
        descend::<T, _>(|| **self == *other)
    }
}

impl<T: Eq> Eq for List<T> {}

impl<T: PartialOrd> PartialOrd for List<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        descend::<T, _>(|| self.as_slice().partial_cmp(other))
    }
}

impl<T: Ord> Ord for List<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        descend::<T, _>(|| self.as_slice().cmp(other))
    }
}

impl<T: Hash> Hash for List<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        descend::<T, _>(|| self.as_slice().hash(state));
    }
}

impl<T: fmt::Debug> fmt::Debug for List<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        descend_printing::<T, _>(f.alternate(), || self.as_slice().fmt(f))
    }
}

#[cfg(test)]
mod tests {
    use alloc::rc::Rc;
    use alloc::vec;

    use super::*;
    use crate::values::blocks::Blocks;

    fn list_of_last<T>(blocks: &mut Blocks, stack: &mut Vec<T>, count: usize) -> List<T> {
        let mut filling = Filling::new(blocks, count);
        filling.take_rest(stack);
        filling.finish()
    }

    #[test]
    fn a_list_from_the_parser_changes_as_a_vector_does_and_drops_each_item_once() {
        let (counted, blocks) = (Rc::new(()), &mut Blocks::new());
        let item = |number: usize| (number, counted.clone());
        let numbers = |list: &List<(usize, _)>| Vec::from_iter(list.iter().map(|it| it.0));
        for count in [0, 1, 2, 1000] {
            let mut stack = Vec::from_iter((0..2 * count + 1).map(item));
            let untouched = list_of_last(blocks, &mut stack, count);
            assert_eq!(numbers(&untouched), Vec::from_iter(count + 1..=2 * count));
            let mut grown = list_of_last(blocks, &mut stack, count);
            grown.push(item(0));
            grown.rotate_right(1);
            assert_eq!((numbers(&grown), stack.len()), (Vec::from_iter(0..=count), 1));
        }
        let mut filling = Filling::new(blocks, 2);
        filling.push(item(8));
        filling.push(item(7));
        let mut filled = filling.finish();
        assert_eq!((filled.remove(0).0, numbers(&filled)), (7, vec![8]));
        assert_eq!(filled.into_inner().len(), 1);
        assert_eq!(Rc::strong_count(&counted), 1);
        assert_eq!(list_of_last(blocks, &mut vec![(); 9000], 9000).into_inner().len(), 9000);
        assert!(size_of::<Option<List<u8>>>() <= 12);
    }
}
