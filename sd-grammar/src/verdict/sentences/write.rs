//! Writes pieces out as tokens, from left to right, minding each `!` as far as the next token.

use super::shortest::Way;
use super::{Dice, Piece, Sentences, TOO_LONG, Tokens};
use crate::bits::TokenSet;
use crate::diagrams::{Carried, NodeId};
use crate::lr::is_closed;
use crate::model::TokenId;
use crate::runtime::Budget;

/// How far a sentence may stray from the shortest.
#[derive(Clone, Copy)]
pub struct Freedom {
    /// One choice in so many is random.
    pub one_in: usize,
    /// How many tokens the random choices may add.
    pub tokens: u32,
}

impl Freedom {
    pub const NONE: Freedom = Freedom { one_in: 0, tokens: 0 };

    pub fn random(most_tokens: usize, dice: &mut Dice) -> Freedom {
        let one_in = [1, 2, 3, 6, 15][dice.below(5)];
        Freedom { one_in, tokens: dice.below(most_tokens + 1) as u32 }
    }
}

/// A choice can be free of cost and lead back to itself, so their number is limited too.
const MOST_RANDOM_CHOICES: usize = 200;

impl Sentences<'_> {
    /// None if it ran into a `!`, or grew too long. It may also miss a `!`: only a parse tells.
    pub fn write(
        &mut self,
        pieces: &[Piece],
        freedom: Freedom,
        dice: &mut Dice,
        budget: &mut Budget,
    ) -> Option<Tokens> {
        let mut writer = Writer {
            next: self.all.clone(),
            sentences: self,
            left: pieces.iter().rev().cloned().collect(),
            tokens: Vec::new(),
            freedom,
            budget,
        };
        let mut random_choices = 0;
        while let Some(piece) = writer.left.pop() {
            writer.budget.spend(2);
            if writer.budget.is_spent() || writer.tokens.len() >= TOO_LONG as usize {
                return None;
            }
            let random = freedom.one_in > 0
                && random_choices < MOST_RANDOM_CHOICES
                && dice.below(freedom.one_in) == 0;
            match piece {
                Piece::Next(tokens) => writer.next = writer.next.intersection(&tokens),
                Piece::Symbol(Carried::Token(token)) | Piece::Filled(Carried::Token(token)) => {
                    writer.token(token)?;
                }
                Piece::Symbol(Carried::Entry(entry)) => {
                    writer.left.push(Piece::Rest(writer.sentences.diagrams.entries[entry].start));
                }
                Piece::Filled(Carried::Entry(entry)) => {
                    let start = writer.sentences.diagrams.entries[entry].start;
                    if writer.sentences.rest(start) > 0 {
                        writer.left.push(Piece::Rest(start));
                    } else {
                        writer.reach_token(start)?;
                    }
                }
                Piece::Rest(node) if random && writer.stray(node, dice) => random_choices += 1,
                Piece::Rest(node) => writer.hurry(node)?,
            }
        }
        writer.next.contains(TokenId::END).then_some(writer.tokens)
    }
}

struct Writer<'s, 'a> {
    sentences: &'s mut Sentences<'a>,
    /// What is still to write, the first of it last.
    left: Vec<Piece>,
    tokens: Tokens,
    /// What the next token may be.
    next: TokenSet,
    freedom: Freedom,
    budget: &'s mut Budget,
}

impl Writer<'_, '_> {
    fn token(&mut self, token: TokenId) -> Option<()> {
        self.next.contains(token).then(|| {
            self.tokens.push(token);
            self.next.insert_all(&self.sentences.all);
        })
    }

    fn follow(&mut self, node: NodeId, arc: usize) {
        let arc = &self.sentences.diagrams.nodes[node].arcs[arc];
        self.left.push(Piece::Rest(arc.to));
        self.left.push(Piece::Symbol(arc.carries));
    }

    /// Takes a random arc, if the one drawn is open and within the freedom that is left.
    fn stray(&mut self, node: NodeId, dice: &mut Dice) -> bool {
        let Sentences { diagrams, sets, .. } = *self.sentences;
        let arcs = &diagrams.nodes[node].arcs;
        if arcs.is_empty() {
            return false;
        }
        let index = dice.below(arcs.len());
        let arc = &arcs[index];
        let length = self.sentences.length(arc.carries) + self.sentences.rest(arc.to);
        let extra = length.saturating_sub(self.sentences.rest(node));
        let open = match arc.carries {
            Carried::Token(token) => self.next.contains(token) && !is_closed(arc),
            Carried::Entry(entry) => {
                let start = diagrams.entries[entry].start.index();
                self.next.intersects(&sets.first[start]) || self.next.intersects(&sets.empty[start])
            }
        };
        let taken = open && extra <= self.freedom.tokens;
        if taken {
            self.freedom.tokens -= extra;
            self.follow(node, index);
        }
        taken
    }

    /// Goes the shortest way that is open.
    fn hurry(&mut self, node: NodeId) -> Option<()> {
        let shortest = &self.sentences.shortest;
        match (shortest.leads[node.index()], shortest.ways[node.index()]) {
            (Some(lead), Way::Into(arc) | Way::Over(arc)) if self.next.contains(lead) => {
                self.follow(node, arc);
                return Some(());
            }
            _ => {}
        }
        let next = self.next.intersection(&self.sentences.sets.empty[node.index()]);
        if self.can_go_on(next.clone()) {
            self.next = next;
            return Some(());
        }
        self.reach_token(node)
    }

    /// Whether what is left can begin with one of `next`.
    fn can_go_on(&mut self, mut next: TokenSet) -> bool {
        let Sentences { diagrams, sets, .. } = *self.sentences;
        for piece in self.left.iter().rev() {
            self.budget.spend(1);
            if next.is_empty() {
                return false;
            }
            let node = match *piece {
                Piece::Next(ref tokens) => {
                    next = next.intersection(tokens);
                    continue;
                }
                Piece::Symbol(Carried::Token(token)) | Piece::Filled(Carried::Token(token)) => {
                    return next.contains(token);
                }
                Piece::Filled(Carried::Entry(entry)) => {
                    return next.intersects(&sets.first[diagrams.entries[entry].start.index()]);
                }
                Piece::Symbol(Carried::Entry(entry)) => diagrams.entries[entry].start,
                Piece::Rest(node) => node,
            };
            if next.intersects(&sets.first[node.index()]) {
                return true;
            }
            next = next.intersection(&sets.empty[node.index()]);
        }
        next.contains(TokenId::END)
    }

    /// Writes the first token of the shortest text from the node that may come here.
    fn reach_token(&mut self, mut node: NodeId) -> Option<()> {
        let Sentences { diagrams, sets, .. } = *self.sentences;
        if !self.next.intersects(&sets.first[node.index()]) {
            return None;
        }
        let any = self.sentences.beginning[0].1.leads[node.index()]?;
        let table = match self.next.contains(any) {
            true => 0,
            false => self.sentences.beginning_with(&self.next, self.budget),
        };
        loop {
            self.budget.spend(1);
            match self.sentences.beginning[table].1.ways[node.index()] {
                Way::Exit => return None,
                Way::Over(arc) => node = diagrams.nodes[node].arcs[arc].to,
                Way::Into(arc) => {
                    let arc = &diagrams.nodes[node].arcs[arc];
                    self.left.push(Piece::Rest(arc.to));
                    match arc.carries {
                        Carried::Token(token) => return self.token(token),
                        Carried::Entry(entry) => node = diagrams.entries[entry].start,
                    }
                }
            }
        }
    }
}
