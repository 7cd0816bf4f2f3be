//! `cargo sd import`
//!
//! Each format's folder reads its files with an sd grammar, and makes a `Draft` of them. `prune`,
//! `starts` and `names` then remove what sd would refuse, `comments` puts the source's comments and
//! the warnings in their places, and `print` writes the result, which is compiled and judged.

mod abnf;
mod antlr;
mod characters;
mod code;
mod comments;
mod draft;
mod expr;
mod names;
mod neighbours;
mod print;
mod prune;
mod sources;
mod starts;
mod yacc;

use std::io::Write;
use std::path::{Path, PathBuf};

use sd_grammar::verdict::{self, Effort, Verdict};

use crate::failure::Failure;
use crate::message::Message;
use crate::source::Encoding;
use crate::text::Text;
use draft::Draft;
use sources::Sources;

#[derive(clap::Args)]
pub struct Options {
    /// The grammar: .g4 for ANTLR 4, .y or .yy for yacc and bison, .abnf for ABNF
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The format [default: by the first file's extension]
    #[arg(long, value_enum, value_name = "FORMAT")]
    from: Option<Format>,
    /// A rule to make `pub`; may be repeated [default: the grammar's own start]
    #[arg(long, value_name = "RULE")]
    start: Vec<String>,
    /// Writes the grammar to this file instead of standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// The encoding of files without a byte-order mark, such as windows-1252 [default: utf-8]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// ANTLR 4
    #[value(alias = "antlr4", alias = "g4")]
    Antlr,
    /// yacc and bison
    #[value(alias = "bison")]
    Yacc,
    /// RFC 5234 and RFC 7405
    Abnf,
}

impl Format {
    fn of(path: &Path) -> Option<Format> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "g4" => Some(Format::Antlr),
            "y" | "yy" | "ypp" | "yxx" | "y++" | "yacc" | "bison" => Some(Format::Yacc),
            "abnf" => Some(Format::Abnf),
            _ => None,
        }
    }
}

pub fn run(options: &Options, out: &mut dyn Write) -> Result<(), Failure> {
    let format = options.format()?;
    let mut sources = Sources::new(options.encoding);
    for path in &options.files {
        sources.open(path)?;
    }
    let mut draft = match format {
        Format::Antlr => antlr::import(&mut sources, &options.start),
        Format::Yacc => yacc::import(&mut sources, &options.start),
        Format::Abnf => abnf::import(&mut sources, &options.start),
    }?;
    if let Some(path) = options.out.as_ref().filter(|path| sources.is_open(path)) {
        return Err(Failure::unable(format!("`--out` would replace {}", path.display())));
    }
    starts::allow_unused(&mut draft);
    names::make_legal(&mut draft, &mut sources);
    comments::attach(&mut draft, &sources);
    sources.print_messages();

    let name = options.out.as_ref().map_or("<output>".into(), |it| it.display().to_string());
    let verdict = judge(&mut draft, &name);
    let grammar = print::grammar(&draft);
    match &options.out {
        Some(path) => std::fs::write(path, grammar)
            .map_err(|error| Failure::unable(format!("cannot write {name}: {error}")))?,
        None => out.write_all(grammar.as_bytes())?,
    }
    verdict
}

impl Options {
    fn format(&self) -> Result<Format, Failure> {
        let first = &self.files[0];
        let Some(format) = self.from.or(Format::of(first)) else {
            return Err(Message::error(format!("cannot tell the format of {}", first.display()))
                .help("name it with `--from antlr`, `--from yacc` or `--from abnf`")
                .no_answer());
        };
        let differs = |path: &&PathBuf| Format::of(path).is_some_and(|other| other != format);
        match self.files.iter().find(differs).filter(|_| self.from.is_none()) {
            Some(other) => Err(Failure::unable(format!(
                "{} and {} are in different formats",
                first.display(),
                other.display()
            ))),
            None => Ok(format),
        }
    }
}

/// Searches as long as the macro does, and allows an ambiguity that turns up.
fn judge(draft: &mut Draft, name: &str) -> Result<(), Failure> {
    let text = Text { name: name.to_owned(), content: print::grammar(draft) };
    let compiled = sd_grammar::compile_str(&text.content).map_err(|diagnostics| {
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        errors.for_each(|error| Message::of(error, &text).print());
        Message::error("the imported grammar needs mending by hand").faulty()
    })?;
    if let Verdict::Ambiguous { start, witness } =
        verdict::judge(&compiled, Effort::standard()).verdict
    {
        let start = &compiled.grammar.rules[start].name.text;
        let finding = format!("{witness:?} has several trees as `{start}`");
        Message::remark(format!("the grammar is ambiguous, so it has `#[ambiguous]`: {finding}"))
            .note("`parse` refuses such a text, and `parse_forest` gives its trees")
            .help("to settle it, remove the attribute and run `cargo sd check`")
            .print();
        draft.ambiguity = Some(finding);
    }
    Ok(())
}
