//! Emits the module that holds the types.

use proc_macro2::TokenStream;
use quote::quote;
use sd_grammar::collections::CollectVec;
use sd_grammar::fields::Count;
use syn::Lifetime;

use super::derives::Derives;
use super::plan::{Content, Form, Node, Part};
use super::{Typed, docs, generics, impls};
use crate::rewrite::moved_down;
use crate::runtime_path;
use crate::source_text::lexed;
use crate::streams::PushStream;

impl Typed<'_> {
    pub fn module(&self) -> TokenStream {
        let (line, name) = (&self.grammar.module, &self.module_name);
        let (visibility, attributes) = (&line.visibility, &line.attributes);
        let docs = docs::of_module(self.grammar);
        let derives = Derives::new(&line.derives, name);
        let parent = derives.needs_parent.then(|| quote! { use super::*; });
        let runtime = moved_down(self.runtime.clone(), name, 2);
        let internals = runtime_path::internals();
        let user_types = self.user_types.inside();
        let (mut types, mut impls) = (TokenStream::new(), String::new());
        for node in &self.plan.nodes {
            self.define(node, &derives, &mut types, &mut impls);
        }
        let (impls, token) = (lexed(&impls), self.inner_token_type(None));
        let generics = generics(&self.lifetimes.of_token, None);
        let visitors = derives.visitors.iter().map(|&kind| self.visitor_module(kind));
        // Names carry the grammar's spans, so lints take them for the user's own code.
        quote! {
            #docs
            #[allow(
                dead_code, nonstandard_style, private_interfaces, unreachable_pub, unused_imports,
                unused_qualifications, missing_copy_implementations, variant_size_differences,
                clippy::all, clippy::pedantic, clippy::nursery
            )]
            #(#attributes)*
            #visibility mod #name {
                #parent
                use self::__user::{__private, __sd};
                use self::__private::short_names::*;
                type __Token #generics = #token;

                #[doc(hidden)]
                pub(super) mod __user {
                    use super::super::*;
                    pub(super) use #runtime as __sd;
                    pub(super) use self::__sd::#internals as __private;
                    #user_types
                }

                #types
                #impls
                #(#visitors)*
            }
        }
    }

    fn define(&self, node: &Node, derives: &Derives, types: &mut TokenStream, code: &mut String) {
        let docs = docs::of_node(self.grammar, &self.plan, node);
        let ty = node.tokens(&TokenStream::new(), None);
        if matches!(node.form, Form::Unit) {
            return types.push(quote! {
                #docs
                #[derive(
                    ::core::fmt::Debug, ::core::clone::Clone, ::core::marker::Copy,
                    ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash
                )]
                pub struct #ty;
            });
        }
        let (impls, is_derived) = impls::of(&self.plan, node, &self.lifetimes.of_token);
        *code += &impls;
        let standard = derives.always.iter().filter(|_| is_derived);
        let paths = standard.chain(&derives.listed).collect_vec();
        let derive = (!paths.is_empty()).then(|| quote! { #[derive(#(#paths),*)] });
        let names = node.parts.iter().map(|part| &part.name);
        let held = node.parts.iter().map(|part| self.part_type(part));
        types.push(if matches!(node.form, Form::Enum) {
            let alternatives = self.grammar.alternatives_of(node.owner);
            let about = alternatives.iter().map(|&id| docs::of_variant(self.grammar, id));
            quote! { #docs #derive pub enum #ty { #(#about #names(#held),)* } }
        } else {
            let about = node.parts.iter().map(|part| docs::of_field(self.grammar, part));
            quote! {
                #docs
                #derive
                pub struct #ty {
                    #(#about pub #names: #held,)*
                    #[doc = " Where the node stands in the input."]
                    pub span: __sd::Span,
                }
            }
        });
    }

    fn part_type(&self, part: &Part) -> TokenStream {
        let mut ty = match part.content {
            Content::Token | Content::OwnedToken => self.inner_token_type(None),
            Content::Node(node) => self.plan.nodes[node].tokens(&TokenStream::new(), None),
            Content::User(holds) => {
                let output = holds.output(self.grammar).expect("an action makes it");
                self.user_types.tokens(output, None)
            }
        };
        if part.boxed {
            ty = quote!(__sd::Boxed<#ty>);
        }
        match part.count {
            Count::One => ty,
            Count::AtMostOne => quote!(::core::option::Option<#ty>),
            Count::Many => quote!(__sd::List<#ty>),
        }
    }

    /// The type of a token, from inside the module.
    pub(super) fn inner_token_type(&self, renamed: Option<&Lifetime>) -> TokenStream {
        let item = self.grammar.module.item_type.as_ref();
        let item = item.map(|item| self.user_types.tokens(item, renamed));
        self.token_type(&quote!(__sd), item, renamed)
    }
}
