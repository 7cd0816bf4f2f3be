//! The tree that every arithmetic contender builds.
//!
//! From the tightest: `^` to the right, prefix `-`, then `*` `/` and `+` `-` to the left.

use crate::{Digest, Facts, Session};

/// Brackets leave no node.
pub enum Expr<'i> {
    Number(&'i str),
    Negate(Box<Expr<'i>>),
    Binary(Operator, Box<Expr<'i>>, Box<Expr<'i>>),
}

#[derive(Clone, Copy)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

impl<'i> Expr<'i> {
    #[inline]
    pub fn negate(operand: Self) -> Self {
        Expr::Negate(Box::new(operand))
    }

    #[inline]
    pub fn binary(operator: Operator, left: Self, right: Self) -> Self {
        Expr::Binary(operator, Box::new(left), Box::new(right))
    }

    pub fn describe(&self, facts: &mut Facts) {
        let mut digest = Digest::default();
        let mut pending = vec![self];
        while let Some(expr) = pending.pop() {
            match expr {
                Expr::Number(text) => digest.add(text),
                Expr::Negate(operand) => {
                    digest.add("negate");
                    pending.push(operand);
                }
                Expr::Binary(operator, left, right) => {
                    digest.add(["+", "-", "*", "/", "^"][*operator as usize]);
                    pending.extend([&**right, &**left]);
                }
            }
        }
        facts.result("digest", digest.value());
    }
}

/// Measures a parser that builds [`Expr`].
pub fn serve<'i>(session: &'i Session, mut parse: impl FnMut(&'i str) -> Expr<'i>) {
    session.serve(|text, lap| lap.finish(&parse(text), Expr::describe));
}
