//! Any text, as the inside of a `grammar!` call, gets diagnostics or a verdict.
#![no_main]

use sd_grammar::verdict::{Effort, Verdict, judge};
use sd_grammar::{ErrorKind, compile_str};

libfuzzer_sys::fuzz_target!(|source: &str| {
    let compiled = match compile_str(source) {
        Ok(compiled) => compiled,
        Err(diagnostics) => return assert!(diagnostics.iter().any(|it| it.is_error())),
    };
    if let Verdict::Ambiguous { start, witness } = judge(&compiled, Effort::standard()).verdict
        && compiled.grammar.module.item_type.is_none()
        && let Err(error) = compiled.parse_tree(start, &witness)
    {
        assert_eq!(error.kind(), ErrorKind::Ambiguous, "{witness:?}: {error}");
    }
});
