//! Builds values from a finished tree: children first, left to right, labelled groups included.

use alloc::vec::Vec;

use super::groups::Part;
use super::paths::Children;
use super::{Child, FieldFinder};
use crate::ids::{AlternativeId, Key, Symbol, TokenId};
use crate::limits::Limit;
use crate::span::Span;
use crate::stop::{Outcome, Stop};
use crate::tables::{Tables, UNRECORDED};
use crate::tree::{TreeNode, children_backwards};

enum Task {
    Visit { node: usize, key: Key },
    OpenGroup,
    Reduce { alternative: AlternativeId, span: Span, key: Key },
}

/// The root is the last of `nodes`, and `next` is the kind of the token after it.
pub(crate) fn build_values(
    tables: &Tables<'_>,
    nodes: &[TreeNode],
    next: TokenId,
    max_height: u32,
    finder: &mut FieldFinder,
    mut reduce: impl FnMut(AlternativeId, &[Child], Span) -> Outcome,
) -> Outcome {
    let mut family =
        Family { tables, nodes, members: Vec::new(), parent: 0, next, next_tokens: Vec::new() };
    let mut tasks = alloc::vec![Task::Visit { node: nodes.len() - 1, key: UNRECORDED }];
    // `starts` says where the recorded children of each open node or group start.
    let (mut recorded, mut starts) = (Vec::new(), Vec::new());
    while let Some(task) = tasks.pop() {
        let child = match task {
            Task::Visit { node: index, key } => {
                let node = nodes[index];
                if let Some(alternative) = node.alternative() {
                    starts.push(recorded.len());
                    tasks.push(Task::Reduce { alternative, span: node.span, key });
                    family.gather(index);
                    let path = finder.paths.find(tables, alternative, &mut family);
                    let parts = finder.groups.parts(tables, path, node.span.start, |index| {
                        nodes[family.members[index]].span
                    });
                    tasks.extend(parts.iter().rev().map(|&part| match part {
                        Part::Child { index, key } => {
                            Task::Visit { node: family.members[index], key }
                        }
                        Part::Open => Task::OpenGroup,
                        Part::Close { alternative, span, key } => {
                            Task::Reduce { alternative, span, key }
                        }
                    }));
                    continue;
                }
                Child::new(key.0, node.span)
            }
            Task::OpenGroup => {
                starts.push(recorded.len());
                continue;
            }
            Task::Reduce { .. } if starts.len() > max_height as usize => {
                return Err(Stop::Limit(Limit::Depth));
            }
            Task::Reduce { alternative, span, key } => {
                let first = starts.pop().unwrap_or(0);
                reduce(alternative, &recorded[first..], span)?;
                recorded.truncate(first);
                Child::new(key.0, span)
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
    next: TokenId,
    /// For each node, the first token at or after its index. Filled if a `!` asks.
    next_tokens: Vec<TokenId>,
}

impl Family<'_> {
    fn gather(&mut self, parent: usize) {
        self.parent = parent;
        self.members.clear();
        self.members.extend(children_backwards(self.nodes, parent));
        self.members.reverse();
    }
}

impl Children for Family<'_> {
    fn count(&self) -> usize {
        self.members.len()
    }

    fn symbol(&self, index: usize) -> Symbol {
        self.nodes[self.members[index]].symbol(self.tables)
    }

    fn next_token(&mut self, taken: usize) -> Option<TokenId> {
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
