//! The docs of generated items: what the user wrote, then the rule that the item stands for.

use proc_macro2::TokenStream;
use quote::quote;
use sd_grammar::fields::{Count, Holds};
use sd_grammar::model::{AlternativeId, Grammar, Owner, Symbol};
use sd_grammar::printing::Printer;

use super::notation;
use super::plan::{Content, Form, Node, Part, Plan};

pub fn of_module(grammar: &Grammar) -> TokenStream {
    match &grammar.module.docs[..] {
        [] => quote!(#[doc = " A grammar's typed tree and its parsing functions."]),
        written => quote!(#(#[doc = #written])*),
    }
}

pub fn of_node(grammar: &Grammar, plan: &Plan, node: &Node) -> TokenStream {
    let whole = plan.of_owner[grammar.owner_index(node.owner)].map(|whole| &plan.nodes[whole]);
    let is_variant = whole.is_some_and(|whole| !std::ptr::eq(whole, node));
    let name = grammar.name_of(node.owner);
    let (written, summary, shown) = match (&node.form, node.owner) {
        (&Form::Struct(id), owner) if is_variant => (
            &grammar.alternatives[id].docs[..],
            format!("An alternative of `{name}`."),
            notation::owner(grammar, owner, &[id]),
        ),
        (_, owner) => {
            let shown = notation::owner(grammar, owner, grammar.alternatives_of(owner));
            match owner {
                Owner::Rule(rule) => {
                    (&grammar.rules[rule].docs[..], format!("The rule `{name}`."), shown)
                }
                Owner::Group(_) => (&[][..], format!("The group `{name}`."), shown),
            }
        }
    };
    // The one alternative of a struct has no item of its own to carry its docs.
    let more = match node.form {
        Form::Struct(id) if !is_variant => &grammar.alternatives[id].docs[..],
        _ => &[],
    };
    let summary = if written.is_empty() && more.is_empty() { summary } else { String::new() };
    let fence = "`".repeat(longest_backticks(&shown).max(2) + 1);
    let block = format!(" {summary}\n {fence}text\n {}\n {fence}", shown.replace('\n', "\n "));
    #[cfg(feature = "pictures")]
    let block = block + &picture(grammar, plan, node, is_variant);
    quote!(#(#[doc = #written])* #(#[doc = #more])* #[doc = #block])
}

/// The node's diagram as a block of HTML, in which each rule links to its type.
#[cfg(feature = "pictures")]
fn picture(grammar: &Grammar, plan: &Plan, node: &Node, is_variant: bool) -> String {
    let link = |symbol| {
        let Symbol::Rule(rule) = symbol else { return None };
        let target = &plan.nodes[plan.of_owner[rule.index()]?];
        let kind = if matches!(target.form, Form::Enum) { "enum" } else { "struct" };
        Some(format!("{kind}.{}.html", target.name))
    };
    let shown = match &node.form {
        Form::Struct(id) if is_variant => std::slice::from_ref(id),
        _ => grammar.alternatives_of(node.owner),
    };
    let svg = sd_pictures::Artist { grammar, link: &link }.alternatives(node.owner, shown);
    format!("\n\n <div style=\"overflow-x:auto;--sd-note:var(--main-color)\">{svg}</div>")
}

pub fn of_variant(grammar: &Grammar, id: AlternativeId) -> TokenStream {
    let alternative = &grammar.alternatives[id];
    let written = match alternative.lone().map(|leaf| leaf.symbol) {
        Some(Symbol::Token(token)) if alternative.docs.is_empty() => &grammar.tokens[token].docs,
        _ => &alternative.docs,
    };
    let shown = Printer { grammar, is_bare: false }.alternative(id).replace(['\n', '\r'], " ");
    let ticks = "`".repeat(longest_backticks(&shown) + 1);
    let paragraph = if written.is_empty() { "" } else { "\n" };
    let code = format!("{paragraph} {ticks} {shown} {ticks}");
    quote!(#(#[doc = #written])* #[doc = #code])
}

pub fn of_field(grammar: &Grammar, part: &Part) -> TokenStream {
    let what = match part.content {
        Content::Token | Content::OwnedToken => "token".to_owned(),
        Content::Node(_) => "child".to_owned(),
        // rustdoc may show the field's type only as a projection.
        Content::User(holds) => {
            let ty = holds.output(grammar).map(notation::rust_type).unwrap_or_default();
            let maker = match holds {
                Holds::Value(owner) => grammar.name_of(owner),
                Holds::TokenValue(token) => grammar.tokens[token].written(),
                Holds::Token => "",
            };
            format!("`{ty}` that `{maker}` yields")
        }
    };
    let text = match part.count {
        Count::One => format!(" The {what}."),
        Count::AtMostOne => format!(" The {what}, if there is one."),
        Count::Many => format!(" Each {what}, in order."),
    };
    quote!(#[doc = #text])
}

/// Markdown's delimiters must be longer than any run of them inside.
fn longest_backticks(text: &str) -> usize {
    // Nearly every text has none, which is quick to see even unoptimised.
    let from_first = text.find('`').map_or("", |first| &text[first..]);
    from_first.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}
