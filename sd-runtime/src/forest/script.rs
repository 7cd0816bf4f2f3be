//! Spells one tree of a forest as the moves that a deterministic parser would have made.

use alloc::vec::Vec;

use super::arena::{Arena, Derivation, Ref, Target, exit_of};
use crate::tables::Tables;

#[derive(Clone, Copy)]
pub enum Event {
    Call { site: u32, recorded: bool },
    Shift { recorded: bool },
    Reduce(u32),
    Return,
}

/// Picks a derivation for each node, parents first and left to right.
pub trait Picker {
    const NEEDS_LEAVE: bool;
    /// None gives up on the tree.
    fn enter(&mut self, arena: &Arena, node: Ref) -> Option<Derivation>;
    fn leave(&mut self, _node: Ref) {}
}

/// Gives up if there is any choice, or after so many nodes.
pub struct OnlyTree {
    pub nodes_left: usize,
}

impl Picker for OnlyTree {
    const NEEDS_LEAVE: bool = false;

    #[inline]
    fn enter(&mut self, arena: &Arena, node: Ref) -> Option<Derivation> {
        self.nodes_left = self.nodes_left.checked_sub(1)?;
        arena.only_derivation(node)
    }
}

#[derive(Clone, Copy)]
enum Task {
    Visit(Ref),
    Return,
    Leave(Ref),
}

#[derive(Default)]
pub struct Script {
    pub events: Vec<Event>,
    tasks: Vec<Task>,
}

impl Script {
    /// Adds the moves that make the children `item`. Returns false if the picker gave up.
    pub fn append<P: Picker>(
        &mut self,
        tables: &Tables<'_>,
        arena: &Arena,
        item: Ref,
        picker: &mut P,
    ) -> bool {
        self.tasks.clear();
        self.tasks.push(Task::Visit(item));
        while let Some(task) = self.tasks.pop() {
            let mut next = match task {
                Task::Visit(next) => next,
                Task::Return => {
                    self.events.push(Event::Return);
                    continue;
                }
                Task::Leave(node) => {
                    picker.leave(node);
                    continue;
                }
            };
            while next.node().is_some() {
                let Some(derivation) = picker.enter(arena, next) else { return false };
                if P::NEEDS_LEAVE {
                    self.tasks.push(Task::Leave(next));
                }
                if let Target::Called { recorded } = next.target() {
                    self.events.extend(
                        exit_of(derivation).map(|exit| Event::Call {
                            site: tables.alternative(exit).site,
                            recorded,
                        }),
                    );
                    self.tasks.push(Task::Return);
                }
                self.tasks.push(Task::Visit(derivation.1));
                next = derivation.0;
            }
            match next.target() {
                // The calls so far led here, so their frames are on the stack already.
                Target::Trunk => self.events.clear(),
                Target::Token { recorded, .. } => self.events.push(Event::Shift { recorded }),
                Target::Exit(alternative) => self.events.push(Event::Reduce(alternative)),
                _ => {}
            }
        }
        true
    }
}
