//! Names the user's types from inside the generated module.
//!
//! They were written for the scope around the call, where the module's own types do not shadow
//! them. If that scope is a function, no path leads there, so there are two ways in:
//!
//! - A type without `'i` comes through a trait, implemented in the user's scope. This always works.
//! - Such a projection is invariant, which would cost the tree its covariance in `'i`. So a type
//!   with `'i` is rebuilt in a hidden module that imports the parent's names, from projections of
//!   its other parts. Only a name that the parent module lacks falls back on the trait.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use sd_grammar::model::Grammar;
use syn::{GenericArgument, Lifetime, PathArguments, PathSegment, Type};

use super::lifetimes::{Lifetimes, generics};
use super::plan::{Content, Node};
use crate::rewrite::moved_down;
use crate::runtime_path;
use crate::streams::PushStream;

pub struct UserTypes {
    module: Ident,
    lifetimes: Lifetimes,
    /// Each type as written, with its alias's parameters and right-hand side.
    aliases: Vec<(String, Vec<Lifetime>, TokenStream)>,
    projections: Vec<Projection>,
    lookups: Vec<TokenStream>,
}

/// One implementation of `UserType`.
struct Projection {
    ty: Type,
    arguments: TokenStream,
}

impl UserTypes {
    pub fn new(grammar: &Grammar, module: &Ident, nodes: &[Node]) -> Self {
        let mut types = UserTypes {
            module: module.clone(),
            lifetimes: Lifetimes::new(&grammar.module),
            aliases: Vec::new(),
            projections: Vec::new(),
            lookups: Vec::new(),
        };
        let held =
            nodes.iter().flat_map(|node| &node.parts).filter_map(|part| match part.content {
                Content::User(holds) => holds.output(grammar),
                Content::Token | Content::OwnedToken | Content::Node(_) => None,
            });
        for ty in grammar.module.item_type.iter().chain(held) {
            if !is_primitive(ty) && types.position(ty).is_none() {
                let rebuilt = types.rebuilt(ty).into_token_stream();
                let text = ty.to_token_stream().to_string();
                types.aliases.push((text, types.lifetimes.of(ty), moved_down(rebuilt, module, 2)));
            }
        }
        types
    }

    /// One of the types that the tree holds, from inside the module.
    pub fn tokens(&self, ty: &Type, renamed: Option<&Lifetime>) -> TokenStream {
        let Some(index) = self.position(ty) else { return ty.to_token_stream() };
        let (alias, generics) = (alias_name(index), generics(&self.aliases[index].1, renamed));
        quote!(__user::#alias #generics)
    }

    /// Items for the hidden module `__user`.
    pub fn inside(&self) -> TokenStream {
        let aliases = self.aliases.iter().enumerate().map(|(index, (_, lifetimes, ty))| {
            let (alias, generics) = (alias_name(index), generics(lifetimes, None));
            quote!(pub(super) type #alias #generics = #ty;)
        });
        let marker = (!self.projections.is_empty()).then(|| {
            quote! {
                pub enum __Scope {}
                use __private::UserType as __UserType;
            }
        });
        let lookups = &self.lookups;
        quote!(#marker #(#aliases)* #(#lookups)*)
    }

    pub fn outside(&self, runtime: &TokenStream) -> TokenStream {
        let internals = runtime_path::internals();
        let (module, private) = (&self.module, quote!(#runtime::#internals));
        let mut items = TokenStream::new();
        for (index, Projection { ty, arguments }) in self.projections.iter().enumerate() {
            let index = Literal::usize_unsuffixed(index);
            let lifetimes = self.lifetimes.of(ty);
            // `type Is = #ty` would be refused for a private type.
            items.push(quote! {
                #[automatically_derived]
                impl<#(#lifetimes,)* __T: ?::core::marker::Sized> #private::UserType<#index, #arguments>
                    for #module::__user::__Scope
                where
                    #ty: #private::Same<Is = __T>,
                {
                    type Is = __T;
                }
            });
        }
        items
    }

    fn position(&self, ty: &Type) -> Option<usize> {
        let text = ty.to_token_stream().to_string();
        self.aliases.iter().position(|(known, ..)| *known == text)
    }

    fn project(&mut self, ty: &Type, arguments: TokenStream) -> Literal {
        self.projections.push(Projection { ty: ty.clone(), arguments });
        Literal::usize_unsuffixed(self.projections.len() - 1)
    }

    fn rebuilt(&mut self, ty: &Type) -> Type {
        if is_primitive(ty) {
            return ty.clone();
        }
        if self.lifetimes.of(ty).is_empty() {
            let index = self.project(ty, quote!(()));
            return Type::Verbatim(quote!(<__Scope as __UserType<#index>>::Is));
        }
        let mut copy = ty.clone();
        let mut rebuild = |part: &mut Type| {
            if !must_stay(part) {
                *part = self.rebuilt(part);
            }
        };
        match &mut copy {
            Type::Array(array) => rebuild(&mut array.elem),
            Type::Group(group) => rebuild(&mut group.elem),
            Type::Paren(paren) => rebuild(&mut paren.elem),
            Type::Ptr(pointer) => rebuild(&mut pointer.elem),
            Type::Reference(reference) => rebuild(&mut reference.elem),
            Type::Slice(slice) => rebuild(&mut slice.elem),
            Type::Tuple(tuple) => tuple.elems.iter_mut().for_each(rebuild),
            Type::Path(path) if path.qself.is_none() => {
                for argument in path.path.segments.iter_mut().flat_map(arguments_mut) {
                    if let GenericArgument::Type(part) = argument {
                        rebuild(part);
                    }
                }
                if let Some(lookup) = self.look_up(ty) {
                    path.path.segments.insert(0, lookup.into());
                }
            }
            _ => {}
        }
        copy
    }

    /// For `Name<'i, …>`, a module in which `Name` is the parent's if it has one, and otherwise a
    /// projection. Importing a name that may not exist is an error, so a function of that name
    /// makes sure that it does; where no type comes along with it, the glob supplies one.
    fn look_up(&mut self, ty: &Type) -> Option<Ident> {
        let Type::Path(path) = ty else { return None };
        let PathSegment { ident: name, arguments } = path.path.segments.first()?;
        let PathArguments::AngleBracketed(arguments) = arguments else { return None };
        let in_prelude = ["Box", "Option", "Result", "Vec"].iter().any(|known| name == known);
        if in_prelude || path.path.leading_colon.is_some() || path.path.segments.len() > 1 {
            return None;
        }

        let (mut parameters, mut formal, mut actual) = (Vec::new(), Vec::new(), Vec::new());
        for (index, argument) in arguments.args.iter().enumerate() {
            match argument {
                GenericArgument::Lifetime(lifetime) => {
                    let parameter = Lifetime::new(&format!("'a{index}"), Span::call_site());
                    formal.push(quote!(&#parameter ()));
                    actual.push(quote!(&#lifetime ()));
                    parameters.push(parameter.into_token_stream());
                }
                GenericArgument::Type(argument) if !must_stay(argument) => {
                    let parameter = format_ident!("A{index}");
                    formal.push(quote!(*const #parameter));
                    actual.push(quote!(*const #argument));
                    parameters.push(parameter.into_token_stream());
                }
                _ => return None,
            }
        }
        let index = self.project(ty, quote!((#(#actual,)*)));
        let lookup = format_ident!("__lookup{}", self.lookups.len());
        self.lookups.push(quote! {
            mod #lookup {
                mod parent {
                    pub use super::super::super::super::*;
                    pub fn #name() {}
                }
                mod fallback {
                    use super::super::{__Scope, __UserType};
                    pub type #name<#(#parameters),*> =
                        <__Scope as __UserType<#index, (#(#formal,)*)>>::Is;
                }
                pub use self::{fallback::*, parent::#name};
            }
        });
        Some(lookup)
    }
}

fn arguments_mut(segment: &mut PathSegment) -> impl Iterator<Item = &mut GenericArgument> {
    match &mut segment.arguments {
        PathArguments::AngleBracketed(arguments) => Some(&mut arguments.args),
        _ => None,
    }
    .into_iter()
    .flatten()
}

fn alias_name(index: usize) -> Ident {
    format_ident!("__Type{index}")
}

/// A trait object's lifetime depends on where it stands, and an argument `N` may be a constant.
fn must_stay(ty: &Type) -> bool {
    match ty {
        Type::Group(group) => must_stay(&group.elem),
        Type::Paren(paren) => must_stay(&paren.elem),
        Type::Path(path) => {
            path.path.get_ident().is_some_and(|name| !name.to_string().contains(char::is_lowercase))
        }
        other => matches!(other, Type::TraitObject(_)),
    }
}

/// These mean the same everywhere, and read better in the docs as they are.
fn is_primitive(ty: &Type) -> bool {
    const NAMES: [&str; 17] = [
        "bool", "char", "str", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8",
        "u16", "u32", "u64", "u128", "usize",
    ];
    match ty {
        Type::Tuple(tuple) => tuple.elems.is_empty(),
        Type::Path(path) if path.qself.is_none() => {
            NAMES.iter().any(|name| path.path.is_ident(name))
        }
        _ => false,
    }
}
