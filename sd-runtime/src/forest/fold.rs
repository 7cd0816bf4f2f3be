//! One value for all trees at once.

use alloc::vec::Vec;

use super::RawForest;
use crate::collections::CollectVec;
use crate::fields::take::whole_token;
use crate::gll::sppf::{Ref, Target};
use crate::source::Readable;
use crate::span::Span;
use crate::tables::Alternative;
use crate::values::public::Token;

/// How [`Forest::fold`](crate::Forest::fold) combines values.
///
/// A value stands for a set of sequences of trees. To count trees, `then` multiplies and `either`
/// adds; for the most probable tree, `then` multiplies and `either` keeps the larger. Children are
/// grouped in no promised way, so `then` should be associative, and distribute over `either`.
pub trait ForestFold<'i, I: ?Sized = str> {
    /// It is cloned wherever trees share a node, so that should be cheap.
    type Value: Clone;

    /// No children.
    fn empty(&mut self) -> Self::Value;

    /// One token. `name` is what messages call it.
    fn token(&mut self, name: &'i str, token: Token<'i, I>) -> Self::Value;

    /// Some children, and then some more.
    fn then(&mut self, first: Self::Value, second: Self::Value) -> Self::Value;

    /// A node of `rule` over `children`. Its alternatives count from 0.
    fn node(
        &mut self,
        rule: &'i str,
        alternative: usize,
        span: Span,
        children: Self::Value,
    ) -> Self::Value;

    /// Two ways to read the same piece of the input.
    fn either(&mut self, one: Self::Value, other: Self::Value) -> Self::Value;
}

impl<'i> RawForest<'i> {
    pub(super) fn fold<I: Readable + ?Sized, F: ForestFold<'i, I>>(
        &self,
        input: &'i I,
        folder: &mut F,
    ) -> Option<F::Value> {
        let extents = self.extents();
        if extents.order.is_cyclic {
            return None;
        }
        let (shown_nodes, shown_tokens) = self.outside_leaves(&extents);
        let leaf = |(leaf, is_shown): (&crate::scan::Lexeme, bool)| {
            let name = self.tables.name(leaf.kind);
            is_shown.then(|| folder.token(name, whole_token(input, leaf.span())))
        };
        let leaves = self.tokens.iter().zip(shown_tokens).map(leaf).collect_vec();
        let mut values: Vec<Option<F::Value>> = alloc::vec![None; self.sppf.node_count()];
        for node in shown_nodes {
            if let Some(name) = self.rule(node).filter(|_| self.is_leaf(node)) {
                let token = whole_token(input, self.span(extents.of(node)));
                values[extents.order.index(node)?] = Some(folder.token(name, token));
                continue;
            }
            let value_of = |part: Ref| match part.target() {
                Target::Token { position, .. } => leaves[position.index()].clone(),
                _ => values[extents.order.index(part)?].clone(),
            };
            let mut total = None;
            for derivation in self.sppf.derivations(node) {
                let mut value = match (value_of(derivation.left), value_of(derivation.right)) {
                    (Some(first), Some(second)) => folder.then(first, second),
                    (first, second) => first.or(second).unwrap_or_else(|| folder.empty()),
                };
                let alternative =
                    derivation.alternative().map(|exit| self.tables.alternative(exit));
                if let Some(alternative) =
                    alternative.filter(|alternative| !alternative.is(Alternative::GROUP))
                {
                    let (rule, span) =
                        (self.tables.name(alternative.symbol), self.span(extents.of(node)));
                    value = folder.node(rule, alternative.position as usize, span, value);
                }
                total = Some(match total {
                    Some(earlier) => folder.either(earlier, value),
                    None => value,
                });
            }
            values[extents.order.index(node)?] = total;
        }
        values[extents.order.index(self.root)?].take()
    }
}
