//! Makes moves without descriptors where there is only one way to go on, as the deterministic parser
//! would. GLL is correct without this file.

use super::Thread;
use super::gss::{Edge, EdgeId, GssNodeId};
use super::popped::Popped;
use super::sppf::Ref;
use super::step::Step;
use crate::ids::StateId;
use crate::tables::{Move, Site};

/// A few empty rules can make a tree exponentially large, which GLL shares and this would not.
const MAX_MOVES: usize = 64;

impl<const FOREST: bool> Step<'_, FOREST> {
    /// A thread that has not just taken a token is the deterministic parser's, which could not go on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn may_run_alone(&self, thread: Thread) -> bool {
        thread.children.right != Ref::NONE && !self.gll.is_watched && !self.gll.shortcuts.in_use
    }

    /// Where two readings both call a rule, the fork lasts until that call returns, though there is
    /// one thread in it. This lets such a thread take the token. If it meets a fork or a call with
    /// several callers first, the error is the thread as it is there, for a full step to go on from.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn run_alone(&mut self, thread: Thread) -> Result<Thread, Thread> {
        let (tables, token) = (self.tables, self.token);
        let Thread { mut state, mut stack, mut children } = thread;
        for _ in 0..MAX_MOVES {
            let Ok(step) = tables.only_move(state, token) else { break };
            let mut so_far = || if FOREST { self.sppf.join(children) } else { Ref::NONE };
            self.work += 1;
            children = match step {
                Move::Shift { to, recorded } => {
                    let children = so_far().then(Ref::token(self.position, recorded));
                    return Ok(Thread { state: to, stack, children });
                }
                Move::Call { site, start } => {
                    let edge = Edge::new(site, stack, so_far());
                    (state, stack) = (start, self.gll.gss.add_call(tables.site(site).entry, edge));
                    Ref::NONE.then(Ref::NONE)
                }
                Move::Reduce { alternative, kind } => {
                    let derivation = so_far().then(Ref::exit(alternative));
                    state = tables.after_reduction(self.gll.gss[stack].entry, kind);
                    (if FOREST { self.sppf.node(derivation) } else { Ref::NONE }).then(Ref::NONE)
                }
                Move::Return { site_offset } => {
                    let newest = self.gll.gss.newest_edge(tables, self.trunk, stack);
                    let only = self.gll.gss.edge(newest).filter(|edge| edge.older == EdgeId::NONE);
                    let Some(edge) = only else { break };
                    let site = tables.site(edge.site + site_offset);
                    (state, stack) = (site.to, edge.caller);
                    edge.children.then(so_far().called(site.is(Site::RECORDED)))
                }
            };
        }
        Err(Thread { state, stack, children })
    }

    /// Most new calls just take the token, or match nothing and return. Returns whether this one did.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn start_directly(&mut self, start: StateId, callee: GssNodeId, edge: Edge) -> bool {
        match self.tables.only_move(start, self.token) {
            _ if self.gll.is_watched => return false,
            Ok(Move::Shift { to, recorded }) => {
                let children = Ref::NONE.then(Ref::token(self.position, recorded));
                self.gll.survivors.push(Thread { state: to, stack: callee, children });
            }
            Ok(Move::Reduce { alternative, kind }) => {
                let after = self.tables.after_reduction(self.gll.gss[callee].entry, kind);
                let Some(Move::Return { site_offset }) = self.tables.forced_move(after) else {
                    return false;
                };
                let empty = Ref::NONE.then(Ref::exit(alternative));
                let popped = Popped {
                    node: if FOREST { self.sppf.node(empty) } else { Ref::NONE },
                    site_offset,
                };
                self.gll.popped.insert(&mut self.gll.gss[callee].popped, popped);
                self.go_back(edge, popped);
            }
            _ => return false,
        }
        self.work += 1;
        true
    }
}
