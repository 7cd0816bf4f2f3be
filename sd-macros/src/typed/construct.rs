//! Emits the expression that builds one value of the typed tree.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use sd_grammar::fields::Count;
use sd_grammar::model::AlternativeId;

use super::Typed;
use super::plan::{Form, Node, Part};

impl Typed<'_> {
    /// The value of an alternative without an action. `values` has a variable for each field,
    /// of type `T`, `Option<T>` or `Vec<T>`.
    pub fn construct(&self, id: AlternativeId, values: &[Ident], span: &Ident) -> TokenStream {
        let owner = self.grammar.alternatives[id].owner;
        let node = self.node_of(owner).expect("an owner without actions has a type");
        let held = match self.plan.of_alternative[id.index()] {
            Some(holder) => self.struct_literal(&self.plan.nodes[holder], values, span),
            None => quote!(#(#values)*),
        };
        if !matches!(node.form, Form::Enum) {
            return held;
        }
        let position = self.grammar.alternatives_of(owner).iter().position(|&other| other == id);
        let variant = &node.parts[position.expect("an alternative is among its owner's")];
        let held = self.stored(variant, held);
        let (module, name, variant) = (&self.module_name, &node.name, &variant.name);
        quote!(#module::#name::#variant(#held))
    }

    fn struct_literal(&self, node: &Node, values: &[Ident], span: &Ident) -> TokenStream {
        let (module, name) = (&self.module_name, &node.name);
        let fields = node.parts.iter().zip(values).map(|(part, value)| {
            let (name, value) = (&part.name, self.stored(part, quote!(#value)));
            quote!(#name: #value)
        });
        quote!(#module::#name { #(#fields,)* span: #span })
    }

    fn stored(&self, part: &Part, value: TokenStream) -> TokenStream {
        let runtime = &self.runtime;
        match (part.count, part.boxed) {
            (Count::Many, _) => quote!(::core::convert::From::from(#value)),
            (Count::One, true) => quote!(#runtime::Boxed::new(#value)),
            (Count::AtMostOne, true) => quote!(#value.map(#runtime::Boxed::new)),
            (Count::One | Count::AtMostOne, false) => value,
        }
    }
}
