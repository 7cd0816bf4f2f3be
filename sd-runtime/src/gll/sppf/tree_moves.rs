//! Lists the moves by which a deterministic parser would have made one tree of a forest.

use alloc::vec::Vec;

use super::{Derivation, Ref, Sppf, Target};
use crate::ids::{AlternativeId, SiteId};
use crate::tables::Tables;

/// A move that has been chosen already, and so needs no states.
#[derive(Clone, Copy)]
pub enum TreeMove {
    Call { site: SiteId, recorded: bool },
    Shift { recorded: bool },
    Reduce(AlternativeId),
    Return,
}

/// Picks a derivation for each node, parents first and left to right.
pub trait Picker {
    /// Whether `leave` is to be called, which costs time.
    const NEEDS_LEAVE: bool;
    /// None gives up on the tree.
    fn enter(&mut self, sppf: &Sppf, node: Ref) -> Option<Derivation>;
    fn leave(&mut self, _node: Ref) {}
}

/// Gives up if there is any choice, or after so many nodes.
pub struct OnlyTree {
    pub nodes_left: usize,
}

impl Picker for OnlyTree {
    const NEEDS_LEAVE: bool = false;

    #[inline]
    fn enter(&mut self, sppf: &Sppf, node: Ref) -> Option<Derivation> {
        self.nodes_left = self.nodes_left.checked_sub(1)?;
        sppf.only_derivation(node)
    }
}

#[derive(Clone, Copy)]
enum Task {
    Visit(Ref),
    Return,
    Leave(Ref),
}

#[derive(Default)]
pub struct TreeMoves {
    pub moves: Vec<TreeMove>,
    tasks: Vec<Task>,
}

impl TreeMoves {
    /// Adds the moves that make the `children`. Returns false if the picker gave up.
    pub fn append<P: Picker>(
        &mut self,
        tables: &Tables<'_>,
        sppf: &Sppf,
        children: Ref,
        picker: &mut P,
    ) -> bool {
        self.tasks.clear();
        self.tasks.push(Task::Visit(children));
        while let Some(task) = self.tasks.pop() {
            let mut next = match task {
                Task::Visit(next) => next,
                Task::Return => {
                    self.moves.push(TreeMove::Return);
                    continue;
                }
                Task::Leave(node) => {
                    picker.leave(node);
                    continue;
                }
            };
            while next.index().is_some() {
                let Some(derivation) = picker.enter(sppf, next) else { return false };
                if P::NEEDS_LEAVE {
                    self.tasks.push(Task::Leave(next));
                }
                if let Target::Called { recorded } = next.target() {
                    self.moves.extend(derivation.alternative().map(|exit| TreeMove::Call {
                        site: tables.alternative(exit).site,
                        recorded,
                    }));
                    self.tasks.push(Task::Return);
                }
                self.tasks.push(Task::Visit(derivation.right));
                next = derivation.left;
            }
            match next.target() {
                // This is the leftmost leaf, so the moves so far are all calls, which the deterministic
                // parser made before the fork.
                Target::Trunk => self.moves.clear(),
                Target::Token { recorded, .. } => self.moves.push(TreeMove::Shift { recorded }),
                Target::Exit(alternative) => self.moves.push(TreeMove::Reduce(alternative)),
                _ => {}
            }
        }
        true
    }
}
