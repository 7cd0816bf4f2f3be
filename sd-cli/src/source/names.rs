//! Spells names as rustc does for a macro: in Unicode's normal form C, so that `é` and `e` with a
//! combining accent are one letter. Strings stay as they are.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use unicode_normalization::UnicodeNormalization;

pub fn normal(name: &str) -> String {
    name.nfc().collect()
}

/// The same tokens at the same places. It does not recurse, as brackets may nest to any depth.
pub fn normalized(tokens: TokenStream) -> TokenStream {
    let (mut rest, mut done) = (tokens.into_iter(), Vec::new());
    let mut around = Vec::new();
    loop {
        match rest.next() {
            Some(TokenTree::Group(group)) => {
                let (brackets, inside) = ((group.delimiter(), group.span()), group.stream());
                around.push((brackets, rest, std::mem::take(&mut done)));
                drop(group);
                rest = inside.into_iter();
            }
            Some(TokenTree::Ident(name)) => {
                let text = normal(&name.to_string());
                done.push(TokenTree::Ident(match text.strip_prefix("r#") {
                    Some(raw) => Ident::new_raw(raw, name.span()),
                    None => Ident::new(&text, name.span()),
                }));
            }
            Some(other) => done.push(other),
            None => {
                let inside = done.into_iter().collect();
                let Some(((delimiter, span), outer_rest, outer_done)) = around.pop() else {
                    return inside;
                };
                let mut group = Group::new(delimiter, inside);
                group.set_span(span);
                (rest, done) = (outer_rest, outer_done);
                done.push(group.into());
            }
        }
    }
}
