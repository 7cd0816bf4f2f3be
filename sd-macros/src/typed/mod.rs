//! The typed tree: a Rust type for each rule, labelled group and alternative that needs one.
//!
//! The passes, in order, work on plain data:
//!
//! 1. `variables` names the fields of every alternative.
//! 2. `plan` decides which types there are, and names them.
//! 3. `cycles` finds which types borrow from the input, and where a cycle needs a box.
//! 4. `user_types` finds a way to name the user's types from inside the generated module.
//!
//! Then `module`, `impls`, `docs` and `hooks` emit the module, and `construct` the building of a value.

mod arguments;
mod construct;
mod cycles;
mod derives;
mod docs;
mod hooks;
mod impls;
mod lifetimes;
mod module;
mod notation;
mod plan;
#[cfg(test)]
mod tests;
mod user_types;
mod variables;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use sd_grammar::collections::{CollectVec, Set};
use sd_grammar::fields::{Field, Holds};
use sd_grammar::model::{AlternativeId, Grammar, Owner, RuleId};
use syn::Lifetime;

pub use self::arguments::with_argument_types;
use self::lifetimes::Lifetimes;
pub use self::lifetimes::generics;
use self::plan::{Node, Plan};
use self::user_types::UserTypes;
use crate::names::{self, Scope};

pub struct Typed<'g> {
    grammar: &'g Grammar,
    /// The path of sd-runtime, from the scope around the call.
    runtime: TokenStream,
    module_name: Ident,
    /// By alternative, then by field.
    variables: Vec<Vec<Ident>>,
    /// By alternative: its place among those of its owner.
    positions: Vec<usize>,
    plan: Plan,
    lifetimes: Lifetimes,
    user_types: UserTypes,
    recursive: bool,
    recursive_outputs: Vec<&'g syn::Type>,
}

impl<'g> Typed<'g> {
    /// `fields` is by alternative. The result can be emitted even if the grammar had errors.
    pub fn new(grammar: &'g Grammar, fields: &[Vec<Field>], runtime: &TokenStream) -> Self {
        let name = &grammar.module.name;
        let module_name = names::written(&name.text, name.span)
            .unwrap_or_else(|| Scope::default().make_up(&name.text, name.span));
        let variables = grammar
            .alternative_ids()
            .map(|id| variables::name(grammar, id, &fields[id.index()]))
            .collect_vec();
        let mut positions = vec![0; grammar.alternatives.len()];
        for owner in grammar.owners() {
            for (position, id) in grammar.alternatives_of(owner).iter().enumerate() {
                positions[id.index()] = position;
            }
        }
        let mut plan = Plan::new(grammar, fields, &variables);
        let lifetimes = Lifetimes::new(&grammar.module);
        let recursive = cycles::settle(grammar, &lifetimes, &mut plan.nodes);
        let recursive_outputs = cycles::recursive_outputs(grammar, fields);
        let user_types = UserTypes::new(grammar, &module_name, &plan.nodes);
        let runtime = runtime.clone();
        Typed {
            grammar,
            runtime,
            module_name,
            variables,
            positions,
            plan,
            lifetimes,
            user_types,
            recursive,
            recursive_outputs,
        }
    }

    /// Items that belong in the scope around the call.
    pub fn outside(&self) -> TokenStream {
        self.user_types.outside(&self.runtime)
    }

    /// `'i`, and those of the user's tokens. The types here may use them all.
    pub fn lifetimes(&self) -> &[Lifetime] {
        &self.lifetimes.all
    }

    /// The type of one item of a field, from the scope around the call.
    pub fn held_type(&self, holds: Holds) -> TokenStream {
        match (holds, holds.output(self.grammar)) {
            (_, Some(output)) => output.to_token_stream(),
            (Holds::Value(owner), None) => {
                let (module, node) = (&self.module_name, self.node_of(owner));
                node.map_or_else(|| quote!(()), |node| node.tokens(&quote!(#module::), None))
            }
            _ => {
                let item = self.grammar.module.item_type.as_ref().map(ToTokens::to_token_stream);
                self.token_type(&self.runtime, item, None)
            }
        }
    }

    /// The type of a token, given how to name the runtime and the user's items.
    fn token_type(
        &self,
        runtime: &TokenStream,
        item: Option<TokenStream>,
        renamed: Option<&Lifetime>,
    ) -> TokenStream {
        let (item, lifetime) = (item.into_iter(), renamed.unwrap_or(&self.lifetimes.all[0]));
        match self.grammar.module.owned {
            true => quote!(#runtime::OwnedToken #(<[#item]>)*),
            false => quote!(#runtime::Token<#lifetime #(, [#item])*>),
        }
    }

    /// The path of the type that bears a `pub` rule's functions, and its lifetimes.
    pub fn rule_type(&self, rule: RuleId) -> (TokenStream, &[Lifetime]) {
        let node = self.node_of(Owner::Rule(rule)).expect("every `pub` rule has a type");
        let (module, name) = (&self.module_name, &node.name);
        (quote!(#module::#name), &node.lifetimes)
    }

    /// The module, and the rules whose types in it are spelt as they are.
    pub fn types_of_rules(&self) -> (&Ident, Set<&String>) {
        let names = self.grammar.rule_ids().filter_map(|rule| {
            let name = &self.grammar.rules[rule].name.text;
            (self.node_of(Owner::Rule(rule))?.name == name).then_some(name)
        });
        (&self.module_name, names.collect())
    }

    /// Whether some generated type can nest without bound.
    pub fn is_recursive(&self) -> bool {
        self.recursive
    }

    /// The types of the actions that can be given a value made from their own.
    pub fn recursive_outputs(&self) -> &[&'g syn::Type] {
        &self.recursive_outputs
    }

    /// The name of each field, as an action sees it.
    pub fn variables(&self, alternative: AlternativeId) -> Vec<Ident> {
        self.variables[alternative.index()].clone()
    }

    fn node_of(&self, owner: Owner) -> Option<&Node> {
        self.plan.of_owner[self.grammar.owner_index(owner)].map(|node| &self.plan.nodes[node])
    }
}
