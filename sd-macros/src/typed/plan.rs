//! Decides which types a grammar gets, and names them.
//!
//! ```text
//! Expr = Num | Expr args:(Name Expr)* => Call;
//! ```
//! becomes the enum `Expr { Num, Call }` and the structs `ExprCall` and `ExprCallArgs`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use sd_grammar::casing::camel_case;
use sd_grammar::collections::CollectVec;
use sd_grammar::fields::{Count, Field, Holds};
use sd_grammar::model::{AlternativeId, Grammar, GroupId, Owner, Symbol, WrittenAs};
use syn::Lifetime;

use super::lifetimes::generics;
use super::variables::is_lone_literal;
use crate::names::{self, Scope};

pub struct Plan {
    /// In source order.
    pub nodes: Vec<Node>,
    /// By owner. Of those with actions, only a `pub` rule has a type.
    pub of_owner: Vec<Option<usize>>,
    /// By alternative: the struct that holds its fields.
    pub of_alternative: Vec<Option<usize>>,
}

/// One generated type.
pub struct Node {
    pub name: Ident,
    pub owner: Owner,
    pub form: Form,
    /// A struct's fields, apart from `span`, or an enum's variants.
    pub parts: Vec<Part>,
    pub lifetimes: Vec<Lifetime>,
}

pub enum Form {
    /// Only bears the functions of a `pub` rule with actions.
    Unit,
    Struct(AlternativeId),
    Enum,
}

/// A field or a variant.
pub struct Part {
    pub name: Ident,
    pub content: Content,
    pub count: Count,
    pub boxed: bool,
}

#[derive(Clone, Copy)]
pub enum Content {
    Token,
    OwnedToken,
    /// An index into the plan's nodes.
    Node(usize),
    /// What the actions of a rule, a group or a token yield.
    User(Holds),
}

impl Node {
    /// The type, with `prefix` before its name. With `renamed`, that stands for each lifetime.
    pub fn tokens(&self, prefix: &TokenStream, renamed: Option<&Lifetime>) -> TokenStream {
        let (name, generics) = (&self.name, generics(&self.lifetimes, renamed));
        quote!(#prefix #name #generics)
    }
}

impl Part {
    /// Whether it holds tokens that borrow.
    pub fn is_token(&self) -> bool {
        matches!(self.content, Content::Token)
    }

    pub fn is_copy(&self) -> bool {
        self.is_token() && self.count != Count::Many
    }
}

impl Plan {
    pub fn new(grammar: &Grammar, fields: &[Vec<Field>], variables: &[Vec<Ident>]) -> Plan {
        let mut groups_in = vec![Vec::new(); grammar.alternatives.len()];
        for (index, group) in grammar.groups.iter().enumerate().filter(|it| it.1.copy_of.is_none())
        {
            groups_in[group.parent.index()].push(GroupId::new(index));
        }
        let plan = Plan {
            nodes: Vec::new(),
            of_owner: vec![None; grammar.rules.len() + grammar.groups.len()],
            of_alternative: vec![None; grammar.alternatives.len()],
        };
        let mut planner = Planner { grammar, groups_in, types: Scope::default(), plan };
        planner.add_rules();
        let mut plan = planner.plan;
        plan.share_with_copies(grammar);
        for node in 0..plan.nodes.len() {
            plan.fill(grammar, node, fields, variables);
        }
        plan
    }

    fn share_with_copies(&mut self, grammar: &Grammar) {
        for copy in grammar.owners().filter(|&owner| grammar.original(owner) != owner) {
            let original = grammar.original(copy);
            self.of_owner[grammar.owner_index(copy)] = self.of_owner[grammar.owner_index(original)];
            let pairs = grammar.alternatives_of(copy).iter().zip(grammar.alternatives_of(original));
            for (ours, theirs) in pairs {
                self.of_alternative[ours.index()] = self.of_alternative[theirs.index()];
            }
        }
    }

    /// Says what a node's parts hold, now that every type is known.
    fn fill(
        &mut self,
        grammar: &Grammar,
        node: usize,
        fields: &[Vec<Field>],
        names: &[Vec<Ident>],
    ) {
        match self.nodes[node].form {
            Form::Unit => {}
            Form::Struct(id) if is_lone_literal(&grammar.alternatives[id]) => {}
            Form::Struct(id) => {
                for (field, name) in fields[id.index()].iter().zip(&names[id.index()]) {
                    let content = self.content(grammar, field.holds);
                    let part =
                        Part { name: name.clone(), content, count: field.count, boxed: false };
                    self.nodes[node].parts.push(part);
                }
            }
            Form::Enum => {
                for (index, &id) in
                    grammar.alternatives_of(self.nodes[node].owner).iter().enumerate()
                {
                    let lone = grammar.alternatives[id].lone().map(|leaf| leaf.symbol);
                    self.nodes[node].parts[index].content =
                        match (self.of_alternative[id.index()], lone) {
                            (Some(holder), _) => Content::Node(holder),
                            (None, Some(Symbol::Rule(rule))) => {
                                self.content(grammar, Holds::Value(Owner::Rule(rule)))
                            }
                            (None, _) => self.content(grammar, Holds::Token),
                        };
                }
            }
        }
    }

    fn content(&self, grammar: &Grammar, holds: Holds) -> Content {
        match holds {
            Holds::Token if grammar.module.owned => Content::OwnedToken,
            Holds::Token => Content::Token,
            Holds::TokenValue(_) => Content::User(holds),
            Holds::Value(owner) if grammar.output_of(owner).is_some() => Content::User(holds),
            Holds::Value(owner) => {
                self.of_owner[grammar.owner_index(owner)].map_or(Content::Token, Content::Node)
            }
        }
    }
}

struct Planner<'a> {
    grammar: &'a Grammar,
    /// By alternative.
    groups_in: Vec<Vec<GroupId>>,
    types: Scope,
    plan: Plan,
}

impl Planner<'_> {
    fn add_rules(&mut self) {
        let grammar = self.grammar;
        // Rules go first, so that a name that we make up gives way to one that was written.
        let mut named = Vec::with_capacity(grammar.rules.len());
        for rule in &grammar.rules {
            let stem = rule.stem.clone().unwrap_or_else(|| camel_case(&rule.name.text));
            let has_type = rule.public || rule.output.is_none();
            named.push((has_type.then(|| self.types.make_up(&stem, rule.name.span)), stem));
        }
        for (rule, (name, stem)) in grammar.rule_ids().zip(named) {
            self.add_owner(Owner::Rule(rule), name, &stem);
        }
    }

    /// `stem` is the name before it gained any `_`, and begins the names of the types within.
    fn add_owner(&mut self, owner: Owner, name: Option<Ident>, stem: &str) {
        let grammar = self.grammar;
        let alternatives = grammar.alternatives_of(owner);
        let form = match alternatives {
            _ if grammar.output_of(owner).is_some() => Form::Unit,
            [only] => Form::Struct(*only),
            _ => Form::Enum,
        };
        let is_enum = matches!(form, Form::Enum);
        let node = name.map(|name| self.add_node(name, owner, form));
        self.plan.of_owner[grammar.owner_index(owner)] = node;
        match node {
            Some(node) if is_enum => self.add_variants(node, alternatives, stem),
            _ => alternatives.iter().for_each(|&id| self.add_groups(id, stem)),
        }
    }

    fn add_node(&mut self, name: Ident, owner: Owner, form: Form) -> usize {
        let node = self.plan.nodes.len();
        if let Form::Struct(alternative) = form {
            self.plan.of_alternative[alternative.index()] = Some(node);
        }
        self.plan.nodes.push(Node { name, owner, form, parts: Vec::new(), lifetimes: Vec::new() });
        node
    }

    fn add_groups(&mut self, alternative: AlternativeId, stem: &str) {
        for id in std::mem::take(&mut self.groups_in[alternative.index()]) {
            let group = &self.grammar.groups[id];
            let stem = format!("{stem}{}", camel_case(&group.label.text));
            let name = group.output.is_none().then(|| self.types.make_up(&stem, group.label.span));
            self.add_owner(Owner::Group(id), name, &stem);
        }
    }

    fn add_variants(&mut self, node: usize, alternatives: &[AlternativeId], stem: &str) {
        let grammar = self.grammar;
        let mut scope = Scope::default();
        let written = self.written_variants(alternatives, &mut scope);
        for (index, (&id, written)) in alternatives.iter().zip(written).enumerate() {
            let (wish, span) = wished_variant(grammar, id, index);
            let name = written.unwrap_or_else(|| scope.make_up(&wish, span));
            let part = Part { name, content: Content::Token, count: Count::One, boxed: false };
            self.plan.nodes[node].parts.push(part);

            let alternative = &grammar.alternatives[id];
            let holds_its_symbol = alternative.lone().is_some_and(|leaf| match leaf.symbol {
                Symbol::Token(token) => grammar.tokens[token].value.is_none(),
                Symbol::Rule(rule) => grammar.rules[rule].output.is_none(),
            });
            if !holds_its_symbol {
                let stem = format!("{stem}{}", camel_case(&wish));
                let name = self.types.make_up(&stem, span);
                self.add_node(name, alternative.owner, Form::Struct(id));
                self.add_groups(id, &stem);
            }
        }
    }

    /// Takes each `=> Name`. One that is taken has been reported.
    fn written_variants(&self, ids: &[AlternativeId], scope: &mut Scope) -> Vec<Option<Ident>> {
        let take = |&id: &AlternativeId| {
            let name = self.grammar.alternatives[id].variant.as_ref()?;
            scope.reserve(&name.text).then(|| names::written(&name.text, name.span))?
        };
        ids.iter().map(take).collect_vec()
    }
}

/// What the variant of the alternative at `index` is called if nothing is in the way.
fn wished_variant(grammar: &Grammar, id: AlternativeId, index: usize) -> (String, Span) {
    let alternative = &grammar.alternatives[id];
    if let Some(name) = &alternative.variant {
        return (name.text.clone(), name.span.rust);
    }
    let symbol = alternative.lone().and_then(|leaf| match (&leaf.written_as, leaf.symbol) {
        (WrittenAs::Name(name), _) => Some(&name.text),
        (WrittenAs::Literal(text), _) if names::is_word(text) => Some(text),
        (_, Symbol::Token(token)) => grammar.tokens[token].name.as_ref().map(|name| &name.text),
        (_, Symbol::Rule(_)) => None,
    });
    let wish = symbol.map(|text| camel_case(text)).filter(|wish| !wish.is_empty());
    (wish.unwrap_or_else(|| format!("Alt{}", index + 1)), alternative.place.first.rust)
}
