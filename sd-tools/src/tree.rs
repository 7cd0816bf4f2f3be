//! A tree in a form that every engine can give.

use std::fmt;
use std::ops::Range;

use sd_grammar::{Node, WalkEvent};

/// It displays as [`Tree`](sd_grammar::Tree) does.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PlainTree<'a> {
    pub events: Vec<Event<'a>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Event<'a> {
    Enter { rule: &'a str, alternative: usize, span: Range<usize> },
    Token { name: &'a str, text: &'a str, span: Range<usize> },
    Leave,
}

impl<'a> PlainTree<'a> {
    pub fn of(tree: &sd_grammar::Tree<'a, sd_grammar::runtime::Untyped>) -> Self {
        PlainTree::below(tree.root())
    }

    pub fn below(root: Node<'_, 'a>) -> Self {
        let events = root.walk().filter_map(|event| match event {
            WalkEvent::Enter(node) => Some(Event::Enter {
                rule: node.name(),
                alternative: node.alternative()?,
                span: node.span().range(),
            }),
            WalkEvent::Token(node) => Some(Event::Token {
                name: node.name(),
                text: node.text(),
                span: node.span().range(),
            }),
            WalkEvent::Leave(_) => Some(Event::Leave),
            _ => None,
        });
        PlainTree { events: events.collect() }
    }
}

/// `{:#}` adds each node's alternative, counted from 1, and its span.
impl fmt::Display for PlainTree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, event) in self.events.iter().enumerate() {
            let gap = if index == 0 { "" } else { " " };
            match event {
                Event::Enter { rule, alternative, span } if f.alternate() => {
                    write!(f, "{gap}({rule}/{}@{span:?}", alternative + 1)?;
                }
                Event::Enter { rule, .. } => write!(f, "{gap}({rule}")?,
                Event::Token { text, .. } => write!(f, "{gap}{text:?}")?,
                Event::Leave => f.write_str(")")?,
            }
        }
        Ok(())
    }
}
