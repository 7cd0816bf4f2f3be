//! The shortest way from each node to an exit, by Knuth's form of Dijkstra's algorithm.

use crate::bits::TokenSet;
use crate::diagrams::{Carried, Diagrams, Links, NodeId, PlainArcId, Sets};
use crate::model::TokenId;
use crate::queue::Queue;

/// By node. Following the ways never loops.
pub struct Shortest {
    /// The length of a node that has no way, or only one of at least so many tokens.
    pub too_long: u32,
    pub lengths: Vec<u32>,
    pub ways: Vec<Way>,
    /// The first token of the text, if it has any.
    pub leads: Vec<Option<TokenId>>,
    /// The nodes that have a way, each after those that its way goes through.
    order: Vec<NodeId>,
}

#[derive(Clone, Copy)]
pub enum Way {
    Exit,
    /// The first token comes from this arc.
    Into(usize),
    /// This arc's entry is empty.
    Over(usize),
}

type Offer = (NodeId, Way, Option<TokenId>);

impl Shortest {
    pub fn of_all(diagrams: &Diagrams, links: &Links, sets: &Sets, too_long: u32) -> Shortest {
        let mut queue = Queue::new();
        for (index, node) in diagrams.nodes.iter().enumerate() {
            if !node.exits.is_empty() && !sets.empty[index].is_empty() {
                queue.push(0, (NodeId::new(index), Way::Exit, None));
            }
        }
        Shortest::settle(diagrams, links, too_long, queue, |known, id, queue| {
            let arc = id.of(diagrams);
            let carried = known.of(diagrams, arc.carries);
            let (way, lead) = match arc.carries {
                Carried::Token(token) => (Way::Into(id.index), Some(token)),
                Carried::Entry(_) if carried == 0 => {
                    (Way::Over(id.index), known.leads[arc.to.index()])
                }
                Carried::Entry(entry) => {
                    (Way::Into(id.index), known.leads[diagrams.entries[entry].start.index()])
                }
            };
            known.offer(queue, carried + known.lengths[arc.to.index()], (id.from, way, lead));
        })
    }

    /// The ways to a first token that is one of `tokens`. After it, `self` has the way.
    pub fn beginning_with(
        &self,
        tokens: &TokenSet,
        diagrams: &Diagrams,
        links: &Links,
        sets: &Sets,
    ) -> Shortest {
        let mut queue = Queue::new();
        for &id in links.incoming.iter().flatten() {
            let arc = id.of(diagrams);
            if let Carried::Token(token) = arc.carries
                && tokens.contains(token)
            {
                let length = 1 + self.lengths[arc.to.index()];
                self.offer(&mut queue, length, (id.from, Way::Into(id.index), Some(token)));
            }
        }
        Shortest::settle(diagrams, links, self.too_long, queue, |known, id, queue| {
            let arc = id.of(diagrams);
            let Carried::Entry(entry) = arc.carries else { return };
            let (start, to) = (diagrams.entries[entry].start.index(), arc.to.index());
            let inside = known.lengths[start] + self.lengths[to];
            known.offer(queue, inside, (id.from, Way::Into(id.index), known.leads[start]));
            if known.leads[to].is_some_and(|lead| sets.empty[start].contains(lead)) {
                known.offer(
                    queue,
                    known.lengths[to],
                    (id.from, Way::Over(id.index), known.leads[to]),
                );
            }
        })
    }

    fn settle(
        diagrams: &Diagrams,
        links: &Links,
        too_long: u32,
        mut queue: Queue<Offer>,
        consider: impl Fn(&Shortest, PlainArcId, &mut Queue<Offer>),
    ) -> Shortest {
        let count = diagrams.nodes.len();
        let mut known = Shortest {
            too_long,
            lengths: vec![too_long; count],
            ways: vec![Way::Exit; count],
            leads: vec![None; count],
            order: Vec::new(),
        };
        while let Some((length, (node, way, lead))) = queue.pop() {
            if known.lengths[node.index()] < too_long {
                continue;
            }
            known.lengths[node.index()] = length;
            known.ways[node.index()] = way;
            known.leads[node.index()] = lead;
            known.order.push(node);
            for &arc in links.users(diagrams, node) {
                if known.lengths[arc.from.index()] == too_long {
                    consider(&known, arc, &mut queue);
                }
            }
        }
        known
    }

    /// The most nodes that one of these ways puts in a tree without taking a token.
    pub fn largest_empty_tree(&self, diagrams: &Diagrams) -> usize {
        let mut sizes = vec![0_usize; diagrams.nodes.len()];
        for &node in self.order.iter().filter(|node| self.lengths[node.index()] == 0) {
            let Way::Over(arc) = self.ways[node.index()] else { continue };
            let arc = &diagrams.nodes[node].arcs[arc];
            let Carried::Entry(entry) = arc.carries else { continue };
            let child = sizes[diagrams.entries[entry].start.index()].saturating_add(1);
            sizes[node.index()] = child.saturating_add(sizes[arc.to.index()]);
        }
        sizes.into_iter().max().unwrap_or(0)
    }

    pub fn of(&self, diagrams: &Diagrams, symbol: Carried) -> u32 {
        match symbol {
            Carried::Token(_) => 1,
            Carried::Entry(entry) => self.lengths[diagrams.entries[entry].start.index()],
        }
    }

    fn offer(&self, queue: &mut Queue<Offer>, length: u32, offer: Offer) {
        if length < self.too_long {
            queue.push(length, offer);
        }
    }
}
