//! The packed forest that Earley and GLR build. It shares only its drawing with the runtime's.

mod prefer;
mod trees;

use std::ops::Range;

use sd_grammar::Count;
use sd_grammar::model::{AlternativeId, Grammar, RuleId};
use sd_grammar::runtime::Lexeme;
use sd_grammar::runtime::inspect::Dot;

/// A rule's node, or a run of children within one.
#[derive(Clone, Copy)]
struct Node {
    rule: Option<RuleMatch>,
    newest_way: Option<u32>,
}

/// `start` and `end` count tokens.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct RuleMatch {
    pub rule: RuleId,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Part {
    Nothing,
    Token(u32),
    Node(u32),
}

/// One way to make a node: the children of one part, then those of the other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Way {
    /// None in a run of children.
    pub alternative: Option<AlternativeId>,
    pub parts: [Part; 2],
}

#[derive(Default)]
pub struct Forest {
    nodes: Vec<Node>,
    /// Each with the way before it of the same node.
    ways: Vec<(Way, Option<u32>)>,
}

/// A forest's size at some moment.
#[derive(Clone, Copy, Default)]
pub struct Mark(usize, usize);

impl Forest {
    pub fn node(&mut self, rule: Option<RuleMatch>) -> u32 {
        self.nodes.push(Node { rule, newest_way: None });
        self.nodes.len() as u32 - 1
    }

    pub fn add(&mut self, node: u32, alternative: Option<AlternativeId>, parts: [Part; 2]) {
        let earlier = self.nodes[node as usize].newest_way.replace(self.ways.len() as u32);
        self.ways.push((Way { alternative, parts }, earlier));
    }

    pub fn mark(&self) -> Mark {
        Mark(self.nodes.len(), self.ways.len())
    }

    /// Nodes from before the mark must have gained no way since.
    pub fn go_back_to(&mut self, mark: Mark) {
        self.nodes.truncate(mark.0);
        self.ways.truncate(mark.1);
    }

    /// Newest first.
    fn ways(&self, node: u32) -> impl Iterator<Item = Way> {
        let newest = self.nodes[node as usize].newest_way;
        let chain = std::iter::successors(newest, |&way| self.ways[way as usize].1);
        chain.map(|way| self.ways[way as usize].0)
    }

    /// The nodes under `root`, each after those below it, and whether a cycle spoils that order.
    fn bottom_up(&self, root: Part) -> (Vec<u32>, bool) {
        self.bottom_up_to(root, |_| false)
    }

    /// The same, without going below the nodes that are `last`.
    fn bottom_up_to(&self, root: Part, last: impl Fn(u32) -> bool) -> (Vec<u32>, bool) {
        let (mut entered, mut left) =
            (vec![false; self.nodes.len()], vec![false; self.nodes.len()]);
        let (mut order, mut is_cyclic) = (Vec::new(), false);
        let mut pending = vec![(root, false)];
        while let Some((part, is_leaving)) = pending.pop() {
            let Part::Node(node) = part else { continue };
            if is_leaving {
                left[node as usize] = true;
                order.push(node);
            } else if std::mem::replace(&mut entered[node as usize], true) {
                is_cyclic |= !left[node as usize];
            } else {
                pending.push((part, true));
                let ways = self.ways(node).filter(|_| !last(node));
                pending.extend(ways.flat_map(|way| way.parts).map(|part| (part, false)));
            }
        }
        (order, is_cyclic)
    }
}

/// The forest of a whole text.
pub struct Finished<'a> {
    pub grammar: &'a Grammar,
    pub text: &'a str,
    /// Where the text starts, past any byte-order mark.
    pub origin: u32,
    pub tokens: Vec<Lexeme>,
    pub forest: Forest,
    pub root: Part,
}

impl Finished<'_> {
    pub fn count(&self) -> Count {
        let (order, is_cyclic) = self.forest.bottom_up(self.root);
        if is_cyclic {
            return Count::Infinite;
        }
        let mut counts = vec![0_u128; self.forest.nodes.len()];
        let of = |counts: &[u128], part| match part {
            Part::Node(node) => counts[node as usize],
            _ => 1,
        };
        for node in order {
            let add = |sum: u128, Way { parts: [left, right], .. }| {
                sum.checked_add(of(&counts, left).checked_mul(of(&counts, right))?)
            };
            let Some(count) = self.forest.ways(node).try_fold(0, add) else { return Count::Larger };
            counts[node as usize] = count;
        }
        Count::Exactly(of(&counts, self.root))
    }

    pub fn to_dot(&self) -> String {
        let id = |part| match part {
            Part::Nothing => None,
            Part::Token(index) => Some(format!("t{index}")),
            Part::Node(node) => Some(format!("n{node}")),
        };
        let label = |RuleMatch { rule, start, end }| {
            format!("{} {:?}", self.grammar.rules[rule].name_in_trees(), self.span(start, end))
        };
        let mut dot = Dot::default();
        let leaf = |node: u32| {
            self.forest.nodes[node as usize]
                .rule
                .filter(|it| self.grammar.rules[it.rule].leaf.is_some())
        };
        let mut is_drawn = vec![false; self.tokens.len()];
        for node in self.forest.bottom_up_to(self.root, |node| leaf(node).is_some()).0 {
            if let Some(RuleMatch { start, end, .. }) = leaf(node) {
                dot.leaf(&format!("n{node}"), &self.text[self.span(start, end)]);
                continue;
            }
            for part in self.forest.ways(node).flat_map(|way| way.parts) {
                if let Part::Token(index) = part {
                    is_drawn[index as usize] = true;
                }
            }
            let children = |way: Way| way.parts.into_iter().filter_map(id).collect();
            let ways: Vec<_> = self.forest.ways(node).map(children).collect();
            dot.node(&format!("n{node}"), self.forest.nodes[node as usize].rule.map(label), &ways);
        }
        let text = |index| format!("{:?}", &self.text[self.span(index, index + 1)]);
        dot.finish((0..).zip(is_drawn).map(|(index, is_drawn)| is_drawn.then(|| text(index))))
    }

    /// The bytes of the tokens `start..end`. An empty stretch sits at the end of the token before it.
    fn span(&self, start: u32, end: u32) -> Range<usize> {
        let last = end.checked_sub(1).map_or(self.origin, |last| self.tokens[last as usize].end);
        let first = if start == end { last } else { self.tokens[start as usize].start };
        first as usize..last as usize
    }
}
