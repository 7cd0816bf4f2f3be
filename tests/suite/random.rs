//! Random grammars through the macro: the generated fast path and the typed trees, against Earley.
//!
//! `SD_BATCH=0..200 cargo test --test suite random` rewrites `random/grammars.rs` from other seeds,
//! and the next run tries those. The committed file is that of `SEEDS`.

mod fields;
#[rustfmt::skip]
mod gap_grammars;
mod gaps;
#[rustfmt::skip]
mod grammars;
#[rustfmt::skip]
mod leaf_grammars;
mod leaves;

use std::fmt::Debug;
use std::ops::Range;

use sd_grammar::Compiled;
use sd_grammar::model::RuleId;
use sd_runtime::{Count, Error, ErrorKind};
use sd_tools::random::{self, RandomGrammar};
use sd_tools::{Earley, Failure, PlainTree};

const SEEDS: Range<u64> = 0..40;
const START: RuleId = RuleId(0);

/// What the generated functions make of one text. Typed values are given as they print.
struct Answers {
    recognized: Result<(), Error>,
    count: Result<Count, Error>,
    tree: Result<String, Error>,
    typed: Result<String, Error>,
}

/// The flag makes the parser follow chains, in place of its fast path.
type Generated = fn(&str, bool) -> Answers;

/// The value of `parse`, once it is shown to be that of `parse_tree().to_ast()`.
fn same<T: PartialEq + Debug>(
    direct: Result<T, Error>,
    from_tree: Result<T, Error>,
) -> Result<String, Error> {
    assert_eq!(direct.as_ref().map_err(Error::kind), from_tree.as_ref().map_err(Error::kind));
    direct.map(|value| format!("{value:?}"))
}

macro_rules! answers {
    ($module:ident) => {
        |text, follows_chains| {
            let mut parser = $module::S::parser();
            if follows_chains {
                parser = sd_grammar::runtime::following_chains(parser);
            }
            $crate::random::Answers {
                recognized: parser.recognize(text),
                count: parser.parse_forest(text).map(|forest| forest.count()),
                tree: parser
                    .parse_tree(text)
                    .map(|tree| format!("{:#}", sd_tools::PlainTree::below(tree.root()))),
                typed: $crate::random::same(
                    parser.parse(text),
                    parser.parse_tree(text).and_then(|tree| tree.to_ast()),
                ),
            }
        }
    };
}
use answers;

/// The seed's first grammar that has labels and some texts with one tree, which is where typed
/// values are built, and whose answers all engines share.
fn grammar(seed: u64) -> RandomGrammar {
    let mut rng = fastrand::Rng::with_seed(seed);
    loop {
        let grammar = random::grammar(&mut |bound| rng.usize(..bound));
        if !grammar.items.contains(':') || random::prefers_among_levels(&grammar.compiled.grammar) {
            continue;
        }
        // The one warning that can be left is for a token that another always beats.
        if !sd_grammar::read_str(&format!("mod g; {}", grammar.items)).1.is_empty() {
            continue;
        }
        let (mut earley, mut single) = (Earley::new(&grammar.compiled), 0);
        random::short_texts(&grammar.alphabet, 3, |text| {
            let answer = earley.parse(START, text).map(|parsed| parsed.count());
            single += usize::from(answer == Ok(Count::Exactly(1)));
            answer.err()?.offset()
        });
        if single >= 4 {
            drop(earley);
            return grammar;
        }
    }
}

/// `grammar` gives the attributes of a seed's module line, and its items.
fn source_of(seeds: Range<u64>, grammar: fn(u64) -> (&'static str, String)) -> String {
    let mut source =
        "//! Made from seeds by the module above.\n#![allow(dead_code, deprecated)]\n".to_owned();
    for seed in seeds.clone() {
        let (attributes, items) = grammar(seed);
        let items = items.replace('\n', "\n    ");
        source +=
            &format!("\nsd_macros::grammar! {{\n    {attributes} mod g{seed};\n    {items}\n}}\n");
    }
    source += "\npub(super) const ALL: &[(u64, super::Generated)] = &[\n";
    source.extend(seeds.map(|seed| format!("    ({seed}, super::answers!(g{seed})),\n")));
    source + "];\n"
}

fn assert_committed(file: &str, seeds: Range<u64>, grammar: fn(u64) -> (&'static str, String)) {
    let path = format!("{}/random/{file}", env!("CARGO_MANIFEST_DIR"));
    if let Ok(range) = std::env::var("SD_BATCH") {
        let (first, end) = range.split_once("..").expect("SD_BATCH is a range");
        let batch = first.parse().unwrap()..end.parse().unwrap();
        std::fs::write(&path, source_of(batch, grammar)).unwrap();
    }
    let committed = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let help = format!("run this test with SD_BATCH={seeds:?}");
    assert!(committed == source_of(seeds, grammar), "{help}");
}

/// `check_value` is given each typed value, with the one tree that it stands for. Returns how many
/// there were.
fn assert_same_trees(
    all: &[(u64, Generated)],
    grammar: fn(u64) -> RandomGrammar,
    check_value: fn(&Compiled, &PlainTree, &str, &str),
) -> usize {
    let mut typed_values = 0;
    for &(seed, generated) in all {
        let RandomGrammar { compiled, alphabet, .. } = grammar(seed);
        let mut earley = Earley::new(&compiled);
        random::short_texts(&alphabet, 5, |text| {
            let parsed = earley.parse(START, text);
            let count = parsed.as_ref().map(|parsed| parsed.count()).map_err(Failure::clone);
            // Errors take long to explain, and chains have no part in that.
            for &follows_chains in if count.is_ok() { &[false, true][..] } else { &[false] } {
                let case = format!("g{seed} on {text:?}, with chains: {follows_chains}");
                let answers =
                    std::panic::catch_unwind(|| generated(text, follows_chains)).expect(&case);
                assert_eq!(answers.count.map_err(Failure::from), count, "{case}");
                let refusal = answers.recognized.map_err(Failure::from).err();
                assert_eq!(refusal, count.clone().err(), "{case}");
                match &parsed {
                    Ok(parsed) if parsed.count() == 1 => {
                        let tree = parsed.trees().next().unwrap();
                        assert_eq!(answers.tree.unwrap(), format!("{tree:#}"), "{case}");
                        check_value(&compiled, &tree, &answers.typed.expect(&case), &case);
                    }
                    Ok(_) => {
                        for error in [answers.tree, answers.typed].map(Result::unwrap_err) {
                            assert_eq!(error.kind(), ErrorKind::Ambiguous, "{case}");
                        }
                    }
                    Err(failure) => {
                        for error in [answers.tree, answers.typed].map(Result::unwrap_err) {
                            assert_eq!(&Failure::from(error), failure, "{case}");
                        }
                    }
                }
            }
            typed_values += usize::from(count == Ok(Count::Exactly(1)));
            count.err()?.offset()
        });
    }
    typed_values
}

#[test]
fn the_committed_grammars_are_those_of_the_seeds() {
    assert_committed("grammars.rs", SEEDS, |seed| ("#[ambiguous]", grammar(seed).items));
}

#[test]
fn generated_parsers_agree_with_earley() {
    let typed_values = assert_same_trees(grammars::ALL, grammar, |compiled, tree, typed, case| {
        assert_eq!(
            fields::of_value(typed),
            fields::of_tree(compiled, tree),
            "{case} gives {typed}"
        );
    });
    assert!(typed_values > 500, "{typed_values}");
}
