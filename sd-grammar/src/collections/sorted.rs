//! A set and a map that are listed in the order of their keys. They are sorted vectors, so adding
//! a key moves the greater ones: they are for thousands of keys, not millions.

use std::cmp::Ordering;
use std::ops::Deref;

/// The place of a key among `count`, or else where it belongs. `compare` is given a place.
fn search(count: usize, compare: &dyn Fn(usize) -> Ordering) -> Result<usize, usize> {
    let (mut low, mut high) = (0, count);
    while low < high {
        let middle = (low + high) / 2;
        match compare(middle) {
            Ordering::Less => low = middle + 1,
            Ordering::Equal => return Ok(middle),
            Ordering::Greater => high = middle,
        }
    }
    Err(low)
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SortedSet<K>(Vec<K>);

impl<K> Default for SortedSet<K> {
    fn default() -> Self {
        SortedSet(Vec::new())
    }
}

impl<K: Ord> SortedSet<K> {
    pub fn new() -> Self {
        SortedSet::default()
    }

    pub fn contains(&self, key: &K) -> bool {
        self.find(key).is_ok()
    }

    /// Returns whether the key is new.
    pub fn insert(&mut self, key: K) -> bool {
        let Err(place) = self.find(&key) else { return false };
        self.0.insert(place, key);
        true
    }

    pub fn into_vec(self) -> Vec<K> {
        self.0
    }

    fn find(&self, key: &K) -> Result<usize, usize> {
        let keys = self.0.as_slice();
        search(keys.len(), &|place| keys[place].cmp(key))
    }
}

impl<K> Deref for SortedSet<K> {
    type Target = [K];

    fn deref(&self) -> &[K] {
        &self.0
    }
}

impl<K: Ord> Extend<K> for SortedSet<K> {
    fn extend<I: IntoIterator<Item = K>>(&mut self, keys: I) {
        for key in keys {
            self.insert(key);
        }
    }
}

impl<K: Ord> FromIterator<K> for SortedSet<K> {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        let mut set = SortedSet::new();
        set.extend(keys);
        set
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SortedMap<K, V>(Vec<(K, V)>);

impl<K, V> Default for SortedMap<K, V> {
    fn default() -> Self {
        SortedMap(Vec::new())
    }
}

impl<K: Ord, V> SortedMap<K, V> {
    pub fn new() -> Self {
        SortedMap::default()
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        let Ok(place) = self.find(key) else { return None };
        Some(&self.0.as_slice()[place].1)
    }

    pub fn insert(&mut self, key: K, value: V) {
        match self.find(&key) {
            Ok(place) => self.0.as_mut_slice()[place].1 = value,
            Err(place) => self.0.insert(place, (key, value)),
        }
    }

    /// The key's value, which is `value` if it had none.
    pub fn or_insert(&mut self, key: K, value: V) -> &mut V {
        let found = self.find(&key);
        let (Ok(place) | Err(place)) = found;
        if found.is_err() {
            self.0.insert(place, (key, value));
        }
        &mut self.0.as_mut_slice()[place].1
    }

    pub fn retain(&mut self, keeps: impl FnMut(&(K, V)) -> bool) {
        self.0.retain(keeps);
    }

    pub fn into_vec(self) -> Vec<(K, V)> {
        self.0
    }

    fn find(&self, key: &K) -> Result<usize, usize> {
        let entries = self.0.as_slice();
        search(entries.len(), &|place| entries[place].0.cmp(key))
    }
}

impl<K, V> Deref for SortedMap<K, V> {
    type Target = [(K, V)];

    fn deref(&self) -> &[(K, V)] {
        &self.0
    }
}
