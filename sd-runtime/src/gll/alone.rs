//! A lone thread on a branching stack needs no descriptors. GLL is correct without this file.
//!
//! Where two readings both call a rule, the fork lasts until that call returns, though there may be
//! only one way through it. So while one move is selected, it is made at once, as the deterministic
//! parser would (McPeak and Necula do the same for GLR, in *Elkhound*).

use super::Thread;
use super::gss::{Edge, EdgeId};
use super::sppf::Ref;
use super::step::Step;
use crate::ids::Position;
use crate::tables::{Move, Site};

/// A few empty rules can make a tree exponentially large, which GLL shares and this would not.
const MAX_MOVES: usize = 64;

impl<const FOREST: bool> Step<'_, FOREST> {
    /// Gives the thread after the token, or else as it is where it takes GLL to go on.
    #[inline(always)]
    pub(super) fn run_alone(
        &mut self,
        thread: Thread,
        position: Position,
    ) -> Result<Thread, Thread> {
        let (tables, token) = (self.tables, self.token);
        let Thread { mut state, mut stack, mut children } = thread;
        for _ in 0..MAX_MOVES {
            let Ok(step) = tables.only_move(state, token) else { break };
            let mut so_far = || if FOREST { self.sppf.join(children) } else { Ref::NONE };
            self.work += 1;
            children = match step {
                Move::Shift { to, recorded } => {
                    let children = so_far().then(Ref::token(position, recorded));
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
}
