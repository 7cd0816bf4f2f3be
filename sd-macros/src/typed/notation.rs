//! Writes rules back in the grammar's notation, without their actions, for the docs.

use quote::ToTokens;
use sd_grammar::collections::CollectVec;
use sd_grammar::model::{AlternativeId, Associativity, Body, Component, ExprKind, Grammar, Owner};
use sd_grammar::printing::Printer;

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
    let (name, printer) = (grammar.name_of(owner), Printer { grammar, is_bare: false });
    let Owner::Rule(rule) = owner else { return printer.group(name, shown) };
    let mut text = format!("{name} =");
    let mut previous_level = None;
    for id in grammar.by_level(shown) {
        let written = &grammar.alternatives[id];
        if let Body::Entry { component, starts } = &written.body {
            return entry(printer, name, &grammar.components[*component], starts);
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
        text += &printer.alternative(id);
        previous_level = Some(written.level);
    }
    text + ";"
}

/// An entry, with the part of its diagram that it reaches.
fn entry(printer: Printer, name: &str, diagram: &Component, starts: &[usize]) -> String {
    let reached = diagram.reached_from(starts.iter().copied());
    let node = |index: usize| diagram.nodes[index].name.text.as_str();
    let starts = starts.iter().map(|&start| node(start)).collect_vec();
    let mut text = format!("entry {name} = {};", starts.join(", "));
    for arc in diagram.arcs.iter().filter(|arc| reached[arc.from]) {
        let carried = match &arc.carries.kind {
            ExprKind::Sequence(items) if items.is_empty() => String::new(),
            _ => printer.expr(&arc.carries) + " -> ",
        };
        text += &format!("\n{} -> {carried}{};", node(arc.from), node(arc.to));
    }
    let exits = (0..reached.len()).filter(|&index| reached[index] && diagram.nodes[index].exit);
    format!("{text}\nexit {};", exits.map(node).collect_vec().join(", "))
}
