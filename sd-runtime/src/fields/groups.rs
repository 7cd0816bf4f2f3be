//! Finds where the labelled groups of a node start and end, from the path that its children take.

use alloc::vec::Vec;

use super::paths::Stride;
use crate::ids::{AlternativeId, Key};
use crate::span::Span;
use crate::tables::{Tables, WrittenArc};

/// A child of a node, or the start or end of a group in it. A `key` is what the child or the group is recorded under.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Child { index: usize, key: Key },
    Open,
    Close { alternative: AlternativeId, span: Span, key: Key },
}

/// A group that the path has entered.
struct Open {
    key: Key,
    /// The index of its `Part::Open`.
    part: usize,
    /// From its first token to its last so far.
    span: Option<Span>,
}

#[derive(Default)]
pub(super) struct Grouper {
    parts: Vec<Part>,
    open: Vec<Open>,
}

impl Grouper {
    /// `start` is where the node starts. A child whose span ends at or before its start is empty.
    pub fn parts(
        &mut self,
        tables: &Tables<'_>,
        path: &[Stride],
        start: u32,
        span_of: impl Fn(usize) -> Span,
    ) -> &[Part] {
        self.parts.clear();
        let mut end = start;
        for stride in path {
            let part = match tables.arcs[stride.arc.index()] {
                WrittenArc::Child { key, .. } => {
                    let span = span_of(stride.taken);
                    if span.start < span.end {
                        end = span.end;
                        self.cover(span);
                    }
                    Part::Child { index: stride.taken, key }
                }
                WrittenArc::Enter { .. } => {
                    let WrittenArc::Child { key, .. } = tables.arcs[stride.arc.index() - 1] else {
                        continue;
                    };
                    self.open.push(Open { key, part: self.parts.len(), span: None });
                    Part::Open
                }
                WrittenArc::Exit { alternative, .. } => {
                    let Some(Open { key, span, .. }) = self.open.pop() else { continue };
                    Part::Close { alternative, span: span.unwrap_or(Span { start: end, end }), key }
                }
                WrittenArc::Empty { .. } | WrittenArc::Not { .. } | WrittenArc::End => continue,
            };
            self.parts.push(part);
        }
        &self.parts
    }

    /// Adds a child to the open groups. Empty groups that come before a group's first token move in.
    fn cover(&mut self, child: Span) {
        for group in &mut self.open {
            if group.span.is_none() {
                for part in &mut self.parts[group.part..] {
                    if let Part::Close { span, .. } = part {
                        *span = Span { start: child.start, end: child.start };
                    }
                }
            }
            group.span.get_or_insert(child).end = child.end;
        }
    }
}
