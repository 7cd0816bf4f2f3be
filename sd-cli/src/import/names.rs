//! Makes names into Rust identifiers that sd can tell apart.

use std::collections::{HashMap, HashSet};

use sd_grammar::casing::{camel_case, snake_case};

use super::draft::{Draft, Item, Kind};
use super::expr::{Expr, Name};
use super::sources::Sources;

/// Words that Rust has, or keeps for later. None of them can name a module.
const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else \
    enum extern false final fn for gen if impl in let loop macro match mod move mut override priv \
    pub ref return self static struct super trait true try type typeof unsafe unsized use virtual \
    where while yield";

/// The first of `base`, `base_2`, `base_3` and so on that `claim` takes.
pub fn free(base: &str, mut claim: impl FnMut(&str) -> bool) -> String {
    let numbered = (2..).map(|number| format!("{}_{number}", base.trim_end_matches('_')));
    std::iter::once(base.to_owned()).chain(numbered).find(|it| claim(it)).unwrap_or_default()
}

fn identifier(name: &str) -> String {
    let is_allowed = |it: char| it.is_ascii_alphanumeric() || !it.is_ascii() && it.is_alphabetic();
    let name = name.replace(|it: char| !is_allowed(it), "_");
    match name.trim_start_matches('_').starts_with(char::is_alphabetic) {
        true => name,
        false => format!("n{name}"),
    }
}

pub fn make_legal(draft: &mut Draft, sources: &mut Sources) {
    draft.name = module_name(&draft.name);
    // Start rules choose first, and then the names that need no change.
    let mut order: Vec<_> = draft.items.iter_mut().filter(|it| it.kind != Kind::Skip).collect();
    order.sort_by_key(|item| (!item.public, identifier(&item.name.text) != item.name.text));
    let (mut names, mut types, mut renamed) = (HashSet::new(), HashSet::new(), HashMap::new());
    for item in order {
        let plain = identifier(&item.name.text);
        let name = free(&plain, |name| {
            !names.contains(name) && (item.kind != Kind::Rule || types.insert(camel_case(name)))
        });
        if name != plain {
            let text = format!("`{}` is renamed, since its name or type is taken", item.name.text);
            sources.explain(&item.name.place, text);
        }
        names.insert(name.clone());
        renamed.insert(std::mem::replace(&mut item.name.text, name.clone()), name);
    }
    let rules = draft.items.iter().filter(|item| item.kind == Kind::Rule);
    let rules: HashSet<_> = rules.map(|rule| rule.name.text.clone()).collect();
    for item in &mut draft.items {
        item.rewrite(|part| match part {
            Expr::Name(Name { text, place }) => {
                Expr::Name(Name { text: renamed.get(&text).cloned().unwrap_or(text), place })
            }
            other => other,
        });
        separate_labels(item, &rules);
        separate_variants(item);
    }
}

fn module_name(name: &str) -> String {
    // `snake_case` would make `sq_lite` of `SQLite`.
    let is_camel = !name.as_bytes().windows(2).any(|it| it.iter().all(u8::is_ascii_uppercase));
    let name = identifier(&if is_camel { snake_case(name) } else { name.to_lowercase() });
    if KEYWORDS.split(' ').any(|keyword| keyword == name) { name + "_" } else { name }
}

/// A field has one type, and `span` is taken.
fn separate_labels(item: &mut Item, rules: &HashSet<String>) {
    for alternative in &mut item.alternatives {
        let mut types = HashMap::from([("span".to_owned(), String::new())]);
        let mut groups = 0;
        alternative.body.rewrite(&mut |part| {
            let Expr::Labelled(label, inner) = part else { return part };
            let is_token = |option: &Expr| match option {
                Expr::Name(name) => !rules.contains(&name.text),
                other => other.children().is_empty(),
            };
            let holds = match &*inner {
                Expr::Name(name) if rules.contains(&name.text) => name.text.clone(),
                Expr::Choice(options) if options.iter().all(is_token) => "a token".to_owned(),
                only if is_token(only) => "a token".to_owned(),
                _ => {
                    groups += 1;
                    format!("group {groups}")
                }
            };
            let fits = |it: &str| *types.entry(it.to_owned()).or_insert(holds.clone()) == holds;
            Expr::Labelled(free(&identifier(&label), fits), inner)
        });
    }
}

fn separate_variants(item: &mut Item) {
    let mut taken = HashSet::new();
    for variant in item.alternatives.iter_mut().filter_map(|it| it.variant.as_mut()) {
        *variant = camel_case(&free(&identifier(variant), |it| taken.insert(camel_case(it))));
    }
}
