//! Makes short or random sentences of a grammar: for witnesses, for the text that leads to a fork,
//! and for `cargo sd generate`.
//!
//! `context` finds the symbols around a place in the diagrams, `write` turns symbols into tokens
//! with the help of `shortest`, and `spell` turns tokens into a text. None of that knows of
//! `#[prefer]`, or exactly how the scanner settles a contest, so only a parse confirms a sentence.

mod context;
mod shortest;
mod spacing;
mod spell;
mod write;

use crate::bits::TokenSet;
use crate::diagrams::{Carried, Diagrams, Links, NodeId, PlainArc, Sets};
use crate::model::TokenId;
use crate::runtime::Budget;

pub use context::{Context, NoContext};
use shortest::Shortest;
pub use spacing::{Wish, wishes};
pub use spell::{Speller, Style, is_free_of_thens};
pub use write::Freedom;

/// A part of a sentence that is still to be written out.
#[derive(Clone, Debug)]
pub enum Piece {
    Symbol(Carried),
    /// A symbol that matches at least one token.
    Filled(Carried),
    /// From a node to an exit.
    Rest(NodeId),
    /// Takes no room: the next token is one of these.
    Next(TokenSet),
    /// Takes no room: from here on, random choices may add so many more tokens.
    Allowance(u32),
}

pub struct Sentences<'a> {
    diagrams: &'a Diagrams,
    links: &'a Links,
    sets: &'a Sets,
    all: TokenSet,
    shortest: Shortest,
    /// The shortest texts that begin with one of some tokens. The first is for all tokens.
    beginning: Vec<(TokenSet, Shortest)>,
    /// The nodes that the last sentence was written through, each with the index of the arc that it
    /// took there, or None where it ended the entry.
    pub trail: Vec<(NodeId, Option<usize>)>,
}

impl<'a> Sentences<'a> {
    /// Sentences have fewer tokens than `too_long`, which is also the length that is given for
    /// whatever has no such text.
    pub fn new(diagrams: &'a Diagrams, links: &'a Links, sets: &'a Sets, too_long: u32) -> Self {
        let all = TokenSet::all(diagrams.token_count);
        let shortest = Shortest::of_all(diagrams, links, sets, too_long);
        let filled = shortest.beginning_with(&all, diagrams, links, sets);
        let beginning = vec![(all.clone(), filled)];
        Sentences { diagrams, links, sets, shortest, beginning, all, trail: Vec::new() }
    }

    pub fn sets(&self) -> &'a Sets {
        self.sets
    }

    /// How many tokens the symbol's shortest text has.
    pub fn length(&self, symbol: Carried) -> u32 {
        self.shortest.of(self.diagrams, symbol)
    }

    /// The same, but for an empty text.
    pub fn filled_length(&self, symbol: Carried) -> u32 {
        self.beginning[0].1.of(self.diagrams, symbol)
    }

    /// How many tokens it takes from a node to an exit.
    pub fn rest(&self, node: NodeId) -> u32 {
        self.shortest.lengths[node.index()]
    }

    /// How many nodes a rule may need to match nothing.
    pub fn largest_empty_tree(&self) -> usize {
        self.shortest.largest_empty_tree(self.diagrams)
    }

    /// The piece for a `!` before an arc's entry, if there is one.
    pub fn guard(&self, arc: &PlainArc) -> Option<Piece> {
        let is_guarded = matches!(arc.carries, Carried::Entry(_)) && !arc.unless.is_empty();
        is_guarded.then(|| Piece::Next(self.all.difference(&arc.unless)))
    }

    fn beginning_with(&mut self, tokens: &TokenSet, budget: &mut Budget) -> usize {
        budget.spend(self.beginning.len() / 4);
        self.beginning.iter().position(|(known, _)| known == tokens).unwrap_or_else(|| {
            budget.spend(4 * self.diagrams.nodes.len());
            let table = self.shortest.beginning_with(tokens, self.diagrams, self.links, self.sets);
            self.beginning.push((tokens.clone(), table));
            self.beginning.len() - 1
        })
    }
}

/// Seeded random numbers (SplitMix64), the same on every machine.
pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % limit as u64) as usize
    }
}

/// A sentence, without the end of input.
pub type Tokens = Vec<TokenId>;
