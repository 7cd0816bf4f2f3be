mod fixes;
mod proofs;
mod witnesses;

use super::{Effort, Judgement, Verdict, judge};
use crate::{Compiled, compile_str};

/// `items` may leave out the module line.
#[track_caller]
fn compile(items: &str) -> Compiled {
    let line = if items.contains("mod m") { "" } else { "mod m;" };
    compile_str(&format!("{line} {items}"))
        .unwrap_or_else(|errors| panic!("{items}\n{}", errors[0].message))
}

#[track_caller]
fn judged(items: &str) -> Judgement {
    judge(&compile(items), Effort::standard())
}

/// Each error as its message, notes and helps, a line each.
#[track_caller]
fn errors(items: &str) -> Vec<String> {
    let lines = |error: crate::diagnostic::Diagnostic| {
        [vec![error.message], error.notes, error.helps].concat().join("\n")
    };
    judged(items).diagnostics.into_iter().map(lines).collect()
}

#[track_caller]
fn witness(items: &str) -> String {
    match judged(items).verdict {
        Verdict::Ambiguous { witness, .. } => witness,
        other => panic!("{items}\nis {other:?}"),
    }
}
