//! The lifetimes that a grammar's types may use.

use proc_macro2::Span;
use quote::ToTokens;
use sd_grammar::collections::CollectVec;
use sd_grammar::fragments::free_lifetimes;
use sd_grammar::model::Module;
use syn::{Lifetime, Type};

/// `'i`, for the input, and then the others that the type of the user's tokens names.
pub struct Lifetimes {
    pub all: Vec<Lifetime>,
    /// Those that a token in the tree has.
    pub of_token: Vec<Lifetime>,
}

impl Lifetimes {
    pub fn new(module: &Module) -> Self {
        let named = module.item_type.iter().flat_map(|it| free_lifetimes(it.to_token_stream()));
        let others = named.filter(|name| name != "i");
        let lifetime = |name: String| Lifetime::new(&name, Span::call_site());
        let names = ["'i".to_owned()].into_iter().chain(others.map(|name| format!("'{name}")));
        let all = names.map(lifetime).collect_vec();
        Lifetimes { of_token: all[usize::from(module.owned)..].to_vec(), all }
    }

    /// Those that a type of the user's has.
    pub fn of(&self, ty: &Type) -> Vec<Lifetime> {
        let named = free_lifetimes(ty.to_token_stream());
        self.all.iter().filter(|it| named.contains(&it.ident)).cloned().collect_vec()
    }
}

/// `<'i, 's>`, or nothing if there are none. With `renamed`, that stands for each.
pub fn generics(lifetimes: &[Lifetime], renamed: Option<&Lifetime>) -> proc_macro2::TokenStream {
    let names = lifetimes.iter().map(|own| renamed.unwrap_or(own));
    if lifetimes.is_empty() { quote::quote!() } else { quote::quote!(<#(#names),*>) }
}
