//! Writes the Rust code of a parser.
//!
//! All of it stands in a `const _` beside the generated module, so that the user's actions, patterns
//! and functions resolve where they were written. Its own names start with `__sd`.

/// Quotes code whose variables and labels the user's names cannot meet.
macro_rules! code {
    ($($tokens:tt)*) => { quote::quote_spanned! { proc_macro2::Span::mixed_site()=> $($tokens)* } };
}

mod actions;
mod api;
mod builder;
mod classifier;
mod fast_path;
mod flow;
mod reading;
mod scanner;
mod signature;
mod tables;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use sd_grammar::Compiled;
use sd_grammar::model::Grammar;

use self::builder::Builder;
use self::scanner::Scanner;
use self::signature::Signature;
use crate::typed::Typed;

/// Without `compiled`, the functions are stubs.
pub fn parser(
    grammar: &Grammar,
    compiled: Option<Compiled>,
    typed: &Typed<'_>,
    runtime: &TokenStream,
) -> TokenStream {
    let signature = Signature::new(grammar, typed, runtime);
    let private = crate::runtime_path::internals();
    let (actions, machinery) = match compiled {
        Some(compiled) => {
            (actions::functions(&compiled, &signature), machinery(compiled, &signature))
        }
        None => (TokenStream::new(), api::stubs(&signature)),
    };
    let (outside, functions) = (typed.outside(), api::functions(&signature));
    code! {
        const _: () = {
            use #runtime::#private as __sd;
            #actions
            #[allow(
                unused, non_snake_case, non_upper_case_globals, private_interfaces, private_bounds,
                unreachable_pub, unused_qualifications, unused_results, single_use_lifetimes, unused_lifetimes,
                clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction
            )]
            const _: () = { #outside #functions #machinery };
        };
    }
}

fn machinery(mut compiled: Compiled, signature: &Signature<'_>) -> TokenStream {
    let mut scanner = Scanner::new(&compiled.grammar, &compiled.lexicon, &code! { __sd });
    let fast_path = fast_path::emit(&compiled, &mut scanner);
    let originals = compiled.running().state_ids().chain(compiled.tables.variants.iter().copied());
    for (state, original) in compiled.tables.states.iter_mut().zip(originals) {
        if fast_path.resumes.binary_search(&original).is_ok() {
            state.flags |= sd_grammar::runtime::State::RESUMES;
        }
    }
    let tables = tables::emit(&compiled.tables, &scanner.tables());
    let scanner = scanner.items();
    let builder = Builder::new(&compiled, signature);
    let (rules, builder) =
        (api::implementations(&compiled, signature, &builder), builder.emit(&fast_path.body));
    code! { #tables #scanner #builder #rules }
}

fn numbered(stem: &str, index: usize) -> Ident {
    Ident::new(&format!("{stem}_{index}"), Span::mixed_site())
}

fn number(value: impl TryInto<u64>) -> Literal {
    Literal::u64_unsuffixed(value.try_into().unwrap_or(u64::MAX))
}
