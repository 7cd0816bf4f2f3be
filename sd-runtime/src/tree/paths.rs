//! Finds the greedy, leftmost path by which an alternative, as written, takes some children
//! (Orlov, *Generating a parser from a grammar in extended BNF*).

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use crate::tables::{Arc, Tables};

/// One arc of a path.
#[derive(Clone, Copy)]
pub(super) struct Stride {
    node: u32,
    pub arc: u32,
    /// How many children were taken before it.
    pub taken: usize,
}

#[derive(Default)]
pub(super) struct PathFinder {
    path: Vec<Stride>,
    /// Places from which there is no way on.
    dead_ends: BTreeSet<(u32, usize)>,
}

/// A labelled group is either one of these, or its children stand in its place.
pub(super) trait Children {
    fn count(&self) -> usize;
    fn symbol(&self, index: usize) -> u32;
    /// The token that comes after the first `taken` children, if that is known.
    fn next_token(&mut self, taken: usize) -> Option<u32>;
}

impl PathFinder {
    /// Searches depth first, trying each node's arcs in order. The last exit is left out.
    pub(super) fn find<C: Children + ?Sized>(
        &mut self,
        tables: &Tables<'_>,
        alternative: u32,
        children: &mut C,
    ) -> &[Stride] {
        self.path.clear();
        self.dead_ends.clear();
        // Noting dead ends keeps the search linear, but costs more than a few wrong turns do.
        let mut free_turns = 4 * children.count() + 32;
        let start = tables.alternative(alternative).written;
        let mut here = Stride { node: start, arc: start, taken: 0 };
        loop {
            let more = here.taken < children.count();
            let onward = match tables.arcs[here.arc as usize] {
                Arc::Child(symbol, _, to) if more && children.symbol(here.taken) == symbol => {
                    Some((to, here.taken + 1))
                }
                Arc::Child(..) => None,
                Arc::Exit(exit, _) if exit == alternative && !more => return &self.path,
                Arc::Exit(exit, _) if exit == alternative => None,

                Arc::Not(set, _)
                    if children
                        .next_token(here.taken)
                        .is_some_and(|next| tables.set(set).contains(next)) =>
                {
                    None
                }
                Arc::Empty(to) | Arc::Not(_, to) | Arc::Enter(to) | Arc::Exit(_, to) => {
                    Some((to, here.taken))
                }
                Arc::End => {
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
                None => here.arc += 1,
            }
        }
    }

    #[inline]
    fn is_new(&self, here: Stride, (node, taken): (u32, usize)) -> bool {
        let path = core::iter::once(&here).chain(self.path.iter().rev());
        !path.take_while(|stride| stride.taken == taken).any(|stride| stride.node == node)
            && (self.dead_ends.is_empty() || !self.dead_ends.contains(&(node, taken)))
    }
}
