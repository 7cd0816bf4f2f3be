//! Returns through a chain of right recursion in one step, as Leo's items do for Earley's parser.
//!
//! In `S = L "x" "y"; L = "x" L | ()`, each `x` may end the list, and returning through all the open
//! `L`s each time is quadratic. So the outermost `L` gets a placeholder at once, and the nodes in
//! between are made only for the placeholders that survive.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::stack::{Edge, NIL};
use super::{Gll, Step};
use crate::forest::arena::{Arena, Ref, Target};
use crate::tables::{Move, Site, Tables};

/// Shorter chains are cheaper to walk than to expand.
const LONG_CHAIN: usize = 32;

#[derive(Default)]
pub(super) struct Shortcuts {
    /// For each placeholder, the call that returned and its node.
    taken: Vec<(u32, Ref)>,
    /// Changes only between positions, so that one node is never made in both ways.
    in_use: bool,
    tail_returns: usize,
}

impl Shortcuts {
    pub fn clear(&mut self) {
        self.taken.clear();
        (self.in_use, self.tail_returns) = (false, 0);
    }

    pub fn next_position(&mut self) {
        self.in_use |= self.tail_returns > LONG_CHAIN;
        self.tail_returns = 0;
    }

    pub fn memory(&self) -> usize {
        size_of_val(&*self.taken)
    }
}

impl<const FOREST: bool> Step<'_, FOREST> {
    /// Returns whether the return of `node` from the earlier call `stack` has been dealt with.
    #[inline(always)]
    pub(super) fn take_shortcut(&mut self, stack: u32, node: Ref) -> bool {
        if self.tail_edge(stack).is_none() {
            return false;
        }
        self.gll.shortcuts.tail_returns += 1;
        if self.gll.shortcuts.in_use {
            self.skip_chain(stack, node);
        }
        self.gll.shortcuts.in_use
    }

    #[inline(always)]
    fn tail_edge(&mut self, stack: u32) -> Option<Edge> {
        let link = self.gll.stack.first_edge(self.ground, stack);
        let edge = *self.gll.stack.edges.get(link as usize)?;
        (edge.next == NIL && self.tables.sites[edge.site as usize].is(Site::TAIL)).then_some(edge)
    }

    #[inline(never)]
    fn skip_chain(&mut self, stack: u32, node: Ref) {
        let mut last = stack;
        while self.gll.stack.nodes[last as usize].chain_end == NIL
            && let Some(edge) = self.tail_edge(last)
        {
            last = edge.caller;
        }
        let graph = &mut self.gll.stack;
        let known = graph.nodes[last as usize].chain_end;
        let end = if known == NIL { last } else { known };
        let mut passed = stack;
        while passed != last {
            graph.nodes[passed as usize].chain_end = end;
            passed = graph.known_edge(passed).caller;
        }
        let after = self.tables.afters[graph.nodes[end as usize].entry as usize];
        let placeholder = Ref::shortcut(self.gll.shortcuts.taken.len());
        if FOREST {
            self.gll.shortcuts.taken.push((stack, node));
        }
        self.add(after, end, Ref::NONE, placeholder);
    }
}

impl Gll {
    pub fn has_shortcuts(&self) -> bool {
        !self.shortcuts.taken.is_empty()
    }

    /// Replaces the placeholders that can be reached from `roots`. None is in a node below `floor`.
    pub fn expand_shortcuts(
        &self,
        tables: &Tables<'_>,
        arena: &mut Arena,
        roots: &[Ref],
        floor: u32,
    ) {
        let mut seen = Vec::new();
        let mut pending = roots.to_vec();
        while let Some(next) = pending.pop() {
            let Some(index) = next.node().and_then(|node| node.checked_sub(floor)) else {
                continue;
            };
            seen.resize(seen.len().max(index as usize + 1), false);
            if core::mem::replace(&mut seen[index as usize], true) {
                continue;
            }
            if arena
                .derivations(next)
                .any(|(_, right)| matches!(right.target(), Target::Shortcut(_)))
            {
                self.expand(tables, arena, next);
            }
            pending.extend(arena.derivations(next).flat_map(|(left, right)| [left, right]));
        }
    }

    /// Makes the nodes between `top` and the calls whose returns were cut short to it.
    fn expand(&self, tables: &Tables<'_>, arena: &mut Arena, top: Ref) {
        let (mut derivations, mut returns) = (Vec::new(), Vec::new());
        for derivation in arena.derivations(top) {
            match derivation.1.target() {
                Target::Shortcut(index) => returns.push(self.shortcuts.taken[index as usize]),
                _ => derivations.push(derivation),
            }
        }
        // Chains that meet share the rest of their way.
        let mut made: BTreeMap<u32, Ref> = returns.iter().copied().collect();
        for (mut call, mut node) in returns {
            let end = self.stack.nodes[call as usize].chain_end;
            loop {
                let edge = self.stack.known_edge(call);
                let site = &tables.sites[edge.site as usize];
                let Move::Reduce(alternative, _) =
                    tables.moves[tables.states[site.to as usize].moves as usize]
                else {
                    unreachable!("a tail call is followed by one reduction")
                };
                let (children, exit) = (
                    arena.join(edge.item, node.called(site.is(Site::RECORDED))),
                    Ref::exit(alternative),
                );
                call = edge.caller;
                if call == end {
                    break derivations.push((children, exit));
                }
                if let Some(&shared) = made.get(&call) {
                    break arena.add_derivation(shared, children, exit);
                }
                node = arena.node(children, exit);
                made.insert(call, node);
            }
        }
        arena.set_derivations(top, &derivations);
    }
}
