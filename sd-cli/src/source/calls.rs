//! Finds the `grammar!` calls among the tokens of a Rust file.

use proc_macro2::{Group, TokenStream, TokenTree};

/// The brackets of each call, in source order. A call may have any path, and any name that
/// `use … grammar as name` gives it.
pub fn find(file: &TokenStream) -> Vec<Group> {
    let mut names = vec!["grammar".to_owned()];
    for_each_triple(file, |triple| {
        if let [TokenTree::Ident(old), TokenTree::Ident(word), TokenTree::Ident(new)] = triple
            && old == "grammar"
            && word == "as"
        {
            names.push(new.to_string());
        }
    });
    let mut calls = Vec::new();
    for_each_triple(file, |triple| {
        if let [TokenTree::Ident(name), TokenTree::Punct(bang), TokenTree::Group(group)] = triple
            && bang.as_char() == '!'
            && names.iter().any(|known| name == known)
        {
            calls.push(group.clone());
        }
    });
    calls.sort_by_key(|call| call.span_open().byte_range().start);
    calls
}

/// Whether the call stands in a `macro_rules!` and uses its variables.
pub fn is_template(call: &Group) -> bool {
    let mut lists = lists(&call.stream());
    lists
        .any(|list| list.iter().any(|it| matches!(it, TokenTree::Punct(it) if it.as_char() == '$')))
}

fn for_each_triple(file: &TokenStream, mut visit: impl FnMut(&[TokenTree])) {
    lists(file).for_each(|list| list.windows(3).for_each(&mut visit));
}

/// The tokens, and those in each pair of brackets at any depth, without recursion.
fn lists(tokens: &TokenStream) -> impl Iterator<Item = Vec<TokenTree>> + use<> {
    let mut pending = vec![tokens.clone()];
    std::iter::from_fn(move || {
        let list: Vec<TokenTree> = pending.pop()?.into_iter().collect();
        pending.extend(list.iter().filter_map(|token| match token {
            TokenTree::Group(group) => Some(group.stream()),
            _ => None,
        }));
        Some(list)
    })
}
