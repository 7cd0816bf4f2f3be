//! Refuses what has a meaning only where tokens compete or have gaps between them.

use super::Checker;
use crate::collections::CollectVec;
use crate::diagnostic::{Diagnostic, Place};
use crate::notation::syntax::{Definition, Expr, ExprKind, File, Item, Token};

const BLANKS: &str = "write a rule for the blanks, and put it wherever they may stand";

impl Checker<'_> {
    pub(super) fn check_scannerless(&mut self, file: &File) {
        if file.module.scannerless.is_none() {
            return;
        }
        for item in &file.items {
            match item {
                Item::Skip(skip) => self.needs_a_scanner(skip.pattern.place, "a skip", BLANKS),
                Item::Token(token) => self.check_scannerless_token(token),
                _ => item.walk(&mut |part| self.check_scannerless_expr(part)),
            }
        }
        let templates = self.names.templates.iter().map(|template| &template.1.head);
        let heads = self.names.rules.iter().map(|rule| rule.head).chain(templates);
        let scopes = heads.filter_map(|head| head.attributes.scope.as_ref());
        for span in scopes.map(|scope| scope.span).collect_vec() {
            self.needs_a_scanner(span.into(), "`#[skip]`", BLANKS);
        }
    }

    fn check_scannerless_expr(&mut self, expr: &Expr) {
        let ExprKind::At(name) = &expr.kind else { return };
        let help = match name.text.as_str() {
            "adjacent" | "same_line" => "leave it out: every token touches the one before",
            "newline" | "indent" | "dedent" => r#"match line ends as text: `r"\r?\n"`"#,
            _ => return,
        };
        self.needs_a_scanner(expr.place, &format!("`@{}`", name.text), help);
    }

    fn check_scannerless_token(&mut self, token: &Token) {
        if let Some(span) = token.attributes.immediate {
            self.needs_a_scanner(span.into(), "`#[immediate]`", "leave it out: nothing is skipped");
        }
        if let Some((span, _)) = token.attributes.soft {
            self.needs_a_scanner(span.into(), "`#[soft]`", "leave it out: every word is soft");
        }
        let Definition::Text(matcher) = &token.definition else { return };
        if let Some(minus) = matcher.minus.first() {
            let help = "to let a word win, put `#[prefer]` before the alternative that has it";
            self.needs_a_scanner(minus.place, "subtraction", help);
        }
        if let Some(last) = matcher.then.as_ref().and_then(|path| path.segments.last()) {
            self.needs_a_scanner(
                token.name.span.or_finer(last.ident.span()).into(),
                "`then`",
                "match the text with a rule",
            );
        }
        let pattern = matcher.pattern.bare();
        if matches!(pattern.kind, ExprKind::Nested { .. }) {
            self.needs_a_scanner(pattern.place, "`nested`", "write a rule that calls itself");
        }
    }

    fn needs_a_scanner(&mut self, place: Place, what: &str, help: &str) {
        let message = format!("{what} has no meaning in a `#[scannerless]` grammar");
        let note = "there, no tokens compete and there are no gaps between them";
        self.report(Diagnostic::error(place, message).note(note).help(help));
    }
}
