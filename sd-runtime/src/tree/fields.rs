//! Tells the recorded children of a node which field each is in.

use alloc::vec::Vec;

use super::groups::{Grouper, Part};
use super::paths::{Children, PathFinder};
use crate::engine::Child;
use crate::span::Span;
use crate::tables::{Alternative, Arc, Tables};

/// Added to the key of a group whose value has not been made. See [`take_group`].
pub const UNBUILT: u32 = 1 << 30;

#[derive(Default)]
pub struct FieldFinder {
    pub(super) paths: PathFinder,
    pub(super) groups: Grouper,
    flat: Vec<Child>,
    bases: Vec<usize>,
}

impl Children for [Child] {
    fn count(&self) -> usize {
        self.len()
    }

    fn symbol(&self, index: usize) -> u32 {
        self[index].key
    }

    fn next_token(&mut self, _: usize) -> Option<u32> {
        None
    }
}

impl FieldFinder {
    /// Changes the key of each child from `base` on, from its symbol to its field.
    pub fn assign(
        &mut self,
        tables: &Tables<'_>,
        alternative: u32,
        children: &mut Vec<Child>,
        base: u32,
        node: Span,
    ) {
        let base = base as usize;
        let path = self.paths.find(tables, alternative, &mut children[base..]);
        if !tables.alternative(alternative).is(Alternative::INLINES_GROUPS) {
            for stride in path {
                if let Arc::Child(_, key, _) = tables.arcs[stride.arc as usize] {
                    children[base + stride.taken].key = key;
                }
            }
            return;
        }
        self.flat.clear();
        self.flat.extend(children.drain(base..));
        for part in self.groups.parts(tables, path, node.start, |index| self.flat[index].span()) {
            match *part {
                Part::Child { index, key } => children.push(Child { key, ..self.flat[index] }),
                Part::Open => self.bases.push(children.len()),
                Part::Close { alternative, span, key } => {
                    let count = (children.len() - self.bases.pop().unwrap_or(base)) as u32;
                    children.extend([
                        Child { key: alternative, start: count, end: 0 },
                        Child::new(key | UNBUILT, span),
                    ]);
                }
            }
        }
    }
}

/// Just before an unbuilt group stand its own children, and then its alternative and their number.
/// Takes those from the end of `rest`.
#[inline]
pub fn take_group<'c>(rest: &mut &'c [Child], group: &Child) -> (u32, &'c [Child], Span) {
    let (before, header) = (&rest[..rest.len() - 1], rest[rest.len() - 1]);
    let (outer, inner) = before.split_at(before.len() - header.start as usize);
    *rest = outer;
    (header.key, inner, group.span())
}
