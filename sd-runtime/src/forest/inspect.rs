//! A forest by the numbers of its tables, for sd's own analyses. The public types give only names.
//!
//! An [`Ambiguity`] here is any rule's node, whether or not it has several readings. The forest
//! must have been [`unfolded`], or come from the machine as written, which makes no towers.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Ambiguity, Forest, Reading};
use crate::collections::CollectVec;
use crate::gll::sppf::{Derivation, Target};
use crate::scan::Lexeme;

pub use super::dot::Dot;

/// One child in a reading.
pub enum Child<'f> {
    /// An index into [`tokens`].
    Token(usize),
    Node(Ambiguity<'f>),
}

/// Gives each node of a tower a node of its own.
pub fn unfolded<'i, R, I: ?Sized>(mut forest: Forest<'i, R, I>) -> Forest<'i, R, I> {
    forest.raw.sppf.unfold_all(&forest.raw.tables);
    forest
}

/// The tokens that the parser took.
pub fn tokens<'f, R, I: ?Sized>(forest: &'f Forest<'_, R, I>) -> &'f [Lexeme] {
    &forest.raw.tokens
}

/// The nodes of all trees, each after its children unless they are on a cycle with it.
pub fn nodes<'f, R, I: ?Sized>(forest: &'f Forest<'_, R, I>) -> Vec<Ambiguity<'f>> {
    let forest = &forest.raw;
    let root = Ambiguity { forest, extents: forest.extents().into(), node: forest.root };
    let nodes = root.extents.order.nodes.iter().filter(|&&node| forest.rule(node).is_some());
    nodes.map(|&node| Ambiguity { node, ..root.clone() }).collect_vec()
}

/// A number that no other node of the forest has.
pub fn id(node: &Ambiguity<'_>) -> usize {
    node.extents.order.index(node.node).unwrap_or(0)
}

/// The number of the node's rule among the symbols of the tables.
pub fn symbol(node: &Ambiguity<'_>) -> u32 {
    let exit = node.forest.sppf.alternative(node.node);
    exit.map_or(0, |exit| node.forest.tables.alternative(exit).symbol.0)
}

/// Whether it is a match of a leaf rule, which trees show as a token.
pub fn is_leaf(node: &Ambiguity<'_>) -> bool {
    node.forest.is_leaf(node.node)
}

/// The node's tokens, as indices into [`tokens`].
pub fn extent(node: &Ambiguity<'_>) -> Range<usize> {
    let (first, count) = node.extents.of(node.node);
    first as usize..(first + count) as usize
}

/// Which of its rule's alternatives the node can be, without listing its readings.
pub fn alternatives(node: &Ambiguity<'_>) -> impl Iterator<Item = usize> {
    let exits = node.forest.sppf.derivations(node.node).filter_map(Derivation::alternative);
    exits.map(|exit| node.forest.tables.alternative(exit).position as usize)
}

pub fn children<'f>(reading: &Reading<'f>) -> impl DoubleEndedIterator<Item = Child<'f>> {
    reading.children.iter().map(|&node| match node.target() {
        Target::Token { position, .. } => Child::Token(position.index()),
        _ => Child::Node(Ambiguity { node, ..reading.of.clone() }),
    })
}
