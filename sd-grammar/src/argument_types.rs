//! In `Comma<T> -> Vec<T>`, the `T` stands for its argument's type.
//!
//! Only the macro knows the types that it generates. So `check` puts a placeholder for the
//! parameter, and replaces those whose arguments have actions. The macro replaces the rest.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use crate::collections::CollectVec;
use crate::model::{Grammar, GroupId, Owner, RuleId, TokenId};
use crate::notation::fragments::refilled;
use crate::notation::is_modest_type;

#[derive(Clone, Copy)]
pub enum Argument {
    Token(TokenId),
    Value(Owner),
}

const PLACEHOLDER: &str = "__sd_argument_";

impl Argument {
    fn placeholder(self) -> TokenStream {
        let (kind, index) = match self {
            Argument::Token(token) => ('t', token.0),
            Argument::Value(Owner::Rule(rule)) => ('r', rule.0),
            Argument::Value(Owner::Group(group)) => ('g', group.0),
        };
        Ident::new(&format!("{PLACEHOLDER}{kind}{index}"), Span::call_site()).into_token_stream()
    }

    fn behind(placeholder: &str) -> Option<Argument> {
        let (kind, index) = placeholder.strip_prefix(PLACEHOLDER)?.split_at_checked(1)?;
        let index = index.parse().ok()?;
        Some(match kind {
            "t" => Argument::Token(TokenId(index)),
            "r" => Argument::Value(Owner::Rule(RuleId(index))),
            _ => Argument::Value(Owner::Group(GroupId(index))),
        })
    }
}

/// False if the owner's type names `parameter`, and there is no argument.
pub(crate) fn bind(
    grammar: &mut Grammar,
    owner: Owner,
    parameter: &str,
    argument: Option<Argument>,
) -> bool {
    let ty = argument.map_or_else(|| quote!(()), Argument::placeholder);
    let bound = rewritten(grammar, owner, &|name| (name == parameter).then(|| ty.clone()));
    bound.map(|bound| set_output(grammar, owner, bound)).is_none() || argument.is_some()
}

/// Replaces the placeholders of arguments that have actions. Gives the owners whose types grew too large.
pub(crate) fn pass_on_outputs(grammar: &mut Grammar) -> Vec<Owner> {
    let (mut too_large, mut has_changed) = (Vec::new(), true);
    while std::mem::take(&mut has_changed) {
        for owner in grammar.owners() {
            let output = |name: &str| match Argument::behind(name)? {
                Argument::Value(argument) => {
                    grammar.output_of(argument).map(ToTokens::to_token_stream)
                }
                Argument::Token(token) => {
                    Some(grammar.tokens[token].value.as_ref()?.output.to_token_stream())
                }
            };
            let Some(mut ty) = rewritten(grammar, owner, &output) else { continue };
            if !is_modest_type(ty.clone()) {
                too_large.push(owner);
                ty = quote!(());
            }
            set_output(grammar, owner, ty);
            has_changed = true;
        }
    }
    too_large
}

/// The grammar with `type_of` each argument in place of its placeholder, if it has any.
pub fn filled_in(grammar: &Grammar, type_of: &dyn Fn(Argument) -> TokenStream) -> Option<Grammar> {
    let mut filled = None;
    for owner in grammar
        .owners()
        .filter(|_| grammar.rules.iter().next_back().is_some_and(|it| it.stem.is_some()))
    {
        if let Some(ty) = rewritten(grammar, owner, &|name| Argument::behind(name).map(type_of)) {
            set_output(filled.get_or_insert_with(|| grammar.clone()), owner, ty);
        }
    }
    filled
}

type Replacer<'a> = &'a dyn Fn(&str) -> Option<TokenStream>;

/// None if nothing in the owner's type is replaced.
fn rewritten(grammar: &Grammar, owner: Owner, replacer: Replacer<'_>) -> Option<TokenStream> {
    let mut has_changed = false;
    let ty = replaced(grammar.output_of(owner)?.to_token_stream(), replacer, &mut has_changed);
    has_changed.then_some(ty)
}

/// Replaces the names that start a path.
fn replaced(tokens: TokenStream, replacer: Replacer<'_>, has_changed: &mut bool) -> TokenStream {
    let trees: Vec<TokenTree> = tokens.into_iter().collect_vec();
    let is = |at: usize, symbol| matches!(trees.get(at), Some(TokenTree::Punct(it)) if it.as_char() == symbol);
    let mut done = TokenStream::new();
    for (at, tree) in trees.iter().enumerate() {
        let ty = match tree {
            TokenTree::Group(group) => {
                refilled(group, replaced(group.stream(), replacer, has_changed))
                    .to_tokens(&mut done);
                continue;
            }
            TokenTree::Ident(_) if at > 0 && (is(at - 1, ':') || is(at - 1, '\'')) => None,
            TokenTree::Ident(name) => replacer(name.to_string().trim_start_matches("r#")),
            _ => None,
        };
        *has_changed |= ty.is_some();
        done.extend(match ty {
            Some(ty) if is(at + 1, ':') => quote!(<#ty>),
            Some(ty) => ty,
            None => tree.to_token_stream(),
        });
    }
    done
}

fn set_output(grammar: &mut Grammar, owner: Owner, ty: TokenStream) {
    let ty = Some(syn::parse2(ty.clone()).unwrap_or(syn::Type::Verbatim(ty)));
    match owner {
        Owner::Rule(rule) => grammar.rules[rule].output = ty,
        Owner::Group(group) => grammar.groups[group].output = ty,
    }
}
