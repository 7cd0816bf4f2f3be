//! Keeps the input's lifetime out of an `#[owned]` grammar's types.

use quote::ToTokens;

use crate::diagnostic::Diagnostic;
use crate::fragments::free_lifetimes;
use crate::model::Grammar;

pub fn report_borrows(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    if !grammar.module.owned {
        return;
    }
    let items = grammar.module.item_type.iter();
    let items = items.map(|it| (it, "call the lifetime of your tokens something else, like `'s`"));
    let values = grammar.tokens.iter().filter_map(|token| Some(&token.value.as_ref()?.output));
    let outputs = values.chain(grammar.owners().filter_map(|owner| grammar.output_of(owner)));
    for (ty, help) in items.chain(outputs.map(|it| (it, "yield an owned type, such as `String`"))) {
        if let Some(input) = free_lifetimes(ty.to_token_stream()).iter().find(|name| *name == "i") {
            let message = "in an `#[owned]` grammar, no type can borrow from the input";
            diagnostics.push(Diagnostic::error(input.span(), message).help(help));
        }
    }
}
