//! Describes the typed tree to the generator of visitors.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use sd_grammar::collections::CollectVec;
use sd_grammar::fields::Count;
use syn::{Lifetime, Member};

use super::Typed;
use super::plan::{Content, Form, Node, Part};
use crate::names::Scope;
use crate::visitors::{Case, Hook, Kind, Route, Shape, Visitor, Walker, allowed_lints};

impl Typed<'_> {
    /// `pub mod visit { … }`, or its like.
    pub(super) fn visitor_module(&self, kind: Kind) -> TokenStream {
        let ast = (kind == Kind::Visit).then(|| Lifetime::new("'ast", Span::call_site()));
        let mut scope = Scope::default();
        let token = kind.hook_name(&mut scope, "Token", Span::call_site());
        let name_of = |node: &Node| {
            let is_in_tree = !matches!(node.form, Form::Unit);
            is_in_tree.then(|| kind.hook_name(&mut scope, &node.name.to_string(), node.name.span()))
        };
        let names = self.plan.nodes.iter().map(name_of).collect_vec();

        let walker = Walker { kind, private: quote!(__private) };
        let mut hooks = vec![Hook {
            name: token.clone(),
            subject: "Token".to_owned(),
            ty: self.inner_token_type(ast.as_ref()),
            walk: kind.leaf(),
        }];
        for (node, name) in self.plan.nodes.iter().zip(&names) {
            let Some(name) = name else { continue };
            hooks.push(Hook {
                name: name.clone(),
                subject: node.name.to_string(),
                ty: node.tokens(&quote!(super::), ast.as_ref()),
                walk: walker.walk(&shape(node, |part| route(part, &token, &names))),
            });
        }

        let lifetimes = if ast.is_some() { ast.as_slice() } else { &self.lifetimes.of_token };
        let generics = syn::parse_quote!(<#(#lifetimes),*>);
        let parameter = format_ident!("V");
        let (visibility, attributes, allow) = (quote!(pub), TokenStream::new(), allowed_lints());
        let items = Visitor { kind, visibility, generics, parameter, attributes, hooks }.declare();
        let module = kind.method();
        let docs =
            format!(" [`{}`]({module}::{0}), and what its hooks do by default.", kind.name());
        quote! {
            #[doc = #docs]
            #allow
            pub mod #module {
                use super::{__private, __sd, __user};
                #items
            }
        }
    }
}

fn shape(node: &Node, route: impl Fn(&Part) -> Route) -> Shape {
    let name = &node.name;
    if matches!(node.form, Form::Enum) {
        let case = |part: &Part| {
            let variant = &part.name;
            Case { path: quote!(super::#name::#variant), fields: vec![(0.into(), route(part))] }
        };
        return Shape::Enum(node.parts.iter().map(case).collect_vec());
    }
    let parts = node.parts.iter().map(|part| (Member::Named(part.name.clone()), route(part)));
    let span = (Member::Named(format_ident!("span")), Route::Skip);
    Shape::Struct(Case { path: quote!(super::#name), fields: parts.chain([span]).collect_vec() })
}

fn route(part: &Part, token: &Ident, hooks: &[Option<Ident>]) -> Route {
    let hook = match part.content {
        Content::Token | Content::OwnedToken => Some(token),
        Content::Node(node) => hooks[node].as_ref(),
        Content::User(_) => None,
    };
    let Some(hook) = hook else { return Route::Skip };
    let containers = usize::from(part.boxed) + usize::from(part.count != Count::One);
    (0..containers).fold(Route::Hook(hook.clone()), |inner, _| Route::Each(Box::new(inner)))
}
