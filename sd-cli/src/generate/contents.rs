//! Which alternatives and tokens stand in the trees of a forest.

use std::collections::BTreeSet;

use sd_grammar::runtime::Untyped;
use sd_grammar::{Forest, WalkEvent};
use sd_runtime::{ForestFold, Span, Token};

/// How many trees of a cyclic forest are looked at, and how many readings of each of its nodes.
const SAMPLE: usize = 32;

#[derive(Default)]
pub struct Contents<'i> {
    /// Each a rule's name and a position in it.
    pub alternatives: BTreeSet<(String, usize)>,
    pub tokens: BTreeSet<&'i str>,
}

impl<'i> Contents<'i> {
    pub fn of(forest: &Forest<'i, Untyped>) -> Self {
        let mut contents = Contents::default();
        if forest.fold(&mut contents).is_some() {
            return contents;
        }
        for tree in forest.trees().take(SAMPLE) {
            for event in tree.walk() {
                match event {
                    WalkEvent::Enter(node) => {
                        contents.note(node.name(), node.alternative().unwrap_or(0))
                    }
                    WalkEvent::Token(token) => _ = contents.tokens.insert(token.name()),
                    _ => {}
                }
            }
        }
        // No listed tree goes round a cycle, but readings do.
        for ambiguity in forest.ambiguities() {
            let readings = ambiguity.readings().take(SAMPLE);
            readings.for_each(|reading| contents.note(ambiguity.rule(), reading.alternative()));
        }
        contents
    }

    fn note(&mut self, rule: &str, position: usize) {
        self.alternatives.insert((rule.to_owned(), position));
    }
}

impl<'i> ForestFold<'i> for Contents<'i> {
    type Value = ();

    fn token(&mut self, name: &'i str, _: Token<'i>) {
        self.tokens.insert(name);
    }

    fn node(&mut self, rule: &'i str, alternative: usize, _: Span, (): ()) {
        self.note(rule, alternative);
    }

    fn empty(&mut self) {}
    fn then(&mut self, (): (), (): ()) {}
    fn either(&mut self, (): (), (): ()) {}
}
