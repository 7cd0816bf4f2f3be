//! Warns of literals that were meant as patterns: `"[0-9]+"` for `r"[0-9]+"`.

use super::Checker;
use crate::diagnostic::{Diagnostic, Place};
use crate::notation::syntax::{Definition, Expr, ExprKind, File, Item};
use crate::quoting::{pattern_of, raw};

impl Checker<'_> {
    pub(super) fn warn_of_lookalikes(&mut self, file: &File) {
        if file.module.item_type.is_some() {
            return;
        }
        for item in &file.items {
            let mut visit = |part: &Expr| {
                if let ExprKind::Literal(text) = &part.kind
                    && looks_like_a_pattern(text)
                {
                    self.diagnostics.push(warning(text, part.place, file.module.ignore_case));
                }
            };
            match item {
                Item::Skip(matcher) => matcher.pattern.walk(&mut visit),
                Item::Token(token) => {
                    if let Definition::Text(matcher) = &token.definition {
                        matcher.pattern.walk(&mut visit);
                    }
                }
                _ => item.walk(&mut visit),
            }
        }
    }
}

fn warning(text: &str, place: Place, ignore_case: bool) -> Diagnostic {
    let mut warning =
        Diagnostic::warning(place, format!("the literal {text:?} matches only that very text"));
    if regex_syntax::parse(text).is_ok() {
        warning = warning.help(format!("a pattern is a raw string: `{}`", raw(text)));
    }
    let escaped = raw(&pattern_of(text, ignore_case));
    warning.help(format!("if the text is meant, write it as a pattern with escapes: `{escaped}`"))
}

/// Only shapes that no language has as a fixed word. A grammar of regular expressions may well
/// have `"[^"` or `"\\d"`.
fn looks_like_a_pattern(text: &str) -> bool {
    let is_repeated = |rest: &str| rest.starts_with(['+', '*']);
    let has_shorthand = text
        .split('\\')
        .skip(1)
        .any(|escaped| escaped.strip_prefix(['d', 's', 'w']).is_some_and(is_repeated));
    has_shorthand
        || text
            .split('[')
            .skip(1)
            .filter_map(|it| it.split_once(']'))
            .any(|(class, rest)| has_range(class) || class.len() > 1 && is_repeated(rest))
}

fn has_range(class: &str) -> bool {
    let kinds = [u8::is_ascii_digit, u8::is_ascii_lowercase, u8::is_ascii_uppercase];
    class
        .as_bytes()
        .windows(3)
        .any(|it| it[1] == b'-' && it[0] < it[2] && kinds.iter().any(|is| is(&it[0]) && is(&it[2])))
}
