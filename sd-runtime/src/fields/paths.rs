//! Finds the greedy, leftmost path by which an alternative, as written, takes some children
//! (Orlov, *Generating a parser from a grammar in extended BNF*).

use alloc::vec::Vec;

use crate::collections::Set;
use crate::ids::{AlternativeId, ArcId, Symbol, TokenId};
use crate::tables::{Tables, WrittenArc};

/// One arc of a path.
#[derive(Clone, Copy)]
pub(super) struct Stride {
    /// The node that it leaves.
    node: ArcId,
    pub arc: ArcId,
    /// How many children were taken before it.
    pub taken: usize,
}

#[derive(Default)]
pub(super) struct PathFinder {
    path: Vec<Stride>,
    /// Places from which there is no way on.
    dead_ends: Set<(ArcId, usize)>,
}

/// The children of one node. A labelled group is either one of them, or its own stand in its place.
pub(super) trait Children {
    fn count(&self) -> usize;
    fn symbol(&self, index: usize) -> Symbol;
    /// The token that comes after the first `taken` children, if that is known.
    fn next_token(&mut self, taken: usize) -> Option<TokenId>;
}

impl PathFinder {
    /// Searches depth first, trying each node's arcs in order. The last exit is left out.
    pub(super) fn find<C: Children + ?Sized>(
        &mut self,
        tables: &Tables<'_>,
        alternative: AlternativeId,
        children: &mut C,
    ) -> &[Stride] {
        self.path.clear();
        if !self.dead_ends.is_empty() {
            self.dead_ends = Set::new();
        }
        // Noting dead ends keeps the search linear, but costs more than a few wrong turns do.
        let mut free_turns = 4 * children.count() + 32;
        let start = tables.alternative(alternative).written;
        let mut here = Stride { node: start, arc: start, taken: 0 };
        loop {
            let more = here.taken < children.count();
            let onward = match tables.arcs[here.arc.index()] {
                WrittenArc::Child { symbol, to, .. }
                    if more && children.symbol(here.taken) == symbol =>
                {
                    Some((to, here.taken + 1))
                }
                WrittenArc::Child { .. } => None,
                WrittenArc::Exit { alternative: exit, .. } if exit == alternative && !more => {
                    return &self.path;
                }
                WrittenArc::Exit { alternative: exit, .. } if exit == alternative => None,

                WrittenArc::Not { tokens, .. }
                    if children
                        .next_token(here.taken)
                        .is_some_and(|next| tables.set(tokens).contains(next.0)) =>
                {
                    None
                }
                WrittenArc::Empty { to }
                | WrittenArc::Not { to, .. }
                | WrittenArc::Enter { to }
                | WrittenArc::Exit { to, .. } => Some((to, here.taken)),
                WrittenArc::End => {
                    match free_turns.checked_sub(1) {
                        Some(left) => free_turns = left,
                        None => drop(self.dead_ends.insert((here.node, here.taken))),
                    }
                    let Some(back) = self.path.pop() else {
                        unreachable!("the parser took these children")
                    };
                    here = back;
                    None
                }
            };
            match onward.filter(|&place| self.is_new(here, place)) {
                Some((node, taken)) => {
                    self.path.push(here);
                    here = Stride { node, arc: node, taken };
                }
                None => here.arc.0 += 1,
            }
        }
    }

    #[inline]
    fn is_new(&self, here: Stride, (node, taken): (ArcId, usize)) -> bool {
        let path = core::iter::once(&here).chain(self.path.iter().rev());
        !path.take_while(|stride| stride.taken == taken).any(|stride| stride.node == node)
            && (self.dead_ends.is_empty() || !self.dead_ends.contains(&(node, taken)))
    }
}
