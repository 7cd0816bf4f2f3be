//! Earley and GLR on large inputs and large answers.

use super::{START, compile};
use crate::{Engine, Event, parse};
use sd_grammar::Count;

/// The steps that each engine may take grow linearly with the input, so worse would be an error.
#[test]
fn orlovs_repetition_is_linear_and_does_not_recurse() {
    let (compiled, text) = (compile(r#"pub S = X* X X?; X = "x";"#), "x".repeat(30_000));
    for engine in Engine::ALL {
        let parsed = parse(&compiled, engine, START, &text).unwrap();
        assert_eq!(parsed.count(), 1, "{engine}");
        let tree = parsed.trees().next().unwrap();
        let tokens = tree.events.iter().filter(|event| matches!(event, Event::Token { .. }));
        assert_eq!(tokens.count(), text.len(), "{engine}");
    }
}

#[test]
fn counts_are_exact_larger_or_infinite() {
    for engine in Engine::ALL {
        let count = |items, length| {
            parse(&compile(items), engine, START, &"x".repeat(length)).unwrap().count()
        };
        assert_eq!(count(r#"pub S = S S | "x";"#, 21), 6_564_120_420, "{engine}");
        assert_eq!(count(r#"pub S = A*; A = "x" | "x" ();"#, 127), 1 << 127, "{engine}");
        assert_eq!(count(r#"pub S = A*; A = "x" | "x" ();"#, 128), Count::Larger, "{engine}");
        assert_eq!(count(r#"pub S = S | "x";"#, 1), Count::Infinite, "{engine}");
    }
}
