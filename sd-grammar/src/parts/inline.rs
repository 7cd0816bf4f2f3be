//! What an `#[inline]` rule cannot have, since it makes no node.

use super::{Definition, Definitions};
use crate::collections::CollectVec;
use crate::diagnostic::{Diagnostic, Place};
use crate::notation::syntax::{Ending, ExprKind};

/// By definition: whether it has been reported.
pub fn misfits(definitions: &Definitions<'_>, diagnostics: &mut Vec<Diagnostic>) -> Vec<bool> {
    let mut report = |definition: &Definition<'_>| {
        let attribute = definition.rule.head.attributes.inline?;
        let (place, what) = misfit(definition)?;
        let error = Diagnostic::error(place, format!("an `#[inline]` rule cannot {what}"));
        diagnostics.push(error.label(attribute, "this leaves it no node or type of its own"));
        Some(())
    };
    definitions.list.iter().map(|definition| report(definition).is_some()).collect_vec()
}

fn misfit(definition: &Definition<'_>) -> Option<(Place, &'static str)> {
    let (head, body) = (&definition.rule.head, &definition.rule.body);
    let of_head = [
        (head.public, "be `pub`"),
        (head.attributes.display.is_some(), "have a `#[name]`"),
        (head.attributes.ambiguous, "be `#[ambiguous]`"),
    ];
    if let Some((_, what)) = of_head.into_iter().find(|it| it.0) {
        return Some((head.name.span.into(), what));
    }
    let mut typed = body.output.as_ref().map(|output| output.1);
    for term in definition.terms() {
        term.walk(&mut |part| {
            if let ExprKind::Group(choice) = &part.kind {
                typed = typed.or(choice.output.as_ref().map(|output| output.1));
            }
        });
    }
    let mut endings = definition.alternatives().filter_map(|it| it.ending.as_ref());
    let action = endings.find(|ending| matches!(ending, Ending::Action(..)));
    if let Some(place) = typed.or(action.map(|action| action.span().into())) {
        return Some((place, "have actions"));
    }
    let mut alternatives = definition.alternatives();
    let levelled =
        alternatives.find(|it| it.level > 0 || it.associativity.is_some() || it.joins.is_some());
    levelled.map(|alternative| (alternative.place, "have levels"))
}
