//! Looking at a tree.

use alloc::vec::Vec;
use core::fmt;

use super::{Store, TreeNode, children_backwards};
use crate::source::Readable;
use crate::span::Span;

/// A rule's node or a token in a [`Tree`](crate::Tree). It displays as its subtree does.
pub struct Node<'t, 'i, I: ?Sized = str> {
    store: &'t Store<'i, I>,
    index: usize,
}

/// One step of a walk through a tree.
#[non_exhaustive]
pub enum WalkEvent<'t, 'i, I: ?Sized = str> {
    /// A rule's node starts.
    Enter(Node<'t, 'i, I>),
    /// A token.
    Token(Node<'t, 'i, I>),
    /// Text between tokens, such as blanks and comments.
    Skipped(&'i I),
    /// A rule's node ends.
    Leave(Node<'t, 'i, I>),
}

impl<'t, 'i, I: Readable + ?Sized> Node<'t, 'i, I> {
    pub(super) fn new(store: &'t Store<'i, I>, index: usize) -> Self {
        Node { store, index }
    }

    fn stored(self) -> TreeNode {
        self.store.nodes[self.index]
    }

    /// The rule's name as written, or what messages call the token.
    #[must_use]
    pub fn name(self) -> &'i str {
        self.store.tables.name(self.stored().symbol(&self.store.tables))
    }

    /// Whether it is a token, and not a rule's node.
    #[must_use]
    pub fn is_token(self) -> bool {
        self.store.tables.is_token(self.stored().symbol(&self.store.tables))
    }

    /// Which of its rule's alternatives it is, counting from 0. `None` for a token.
    #[must_use]
    pub fn alternative(self) -> Option<usize> {
        let alternative = self.stored().alternative().filter(|_| !self.is_token())?;
        Some(self.store.tables.alternative(alternative).position as usize)
    }

    /// Where it stands in the input.
    #[must_use]
    pub fn span(self) -> Span {
        self.stored().span
    }

    /// The piece of the input that it covers.
    #[must_use]
    pub fn text(self) -> &'i I {
        &self.store.input[self.span().range()]
    }

    /// Its children, in order.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator {
        // What a leaf rule is made of is stored, but is no part of the tree.
        let stored = children_backwards(&self.store.nodes, self.index);
        let backwards: Vec<usize> = if self.is_token() { Vec::new() } else { stored.collect() };
        backwards.into_iter().rev().map(move |index| Node { index, ..self })
    }

    /// Goes through its subtree in order, without recursion.
    pub fn walk(self) -> impl Iterator<Item = WalkEvent<'t, 'i, I>> {
        self.walk_within(self.span())
    }

    pub(super) fn walk_within(self, whole: Span) -> impl Iterator<Item = WalkEvent<'t, 'i, I>> {
        let mut pending = alloc::vec![(self.index, false)];
        let mut done = whole.start();
        core::iter::from_fn(move || {
            let next =
                pending.last().map(|&(index, is_leaving)| (Node { index, ..self }, is_leaving));
            let reached = next.map_or(whole.end(), |(node, _)| node.span().start());
            if done < reached {
                return Some(WalkEvent::Skipped(
                    &self.store.input[core::mem::replace(&mut done, reached)..reached],
                ));
            }
            pending.pop();
            Some(match next? {
                (node, true) => WalkEvent::Leave(node),
                (node, false) if node.is_token() => {
                    done = node.span().end();
                    WalkEvent::Token(node)
                }
                (node, false) => {
                    pending.push((node.index, true));
                    pending.extend(
                        children_backwards(&self.store.nodes, node.index)
                            .map(|child| (child, false)),
                    );
                    WalkEvent::Enter(node)
                }
            })
        })
    }
}

impl<I: ?Sized> Clone for Node<'_, '_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: ?Sized> Copy for Node<'_, '_, I> {}

impl<I: Readable + ?Sized> fmt::Display for Node<'_, '_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut gap = "";
        for event in self.walk() {
            match event {
                WalkEvent::Enter(node) => write!(f, "{gap}({}", node.name())?,
                WalkEvent::Token(node) => match node.text().as_text() {
                    Some(text) => write!(f, "{gap}{text:?}")?,
                    None => write!(f, "{gap}{}", node.name())?,
                },
                WalkEvent::Skipped(_) => {}
                WalkEvent::Leave(_) => f.write_str(")")?,
            }
            gap = " ";
        }
        Ok(())
    }
}

impl<I: Readable + ?Sized> fmt::Debug for Node<'_, '_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.name(), self.span())
    }
}

impl<I: Readable + fmt::Debug + ?Sized> fmt::Debug for WalkEvent<'_, '_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            WalkEvent::Enter(node) => write!(f, "Enter({node:?})"),
            WalkEvent::Token(node) => write!(f, "Token({node:?})"),
            WalkEvent::Skipped(text) => write!(f, "Skipped({text:?})"),
            WalkEvent::Leave(node) => write!(f, "Leave({node:?})"),
        }
    }
}
