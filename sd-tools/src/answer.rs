//! What any of the three engines says of a text, and how two such answers differ.

use std::collections::HashSet;
use std::fmt;

use sd_grammar::runtime::Untyped;
use sd_grammar::{Count, Error, ErrorKind, Forest};

use super::PlainTree;
use super::forest::Finished;

/// Two forests with more trees than this are compared by their counts alone.
const COMPARED_TREES: u128 = 1000;

/// All the trees of a text, from any engine.
pub struct Parsed<'a>(Inner<'a>);

enum Inner<'a> {
    Gll(Box<Forest<'a, Untyped>>),
    Plain(Finished<'a>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// No parse takes the token that starts at this byte.
    Syntax {
        offset: usize,
        expected: Vec<String>,
    },
    Limit(String),
}

impl<'a> Parsed<'a> {
    pub(super) fn gll(forest: Forest<'a, Untyped>) -> Self {
        Parsed(Inner::Gll(Box::new(forest)))
    }

    pub(super) fn plain(forest: Finished<'a>) -> Self {
        Parsed(Inner::Plain(forest))
    }

    pub fn count(&self) -> Count {
        match &self.0 {
            Inner::Gll(forest) => forest.count(),
            Inner::Plain(forest) => forest.count(),
        }
    }

    /// Of infinitely many, it gives some that go round no cycle. Which those are depends on the engine.
    pub fn trees(&self) -> Box<dyn Iterator<Item = PlainTree<'a>> + '_> {
        match &self.0 {
            Inner::Gll(forest) => Box::new(forest.trees().map(|tree| PlainTree::of(&tree))),
            Inner::Plain(forest) => Box::new(forest.trees()),
        }
    }

    pub fn to_dot(&self) -> String {
        match &self.0 {
            Inner::Gll(forest) => forest.to_dot(),
            Inner::Plain(forest) => forest.to_dot(),
        }
    }
}

impl Failure {
    pub fn offset(&self) -> Option<usize> {
        match self {
            Failure::Syntax { offset, .. } => Some(*offset),
            Failure::Limit(_) => None,
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        if error.kind() != ErrorKind::Syntax {
            return Failure::Limit(error.to_string());
        }
        let expected = error.expected().map(str::to_owned).collect();
        Failure::Syntax { offset: error.span().start(), expected }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Failure::Syntax { expected, .. } if expected.is_empty() => {
                f.write_str("no token can come here")
            }
            Failure::Syntax { expected, .. } => write!(f, "expected {}", expected.join(" or ")),
            Failure::Limit(message) => f.write_str(message),
        }
    }
}

/// How two answers differ: in the place of an error or the tokens expected there, in the number of
/// trees, or in a tree with its alternatives and spans.
pub fn difference(
    one: &Result<Parsed<'_>, Failure>,
    other: &Result<Parsed<'_>, Failure>,
) -> Option<String> {
    let (first, second) = (summary(one), summary(other));
    if first != second {
        return Some(format!("the first gives {first}, and the second gives {second}"));
    }
    let (Ok(one), Ok(other)) = (one, other) else { return None };
    if one.count() > Count::Exactly(COMPARED_TREES) {
        return None;
    }
    let [one, other] = [one, other].map(|parsed| Vec::from_iter(parsed.trees()));
    let lone_tree = |ours: &[PlainTree<'_>], theirs: &[PlainTree<'_>], which| {
        let theirs: HashSet<&PlainTree<'_>> = theirs.iter().collect();
        let lone = ours.iter().find(|tree| !theirs.contains(tree))?;
        Some(format!("only the {which} gives the tree {lone:#}"))
    };
    if one == other {
        return None;
    }
    lone_tree(&one, &other, "first").or_else(|| lone_tree(&other, &one, "second"))
}

fn summary(answer: &Result<Parsed<'_>, Failure>) -> String {
    match answer {
        Ok(parsed) => format!("a tree count of {}", parsed.count()),
        Err(Failure::Syntax { offset, expected }) => {
            let mut expected = expected.clone();
            expected.sort();
            format!("an error at byte {offset}, expecting [{}]", expected.join(", "))
        }
        Err(Failure::Limit(message)) => format!("no answer ({message})"),
    }
}
