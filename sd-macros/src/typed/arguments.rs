//! Puts generated types for the parameters in the types of instances, as in `Comma<T> -> Vec<T>`.

use proc_macro2::TokenStream;
use quote::ToTokens;
use sd_grammar::argument_types::{Argument, filled_in};
use sd_grammar::collections::CollectVec;
use sd_grammar::fields::{Field, Holds};
use sd_grammar::model::Grammar;

use super::Typed;

/// None if no type needs it. A generated type takes `'i` if a type that it holds does, which may be
/// one of these, so they are filled in until that has spread.
pub fn with_argument_types(
    grammar: &Grammar,
    fields: &[Vec<Field>],
    runtime: &TokenStream,
) -> Option<Grammar> {
    let outputs = |grammar: &Grammar| {
        let outputs = grammar.owners().map(|owner| grammar.output_of(owner).to_token_stream());
        outputs.map(|ty| ty.to_string()).collect_vec()
    };
    let mut known = filled_in(grammar, &|_| quote::quote!(()))?;
    loop {
        let typed = Typed::new(&known, fields, runtime);
        let next = filled_in(grammar, &|argument| match argument {
            Argument::Token(_) => typed.held_type(Holds::Token),
            Argument::Value(owner) => typed.held_type(Holds::Value(owner)),
        })?;
        if outputs(&next) == outputs(&known) {
            return Some(next);
        }
        known = next;
    }
}
