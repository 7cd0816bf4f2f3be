//! Emits the code that takes a `visitor` from a `node` to its children.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use sd_grammar::collections::CollectVec;
use syn::Member;

use super::Kind;
use crate::streams::Joined;

pub enum Shape {
    Struct(Case),
    Enum(Vec<Case>),
}

/// A struct or a variant, with all its fields.
pub struct Case {
    pub path: TokenStream,
    pub fields: Vec<(Member, Route)>,
}

/// The way from a value to the nodes in it.
pub enum Route {
    Skip,
    /// It is a node, with this hook.
    Hook(Ident),
    /// This function, of the value and the visitor, knows the way.
    Call(TokenStream),
    /// It is one of the runtime's `Container`s.
    Each(Box<Route>),
    Tuple(Vec<Route>),
}

pub struct Walker {
    pub kind: Kind,
    /// The path of the runtime's internals.
    pub private: TokenStream,
}

impl Walker {
    pub fn walk(&self, shape: &Shape) -> TokenStream {
        match shape {
            Shape::Struct(case) => {
                let values = case.fields.iter().map(|(member, _)| self.lend(quote!(node.#member)));
                self.case(case, values)
            }
            Shape::Enum(cases) if cases.is_empty() && self.kind != Kind::Fold => {
                quote!(match *node {})
            }
            Shape::Enum(cases) => {
                let arms = cases.iter().map(|case| self.arm(case));
                quote!(match node { #(#arms)* })
            }
        }
    }

    fn arm(&self, case: &Case) -> TokenStream {
        let names = (0..case.fields.len()).map(|at| format_ident!("__field{at}")).collect_vec();
        let (path, members) = (&case.path, case.fields.iter().map(|(member, _)| member));
        let body = self.case(case, names.iter().map(|name| quote!(#name)));
        quote!(#path { #(#members: #names),* } => { #body })
    }

    fn case(&self, case: &Case, values: impl Iterator<Item = TokenStream>) -> TokenStream {
        let steps =
            case.fields.iter().zip(values).map(|((_, route), value)| self.follow(route, value));
        if self.kind != Kind::Fold {
            return steps.joined();
        }
        let (path, members) = (&case.path, case.fields.iter().map(|(member, _)| member));
        quote!(#path { #(#members: #steps),* })
    }

    /// For `Fold` an expression, and otherwise statements.
    fn follow(&self, route: &Route, value: TokenStream) -> TokenStream {
        let folds = self.kind == Kind::Fold;
        let end = (!folds).then(|| quote!(;));
        match route {
            Route::Skip if folds => value,
            Route::Skip => TokenStream::new(),
            Route::Hook(hook) => quote!(visitor.#hook(#value) #end),
            Route::Call(function) => quote!(#function(#value, visitor) #end),
            Route::Each(inner) => {
                let (private, inner) = (&self.private, self.follow(inner, quote!(__item)));
                let each = match self.kind {
                    Kind::Visit => quote!(each),
                    Kind::VisitMut => quote!(each_mut),
                    Kind::Fold => quote!(fold_each),
                };
                quote!(#private::Container::#each(#value, |__item| { #inner }) #end)
            }
            Route::Tuple(routes) => {
                let steps = routes.iter().enumerate().map(|(index, route)| {
                    let index = syn::Index::from(index);
                    self.follow(route, self.lend(quote!((#value).#index)))
                });
                if folds { quote!((#(#steps,)*)) } else { steps.joined() }
            }
        }
    }

    fn lend(&self, place: TokenStream) -> TokenStream {
        match self.kind {
            Kind::Visit => quote!(&#place),
            Kind::VisitMut => quote!(&mut #place),
            Kind::Fold => place,
        }
    }
}
