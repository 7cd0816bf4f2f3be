//! Writes the struct that holds the value stacks.

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use sd_grammar::model::Owner;

use super::signature::Signature;
use super::{number, numbered};

pub struct Stacks<'a> {
    signature: &'a Signature<'a>,
    /// The type of each stack. Rules whose types are written alike share one.
    types: Vec<TokenStream>,
    /// By owner.
    indices: Vec<usize>,
}

impl<'a> Stacks<'a> {
    pub fn new(signature: &'a Signature<'a>) -> Self {
        let (mut types, mut known) = (Vec::new(), BTreeMap::new());
        let index_of = |owner| {
            let (ty, next) = (signature.typed.value_type(owner), types.len());
            let index = match signature.grammar.output_of(owner) {
                Some(_) => *known.entry(ty.to_string()).or_insert(next),
                None => next,
            };
            types.extend((index == next).then_some(ty));
            index
        };
        let indices = signature.grammar.owners().map(index_of).collect();
        Stacks { signature, types, indices }
    }

    pub fn of(&self, owner: Owner) -> Ident {
        let grammar = self.signature.grammar;
        numbered("stack", self.indices[grammar.owner_index(grammar.original(owner))])
    }

    /// The struct's generics, and its type. Where `BUILDS` is false, it only recognizes.
    pub fn generics_and_type(&self) -> (TokenStream, TokenStream) {
        let lifetimes = &self.signature.state_lifetimes;
        (
            code! { <'i, #(#lifetimes,)* const BUILDS: ::core::primitive::bool> },
            code! { __SdBuilder<'i, #(#lifetimes,)* BUILDS> },
        )
    }

    pub fn declare(&self) -> TokenStream {
        let (Signature { input, state, .. }, types) = (self.signature, &self.types);
        let stacks: Vec<Ident> = (0..types.len()).map(|index| numbered("stack", index)).collect();
        let slots: Vec<_> = (0..types.len()).map(number).collect();
        let (generics, this) = self.generics_and_type();
        code! {
            struct __SdBuilder #generics {
                input: &'i #input,
                state: ::core::option::Option<#state>,
                #(#stacks: __sd::Vec<#types>,)*
            }

            impl #generics #this {
                fn new(input: &'i #input, state: ::core::option::Option<#state>, spares: &mut __sd::Spares) -> Self {
                    Self { input, state, #(#stacks: __sd::Spares::take(spares, #slots),)* }
                }

                fn give_back(&mut self, spares: &mut __sd::Spares) {
                    #(__sd::Spares::give(spares, #slots, &mut self.#stacks);)*
                }
            }
        }
    }
}
