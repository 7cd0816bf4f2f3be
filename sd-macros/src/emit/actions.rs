//! Writes each action as a function: an alternative's of its fields, and a token's of the token.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;
use sd_grammar::fields::{Count, Field};
use sd_grammar::model::{AlternativeId, TokenId, TokenKind, TokenValue};

use super::signature::Signature;
use super::{classifier, numbered};
use crate::streams::Joined;

/// `fields` is by alternative.
pub fn functions(fields: &[Vec<Field>], signature: &Signature<'_>) -> TokenStream {
    let grammar = signature.grammar;
    let ids = grammar.alternative_ids();
    let tokens = (0..grammar.tokens.len()).filter_map(|id| of_token(signature, TokenId::new(id)));
    ids.filter_map(|id| of_alternative(&fields[id.index()], signature, id)).chain(tokens).joined()
}

pub fn name(alternative: AlternativeId) -> Ident {
    numbered("__sd_action", alternative.index())
}

pub fn token_name(token: TokenId) -> Ident {
    numbered("__sd_token_action", token.index())
}

fn of_alternative(
    fields: &[Field],
    signature: &Signature<'_>,
    id: AlternativeId,
) -> Option<TokenStream> {
    let alternative = &signature.grammar.alternatives[id];
    let output = signature.grammar.output_of(alternative.owner)?;
    let variables = signature.typed.variables(id);
    let types = fields.iter().map(|field| field_type(signature, field));
    // Without an action, the alternative is a lone symbol, whose value is passed on.
    let (body, site) = match &alternative.action {
        Some(action) => (code! { #action }, action.span()),
        None => (code! { #(#variables)* }, Span::mixed_site()),
    };
    let parameters = variables.iter().zip(types).map(|(variable, ty)| {
        let binding = quote_spanned! { variable.span()=> mut #variable };
        code! { #[allow(unused_variables, unused_mut)] #binding: #ty, }
    });
    Some(function(signature, &name(id), &parameters.joined(), output, (&body, site)))
}

fn of_token(signature: &Signature<'_>, id: TokenId) -> Option<TokenStream> {
    let token = &signature.grammar.tokens[id];
    let TokenValue { output, action } = token.value.as_ref()?;
    let (runtime, input) = (signature.runtime, &signature.input);
    let [text, item] = ["text", "item"].map(|name| Ident::new(name, action.span()));
    let body = match &token.kind {
        TokenKind::Item { pattern, .. } => {
            let value = match classifier::binding(pattern) {
                Some(head) => code! {
                    match #item {
                        #head => #action,
                        #[allow(unreachable_patterns)] _ => return __sd::unmatched_item(),
                    }
                },
                None => code! { #action },
            };
            code! {{ #[allow(unused_variables)] let #item = __sd::item_of(token)?; #value }}
        }
        _ => code! {{ #[allow(unused_variables)] let #text = token.text(); #action }},
    };
    let parameter = code! { token: #runtime::Token<'i, #input>, };
    Some(function(signature, &token_name(id), &parameter, output, (&body, action.span())))
}

/// `site` is where the body's names resolve.
fn function(
    signature: &Signature<'_>,
    name: &Ident,
    parameters: &TokenStream,
    output: &syn::Type,
    (body, site): (&TokenStream, Span),
) -> TokenStream {
    let (span, lifetimes) = (Ident::new("span", site), signature.typed.lifetimes());
    let (runtime, state) = (signature.runtime, signature.state_parameter().0);
    let state = (!state.is_empty()).then(|| code! { #[allow(unused_variables)] #state });
    code! {
        #[inline]
        #[allow(
            non_snake_case, unused_braces, unreachable_code, single_use_lifetimes, unused_lifetimes,
            clippy::diverging_sub_expression, clippy::extra_unused_lifetimes, clippy::let_unit_value,
            clippy::needless_lifetimes, clippy::needless_pass_by_value, clippy::too_many_arguments,
            clippy::ptr_arg, clippy::unnecessary_wraps, clippy::used_underscore_binding, clippy::similar_names,
            clippy::many_single_char_names, clippy::semicolon_if_nothing_returned
        )]
        fn #name<#(#lifetimes),*>(#parameters #[allow(unused_variables)] #span: #runtime::Span, #state) -> ::core::result::Result<#output, __sd::ActionError> {
            let value: #output = #body;
            ::core::result::Result::Ok(value)
        }
    }
}

fn field_type(signature: &Signature<'_>, field: &Field) -> TokenStream {
    let one = signature.typed.held_type(field.holds);
    match field.count {
        Count::One => one,
        Count::AtMostOne => code! { ::core::option::Option<#one> },
        Count::Many => code! { __sd::Vec<#one> },
    }
}
