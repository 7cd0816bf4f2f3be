//! Looking at a tree.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::{Skip, Store, TreeNode, children_backwards};
use crate::collections::{CollectVec, PushAll};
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
    /// One match of a skip. Only [`Tree::walk_with_skips`](crate::Tree::walk_with_skips) gives these.
    Skip(Skip<'i>),
    /// A stretch of the input that recovery has left out.
    Deleted(&'i I),
}

impl<'t, 'i, I: Readable + ?Sized> Node<'t, 'i, I> {
    pub(super) fn new(store: &'t Store<'i, I>, index: usize) -> Self {
        Node { store, index }
    }

    fn stored(self) -> TreeNode {
        self.store.shape.nodes[self.index]
    }

    /// The rule's name as written, or what messages call the token.
    #[must_use]
    pub fn name(self) -> &'i str {
        self.store.shape.tables.name(self.stored().symbol(&self.store.shape.tables))
    }

    /// Whether it is a token, and not a rule's node.
    #[must_use]
    pub fn is_token(self) -> bool {
        self.store.shape.tables.is_token(self.stored().symbol(&self.store.shape.tables))
    }

    /// Whether it is a token that recovery has inserted. Such a token is empty.
    #[must_use]
    pub fn is_missing(self) -> bool {
        self.store.shape.is_missing(self.stored())
    }

    /// Which of its rule's alternatives it is, counting from 0. `None` for a token.
    #[must_use]
    pub fn alternative(self) -> Option<usize> {
        let alternative = self.stored().alternative().filter(|_| !self.is_token())?;
        Some(self.store.shape.tables.alternative(alternative).position as usize)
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
        let stored = children_backwards(&self.store.shape.nodes, self.index);
        let backwards: Vec<usize> = if self.is_token() { Vec::new() } else { stored.collect_vec() };
        backwards.into_iter().rev().map(move |index| Node { index, ..self })
    }

    /// Goes through its subtree in order, without recursion.
    pub fn walk(self) -> impl Iterator<Item = WalkEvent<'t, 'i, I>> {
        self.walk_within(self.span().range(), false)
    }

    pub(super) fn walk_within(
        self,
        whole: Range<usize>,
        splits_skips: bool,
    ) -> impl Iterator<Item = WalkEvent<'t, 'i, I>> {
        let mut pending = alloc::vec![(self.index, false)];
        let (mut done, mut last_token) = (whole.start, None);
        core::iter::from_fn(move || {
            let next =
                pending.last().map(|&(index, is_leaving)| (Node { index, ..self }, is_leaving));
            let reached = next.map_or(whole.end, |(node, _)| node.span().start());
            if done < reached {
                let Store { input, shape } = self.store;
                let (end, is_deleted) = shape.stretch(done..reached);
                let stretch = core::mem::replace(&mut done, end)..end;
                return Some(match input.as_text() {
                    _ if is_deleted => WalkEvent::Deleted(&input[stretch]),
                    Some(text) if splits_skips => {
                        let skip = shape.skip(text, stretch, last_token);
                        done = skip.span().end();
                        WalkEvent::Skip(skip)
                    }
                    _ => WalkEvent::Skipped(&input[stretch]),
                });
            }
            pending.pop();
            Some(match next? {
                (node, true) => WalkEvent::Leave(node),
                (node, false) if node.is_token() => {
                    (done, last_token) = (node.span().end(), Some(node.index));
                    WalkEvent::Token(node)
                }
                (node, false) => {
                    pending.push((node.index, true));
                    pending.push_all(
                        children_backwards(&self.store.shape.nodes, node.index)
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
        write(self.walk(), f)
    }
}

pub(super) fn write<'t, 'i: 't, I: Readable + ?Sized + 'i>(
    events: impl Iterator<Item = WalkEvent<'t, 'i, I>>,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let mut gap = "";
    for event in events {
        match event {
            WalkEvent::Enter(node) => write!(f, "{gap}({}", node.name())?,
            WalkEvent::Token(node) => match node.text().as_text() {
                _ if node.is_missing() => write!(f, "{gap}<missing {}>", node.name())?,
                Some(text) => write!(f, "{gap}{text:?}")?,
                None => write!(f, "{gap}{}", node.name())?,
            },
            WalkEvent::Deleted(stretch) => match stretch.as_text() {
                Some(text) => write!(f, "{gap}<deleted {text:?}>")?,
                None => write!(f, "{gap}<deleted {}>", stretch.length())?,
            },
            WalkEvent::Skipped(_) | WalkEvent::Skip(_) => continue,
            WalkEvent::Leave(_) => f.write_str(")")?,
        }
        gap = " ";
    }
    Ok(())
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
            WalkEvent::Skip(skip) => write!(f, "Skip({skip:?})"),
            WalkEvent::Deleted(text) => write!(f, "Deleted({text:?})"),
        }
    }
}
