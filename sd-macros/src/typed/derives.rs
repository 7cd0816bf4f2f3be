//! Sorts out the module line's `#[derive(…)]`.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use sd_grammar::collections::CollectVec;

use crate::rewrite::moved_down;
use crate::visitors::Kind;

/// The standard derives, each with its module in `core`. Every type has the first three.
const STANDARD: [(&str, &str); 9] = [
    ("Debug", "fmt"),
    ("Clone", "clone"),
    ("PartialEq", "cmp"),
    ("Eq", "cmp"),
    ("PartialOrd", "cmp"),
    ("Ord", "cmp"),
    ("Hash", "hash"),
    ("Copy", "marker"),
    ("Default", "default"),
];

pub struct Derives {
    /// Those that every type has, as named from inside the module.
    pub always: Vec<TokenStream>,
    pub listed: Vec<TokenStream>,
    pub visitors: Vec<Kind>,
    /// Whether some path may rely on what the parent module imports.
    pub needs_parent: bool,
}

impl Derives {
    pub fn new(listed: &[syn::Path], module: &Ident) -> Self {
        let mut standard = STANDARD.map(|_| false);
        standard[..3].fill(true);
        let (mut foreign, mut visitors) = (Vec::new(), Vec::new());
        for path in listed {
            let is = |name: &str, crates: &[&str]| {
                let (first, last) = (&path.segments[0], &path.segments[path.segments.len() - 1]);
                let in_crate = crates.iter().any(|name| first.ident == name);
                path.is_ident(name) || (last.ident == name && in_crate)
            };
            if let Some(index) = STANDARD.iter().position(|(name, _)| is(name, &["core", "std"])) {
                standard[index] = true;
            } else if let Some(kind) = Kind::ALL.iter().find(|kind| is(kind.name(), &["sd_macros"]))
            {
                if !visitors.contains(kind) {
                    visitors.push(*kind);
                }
            } else {
                foreign.push(moved_down(path.to_token_stream(), module, 1));
            }
        }

        let needs_parent = !foreign.is_empty();
        let wanted = STANDARD.iter().zip(standard).filter(|(_, wanted)| *wanted);
        let standard = wanted.map(|((name, home), _)| {
            let (name, home) = (format_ident!("{name}"), format_ident!("{home}"));
            quote!(::core::#home::#name)
        });
        let mut always = standard.chain(foreign).collect_vec();
        let listed = always.split_off(3);
        Derives { always, listed, visitors, needs_parent }
    }
}
