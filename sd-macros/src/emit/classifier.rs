//! Writes the function that gives the kind of one of the user's own tokens.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use sd_grammar::collections::CollectVec;
use sd_grammar::fragments::{is_one_of, is_word};
use sd_grammar::model::TokenKind;

use super::number;
use super::signature::Signature;
use crate::rewrite::has_name;

/// The first of the user's patterns that matches an item gives its kind.
pub fn emit(signature: &Signature<'_>) -> TokenStream {
    let mut has_constants = false;
    let mut arms = Vec::new();
    for (kind, token) in signature.grammar.tokens.iter().enumerate() {
        if let TokenKind::Item { pattern, .. } = &token.kind {
            let (head, kind) = (head(pattern, &mut has_constants), number(kind));
            arms.push(code! { #head => #kind, });
        }
    }
    // A constant may have the item's type or be a reference to it. Inference finds out which.
    let peel = has_constants.then(|| {
        code! {
            trait __SdPeel<__T> { fn peel(&self) -> &__T; }
            impl<__T> __SdPeel<__T> for __T { fn peel(&self) -> &__T { self } }
            impl<__T> __SdPeel<__T> for &__T { fn peel(&self) -> &__T { self } }
            impl<__T> __SdPeel<__T> for &&__T { fn peel(&self) -> &__T { self } }
            impl<__T> __SdPeel<__T> for &&&__T { fn peel(&self) -> &__T { self } }
        }
    });
    let body = match signature.grammar.module.item_type {
        Some(_) => code! {
            #peel
            let __sd_item = &input[index];
            match __sd_item { #(#arms)* _ => __sd::NO_TOKEN.0 }
        },
        None => code! { __sd::NO_TOKEN.0 },
    };
    let (input, lifetimes) = (&signature.input, signature.typed.lifetimes());
    code! {
        #[inline]
        fn __sd_classify<#(#lifetimes),*>(input: &'i #input, index: ::core::primitive::usize) -> ::core::primitive::u32 { #body }
    }
}

/// The pattern with its guard, if it can be matched as it is, so that its variables are bound.
pub fn binding(written: &TokenStream) -> Option<TokenStream> {
    Some(head(written, &mut false)).filter(|head| head.to_string() == written.to_string())
}

/// A match arm up to its `=>`. Patterns meet a reference to the item, and Rust looks through it for
/// all but strings and constants. A pattern that has those is tested in the arm's guard instead.
fn head(written: &TokenStream, has_constants: &mut bool) -> TokenStream {
    let trees: Vec<TokenTree> = written.clone().into_iter().collect_vec();
    let (pattern, guard) = match trees.iter().position(|tree| is_word(tree, &["if"])) {
        Some(at) => (&trees[..at], &trees[at + 1..]),
        None => (&trees[..], &[][..]),
    };
    let (binding, pattern) = match pattern {
        [name, at, rest @ ..] if is_one_of(Some(at), "@") => (code! { #name }, rest),
        _ => (code! { _ }, pattern),
    };
    let mut is_special = false;
    let test = |option: Vec<TokenTree>| {
        let (item, prefix) = if is_string(&option) {
            (code! { __sd_item }, code! { & })
        } else if is_constant(&option, guard) {
            *has_constants = true;
            (code! { *__SdPeel::peel(&__sd_item) }, code! {})
        } else {
            return code! { match __sd_item { #(#option)* => true, _ => false } };
        };
        is_special = true;
        code! { match #item { #prefix #(#option)* => true, _ => false } }
    };
    let tests: Vec<TokenStream> = options(pattern).into_iter().map(test).collect_vec();
    if !is_special {
        return written.clone();
    }
    // A `let` cannot stand in parentheses, and beside one there is no `||` that would need them.
    let guard = match guard {
        [] => code! {},
        _ if guard.iter().any(|tree| is_word(tree, &["let"])) => code! { && #(#guard)* },
        _ => code! { && (#(#guard)*) },
    };
    code! { #binding if (#((#tests))||*) #guard }
}

/// The parts between the `|` of a pattern, also those in parentheses that only group.
fn options(pattern: &[TokenTree]) -> Vec<Vec<TokenTree>> {
    let parts = pattern.split(|tree| is_one_of(Some(tree), "|")).filter(|part| !part.is_empty());
    let opened = |part: &[TokenTree]| {
        if let [TokenTree::Group(group)] = part
            && group.delimiter() == Delimiter::Parenthesis
        {
            let inside: Vec<TokenTree> = group.stream().into_iter().collect_vec();
            if !inside.is_empty() && !inside.iter().any(|tree| is_one_of(Some(tree), ",.")) {
                return options(&inside);
            }
        }
        vec![part.to_vec()]
    };
    parts.flat_map(opened).collect_vec()
}

fn is_string(pattern: &[TokenTree]) -> bool {
    matches!(pattern, [TokenTree::Literal(literal)] if literal.to_string().ends_with(['"', '#']))
}

/// Only its spelling tells a constant from a variable. A variant in capitals passes too, harmlessly.
fn is_constant(pattern: &[TokenTree], guard: &[TokenTree]) -> bool {
    let Some((TokenTree::Ident(last), path)) = pattern.split_last() else { return false };
    let name = last.to_string();
    let is_path = match path.last() {
        None => !has_name(guard.iter().cloned().collect(), &[last]),
        separator => {
            is_one_of(separator, ":")
                && !is_one_of(path.first(), "&")
                && !path.iter().any(|tree| is_one_of(Some(tree), ".@"))
        }
    };
    is_path && name.contains(char::is_uppercase) && !name.contains(char::is_lowercase)
}
