//! Where the GSS meets the deterministic parser's stack, which is its *trunk*.
//!
//! A fork must cost nothing for the calls that are open around it. So a frame of the trunk is
//! *lifted* into a GSS node only when a thread returns to it. When one thread is left, and one path
//! leads from it to the trunk, the calls on that path become frames and GLL hands back.

use alloc::vec::Vec;

use super::gss::{Edge, EdgeId, Gss, GssNodeId};
use super::sppf::Ref;
use crate::ids::{EntryId, SiteId};
use crate::tables::Tables;

/// A caller that waits on the deterministic parser's stack, with the offset at which its node starts
/// and the height of its highest child.
#[derive(Clone, Copy)]
pub struct Frame {
    pub site: SiteId,
    pub start: u32,
    pub so_far: ChildrenSoFar,
    pub height: u32,
}

/// Where the children of an unfinished node are: on a stack, or in the SPPF if the parse makes a
/// forest. That holds for a whole parse, so it takes no tag, and a frame stays 16 bytes.
#[derive(Clone, Copy, Default)]
pub struct ChildrenSoFar(u32);

impl ChildrenSoFar {
    /// They are all from this index on, among the recorded children or the nodes of a tree.
    #[inline(always)]
    pub(crate) fn on_stack(first: usize) -> Self {
        ChildrenSoFar(first as u32)
    }

    #[inline(always)]
    pub(crate) fn first(self) -> usize {
        self.0 as usize
    }

    #[inline(always)]
    pub(crate) fn in_forest(node: Ref) -> Self {
        ChildrenSoFar(node.0)
    }

    #[inline(always)]
    pub(crate) fn node(self) -> Ref {
        Ref(self.0)
    }
}

/// How a GSS node leads down to the trunk.
#[derive(Clone, Copy)]
pub(super) enum Descent {
    /// It was lifted, and has `depth` frames below it. It has no edge until it first returns.
    InTrunk {
        depth: u32,
    },
    Unknown,
    /// By one path, which meets the trunk at `depth`.
    OnePath {
        depth: u32,
    },
    SeveralPaths,
}

/// What the GSS knows of its trunk.
#[derive(Default)]
pub(super) struct Footing {
    /// Whether frames have their children in the SPPF. If not, those have been built already.
    is_in_forest: bool,
    /// The least depth that has been lifted.
    lowest: u32,
    /// The edges that `trace_callers` last followed.
    traced: Vec<Edge>,
}

impl Gss {
    /// Returns the node for the innermost call of the trunk.
    pub(super) fn begin(
        &mut self,
        tables: &Tables<'_>,
        trunk: &[Frame],
        is_in_forest: bool,
    ) -> GssNodeId {
        self.latest_calls.resize(tables.entries.len(), GssNodeId::NONE);
        self.footing.is_in_forest = is_in_forest;
        self.lift(tables, trunk)
    }

    /// Makes the node for the call that the last of `frames` waits for.
    fn lift(&mut self, tables: &Tables<'_>, frames: &[Frame]) -> GssNodeId {
        let entry = frames.last().map_or(EntryId::NONE, |frame| tables.site(frame.site).entry);
        self.footing.lowest = frames.len() as u32;
        self.add_node(entry, EdgeId::NONE, Descent::InTrunk { depth: frames.len() as u32 })
    }

    /// The first edge for a return to follow. In the trunk, the caller is lifted if need be.
    #[inline(always)]
    pub(super) fn newest_edge(
        &mut self,
        tables: &Tables<'_>,
        trunk: &[Frame],
        node: GssNodeId,
    ) -> EdgeId {
        if self[node].edges == EdgeId::NONE
            && let Some(depth @ 1..) = self.trunk_depth(node)
        {
            self.lift_caller(tables, &trunk[..depth], node);
        }
        self[node].edges
    }

    #[inline(never)]
    fn lift_caller(&mut self, tables: &Tables<'_>, frames: &[Frame], callee: GssNodeId) {
        let Some((frame, below)) = frames.split_last() else { return };
        let children = if self.footing.is_in_forest { frame.so_far.node() } else { Ref::TRUNK };
        let caller = self.lift(tables, below);
        self.add_edge(callee, Edge::new(frame.site, caller, children));
    }

    /// How many frames lie below a node that was lifted from the trunk.
    #[inline(always)]
    pub fn trunk_depth(&self, node: GssNodeId) -> Option<usize> {
        if let Descent::InTrunk { depth } = self[node].descent {
            Some(depth as usize)
        } else {
            None
        }
    }

    /// Whether a lone thread on `node`, `tokens` after the fork, should go on deterministically.
    ///
    /// If a dead thread returned through many frames, the next fork may lift them all again. So GLL
    /// waits one token for each lifted frame beyond the first 64, which keeps that work linear.
    pub fn can_hand_back(&mut self, node: GssNodeId, tokens: usize) -> bool {
        const FREE_FRAMES: usize = 64;
        matches!(self.descent(node), Descent::OnePath { depth }
            if (depth - self.footing.lowest) as usize <= FREE_FRAMES + tokens)
    }

    /// Notes the answer on the nodes that it passes, so that each is walked once.
    fn descent(&mut self, start: GssNodeId) -> Descent {
        let mut node = start;
        let descent = loop {
            match self[node].descent {
                Descent::InTrunk { depth } => break Descent::OnePath { depth },
                Descent::Unknown if self.known_edge(node).older == EdgeId::NONE => {
                    node = self.known_edge(node).caller
                }
                Descent::Unknown => break Descent::SeveralPaths,
                known => break known,
            }
        };
        let mut passed = start;
        while passed != node {
            self[passed].descent = descent;
            passed = self.known_edge(passed).caller;
        }
        descent
    }

    /// Follows the one path from `node` to the trunk, and returns the depth at which they meet.
    pub fn trace_callers(&mut self, mut node: GssNodeId) -> usize {
        self.footing.traced.clear();
        loop {
            if let Some(depth) = self.trunk_depth(node) {
                return depth;
            }
            let edge = self.known_edge(node);
            self.footing.traced.push(edge);
            node = edge.caller;
        }
    }

    /// The edges of that path, outermost first.
    pub fn callers(&self) -> impl Iterator<Item = &Edge> {
        self.footing.traced.iter().rev()
    }

    /// The same as frames, for a parse that needs no spans or heights.
    pub fn frames(&self) -> impl Iterator<Item = Frame> {
        self.callers().map(|edge| {
            let so_far = ChildrenSoFar::in_forest(edge.children);
            Frame { site: edge.site, start: 0, so_far, height: 0 }
        })
    }
}
