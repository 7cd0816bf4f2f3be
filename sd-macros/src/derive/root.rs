//! Declares the visitor of a family of types, beside the one that lists them.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use sd_grammar::collections::CollectVec;
use syn::ext::IdentExt;
use syn::{DeriveInput, GenericParam, Generics, parse_quote};

use super::Implementation;
use super::options::Listed;
use crate::names::Scope;
use crate::rewrite::{has_name, with_lifetime};
use crate::streams::PushStream;
use crate::visitors::{Hook, Kind, Visitor, Walker, allowed_lints};

/// A type that has a hook.
struct Node {
    /// What its hooks are named after.
    name: Ident,
    ty: TokenStream,
}

pub fn declare(
    walker: &Walker,
    input: &DeriveInput,
    listed: &[Listed],
) -> syn::Result<TokenStream> {
    let kind = walker.kind;
    // `Visit` lends the tree for `'ast`, and shortens whatever the tree borrows to the same.
    let lifetimes = input.generics.lifetimes().map(|parameter| &parameter.lifetime.ident);
    let shortened = lifetimes.filter(|_| kind == Kind::Visit).collect_vec();
    let shorten = |tokens: TokenStream| with_lifetime(tokens, &shortened, "ast");

    let nodes = nodes(input, listed)?;
    let root = shorten(nodes[0].ty.clone());
    let implementation = Implementation { walker, ast: quote!('ast), root };
    let (node_trait, method) = (implementation.trait_path("Node"), kind.method());
    let mut hooks: Vec<Hook> = Vec::new();
    for Node { name, ty } in nodes {
        let subject = name.unraw().to_string();
        let hook = kind.hook_name(&mut Scope::default(), &subject, name.span());
        if hooks.iter().any(|other| other.name == hook) {
            let message =
                format!("two nodes would have the hook `{hook}`; rename one with `as Name`");
            return Err(syn::Error::new(name.span(), message));
        }
        let ty = shorten(ty);
        let walk = quote!(<#ty as #node_trait>::#method(node, visitor));
        hooks.push(Hook { name: hook, subject, ty, walk });
    }

    let visitor = Visitor {
        kind,
        visibility: input.vis.to_token_stream(),
        generics: trait_generics(kind, &input.generics, &shorten)?,
        parameter: format_ident!("__V"),
        attributes: allowed_lints(),
        hooks,
    };
    let mut output = visitor.declare();
    let generics = visitor.over_visitors();
    for Hook { name, ty, .. } in &visitor.hooks {
        output.push(implementation.emit("Field", &generics, ty, &quote!(visitor.#name(node))));
    }
    Ok(output)
}

/// The root first, whether it lists itself or not.
fn nodes(input: &DeriveInput, listed: &[Listed]) -> syn::Result<Vec<Node>> {
    let (root, (_, arguments, _)) = (&input.ident, input.generics.split_for_impl());
    let mut nodes = vec![Node { name: root.clone(), ty: quote!(#root #arguments) }];
    let lasts = listed.iter().filter_map(|node| node.path.segments.last()).collect_vec();
    let names = lasts.iter().map(|last| &last.ident).chain([root]).collect_vec();
    for (Listed { path, alias }, last) in listed.iter().zip(&lasts) {
        if has_name(last.arguments.to_token_stream(), &names) {
            let message = "a node's type arguments are not visited; take this type off the list and \
                           put `#[visit(through)]` on it";
            return Err(syn::Error::new_spanned(path, message));
        }
        if path.segments.len() == 1 && (last.ident == *root || last.ident == "Self") {
            nodes[0].name = alias.as_ref().unwrap_or(root).clone();
        } else {
            let name = alias.as_ref().unwrap_or(&last.ident).clone();
            nodes.push(Node { name, ty: path.to_token_stream() });
        }
    }
    Ok(nodes)
}

/// The root's generics without their defaults, and for `Visit` with `'ast` as the one lifetime.
fn trait_generics(
    kind: Kind,
    of_root: &Generics,
    shorten: &dyn Fn(TokenStream) -> TokenStream,
) -> syn::Result<Generics> {
    let mut generics: Generics =
        if kind == Kind::Visit { parse_quote!(<'ast>) } else { parse_quote!() };
    for mut parameter in of_root.params.iter().cloned() {
        match &mut parameter {
            GenericParam::Lifetime(_) if kind == Kind::Visit => continue,
            GenericParam::Lifetime(_) => {}
            GenericParam::Type(parameter) => parameter.default = None,
            GenericParam::Const(parameter) => parameter.default = None,
        }
        generics.params.push(syn::parse2(shorten(parameter.into_token_stream()))?);
    }
    generics.where_clause = syn::parse2(shorten(of_root.where_clause.to_token_stream()))?;
    Ok(generics)
}
