//! Gets the children of a node into the fields of its typed tree.
//!
//! Finished values wait on one stack for each type. Beside them the parser *records* some children:
//! the tokens that are kept, and whatever tells how many values go to which field. Mostly their
//! order or their symbols tell. Where they do not, `paths` matches them against the alternative.

pub(crate) mod from_tree;
mod groups;
mod known;
mod paths;
pub(crate) mod take;

use alloc::vec::Vec;

use crate::gll::ChildrenSoFar;
use crate::ids::{AlternativeId, Key, Symbol, TokenId};
use crate::span::Span;
use crate::tables::{Alternative, Tables, WrittenArc};
use groups::{Grouper, Part};
use known::KnownRows;
use paths::{Children, PathFinder};
use take::present;

/// Added to the key of a group whose value has not been made. See [`take_group`].
pub const UNBUILT: u32 = 1 << 30;

/// A recorded child. A rule's node is recorded when it is called, and its end is filled in only where
/// a group needs it.
#[derive(Clone, Copy)]
pub struct Child {
    pub key: Key,
    pub start: u32,
    pub end: u32,
}

impl Child {
    #[inline(always)]
    pub const fn new(key: u32, span: Span) -> Child {
        Child { key: Key(key), start: span.start, end: span.end }
    }

    #[inline(always)]
    const fn span(&self) -> Span {
        Span { start: self.start, end: self.end }
    }
}

/// Says how to build a group. It stands among the recorded children, after the group's own and
/// before the group, so it is packed into a [`Child`].
struct GroupHeader {
    alternative: AlternativeId,
    child_count: usize,
}

impl GroupHeader {
    fn pack(self) -> Child {
        Child { key: Key(self.alternative.0), start: self.child_count as u32, end: 0 }
    }

    #[inline]
    fn unpack(packed: Child) -> GroupHeader {
        GroupHeader { alternative: AlternativeId(packed.key.0), child_count: packed.start as usize }
    }
}

#[derive(Default)]
pub struct FieldFinder {
    paths: PathFinder,
    known: KnownRows,
    groups: Grouper,
    flat: Vec<Child>,
    /// Where the children of each open group start.
    group_starts: Vec<usize>,
}

impl Children for [Child] {
    fn count(&self) -> usize {
        self.len()
    }

    fn symbol(&self, index: usize) -> Symbol {
        Symbol(self[index].key.0)
    }

    fn next_token(&mut self, _: usize) -> Option<TokenId> {
        None
    }
}

impl FieldFinder {
    /// Changes the key of each of a node's children, from its symbol to its field.
    pub fn assign(
        &mut self,
        tables: &Tables<'_>,
        alternative: AlternativeId,
        children: &mut Vec<Child>,
        so_far: ChildrenSoFar,
        node: Span,
    ) {
        let first = so_far.first();
        if !tables.alternative(alternative).is(Alternative::INLINES_GROUPS) {
            return self.known.assign(alternative, &mut children[first..], |children| {
                for stride in self.paths.find(tables, alternative, children) {
                    if let WrittenArc::Child { key, .. } = tables.arcs[stride.arc.index()] {
                        children[stride.taken].key = key;
                    }
                }
            });
        }
        let path = self.paths.find(tables, alternative, &mut children[first..]);
        self.flat.clear();
        self.flat.extend(children.drain(first..));
        for part in self.groups.parts(tables, path, node.start, |index| self.flat[index].span()) {
            match *part {
                Part::Child { index, key } => children.push(Child { key, ..self.flat[index] }),
                Part::Open => self.group_starts.push(children.len()),
                Part::Close { alternative, span, key } => {
                    let child_count = children.len() - self.group_starts.pop().unwrap_or(first);
                    let header = GroupHeader { alternative, child_count };
                    children.extend([header.pack(), Child::new(key.0 | UNBUILT, span)]);
                }
            }
        }
    }
}

/// Takes the header and the children of an unbuilt group from the end of `rest`.
#[inline]
pub fn take_group<'c>(rest: &mut &'c [Child], group: &Child) -> (AlternativeId, &'c [Child], Span) {
    let header = GroupHeader::unpack(*present(rest.split_off_last()));
    let inner = present(rest.split_off(rest.len().wrapping_sub(header.child_count)..));
    (header.alternative, inner, group.span())
}
