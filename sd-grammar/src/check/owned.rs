//! Keeps the input's lifetime out of an `#[owned]` grammar's types.

use quote::ToTokens;

use crate::diagnostic::Diagnostic;
use crate::fragments::free_lifetimes;
use crate::model::Grammar;

pub fn report_borrows(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    if !grammar.module.owned {
        return;
    }
    let module = &grammar.module;
    let rename = "call the lifetime of your tokens something else, like `'s`";
    let items = module.item_type.iter().map(|it| ((it, module.name.span), rename));
    let values =
        grammar.tokens.iter().filter_map(|it| Some((&it.value.as_ref()?.output, it.place.first)));
    let outputs = grammar.owners().filter_map(|owner| {
        let rule = grammar.rule_of(grammar.alternatives_of(owner)[0]);
        Some((grammar.output_of(owner)?, grammar.rules[rule].name.span))
    });
    let own = "yield an owned type, such as `String`";
    for ((ty, near), help) in items.chain(values.chain(outputs).map(|it| (it, own))) {
        if let Some(input) = free_lifetimes(ty.to_token_stream()).iter().find(|name| *name == "i") {
            let message = "in an `#[owned]` grammar, no type can borrow from the input";
            diagnostics.push(Diagnostic::error(near.or_finer(input.span()), message).help(help));
        }
    }
}
