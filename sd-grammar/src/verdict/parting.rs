//! Two trees of one text, from the node where they part.

use std::ops::Range;

use crate::collections::{CollectVec, PushAll};
use crate::model::{AlternativeId, Grammar, RuleId, Symbol, TokenId};
use crate::runtime::Order;

/// A rule's node or a token. A tree is a list of these, in preorder.
#[derive(Clone)]
pub struct TreeNode {
    pub symbol: Symbol,
    /// None for a token.
    pub alternative: Option<AlternativeId>,
    /// Indices of the witness's tokens.
    pub tokens: Range<usize>,
    /// How many nodes and tokens its tree has, itself included.
    pub size: usize,
}

/// A node with its descendants.
#[derive(Clone, Copy)]
pub struct Branch<'r>(&'r [TreeNode]);

pub struct Parting {
    pub start: RuleId,
    /// The whole text; for a grammar on the user's tokens, their names.
    pub witness: String,
    /// The witness's tokens, and how each is shown in a tree.
    pub tokens: Vec<(TokenId, String)>,
    pub rule: RuleId,
    pub trees: [Vec<TreeNode>; 2],
}

/// A part that both trees have is shown by its tokens alone if it has more nodes than this.
const MOST_SHARED_NODES: usize = 2;

/// The middle of a longer chain of only children is left out.
const LONGEST_CHAIN: usize = 3;

impl Parting {
    pub fn roots(&self) -> [Branch<'_>; 2] {
        [Branch(&self.trees[0]), Branch(&self.trees[1])]
    }

    /// The nodes of one tree that the other does not have.
    pub fn own_nodes(&self, side: usize) -> Vec<Branch<'_>> {
        let (ours, theirs) = (self.roots()[side], self.roots()[1 - side]);
        ours.descendants().filter(|it| it.alternative.is_some() && !theirs.holds(*it)).collect_vec()
    }

    /// The alternatives without which one of the trees could not be. Those that only pass on
    /// another rule are left out: unrelated ambiguities go through the same ones.
    pub fn blame(&self) -> Vec<AlternativeId> {
        let [first, second] = self.roots();
        let mut blamed = Vec::new();
        if first.alternative != second.alternative {
            blamed.push_all([first.alternative, second.alternative].into_iter().flatten());
        }
        let own = (0..2).flat_map(|side| self.own_nodes(side));
        blamed.push_all(own.filter(|it| it.only_rule().is_none()).filter_map(|it| it.alternative));
        if blamed.is_empty() {
            blamed.push_all(first.alternative);
        }
        blamed.order();
        blamed.dedup();
        blamed
    }

    /// One of the trees as `Tree` displays it, with `…` for what would only hide the difference.
    pub fn display(&self, side: usize, grammar: &Grammar) -> String {
        let (root, other) = (self.roots()[side], self.roots()[1 - side]);
        let mut words: Vec<String> = Vec::new();
        // None closes a bracket.
        let mut left = vec![Some(root)];
        while let Some(next) = left.pop() {
            let Some(branch) = next else {
                words.last_mut().into_iter().for_each(|word| word.push(')'));
                continue;
            };
            let Symbol::Rule(rule) = branch.symbol else {
                words.push(self.tokens[branch.tokens.start].1.clone());
                continue;
            };
            if grammar.rules[rule].leaf.is_some() {
                let quoted = self.tokens[branch.tokens.clone()].iter().map(|it| &it.1);
                words.push(format!(
                    "\"{}\"",
                    String::from_iter(quoted.map(|it| &it[1..it.len() - 1]))
                ));
                continue;
            }
            words.push(format!("({}", grammar.rules[rule].name_in_trees()));
            left.push(None);
            let is_node = |it: &&TreeNode| matches!(it.symbol, Symbol::Rule(rule) if grammar.rules[rule].leaf.is_none());
            let nodes = branch.0.iter().filter(is_node).count();
            let is_shared = |it: Branch| it.size < root.size && other.holds(it);
            if nodes > MOST_SHARED_NODES && is_shared(branch) {
                words.push("…".to_owned());
                words.push_all(self.tokens[branch.tokens.clone()].iter().map(|it| it.1.clone()));
                continue;
            }
            let chain = std::iter::successors(branch.only_rule(), |&it| {
                it.only_rule().filter(|_| !is_shared(it))
            })
            .collect_vec();
            if branch.size < root.size && chain.len() > LONGEST_CHAIN {
                words.push("…".to_owned());
                left.push(chain.last().copied());
            } else {
                left.push_all(branch.children().into_iter().rev().map(Some));
            }
        }
        words.join(" ")
    }
}

impl<'r> Branch<'r> {
    pub fn children(self) -> Vec<Branch<'r>> {
        let (mut children, mut rest) = (Vec::new(), &self.0[1..]);
        while let Some(first) = rest.first() {
            children.push(Branch(&rest[..first.size]));
            rest = &rest[first.size..];
        }
        children
    }

    /// Itself first.
    pub fn descendants(self) -> impl Iterator<Item = Branch<'r>> {
        (0..self.0.len()).map(move |index| Branch(&self.0[index..index + self.0[index].size]))
    }

    /// Its child, if that is the only one and is a rule.
    pub fn only_rule(self) -> Option<Branch<'r>> {
        let child = self.0.get(1)?;
        (child.size + 1 == self.size && child.alternative.is_some()).then(|| Branch(&self.0[1..]))
    }

    /// The first node, going down, that does more than pass on another rule.
    pub fn core(self) -> Branch<'r> {
        std::iter::successors(Some(self), |it| it.only_rule()).last().unwrap_or(self)
    }

    /// Whether both are the same symbol on the same tokens.
    pub fn is_like(self, other: Branch) -> bool {
        self.symbol == other.symbol && self.tokens == other.tokens
    }

    /// Whether it has a part equal to `part`.
    fn holds(self, part: Branch) -> bool {
        let same = |(one, other): (&TreeNode, &TreeNode)| {
            one.alternative == other.alternative
                && one.tokens == other.tokens
                && one.size == other.size
        };
        self.descendants().any(|own| own.0.iter().zip(part.0).all(same))
    }
}

impl std::ops::Deref for Branch<'_> {
    type Target = TreeNode;

    fn deref(&self) -> &TreeNode {
        &self.0[0]
    }
}
