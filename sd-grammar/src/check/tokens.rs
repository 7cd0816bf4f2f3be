//! Which tokens there are: declared ones, literals and inline patterns, each with one id.

use super::Checker;
use super::names::Meaning;
use crate::collections::{CollectVec, Map};
use crate::diagnostic::{Diagnostic, Place, Span};
use crate::graph;
use crate::model::{Matcher, Name, PatternKind, Token, TokenId, TokenKind};
use crate::notation::needs_text;
use crate::notation::syntax::{self, Definition, Expr, ExprKind, File, Item};

#[derive(Default)]
pub struct Tokens<'s> {
    /// The id of each `token` item. Those that are one literal share one.
    pub ids: Vec<TokenId>,
    /// How far each `token` item has been lowered.
    pub states: Vec<State>,
    /// The `token` items that each one names.
    pub parts: Vec<Vec<usize>>,
    /// The literal that each `token` item is, if it is nothing more.
    pub texts: Vec<Option<&'s str>>,
    /// The `token` item that is being lowered.
    pub lowering: Option<usize>,
    literals: Map<String, TokenId>,
    regexes: Map<&'s str, TokenId>,
    /// What stands in for each undefined name.
    stand_ins: Map<&'s str, TokenId>,
}

#[derive(Clone, Copy)]
pub enum State {
    Pending,
    Broken,
    /// Measured with the tokens in it written out.
    Lowered {
        depth: usize,
        size: usize,
    },
}

impl<'s> Checker<'s> {
    pub(super) fn define_tokens(&mut self, file: &'s File) {
        let declared = self.names.tokens.clone();
        let parts = |token: &&'s syntax::Token| match &token.definition {
            Definition::Text(matcher) => self.tokens_named_in(matcher),
            Definition::Item(_) => Vec::new(),
        };
        self.tokens.parts = declared.iter().map(parts).collect_vec();
        self.tokens.states = vec![State::Pending; declared.len()];
        self.tokens.texts = vec![None; declared.len()];
        let parts_first = graph::postorder(&self.tokens.parts, &vec![false; declared.len()]);
        for &index in &parts_first {
            self.tokens.texts[index] = self.sole_literal(declared[index]);
        }
        self.number_tokens(file);
        for index in parts_first {
            if let Definition::Text(matcher) = &declared[index].definition {
                self.lower_token(index, matcher);
            }
        }
    }

    pub(super) fn tokens_named_in(&self, matcher: &'s syntax::Matcher) -> Vec<usize> {
        let mut named = Vec::new();
        for expr in [&matcher.pattern].into_iter().chain(&matcher.not_before).chain(&matcher.minus)
        {
            expr.walk(&mut |part| {
                if let ExprKind::Name(name) = &part.kind
                    && let Some(Meaning::Token(index)) = self.names.get(&name.text)
                {
                    named.push(index);
                }
            });
        }
        named
    }

    fn sole_literal(&self, token: &'s syntax::Token) -> Option<&'s str> {
        let Definition::Text(matcher) = &token.definition else { return None };
        let plain = matcher.not_before.is_empty() && matcher.minus.is_empty();
        let text = self.literal_text(matcher.pattern.bare());
        text.filter(|_| plain && matcher.then.is_none() && !matcher.broken)
    }

    /// The text of a literal, or of the name of a token that is one.
    pub(super) fn literal_text(&self, expr: &'s Expr) -> Option<&'s str> {
        match &expr.kind {
            ExprKind::Literal(text) => Some(text),
            ExprKind::Name(name) => match self.names.get(&name.text)? {
                Meaning::Token(index) => self.tokens.texts[index],
                Meaning::Rule(_) | Meaning::Template(_) => None,
            },
            _ => None,
        }
    }

    /// Declared tokens and inline patterns go in source order, which breaks ties between them.
    fn number_tokens(&mut self, file: &'s File) {
        self.add_token("end of input".into(), Span::call_site().into(), TokenKind::End);
        for item in &file.items {
            if let Item::Token(token) = item {
                let id = self.declared_token(token, self.tokens.texts[self.tokens.ids.len()]);
                self.tokens.ids.push(id);
            }
            item.walk(&mut |part| {
                if let ExprKind::Regex { source, written } = &part.kind {
                    self.regex_token(source, written, part.place);
                }
            });
        }
    }

    fn declared_token(&mut self, token: &'s syntax::Token, text: Option<&'s str>) -> TokenId {
        let syntax::Token { attributes, name, quoted, definition, value } = token;
        let literal = text.or(quoted.then_some(name.text.as_str()));
        let earlier = literal.and_then(|text| self.tokens.literals.get(&self.key(text)));
        if let Some(&id) = earlier {
            self.redeclare(id, token);
            return id;
        }
        let kind = match definition {
            Definition::Item(pattern) => {
                TokenKind::Item { pattern: pattern.clone(), literal: literal.map(str::to_owned) }
            }
            Definition::Text(matcher) => {
                // Any other pattern comes later, if it has no mistake.
                let text = literal.map_or_else(|| self.unmatched_text(), str::to_owned);
                let mut matcher = Matcher::new(PatternKind::Literal(text), matcher.pattern.place);
                matcher.immediate = attributes.immediate.is_some();
                TokenKind::Text(matcher)
            }
        };
        let display =
            attributes.display.clone().or_else(|| literal.map(|text| format!("{text:?}")));
        let id =
            self.add_token(display.unwrap_or_else(|| name.text.clone()), name.span.into(), kind);
        self.grammar.tokens[id].name = (!quoted).then(|| name.clone());
        self.grammar.tokens[id].docs = attributes.docs.clone();
        self.grammar.tokens[id].value = value.clone();
        if let Some(text) = literal {
            self.tokens.literals.insert(self.key(text), id);
        }
        id
    }

    /// A second name for one literal must not contradict the first.
    fn redeclare(&mut self, id: TokenId, token: &syntax::Token) {
        let first = &mut self.grammar.tokens[id];
        let (place, quoted) = (first.place, format!("{:?}", first.literal().unwrap_or_default()));
        let immediate = matches!(&first.kind, TokenKind::Text(matcher) if matcher.immediate);
        if let Some(display) = token.attributes.display.as_ref().filter(|_| first.display == quoted)
        {
            first.display = display.clone();
        }
        let differ =
            |what| format!("two tokens are the literal {quoted}, but differ in `#[{what}]`");
        let message = if token.quoted {
            format!("{quoted} is already defined")
        } else if first.value.is_some() || token.value.is_some() {
            format!("two tokens are the literal {quoted}, so neither can have a value")
        } else if immediate != token.attributes.immediate.is_some() {
            differ("immediate")
        } else if token.attributes.display.as_ref().is_some_and(|name| *name != first.display) {
            differ("name")
        } else {
            return;
        };
        self.report(Diagnostic::error(token.name.span, message).label(place, "first defined here"));
    }

    /// Literals with one key are one token.
    fn key(&self, text: &str) -> String {
        if !self.grammar.module.ignore_case {
            return text.to_owned();
        }
        text.chars().map(least_of_its_cases).collect()
    }

    pub(super) fn known_literal(&self, text: &str) -> Option<TokenId> {
        self.tokens.literals.get(&self.key(text)).copied()
    }

    pub(super) fn literal_token(&mut self, text: &str, place: Place) -> TokenId {
        let key = self.key(text);
        if let Some(&id) = self.tokens.literals.get(&key) {
            return id;
        }
        let id = if self.grammar.module.item_type.is_some() {
            self.report(
                Diagnostic::error(place, format!("the literal {text:?} is not declared"))
                    .help(format!("say which of your tokens it is: `token {text:?} = PATTERN;`")),
            );
            self.stand_in(format!("{text:?}"), place)
        } else {
            let matcher = Matcher::new(PatternKind::Literal(text.to_owned()), place);
            self.add_token(format!("{text:?}"), place, TokenKind::Text(matcher))
        };
        self.tokens.literals.insert(key, id);
        id
    }

    pub(super) fn regex_token(&mut self, source: &'s str, written: &str, place: Place) -> TokenId {
        if let Some(&id) = self.tokens.regexes.get(source) {
            return id;
        }
        let id = if self.grammar.module.item_type.is_some() {
            self.report(needs_text(place.first, "a pattern"));
            self.stand_in(written.to_owned(), place)
        } else {
            let matcher = Matcher::new(PatternKind::Regex(source.to_owned()), place);
            self.add_token(written.to_owned(), place, TokenKind::Text(matcher))
        };
        self.tokens.regexes.insert(source, id);
        id
    }

    /// Keeps the field of an undefined name, so that the user's code that reads it still compiles.
    pub(super) fn undefined_token(&mut self, name: &'s Name) -> TokenId {
        if let Some(&id) = self.tokens.stand_ins.get(name.text.as_str()) {
            return id;
        }
        let id = self.stand_in(name.text.clone(), name.span.into());
        self.grammar.tokens[id].name = Some(name.clone());
        self.tokens.stand_ins.insert(&name.text, id);
        id
    }

    fn stand_in(&mut self, display: String, place: Place) -> TokenId {
        let kind = match self.grammar.module.item_type {
            Some(_) => TokenKind::Item { pattern: quote::quote!(_), literal: None },
            None => {
                TokenKind::Text(Matcher::new(PatternKind::Literal(self.unmatched_text()), place))
            }
        };
        self.add_token(display, place, kind)
    }

    /// A literal for the next token that gets in the way of no other.
    fn unmatched_text(&self) -> String {
        format!("\u{ffff}{}\u{ffff}", self.grammar.tokens.len())
    }

    pub(super) fn add_token(&mut self, display: String, place: Place, kind: TokenKind) -> TokenId {
        self.grammar.tokens.push(Token::new(display, place, kind));
        TokenId::new(self.grammar.tokens.len() - 1)
    }
}

/// By Unicode's simple case folding, as in patterns.
fn least_of_its_cases(letter: char) -> char {
    use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

    if letter.is_ascii() {
        return letter.to_ascii_uppercase();
    }
    let mut cases = ClassUnicode::new([ClassUnicodeRange::new(letter, letter)]);
    cases.case_fold_simple();
    cases.ranges().first().map_or(letter, ClassUnicodeRange::start)
}
