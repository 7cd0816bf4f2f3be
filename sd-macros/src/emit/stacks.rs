//! Writes the struct that holds the value stacks.

use proc_macro2::{Ident, TokenStream};
use sd_grammar::collections::{CollectVec, Map};
use sd_grammar::fields::Holds;
use sd_grammar::model::TokenId;

use super::signature::Signature;
use super::{number, numbered};

pub struct Stacks<'a> {
    signature: &'a Signature<'a>,
    /// The type of each stack. Rules whose types are written alike share one.
    types: Vec<TokenStream>,
    /// By owner, and then by token.
    indices: Vec<usize>,
}

/// Where a method of the struct takes the memory of nodes and lists from.
pub fn blocks() -> TokenStream {
    code! { &mut self.blocks }
}

impl<'a> Stacks<'a> {
    pub fn new(signature: &'a Signature<'a>) -> Self {
        let (grammar, mut types, mut known) = (signature.grammar, Vec::new(), Map::new());
        let index_of = |holds: Holds| {
            if holds == Holds::Token {
                return usize::MAX;
            }
            let (ty, next) = (signature.typed.held_type(holds), types.len());
            let index = match holds.output(grammar) {
                Some(_) => *known.entry(ty.to_string()).or_insert(next),
                None => next,
            };
            types.extend((index == next).then_some(ty));
            index
        };
        let tokens = (0..grammar.tokens.len()).map(|it| Holds::of_token(grammar, TokenId::new(it)));
        let indices = grammar.owners().map(Holds::Value).chain(tokens).map(index_of).collect_vec();
        Stacks { signature, types, indices }
    }

    /// A token without a value has no stack.
    pub fn of(&self, holds: Holds) -> Ident {
        let grammar = self.signature.grammar;
        let index = match holds {
            Holds::Value(owner) => grammar.owner_index(grammar.original(owner)),
            Holds::TokenValue(token) => grammar.rules.len() + grammar.groups.len() + token.index(),
            Holds::Token => unreachable!("tokens are read from the input"),
        };
        numbered("stack", self.indices[index])
    }

    /// The struct's generics, and its type. Where `BUILDS` is false, it only recognizes.
    pub fn generics_and_type(&self) -> (TokenStream, TokenStream) {
        let lifetimes =
            [self.signature.typed.lifetimes(), &self.signature.state_lifetimes].concat();
        (
            code! { <#(#lifetimes,)* const BUILDS: ::core::primitive::bool> },
            code! { __SdBuilder<#(#lifetimes,)* BUILDS> },
        )
    }

    pub fn declare(&self) -> TokenStream {
        let (Signature { input, state, .. }, types) = (self.signature, &self.types);
        let stacks: Vec<Ident> =
            (0..types.len()).map(|index| numbered("stack", index)).collect_vec();
        let slots: Vec<_> = (0..types.len()).map(number).collect_vec();
        let (generics, this) = self.generics_and_type();
        code! {
            struct __SdBuilder #generics {
                input: &'i #input,
                state: ::core::option::Option<#state>,
                blocks: __sd::Blocks,
                #(#stacks: __sd::Vec<#types>,)*
            }

            impl #generics #this {
                fn new(input: &'i #input, state: ::core::option::Option<#state>, spares: &mut __sd::Spares) -> Self {
                    Self { input, state, blocks: __sd::Blocks::new(), #(#stacks: __sd::Spares::take(spares, #slots),)* }
                }

                fn give_back(&mut self, spares: &mut __sd::Spares) {
                    #(__sd::Spares::give(spares, #slots, &mut self.#stacks);)*
                }
            }
        }
    }
}
