//! The graph-structured stack (GSS): the call stacks of all threads, with equal calls merged.
//!
//! A node is one call: an entry, called at one position. It has an edge back to each caller, so
//! every path from a node to the bottom is one ordinary stack. A return removes nothing, since the
//! same call may return again after more tokens.

use alloc::vec::Vec;
use core::ops::{Index, IndexMut};

use super::descriptors::DescriptorId;
use super::popped::PoppedId;
use super::sppf::Ref;
use super::trunk::{Descent, Footing};
use crate::ids::{EntryId, SiteId, ids};

ids! {
    pub(crate) struct GssNodeId;
    pub(super) struct EdgeId;
}

/// Its size is rounded up to a power of two, so that it is quick to find.
#[derive(Clone, Copy)]
#[repr(align(8))]
pub(crate) struct GssNode {
    pub(super) entry: EntryId,
    /// The heads of three linked lists. `descriptors` and `popped` hold only within one position.
    pub(super) edges: EdgeId,
    pub(super) descriptors: DescriptorId,
    pub(super) popped: PoppedId,
    /// For `shortcut`: the outermost tail call of the recursion that it is in, once that is known.
    pub(super) outermost: GssNodeId,
    pub(super) descent: Descent,
}

/// The way back to one caller.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    /// Where the caller goes on.
    pub site: SiteId,
    pub caller: GssNodeId,
    /// The SPPF node for the caller's children before the call.
    pub children: Ref,
    /// The edge that the same node had before this one.
    pub(super) older: EdgeId,
}

impl Edge {
    #[inline(always)]
    pub(super) fn new(site: SiteId, caller: GssNodeId, children: Ref) -> Edge {
        Edge { site, caller, children, older: EdgeId::NONE }
    }
}

#[derive(Default)]
pub(crate) struct Gss {
    nodes: Vec<GssNode>,
    edges: Vec<Edge>,
    /// By entry, its latest call. Stale ones are recognised, which is cheaper than clearing them.
    pub(super) latest_calls: Vec<GssNodeId>,
    /// The first node that was made at the current position.
    first_new: GssNodeId,
    pub(super) footing: Footing,
}

impl Gss {
    pub(super) fn clear(&mut self) {
        self.nodes.clear();
        self.edges.clear();
    }

    pub(super) fn memory(&self) -> usize {
        size_of_val(&*self.nodes) + size_of_val(&*self.edges)
    }

    /// Whether ids are about to run out.
    pub fn is_full(&self) -> bool {
        self.edges.len() >= 1 << 31
    }

    /// Nodes are numbered in the order in which they were made.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn next_position(&mut self) {
        self.first_new = GssNodeId::new(self.nodes.len());
    }

    /// Whether the call was made at the current position.
    #[inline(always)]
    pub fn is_new(&self, node: GssNodeId) -> bool {
        node >= self.first_new && self.trunk_depth(node).is_none()
    }

    #[inline(always)]
    pub(super) fn called_here(&self, entry: EntryId) -> Option<GssNodeId> {
        let latest = self.latest_calls[entry.index()];
        let node = self.nodes.get(latest.index())?;
        (self.is_new(latest) && node.entry == entry).then_some(latest)
    }

    #[inline]
    pub(super) fn add_call(&mut self, entry: EntryId, edge: Edge) -> GssNodeId {
        self.edges.push(edge);
        let node = self.add_node(entry, EdgeId::new(self.edges.len() - 1), Descent::Unknown);
        self.latest_calls[entry.index()] = node;
        node
    }

    #[inline]
    pub(super) fn add_node(
        &mut self,
        entry: EntryId,
        edges: EdgeId,
        descent: Descent,
    ) -> GssNodeId {
        let (descriptors, popped, outermost) =
            (DescriptorId::NONE, PoppedId::NONE, GssNodeId::NONE);
        self.nodes.push(GssNode { entry, edges, descriptors, popped, outermost, descent });
        GssNodeId::new(self.nodes.len() - 1)
    }

    #[inline]
    pub(super) fn add_edge(&mut self, node: GssNodeId, edge: Edge) {
        let newest = &mut self.nodes[node.index()].edges;
        self.edges.push(Edge { older: *newest, ..edge });
        *newest = EdgeId::new(self.edges.len() - 1);
    }

    #[inline(always)]
    pub(super) fn edge(&self, id: EdgeId) -> Option<Edge> {
        self.edges.get(id.index()).copied()
    }

    /// The newest edge of a node that is known to have one.
    pub(super) fn known_edge(&self, node: GssNodeId) -> Edge {
        self.edges[self[node].edges.index()]
    }

    /// The edges of a node outside the trunk, newest first. The last is the call that made the
    /// node, so its caller is an older node.
    pub fn edges(&self, node: GssNodeId) -> impl Iterator<Item = Edge> {
        core::iter::successors(self.edge(self[node].edges), |edge| self.edge(edge.older))
    }
}

impl Index<GssNodeId> for Gss {
    type Output = GssNode;

    #[inline(always)]
    fn index(&self, node: GssNodeId) -> &GssNode {
        &self.nodes[node.index()]
    }
}

impl IndexMut<GssNodeId> for Gss {
    #[inline(always)]
    fn index_mut(&mut self, node: GssNodeId) -> &mut GssNode {
        &mut self.nodes[node.index()]
    }
}
