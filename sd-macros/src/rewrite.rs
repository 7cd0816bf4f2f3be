//! Searches and rewrites the types and paths that the user wrote, token by token.

use proc_macro2::{Ident, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use sd_grammar::collections::CollectVec;
use sd_grammar::fragments::refilled;

/// Rewrites the paths in `tokens` that start with `self`, `super` or `module`, so that they mean
/// the same `depth` modules down. The first of those modules is `module`.
pub fn moved_down(tokens: TokenStream, module: &Ident, depth: usize) -> TokenStream {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect_vec();
    let is_separator = |at: usize| match tokens.get(at..at + 2) {
        Some([TokenTree::Punct(first), TokenTree::Punct(second)]) => {
            first.as_char() == ':' && first.spacing() == Spacing::Joint && second.as_char() == ':'
        }
        _ => false,
    };
    let mut moved = TokenStream::new();
    for (at, token) in tokens.iter().enumerate() {
        let starts_path = is_separator(at + 1) && !(at >= 2 && is_separator(at - 2));
        let levels_up = match token {
            TokenTree::Ident(ident) if starts_path && ident == "super" => depth + 1,
            TokenTree::Ident(ident) if starts_path && ident == "self" => depth,
            TokenTree::Ident(ident) if starts_path && ident == module => depth - 1,
            TokenTree::Group(group) => {
                refilled(group, moved_down(group.stream(), module, depth)).to_tokens(&mut moved);
                continue;
            }
            _ => {
                token.to_tokens(&mut moved);
                continue;
            }
        };
        let steps = (0..levels_up).map(|_| Ident::new("super", token.span()));
        moved.extend(if levels_up == 0 { quote!(self) } else { quote!(#(#steps)::*) });
    }
    moved
}

/// Renames each of the lifetimes `old` to `new`.
pub fn with_lifetime(tokens: TokenStream, old: &[&Ident], new: &str) -> TokenStream {
    let rename = |(in_lifetime, token)| match token {
        TokenTree::Ident(name) if in_lifetime && old.contains(&&name) => {
            Ident::new(new, name.span()).into()
        }
        TokenTree::Group(group) => refilled(&group, with_lifetime(group.stream(), old, new)),
        other => other,
    };
    marking_lifetimes(tokens).map(rename).collect()
}

/// Whether any of `names` occurs, other than as a lifetime.
pub fn has_name(tokens: TokenStream, names: &[&Ident]) -> bool {
    marking_lifetimes(tokens).any(|(in_lifetime, token)| match token {
        TokenTree::Ident(ident) => !in_lifetime && names.contains(&&ident),
        TokenTree::Group(group) => has_name(group.stream(), names),
        _ => false,
    })
}

/// Each token, and whether it follows a `'`.
fn marking_lifetimes(tokens: TokenStream) -> impl Iterator<Item = (bool, TokenTree)> {
    let mut after_quote = false;
    tokens.into_iter().map(move |token| {
        let is_quote = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        (std::mem::replace(&mut after_quote, is_quote), token)
    })
}

#[cfg(test)]
mod tests {
    use quote::format_ident;

    use super::*;

    #[test]
    fn only_the_start_of_a_relative_path_changes() {
        let written = quote!(F<self::A, (super::super::B, g::C), crate::g::D, g>);
        let moved = moved_down(written, &format_ident!("g"), 2);
        let expected =
            quote!(F<super::super::A, (super::super::super::super::B, super::C), crate::g::D, g>);
        assert_eq!(moved.to_string().replace(' ', ""), expected.to_string().replace(' ', ""));
    }
}
