//! `#[derive(Visit)]`, `VisitMut` and `Fold` on the user's own types.
//!
//! A derive sees only its own type. So each type says how to reach its fields, in terms of the
//! runtime's traits (`members`), and one type lists the nodes and declares the visitor (`root`).

mod members;
mod options;
mod root;

use proc_macro2::TokenStream;
use quote::quote;

use self::options::Options;
use crate::runtime_path;
use crate::visitors::{Kind, Walker};

pub fn expand(kind: Kind, input: TokenStream) -> TokenStream {
    try_expand(kind, input).unwrap_or_else(syn::Error::into_compile_error)
}

fn try_expand(kind: Kind, input: TokenStream) -> syn::Result<TokenStream> {
    let input: syn::DeriveInput = syn::parse2(input)?;
    let options = Options::read(&input.attrs)?;
    let runtime = options.runtime.clone().unwrap_or_else(runtime_path::from_manifest);
    let internals = runtime_path::internals();
    let walker = Walker { kind, private: quote!(#runtime::#internals) };
    let mut output = members::implement(&walker, &input, options.through)?;
    if let Some(nodes) = &options.nodes {
        output.extend(root::declare(&walker, &input, nodes)?);
    }
    Ok(output)
}

/// Implements the runtime's `…Node` or `…Field` trait, for this `'ast` and this root type.
struct Implementation<'a> {
    walker: &'a Walker,
    ast: TokenStream,
    root: TokenStream,
}

impl Implementation<'_> {
    /// `role` is `Node` or `Field`. The visitor's type is `__V`.
    fn trait_path(&self, role: &str) -> TokenStream {
        let Implementation { walker: Walker { kind, private }, ast, root } = self;
        let name = quote::format_ident!("{}{role}", kind.name());
        let ast = (*kind == Kind::Visit).then(|| quote!(#ast,));
        quote!(#private::#name<#ast #root, __V>)
    }

    /// `body` may use `node` and `visitor`.
    fn emit(
        &self,
        role: &str,
        generics: &syn::Generics,
        ty: &TokenStream,
        body: &TokenStream,
    ) -> TokenStream {
        let kind = self.walker.kind;
        let (path, method) = (self.trait_path(role), kind.method());
        let (taken, returned) = kind.signature(&quote!(Self), &self.ast);
        let (parameters, _, bounds) = generics.split_for_impl();
        quote! {
            #[automatically_derived]
            #[allow(unused_variables, clippy::all, clippy::pedantic)]
            impl #parameters #path for #ty #bounds {
                fn #method(self: #taken, visitor: &mut __V) #returned {
                    let node = self;
                    #body
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_misused_attribute_is_explained() {
        for (input, message) in [
            (
                quote!(
                    #[visit(node(A))]
                    struct A;
                ),
                "expected `nodes(…)`, `through` or",
            ),
            (
                quote!(
                    #[visit(skip)]
                    struct A;
                ),
                "expected `nodes(…)`, `through` or",
            ),
            (
                quote!(
                    struct A(#[visit(through)] u8);
                ),
                "expected `skip`",
            ),
            (
                quote!(
                    #[visit(through, nodes(B))]
                    struct A;
                ),
                "cannot also be `through`",
            ),
            (
                quote!(
                    #[visit(nodes(&B))]
                    struct A;
                ),
                "expected the name of a type",
            ),
            (
                quote!(
                    #[visit(nodes(a::B, b::B))]
                    struct A;
                ),
                "two nodes would have the hook `visit_b`",
            ),
            (
                quote!(
                    #[visit(nodes(Spanned<A>))]
                    struct A;
                ),
                "arguments are not visited",
            ),
            (quote!(union A { a: u8 }), "union"),
        ] {
            let error = try_expand(Kind::Visit, input).unwrap_err().to_string();
            assert!(error.contains(message), "{error}");
        }
    }
}
