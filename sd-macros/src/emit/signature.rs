//! The types that a grammar's functions take.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use sd_grammar::collections::CollectVec;
use sd_grammar::model::Grammar;
use syn::Lifetime;

use crate::streams::PushStream;
use crate::typed::Typed;

pub struct Signature<'a> {
    pub grammar: &'a Grammar,
    pub typed: &'a Typed<'a>,
    /// The path of sd-runtime.
    pub runtime: &'a TokenStream,
    /// `str` or `[Tok]`.
    pub input: TokenStream,
    /// The state's type, or `()`, and the names given to the lifetimes that it left out.
    pub state: TokenStream,
    pub state_lifetimes: Vec<Lifetime>,
}

impl<'a> Signature<'a> {
    pub fn new(grammar: &'a Grammar, typed: &'a Typed<'a>, runtime: &'a TokenStream) -> Self {
        let module = &grammar.module;
        let input = module
            .item_type
            .as_ref()
            .map_or_else(|| code! { ::core::primitive::str }, |item| code! { [#item] });
        let mut state_lifetimes = Vec::new();
        let state = match &module.state {
            Some((_, ty)) => name_lifetimes(ty.to_token_stream(), &mut state_lifetimes),
            None => code! { () },
        };
        Signature { grammar, typed, runtime, input, state, state_lifetimes }
    }

    /// The state as a last parameter, and as a last argument. Both are empty if there is none.
    pub fn state_parameter(&self) -> (TokenStream, TokenStream) {
        match &self.grammar.module.state {
            Some((name, ty)) => (code! { #name: #ty }, code! { #name }),
            None => Default::default(),
        }
    }
}

/// A struct's fields cannot leave lifetimes out. Those of `Fn(&T) -> &U` are its own, and stay so.
fn name_lifetimes(tokens: TokenStream, names: &mut Vec<Lifetime>) -> TokenStream {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect_vec();
    let is_punct = |index: usize, char| matches!(tokens.get(index), Some(TokenTree::Punct(punct)) if punct.as_char() == char);
    let fresh = |names: &mut Vec<Lifetime>| -> Ident {
        names.push(Lifetime::new(&format!("'__sd_{}", names.len()), Span::call_site()));
        names[names.len() - 1].ident.clone()
    };
    let mut named = TokenStream::new();
    for (index, token) in tokens.iter().enumerate() {
        let before = index.checked_sub(1).map(|before| &tokens[before]);
        let follows_a_name = matches!(before, Some(TokenTree::Ident(name)) if name != "mut")
            && !is_punct(index.wrapping_sub(2), '\'');
        match token {
            TokenTree::Group(group)
                if group.delimiter() == Delimiter::Parenthesis && follows_a_name =>
            {
                named.extend(tokens[index..].iter().cloned());
                break;
            }
            // A `&` in a constant expression is no reference.
            _ if is_punct(index, ';') => {
                named.extend(tokens[index..].iter().cloned());
                break;
            }
            TokenTree::Group(group)
                if group.delimiter() == Delimiter::Brace
                    && !is_punct(index.wrapping_sub(1), '!') =>
            {
                token.to_tokens(&mut named)
            }
            TokenTree::Group(group) => {
                Group::new(group.delimiter(), name_lifetimes(group.stream(), names))
                    .to_tokens(&mut named)
            }
            TokenTree::Ident(name) if name == "_" && is_punct(index.wrapping_sub(1), '\'') => {
                fresh(names).to_tokens(&mut named)
            }
            _ if is_punct(index, '&') && !is_punct(index + 1, '\'') => {
                let lifetime = Lifetime { apostrophe: Span::call_site(), ident: fresh(names) };
                named.push(code! { & #lifetime });
            }
            _ => token.to_tokens(&mut named),
        }
    }
    named
}
