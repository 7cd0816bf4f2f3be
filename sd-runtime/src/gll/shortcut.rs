//! Returns through many calls of right recursion in one step, as Leo does for Earley's parser.
//!
//! In `S = L "x" "y"; L = "x" L | ()`, each `x` may end the list, and returning through all the open
//! `L`s each time is quadratic. So the outermost `L` gets a placeholder at once, and the nodes in
//! between are made only for the placeholders that survive. GLL is correct without this file.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::Gll;
use super::gss::{Edge, EdgeId, GssNodeId};
use super::sppf::{Ref, Sppf, Target};
use super::step::Step;
use crate::ids::Looseness;
use crate::tables::{Move, Site, Tables};

/// Fewer returns in a row are cheaper to make than to expand.
const MANY_RETURNS: usize = 32;

#[derive(Default)]
pub(super) struct Shortcuts {
    /// For each placeholder, the call that returned and its node.
    taken: Vec<(GssNodeId, Ref)>,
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
        self.in_use |= self.tail_returns > MANY_RETURNS;
        self.tail_returns = 0;
    }

    pub fn memory(&self) -> usize {
        size_of_val(&*self.taken)
    }
}

impl<const FOREST: bool> Step<'_, FOREST> {
    /// Returns whether the return of `node` from the earlier call `stack` has been dealt with.
    #[inline(always)]
    pub(super) fn take_shortcut(&mut self, stack: GssNodeId, node: Ref) -> bool {
        if self.tail_edge(stack).is_none() {
            return false;
        }
        self.gll.shortcuts.tail_returns += 1;
        if self.gll.shortcuts.in_use {
            self.skip_to_outermost(stack, node);
        }
        self.gll.shortcuts.in_use
    }

    /// The edge of a call that has one caller, which will only reduce and return.
    #[inline(always)]
    fn tail_edge(&mut self, stack: GssNodeId) -> Option<Edge> {
        let newest = self.gll.gss.newest_edge(self.tables, self.trunk, stack);
        let edge = self.gll.gss.edge(newest)?;
        (edge.older == EdgeId::NONE && self.tables.site(edge.site).is(Site::TAIL)).then_some(edge)
    }

    #[inline(never)]
    fn skip_to_outermost(&mut self, stack: GssNodeId, node: Ref) {
        let mut last = stack;
        while self.gll.gss[last].outermost == GssNodeId::NONE
            && let Some(edge) = self.tail_edge(last)
        {
            last = edge.caller;
        }
        let gss = &mut self.gll.gss;
        let known = gss[last].outermost;
        let outermost = if known == GssNodeId::NONE { last } else { known };
        let mut passed = stack;
        while passed != last {
            gss[passed].outermost = outermost;
            passed = gss.known_edge(passed).caller;
        }
        let after = self.tables.after_reduction(gss[outermost].entry, Looseness(0));
        let placeholder = Ref::shortcut(self.gll.shortcuts.taken.len());
        if FOREST {
            self.gll.shortcuts.taken.push((stack, node));
        }
        self.add(after, outermost, Ref::NONE.then(placeholder));
    }
}

impl Gll {
    /// Replaces the placeholders that can be reached from `children`, or from the traced callers.
    /// None is in a node below the index `floor`.
    pub fn expand_shortcuts(
        &self,
        tables: &Tables<'_>,
        sppf: &mut Sppf,
        children: Ref,
        floor: usize,
    ) {
        if self.shortcuts.taken.is_empty() {
            return;
        }
        let mut seen = Vec::new();
        let mut pending: Vec<Ref> = self.gss.callers().map(|edge| edge.children).collect();
        pending.push(children);
        while let Some(next) = pending.pop() {
            let Some(index) = next.index().and_then(|index| index.checked_sub(floor)) else {
                continue;
            };
            seen.resize(seen.len().max(index + 1), false);
            if core::mem::replace(&mut seen[index], true) {
                continue;
            }
            if sppf.derivations(next).any(|it| matches!(it.right.target(), Target::Shortcut(_))) {
                self.expand(tables, sppf, next);
            }
            pending.extend(sppf.derivations(next).flat_map(|it| [it.left, it.right]));
        }
    }

    /// Makes the nodes between `top` and the calls whose returns were cut short to it.
    fn expand(&self, tables: &Tables<'_>, sppf: &mut Sppf, top: Ref) {
        let (mut derivations, mut returns) = (Vec::new(), Vec::new());
        for derivation in sppf.derivations(top) {
            match derivation.right.target() {
                Target::Shortcut(index) => returns.push(self.shortcuts.taken[index]),
                _ => derivations.push(derivation),
            }
        }
        // Returns that meet share the rest of their way.
        let mut made: BTreeMap<GssNodeId, Ref> = returns.iter().copied().collect();
        for (mut call, mut node) in returns {
            let outermost = self.gss[call].outermost;
            loop {
                let edge = self.gss.known_edge(call);
                let site = tables.site(edge.site);
                let Move::Reduce { alternative, .. } =
                    tables.moves[tables.state(site.to).moves as usize]
                else {
                    unreachable!("a tail call is followed by one reduction")
                };
                let children = sppf.join(edge.children.then(node.called(site.is(Site::RECORDED))));
                let derivation = children.then(Ref::exit(alternative));
                call = edge.caller;
                if call == outermost {
                    break derivations.push(derivation);
                }
                if let Some(&shared) = made.get(&call) {
                    break sppf.add_derivation(shared, derivation);
                }
                node = sppf.node(derivation);
                made.insert(call, node);
            }
        }
        sppf.set_derivations(top, &derivations);
    }
}
