//! The pipeline of `grammar!`.

use proc_macro2::TokenStream;
use quote::quote;
use sd_grammar::diagnostic::{Diagnostic, any_error};
use sd_grammar::model::Grammar;
use sd_grammar::written::Written;
use sd_grammar::{Compiled, fields, verdict};

use crate::report::report;
use crate::typed::Typed;
use crate::{emit, runtime_path};

pub fn grammar(input: TokenStream) -> TokenStream {
    let (grammar, mut diagnostics) = sd_grammar::read(input);
    let Some(grammar) = grammar else { return report(&diagnostics, &[]) };
    let items = items(&grammar, &mut diagnostics);
    let messages = report(&diagnostics, &grammar.module.attributes);
    quote! { #messages #items }
}

/// After an error there are still types and functions, so that the user's other code compiles.
fn items(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> TokenStream {
    let compiled = Compiled::new(grammar.clone(), diagnostics);
    diagnostics.extend(compiled.iter().flat_map(verdict::diagnose));
    let fields = compiled.as_ref().map_or_else(
        || fields::all(grammar, &Written::new(grammar), &mut Vec::new()),
        |compiled| compiled.fields.clone(),
    );
    let runtime = runtime_path::find(&grammar.module);
    let typed = Typed::new(grammar, &fields, &runtime);
    let compiled = compiled.filter(|_| !any_error(diagnostics));
    let (module, parser) = (typed.module(), emit::parser(grammar, compiled, &typed, &runtime));
    quote! { #module #parser }
}
