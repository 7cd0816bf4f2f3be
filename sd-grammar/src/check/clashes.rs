//! Finds labels and variants whose names the generated code already has.

use syn::ext::IdentExt;

use crate::collections::{Map, PushAll};
use crate::diagnostic::Diagnostic;
use crate::model::{Alternative, Body, Expr, ExprKind, Grammar, Name, Owner};

pub fn report(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let mut components_seen = vec![false; grammar.components.len()];
    for alternative in
        grammar.alternatives.iter().filter(|it| grammar.original(it.owner) == it.owner)
    {
        let mut labels = Vec::new();
        match &alternative.body {
            Body::Expr(expr) => collect_labels(grammar, expr, &mut labels),
            Body::Entry { component, .. } => {
                if !std::mem::replace(&mut components_seen[component.index()], true) {
                    for arc in &grammar.components[*component].arcs {
                        collect_labels(grammar, &arc.carries, &mut labels);
                    }
                }
            }
        }
        report_labels(grammar, alternative, &labels, diagnostics);
    }
    for owner in grammar.owners().filter(|&owner| grammar.original(owner) == owner) {
        report_variants(grammar, owner, diagnostics);
    }
}

fn collect_labels<'g>(grammar: &'g Grammar, expr: &'g Expr, labels: &mut Vec<&'g Name>) {
    match &expr.kind {
        ExprKind::Leaf(leaf) => labels.push_all(&leaf.label),
        ExprKind::Group(group) => labels.push(&grammar.groups[*group].label),
        ExprKind::Not(_) | ExprKind::If(_) => {}
        ExprKind::Sequence(items) | ExprKind::Choice(items) | ExprKind::Counted(items, _) => {
            items.iter().for_each(|item| collect_labels(grammar, item, labels));
        }
        ExprKind::Repeat(item, _) | ExprKind::Scoped(item, _) => {
            collect_labels(grammar, item, labels)
        }
        ExprKind::Separated { item, separator, .. } => {
            collect_labels(grammar, item, labels);
            collect_labels(grammar, separator, labels);
        }
    }
}

fn report_labels(
    grammar: &Grammar,
    alternative: &Alternative,
    labels: &[&Name],
    diagnostics: &mut Vec<Diagnostic>,
) {
    let taken = |name: &str| {
        let label = labels.iter().find(|label| label.text == name)?;
        let error = Diagnostic::error(label.span, format!("the name `{name}` is already taken"));
        Some(error.help("choose another label"))
    };
    if let Some(error) = taken("span") {
        let note = "every node has a `span`, which says where it stands in the input";
        diagnostics.push(error.note(note));
    }
    if let Some((state, _)) = &grammar.module.state
        && grammar.output_of(alternative.owner).is_some()
        && state.unraw() != "span"
        && let Some(error) = taken(&state.unraw().to_string())
    {
        diagnostics.push(error.label(state.span(), "every action gets this parameter"));
    }
}

fn report_variants(grammar: &Grammar, owner: Owner, diagnostics: &mut Vec<Diagnostic>) {
    let mut spans = Map::new();
    for &id in grammar.alternatives_of(owner) {
        let Some(name) = &grammar.alternatives[id].variant else { continue };
        let Some(&first) = spans.get(&name.text) else {
            spans.insert(&name.text, name.span);
            continue;
        };
        diagnostics.push(
            Diagnostic::error(name.span, format!("the variant `{}` is already defined", name.text))
                .label(first, "first defined here")
                .help("give each alternative a name of its own, or join them as `(a | b) => Name`"),
        );
    }
}
