//! Emits a visitor trait, and the free function that each of its hooks defaults to.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Kind;
use crate::streams::PushStream;

pub struct Visitor {
    pub kind: Kind,
    pub visibility: TokenStream,
    /// Those of the trait, without defaults. For `Visit` they start with `'ast`.
    pub generics: syn::Generics,
    /// What the free functions call the visitor's type.
    pub parameter: Ident,
    /// What each item bears, unless the module around them has [`allowed_lints`].
    pub attributes: TokenStream,
    pub hooks: Vec<Hook>,
}

pub struct Hook {
    pub name: Ident,
    /// How the docs call the type.
    pub subject: String,
    pub ty: TokenStream,
    /// Takes `visitor` to the children of `node`.
    pub walk: TokenStream,
}

pub fn allowed_lints() -> TokenStream {
    quote!(#[allow(dead_code, non_snake_case, unused_variables, clippy::all, clippy::pedantic)])
}

impl Visitor {
    /// The generics of an item that is generic over any visitor of this trait.
    pub fn over_visitors(&self) -> syn::Generics {
        let (name, parameter) = (format_ident!("{}", self.kind.name()), &self.parameter);
        let (_, arguments, _) = self.generics.split_for_impl();
        let mut generics = self.generics.clone();
        generics
            .params
            .push(syn::parse_quote!(#parameter: #name #arguments + ?::core::marker::Sized));
        generics
    }

    pub fn declare(&self) -> TokenStream {
        let Visitor { kind, visibility, generics, parameter, attributes, hooks } = self;
        let (trait_name, bounds) = (format_ident!("{}", kind.name()), &generics.where_clause);
        let over_visitors = self.over_visitors();
        let over_visitors = quote!(#over_visitors);
        let (summary, verb) = match kind {
            Kind::Visit => (" Walks a tree by shared reference.", "Visits"),
            Kind::VisitMut => (" Walks a tree, and may change it in place.", "Visits"),
            Kind::Fold => (" Takes a tree apart and builds it again.", "Folds"),
        };

        let (mut methods, mut functions) = (TokenStream::new(), TokenStream::new());
        for Hook { name, subject, ty, walk } in hooks {
            let (taken, returned) = kind.signature(ty, &quote!('ast));
            let docs = format!(" Called for each `{subject}`.");
            methods.push(quote! {
                #[doc = #docs]
                fn #name(&mut self, node: #taken) #returned {
                    #name(self, node)
                }
            });
            let docs = format!(" {verb} the children of one `{subject}`, in order.");
            functions.push(quote! {
                #[doc = #docs]
                #attributes
                #visibility fn #name #over_visitors(visitor: &mut #parameter, node: #taken) #returned
                #bounds
                {
                    #walk
                }
            });
        }
        quote! {
            #[doc = #summary]
            #[doc = ""]
            #[doc = " Override the hooks of the types that interest you. Each defaults to the free"]
            #[doc = " function of its name; call that from your own to go on into the children."]
            #attributes
            #visibility trait #trait_name #generics #bounds {
                #methods
            }

            #functions
        }
    }
}
