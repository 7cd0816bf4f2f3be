//! `#[derive(Visit)]`, `VisitMut` and `Fold` on the user's own types.
//!
//! A derive sees only its own type. So each type says how to reach its fields, in terms of the
//! runtime's traits (`members`), and one type lists the nodes and declares the visitor (`root`).

mod members;
mod options;
mod root;

use proc_macro2::{Spacing, TokenStream, TokenTree};
use quote::quote;
use sd_grammar::collections::{CollectVec, PushAll};
use sd_grammar::fragments::{Angles, Constants, is_one_of, is_word, refilled};

use self::options::Options;
use crate::runtime_path;
use crate::streams::PushStream;
use crate::visitors::{Kind, Walker};

pub fn expand(kind: Kind, input: TokenStream) -> TokenStream {
    let mut constants = Constants::default();
    let input = constants.take_from(without_discriminants(input));
    constants.put_back(try_expand(kind, input).unwrap_or_else(syn::Error::into_compile_error))
}

/// An enum without the `= …` of its variants, which may be expressions that syn cannot parse.
fn without_discriminants(item: TokenStream) -> TokenStream {
    let mut trees: Vec<TokenTree> = item.into_iter().collect_vec();
    if trees.iter().any(|tree| is_word(tree, &["enum"]))
        && let Some(TokenTree::Group(body)) = trees.last()
    {
        let (mut kept, mut rest) = (Vec::new(), body.stream().into_iter());
        while let Some(tree) = rest.next() {
            if is_one_of(Some(&tree), "=") {
                kept.push_all(comma_after_expression(&mut rest));
            } else {
                kept.push(tree);
            }
        }
        let last = trees.len() - 1;
        trees[last] = refilled(body, kept.into_iter().collect());
    }
    trees.into_iter().collect()
}

fn comma_after_expression(trees: &mut impl Iterator<Item = TokenTree>) -> Option<TokenTree> {
    let (mut angles, mut after_operand) = (Angles::default(), false);
    trees.find(|tree| {
        // After an operand, `<` compares and `<<` shifts. Elsewhere it opens generic arguments.
        let compares = after_operand && is_one_of(Some(tree), "<") && !angles.is_open();
        after_operand = match tree {
            TokenTree::Punct(punct) => compares && punct.spacing() == Spacing::Joint,
            _ => true,
        };
        if !compares {
            angles.pass(tree);
        }
        is_one_of(Some(tree), ",") && !angles.is_open()
    })
}

fn try_expand(kind: Kind, input: TokenStream) -> syn::Result<TokenStream> {
    let input: syn::DeriveInput = syn::parse2(input)?;
    let options = Options::read(&input.attrs)?;
    let runtime = options.runtime.clone().unwrap_or_else(runtime_path::from_manifest);
    let internals = runtime_path::internals();
    let walker = Walker { kind, private: quote!(#runtime::#internals) };
    let mut output = members::implement(&walker, &input, options.through)?;
    if let Some(nodes) = &options.nodes {
        output.push(root::declare(&walker, &input, nodes)?);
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
