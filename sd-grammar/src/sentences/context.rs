//! Finds the shortest sentence around a phrase, by walking outwards from it to a root.

use super::{Dice, Piece, Sentences};
use crate::bits::TokenSet;
use crate::collections::PushAll;
use crate::diagrams::{Carried, NodeId, PlainArcId};
use crate::model::{RuleId, TokenId};
use crate::queue::Queue;
use crate::runtime::Budget;

pub struct Context {
    pub start: RuleId,
    before: Vec<Piece>,
    after: Vec<Piece>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NoContext {
    /// A `!` closes every way to a root.
    Closed,
    /// Some way was given up for its length, or the budget ran out.
    TooLong,
}

impl Context {
    pub fn around(&self, phrase: &[Piece]) -> Vec<Piece> {
        [&self.before, phrase, &self.after].concat()
    }
}

/// A point of the walk.
#[derive(Clone, Copy)]
struct Point {
    node: NodeId,
    /// How many of the phrase's symbols are still to the left.
    symbols: usize,
    /// Whether the token after the phrase is still to be found.
    open: bool,
    /// The point before, as an index among those settled.
    from: Option<usize>,
    /// The arc that the walk came back along.
    arc: Option<PlainArcId>,
    /// Its symbol, unless the phrase is in that or made of it.
    before: Option<Carried>,
    /// Where the sentence goes on after the entry that the walk came out of.
    after: Option<NodeId>,
}

impl Sentences<'_> {
    /// A context for `symbols`, which need not lie in one entry, where one of `next` can follow.
    /// With `dice` it is a random short one.
    pub fn context_of_symbols(
        &self,
        symbols: &[Carried],
        next: &TokenSet,
        dice: Option<&mut Dice>,
        budget: &mut Budget,
    ) -> Result<Context, NoContext> {
        let last = *symbols.last().ok_or(NoContext::Closed)?;
        let root = self.diagrams.roots.iter().find(|&&(_, root)| Carried::Entry(root) == last);
        if let Some(&(start, _)) = root {
            return Ok(Context { start, before: Vec::new(), after: Vec::new() });
        }
        let mut walk = Walk::new(self, symbols, next, dice);
        let arcs = match last {
            Carried::Entry(entry) => std::slice::from_ref(&self.links.callers[entry.index()]),
            Carried::Token(_) => &self.links.incoming,
        };
        for id in arcs.iter().flatten() {
            budget.spend(1);
            if id.of(self.diagrams).carries == last {
                walk.finish(0, Point::new(id.from, symbols.len() - 1), id.of(self.diagrams).to);
            }
        }
        walk.run(budget)
    }

    /// A context for the rest of an entry from `node` on.
    pub fn context_of_rest(
        &self,
        node: NodeId,
        next: &TokenSet,
        dice: Option<&mut Dice>,
        budget: &mut Budget,
    ) -> Result<Context, NoContext> {
        let mut walk = Walk::new(self, &[], next, dice);
        walk.queue.push(0, Point::new(node, 0));
        walk.run(budget)
    }
}

impl Point {
    fn new(node: NodeId, symbols: usize) -> Point {
        Point { node, symbols, open: true, from: None, arc: None, before: None, after: None }
    }
}

struct Walk<'w, 'a> {
    sentences: &'w Sentences<'a>,
    symbols: &'w [Carried],
    next: &'w TokenSet,
    dice: Option<&'w mut Dice>,
    queue: Queue<Point>,
    /// What to say if the queue runs dry.
    failure: NoContext,
}

impl<'w, 'a> Walk<'w, 'a> {
    fn new(
        sentences: &'w Sentences<'a>,
        symbols: &'w [Carried],
        next: &'w TokenSet,
        dice: Option<&'w mut Dice>,
    ) -> Self {
        let (queue, failure) = (Queue::new(), NoContext::Closed);
        Walk { sentences, symbols, next, dice, queue, failure }
    }

    fn run(mut self, budget: &mut Budget) -> Result<Context, NoContext> {
        let Sentences { diagrams, links, .. } = *self.sentences;
        let mut seen = vec![false; diagrams.nodes.len() * (self.symbols.len() + 1) * 2];
        budget.spend(seen.len() / 1024);
        let mut settled: Vec<Point> = Vec::new();
        while let Some((length, point)) = self.queue.pop() {
            let place = (point.symbols * diagrams.nodes.len() + point.node.index()) * 2;
            if std::mem::replace(&mut seen[place + usize::from(point.open)], true) {
                continue;
            }
            let onward = Point { from: Some(settled.len()), before: None, after: None, ..point };
            settled.push(point);
            let users = links.users(diagrams, point.node);
            budget.spend(2 + 2 * users.len());
            if budget.is_spent() {
                return Err(NoContext::TooLong);
            }
            let entry = diagrams.nodes[point.node].entry;
            let is_start = diagrams.entries[entry].start == point.node;
            if is_start
                && users.is_empty()
                && point.symbols == 0
                && (!point.open || self.next.contains(TokenId::END))
                && let Some(&(start, _)) = diagrams.roots.iter().find(|&&(_, root)| root == entry)
            {
                return Ok(retrace(self.sentences, start, &settled));
            }
            for id in users {
                let (arc, onward) =
                    (id.of(diagrams), Point { node: id.from, arc: Some(*id), ..onward });
                if is_start {
                    self.finish(length, onward, arc.to);
                } else if point.symbols == 0 {
                    let length = length + self.sentences.length(arc.carries);
                    self.push(length, Point { before: Some(arc.carries), ..onward });
                } else if self.symbols[point.symbols - 1] == arc.carries {
                    self.push(length, Point { symbols: point.symbols - 1, ..onward });
                }
            }
        }
        Err(self.failure)
    }

    /// Goes on at `point`, with the rest of its entry from `rest` added to the sentence.
    fn finish(&mut self, length: u32, point: Point, rest: NodeId) {
        let Sentences { sets, shortest, beginning, .. } = self.sentences;
        let point = Point { after: Some(rest), ..point };
        if !point.open {
            return self.push(length + shortest.lengths[rest.index()], point);
        }
        if self.next.intersects(&sets.empty[rest.index()]) {
            self.push(length, point);
        }
        if self.next.intersects(&sets.first[rest.index()]) {
            let filled = beginning[0].1.lengths[rest.index()];
            self.push(length + filled, Point { open: false, ..point });
        }
    }

    fn push(&mut self, length: u32, point: Point) {
        let noise = self.dice.as_mut().map_or(0, |dice| [0, 0, 1, 5][dice.below(4)]);
        if length < self.sentences.shortest.too_long {
            self.queue.push(length + noise, point);
        } else {
            self.failure = NoContext::TooLong;
        }
    }
}

/// Reads the context off the way to the last point, which is a root's start.
fn retrace(sentences: &Sentences, start: RuleId, settled: &[Point]) -> Context {
    let mut context = Context { start, before: Vec::new(), after: Vec::new() };
    let mut at = settled.last();
    while let Some(point) = at {
        let arc = point.arc.filter(|_| point.symbols == 0).map(|arc| arc.of(sentences.diagrams));
        context.before.push_all(arc.and_then(|arc| sentences.guard(arc)));
        context.before.push_all(point.before.map(Piece::Symbol));
        context.after.push_all(point.after.map(Piece::Rest));
        at = point.from.map(|from| &settled[from]);
    }
    context.after.reverse();
    context
}
