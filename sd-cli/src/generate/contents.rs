//! Which alternatives and tokens stand in the trees of a forest.

use std::collections::BTreeSet;

use sd_grammar::runtime::Untyped;
use sd_grammar::{Forest, Tree, WalkEvent};
use sd_runtime::{ForestFold, Span, Token};

/// How many trees of a cyclic forest are looked at, and how many readings of each of its nodes.
const SAMPLE: usize = 32;

#[derive(Default)]
pub struct Contents<'i> {
    /// Each a rule's name and a position in it.
    pub alternatives: BTreeSet<(String, usize)>,
    /// What messages call each token, in the order of the text.
    pub tokens: Vec<&'i str>,
}

impl<'i> Contents<'i> {
    pub fn of(forest: &Forest<'i, Untyped>) -> Self {
        let mut contents = Contents::default();
        let names = |tree: Tree<'i, Untyped>| -> Vec<_> {
            let tokens = tree.walk().filter_map(|event| match event {
                WalkEvent::Token(token) => Some(token.name()),
                _ => None,
            });
            tokens.collect()
        };
        contents.tokens = forest.trees().next().map(names).unwrap_or_default();
        if forest.fold(&mut contents).is_some() {
            return contents;
        }
        for tree in forest.trees().take(SAMPLE) {
            for event in tree.walk() {
                if let WalkEvent::Enter(node) = event {
                    contents.note(node.name(), node.alternative().unwrap_or(0));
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

    fn node(&mut self, rule: &'i str, alternative: usize, _: Span, (): ()) {
        self.note(rule, alternative);
    }

    fn token(&mut self, _: &'i str, _: Token<'i>) {}
    fn empty(&mut self) {}
    fn then(&mut self, (): (), (): ()) {}
    fn either(&mut self, (): (), (): ()) {}
}
