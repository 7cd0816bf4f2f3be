//! The untyped tree.

mod node;

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use crate::ids::{AlternativeId, Symbol, TokenId};
use crate::rule::Rule;
use crate::scan::Lexeme;
use crate::source::Readable;
use crate::span::Span;
use crate::tables::Tables;

pub use node::{Node, WalkEvent};

/// One tree of the rule `R`, with every token in it, kept or not by the typed tree.
///
/// It displays as `(Rule child …)`. Nothing that it does recurses, so it may be of any depth. For a
/// grammar on your own tokens, `I` is `[Tok]`; leave `M` to its default.
///
/// ```
/// sd_macros::grammar! {
///     mod calls;
///     skip " ";
///     token Name = r"[a-z]+";
///     pub Call = Name "(" Call* ")";
/// }
///
/// let tree = calls::Call::parse_tree("f( g() )")?;
/// assert_eq!(tree.to_string(), r#"(Call "f" "(" (Call "g" "(" ")") ")")"#);
/// let texts: Vec<&str> = tree.root().children().map(|child| child.text()).collect();
/// assert_eq!(texts, ["f", "(", "g()", ")"]);
/// assert_eq!(tree.to_ast()?.name.text(), "f");
/// # Ok::<(), sd_runtime::Error>(())
/// ```
pub struct Tree<'i, R: Rule, I: ?Sized = str, M = <R as Rule>::Mode> {
    pub(crate) store: Store<'i, I>,
    rule: PhantomData<fn() -> (R, M)>,
}

pub(crate) struct Store<'i, I: ?Sized> {
    pub tables: Tables<'i>,
    pub input: &'i I,
    pub nodes: Vec<TreeNode>,
}

/// Nodes are stored children first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct TreeNode {
    /// A token's kind, or `RULE` and an alternative.
    label: u32,
    pub span: Span,
    /// The index of the first node of its subtree.
    pub first: u32,
}

impl TreeNode {
    const RULE: u32 = 1 << 31;

    #[inline]
    pub fn token(token: Lexeme, index: usize) -> Self {
        TreeNode { label: token.kind.0, span: token.span(), first: index as u32 }
    }

    #[inline]
    pub fn rule(alternative: AlternativeId, span: Span, first: usize) -> Self {
        TreeNode { label: Self::RULE | alternative.0, span, first: first as u32 }
    }

    pub fn alternative(self) -> Option<AlternativeId> {
        self.label.checked_sub(Self::RULE).map(AlternativeId)
    }

    pub fn token_kind(self) -> Option<TokenId> {
        (self.label < Self::RULE).then_some(TokenId(self.label))
    }

    pub fn symbol(self, tables: &Tables<'_>) -> Symbol {
        match self.alternative() {
            Some(alternative) => tables.alternative(alternative).symbol,
            None => tables.lexicon.base(TokenId(self.label)).into(),
        }
    }
}

pub(crate) fn children_backwards(nodes: &[TreeNode], parent: usize) -> impl Iterator<Item = usize> {
    let before = move |index: usize| {
        index.checked_sub(1).filter(|&child| child >= nodes[parent].first as usize)
    };
    core::iter::successors(before(parent), move |&child| before(nodes[child].first as usize))
}

impl<'i, R: Rule, I: Readable + ?Sized, M> Tree<'i, R, I, M> {
    pub(crate) fn new(tables: Tables<'i>, input: &'i I, nodes: Vec<TreeNode>) -> Self {
        Tree { store: Store { tables, input, nodes }, rule: PhantomData }
    }

    /// The node of the start rule.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'i, I> {
        Node::new(&self.store, self.store.nodes.len() - 1)
    }

    /// Goes through the whole input in order. The tokens and the skipped pieces add up to it.
    pub fn walk(&self) -> impl Iterator<Item = WalkEvent<'_, 'i, I>> {
        self.root().walk_within(Span { start: 0, end: self.store.input.length() as u32 })
    }
}

impl<R: Rule, I: ?Sized, M> Clone for Tree<'_, R, I, M> {
    fn clone(&self) -> Self {
        Tree { store: Store { nodes: self.store.nodes.clone(), ..self.store }, rule: PhantomData }
    }
}

/// Two trees are equal if their nodes, spans and inputs are.
impl<R: Rule, I: PartialEq + ?Sized, M> PartialEq for Tree<'_, R, I, M> {
    fn eq(&self, other: &Self) -> bool {
        self.store.nodes == other.store.nodes && self.store.input == other.store.input
    }
}

impl<R: Rule, I: Eq + ?Sized, M> Eq for Tree<'_, R, I, M> {}

impl<R: Rule, I: Readable + ?Sized, M> fmt::Display for Tree<'_, R, I, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl<R: Rule, I: Readable + ?Sized, M> fmt::Debug for Tree<'_, R, I, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
