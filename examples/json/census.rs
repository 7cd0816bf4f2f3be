//! Counts the values of a document. A visitor, unlike a recursive function, is safe at any depth.

use std::fmt;

use super::grammar::json::Value;
use super::grammar::json::visit::{self, Visit};

#[derive(Default)]
pub struct Census {
    objects: usize,
    arrays: usize,
    strings: usize,
    numbers: usize,
    booleans: usize,
    nulls: usize,
    depth: usize,
    greatest_depth: usize,
}

impl Census {
    pub fn of(value: &Value) -> Census {
        let mut census = Census::default();
        census.visit_value(value);
        census
    }
}

impl<'ast> Visit<'ast> for Census {
    fn visit_value(&mut self, value: &'ast Value<'ast>) {
        match value {
            Value::Object(_) => self.objects += 1,
            Value::Array(_) => self.arrays += 1,
            Value::String(_) => self.strings += 1,
            Value::Number(_) => self.numbers += 1,
            Value::True(_) | Value::False(_) => self.booleans += 1,
            Value::Null(_) => self.nulls += 1,
        }
        self.depth += 1;
        self.greatest_depth = self.greatest_depth.max(self.depth);
        visit::visit_value(self, value);
        self.depth -= 1;
    }
}

impl fmt::Display for Census {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Census { objects, arrays, strings, numbers, booleans, nulls, .. } = self;
        write!(f, "objects {objects}, arrays {arrays}, strings {strings}, numbers {numbers}, ")?;
        write!(f, "booleans {booleans}, nulls {nulls}, depth {}", self.greatest_depth)
    }
}
