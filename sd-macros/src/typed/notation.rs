//! Writes rules back in the grammar's notation, without their actions, for the docs.

use quote::ToTokens;
use sd_grammar::model::{
    AlternativeId, Associativity, Body, Component, Expr, ExprKind, Grammar, Owner, Repeat,
    Spelling, Symbol, TokenId,
};

/// A rule's name, or a group's label.
pub fn name(grammar: &Grammar, owner: Owner) -> &str {
    match owner {
        Owner::Rule(rule) => &grammar.rules[rule].name.text,
        Owner::Group(group) => &grammar.groups[group].label.text,
    }
}

/// Without the spaces that a token stream prints around punctuation.
pub fn rust_type(ty: &syn::Type) -> String {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut text = String::new();
    for piece in ty.to_token_stream().to_string().split_whitespace() {
        if text.ends_with([',', ';']) || (text.ends_with(is_word) && piece.starts_with(is_word)) {
            text.push(' ');
        }
        text += piece;
    }
    text
}

/// A rule or a group, with only the alternatives in `shown`.
pub fn owner(grammar: &Grammar, owner: Owner, shown: &[AlternativeId]) -> String {
    let name = name(grammar, owner);
    let Owner::Rule(rule) = owner else { return group(grammar, name, shown) };
    let mut text = format!("{name} =");
    let mut previous_level = None;
    for &id in shown {
        let written = &grammar.alternatives[id];
        if let Body::Entry { component, starts } = &written.body {
            return entry(grammar, name, &grammar.components[*component], starts);
        }
        let starts_level = previous_level != Some(written.level);
        if previous_level.is_some() {
            text += if starts_level { "\n    >" } else { "\n    |" };
        }
        text += match grammar.rules[rule].levels.get(written.level).filter(|_| starts_level) {
            Some(Some(Associativity::Left)) => " #[left] ",
            Some(Some(Associativity::Right)) => " #[right] ",
            Some(Some(Associativity::None)) => " #[nonassoc] ",
            _ => " ",
        };
        text += &alternative(grammar, id);
        previous_level = Some(written.level);
    }
    text + ";"
}

pub fn alternative(grammar: &Grammar, id: AlternativeId) -> String {
    let written = &grammar.alternatives[id];
    let Body::Expr(body) = &written.body else { return String::new() };
    let prefer = if written.preferred { "#[prefer] " } else { "" };
    let body = expression(grammar, body, Binding::Sequence);
    match &written.variant {
        Some(variant) => format!("{prefer}{body} => {}", variant.text),
        None => format!("{prefer}{body}"),
    }
}

fn group(grammar: &Grammar, label: &str, shown: &[AlternativeId]) -> String {
    let alternatives: Vec<_> = shown.iter().map(|&id| alternative(grammar, id)).collect();
    format!("{label}:({})", alternatives.join(" | "))
}

/// An entry, with the part of its diagram that it reaches.
fn entry(grammar: &Grammar, name: &str, diagram: &Component, starts: &[usize]) -> String {
    let mut next = vec![Vec::new(); diagram.nodes.len()];
    diagram.arcs.iter().for_each(|arc| next[arc.from].push(arc.to));
    let mut reached = vec![false; diagram.nodes.len()];
    let mut pending = starts.to_vec();
    while let Some(node) = pending.pop() {
        reached[node] = true;
        pending.append(&mut next[node]);
    }

    let node = |index: usize| diagram.nodes[index].name.text.as_str();
    let starts: Vec<_> = starts.iter().map(|&start| node(start)).collect();
    let mut text = format!("entry {name} = {};", starts.join(", "));
    for arc in diagram.arcs.iter().filter(|arc| reached[arc.from]) {
        let carried = match &arc.carries.kind {
            ExprKind::Sequence(items) if items.is_empty() => String::new(),
            _ => expression(grammar, &arc.carries, Binding::Sequence) + " -> ",
        };
        text += &format!("\n{} -> {carried}{};", node(arc.from), node(arc.to));
    }
    let exits = (0..reached.len()).filter(|&index| reached[index] && diagram.nodes[index].exit);
    format!("{text}\nexit {};", exits.map(node).collect::<Vec<_>>().join(", "))
}

/// How tightly a piece of an expression holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Sequence,
    Repetition,
    Atom,
}

/// In brackets, unless it binds at least as tightly as `needed`.
fn expression(grammar: &Grammar, expr: &Expr, needed: Binding) -> String {
    let joined = |items: &[Expr], separator: &str| {
        let items = items.iter().map(|item| expression(grammar, item, Binding::Sequence));
        items.collect::<Vec<_>>().join(separator)
    };
    let atom = |item: &Expr| expression(grammar, item, Binding::Atom);
    let (text, binding) = match &expr.kind {
        ExprKind::Leaf(leaf) => {
            let symbol = match (&leaf.spelling, leaf.symbol) {
                (Spelling::Name(name), _) => name.text.clone(),
                (Spelling::Literal(text), _) => format!("{text:?}"),
                (Spelling::Pattern, Symbol::Token(id)) => token(grammar, id).to_owned(),
                (Spelling::Pattern, Symbol::Rule(rule)) => grammar.rules[rule].name.text.clone(),
            };
            let label = leaf.label.as_ref().map(|label| format!("{}:", label.text));
            (label.unwrap_or_default() + &symbol, Binding::Atom)
        }
        ExprKind::Group(id) => {
            let written = &grammar.groups[*id];
            (group(grammar, &written.label.text, &written.alternatives), Binding::Atom)
        }
        ExprKind::Not(tokens) => {
            let names: Vec<_> = tokens.iter().map(|&id| token(grammar, id)).collect();
            let (open, close) = if names.len() == 1 { ("", "") } else { ("(", ")") };
            (format!("!{open}{}{close}", names.join(" | ")), Binding::Repetition)
        }
        ExprKind::Sequence(items) if items.is_empty() => ("()".to_owned(), Binding::Atom),
        ExprKind::Sequence(items) => (joined(items, " "), Binding::Sequence),
        ExprKind::Choice(items) => (joined(items, " | "), Binding::Choice),
        ExprKind::Repeat(item, repeat) => {
            let sign = match repeat {
                Repeat::Optional => "?",
                Repeat::ZeroOrMore => "*",
                Repeat::OneOrMore => "+",
            };
            (atom(item) + sign, Binding::Repetition)
        }
        ExprKind::Separated { item, separator, trailing } => {
            let sign = if *trailing { "%%" } else { "%" };
            (format!("{} {sign} {}", atom(item), atom(separator)), Binding::Repetition)
        }
    };
    if binding < needed { format!("({text})") } else { text }
}

fn token(grammar: &Grammar, id: TokenId) -> &str {
    let token = &grammar.tokens[id];
    token.name.as_ref().map_or(&token.display, |name| &name.text)
}
