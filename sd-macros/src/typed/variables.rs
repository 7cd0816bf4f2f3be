//! Names the fields of an alternative, which are a struct's members or an action's variables.

use proc_macro2::{Ident, Span};
use sd_grammar::casing::snake_case;
use sd_grammar::collections::CollectVec;
use sd_grammar::fields::{Field, FieldKey};
use sd_grammar::model::{Alternative, AlternativeId, Grammar, WrittenAs};
use syn::ext::IdentExt;

use crate::names::{self, Scope};

pub fn name(grammar: &Grammar, alternative: AlternativeId, fields: &[Field]) -> Vec<Ident> {
    let alternative = &grammar.alternatives[alternative];
    let has_actions = grammar.output_of(alternative.owner).is_some();
    let state = grammar.module.state.as_ref().filter(|_| has_actions).map(|(state, _)| state);
    let mut scope = Scope::default();
    scope.reserve("span");
    if let Some(state) = state {
        scope.reserve(&state.unraw().to_string());
    }

    // Labels go first, so that a name that we make up gives way to one that was written.
    let mut labels = Vec::with_capacity(fields.len());
    for field in fields {
        labels.push(match &field.key {
            FieldKey::Label(label) if scope.reserve(&label.text) => {
                names::written(&label.text, label.span)
            }
            FieldKey::Label(_) | FieldKey::Symbol(_) | FieldKey::Unnamed(_) => None,
        });
    }

    // A symbol may have come through a `macro_rules!` argument, and the action not.
    let for_action = |span: Span| match &alternative.action {
        Some(action) => span.resolved_at(action.span()),
        None => span,
    };
    let mut make_up = |field: &Field| match &field.key {
        FieldKey::Label(label) => scope.make_up(&label.text, label.span),
        FieldKey::Symbol(name) => {
            scope.make_up(&snake_case(&name.text), for_action(name.span.rust))
        }
        FieldKey::Unnamed(_) if is_lone_literal(alternative) => {
            scope.make_up("_literal", Span::mixed_site())
        }
        FieldKey::Unnamed(_) => scope.make_up("token", for_action(field.span.rust)),
    };
    fields
        .iter()
        .zip(labels)
        .map(|(field, label)| label.unwrap_or_else(|| make_up(field)))
        .collect_vec()
}

/// Such an alternative has a field only so that a variant can hold the token.
pub fn is_lone_literal(alternative: &Alternative) -> bool {
    alternative.lone().is_some_and(|leaf| matches!(leaf.written_as, WrittenAs::Literal(_)))
}
