//! The fields of an alternative: which children it keeps, and how many of each.

use crate::collections::CollectVec;
use crate::diagnostic::{Diagnostic, Span};
use crate::model::{AlternativeId, Grammar, Name, Owner, TokenId, WrittenAs};
use crate::written::{ArcId, Child, Step, Written};

#[derive(Clone, Debug)]
pub struct Field {
    pub key: FieldKey,
    /// Where its first child is written.
    pub span: Span,
    pub holds: Holds,
    pub count: Count,
    /// The arcs whose children it keeps.
    pub arcs: Vec<ArcId>,
}

/// What makes two children share a field.
#[derive(Clone, Debug)]
pub enum FieldKey {
    Label(Name),
    /// An unlabelled rule or token, written by name.
    Symbol(Name),
    /// An unlabelled inline pattern, or the literal of a lone alternative.
    Unnamed(TokenId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holds {
    Token,
    /// What a token's own action makes of it.
    TokenValue(TokenId),
    Value(Owner),
}

impl Holds {
    pub fn of_token(grammar: &Grammar, token: TokenId) -> Holds {
        if grammar.tokens[token].value.is_some() { Holds::TokenValue(token) } else { Holds::Token }
    }

    /// The type after `->`, if an action makes it.
    pub fn output(self, grammar: &Grammar) -> Option<&syn::Type> {
        match self {
            Holds::Token => None,
            Holds::TokenValue(token) => Some(&grammar.tokens[token].value.as_ref()?.output),
            Holds::Value(owner) => grammar.output_of(owner),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    One,
    AtMostOne,
    Many,
}

/// The fields of every alternative, in order of first mention.
pub fn all(
    grammar: &Grammar,
    written: &Written,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Vec<Field>> {
    grammar.alternative_ids().map(|id| of(grammar, written, id, diagnostics)).collect_vec()
}

fn of(
    grammar: &Grammar,
    written: &Written,
    alternative: AlternativeId,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Field> {
    let mut fields: Vec<Field> = Vec::new();
    for (arc, child) in written.children_of(alternative) {
        let leaf = child.owner().and_then(|owner| grammar.leaf_of(owner));
        let child = leaf.map_or(child, Child::Token);
        let Some(key) = key_of(grammar, written, arc, child) else { continue };
        let span = match &key {
            FieldKey::Label(name) | FieldKey::Symbol(name) => name.span,
            FieldKey::Unnamed(_) => grammar.alternatives[alternative].place.first,
        };
        let holds = match child {
            Child::Token(token) => Holds::of_token(grammar, token),
            Child::Rule(rule) => Holds::Value(Owner::Rule(rule)),
            Child::Group(group) => Holds::Value(grammar.original(Owner::Group(group))),
        };
        match fields.iter_mut().find(|field| field.key.matches(&key)) {
            Some(field) if same_type(grammar, field.holds, holds) => field.arcs.push(arc),
            Some(field) => diagnostics.push(two_types(grammar, field, span, holds)),
            None => fields.push(Field { key, span, holds, count: Count::One, arcs: vec![arc] }),
        }
    }
    for field in &mut fields {
        field.count = match field.arcs.iter().any(|&arc| written.arcs[arc].is_counted) {
            true => Count::Many,
            false => Count::of(written, alternative, &field.arcs),
        };
    }
    fields
}

fn key_of(grammar: &Grammar, written: &Written, arc: ArcId, child: Child) -> Option<FieldKey> {
    if let Child::Group(group) = child {
        return Some(FieldKey::Label(grammar.groups[group].label.clone()));
    }
    let arc = &written.arcs[arc];
    let leaf = arc.leaf.as_ref()?;
    let lone = || grammar.alternatives[arc.alternative].lone().is_some();
    match (&leaf.label, &leaf.written_as, child) {
        (Some(label), ..) => Some(FieldKey::Label(label.clone())),
        (None, WrittenAs::Name(name), _) => Some(FieldKey::Symbol(name.clone())),
        (None, WrittenAs::Pattern, Child::Token(token)) => Some(FieldKey::Unnamed(token)),
        (None, WrittenAs::Literal(_), Child::Token(token)) if lone() => {
            Some(FieldKey::Unnamed(token))
        }
        _ => None,
    }
}

/// Whether two values have one type. Those of actions do if their types are written alike.
pub fn same_type(grammar: &Grammar, one: Holds, other: Holds) -> bool {
    let text = |holds: Holds| holds.output(grammar).map(|ty| quote::quote!(#ty).to_string());
    one == other || text(one).is_some_and(|ours| Some(ours) == text(other))
}

fn two_types(grammar: &Grammar, field: &Field, span: Span, holds: Holds) -> Diagnostic {
    let describe = |holds| match holds {
        Holds::Token => "a token".to_owned(),
        Holds::TokenValue(token) => format!("the value of `{}`", grammar.tokens[token].written()),
        Holds::Value(Owner::Rule(rule)) => format!("`{}`", grammar.rules[rule].name.text),
        Holds::Value(Owner::Group(_)) => "a group".to_owned(),
    };
    let (first, second) = (describe(field.holds), describe(holds));
    let label = match &field.key {
        FieldKey::Label(name) | FieldKey::Symbol(name) => name.text.as_str(),
        FieldKey::Unnamed(_) => "",
    };
    Diagnostic::error(span, format!("the label `{label}` is on two different types"))
        .label(field.span, format!("first on {first}"))
        .note(format!("here it is on {second}, and a field has one type"))
        .help("give each a label of its own, or put both in one labelled group")
}

impl FieldKey {
    fn matches(&self, other: &FieldKey) -> bool {
        match (self, other) {
            (FieldKey::Label(ours), FieldKey::Label(theirs))
            | (FieldKey::Symbol(ours), FieldKey::Symbol(theirs)) => ours.text == theirs.text,
            (FieldKey::Unnamed(ours), FieldKey::Unnamed(theirs)) => ours == theirs,
            _ => false,
        }
    }
}

impl Count {
    /// How many of `arcs`, which are sorted, a path through the alternative takes.
    pub fn of(written: &Written, alternative: AlternativeId, arcs: &[ArcId]) -> Count {
        let is_ours = |arc| arcs.binary_search(&arc).is_ok();
        if written.arcs_after(alternative, arcs).into_iter().any(is_ours) {
            return Count::Many;
        }
        let around = written.arcs_ahead(alternative, [written.start(alternative)], is_ours);
        let avoidable = around.iter().any(|&arc| matches!(written.arcs[arc].step, Step::Exit));
        if avoidable { Count::AtMostOne } else { Count::One }
    }
}
