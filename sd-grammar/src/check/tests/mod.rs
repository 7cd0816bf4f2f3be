//! Tests of `read` as a whole, from source text to a model and its messages.

mod constructs;
mod helps;
mod limits;
mod mistakes;
mod mutation;
mod values;

use crate::diagnostic::Diagnostic;
use crate::model::Grammar;
use crate::read_str;

/// Puts a module line before `items`, unless they have one.
fn read(items: &str) -> (Option<Grammar>, Vec<Diagnostic>) {
    if items.contains("mod ") { read_str(items) } else { read_str(&format!("mod m; {items}")) }
}

#[track_caller]
fn accepted(items: &str) -> Grammar {
    let (grammar, diagnostics) = read(items);
    assert_eq!(messages(&diagnostics), [""; 0], "in {items}");
    grammar.unwrap()
}

/// Each with its notes and helps.
fn messages(diagnostics: &[Diagnostic]) -> Vec<String> {
    let whole = |diagnostic: &Diagnostic| {
        let mut parts = vec![format!("{:?}", diagnostic.severity), diagnostic.message.clone()];
        parts.extend(diagnostic.labels.iter().map(|(_, label)| label.clone()));
        parts.extend(diagnostic.notes.iter().chain(&diagnostic.helps).cloned());
        parts.join(": ")
    };
    diagnostics.iter().map(whole).collect()
}
