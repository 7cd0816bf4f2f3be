//! A set and a map for looking up. Nothing that they give depends on a hash.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::hash::{Hash, Hasher};
use core::ops::Index;

use super::slots::{Mixer, Slots};

#[derive(Clone)]
pub struct Set<K> {
    keys: Vec<K>,
    slots: Slots,
}

impl<K> Default for Set<K> {
    fn default() -> Self {
        Set { keys: Vec::new(), slots: Slots::default() }
    }
}

impl<K> Set<K> {
    /// Returns the index of the key, which must be new.
    fn add(&mut self, key: K, hash: u32) -> usize {
        self.slots.add(hash, self.keys.len());
        self.keys.push(key);
        self.keys.len() - 1
    }
}

impl<K: Hash + Eq> Set<K> {
    pub fn new() -> Self {
        Set::default()
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    pub fn contains<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.find(key).is_ok()
    }

    /// Returns whether the key is new.
    pub fn insert(&mut self, key: K) -> bool {
        let Err(hash) = self.find(&key) else { return false };
        self.add(key, hash);
        true
    }

    /// In the order in which they were inserted.
    pub fn into_vec(self) -> Vec<K> {
        self.keys
    }

    /// The key's index, or else its hash.
    fn find<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Result<usize, u32>
    where
        K: Borrow<Q>,
    {
        let mut mixer = Mixer::default();
        key.hash(&mut mixer);
        let (hash, keys) = (mixer.finish() as u32, self.keys.as_slice());
        self.slots.find(hash, &|index| *keys[index].borrow() == *key).ok_or(hash)
    }
}

impl<K: Hash + Eq> FromIterator<K> for Set<K> {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        let mut set = Set::new();
        set.extend(keys);
        set
    }
}

impl<K: Hash + Eq> Extend<K> for Set<K> {
    fn extend<I: IntoIterator<Item = K>>(&mut self, keys: I) {
        for key in keys {
            self.insert(key);
        }
    }
}

#[derive(Clone)]
pub struct Map<K, V> {
    keys: Set<K>,
    values: Vec<V>,
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Map { keys: Set::default(), values: Vec::new() }
    }
}

impl<K: Hash + Eq, V> Map<K, V> {
    pub fn new() -> Self {
        Map::default()
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    pub fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.keys.contains(key)
    }

    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let Ok(index) = self.keys.find(key) else { return None };
        Some(&self.values.as_slice()[index])
    }

    pub fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        let Ok(index) = self.keys.find(key) else { return None };
        Some(&mut self.values.as_mut_slice()[index])
    }

    pub fn insert(&mut self, key: K, value: V) {
        match self.keys.find(&key) {
            Ok(index) => self.values.as_mut_slice()[index] = value,
            Err(hash) => {
                self.keys.add(key, hash);
                self.values.push(value);
            }
        }
    }

    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        Entry { found: self.keys.find(&key), map: self, key }
    }
}

impl<K: Hash + Eq + Borrow<Q>, V, Q: Hash + Eq + ?Sized> Index<&Q> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the map has the key")
    }
}

pub struct Entry<'m, K, V> {
    map: &'m mut Map<K, V>,
    key: K,
    /// The key's index, or else its hash.
    found: Result<usize, u32>,
}

impl<'m, K, V> Entry<'m, K, V> {
    pub fn or_insert(self, value: V) -> &'m mut V {
        let Entry { map, key, found } = self;
        let index = match found {
            Ok(index) => index,
            Err(hash) => {
                map.values.push(value);
                map.keys.add(key, hash)
            }
        };
        &mut map.values.as_mut_slice()[index]
    }

    pub fn or_insert_with(self, make: impl FnOnce(&K) -> V) -> &'m mut V {
        if let Ok(index) = self.found {
            return &mut self.map.values.as_mut_slice()[index];
        }
        let value = make(&self.key);
        self.or_insert(value)
    }

    pub fn or_default(self) -> &'m mut V
    where
        V: Default,
    {
        self.or_insert(V::default())
    }
}

impl<K: Hash + Eq, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Map::new();
        for (key, value) in entries {
            map.insert(key, value);
        }
        map
    }
}
