//! Applies `#[prefer]` to a finished forest.

use std::collections::{BTreeMap, BTreeSet};

use super::{Forest, Part, Way};
use sd_grammar::model::Grammar;

impl Forest {
    pub fn prefer(&mut self, grammar: &Grammar, root: Part) {
        if !grammar.alternatives.iter().any(|alternative| alternative.preferred) {
            return;
        }
        let is_preferred =
            |way: &Way| way.alternative.is_some_and(|id| grammar.alternatives[id].preferred);
        self.merge_rivals(root);
        let (order, _) = self.bottom_up(root);
        let mut thinned = Vec::new();
        for &node in &order {
            let (kept, dropped): (Vec<Way>, Vec<Way>) = self.ways(node).partition(is_preferred);
            if !kept.is_empty() && !dropped.is_empty() {
                thinned.push((node, self.nodes[node as usize]));
                self.set_ways(node, &kept);
            }
        }
        // In `S = #[prefer] S | "x"` the preferred alternative needs the other, which therefore stays.
        let has_tree = self.nodes_with_a_tree(&order);
        for (node, before) in thinned.into_iter().filter(|&(node, _)| !has_tree[node as usize]) {
            self.nodes[node as usize] = before;
        }
    }

    /// In the diagrams, levels give a rule several entries, and so several nodes for one stretch. Where
    /// a parent takes some of them alike, their alternatives compete as those of one node.
    fn merge_rivals(&mut self, root: Part) {
        let (mut unions, mut pending) = (BTreeMap::new(), self.bottom_up(root).0);
        self.share_equal_runs(&pending);
        // Rivals end different handles, so their parent first has them in different runs.
        for node in pending.clone() {
            self.merge_ways(node, 0, |_, way| way.alternative, &mut unions, &mut pending);
        }
        while let Some(run) = pending.pop() {
            if self.nodes[run as usize].rule.is_some() {
                continue;
            }
            let same_child =
                |it: &Self, way: &Way| Some(way.parts[0]).filter(|_| !it.is_child(way.parts[1]));
            self.merge_ways(run, 1, same_child, &mut unions, &mut pending);
            let same_rest = |it: &Self, way: &Way| {
                let Part::Node(child) = way.parts[0] else { return None };
                Some((it.nodes[child as usize].rule?, way.parts[1]))
            };
            self.merge_ways(run, 0, same_rest, &mut unions, &mut pending);
        }
    }

    /// GLR makes a run for each handle, and the children after two rivals are in different handles.
    fn share_equal_runs(&mut self, bottom_up: &[u32]) {
        let (mut known, mut same) = (BTreeMap::new(), BTreeMap::new());
        for &node in bottom_up {
            let shared = |part: Part| same.get(&part).copied().unwrap_or(part);
            let ways: Vec<Way> =
                self.ways(node).map(|way| Way { parts: way.parts.map(shared), ..way }).collect();
            self.set_ways(node, &ways);
            if self.nodes[node as usize].rule.is_none() {
                let parts: BTreeSet<[Part; 2]> = ways.iter().map(|way| way.parts).collect();
                let first = match Vec::from_iter(&parts)[..] {
                    [&[Part::Nothing, only] | &[only, Part::Nothing]] if !self.is_child(only) => {
                        only
                    }
                    _ => *known.entry(parts).or_insert(Part::Node(node)),
                };
                same.insert(Part::Node(node), first);
            }
        }
    }

    fn is_child(&self, part: Part) -> bool {
        match part {
            Part::Node(node) => self.nodes[node as usize].rule.is_some(),
            other => other != Part::Nothing,
        }
    }

    /// Makes one way of those that have the same key, whose part on one `side` is the union of theirs.
    fn merge_ways<K: Ord>(
        &mut self,
        node: u32,
        side: usize,
        key: impl Fn(&Self, &Way) -> Option<K>,
        unions: &mut BTreeMap<Vec<Part>, u32>,
        made: &mut Vec<u32>,
    ) {
        let (mut alike, mut ways) = (BTreeMap::<K, Vec<Way>>::new(), Vec::new());
        for way in self.ways(node) {
            match key(self, &way).filter(|_| matches!(way.parts[side], Part::Node(_))) {
                Some(key) => alike.entry(key).or_default().push(way),
                None => ways.push(way),
            }
        }
        if alike.values().all(|ways| ways.len() == 1) {
            return;
        }
        for alike in alike.into_values() {
            let mut parts: Vec<Part> = alike.iter().map(|way| way.parts[side]).collect();
            parts.sort_unstable();
            let union = *unions.entry(parts).or_insert_with_key(|parts| {
                let nodes = parts.iter().filter_map(|&part| {
                    if let Part::Node(node) = part { Some(node) } else { None }
                });
                let nodes: Vec<u32> = nodes.collect();
                let all: Vec<Way> = nodes.iter().flat_map(|&node| self.ways(node)).collect();
                let union = self.node(self.nodes[nodes[0] as usize].rule);
                self.set_ways(union, &all);
                made.push(union);
                union
            });
            let mut way = alike[0];
            way.parts[side] = Part::Node(union);
            ways.push(way);
        }
        self.set_ways(node, &ways);
    }

    fn set_ways(&mut self, node: u32, newest_first: &[Way]) {
        self.nodes[node as usize].newest_way = None;
        newest_first.iter().rev().for_each(|way| self.add(node, way.alternative, way.parts));
    }

    fn nodes_with_a_tree(&self, order: &[u32]) -> Vec<bool> {
        let mut has_tree = vec![false; self.nodes.len()];
        let mut open = order.to_vec();
        loop {
            let before = open.len();
            open.retain(|&node| {
                let is_whole = |part| !matches!(part, Part::Node(node) if !has_tree[node as usize]);
                let found = self.ways(node).any(|way| way.parts.into_iter().all(is_whole));
                has_tree[node as usize] = found;
                !found
            });
            if open.len() == before {
                return has_tree;
            }
        }
    }
}
