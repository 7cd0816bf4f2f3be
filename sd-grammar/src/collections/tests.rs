use std::collections::{BTreeMap, BTreeSet};

use super::*;

#[test]
fn sets_and_maps_agree_with_the_standard_ones() {
    let mut random = fastrand::Rng::with_seed(1);
    for range in [1, 7, 300, 5000] {
        let (mut set, mut sorted_set, mut std_set) =
            (Set::new(), SortedSet::new(), BTreeSet::new());
        let (mut map, mut sorted_map, mut std_map) =
            (Map::new(), SortedMap::new(), BTreeMap::new());
        for step in 0..3000 {
            let key = "long enough ".repeat(step % 3) + &random.u32(..range).to_string();
            assert_eq!(set.contains(key.as_str()), std_set.contains(&key));
            assert_eq!(sorted_set.contains(&key), std_set.contains(&key));
            let is_new = std_set.insert(key.clone());
            assert_eq!([set.insert(key.clone()), sorted_set.insert(key.clone())], [is_new; 2]);

            assert_eq!([map.get(key.as_str()), sorted_map.get(&key)], [std_map.get(&key); 2]);
            if random.bool() {
                map.insert(key.clone(), step);
                sorted_map.insert(key.clone(), step);
                std_map.insert(key, step);
            } else {
                *map.entry(key.clone()).or_insert_with(|key| key.len()) += 1;
                *sorted_map.or_insert(key.clone(), key.len()) += 1;
                *std_map.entry(key).or_insert_with_key(String::len) += 1;
            }
        }
        assert_eq!([set.len(), map.len()], [std_set.len(); 2]);
        assert_eq!(sorted_set.into_vec(), Vec::from_iter(std_set));
        assert_eq!(sorted_map.into_vec(), Vec::from_iter(std_map));
    }
}

#[test]
fn keys_with_one_hash_stay_apart() {
    #[derive(PartialEq, Eq)]
    struct Alike(u32);
    impl std::hash::Hash for Alike {
        fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
    }
    let map: Map<_, _> = (0..100).map(|number| (Alike(number), number)).collect();
    assert!((0..100).all(|number| map.get(&Alike(number)) == Some(&number)));
    assert!(!map.contains_key(&Alike(100)));
}
