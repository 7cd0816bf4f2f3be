//! Writes each action as a function of its fields.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;
use sd_grammar::fields::{Count, Field, Holds};
use sd_grammar::model::AlternativeId;

use super::numbered;
use super::signature::Signature;

/// `fields` is by alternative.
pub fn functions(fields: &[Vec<Field>], signature: &Signature<'_>) -> TokenStream {
    let ids = signature.grammar.alternative_ids();
    ids.filter_map(|id| function(&fields[id.index()], signature, id)).collect()
}

pub fn name(alternative: AlternativeId) -> Ident {
    numbered("__sd_action", alternative.index())
}

fn function(fields: &[Field], signature: &Signature<'_>, id: AlternativeId) -> Option<TokenStream> {
    let alternative = &signature.grammar.alternatives[id];
    let output = signature.grammar.output_of(alternative.owner)?;
    let variables = signature.typed.variables(id);
    let types = fields.iter().map(|field| field_type(signature, field));
    // Without an action, the alternative is a lone rule, whose value is passed on.
    let body = alternative
        .action
        .as_ref()
        .map_or_else(|| code! { #(#variables)* }, |action| code! { #action });
    let span = Ident::new(
        "span",
        alternative.action.as_ref().map_or(Span::mixed_site(), |action| action.span()),
    );
    let (name, runtime, state) = (name(id), signature.runtime, signature.state_parameter().0);
    let parameters = variables.iter().zip(types).map(|(variable, ty)| {
        let binding = quote_spanned! { variable.span()=> mut #variable };
        code! { #[allow(unused_variables, unused_mut)] #binding: #ty }
    });
    let state = (!state.is_empty()).then(|| code! { #[allow(unused_variables)] #state });
    Some(code! {
        #[inline]
        #[allow(
            non_snake_case, unused_braces, unreachable_code, single_use_lifetimes, unused_lifetimes,
            clippy::diverging_sub_expression, clippy::extra_unused_lifetimes, clippy::let_unit_value,
            clippy::needless_lifetimes, clippy::needless_pass_by_value, clippy::too_many_arguments,
            clippy::ptr_arg, clippy::unnecessary_wraps, clippy::used_underscore_binding, clippy::similar_names,
            clippy::many_single_char_names, clippy::semicolon_if_nothing_returned
        )]
        fn #name<'i>(#(#parameters,)* #[allow(unused_variables)] #span: #runtime::Span, #state) -> ::core::result::Result<#output, __sd::ActionError> {
            let value: #output = #body;
            ::core::result::Result::Ok(value)
        }
    })
}

fn field_type(signature: &Signature<'_>, field: &Field) -> TokenStream {
    let one = match field.holds {
        Holds::Token => signature.typed.token_type(),
        Holds::Value(owner) => signature.typed.value_type(owner),
    };
    match field.count {
        Count::One => one,
        Count::AtMostOne => code! { ::core::option::Option<#one> },
        Count::Many => code! { __sd::Vec<#one> },
    }
}
