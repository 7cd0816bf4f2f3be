//! A syntax tree to a checked [`Grammar`].
//!
//! The passes, in order:
//! 1. After `parts` has written out inline rules, instances and `|=`, `names` finds what each name stands for, and sets apart those defined twice.
//! 2. `tokens` numbers the tokens, and `patterns` lowers their definitions.
//! 3. `rules` and `components` lower rules and diagrams, and move labels onto leaves and groups.
//!    `templates` lowers the arguments in instances.
//!    `gaps` lowers conditions, layout and the rules' own skips.
//!    `soft` then finds the literals that attributes name, and `scannerless` what needs a scanner.
//! 4. `finite` finds rules that match no text, and `unused` what no start rule reaches.
//! 5. `clashes` finds names that the generated code could not have, and `owned` types that borrow.
//! 6. `lookalikes` finds literals that were meant as patterns, and `immediates` those that became
//!    `#[immediate]` by accident.
//!
//! Whatever is reported is replaced by something harmless, and its rule is marked as broken, so
//! that one mistake gives one message.

mod clashes;
mod components;
mod copies;
mod finite;
mod gaps;
mod immediates;
mod lookalikes;
mod mentions;
mod names;
mod owned;
mod patterns;
mod rules;
mod scannerless;
mod soft;
mod templates;
#[cfg(test)]
mod tests;
mod tokens;
mod unused;

use proc_macro2::TokenStream;

use crate::collections::Set;
use crate::diagnostic::{Diagnostic, any_error};
use crate::files::{Files, Host};
use crate::model::{Gaps, Grammar};
use crate::notation::{self, syntax};
use crate::parts;

/// Reads the inside of a `grammar!` call.
///
/// There is a grammar whenever there is a usable module line. After errors it is still well
/// formed, but good only for emitting stubs.
pub fn read(input: TokenStream) -> (Option<Grammar>, Vec<Diagnostic>) {
    read_in(input, Host::NONE, &mut Files::default())
}

/// [`read`], for a grammar that may include files. Those are added to `files`.
pub fn read_in(
    input: TokenStream,
    host: Host<'_>,
    files: &mut Files,
) -> (Option<Grammar>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    let file = notation::parse(input, host, files, &mut diagnostics);
    let grammar = file.map(|mut file| {
        parts::expand(&mut file, &mut diagnostics);
        let grammar = check(&file, host, &mut diagnostics);
        if !file.used_templates.is_empty()
            || file.items.iter().any(|it| matches!(it, syntax::Item::Extension(_)))
        {
            // A mistake in a template is met wherever that is written out.
            let mut seen = Set::new();
            diagnostics.retain(|it| seen.insert(format!("{:?} {}", it.place, it.message)));
        }
        grammar
    });
    (grammar, diagnostics)
}

/// [`read`], from source text.
pub fn read_str(source: &str) -> (Option<Grammar>, Vec<Diagnostic>) {
    match source.parse::<TokenStream>() {
        Ok(input) => read(input),
        Err(error) => {
            let error = Diagnostic::error(error.span(), "this cannot be read as Rust tokens")
                .note("brackets must match, strings and comments must end, and escapes are Rust's")
                .note("single quotes hold exactly one character");
            (None, vec![error])
        }
    }
}

struct Checker<'s> {
    grammar: Grammar,
    names: names::Names<'s>,
    tokens: tokens::Tokens<'s>,
    immediates: immediates::Immediates,
    copies: copies::Copies,
    /// Counts every mistake met, also one that was reported elsewhere.
    mistakes: usize,
    /// For each rule, whether a mistake keeps us from knowing what it matches.
    broken_rules: Vec<bool>,
    diagnostics: &'s mut Vec<Diagnostic>,
}

impl Checker<'_> {
    fn report(&mut self, error: Diagnostic) {
        self.mistakes += 1;
        self.diagnostics.push(error);
    }
}

fn check<'s>(
    file: &'s syntax::File,
    host: Host<'_>,
    diagnostics: &'s mut Vec<Diagnostic>,
) -> Grammar {
    let mut checker = Checker {
        grammar: Grammar {
            module: file.module.clone(),
            tokens: Vec::new(),
            skips: Vec::new(),
            gaps: Gaps::default(),
            rules: Vec::new(),
            alternatives: Vec::new(),
            groups: Vec::new(),
            components: Vec::new(),
            mentions: Vec::new(),
        },
        names: names::Names::default(),
        tokens: tokens::Tokens::default(),
        immediates: immediates::Immediates::default(),
        copies: copies::Copies::new(),
        mistakes: 0,
        broken_rules: Vec::new(),
        diagnostics,
    };
    checker.declare(file);
    checker.define_tokens(file);
    for item in &file.items {
        match item {
            syntax::Item::Rule(rule) if !rule.is_template() => checker.rule(rule),
            syntax::Item::Diagram(diagram) => checker.diagram(diagram),
            syntax::Item::Skip(skip) => checker.skip(skip),
            _ => {}
        }
    }
    file.instances.iter().for_each(|instance| checker.rule(instance));
    checker.check_template_names(file);
    checker.bind_types(file);
    checker.define_scopes(file);
    checker.resolve_word_attributes();
    checker.check_scannerless(file);
    owned::report_borrows(&checker.grammar, checker.diagnostics);
    // The `pub` may be in what could not be read.
    if !file.broken {
        if checker.mistakes == 0 {
            checker.require_whole_layout();
        }
        checker.require_start_rule();
    }
    let needs = finite::Needs::new(&checker.grammar, &checker.broken_rules);
    needs.report_endless_rules(&checker.grammar, checker.diagnostics);
    if !file.allow_unused && !any_error(checker.diagnostics) {
        checker.warn_of_unused(file, &needs);
    }
    // What stands in for a mistake may have a name that clashes.
    if !any_error(checker.diagnostics) {
        clashes::report(&checker.grammar, checker.diagnostics);
    }
    checker.warn_of_lookalikes(file);
    checker.warn_of_immediates();
    if host.is_editor {
        checker.grammar.mentions = checker.mentions(file);
    }
    checker.grammar
}
