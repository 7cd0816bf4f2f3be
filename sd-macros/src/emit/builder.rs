//! Writes the struct that holds the value stacks, with a method that makes each alternative's value.

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use sd_grammar::Compiled;
use sd_grammar::model::{AlternativeId, Owner};

use super::signature::Signature;
use super::{actions, number, numbered};

/// In a grammar with more alternatives, inlining them all would cost more to build than it gains.
const MAX_ALTERNATIVES_TO_INLINE: usize = 60;

pub struct Builder<'a> {
    pub(super) compiled: &'a Compiled,
    signature: &'a Signature<'a>,
    /// The type of each stack. Rules whose types are written alike share one.
    types: Vec<TokenStream>,
    /// By owner.
    stacks: Vec<usize>,
}

/// The method that makes the value of an alternative from `(children, span)`, as a statement.
pub fn make(
    compiled: &Compiled,
    alternative: AlternativeId,
    children: &TokenStream,
) -> TokenStream {
    let method = numbered("make", alternative.index());
    let can_fail =
        compiled.grammar.output_of(compiled.grammar.alternatives[alternative].owner).is_some();
    let question = can_fail.then(|| code! { ? });
    code! { self.#method(#children, span) #question }
}

impl<'a> Builder<'a> {
    pub fn new(compiled: &'a Compiled, signature: &'a Signature<'a>) -> Self {
        let (mut types, mut known) = (Vec::new(), BTreeMap::new());
        let stack_of = |owner| {
            let ty = signature.typed.value_type(owner);
            *known.entry(ty.to_string()).or_insert_with(|| {
                types.push(ty);
                types.len() - 1
            })
        };
        let stacks = compiled.grammar.owners().map(stack_of).collect();
        Builder { compiled, signature, types, stacks }
    }

    pub fn stack(&self, owner: Owner) -> Ident {
        numbered("stack", self.stacks[self.compiled.grammar.owner_index(owner)])
    }

    /// `fast_path` is the body of `Build::run`. Where `BUILDS` is false, it only recognizes.
    pub fn emit(&self, fast_path: &TokenStream) -> TokenStream {
        let Signature { input, state, state_lifetimes: lifetimes, .. } = self.signature;
        let (types, grammar) = (&self.types, &self.compiled.grammar);
        let stacks: Vec<Ident> = (0..types.len()).map(|index| numbered("stack", index)).collect();
        let slots: Vec<_> = (0..types.len()).map(number).collect();
        let methods = grammar.alternative_ids().map(|id| self.method(id));
        let arms = grammar.alternative_ids().map(|id| {
            let (index, make) = (number(id.0), make(self.compiled, id, &code! { children }));
            code! { #index => #make, }
        });
        let generics = code! { <'i, #(#lifetimes,)* const BUILDS: ::core::primitive::bool> };
        let this = code! { __SdBuilder<'i, #(#lifetimes,)* BUILDS> };
        code! {
            struct __SdBuilder #generics {
                input: &'i #input,
                state: ::core::option::Option<#state>,
                #(#stacks: __sd::Vec<#types>,)*
            }

            impl #generics #this {
                fn new(input: &'i #input, state: ::core::option::Option<#state>, spares: &mut __sd::Spares) -> Self {
                    Self { input, state, #(#stacks: spares.take(#slots),)* }
                }

                fn give_back(self, spares: &mut __sd::Spares) {
                    #(spares.give(#slots, self.#stacks);)*
                }

                #(#methods)*
            }

            impl #generics __sd::Build for #this {
                fn reduce(&mut self, alternative: __sd::AlternativeId, children: &[__sd::Child], span: __sd::Span) -> __sd::Outcome {
                    if BUILDS {
                        match alternative.0 { #(#arms)* _ => {} }
                    }
                    ::core::result::Result::Ok(())
                }

                fn run(&mut self, engine: &mut __sd::Engine) -> __sd::Outcome {
                    #fast_path
                    ::core::result::Result::Ok(())
                }
            }
        }
    }

    fn method(&self, id: AlternativeId) -> TokenStream {
        let grammar = &self.compiled.grammar;
        let owner = grammar.alternatives[id].owner;
        let (name, stack) = (numbered("make", id.index()), self.stack(owner));
        let variables: Vec<Ident> = (0..self.compiled.fields[id.index()].len())
            .map(|field| numbered("field", field))
            .collect();
        let reads = self.read_fields(id, &variables);
        let inline = if grammar.alternatives.len() <= MAX_ALTERNATIVES_TO_INLINE {
            code! { #[cfg_attr(not(debug_assertions), inline(always))] }
        } else {
            code! { #[inline(never)] }
        };
        let head =
            code! { #inline fn #name(&mut self, children: &[__sd::Child], span: __sd::Span) };
        if grammar.output_of(owner).is_none() {
            let value = self.signature.typed.construct(
                id,
                &variables,
                &Ident::new("span", proc_macro2::Span::mixed_site()),
            );
            return code! { #head { #reads self.#stack.push(#value); } };
        }
        let action = actions::name(id);
        let state =
            grammar.module.state.as_ref().map(|_| code! { *__sd::present(self.state.as_mut()) });
        code! {
            #head -> __sd::Outcome {
                #reads
                __sd::keep(&mut self.#stack, #action(#(#variables,)* span, #state), span)
            }
        }
    }
}
