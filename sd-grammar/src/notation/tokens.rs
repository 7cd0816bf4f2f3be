//! `token` and `skip` items.

use proc_macro2::{Delimiter, Group, TokenTree};

use super::attributes::Site;
use super::expressions::Context;
use super::needs_text;
use super::reader::{Brackets, Reader};
use super::syntax::{Definition, Ending, Expr, ExprKind, Matcher, Scope, Token};
use crate::collections::PushAll;
use crate::diagnostic::{Diagnostic, Place, Span};
use crate::model::{Name, TokenValue};

impl Reader<'_> {
    pub fn token(&mut self, brackets: &[Brackets]) -> Option<Token> {
        self.advance(1);
        let attributes = self.attributes(brackets, Site::Token);
        let for_text = [
            (attributes.immediate, "`#[immediate]`"),
            (attributes.ignore_case, "`#[ignore_case]`"),
            (attributes.soft.as_ref().map(|soft| soft.0), "`#[soft]`"),
        ];
        for (span, what) in for_text {
            if let (Some(span), true) = (span, self.user_tokens) {
                self.report(needs_text(span, what));
            }
        }
        let quoted = self.is_literal(0);
        let Some(name) = self.token_name() else {
            self.skip_item();
            return None;
        };

        let before = self.mistakes();
        let output = self.eat("->").then(|| self.output_type());
        self.awaits_action = true;
        let defined = self.eat_definer();
        if !defined {
            self.report_expected(&format!("`=` after `{}`", name.text));
        }
        let definition = match (self.user_tokens, defined) {
            (true, true) => Definition::Item(self.rust_pattern()),
            (true, false) => Definition::Item(quote::quote!(_)),
            (false, true) => Definition::Text(self.matcher()),
            (false, false) => Definition::Text(Matcher {
                pattern: Expr::atom(ExprKind::Mistake, name.span),
                not_before: Vec::new(),
                minus: Vec::new(),
                then: None,
                broken: true,
            }),
        };
        self.awaits_action = false;
        let value = self.token_value(&name, quoted, output, before);
        self.end_item(before);
        Some(Token { attributes, name, quoted, definition, value })
    }

    /// Reads the action that goes with a token's type. `before` counts the mistakes before the token.
    fn token_value(
        &mut self,
        name: &Name,
        is_quoted: bool,
        output: Option<(Box<syn::Type>, Place)>,
        before: usize,
    ) -> Option<TokenValue> {
        let ending = if self.eat("=>") { self.ending(Context::Token) } else { None };
        let error = match (&output, &ending) {
            (None, None) => return None,
            (Some((_, place)), _) if is_quoted => {
                Diagnostic::error(*place, "a token with a value needs a name, for its fields")
                    .help("write one in place of the literal")
            }
            (Some((output, _)), Some(Ending::Action(action, _))) => {
                return Some(TokenValue { output: (**output).clone(), action: action.clone() });
            }
            (Some((_, place)), _) => Diagnostic::error(*place, "this token needs an action")
                .help("end it with `=> { code }`, which makes the value"),
            (None, Some(Ending::Action(_, span))) => {
                Diagnostic::error(*span, "an action needs a type to yield")
                    .help(format!("give the token one: `token {} -> Type = …`", name.text))
            }
            (None, Some(Ending::Variant(variant))) => {
                Diagnostic::error(variant.span, "a token has no variants")
                    .help("name the variant in the rule that uses the token")
            }
        };
        if self.mistakes() == before {
            self.report(error);
        }
        // With the type in place, the user's code that reads the fields still compiles.
        let action = Group::new(Delimiter::Brace, quote::quote!(loop {}));
        output.filter(|_| !is_quoted).map(|(output, _)| TokenValue { output: *output, action })
    }

    fn token_name(&mut self) -> Option<Name> {
        if let Some(name) = self.eat_name() {
            return Some(name);
        }
        let span = self.span();
        if self.user_tokens && self.is_literal(0) {
            return self.plain_literal().map(|text| Name { text, span });
        }
        let mut error = self.expected("a name for the token");
        if self.is_literal(0) {
            error = error.note("literals are declared only in a `mod name<Tok>;` grammar");
        }
        self.report(error);
        None
    }

    pub fn skips(&mut self, brackets: &[Brackets]) -> Vec<Matcher> {
        let keyword = self.span();
        self.advance(1);
        self.attributes(brackets, Site::Skip);
        if self.user_tokens {
            self.report(needs_text(keyword, "`skip`").help("leave those items out of the slice"));
            self.skip_item();
            return Vec::new();
        }
        let before = self.mistakes();
        let mut skips = vec![self.matcher()];
        while self.eat(",") && !self.at_terminator() {
            skips.push(self.matcher());
        }
        self.end_item(before);
        skips
    }

    /// The inside of `#[skip(…)]`.
    pub fn scope(&mut self, span: Span) -> Option<Scope> {
        if self.user_tokens {
            self.report(
                needs_text(span, "`#[skip(…)]`").help("leave those items out of the slice"),
            );
            return None;
        }
        let (mut scope, before) =
            (Scope { span, has_the_modules: false, skips: Vec::new() }, self.mistakes());
        while !self.at_end() && self.mistakes() == before {
            match self.eat("..") {
                true => scope.has_the_modules = true,
                false => scope.skips.push(self.matcher()),
            }
            if !self.at_end() && !self.eat(",") && self.mistakes() == before {
                self.report_expected("`,`");
            }
        }
        Some(scope)
    }

    fn matcher(&mut self) -> Matcher {
        let (start, before) = (self.position, self.mistakes());
        let mut alternatives = self.alternatives(Context::Token);
        let place = self.place_since(start);
        let mut not_before = Vec::new();
        if let [only] = &mut alternatives[..] {
            while only.terms.len() > 1
                && let Some(last) = only.terms.pop_if(|last| matches!(last.kind, ExprKind::Not(_)))
                && let ExprKind::Not(operand) = last.kind
            {
                not_before.push(*operand);
            }
            not_before.reverse();
        }
        let pattern = Expr::atom(ExprKind::group(alternatives), place);
        let mut matcher =
            Matcher { pattern, not_before, minus: Vec::new(), then: None, broken: false };
        while self.mistakes() == before {
            if self.eat("-") {
                matcher.minus.push_all(self.postfixed(Context::Token));
            } else if self.eat("!") {
                matcher.not_before.push_all(self.postfixed(Context::Token));
            } else if matcher.then.is_none() && self.at_then() {
                self.advance(1);
                let start = self.position;
                self.pass_type(|reader| {
                    [",", "-", "!"].iter().any(|end| reader.is(0, end)) || reader.item_starts(0)
                });
                matcher.then = self.function_since(start);
            } else {
                break;
            }
        }
        matcher.broken = self.mistakes() > before;
        matcher
    }

    /// `then` is special only before a path.
    pub fn at_then(&self) -> bool {
        self.is_word(0, "then") && (self.word(1).is_some() || self.is(1, "::"))
    }

    /// The inside of `nested("/*", "*/")`.
    pub fn nested(&mut self) -> Option<ExprKind> {
        let open = self.plain_literal()?;
        if !self.eat(",") {
            self.report_expected("`,`");
            return None;
        }
        let close = self.plain_literal()?;
        let place: Place = self.place_since(0);
        self.eat(",");
        if !self.at_end() {
            self.report_expected("`)`");
            return None;
        }
        if open == close {
            self.report(
                Diagnostic::error(place, "`nested` needs two different literals")
                    .help("text between equal marks cannot nest; match it with a pattern"),
            );
            return None;
        }
        Some(ExprKind::Nested { open, close })
    }

    pub fn plain_literal(&mut self) -> Option<String> {
        let unfit = self.expected("a literal in plain quotes");
        if let Some(TokenTree::Literal(literal)) = self.peek(0).cloned() {
            self.advance(1);
            match self.literal(&literal) {
                ExprKind::Literal(text) => return Some(text),
                ExprKind::Mistake => return None,
                _ => {}
            }
        }
        self.report(unfit);
        None
    }
}
