//! Says how any visitor gets from one type to its fields.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use sd_grammar::collections::CollectVec;
use syn::{Data, DeriveInput, Fields, GenericArgument, PathArguments, Type, parse_quote};

use super::Implementation;
use super::options::is_skipped;
use crate::rewrite::has_name;
use crate::visitors::{Case, Kind, Route, Shape, Walker};

/// The containers whose one type argument is their item.
const CONTAINERS: [&str; 6] = ["Box", "Boxed", "List", "Option", "Vec", "VecDeque"];

pub fn implement(walker: &Walker, input: &DeriveInput, through: bool) -> syn::Result<TokenStream> {
    let implementation = Implementation { walker, ast: quote!('__ast), root: quote!(__Root) };
    let (name, this) = (&input.ident, format_ident!("Self"));
    let mut router = Router {
        field_trait: implementation.trait_path("Field"),
        method: walker.kind.method(),
        own_names: [name, &this],
        through,
        parameters: input.generics.type_params().map(|parameter| &parameter.ident).collect_vec(),
        bounded: Vec::new(),
    };
    let shape = match &input.data {
        Data::Struct(data) => Shape::Struct(router.case(quote!(Self), &data.fields, false)?),
        Data::Enum(data) => {
            let cases = data.variants.iter().map(|variant| {
                let name = &variant.ident;
                router.case(quote!(Self::#name), &variant.fields, is_skipped(&variant.attrs)?)
            });
            Shape::Enum(cases.collect::<syn::Result<_>>()?)
        }
        Data::Union(data) => {
            let message = "a visitor cannot tell which field of a union to go into";
            return Err(syn::Error::new(data.union_token.span, message));
        }
    };

    let mut generics = input.generics.clone();
    if walker.kind == Kind::Visit {
        generics.params.insert(0, parse_quote!('__ast));
    }
    generics.params.push(parse_quote!(__Root));
    generics.params.push(parse_quote!(__V: ?::core::marker::Sized));
    let field_trait = &router.field_trait;
    for ty in router.bounded {
        generics.make_where_clause().predicates.push(parse_quote!(#ty: #field_trait));
    }
    let (_, arguments, _) = input.generics.split_for_impl();
    let role = if through { "Field" } else { "Node" };
    Ok(implementation.emit(role, &generics, &quote!(#name #arguments), &walker.walk(&shape)))
}

/// Finds the route through each field. Most are left to the runtime's traits, which see through
/// aliases. A type is taken apart here only to get at a piece that a bound must not name.
struct Router<'a> {
    field_trait: TokenStream,
    method: Ident,
    own_names: [&'a Ident; 2],
    through: bool,
    parameters: Vec<&'a Ident>,
    /// The types that must implement `field_trait`.
    bounded: Vec<&'a Type>,
}

impl<'a> Router<'a> {
    fn case(&mut self, path: TokenStream, fields: &'a Fields, skipped: bool) -> syn::Result<Case> {
        let mut routes = Vec::new();
        for (member, field) in fields.members().zip(fields) {
            let skipped = is_skipped(&field.attrs)? || skipped;
            routes.push((member, if skipped { Route::Skip } else { self.route(&field.ty) }));
        }
        Ok(Case { path, fields: routes })
    }

    fn route(&mut self, ty: &'a Type) -> Route {
        // In a node, a type parameter is plain data: a visitor may be generic over it. In a
        // `through` type it is visited, but a bound on the type itself would be circular.
        let special = if self.through { &self.own_names[..] } else { &self.parameters };
        let is_special = starts_with(ty, special);
        match ty {
            Type::Paren(paren) => return self.route(&paren.elem),
            // Bounds on both `&'a str` and `&'b str` would be ambiguous.
            Type::Reference(reference) if is_plain_data(&reference.elem) => return Route::Skip,
            _ if !has_name(ty.to_token_stream(), special) => {}
            Type::Reference(reference)
                if !self.through && starts_with(&reference.elem, special) =>
            {
                return Route::Skip;
            }
            _ if is_special && !self.through => return Route::Skip,
            Type::Tuple(tuple) => {
                return Route::Tuple(tuple.elems.iter().map(|part| self.route(part)).collect_vec());
            }
            _ if starts_with(ty, &self.own_names) => {}
            _ => {
                if let Some(item) = item_of(ty) {
                    return Route::Each(Box::new(self.route(item)));
                }
            }
        }
        if !is_special {
            self.bounded.push(ty);
        }
        let (field_trait, method) = (&self.field_trait, &self.method);
        Route::Call(quote!(<#ty as #field_trait>::#method))
    }
}

fn starts_with(ty: &Type, names: &[&Ident]) -> bool {
    let Type::Path(path) = ty else { return false };
    match &path.qself {
        Some(qself) => starts_with(&qself.ty, names),
        None => path.path.segments.first().is_some_and(|first| names.contains(&&first.ident)),
    }
}

/// `str` or `[u8]`.
fn is_plain_data(ty: &Type) -> bool {
    let is = |ty: &Type, name| matches!(ty, Type::Path(path) if path.path.is_ident(name));
    is(ty, "str") || matches!(ty, Type::Slice(slice) if is(&slice.elem, "u8"))
}

/// What one of the runtime's `Container`s holds.
fn item_of(ty: &Type) -> Option<&Type> {
    let last = match ty {
        Type::Array(array) => return Some(&array.elem),
        Type::Path(path) => path.path.segments.last()?,
        _ => return None,
    };
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    let is_container = CONTAINERS.iter().any(|name| last.ident == name);
    match arguments.args.iter().collect_vec()[..] {
        [GenericArgument::Type(Type::Slice(slice))] if is_container => Some(&slice.elem),
        [GenericArgument::Type(item)] if is_container => Some(item),
        [_, GenericArgument::Type(value)] if last.ident == "BTreeMap" => Some(value),
        _ => None,
    }
}
