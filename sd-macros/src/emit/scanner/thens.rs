//! Names the user's `then` functions, so that the scanner's own code has none of their tokens.

use proc_macro2::TokenStream;
use quote::ToTokens;
use sd_grammar::collections::CollectVec;
use sd_grammar::lexicon::Lexicon;
use sd_grammar::model::{Grammar, TokenKind};
use syn::spanned::Spanned;

use super::item;
use crate::streams::Joined;

fn paths(grammar: &Grammar) -> Vec<&syn::Path> {
    let tokens = grammar.tokens.iter().filter_map(|token| match &token.kind {
        TokenKind::Text(matcher) => Some(matcher),
        _ => None,
    });
    tokens.chain(&grammar.skips).filter_map(|matcher| matcher.then.as_ref()).collect_vec()
}

/// Where each of the lexicon's functions stands among the grammar's.
pub fn then_indices(grammar: &Grammar, lexicon: &Lexicon) -> Vec<usize> {
    let identity = |path: &syn::Path| format!("{} {:?}", path.to_token_stream(), path.span());
    let written: Vec<String> = paths(grammar).into_iter().map(identity).collect_vec();
    let index = |called| written.iter().position(|it| *it == called);
    let indices = lexicon.thens().map(identity).map(index);
    indices.collect_if_all().expect("the lexicon has its functions from the grammar")
}

pub fn then_items(grammar: &Grammar, indices: &[usize]) -> TokenStream {
    let paths = paths(grammar);
    let constant = |(number, &index): (usize, &usize)| {
        let (name, path) = (item("THEN", number), paths[index]);
        code! { const #name: __sd::Then = #path; }
    };
    indices.iter().enumerate().map(constant).joined()
}
