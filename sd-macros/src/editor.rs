//! Lets an editor follow and rename the names inside a grammar.
//!
//! rust-analyzer knows a token of a macro call by what the expansion makes of it. So each use of a
//! name becomes a use of a type: the rule's own, or one that is made up for it. rustc never sees these.

use proc_macro2::TokenStream;
use quote::quote;
use sd_grammar::collections::Set;
use sd_grammar::model::{Grammar, Name};

use crate::names;
use crate::typed::Typed;

/// rust-analyzer runs macros in a server of its own.
pub fn is_running() -> bool {
    let program = std::env::current_exe().unwrap_or_default();
    program.file_name().is_some_and(|name| name.to_string_lossy().contains("proc-macro-srv"))
}

pub fn links(grammar: &Grammar, typed: &Typed<'_>) -> TokenStream {
    if grammar.mentions.is_empty() {
        return TokenStream::new();
    }
    let (module, types) = typed.types_of_rules();
    let ident = |name: &Name| names::written(&name.text, name.span);
    let mut seen = Set::new();
    let defined = grammar.mentions.iter().flat_map(|item| &item.defined);
    let made_up =
        defined.filter(|it| !types.contains(&it.text) && seen.insert(&it.text)).filter_map(ident);
    let uses = grammar.mentions.iter().map(|item| {
        let parameters = item.parameters.iter().filter_map(ident);
        let paths = item.used.iter().filter(|it| it.span.lexeme.is_none()).filter_map(|name| {
            let used = ident(name)?;
            Some(match item.parameters.iter().any(|it| it.text == name.text) {
                true => quote!(__sd_parameters::#used),
                false if types.contains(&name.text) => quote!(#module::#used),
                false => quote!(__sd_names::#used),
            })
        });
        quote!({
            mod __sd_parameters { #(pub enum #parameters {})* }
            fn uses(_: (#(#paths,)*)) {}
        })
    });
    quote! {
        #[allow(warnings, nonstandard_style)]
        const _: () = {
            mod __sd_names { #(pub enum #made_up {})* }
            #(#uses)*
        };
    }
}

#[cfg(test)]
mod tests {
    use proc_macro2::TokenTree;
    use sd_grammar::files::{Files, Host};
    use sd_grammar::written::Written;

    use super::*;

    const GRAMMAR: &str = r#"mod g; skip Blank; token Blank = " "; token Num = r"\d" !Blank;
        pub Sum = List<Num> | arg_list Nope; List<T> = T+; arg_list = Sum "."; Sum |= "x";"#;

    fn links_of(is_editor: bool) -> TokenStream {
        let host = Host { is_editor, ..Host::NONE };
        let read = sd_grammar::read_in(GRAMMAR.parse().unwrap(), host, &mut Files::default());
        let grammar = read.0.unwrap();
        let fields = sd_grammar::fields::all(&grammar, &Written::new(&grammar), &mut Vec::new());
        links(&grammar, &Typed::new(&grammar, &fields, &quote!(sd)))
    }

    /// Each name that has a place in the grammar, after the word before it.
    fn placed(tokens: TokenStream, found: &mut Vec<String>) {
        let mut before = String::new();
        for tree in tokens {
            match tree {
                TokenTree::Group(group) => placed(group.stream(), found),
                TokenTree::Ident(name) => {
                    if name != "g" && name == GRAMMAR[name.span().byte_range()] {
                        found.push(format!("{} {name}", before.trim_start_matches("__sd_")));
                    }
                    before = name.to_string();
                }
                _ => {}
            }
        }
    }

    #[test]
    fn each_use_names_its_definition_and_a_build_gets_none_of_that() {
        let mut found = Vec::new();
        placed(links_of(true), &mut found);
        let expected = "enum Blank, enum Num, enum List, enum arg_list, names Blank, names Blank, \
            names List, names Num, names arg_list, enum T, parameters T, g Sum, g Sum";
        assert_eq!(found.join(", "), expected);
        assert!(links_of(false).is_empty());
    }
}
