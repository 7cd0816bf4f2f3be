//! Warns where `#[immediate]` spreads from a named token to the literal that it is.
//!
//! In `#[immediate] token Close = "'"; Str = "'" Text Close;` the two quotes are one token, so no
//! blank may come before the opening one either.

use super::Checker;
use crate::collections::{Set, SortedMap};
use crate::diagnostic::{Diagnostic, Place};
use crate::model::{TokenId, TokenKind, WrittenAs};
use crate::quoting::{pattern_of, raw};

/// How rules write the `#[immediate]` tokens. Using only one of the two ways is no accident.
#[derive(Default)]
pub struct Immediates {
    by_name: Set<TokenId>,
    /// Where each is first written in quotes.
    by_literal: SortedMap<TokenId, Place>,
}

impl Checker<'_> {
    pub(super) fn note_use(&mut self, token: TokenId, written_as: &WrittenAs, place: Place) {
        if !matches!(&self.grammar.tokens[token].kind, TokenKind::Text(it) if it.immediate) {
            return;
        }
        match written_as {
            WrittenAs::Name(_) => drop(self.immediates.by_name.insert(token)),
            WrittenAs::Literal(_) => drop(self.immediates.by_literal.or_insert(token, place)),
            WrittenAs::Pattern | WrittenAs::Layout => {}
        }
    }

    pub(super) fn warn_of_immediates(&mut self) {
        if self.grammar.skips.is_empty() {
            return;
        }
        for &(id, place) in self.immediates.by_literal.iter() {
            let token = &self.grammar.tokens[id];
            let (Some(name), Some(text)) = (&token.name, token.literal()) else { continue };
            if !self.immediates.by_name.contains(&id) {
                continue;
            }
            let (name, pattern) = (&name.text, pattern_of(text, self.grammar.module.ignore_case));
            let message = format!("the literal {text:?} is `#[immediate]` too");
            self.diagnostics.push(
                Diagnostic::warning(place, message)
                    .label(token.place, format!("it is the same token as `{name}`"))
                    .note("so nothing may be skipped before it")
                    .help(format!("to keep them apart, define `{name}` as `{}`", raw(&pattern)))
                    .help(format!("if that is meant, write `{name}` in place of the literal")),
            );
        }
    }
}
