//! Returns through many calls of right recursion in one step, as Leo does for Earley's parser.
//!
//! In `S = L "x" "y"; L = "x" L | ()`, each `x` may end the list, and returning through all the open
//! `L`s each time is quadratic. So the outermost `L` gets a placeholder at once, and the nodes in
//! between are made only for the placeholders that survive. GLL is correct without this file.

use alloc::vec::Vec;

use super::Gll;
use super::gss::{Edge, EdgeId, Gss, GssNodeId};
use super::sppf::{Ref, Sppf, Target};
use super::step::Step;
use crate::collections::{CollectVec, Map, PushAll};
use crate::ids::{AlternativeId, StateId};
use crate::tables::{Move, Site, Tables};

/// Fewer returns in a row are cheaper to make than to expand.
const MANY_RETURNS: usize = 32;

#[derive(Default)]
pub(super) struct Shortcuts {
    /// For each placeholder, the call that returned and its node.
    taken: Vec<(GssNodeId, Ref)>,
    /// Changes only between positions, so that one node is never made in both ways.
    pub in_use: bool,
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
    /// Whether a call whose newest edge this is has one caller, which will only reduce after it.
    #[inline(always)]
    pub(super) fn is_tail_call(&self, newest: EdgeId) -> bool {
        let is_tail = |edge: Edge| self.tables.site(edge.site).is(Site::TAIL);
        self.gll.gss.edge(newest).is_some_and(|edge| edge.older == EdgeId::NONE && is_tail(edge))
    }

    /// Returns whether the return of `node` from the earlier tail call `stack` has been dealt with.
    #[inline(always)]
    pub(super) fn take_shortcut(&mut self, stack: GssNodeId, node: Ref) -> bool {
        self.gll.shortcuts.tail_returns += 1;
        if self.gll.shortcuts.in_use {
            // With a copy, the step's own fields can stay in registers.
            let mut step = Step::<FOREST> { gll: self.gll, sppf: self.sppf, ..*self };
            step.skip_to_outermost(stack, node);
            self.work = step.work;
        }
        self.gll.shortcuts.in_use
    }

    #[inline(never)]
    fn skip_to_outermost(&mut self, stack: GssNodeId, node: Ref) {
        let mut last = stack;
        while self.gll.gss[last].outermost == GssNodeId::NONE
            && let edge = self.gll.gss.known_edge(last)
            && only_returns(self.tables, &self.gll.gss, edge)
            && let newest = self.gll.gss.newest_edge(self.tables, self.trunk, edge.caller)
            && self.is_tail_call(newest)
        {
            last = edge.caller;
        }
        let gss = &mut self.gll.gss;
        let known = gss[last].outermost;
        let outermost = if known == GssNodeId::NONE { last } else { known };
        gss[last].outermost = outermost;
        let mut passed = stack;
        while passed != last {
            gss[passed].outermost = outermost;
            passed = gss.known_edge(passed).caller;
        }
        let edge = gss.known_edge(outermost);
        let Some((_, after)) = reductions(self.tables, gss, edge).next() else {
            unreachable!("a tail call is followed by a reduction")
        };
        let placeholder = Ref::shortcut(self.gll.shortcuts.taken.len());
        if FOREST {
            self.gll.shortcuts.taken.push((stack, node));
        }
        self.add(after, edge.caller, Ref::NONE.then(placeholder));
    }
}

/// The reductions that a caller cannot but make after a return, each with the state after it. There
/// are several where the caller's rule is read within a call of its parent, as that one's only child.
fn reductions(
    tables: &Tables<'_>,
    gss: &Gss,
    edge: Edge,
) -> impl Iterator<Item = (AlternativeId, StateId)> {
    let (entry, mut state) = (gss[edge.caller].entry, tables.site(edge.site).to);
    core::iter::from_fn(move || {
        let Move::Reduce { alternative, kind } = tables.forced_move(state)? else { return None };
        state = tables.after_reduction(entry, kind);
        Some((alternative, state))
    })
}

/// Whether the caller can do nothing after those reductions but return.
fn only_returns(tables: &Tables<'_>, gss: &Gss, edge: Edge) -> bool {
    let (count, last) =
        reductions(tables, gss, edge).fold((0, None), |it, (_, after)| (it.0 + 1, Some(after)));
    // `expand` finds the node that a call returned and adds to it, but may make a second copy of those
    // below it. `#[prefer]` chooses within one node, so it must not meet copies.
    last.is_some_and(|after| matches!(tables.forced_move(after), Some(Move::Return { .. })))
        && (count == 1 || !tables.has_preferences)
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
        let mut pending: Vec<Ref> = self.gss.callers().map(|edge| edge.children).collect_vec();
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
            pending.push_all(sppf.derivations(next).flat_map(|it| [it.left, it.right]));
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
        // Returns that meet share the rest of their way. The key is a call and the state after a
        // reduction in it, or no state for the node that it returns.
        let mut made: Map<(GssNodeId, StateId), Ref> =
            returns.iter().map(|&(call, node)| ((call, StateId::NONE), node)).collect();
        'returns: for (index, &(mut call, mut node)) in returns.iter().enumerate() {
            let outermost = self.gss[call].outermost;
            loop {
                let edge = self.gss.known_edge(call);
                let recorded = tables.site(edge.site).is(Site::RECORDED);
                node = sppf.join(edge.children.then(node.called(recorded)));
                for (alternative, after) in reductions(tables, &self.gss, edge) {
                    let derivation = node.then(Ref::exit(alternative));
                    if call == outermost {
                        derivations.push(derivation);
                        continue 'returns;
                    }
                    let is_last = matches!(tables.forced_move(after), Some(Move::Return { .. }));
                    let key = (edge.caller, if is_last { StateId::NONE } else { after });
                    if let Some(&shared) = made.get(&key) {
                        sppf.add_derivation(shared, derivation);
                        continue 'returns;
                    }
                    node = sppf.node(derivation);
                    if index + 1 < returns.len() {
                        made.insert(key, node);
                    }
                }
                call = edge.caller;
            }
        }
        sppf.set_derivations(top, &derivations);
    }
}
