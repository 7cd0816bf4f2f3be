//! A matrix of precedence relations, and Floyd's functions for it.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::collections::{BTreeMap, BTreeSet};

use super::words::Named;
use super::{Grid, Membership};
use sd_grammar::diagrams::{Carried, NodeId};
use sd_grammar::graph::strong_components;

pub struct Relations<'p> {
    named: &'p Named<'p>,
    kind: &'static str,
    /// For each pair of symbols, the relations that hold, each with a node that it comes from.
    pairs: BTreeMap<(Carried, Carried), BTreeMap<Ordering, NodeId>>,
}

impl<'p> Relations<'p> {
    pub(super) fn new(named: &'p Named<'p>, kind: &'static str) -> Self {
        Relations { named, kind, pairs: BTreeMap::new() }
    }

    pub(super) fn add(
        &mut self,
        left: impl IntoIterator<Item = Carried>,
        relation: Ordering,
        right: impl IntoIterator<Item = Carried>,
        at: NodeId,
    ) {
        let right = Vec::from_iter(right);
        for pair in left.into_iter().flat_map(|left| right.iter().map(move |&right| (left, right)))
        {
            self.pairs.entry(pair).or_default().entry(relation).or_insert(at);
        }
    }

    pub(super) fn clash(&self) -> Option<Membership> {
        let (&(left, right), held) = self.pairs.iter().find(|(_, held)| held.len() > 1)?;
        let [left, right] = [left, right].map(|symbol| self.named.name(symbol));
        let both =
            held.keys().take(2).map(|&relation| format!("{left} {} {right}", sign(relation)));
        let reason = format!("both {}", Vec::from_iter(both).join(" and "));
        Some(Membership::No(self.named.place(*held.values().next()?), reason))
    }

    fn symbols(&self) -> Vec<Carried> {
        let symbols = self.pairs.keys().flat_map(|&(left, right)| [left, right]);
        Vec::from_iter(symbols.collect::<BTreeSet<_>>())
    }

    /// Every relation, between indices into `symbols`.
    fn numbered(&self, symbols: &[Carried]) -> Vec<(usize, Ordering, usize)> {
        let index = |symbol| symbols.partition_point(|&other| other < symbol);
        let all = self.pairs.iter().flat_map(|(pair, held)| held.keys().map(move |&it| (pair, it)));
        all.map(|(&(left, right), relation)| (index(left), relation, index(right))).collect()
    }

    pub fn table(&self) -> Grid {
        let symbols = self.symbols();
        let names = || symbols.iter().map(|&symbol| self.named.name(symbol));
        let mut grid = Grid::new(format!("{} precedence relations", self.kind), names(), names());
        for (row, relation, column) in self.numbered(&symbols) {
            grid.add(row, column, sign(relation));
        }
        grid
    }

    /// The least weights such that `f(p)` compares with `g(q)` as `p` does with `q`, if there are any.
    pub fn functions(&self) -> Option<Grid> {
        let symbols = self.symbols();
        // Each says that one weight is at least another plus a gap. `g` is numbered after `f`.
        let mut bounds = Vec::new();
        for (f, relation, g) in self.numbered(&symbols) {
            let (g, gap) = (symbols.len() + g, usize::from(relation != Equal));
            bounds.extend((relation != Less).then_some((f, g, gap)));
            bounds.extend((relation != Greater).then_some((g, f, gap)));
        }
        let edges = Vec::from_iter(bounds.iter().map(|&(high, low, _)| (high, low)));
        let cycles = strong_components(2 * symbols.len(), &edges);
        if bounds.iter().any(|&(high, low, gap)| gap > 0 && cycles[high] == cycles[low]) {
            return None;
        }
        let (mut weights, mut grew) = (vec![1; 2 * symbols.len()], true);
        while std::mem::take(&mut grew) {
            for &(high, low, gap) in &bounds {
                grew |= weights[high] < weights[low] + gap;
                weights[high] = weights[high].max(weights[low] + gap);
            }
        }
        let names = symbols.iter().map(|&symbol| self.named.name(symbol));
        let title = format!("{} precedence functions", self.kind);
        let mut grid = Grid::new(title, names, ["f", "g"].map(String::from));
        for (index, weight) in weights.iter().enumerate() {
            grid.add(index % symbols.len(), index / symbols.len(), weight.to_string());
        }
        Some(grid)
    }
}

fn sign(relation: Ordering) -> &'static str {
    match relation {
        Less => "<",
        Equal => "=",
        Greater => ">",
    }
}
