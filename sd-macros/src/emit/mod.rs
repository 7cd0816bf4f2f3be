//! Writes the Rust code of a parser.
//!
//! All of it stands in a `const _` beside the generated module, so that the user's actions, patterns
//! and functions resolve where they were written. Its own names start with `__sd`.
//!
//! It comes in two parts. The [`machinery`] needs the compiled grammar, has none of the user's
//! tokens, and is kept between builds as text. The rest is quick to write, and carries their spans.

/// Quotes code whose variables and labels the user's names cannot meet.
macro_rules! code {
    ($($tokens:tt)*) => { quote::quote_spanned! { proc_macro2::Span::mixed_site()=> $($tokens)* } };
}

mod actions;
mod api;
mod builder;
mod classifier;
mod fast_path;
mod fetching;
mod flow;
mod scanner;
mod signature;
mod stacks;
mod tables;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use sd_grammar::Compiled;
use sd_grammar::fields::Field;

use self::builder::Builder;
use self::scanner::Scanner;
pub use self::signature::Signature;
use self::stacks::Stacks;
use crate::source_text::{lexed, text_of};

/// The tables, the scanner, the fast path and the making of values.
#[derive(Debug, PartialEq)]
pub struct Machinery {
    pub code: String,
    /// For each `then` function that the code calls, its index among those of the grammar.
    pub thens: Vec<usize>,
}

/// `fields` is by alternative. Without `machinery`, the functions are stubs.
pub fn parser(
    signature: &Signature<'_>,
    fields: &[Vec<Field>],
    machinery: Option<&Machinery>,
) -> TokenStream {
    let (runtime, private) = (signature.runtime, crate::runtime_path::internals());
    let (actions, inner) = match machinery {
        Some(Machinery { code, thens }) => {
            let stacks = Stacks::new(signature);
            let (code, thens) = (lexed(code), scanner::then_items(signature.grammar, thens));
            let (builder, rules) = (stacks.declare(), api::implementations(signature, &stacks));
            (actions::functions(fields, signature), code! { #thens #builder #code #rules })
        }
        None => (TokenStream::new(), api::stubs(signature)),
    };
    let (outside, functions) = (signature.typed.outside(), api::functions(signature));
    code! {
        const _: () = {
            use #runtime::#private as __sd;
            #actions
            #[allow(
                unused, non_snake_case, non_upper_case_globals, private_interfaces, private_bounds,
                unreachable_pub, unused_qualifications, unused_results, single_use_lifetimes, unused_lifetimes,
                clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction
            )]
            const _: () = { #outside #functions #inner };
        };
    }
}

pub fn machinery(mut compiled: Compiled, signature: &Signature<'_>) -> Machinery {
    let mut scanner = Scanner::new(&compiled.grammar, &compiled.lexicon, &code! { __sd });
    let fast_path = fast_path::emit(&compiled, &mut scanner);
    let originals = compiled.running().state_ids().chain(compiled.tables.climbers.iter().copied());
    for (state, original) in compiled.tables.states.iter_mut().zip(originals) {
        if fast_path.resumes.binary_search(&original).is_ok() {
            state.flags |= sd_grammar::runtime::State::RESUMES;
        }
    }
    let tables = tables::emit(&compiled.tables, &scanner.tables());
    let scanner = scanner.items();
    let builder = Builder::new(&compiled, signature, fast_path.body).emit();
    let roots = compiled.running().roots.iter().map(|&(rule, state)| {
        let (name, state) = (api::root(rule), state.0);
        code! { const #name: ::core::primitive::u32 = #state; }
    });
    let code = text_of(&code! { #tables #scanner #builder #(#roots)* });
    Machinery { code, thens: scanner::then_indices(signature.grammar, &compiled.lexicon) }
}

fn numbered(stem: &str, index: usize) -> Ident {
    Ident::new(&format!("{stem}_{index}"), Span::mixed_site())
}

fn number(value: impl TryInto<u64>) -> Literal {
    Literal::u64_unsuffixed(value.try_into().unwrap_or(u64::MAX))
}
