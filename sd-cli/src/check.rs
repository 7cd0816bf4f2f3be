//! `cargo sd check`

use std::io::Write;

use indicatif::{ProgressBar, ProgressStyle};
use proc_macro2::Span;
use sd_grammar::Compiled;
use sd_grammar::diagnostic::{Diagnostic, any_error};
use sd_grammar::hiding::{self, Diligence};
use sd_grammar::verdict::fixes::{self, Fix, InText};
use sd_grammar::verdict::{self, Effort, Judgement, Stage, Verdict};
use serde_json::json;

use crate::failure::Failure;
use crate::message::{Message, counted, listed};
use crate::places::{Places, Sources};
use crate::source::{self, FileOptions, Found, GrammarFile};

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    file: FileOptions,
    /// Searches for an ambiguity much longer than the macro does
    #[arg(long)]
    deep: bool,
    /// Applies the first fix for an ambiguity to FILE, and then checks it again
    #[arg(long)]
    fix: bool,
    /// How to print the verdicts
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// One line for each grammar
    Text,
    /// One object a line for each grammar
    Json,
}

pub fn run(options: &Options, out: &mut dyn Write) -> Result<(), Failure> {
    if options.fix && source::is_standard_input(&options.file.file) {
        return Err(Failure::unable("`--fix` needs a file to change, not standard input"));
    }
    let (mut text, mut reports) = check(options)?;
    if options.fix {
        match reports.iter().flat_map(|report| &report.fixes).next() {
            Some(fix) => {
                apply(fix, &text, &options.file)?;
                (text, reports) = check(options)?;
            }
            None => Message::remark(format!(
                "there is no fix to apply, so {} is unchanged",
                text.main.name
            ))
            .print(),
        }
    }
    let (mut faulty, mut written) = (false, Ok(()));
    for report in reports {
        report.print_diagnostics(&text, options.deep);
        faulty |= report.errors() > 0;
        let line = match options.format {
            Format::Text => report.text(),
            Format::Json => report.json(),
        };
        // A closed pipe must not hide a faulty grammar from the exit status.
        written = written.and_then(|()| writeln!(out, "{line}")).and_then(|()| out.flush());
    }
    if faulty { Err(Failure::Faulty) } else { Ok(written?) }
}

fn check(options: &Options) -> Result<(Sources, Vec<Report>), Failure> {
    let GrammarFile { text, grammars } = GrammarFile::open(&options.file)?;
    let reports =
        grammars.into_iter().map(|found| Report::new(found, options.deep, &text)).collect();
    Ok((text, reports))
}

fn apply(
    (headline, fix): &(String, Fix),
    sources: &Sources,
    file: &FileOptions,
) -> Result<(), Failure> {
    let edit =
        fix.edit.as_ref().ok_or_else(|| Failure::unable("the fix has no place in the text"))?;
    let text = sources.locate(edit.place.into()).0;
    let (path, encoding) = match sources.files.locate(edit.place.into()) {
        Some((included, _)) => (&sources.files.list[included].path, None),
        None => (&file.file, file.encoding),
    };
    source::rewrite(path, encoding, &text.content, &edit.replacements)?;
    let line = text.line_and_column(edit.replacements[0].range.start).0;
    Message::remark(format!("changed {}:{line}, because {headline}", text.name))
        .note(fix.deed())
        .print();
    Ok(())
}

struct Report {
    name: Option<String>,
    line: usize,
    /// None if errors came first.
    verdict: Option<(Verdict, Compiled)>,
    diagnostics: Vec<Diagnostic>,
    /// The first for each ambiguity that has one, with the message about that.
    fixes: Vec<(String, Fix)>,
}

impl Report {
    fn new(found: Found, deep: bool, text: &Sources) -> Report {
        let name = found.name().map(str::to_owned);
        let Found { grammar, mut diagnostics, tokens, line } = found;
        let compiled = grammar.and_then(|grammar| Compiled::new(grammar, &mut diagnostics));
        let mut fixes = Vec::new();
        let verdict = compiled.map(|compiled| {
            diagnostics.extend(hiding::warnings(&compiled, &diagnostics, Diligence::THOROUGH));
            let source = InText {
                tokens,
                files: &text.files,
                text: text.main.content.as_str().into(),
                bytes: Span::byte_range,
            };
            let mut judgement = judge(&compiled, deep);
            let all = fixes::advise(&mut judgement, &compiled, &source, fixes::Diligence::THOROUGH);
            for (about, offered) in judgement.diagnostics.iter().zip(all) {
                fixes.extend(offered.into_iter().next().map(|fix| (about.message.clone(), fix)));
            }
            diagnostics.append(&mut judgement.diagnostics);
            (judgement.verdict, compiled)
        });
        Report { name, line, verdict, diagnostics, fixes }
    }

    fn errors(&self) -> usize {
        self.diagnostics.iter().filter(|it| it.is_error()).count()
    }

    fn print_diagnostics(&self, source: &Sources, deep: bool) {
        self.diagnostics.iter().for_each(|diagnostic| Message::of(diagnostic, source).print());
        if let Some((verdict, compiled)) = &self.verdict {
            qualify(verdict, compiled, deep);
        }
    }

    fn text(&self) -> String {
        let name =
            self.name.clone().unwrap_or_else(|| format!("the grammar at line {}", self.line));
        match &self.verdict {
            None => format!("{name}: {}", counted(self.errors(), "error")),
            Some((Verdict::Unambiguous, _)) => format!("{name}: unambiguous"),
            Some((Verdict::Undecided, _)) => format!("{name}: undecided"),
            Some((Verdict::Ambiguous { start, witness }, compiled)) => {
                let start = &compiled.grammar.rules[*start].name.text;
                let grammar = &compiled.grammar;
                let allows =
                    grammar.module.ambiguous || grammar.rules.iter().any(|it| it.ambiguous);
                let allowed =
                    if self.errors() == 0 && allows { ", which #[ambiguous] allows" } else { "" };
                format!("{name}: ambiguous{allowed}: {witness:?} has several trees as {start}")
            }
        }
    }

    fn json(&self) -> String {
        let rest = match &self.verdict {
            None => "null".to_owned(),
            Some((Verdict::Unambiguous, _)) => r#""unambiguous""#.to_owned(),
            Some((Verdict::Undecided, _)) => r#""undecided""#.to_owned(),
            Some((Verdict::Ambiguous { start, witness }, compiled)) => {
                let start = json!(compiled.grammar.rules[*start].name.text);
                format!(r#""ambiguous","start":{start},"witness":{}"#, json!(witness))
            }
        };
        format!(r#"{{"grammar":{},"verdict":{rest}}}"#, json!(self.name))
    }
}

/// The macro's search runs first in any case, since it decides whether the grammar compiles.
fn judge(compiled: &Compiled, deep: bool) -> Judgement {
    let standard = verdict::judge(compiled, Effort::standard());
    let is_settled = match standard.verdict {
        Verdict::Unambiguous => true,
        Verdict::Ambiguous { .. } => {
            compiled.grammar.module.ambiguous || any_error(&standard.diagnostics)
        }
        Verdict::Undecided => false,
    };
    if is_settled || !deep {
        return standard;
    }
    let (mut standard, mut deep) = (standard, judge_deeply(compiled));
    let note = match deep.verdict {
        Verdict::Undecided => return standard,
        Verdict::Unambiguous => {
            deep.diagnostics = standard.diagnostics;
            "`--deep` finds a proof, but the macro stops sooner"
        }
        Verdict::Ambiguous { .. } if deep.diagnostics.is_empty() => {
            standard.verdict = deep.verdict;
            return standard;
        }
        Verdict::Ambiguous { .. } if standard.verdict == Verdict::Undecided => {
            "only `--deep` finds this; the macro stops sooner"
        }
        Verdict::Ambiguous { .. } => "the macro at most warns of this",
    };
    deep.diagnostics.iter_mut().for_each(|it| it.notes.push(note.to_owned()));
    deep
}

/// The bar shows only on a terminal.
fn judge_deeply(compiled: &Compiled) -> Judgement {
    let style = ProgressStyle::with_template("{msg:32} [{bar:30}] {percent:>3}%")
        .map_or_else(|_| ProgressStyle::default_bar(), |style| style.progress_chars("=> "));
    let bar = ProgressBar::no_length().with_style(style);
    let effort = Effort::deep(|progress| {
        bar.set_length(progress.limit);
        bar.set_position(progress.steps);
        bar.set_message(match progress.stage {
            Stage::Automaton => "1/4 building the LR automaton",
            Stage::Lookahead => "2/4 looking further ahead",
            Stage::Search => "3/4 searching from conflicts",
            Stage::Sentences => "4/4 parsing random sentences",
        });
    });
    let judgement = verdict::judge(compiled, effort);
    bar.finish_and_clear();
    judgement
}

/// Says what a verdict does not.
fn qualify(verdict: &Verdict, compiled: &Compiled, deep: bool) {
    match verdict {
        Verdict::Ambiguous { .. } if compiled.grammar.module.item_type.is_some() => {
            Message::remark("the grammar reads your own tokens, so the witness is their names")
                .note("whether your lexer can give them in that order is not known")
                .print();
        }
        Verdict::Undecided => {
            let mut message =
                Message::remark("the search found neither a proof nor a text with two trees");
            let thens: Vec<_> = crate::thens::functions(compiled);
            if !thens.is_empty() {
                let thens = listed(thens);
                message = message
                    .note(format!("texts that need {thens} were not tried, as no Rust is run"));
            }
            if deep { message } else { message.help("`--deep` searches much longer") }.print();
        }
        _ => {}
    }
}
