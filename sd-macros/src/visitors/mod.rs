//! The generator of `Visit`, `VisitMut` and `Fold`, for a grammar's types and for the user's own.

mod declare;
mod walk;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use sd_grammar::casing::snake_case;

pub use self::declare::{Hook, Visitor, allowed_lints};
pub use self::walk::{Case, Route, Shape, Walker};
use crate::names::Scope;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Visit,
    VisitMut,
    Fold,
}

impl Kind {
    pub const ALL: [Kind; 3] = [Kind::Visit, Kind::VisitMut, Kind::Fold];

    /// The name of the derive and of the trait.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Visit => "Visit",
            Kind::VisitMut => "VisitMut",
            Kind::Fold => "Fold",
        }
    }

    /// The name of the method in the runtime's traits, and of the module in a grammar's.
    pub fn method(self) -> Ident {
        format_ident!("{}", snake_case(self.name()))
    }

    pub fn hook_name(self, scope: &mut Scope, type_name: &str, span: Span) -> Ident {
        let stem = snake_case(type_name);
        let wish = match self {
            Kind::Visit => format!("visit_{stem}"),
            Kind::VisitMut => format!("visit_{stem}_mut"),
            Kind::Fold => format!("fold_{stem}"),
        };
        scope.make_up(&wish, span)
    }

    /// How a hook takes a `ty`, and what it returns. `ast` is the lifetime that `Visit` lends for.
    pub fn signature(self, ty: &TokenStream, ast: &TokenStream) -> (TokenStream, TokenStream) {
        match self {
            Kind::Visit => (quote!(&#ast #ty), TokenStream::new()),
            Kind::VisitMut => (quote!(&mut #ty), TokenStream::new()),
            Kind::Fold => (ty.clone(), quote!(-> #ty)),
        }
    }

    /// The walk over a `node` with no children.
    pub fn leaf(self) -> TokenStream {
        if self == Kind::Fold { quote!(node) } else { TokenStream::new() }
    }
}
