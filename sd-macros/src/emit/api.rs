//! Writes the functions of each `pub` rule, and the traits through which the runtime serves them.

use proc_macro2::{Ident, Span, TokenStream};
use sd_grammar::fields::Holds;
use sd_grammar::model::{Owner, RuleId};
use syn::Lifetime;

use super::signature::Signature;
use super::stacks::Stacks;
use crate::streams::Joined;
use crate::typed::generics;

/// The functions are `#[inline]` so that only those that are used get compiled.
pub fn functions(signature: &Signature<'_>) -> TokenStream {
    let Signature { runtime, input, .. } = signature;
    let (state, pass_state) = signature.state_parameter();
    let of_rule = |rule: RuleId| {
        let (path, own) = signature.typed.rule_type(rule);
        let mut others = signature.typed.lifetimes().to_vec();
        others.retain(|lifetime| !own.contains(lifetime));
        let (outer, inner) = (generics(own, None), generics(&others, None));
        let owned = with_lifetime(signature, rule, "'static");
        let value = signature.typed.held_type(Holds::Value(Owner::Rule(rule)));
        let result = |ok: TokenStream| code! { ::core::result::Result<#ok, #runtime::Error> };
        let errors = code! { #runtime::__private_0_1_0::Vec<#runtime::Error> };
        let recovered = code! { (::core::option::Option<#value>, #errors) };
        let any_tree = code! { #runtime::Tree<'i, Self, #input> };
        let [value, unit, tree, forest] =
            [value, code! { () }, any_tree.clone(), code! { #runtime::Forest<'i, Self, #input> }]
                .map(result);
        let parser = code! { <#runtime::Parser<Self> as ::core::default::Default>::default() };
        code! {
            #[allow(clippy::ptr_arg)]
            impl #outer #path #outer {
                /// Parses the whole input.
                ///
                /// # Errors
                ///
                /// If the input has no tree or several, an action fails, or a limit is reached.
                #[inline]
                pub fn parse #inner (input: &'i #input, #state) -> #value {
                    #parser.parse(input, #pass_state)
                }

                /// Parses an input that may have mistakes. Gives the value of the input as repaired,
                /// in which inserted tokens are empty, and an error for each repair.
                #[inline]
                #[must_use]
                pub fn parse_recovering #inner (input: &'i #input, #state) -> #recovered {
                    #parser.parse_recovering(input, #pass_state)
                }

                /// Says whether the input is in the language. Builds nothing, and does not mind ambiguity.
                ///
                /// # Errors
                ///
                /// If it is not, or a limit is reached.
                #[inline]
                pub fn recognize #inner (input: &'i #input) -> #unit {
                    #parser.recognize(input)
                }

                /// The one tree of the input, untyped and with every token.
                ///
                /// # Errors
                ///
                /// If the input has no tree or several, or a limit is reached.
                #[inline]
                pub fn parse_tree #inner (input: &'i #input) -> #tree {
                    #parser.parse_tree(input)
                }

                /// A tree of any input, untyped, and an error for each mistake. Its walk adds up to
                /// the input.
                #[inline]
                #[must_use]
                pub fn parse_tree_recovering #inner (input: &'i #input) -> (#any_tree, #errors) {
                    #parser.parse_tree_recovering(input)
                }

                /// All the trees of the input.
                ///
                /// # Errors
                ///
                /// If it has none, or a limit is reached.
                #[inline]
                pub fn parse_forest #inner (input: &'i #input) -> #forest {
                    #parser.parse_forest(input)
                }

                /// A parser that can be used again, and whose limits can be set.
                #[inline]
                #[must_use]
                pub fn parser() -> #runtime::Parser<#owned> {
                    ::core::default::Default::default()
                }
            }
        }
    };
    signature.grammar.start_rules().map(of_rule).joined()
}

fn with_lifetime(signature: &Signature<'_>, rule: RuleId, lifetime: &str) -> TokenStream {
    let (path, own) = signature.typed.rule_type(rule);
    let generics = generics(own, Some(&Lifetime::new(lifetime, Span::call_site())));
    code! { #path #generics }
}

/// The bodies of the runtime's traits for one rule.
struct Bodies {
    tables: TokenStream,
    root: TokenStream,
    classify: TokenStream,
    skim: TokenStream,
    build: TokenStream,
    is_recursive: TokenStream,
}

/// The constant that holds the state in which a rule's parse starts.
pub fn root(rule: RuleId) -> Ident {
    super::numbered("__sd_ROOT", rule.index())
}

pub fn implementations(signature: &Signature<'_>, stacks: &Stacks<'_>) -> TokenStream {
    let lifetimes = signature.state_lifetimes.iter().map(|_| code! { '_ });
    let named = signature.typed.lifetimes();
    let builder_type = code! { __SdBuilder::<#(#named,)* #(#lifetimes,)* };
    let rules = signature.grammar.start_rules().map(|rule| {
        let (stack, root) = (stacks.of(Holds::Value(Owner::Rule(rule))), root(rule));
        let bodies = Bodies {
            tables: code! { &__sd_TABLES },
            root: code! { #root },
            classify: code! { __sd_classify(input, index) },
            skim: code! { drive(&mut #builder_type false>::new(input, ::core::option::Option::None, &mut __sd::Spares::new())) },
            build: code! {
                let mut builder = #builder_type true>::new(input, ::core::option::Option::Some(state), spares);
                let value = drive(&mut builder).map(|()| __sd::read_value(&mut builder.#stack));
                builder.give_back(spares);
                value
            },
            is_recursive: is_recursive(signature),
        };
        traits(signature, rule, &bodies)
    });
    rules.chain([super::classifier::emit(signature)]).joined()
}

/// Whether values may nest without bound. Of the user's types, only rustc can tell.
fn is_recursive(signature: &Signature<'_>) -> TokenStream {
    let (generated, outputs) =
        (signature.typed.is_recursive(), signature.typed.recursive_outputs());
    if generated || outputs.is_empty() {
        return code! { #generated };
    }
    // The first term is false, and keeps the import in use.
    code! {{
        use __sd::AnyNesting as _;
        __sd::Nesting::<()>::CAN_NEST #(| __sd::Nesting::<#outputs>::CAN_NEST)*
    }}
}

pub fn stubs(signature: &Signature<'_>) -> TokenStream {
    let [tables, classify, skim, build] =
        [(); 4].map(|()| code! { ::core::panic!("the grammar has errors") });
    let bodies =
        Bodies { tables, root: code! { 0 }, classify, skim, build, is_recursive: code! { false } };
    signature.grammar.start_rules().map(|rule| traits(signature, rule, &bodies)).joined()
}

fn traits(signature: &Signature<'_>, rule: RuleId, bodies: &Bodies) -> TokenStream {
    let Signature { input, state, state_lifetimes: lifetimes, .. } = signature;
    let Bodies { tables, root, classify, skim, build, is_recursive } = bodies;
    let (this, value) = (
        with_lifetime(signature, rule, "'_"),
        signature.typed.held_type(Holds::Value(Owner::Rule(rule))),
    );
    let named = signature.typed.lifetimes();
    let mode = if signature.grammar.module.state.is_some() {
        code! { Stateful }
    } else {
        code! { Stateless }
    };
    code! {
        #[doc(hidden)]
        impl __sd::Rule for #this {
            type Mode = __sd::#mode;
        }

        #[doc(hidden)]
        impl __sd::Start for #this {
            const TABLES: &'static __sd::Tables<'static> = #tables;
            const ROOT: ::core::primitive::u32 = #root;
        }

        #[doc(hidden)]
        impl<#(#named),*> __sd::Reads<'i, #input> for #this {
            #[inline]
            fn classify(input: &'i #input, index: ::core::primitive::usize) -> ::core::primitive::u32 { #classify }

            #[inline]
            fn skim(input: &'i #input, drive: __sd::Drive<'_>) -> __sd::Outcome { #skim }
        }

        #[doc(hidden)]
        impl<#(#named,)* #(#lifetimes),*> __sd::Builds<'i, #input, #state, #value> for #this {
            const IS_RECURSIVE: ::core::primitive::bool = #is_recursive;

            #[inline]
            fn build(input: &'i #input, state: #state, spares: &mut __sd::Spares, drive: __sd::Drive<'_>) -> __sd::Outcome<#value> { #build }
        }
    }
}
