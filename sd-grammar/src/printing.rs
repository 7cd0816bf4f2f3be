//! Writes alternatives back in the grammar's notation, without their actions.

use crate::collections::CollectVec;
use crate::model::{
    AlternativeId, Body, Condition, Expr, ExprKind, Grammar, Leaf, Pattern, PatternKind, Repeat,
    Symbol, TokenId, WrittenAs,
};
use crate::quoting;

#[derive(Clone, Copy)]
pub struct Printer<'g> {
    pub grammar: &'g Grammar,
    /// As a textbook would: without labels, attributes and variants, and with each token as
    /// messages call it.
    pub is_bare: bool,
}

/// How tightly a piece of an expression holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Sequence,
    Repetition,
    Atom,
}

impl<'g> Printer<'g> {
    pub fn alternative(self, id: AlternativeId) -> String {
        let written = &self.grammar.alternatives[id];
        let Body::Expr(body) = &written.body else {
            return if self.is_bare { "diagram" } else { "" }.to_owned();
        };
        let error = written.error.as_ref().map(|message| format!("#[error = {message:?}] "));
        let marks = error.unwrap_or_default() + if written.preferred { "#[prefer] " } else { "" };
        let marks = if self.is_bare { "" } else { &marks };
        match written.variant.as_ref().filter(|_| !self.is_bare) {
            Some(variant) => format!("{marks}{} => {}", self.expr(body), variant.text),
            None => format!("{marks}{}", self.expr(body)),
        }
    }

    /// A labelled group, with only the alternatives in `shown`.
    pub fn group(self, label: &str, shown: &[AlternativeId]) -> String {
        let inside = shown.iter().map(|&id| self.alternative(id)).collect_vec().join(" | ");
        if self.is_bare { format!("({inside})") } else { format!("{label}:({inside})") }
    }

    pub fn expr(self, expr: &Expr) -> String {
        self.binding(expr, Binding::Sequence)
    }

    /// In brackets, unless it binds at least as tightly as `needed`.
    fn binding(self, expr: &Expr, needed: Binding) -> String {
        let joined = |parts: &[Expr], separator: &str, needed| {
            parts.iter().map(|part| self.binding(part, needed)).collect_vec().join(separator)
        };
        // A textbook's reader does not know how tightly `%` binds, so there it gets brackets.
        let (in_sequence, list) = match self.is_bare {
            true => (Binding::Repetition, Binding::Sequence),
            false => (Binding::Sequence, Binding::Repetition),
        };
        let atom = |part: &Expr| self.binding(part, Binding::Atom);
        let (text, binding) = match &expr.kind {
            ExprKind::Leaf(leaf) => (self.leaf(leaf), Binding::Atom),
            ExprKind::Group(id) => {
                let group = &self.grammar.groups[*id];
                (self.group(&group.label.text, &group.alternatives), Binding::Atom)
            }
            ExprKind::Not(tokens) => (self.lookahead('!', tokens), Binding::Repetition),
            ExprKind::If(Condition::Before(tokens)) => {
                (self.lookahead('&', tokens), Binding::Repetition)
            }
            ExprKind::If(Condition::At { test, is_negated }) => {
                let sign = if *is_negated { "!" } else { "" };
                (format!("{sign}@{}", test.name()), Binding::Repetition)
            }
            ExprKind::Sequence(parts) if parts.is_empty() => ("()".to_owned(), Binding::Atom),
            ExprKind::Sequence(parts) => (joined(parts, " ", in_sequence), Binding::Sequence),
            ExprKind::Choice(parts) => (joined(parts, " | ", Binding::Sequence), Binding::Choice),
            ExprKind::Repeat(part, Repeat::Optional) => (atom(part) + "?", Binding::Repetition),
            ExprKind::Repeat(part, Repeat::ZeroOrMore) => (atom(part) + "*", Binding::Repetition),
            ExprKind::Repeat(part, Repeat::OneOrMore) => (atom(part) + "+", Binding::Repetition),
            ExprKind::Counted(copies, times) => {
                (format!("{}{times}", atom(&copies[0])), Binding::Repetition)
            }
            ExprKind::Scoped(inner, _) => return self.binding(inner, needed),
            ExprKind::Separated { item, separator, trailing } => {
                let sign = if *trailing { "%%" } else { "%" };
                (format!("{} {sign} {}", atom(item), atom(separator)), list)
            }
        };
        if binding < needed { format!("({text})") } else { text }
    }

    /// The definition of a token or a skip.
    pub fn pattern(self, pattern: &Pattern) -> String {
        let part = |part: &Pattern| match part.kind {
            PatternKind::Sequence(_) | PatternKind::Choice(_) | PatternKind::Separated { .. } => {
                format!("({})", self.pattern(part))
            }
            _ => self.pattern(part),
        };
        match &pattern.kind {
            PatternKind::Literal(text) => format!("{text:?}"),
            PatternKind::Regex(source) => quoting::raw(source),
            PatternKind::Nested { open, close } => format!("nested({open:?}, {close:?})"),
            PatternKind::Token(token) => self.token(*token).to_owned(),
            PatternKind::Sequence(parts) => parts.iter().map(part).collect_vec().join(" "),
            PatternKind::Choice(parts) => parts.iter().map(part).collect_vec().join(" | "),
            PatternKind::Repeat(item, Repeat::Optional) => part(item) + "?",
            PatternKind::Repeat(item, Repeat::ZeroOrMore) => part(item) + "*",
            PatternKind::Repeat(item, Repeat::OneOrMore) => part(item) + "+",
            PatternKind::Counted(item, times) => format!("{}{times}", part(item)),
            PatternKind::Separated { item, separator, trailing } => {
                format!("{} {} {}", part(item), if *trailing { "%%" } else { "%" }, part(separator))
            }
        }
    }

    pub fn lookahead(self, sign: char, tokens: &[TokenId]) -> String {
        let names = tokens.iter().map(|&id| self.token(id)).collect_vec();
        let (open, close) = if names.len() == 1 { ("", "") } else { ("(", ")") };
        format!("{sign}{open}{}{close}", names.join(" | "))
    }

    fn leaf(self, leaf: &Leaf) -> String {
        let symbol = match (&leaf.written_as, leaf.symbol) {
            (WrittenAs::Literal(text), _) if !self.is_bare => format!("{text:?}"),
            (_, Symbol::Token(token)) => self.token(token).to_owned(),
            (_, Symbol::Rule(rule)) => self.grammar.rules[rule].name.text.clone(),
        };
        match leaf.label.as_ref().filter(|_| !self.is_bare) {
            Some(label) => format!("{}:{symbol}", label.text),
            None => symbol,
        }
    }

    fn token(self, id: TokenId) -> &'g str {
        let token = &self.grammar.tokens[id];
        if self.is_bare { &token.display } else { token.written() }
    }
}
