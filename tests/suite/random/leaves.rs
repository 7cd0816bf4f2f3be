//! The same for soft words and scannerless grammars. `SD_BATCH` rewrites `leaf_grammars.rs` too.

use std::ops::Range;

use sd_tools::random::{self, Leaves, RandomGrammar};

use super::{START, assert_committed, assert_same_trees, leaf_grammars};

const SEEDS: Range<u64> = 0..12;

fn leaves(seed: u64) -> Leaves {
    if seed.is_multiple_of(2) { Leaves::Soft } else { Leaves::Scannerless }
}

/// The seed's first grammar that has a leaf rule, and some texts with one tree.
fn grammar(seed: u64) -> RandomGrammar {
    let mut rng = fastrand::Rng::with_seed(seed);
    let is_wanted = |RandomGrammar { compiled, alphabet, .. }: &RandomGrammar| {
        let mut single = 0;
        random::short_texts(alphabet, 3, |text| {
            single += usize::from(compiled.parse_tree(START, text).is_ok());
            None
        });
        single >= 4
            && compiled.grammar.rules.iter().any(|rule| rule.leaf.is_some())
            && !random::prefers_among_levels(&compiled.grammar)
    };
    let draw = || random::with_leaves(leaves(seed), &mut |bound| rng.usize(..bound));
    std::iter::repeat_with(draw).find(is_wanted).unwrap()
}

#[test]
fn the_committed_grammars_are_those_of_the_seeds() {
    assert_committed("leaf_grammars.rs", SEEDS, |it| (leaves(it).attributes(), grammar(it).items));
}

#[test]
fn generated_parsers_agree_with_earley() {
    // Typed values are compared only with those that `answers!` builds from the untyped tree.
    let typed_values = assert_same_trees(leaf_grammars::ALL, grammar, |_, _, _, _| ());
    assert!(typed_values > 100, "{typed_values}");
}
