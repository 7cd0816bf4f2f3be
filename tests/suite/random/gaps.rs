//! The same for layout and scopes, where the generated scanner decides some gaps and leaves others to
//! the tables. `SD_BATCH` rewrites `gap_grammars.rs` too.

use std::ops::Range;

use sd_tools::random::{self, RandomGrammar};

use super::{START, assert_committed, assert_same_trees, gap_grammars};

const SEEDS: Range<u64> = 0..8;
const COMMENTS: &str = r#"skip r"c[a ]*";"#;

/// The seed's first grammar that has some texts with a line end and one tree. Every other one gets comments.
fn grammar(seed: u64) -> RandomGrammar {
    let mut rng = fastrand::Rng::with_seed(seed);
    let draw = || {
        let mut grammar = random::grammar_with_gaps(&mut |bound| rng.usize(..bound));
        if seed.is_multiple_of(2) {
            grammar.items = format!("{COMMENTS}\n{}", grammar.items);
            grammar.alphabet.push('c');
            grammar.compiled =
                sd_grammar::compile_str(&format!("mod g; {}", grammar.items)).ok()?;
        }
        let (compiled, mut single) = (&grammar.compiled, 0);
        random::short_texts(&grammar.alphabet, 4, |text| {
            let tree = compiled.parse_tree(START, text);
            single += usize::from(tree.is_ok() && text.trim().contains('\n'));
            sd_tools::Failure::from(tree.err()?).offset()
        });
        let matter = compiled.grammar.gaps.matter() && !random::has_empty_operators(compiled);
        (single >= 2 && matter).then_some(grammar)
    };
    std::iter::repeat_with(draw).flatten().next().unwrap()
}

#[test]
fn the_committed_grammars_are_those_of_the_seeds() {
    assert_committed("gap_grammars.rs", SEEDS, |seed| ("#[ambiguous]", grammar(seed).items));
}

#[test]
fn generated_parsers_agree_with_earley() {
    // Typed values are compared only with those that `answers!` builds from the untyped tree.
    let typed_values = assert_same_trees(gap_grammars::ALL, grammar, |_, _, _, _| ());
    assert!(typed_values > 100, "{typed_values}");
}
