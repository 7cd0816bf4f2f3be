//! Compiles and runs the Rust snippets of the README and the manual.
#![cfg(doctest)]

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {
        $(#[doc = include_str!($path)] mod $name {})*
    };
}

pages! {
    readme: "../README.md",
    ambiguity: "../docs/ambiguity.md",
    coming_from: "../docs/coming-from.md",
    errors: "../docs/errors.md",
    notation: "../docs/notation.md",
    recipes: "../docs/recipes.md",
    tutorial: "../docs/tutorial.md",
    typed_tree: "../docs/typed-tree.md",
}
