//! One copy of the standard sort, for all types.
//!
//! Each call of `sort` with a new type or key compiles the whole algorithm again. In sd's crates
//! that came to a tenth of the code that a user's first build waits for.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::CollectVec;

/// As `sort` and `sort_by_key`: stable. They are slower, and not for what a parse does at every token.
pub trait Order<T> {
    fn order_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);

    fn order_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);

    fn order(&mut self)
    where
        T: Ord;
}

impl<T> Order<T> for [T] {
    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        let sources =
            sources(self.len(), &mut |one, other| key(&self[one]).cmp(&key(&self[other])));
        apply(sources, &mut |one, other| self.swap(one, other));
    }

    fn order_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        let keys = self.iter().map(key).collect_vec();
        let sources = sources(self.len(), &mut |one, other| keys[one].cmp(&keys[other]));
        apply(sources, &mut |one, other| self.swap(one, other));
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        let sources = sources(self.len(), &mut |one, other| self[one].cmp(&self[other]));
        apply(sources, &mut |one, other| self.swap(one, other));
    }
}

/// For each place, the index of the item that belongs there. Empty if they are in order.
fn sources(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..count).all(|index| compare(index - 1, index).is_le()) {
        return Vec::new();
    }
    let mut sources = (0..count).collect_vec();
    sources.sort_by(|&one, &other| compare(one, other));
    sources
}

/// Goes once round each cycle of the permutation.
fn apply(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut place = start;
        loop {
            let source = core::mem::replace(&mut sources[place], place);
            if source == start || source == place {
                break;
            }
            swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_list_comes_out_as_from_the_standard_stable_sort() {
        for digits in 0..5_u32.pow(5) {
            let mut ours: Vec<_> =
                (0..5).map(|place| (digits / 5_u32.pow(place) % 5, place)).collect();
            let mut theirs = ours.clone();
            let mut cached = ours.clone();
            ours.order_by_key(|item| item.0);
            cached.order_by_cached_key(|item| item.0);
            theirs.sort_by_key(|item| item.0);
            assert_eq!((&ours, &cached), (&theirs, &theirs));
            ours.reverse();
            ours.order();
            assert_eq!(ours, theirs);
        }
    }
}
