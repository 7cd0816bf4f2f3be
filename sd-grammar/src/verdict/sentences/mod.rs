//! Turns a few symbols into a whole sentence of tokens.

mod context;
mod shortest;
mod write;

use crate::bits::TokenSet;
use crate::diagrams::{Carried, Diagrams, NodeId};
use crate::lr::{Links, Sets};
use crate::model::TokenId;
use crate::runtime::Budget;

pub use context::Context;
use shortest::Shortest;
pub use write::Freedom;

/// The length of what matches no text, or only a longer one than a witness may be.
pub const TOO_LONG: u32 = 1000;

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
}

pub struct Sentences<'a> {
    diagrams: &'a Diagrams,
    links: &'a Links,
    sets: &'a Sets,
    all: TokenSet,
    shortest: Shortest,
    /// The shortest texts that begin with one of some tokens. The first is for all tokens.
    beginning: Vec<(TokenSet, Shortest)>,
}

impl<'a> Sentences<'a> {
    pub fn new(diagrams: &'a Diagrams, links: &'a Links, sets: &'a Sets) -> Self {
        let all = TokenSet::all(diagrams.token_count);
        let shortest = Shortest::of_all(diagrams, links, sets);
        let filled = shortest.beginning_with(&all, diagrams, links, sets);
        Sentences { diagrams, links, sets, shortest, beginning: vec![(all.clone(), filled)], all }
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
pub struct Dice(u64);

impl Dice {
    pub fn new() -> Dice {
        Dice(0)
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % limit as u64) as usize
    }
}

/// A sentence, without the end of input.
pub type Tokens = Vec<TokenId>;
