//! The untyped tree.

mod gaps;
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

pub(crate) use gaps::Damage;
pub use gaps::Skip;
pub use node::{Node, WalkEvent};

/// One tree of the rule `R`, with every token in it, kept or not by the typed tree.
///
/// It displays as `(Rule child …)`, with `<missing ";">` and `<deleted "text">` for repairs. Nothing that it does recurses, so it may be of any depth. For a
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
    pub input: &'i I,
    pub shape: Shape<'i>,
}

/// All of a tree that does not depend on the type of its input.
#[derive(Clone)]
pub(crate) struct Shape<'i> {
    pub tables: Tables<'i>,
    pub nodes: Vec<TreeNode>,
    pub damage: Damage,
    scopes: Vec<u8>,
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
        Self::damaged(tables, input, nodes, Damage::default())
    }

    pub(crate) fn damaged(
        tables: Tables<'i>,
        input: &'i I,
        nodes: Vec<TreeNode>,
        damage: Damage,
    ) -> Self {
        let shape = Shape { scopes: gaps::scopes(&tables, &nodes), tables, nodes, damage };
        Tree { store: Store { input, shape }, rule: PhantomData }
    }

    /// The node of the start rule.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'i, I> {
        Node::new(&self.store, self.store.shape.nodes.len() - 1)
    }

    /// Goes through the whole input in order. The tokens, the skipped text and the deleted text add up
    /// to it.
    pub fn walk(&self) -> impl Iterator<Item = WalkEvent<'_, 'i, I>> {
        self.root().walk_within(0..self.store.input.length(), false)
    }

    /// The same walk, with a [`WalkEvent::Skip`] for each match of a skip in place of the
    /// [`WalkEvent::Skipped`] for all of them. So a formatter can tell a comment from a blank.
    pub fn walk_with_skips(&self) -> impl Iterator<Item = WalkEvent<'_, 'i, I>> {
        self.root().walk_within(0..self.store.input.length(), true)
    }

    /// The skips between a node and the token before it, in order. The `span` is that of a node or a
    /// token, in this tree or in the typed tree of the same input.
    ///
    /// ```
    /// sd_macros::grammar! {
    ///     mod list;
    ///     skip r"\s+", Comment;
    ///     token Comment = r"#[^\n]*";
    ///     token Word = r"[a-z]+";
    ///     pub Words = words:Word+;
    /// }
    ///
    /// let tree = list::Words::parse_tree("one # the last\ntwo")?;
    /// let two = tree.to_ast()?.words[1].span();
    /// let comment = tree.skips_before(two).find(|skip| skip.name() == "Comment");
    /// assert_eq!(comment.unwrap().text(), "# the last");
    /// # Ok::<(), sd_runtime::Error>(())
    /// ```
    pub fn skips_before(
        &self,
        span: Span,
    ) -> impl DoubleEndedIterator<Item = Skip<'i>> + use<'i, R, I, M> {
        let mut skips = self.skips_around(span.start());
        skips.retain(|skip| skip.span().end() <= span.start());
        skips.into_iter()
    }

    /// The skips between a node and the token after it, in order. See [`Tree::skips_before`].
    pub fn skips_after(
        &self,
        span: Span,
    ) -> impl DoubleEndedIterator<Item = Skip<'i>> + use<'i, R, I, M> {
        let mut skips = self.skips_around(span.end());
        skips.retain(|skip| skip.span().start() >= span.end());
        skips.into_iter()
    }

    fn skips_around(&self, offset: usize) -> Vec<Skip<'i>> {
        let skips = |text| self.store.shape.skips_around(text, offset);
        self.store.input.as_text().map(skips).unwrap_or_default()
    }
}

impl<R: Rule, I: ?Sized, M> Clone for Tree<'_, R, I, M> {
    fn clone(&self) -> Self {
        Tree { store: Store { shape: self.store.shape.clone(), ..self.store }, rule: PhantomData }
    }
}

/// Two trees are equal if their nodes, spans and inputs are.
impl<R: Rule, I: PartialEq + ?Sized, M> PartialEq for Tree<'_, R, I, M> {
    fn eq(&self, other: &Self) -> bool {
        self.store.shape.nodes == other.store.shape.nodes && self.store.input == other.store.input
    }
}

impl<R: Rule, I: Eq + ?Sized, M> Eq for Tree<'_, R, I, M> {}

impl<R: Rule, I: Readable + ?Sized, M> fmt::Display for Tree<'_, R, I, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        node::write(self.walk(), f)
    }
}

impl<R: Rule, I: Readable + ?Sized, M> fmt::Debug for Tree<'_, R, I, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
