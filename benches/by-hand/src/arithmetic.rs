//! Arithmetic by a Pratt parser that reads the bytes directly.

use contender::arithmetic::{Expr, Operator};

/// The error is the offset of the first wrong byte.
type Parsed<T> = Result<T, usize>;

const NEGATION_POWER: u8 = 3;

pub fn parse(text: &str) -> Parsed<Expr<'_>> {
    let mut parser = Parser { text, at: 0 };
    let expr = parser.expr(0)?;
    match parser.next_visible() {
        None => Ok(expr),
        Some(_) => Err(parser.at),
    }
}

struct Parser<'i> {
    text: &'i str,
    at: usize,
}

impl<'i> Parser<'i> {
    fn expr(&mut self, least_power: u8) -> Parsed<Expr<'i>> {
        let mut left = self.operand()?;
        loop {
            let (operator, left_power, right_power) = match self.next_visible() {
                Some(b'+') => (Operator::Add, 1, 2),
                Some(b'-') => (Operator::Subtract, 1, 2),
                Some(b'*') => (Operator::Multiply, 2, 3),
                Some(b'/') => (Operator::Divide, 2, 3),
                Some(b'^') => (Operator::Power, 4, 4),
                _ => return Ok(left),
            };
            if left_power < least_power {
                return Ok(left);
            }
            self.at += 1;
            left = Expr::binary(operator, left, self.expr(right_power)?);
        }
    }

    fn operand(&mut self) -> Parsed<Expr<'i>> {
        match self.next_visible() {
            Some(b'0'..=b'9') => {
                let start = self.at;
                while let Some(b'0'..=b'9') = self.peek() {
                    self.at += 1;
                }
                Ok(Expr::Number(&self.text[start..self.at]))
            }
            Some(b'-') => {
                self.at += 1;
                self.expr(NEGATION_POWER).map(Expr::negate)
            }
            Some(b'(') => {
                self.at += 1;
                let inner = self.expr(0)?;
                if self.next_visible() != Some(b')') {
                    return Err(self.at);
                }
                self.at += 1;
                Ok(inner)
            }
            _ => Err(self.at),
        }
    }

    fn next_visible(&mut self) -> Option<u8> {
        while let Some(b' ' | b'\n' | b'\r' | b'\t') = self.peek() {
            self.at += 1;
        }
        self.peek()
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }
}
