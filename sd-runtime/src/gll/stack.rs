//! The graph-structured stack.

use alloc::vec::Vec;

use super::{Gll, Ground};
use crate::forest::arena::Ref;

pub(super) const NIL: u32 = u32::MAX;

/// One call, shared by all who made it at one position.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub entry: u32,
    /// The newest edge. A trunk node has none until it is first left.
    edges: u32,
    /// Heads of lists that hold only while one position is worked on.
    pub descriptors: u32,
    pub empty_matches: u32,
    /// The last call in the chain of right recursion that this one starts, once that is known.
    pub chain_end: u32,
    shape: Shape,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    /// It stands for the frame at this depth.
    Trunk(u32),
    Unknown,
    /// One path leads to the trunk, and meets it at this depth.
    Line(u32),
    Branching,
}

/// The way back to one caller, whose children so far are `item`.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub site: u32,
    pub caller: u32,
    pub item: Ref,
    pub next: u32,
}

#[derive(Default)]
pub(super) struct Stack {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// The least depth that has a node.
    lowest: u32,
    /// The edges from one node down to the trunk.
    traced: Vec<Edge>,
}

impl Node {
    #[inline]
    pub fn is_trunk(&self) -> bool {
        matches!(self.shape, Shape::Trunk(_))
    }
}

impl Stack {
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.edges.clear();
    }

    pub fn memory(&self) -> usize {
        size_of_val(&*self.nodes) + size_of_val(&*self.edges)
    }

    #[inline]
    fn add_node(&mut self, entry: u32, edges: u32, shape: Shape) -> u32 {
        self.nodes.push(Node {
            entry,
            edges,
            descriptors: NIL,
            empty_matches: NIL,
            chain_end: NIL,
            shape,
        });
        self.nodes.len() as u32 - 1
    }

    #[inline]
    pub fn push(&mut self, entry: u32, edge: Edge) -> u32 {
        self.edges.push(edge);
        self.add_node(entry, self.edges.len() as u32 - 1, Shape::Unknown)
    }

    #[inline]
    pub fn add_edge(&mut self, node: u32, edge: Edge) {
        let head = &mut self.nodes[node as usize].edges;
        self.edges.push(Edge { next: *head, ..edge });
        *head = self.edges.len() as u32 - 1;
    }

    /// Makes the node for the trunk's frame at `depth`.
    pub fn lift(&mut self, ground: &Ground<'_>, depth: usize) -> u32 {
        let site = depth.checked_sub(1).map(|below| ground.trunk[below].site);
        self.lowest = depth as u32;
        self.add_node(
            site.map_or(NIL, |site| ground.tables.sites[site as usize].entry),
            NIL,
            Shape::Trunk(depth as u32),
        )
    }

    #[inline]
    pub fn first_edge(&mut self, ground: &Ground<'_>, node: u32) -> u32 {
        if let Node { edges: NIL, shape: Shape::Trunk(depth @ 1..), .. } = self.nodes[node as usize]
        {
            let frame = ground.trunk[depth as usize - 1];
            let item = if ground.trunk_has_items { Ref(frame.base) } else { Ref::TRUNK };
            let caller = self.lift(ground, depth as usize - 1);
            self.add_edge(node, Edge { site: frame.site, caller, item, next: NIL });
        }
        self.nodes[node as usize].edges
    }

    /// The newest edge of a node that has been left before, or is not in the trunk.
    pub fn known_edge(&self, node: u32) -> Edge {
        self.edges[self.nodes[node as usize].edges as usize]
    }

    /// The depth at which the node's one path meets the trunk, if it has only one.
    fn meets_trunk(&mut self, start: u32) -> Option<u32> {
        let mut node = start;
        let shape = loop {
            match self.nodes[node as usize].shape {
                Shape::Trunk(depth) => break Shape::Line(depth),
                Shape::Unknown if self.known_edge(node).next == NIL => {
                    node = self.known_edge(node).caller
                }
                Shape::Unknown => break Shape::Branching,
                known => break known,
            }
        };
        let mut passed = start;
        while passed != node {
            self.nodes[passed as usize].shape = shape;
            passed = self.known_edge(passed).caller;
        }
        if let Shape::Line(depth) = shape { Some(depth) } else { None }
    }
}

impl Gll {
    /// Whether a lone thread on `node`, `tokens` after the fork, should go on deterministically.
    ///
    /// Frames that only dead threads returned to would be lifted again by the next fork. So that this
    /// stays linear, many of them must first be paid for with as many tokens.
    pub fn can_hand_back(&mut self, node: u32, tokens: usize) -> bool {
        const FREE_FRAMES: usize = 64;
        let lowest = self.stack.lowest;
        self.stack
            .meets_trunk(node)
            .is_some_and(|depth| (depth - lowest) as usize <= FREE_FRAMES + tokens)
    }

    /// Notes the one path from `node` to the trunk, and returns the depth at which they meet.
    pub fn trace_callers(&mut self, mut node: u32) -> usize {
        let stack = &mut self.stack;
        stack.traced.clear();
        loop {
            if let Shape::Trunk(depth) = stack.nodes[node as usize].shape {
                return depth as usize;
            }
            let edge = stack.known_edge(node);
            stack.traced.push(edge);
            node = edge.caller;
        }
    }

    /// The site and the children so far of each caller on that path, outermost first.
    pub fn callers(&self) -> impl Iterator<Item = (u32, Ref)> {
        self.stack.traced.iter().rev().map(|edge| (edge.site, edge.item))
    }
}

/// A view of the graph, for those who try tokens on it.
impl Gll {
    pub fn node_count(&self) -> u32 {
        self.stack.nodes.len() as u32
    }

    /// How many frames lie below a node, if it stands for a part of the trunk.
    pub fn trunk_depth(&self, node: u32) -> Option<usize> {
        match self.stack.nodes[node as usize].shape {
            Shape::Trunk(depth) => Some(depth as usize),
            _ => None,
        }
    }

    /// The site and the caller of each edge of a node outside the trunk. The last is the call that
    /// made the node, so its caller is an older node.
    pub fn edges(&self, node: u32) -> impl Iterator<Item = (u32, u32)> {
        let edge = |link: u32| self.stack.edges.get(link as usize);
        core::iter::successors(edge(self.stack.nodes[node as usize].edges), move |it| edge(it.next))
            .map(|edge| (edge.site, edge.caller))
    }
}
