//! The same for soft words and scannerless grammars. `SD_BATCH` rewrites `leaf_grammars.rs` too.

use std::ops::Range;

use sd_tools::random::{self, Leaves, RandomGrammar};
use sd_tools::{Earley, Failure};

use super::{START, assert_committed, leaf_grammars};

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

/// `answers!` compares each typed value with the one that is built from the untyped tree.
#[test]
fn generated_parsers_agree_with_earley() {
    let mut typed_values = 0;
    for &(seed, generated) in leaf_grammars::ALL {
        let RandomGrammar { compiled, alphabet, .. } = grammar(seed);
        let mut earley = Earley::new(&compiled);
        random::short_texts(&alphabet, 5, |text| {
            let case = format!("g{seed} on {text:?}");
            let parsed = earley.parse(START, text);
            let count = parsed.as_ref().map(|parsed| parsed.count()).map_err(Failure::clone);
            let answers = std::panic::catch_unwind(|| generated(text)).expect(&case);
            assert_eq!(answers.count.map_err(Failure::from), count, "{case}");
            assert_eq!(answers.recognized.is_ok(), count.is_ok(), "{case}");
            if let Some(parsed) = parsed.ok().filter(|parsed| parsed.count() == 1) {
                let tree = parsed.trees().next().unwrap();
                assert_eq!(answers.tree.unwrap(), format!("{tree:#}"), "{case}");
                assert!(answers.typed.is_ok(), "{case}");
                typed_values += 1;
            }
            count.err()?.offset()
        });
    }
    assert!(typed_values > 100, "{typed_values}");
}
