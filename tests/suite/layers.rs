//! The top-level modules of each crate are layers: none uses another that leads back to it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};
use sd_grammar::graph::strong_components;

const CRATES: &[&str] =
    &["sd-runtime", "sd-grammar", "sd-macros", "sd-pictures", "sd-tools", "sd-cli"];

/// Macros whose paths are those of the code that they generate.
const QUOTES: [&str; 4] = ["quote", "quote_spanned", "parse_quote", "code"];

fn flat(tokens: TokenStream) -> (Vec<String>, Vec<TokenTree>) {
    let word = |tree| match tree {
        TokenTree::Group(group) => format!("{:?}", group.delimiter()),
        other => other.to_string(),
    };
    (tokens.clone().into_iter().map(word).collect(), tokens.into_iter().collect())
}

/// Adds the first name of each path that starts at the crate's root, in code `depth` modules down.
fn names_from_root(tokens: TokenStream, depth: usize, names: &mut BTreeSet<String>) {
    let (words, trees) = flat(tokens);
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    for (at, tree) in trees.iter().enumerate() {
        let before = &words[..at];
        let supers = before.rchunks(3).take_while(|it| *it == ["super", ":", ":"]).count();
        let is_at_root = before.ends_with(&["crate", ":", ":"]) || supers == depth;
        match (tree, before) {
            (TokenTree::Group(list), _) if is_at_root => {
                let words = flat(list.stream()).0;
                names.extend(words.split(|it| it == ",").filter_map(|it| it.first().cloned()));
            }
            _ if is_at_root => _ = names.insert(words[at].to_owned()),
            (_, [.., "mod", "tests"]) => {}
            (_, [.., name, "!"]) if QUOTES.contains(name) => {}
            (TokenTree::Group(body), [.., "mod", _]) => {
                names_from_root(body.stream(), depth + 1, names)
            }
            (TokenTree::Group(group), _) => names_from_root(group.stream(), depth, names),
            _ => {}
        }
    }
}

/// The same for a module's file or folder, without its tests.
fn names_in(path: &Path, depth: usize, names: &mut BTreeSet<String>) {
    if path.file_stem().is_some_and(|stem| stem == "tests") {
        return;
    }
    for entry in path.read_dir().into_iter().flatten().flatten() {
        names_in(&entry.path(), depth + usize::from(entry.file_name() != "mod.rs"), names);
    }
    if path.extension().is_some_and(|extension| extension == "rs") {
        names_from_root(std::fs::read_to_string(path).unwrap().parse().unwrap(), depth, names);
    }
}

/// By each name that the root imports, `*` included: where it comes from.
fn imports(root: &str) -> BTreeSet<(String, String)> {
    let mut imports = BTreeSet::new();
    for statement in root.split(';') {
        let Some((_, path)) = statement.split_once("\npub use ").or(statement.split_once("\nuse "))
        else {
            continue;
        };
        let words = path.split(|it: char| !(it.is_alphanumeric() || it == '_' || it == '*'));
        let words = Vec::from_iter(words.filter(|it| !["", "crate", "self"].contains(it)));
        imports.extend(words[1..].iter().map(|&name| (name.to_owned(), words[0].to_owned())));
    }
    imports
}

/// The uses that lie on a circle, as `user -> used`. `uses` has each module's names from the root.
fn circles(uses: &BTreeMap<String, BTreeSet<String>>, root: &str) -> Vec<String> {
    let (modules, imports) = (Vec::from_iter(uses.keys()), imports(root));
    let mut edges = BTreeSet::new();
    for (user, names) in uses.values().enumerate() {
        for name in names {
            let sources = |name: &str| {
                Vec::from_iter(imports.iter().filter(|it| it.0 == name).map(|it| &it.1))
            };
            let used = match sources(name) {
                _ if uses.contains_key(name) => vec![name],
                _ if name == "*" => modules.clone(),
                none if none.is_empty() => sources("*"),
                sources => sources,
            };
            edges
                .extend(used.iter().filter_map(|it| Some((user, modules.binary_search(it).ok()?))));
        }
    }
    let mut edges = Vec::from_iter(edges);
    let components = strong_components(modules.len(), &edges);
    edges.retain(|&(user, used)| user != used && components[user] == components[used]);
    edges.iter().map(|&(user, used)| format!("{} -> {}", modules[user], modules[used])).collect()
}

#[test]
fn no_crate_has_a_circle_of_modules() {
    for name in CRATES {
        let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(name).join("src");
        let (mut uses, mut root) = (BTreeMap::new(), String::new());
        for path in sources.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            match path.file_stem().unwrap().to_str().unwrap() {
                "lib" | "main" => root = std::fs::read_to_string(&path).unwrap(),
                module => names_in(&path, 1, uses.entry(module.to_owned()).or_default()),
            }
        }
        assert!(uses.values().any(|names| !names.is_empty()), "nothing was found in {name}");
        assert_eq!(circles(&uses, &root), [""; 0], "in {name}");
    }
}

#[test]
fn a_circle_is_found_however_its_paths_are_written() {
    let found = |source_of_b: &str| {
        let names = |source: &str| {
            let mut names = BTreeSet::new();
            names_from_root(source.parse().unwrap(), 1, &mut names);
            names
        };
        let uses = [("a", "use crate::b::B;"), ("b", source_of_b)];
        let uses = uses.map(|(module, source)| (module.to_owned(), names(source)));
        circles(&uses.into(), "mod a;\nmod b;\npub use a::{A, Other};")
    };
    for source in [
        "use crate::{x, a::A};",
        "fn f() { super::a::f() }",
        "use crate::Other;",
        "mod m { use super::super::A; }",
    ] {
        assert_eq!(found(source), ["a -> b", "b -> a"], "{source}");
    }
    for source in ["mod m { use super::a; }", "mod tests { use crate::a; }", "quote!(crate::a)"] {
        assert_eq!(found(source), [""; 0], "{source}");
    }
}
