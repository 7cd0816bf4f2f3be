//! Writes pieces out as tokens, from left to right, minding each `!` as far as the next token.

use super::shortest::Way;
use super::{Dice, Piece, Sentences, Tokens};
use crate::bits::TokenSet;
use crate::collections::{CollectVec, PushAll};
use crate::diagrams::{Carried, NodeId, is_closed};
use crate::model::TokenId;
use crate::runtime::Budget;

/// How far a sentence may stray from the shortest.
#[derive(Clone, Copy)]
pub struct Freedom {
    /// One choice in so many is random.
    pub one_in: usize,
    /// How many tokens the random choices may add.
    pub tokens: u32,
    /// Whether a child gets only a random share of those. Otherwise the first may take them all.
    pub is_shared: bool,
}

impl Freedom {
    pub const NONE: Freedom = Freedom { one_in: 0, tokens: 0, is_shared: false };

    pub fn random(most_tokens: usize, dice: &mut Dice) -> Freedom {
        let one_in = [1, 2, 3, 6, 15][dice.below(5)];
        Freedom { one_in, tokens: dice.below(most_tokens + 1) as u32, is_shared: false }
    }
}

/// A choice can be free of cost and lead back to itself, so their number is limited too:
/// to so many for each token that they may add, and never fewer than the least.
const CHOICES_PER_TOKEN: u32 = 8;
const LEAST_CHOICES: u32 = 200;

impl Sentences<'_> {
    /// None if it ran into a `!`, or grew too long. It may also miss a `!`: only a parse tells.
    pub fn write(
        &mut self,
        pieces: &[Piece],
        freedom: Freedom,
        dice: &mut Dice,
        budget: &mut Budget,
    ) -> Option<Tokens> {
        self.trail.clear();
        let too_long = self.shortest.too_long as usize;
        let mut writer = Writer {
            next: self.all.clone(),
            sentences: self,
            left: pieces.iter().rev().cloned().collect_vec(),
            tokens: Vec::new(),
            freedom,
            budget,
        };
        let mut choices = LEAST_CHOICES.max(CHOICES_PER_TOKEN * freedom.tokens);
        while let Some(piece) = writer.left.pop() {
            writer.budget.spend(2);
            if writer.budget.is_spent() || writer.tokens.len() >= too_long {
                return None;
            }
            let random = freedom.one_in > 0 && choices > 0 && dice.below(freedom.one_in) == 0;
            match piece {
                Piece::Next(tokens) => writer.next = writer.next.intersection(&tokens),
                Piece::Allowance(tokens) => writer.freedom.tokens += tokens,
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
                Piece::Rest(node) if random && writer.stray(node, dice) => choices -= 1,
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

    /// Takes an arc, and keeps `withheld` tokens of the freedom for what comes after its child.
    fn follow(&mut self, node: NodeId, index: usize, withheld: u32) {
        let arc = &self.sentences.diagrams.nodes[node].arcs[index];
        self.sentences.trail.push((node, Some(index)));
        self.left.push(Piece::Rest(arc.to));
        if withheld > 0 {
            self.freedom.tokens -= withheld;
            self.left.push(Piece::Allowance(withheld));
        }
        self.left.push(Piece::Symbol(arc.carries));
        self.left.push_all(self.sentences.guard(arc));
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
        let taken =
            open && length < self.sentences.shortest.too_long && extra <= self.freedom.tokens;
        if taken {
            self.freedom.tokens -= extra;
            let shares = self.freedom.is_shared && !diagrams.nodes[arc.to].arcs.is_empty();
            let withheld = if shares { dice.below(self.freedom.tokens as usize + 1) } else { 0 };
            self.follow(node, index, withheld as u32);
        }
        taken
    }

    /// Goes the shortest way that is open.
    fn hurry(&mut self, node: NodeId) -> Option<()> {
        let shortest = &self.sentences.shortest;
        match (shortest.leads[node.index()], shortest.ways[node.index()]) {
            (Some(lead), Way::Into(arc) | Way::Over(arc)) if self.next.contains(lead) => {
                self.follow(node, arc, 0);
                return Some(());
            }
            _ => {}
        }
        let next = self.next.intersection(&self.sentences.sets.empty[node.index()]);
        if self.can_go_on(next.clone()) {
            self.next = next;
            self.sentences.trail.push((node, None));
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
                Piece::Allowance(_) => continue,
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
