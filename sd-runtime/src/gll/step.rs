//! The main loop of GLL, for one token. `add`, `create` and `pop` have the literature's names.

use super::descriptors::Descriptor;
use super::gss::{Edge, GssNodeId};
use super::popped::Popped;
use super::sppf::{Derivation, Ref, Sppf};
use super::{Frame, Gll, Thread};
use crate::ids::{Position, StateId, TokenId};
use crate::tables::{Move, Moves, Site, State, Tables};

/// The work at one position. Without `FOREST` it only recognizes, and leaves `sppf` alone.
pub(super) struct Step<'s, const FOREST: bool> {
    pub gll: &'s mut Gll,
    pub tables: &'s Tables<'s>,
    pub trunk: &'s [Frame],
    pub token: TokenId,
    pub position: Position,
    pub sppf: &'s mut Sppf,
    pub work: usize,
}

/// A state in which the token selects some moves.
#[derive(Clone, Copy)]
struct Arrival {
    state: StateId,
    moves: Moves,
    is_sole: bool,
}

impl<const FOREST: bool> Step<'_, FOREST> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run(mut self, given: &[Thread]) -> usize {
        self.gll.descriptors.clear();
        self.gll.survivors.clear();
        let threads = match *given {
            [only] if self.may_run_alone(only) => match self.run_alone(only) {
                Ok(survivor) => {
                    self.gll.survivors.push(survivor);
                    return self.work;
                }
                Err(stopped) => &[stopped][..],
            },
            _ => given,
        };
        // Calls that `run_alone` made count as old from here, and may be made once more. No tree is
        // found twice by that, since each has one caller and gains no other.
        self.gll.popped.clear();
        self.gll.gss.next_position();
        self.gll.shortcuts.next_position();
        for thread in threads {
            self.resume(thread);
        }
        // The set is its own work list: those from `done` on are still to do.
        let mut done = 0;
        while let Some(Descriptor { stack, node, moves, .. }) = self.gll.descriptors.get(done) {
            done += 1;
            for index in moves.indices() {
                match self.tables.moves[index] {
                    Move::Shift { to, recorded } => {
                        let children = node.then(Ref::token(self.position, recorded));
                        self.gll.survivors.push(Thread { state: to, stack, children });
                    }
                    Move::Call { site, start } => self.create(Edge::new(site, stack, node), start),
                    Move::Reduce { alternative, kind } => {
                        // The call goes on from a state that depends on its entry and the node made.
                        let after = self.tables.after_reduction(self.gll.gss[stack].entry, kind);
                        self.add(after, stack, node.then(Ref::exit(alternative)));
                    }
                    Move::Return { site_offset } => self.pop(stack, Popped { node, site_offset }),
                }
            }
        }
        self.work
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn resume(&mut self, &Thread { state, stack, children }: &Thread) {
        let info = self.tables.state(state);
        if children.right == Ref::NONE && info.is(State::AFTER) {
            // The fork came just after a reduction. A return must give that symbol node itself, and
            // `add` would wrap it in an intermediate node.
            let moves = self.tables.choice(info, self.token).of(info);
            self.gll.descriptors.push(Descriptor { state, stack, node: children.left, moves });
        } else {
            self.add(state, stack, children);
        }
    }

    /// Notes that the call `stack` has reached `state` with these children. If it had done so
    /// already, they are only one more derivation of that descriptor's node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn add(&mut self, state: StateId, stack: GssNodeId, children: Derivation) {
        self.add_to(self.arrival(state), stack, children);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn arrival(&self, state: StateId) -> Option<Arrival> {
        let info = self.tables.state(state);
        let choice = self.tables.choice(info, self.token);
        let is_sole = info.is(State::SOLE);
        (!choice.is_none()).then(|| Arrival { state, moves: choice.of(info), is_sole })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add_to(&mut self, arrival: Option<Arrival>, stack: GssNodeId, children: Derivation) {
        self.work += 1;
        let Some(Arrival { state, moves, is_sole }) = arrival else { return };
        let descriptors = &mut self.gll.descriptors;
        // Most states are `SOLE`, with one way in. No second derivation can come, so nothing is listed.
        if is_sole {
            let node = if FOREST { self.sppf.join(children) } else { Ref::NONE };
            descriptors.push(Descriptor { state, stack, node, moves });
            return;
        }
        let new = || {
            let node = if FOREST { self.sppf.node(children) } else { Ref::NONE };
            Descriptor { state, stack, node, moves }
        };
        let list = &mut self.gll.gss[stack].descriptors;
        if let Some(node) = descriptors.find_or_insert(state, stack, list, new)
            && FOREST
        {
            self.sppf.add_derivation(node, children);
        }
    }

    /// Makes a call. Only the first caller of an entry at this position starts it. Later ones, such
    /// as a rule that is left-recursive through another, only add their edge and wait.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn create(&mut self, edge: Edge, start: StateId) {
        let entry = self.tables.site(edge.site).entry;
        if let Some(callee) = self.gll.gss.called_here(entry) {
            self.work += 1;
            let mut next = self.gll.gss[callee].popped;
            self.gll.gss.add_edge(callee, edge);
            while let Some((popped, older)) = self.gll.popped.get(next) {
                self.go_back(edge, popped);
                next = older;
            }
        } else {
            let callee = self.gll.gss.add_call(entry, edge);
            if !self.start_directly(start, callee, edge) {
                self.add(start, callee, Ref::NONE.then(Ref::NONE));
            }
        }
    }

    /// Returns from the call `stack` to each of its callers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pop(&mut self, stack: GssNodeId, popped: Popped) {
        let mut next = self.gll.gss.newest_edge(self.tables, self.trunk, stack);
        if self.gll.gss.is_new(stack) {
            self.gll.popped.insert(&mut self.gll.gss[stack].popped, popped);
        } else if self.is_tail_call(next) && self.take_shortcut(stack, popped.node) {
            return;
        }
        // As `go_back` for each, but a row of callers at one site shares the look-ups.
        while let Some(mut edge) = self.gll.gss.edge(next) {
            let site = self.tables.site(edge.site + popped.site_offset);
            let child = popped.node.called(site.is(Site::RECORDED));
            let arrival = self.arrival(site.to);
            loop {
                self.add_to(arrival, edge.caller, edge.children.then(child));
                next = edge.older;
                match self.gll.gss.edge(next) {
                    Some(older) if older.site == edge.site => edge = older,
                    _ => break,
                }
            }
        }
    }

    /// Lets one caller go on, with the callee's node as its next child.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn go_back(&mut self, edge: Edge, Popped { node, site_offset }: Popped) {
        let site = self.tables.site(edge.site + site_offset);
        self.add(site.to, edge.caller, edge.children.then(node.called(site.is(Site::RECORDED))));
    }
}
