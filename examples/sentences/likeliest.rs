//! The most probable tree, by one fold over the forest. The readings multiply with each phrase, but
//! the forest stays cubic, and no other tree is ever made.

use sd_runtime::{Forest, ForestFold, Span, Token};

use super::grammar::{english::Sentence, probability};

/// The most probable reading in brackets, and its share of the probability of all.
pub fn reading(forest: &Forest<'_, Sentence>) -> (String, f64) {
    let mut viterbi = Viterbi { pieces: Vec::new() };
    let all = forest.fold(&mut viterbi).expect("no rule derives itself alone");
    (viterbi.spell(all.piece), (all.best - all.total).exp())
}

/// Some readings of the same words. Probabilities are logarithms, which do not underflow.
#[derive(Clone, Copy)]
struct Readings {
    best: f64,
    total: f64,
    /// The best one, as an index into `Viterbi::pieces`.
    piece: usize,
}

#[derive(Clone, Copy)]
enum Piece<'i> {
    Text(&'i str),
    Pair(usize, usize),
    Phrase(&'i str, usize),
}

struct Viterbi<'i> {
    pieces: Vec<Piece<'i>>,
}

impl<'i> ForestFold<'i> for Viterbi<'i> {
    type Value = Readings;

    fn empty(&mut self) -> Readings {
        self.readings(0.0, 0.0, Piece::Text(""))
    }

    fn token(&mut self, _: &'i str, token: Token<'i>) -> Readings {
        self.readings(0.0, 0.0, Piece::Text(token.text()))
    }

    fn then(&mut self, a: Readings, b: Readings) -> Readings {
        self.readings(a.best + b.best, a.total + b.total, Piece::Pair(a.piece, b.piece))
    }

    fn node(&mut self, rule: &'i str, alternative: usize, _: Span, inner: Readings) -> Readings {
        let own = probability(rule, alternative).ln();
        self.readings(inner.best + own, inner.total + own, Piece::Phrase(rule, inner.piece))
    }

    fn either(&mut self, a: Readings, b: Readings) -> Readings {
        let total = a.total.max(b.total) + (-(a.total - b.total).abs()).exp().ln_1p();
        Readings { total, ..if a.best >= b.best { a } else { b } }
    }
}

impl<'i> Viterbi<'i> {
    fn readings(&mut self, best: f64, total: f64, piece: Piece<'i>) -> Readings {
        self.pieces.push(piece);
        Readings { best, total, piece: self.pieces.len() - 1 }
    }

    fn spell(&self, root: usize) -> String {
        let (mut text, mut pending) = (String::new(), vec![self.pieces[root]]);
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Text(word) => text += word,
                Piece::Pair(first, second) => {
                    pending.extend([self.pieces[second], Piece::Text(" "), self.pieces[first]]);
                }
                Piece::Phrase(rule, inner) => {
                    text.extend(["(", rule, " "]);
                    pending.extend([Piece::Text(")"), self.pieces[inner]]);
                }
            }
        }
        text
    }
}
