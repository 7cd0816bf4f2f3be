//! The pipeline of `grammar!`.

use proc_macro2::TokenStream;
use quote::quote;
use sd_grammar::collections::PushAll;
use sd_grammar::diagnostic::{Diagnostic, any_error};
use sd_grammar::files::Files;
use sd_grammar::hiding::{self, Diligence};
use sd_grammar::model::Grammar;
use sd_grammar::written::Written;
use sd_grammar::{Compiled, fields, verdict};

use crate::cache::{self, Analysis};
use crate::editor;
use crate::emit::{self, Signature};
use crate::including;
use crate::origin::Origin;
use crate::report::report;
use crate::runtime_path;
use crate::typed::{Typed, with_argument_types};

pub fn grammar(input: TokenStream) -> TokenStream {
    let mut files = Files::default();
    let (grammar, mut diagnostics) =
        sd_grammar::read_in(input.clone(), including::host(editor::is_running()), &mut files);
    let Some(grammar) = grammar else { return report(&diagnostics, &files, &[]) };
    let items = items((input, &files), &grammar, &mut diagnostics);
    let messages = report(&diagnostics, &files, &grammar.module.attributes);
    let dependencies = including::dependencies(&files);
    quote! { #messages #dependencies #items }
}

/// After an error there are still types and functions, so that the user's other code compiles.
fn items(
    input: (TokenStream, &Files),
    grammar: &Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) -> TokenStream {
    let fields = fields::all(grammar, &Written::new(grammar), &mut Vec::new());
    let runtime = runtime_path::find(&grammar.module);
    let filled_in = with_argument_types(grammar, &fields, &runtime);
    let grammar = filled_in.as_ref().unwrap_or(grammar);
    let typed = Typed::new(grammar, &fields, &runtime);
    let signature = Signature::new(grammar, &typed, &runtime);
    let origin = Origin::new(input.clone());
    // A mistake in an action is not in the cache's key.
    let analysis = match any_error(diagnostics) {
        true => analyse(&signature, &origin, diagnostics),
        false => cache::remembered(input, || analyse(&signature, &origin, diagnostics)),
    };
    diagnostics.push_all(analysis.diagnostics);
    let parser = emit::parser(&signature, &fields, analysis.machinery.as_ref());
    let module = typed.module();
    let links = editor::links(grammar, &typed);
    quote! { #module #parser #links }
}

/// All the passes that take long.
fn analyse(signature: &Signature<'_>, origin: &Origin<'_>, earlier: &[Diagnostic]) -> Analysis {
    let mut diagnostics = earlier.to_vec();
    let compiled = Compiled::new(signature.grammar.clone(), &mut diagnostics);
    if let Some(compiled) = &compiled {
        diagnostics.push_all(hiding::warnings(compiled, &diagnostics, Diligence::BRIEF));
        diagnostics.push_all(verdict::diagnose(compiled, origin));
    }
    let compiled = compiled.filter(|_| !any_error(&diagnostics));
    Analysis {
        machinery: compiled.map(|compiled| emit::machinery(compiled, signature)),
        diagnostics: diagnostics.split_off(earlier.len()),
    }
}
