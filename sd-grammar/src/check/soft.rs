//! Resolves `#[soft(…)]` and `#[ignore_case]` on tokens, once all literals are known.

use super::Checker;
use crate::diagnostic::{Diagnostic, Span};
use crate::model::{Soft, TokenKind};
use crate::notation::syntax::{self, ExprKind};
use crate::quoting::raw;

impl<'s> Checker<'s> {
    pub(super) fn resolve_word_attributes(&mut self) {
        for (index, token) in self.names.tokens.clone().into_iter().enumerate() {
            let (id, is_literal) = (self.tokens.ids[index], self.tokens.texts[index].is_some());
            let is_whole =
                matches!(self.tokens.states[index], super::tokens::State::Lowered { .. });
            if !is_whole || !matches!(self.grammar.tokens[id].kind, TokenKind::Text(_)) {
                continue;
            }
            match token.attributes.ignore_case {
                Some(_) if is_literal => self.grammar.tokens[id].ignore_case = true,
                Some(span) => self.report(
                    Diagnostic::error(span, "`#[ignore_case]` needs a token that is one literal")
                        .help(format!(
                            "a pattern asks for it with `(?i)`, as in `{}`",
                            raw("(?i)[a-z]+")
                        )),
                ),
                None => {}
            }
            match &token.attributes.soft {
                Some((span, _)) if is_literal => self.report(
                    Diagnostic::error(
                        *span,
                        "`#[soft]` cannot stand on a token that is one literal",
                    )
                    .help("put it on the pattern token that the literal may stand for"),
                ),
                Some((span, words)) => self.grammar.tokens[id].soft = Some(self.soft(*span, words)),
                None => {}
            }
        }
    }

    fn soft(&mut self, span: Span, words: &'s [syntax::Expr]) -> Soft {
        let mut soft = Soft { span, words: Vec::new(), keywords: None };
        for word in words {
            match (&word.kind, self.literal_text(word)) {
                (ExprKind::Name(name), _) if name.text == "keywords" => {
                    soft.keywords = Some(name.span);
                }
                (_, Some(text)) => match self.known_literal(text) {
                    Some(id) if self.grammar.tokens[id].in_rule => {
                        soft.words.push((id, word.place))
                    }
                    _ => self.diagnostics.push(
                        Diagnostic::warning(
                            word.place,
                            format!("no rule has the literal {text:?}"),
                        )
                        .note("so it makes no difference that it is soft"),
                    ),
                },
                _ => self.report(
                    Diagnostic::error(word.place, "only `keywords` and literals can be soft")
                        .help("write `#[soft(keywords)]` or `#[soft(\"match\", \"case\")]`"),
                ),
            }
        }
        soft
    }
}
