//! The grammars of a file, and choosing a grammar and a start rule.

use std::path::{Path, PathBuf};

use proc_macro2::{Group, TokenStream};
use sd_grammar::Compiled;
use sd_grammar::diagnostic::Diagnostic;
use sd_grammar::files::{Files, Host};
use sd_grammar::model::{Grammar, RuleId};

use super::{Encoding, Text, calls, decoding, names};
use crate::failure::Failure;
use crate::message::{Message, listed};
use crate::places::Sources;

#[derive(clap::Args)]
pub struct FileOptions {
    /// A Rust file with `grammar!` calls, or a .sd file with the inside of one
    pub file: PathBuf,
    /// Picks one of the file's grammars by its module name, or by NAME:LINE
    #[arg(long, value_name = "NAME")]
    pub grammar: Option<String>,
    /// The encoding of files without a byte-order mark, such as windows-1252 [default: utf-8]
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<Encoding>,
}

pub struct GrammarFile {
    pub text: Sources,
    /// Those that `--grammar` picks. Never empty.
    pub grammars: Vec<Found>,
}

/// One grammar, read but not compiled.
pub struct Found {
    /// None if it has no usable module line.
    pub grammar: Option<Grammar>,
    pub diagnostics: Vec<Diagnostic>,
    /// What it was read from.
    pub tokens: TokenStream,
    /// Where its module is named, or else where it starts.
    pub line: usize,
}

impl GrammarFile {
    pub fn open(options: &FileOptions) -> Result<GrammarFile, Failure> {
        GrammarFile::new(Text::read(&options.file, options.encoding)?, options)
    }

    /// For when `--encoding` may be meant for another file: valid UTF-8 is then read as that.
    pub fn open_beside_input(
        options: &FileOptions,
        own_encoding: Option<Encoding>,
    ) -> Result<GrammarFile, Failure> {
        let (name, bytes) = Text::bytes(&options.file)?;
        let encoding = own_encoding.or(options.encoding.filter(|_| !decoding::is_utf8(&bytes)));
        GrammarFile::new(decoding::decode(name, bytes, encoding)?, options)
    }

    fn new(mut text: Text, options: &FileOptions) -> Result<GrammarFile, Failure> {
        text.unify_line_ends();
        let mut files = Files::default();
        let mut grammars = find(&text, &options.file, &mut files)?;
        if let Some(wanted) = &options.grammar.as_deref().map(names::normal) {
            let known = choices(&grammars);
            // A grammar whose name cannot be read may be the one that is meant.
            let is_named = grammars.iter().any(|found| found.is_called(wanted));
            grammars.retain(|it| if is_named { it.is_called(wanted) } else { it.name().is_none() });
            if grammars.is_empty() {
                let title = format!("{} has no grammar `{wanted}`", text.name);
                return Err(Message::error(title).note(format!("it has {known}")).no_answer());
            }
        }
        Ok(GrammarFile { text: Sources::new(text, files), grammars })
    }

    /// For a command that works on one grammar.
    pub fn only(mut self) -> Result<(Sources, Found), Failure> {
        if self.grammars.len() == 1 {
            return Ok((self.text, self.grammars.remove(0)));
        }
        if let Some(nameless) = self.grammars.iter().find(|found| found.grammar.is_none()) {
            return Err(print_errors(&nameless.diagnostics, &self.text));
        }
        let title =
            format!("{} has several grammars: {}", self.text.main.name, choices(&self.grammars));
        Err(Message::error(title).help("pick one with `--grammar`").no_answer())
    }
}

fn find(text: &Text, path: &Path, files: &mut Files) -> Result<Vec<Found>, Failure> {
    let extension = path.extension().map(|it| it.to_ascii_lowercase());
    let extension = extension.as_ref().and_then(|it| it.to_str());
    let host =
        Host { file_of: &|_, _| Some(path.to_owned()), normal: names::normal, is_editor: false };
    let mut read = |tokens: TokenStream, call| {
        Found::new(sd_grammar::read_in(tokens.clone(), host, files), tokens, call)
    };
    let source = without_shebang(&text.content);
    // `read_str` says why a text is not Rust tokens.
    let Ok(tokens) = source.parse::<TokenStream>() else {
        return Ok(vec![Found::new(sd_grammar::read_str(&source), TokenStream::new(), None)]);
    };
    let tokens = if source.is_ascii() { tokens } else { names::normalized(tokens) };
    let calls = if extension == Some("sd") { Vec::new() } else { calls::find(&tokens) };
    if calls.is_empty() && extension != Some("rs") {
        return Ok(vec![read(tokens, None)]);
    }
    let (templates, calls): (Vec<_>, Vec<_>) = calls.into_iter().partition(calls::is_template);
    for template in templates {
        Message::warning("this call is left out, since it uses a macro's `$` variables")
            .at_place(text, template.span_open())
            .print();
    }
    if calls.is_empty() {
        return Err(Message::error(format!("{} has no `grammar!` call to read", text.name))
            .note("a file that holds only the inside of one has a name that ends in .sd")
            .no_answer());
    }
    Ok(calls.iter().map(|call| read(call.stream(), Some(call))).collect())
}

/// Blanks a first line such as `#!/usr/bin/env cargo`, which Rust passes over.
fn without_shebang(source: &str) -> String {
    let is_shebang = source.strip_prefix("#!").is_some_and(|it| !it.trim_start().starts_with('['));
    let length = if is_shebang { source.find('\n').unwrap_or(source.len()) } else { 0 };
    " ".repeat(length) + &source[length..]
}

/// What `--grammar` can say.
fn choices(grammars: &[Found]) -> String {
    listed(grammars.iter().filter_map(|found| {
        let name = found.name()?;
        let is_shared = grammars.iter().filter(|other| other.name() == Some(name)).count() > 1;
        Some(if is_shared { format!("{name}:{}", found.line) } else { name.to_owned() })
    }))
}

impl Found {
    fn new(
        read: (Option<Grammar>, Vec<Diagnostic>),
        tokens: TokenStream,
        call: Option<&Group>,
    ) -> Found {
        let (grammar, mut diagnostics) = read;
        if let Some(call) = call {
            // What has no place in the text is about the whole call.
            let is_placeless = |it: &&mut Diagnostic| it.place.first.rust.byte_range() == (0..0);
            let placeless = diagnostics.iter_mut().filter(is_placeless);
            placeless.for_each(|diagnostic| diagnostic.place = call.span_open().into());
        }
        let name = grammar.as_ref().map(|it| it.module.name.span).filter(|it| it.lexeme.is_none());
        let span = name.map(|name| name.rust).or(call.map(Group::span_open));
        Found { grammar, diagnostics, tokens, line: span.map_or(1, |span| span.start().line) }
    }

    pub fn name(&self) -> Option<&str> {
        Some(&self.grammar.as_ref()?.module.name.text)
    }

    fn is_called(&self, wanted: &str) -> bool {
        self.name().is_some_and(|name| wanted == name || wanted == format!("{name}:{}", self.line))
    }

    /// Prints its errors, if it has any. Ambiguity is not sought, and warnings are left to `check`.
    pub fn compile(mut self, source: &Sources) -> Result<Compiled, Failure> {
        let compiled = self.grammar.and_then(|it| Compiled::new(it, &mut self.diagnostics));
        compiled.ok_or_else(|| print_errors(&self.diagnostics, source))
    }

    /// Compiles it to read text from the rule `wanted`, which need not be `pub`.
    pub fn compile_from(
        mut self,
        wanted: Option<&str>,
        source: &Sources,
    ) -> Result<(Compiled, RuleId), Failure> {
        let mut named = None;
        if let (Some(grammar), Some(wanted)) = (&mut self.grammar, wanted.map(names::normal)) {
            named = grammar.rule_ids().find(|&rule| grammar.rules[rule].name.text == wanted);
            named.into_iter().for_each(|rule| grammar.rules[rule].public = true);
        }
        let compiled = self.compile(source)?;
        let grammar = compiled.as_written();
        if grammar.module.item_type.is_some() {
            return Err(Message::error("this grammar reads your own tokens, not text")
                .at_place(source, grammar.module.name.span)
                .note("only your Rust code can turn text into them, and no Rust is run here")
                .note("`check`, `diagram` and `explain` work on it")
                .no_answer());
        }
        let rule = match wanted {
            Some(wanted) => named.ok_or_else(|| no_such_rule(grammar, wanted))?,
            None => first_start_rule(grammar)?,
        };
        Ok((compiled, rule))
    }
}

fn print_errors(diagnostics: &[Diagnostic], source: &Sources) -> Failure {
    let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
    errors.for_each(|error| Message::of(error, source).print());
    Failure::Faulty
}

fn no_such_rule(grammar: &Grammar, wanted: &str) -> Failure {
    let names = || grammar.rules.iter().map(|rule| &rule.name.text);
    let message = Message::error(format!("the grammar has no rule `{wanted}`"));
    match names().find(|name| name.eq_ignore_ascii_case(wanted)) {
        Some(similar) => message.help(format!("there is `{similar}`")),
        None => message.note(format!("it has {}", listed(names()))),
    }
    .no_answer()
}

fn first_start_rule(grammar: &Grammar) -> Result<RuleId, Failure> {
    let starts: Vec<_> = grammar.start_rules().collect();
    let &first = starts.first().ok_or_else(|| Failure::unable("the grammar has no `pub` rule"))?;
    if starts.len() > 1 {
        let name = &grammar.rules[first].name.text;
        Message::remark(format!(
            "starting at `{name}`, the first `pub` rule; `--rule` picks another"
        ))
        .print();
    }
    Ok(first)
}
