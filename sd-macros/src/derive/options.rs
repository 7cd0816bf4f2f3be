//! Reads `#[visit(…)]`.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use sd_grammar::collections::PushAll;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Token};

/// What stands on a type.
#[derive(Default)]
pub struct Options {
    pub nodes: Option<Vec<Listed>>,
    pub through: bool,
    pub runtime: Option<TokenStream>,
}

/// One item of `nodes(…)`: `Stmt<'a>`, or `ty::Kind as TyKind` to name its hooks.
pub struct Listed {
    pub path: syn::Path,
    pub alias: Option<Ident>,
}

impl Options {
    pub fn read(attributes: &[Attribute]) -> syn::Result<Options> {
        let mut options = Options::default();
        for attribute in ours(attributes) {
            attribute.parse_nested_meta(|option| {
                if option.path.is_ident("nodes") {
                    let list;
                    syn::parenthesized!(list in option.input);
                    let listed = list.parse_terminated(Listed::parse, Token![,])?;
                    options.nodes.get_or_insert_default().push_all(listed);
                } else if option.path.is_ident("through") {
                    options.through = true;
                } else if option.path.is_ident("runtime") {
                    let path = option.value()?.call(syn::Path::parse_mod_style)?;
                    options.runtime = Some(path.into_token_stream());
                } else {
                    return Err(option.error("expected `nodes(…)`, `through` or `runtime = path`"));
                }
                if options.through && options.nodes.is_some() {
                    return Err(
                        option.error("the type that lists the nodes cannot also be `through`")
                    );
                }
                Ok(())
            })?;
        }
        Ok(options)
    }
}

impl Parse for Listed {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let path = match input.parse()? {
            syn::Type::Path(syn::TypePath { qself: None, path, .. }) => path,
            other => return Err(syn::Error::new_spanned(other, "expected the name of a type")),
        };
        let alias = input.parse::<Option<Token![as]>>()?.map(|_| input.parse()).transpose()?;
        Ok(Listed { path, alias })
    }
}

/// Whether a field or a variant has `#[visit(skip)]`.
pub fn is_skipped(attributes: &[Attribute]) -> syn::Result<bool> {
    let mut skipped = false;
    for attribute in ours(attributes) {
        attribute.parse_nested_meta(|option| {
            skipped = option.path.is_ident("skip");
            if skipped { Ok(()) } else { Err(option.error("expected `skip`")) }
        })?;
    }
    Ok(skipped)
}

fn ours(attributes: &[Attribute]) -> impl Iterator<Item = &Attribute> {
    attributes.iter().filter(|attribute| attribute.path().is_ident("visit"))
}
