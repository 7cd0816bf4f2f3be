//! Applies `#[prefer]` to a finished forest.

use std::collections::BTreeMap;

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
        for parent in self.bottom_up(root).0 {
            let mut rivals: BTreeMap<_, Vec<u32>> = BTreeMap::new();
            let mut ways = Vec::new();
            for way in self.ways(parent) {
                match way.parts {
                    [Part::Node(child), rest] if self.nodes[child as usize].rule.is_some() => {
                        let key = (self.nodes[child as usize].rule, rest);
                        rivals.entry(key).or_default().push(child);
                    }
                    _ => ways.push(way),
                }
            }
            if rivals.values().all(|children| children.len() == 1) {
                continue;
            }
            for ((rule, rest), children) in rivals {
                let all: Vec<Way> = children.iter().flat_map(|&child| self.ways(child)).collect();
                let union = self.node(rule);
                self.set_ways(union, &all);
                ways.push(Way { alternative: None, parts: [Part::Node(union), rest] });
            }
            self.set_ways(parent, &ways);
        }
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
