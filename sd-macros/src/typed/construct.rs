//! Emits the expression that builds one value of the typed tree.
//!
//! It stands in the scope around the call, where `__sd` is the runtime's hidden module.

use proc_macro2::TokenStream;
use quote::quote;
use sd_grammar::collections::CollectVec;
use sd_grammar::fields::Count;
use sd_grammar::model::{AlternativeId, Owner};

use super::plan::{Form, Node, Part};
use super::{Typed, impls};
use crate::streams::Joined;

impl Typed<'_> {
    /// The value of an alternative without an action, in which `span` is the node's and `blocks` has
    /// the memory. `values` has each field's index and an expression of type `T`, `Option<T>` or
    /// `List<T>`, in the order in which they must be evaluated.
    pub fn construct(
        &self,
        id: AlternativeId,
        values: Vec<(usize, TokenStream)>,
        (span, blocks): (&TokenStream, &TokenStream),
    ) -> TokenStream {
        let node = self.built_by(self.grammar.alternatives[id].owner);
        let held = match self.plan.of_alternative[id.index()] {
            Some(holder) => self.struct_literal(&self.plan.nodes[holder], values, (span, blocks)),
            None => values.into_iter().map(|(_, value)| value).joined(),
        };
        if !matches!(node.form, Form::Enum) {
            return held;
        }
        let variant = &node.parts[self.positions[id.index()]];
        let held = stored(variant, held, blocks);
        let (module, name, variant) = (&self.module_name, &node.name, &variant.name);
        quote!(#module::#name::#variant(#held))
    }

    /// The position of an alternative among those of its rule or group. A leaf rule has only one.
    pub fn position(&self, id: AlternativeId) -> usize {
        self.positions.get(id.index()).copied().unwrap_or(0)
    }

    /// The alternatives of `owner` whose values [`Typed::token_constructor`] can make.
    pub fn numbered_tokens(&self, owner: Owner) -> Vec<AlternativeId> {
        let node = self.node_of(owner).filter(|node| impls::numbers_tokens(node));
        let variants = node.into_iter().flat_map(|node| &node.parts);
        let pairs = variants.zip(self.grammar.alternatives_of(owner));
        pairs.filter(|(variant, _)| variant.is_token()).map(|(_, &id)| id).collect_vec()
    }

    /// A function of a pair: an alternative's position, and a reference to the token that is all of it.
    pub fn token_constructor(&self, owner: Owner) -> TokenStream {
        let (module, name) = (&self.module_name, &self.built_by(owner).name);
        quote!(#module::#name::__of_token)
    }

    fn built_by(&self, owner: Owner) -> &Node {
        self.node_of(owner).expect("an owner without actions has a type")
    }

    fn struct_literal(
        &self,
        node: &Node,
        values: Vec<(usize, TokenStream)>,
        (span, blocks): (&TokenStream, &TokenStream),
    ) -> TokenStream {
        let (module, name) = (&self.module_name, &node.name);
        // The struct of a lone literal leaves that out.
        let fields = values.into_iter().filter_map(|(field, value)| {
            let part = node.parts.get(field)?;
            let (name, value) = (&part.name, stored(part, value, blocks));
            Some(quote!(#name: #value,))
        });
        quote!(#module::#name { #(#fields)* #span })
    }
}

fn stored(part: &Part, value: TokenStream, blocks: &TokenStream) -> TokenStream {
    match (part.count, part.boxed) {
        (Count::One, true) => quote!(__sd::boxed(__sd::room(#blocks), #value)),
        (Count::AtMostOne, true) => quote!(__sd::boxed_if_any(#blocks, #value)),
        (Count::Many, _) | (_, false) => value,
    }
}
