//! `Debug`, `Clone` and `PartialEq` for an enum whose variants each hold one value.
//!
//! They behave as the derives do, in less code. A large grammar has hundreds of variants.

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;

use super::plan::Node;

pub fn implement(node: &Node) -> TokenStream {
    let ty = node.tokens(&TokenStream::new(), &quote!('_));
    let names: Vec<_> = node.parts.iter().map(|part| &part.name).collect();
    let labels = names.iter().map(|name| name.unraw().to_string());
    quote! {
        impl ::core::fmt::Debug for #ty {
            fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                match *self {
                    #(Self::#names(ref __a) => __debug(__f, #labels, __a),)*
                }
            }
        }

        impl ::core::clone::Clone for #ty {
            #[inline]
            fn clone(&self) -> Self {
                match *self { #(Self::#names(ref __a) => Self::#names(__a.clone()),)* }
            }
        }

        impl ::core::cmp::PartialEq for #ty {
            #[inline]
            fn eq(&self, __other: &Self) -> bool {
                match (self, __other) {
                    #((Self::#names(__a), Self::#names(__b)) => __a == __b,)*
                    _ => false,
                }
            }
        }
    }
}
