//! Builds values from a finished tree: children first, left to right, labelled groups included.

use alloc::vec::Vec;

use super::paths::{Children, PathFinder, Stride};
use super::{TreeNode, children_backwards};
use crate::engine::{Build, Child, Stop};
use crate::limits::Limit;
use crate::span::Span;
use crate::tables::{Arc, Tables, UNRECORDED};

enum Task {
    Visit { node: usize, key: u32 },
    OpenGroup,
    Reduce { alternative: u32, span: Span, key: u32 },
}

/// The root is the last of `nodes`, and `next` is the kind of the token after it.
pub(crate) fn build_values(
    tables: &Tables<'_>,
    nodes: &[TreeNode],
    next: u32,
    max_height: u32,
    paths: &mut PathFinder,
    builder: &mut dyn Build,
) -> Result<(), Stop> {
    let mut family =
        Family { tables, nodes, members: Vec::new(), parent: 0, next, next_tokens: Vec::new() };
    let mut tasks = alloc::vec![Task::Visit { node: nodes.len() - 1, key: UNRECORDED }];
    let (mut recorded, mut bases) = (Vec::new(), Vec::new());
    while let Some(task) = tasks.pop() {
        let child = match task {
            Task::Visit { node: index, key } => {
                let node = nodes[index];
                if let Some(alternative) = node.alternative() {
                    bases.push(recorded.len());
                    tasks.push(Task::Reduce { alternative, span: node.span, key });
                    family.gather(index);
                    let first = tasks.len();
                    let path = paths.find(tables, alternative, &mut family);
                    family.plan(path, &mut tasks);
                    tasks[first..].reverse();
                    continue;
                }
                Child { key, start: node.span.start, end: node.span.end }
            }
            Task::OpenGroup => {
                bases.push(recorded.len());
                continue;
            }
            Task::Reduce { .. } if bases.len() > max_height as usize => {
                return Err(Stop::Limit(Limit::Depth));
            }
            Task::Reduce { alternative, span, key } => {
                let base = bases.pop().unwrap_or(0);
                builder.reduce(alternative, &recorded[base..], span)?;
                recorded.truncate(base);
                Child::value(key)
            }
        };
        if child.key != UNRECORDED {
            recorded.push(child);
        }
    }
    Ok(())
}

/// One node and its children.
struct Family<'a> {
    tables: &'a Tables<'a>,
    nodes: &'a [TreeNode],
    parent: usize,
    members: Vec<usize>,
    next: u32,
    /// For each node, the first token at or after its index. Filled if a `!` asks.
    next_tokens: Vec<u32>,
}

/// A group that the path has entered.
struct OpenGroup {
    key: u32,
    /// From its first token to its last so far.
    span: Option<Span>,
    /// The tasks of the empty groups in it that come before its first token.
    leading: Vec<usize>,
}

impl Family<'_> {
    fn gather(&mut self, parent: usize) {
        self.parent = parent;
        self.members.clear();
        self.members.extend(children_backwards(self.nodes, parent));
        self.members.reverse();
    }

    fn plan(&self, path: &[Stride], tasks: &mut Vec<Task>) {
        let mut groups: Vec<OpenGroup> = Vec::new();
        let mut end = self.nodes[self.parent].span.start;
        for stride in path {
            match self.tables.arcs[stride.arc as usize] {
                Arc::Child(_, key, _) => {
                    let node = self.members[stride.taken];
                    tasks.push(Task::Visit { node, key });
                    let span = self.nodes[node].span;
                    if span.start < span.end {
                        end = span.end;
                        groups.iter_mut().for_each(|group| group.cover(span, tasks));
                    }
                }
                Arc::Enter(_) => {
                    let Arc::Child(_, key, _) = self.tables.arcs[stride.arc as usize - 1] else {
                        continue;
                    };
                    groups.push(OpenGroup { key, span: None, leading: Vec::new() });
                    tasks.push(Task::OpenGroup);
                }
                Arc::Exit(alternative, _) => {
                    let Some(OpenGroup { key, span, mut leading }) = groups.pop() else { continue };
                    if let (None, Some(outer @ OpenGroup { span: None, .. })) =
                        (span, groups.last_mut())
                    {
                        outer.leading.append(&mut leading);
                        outer.leading.push(tasks.len());
                    }
                    tasks.push(Task::Reduce {
                        alternative,
                        span: span.unwrap_or(Span { start: end, end }),
                        key,
                    });
                }
                Arc::Empty(_) | Arc::Not(..) | Arc::End => {}
            }
        }
    }
}

impl OpenGroup {
    fn cover(&mut self, child: Span, tasks: &mut [Task]) {
        for task in self.leading.drain(..) {
            if let Task::Reduce { span, .. } = &mut tasks[task] {
                *span = Span { start: child.start, end: child.start };
            }
        }
        self.span.get_or_insert(child).end = child.end;
    }
}

impl Children for Family<'_> {
    const HAS_GROUPS: bool = false;

    fn count(&self) -> usize {
        self.members.len()
    }

    fn symbol(&self, index: usize) -> u32 {
        self.nodes[self.members[index]].symbol(self.tables)
    }

    fn next_token(&mut self, taken: usize) -> Option<u32> {
        if self.next_tokens.is_empty() {
            let mut next = self.next;
            self.next_tokens.extend(self.nodes.iter().rev().map(|node| {
                next = node.token_kind().unwrap_or(next);
                next
            }));
            self.next_tokens.reverse();
        }
        let from =
            self.members.get(taken).map_or(self.parent, |&child| self.nodes[child].first as usize);
        Some(self.next_tokens[from])
    }
}
