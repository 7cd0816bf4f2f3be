//! `cargo sd parse`

mod stats;
mod trees;

use std::io::Write;
use std::ops::Range;
use std::path::PathBuf;

use sd_grammar::model::RuleId;
use sd_grammar::runtime::Untyped;
use sd_grammar::{Compiled, Count, Error, ErrorKind, Forest, Tree};
use sd_pictures::Undrawable;
use sd_tools::PlainTree;
use serde_json::json;

use crate::failure::Failure;
use crate::message::Message;
use crate::places::Sources;
use crate::source::{self, Encoding, FileOptions, GrammarFile};
use crate::text::Text;
use crate::thens;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    file: FileOptions,
    /// The text to parse; `-` is standard input
    #[arg(default_value = "-")]
    input: PathBuf,
    /// The rule to start at, `pub` or not [default: the first `pub` rule]
    #[arg(long, value_name = "R")]
    rule: Option<String>,
    /// What parses
    #[arg(long, value_enum, default_value_t = Engine::Gll)]
    engine: Engine,
    /// What to print
    #[arg(long, value_enum, default_value_t = Format::Tree)]
    format: Format,
    /// Repairs the input, and prints its tree and all its errors
    #[arg(long)]
    recover: bool,
    /// Shows on standard error where GLL forked, and what that cost
    #[arg(long)]
    stats: bool,
    /// How many trees of an ambiguous input to print
    #[arg(long, value_name = "N", default_value_t = 100)]
    max_trees: usize,
    /// How many steps GLL may take [default: that of a generated parser]
    #[arg(long, value_name = "N")]
    step_limit: Option<u64>,
    /// How many bytes GLL may use, as in 500000, 64M or 2G [default: that of a generated parser]
    #[arg(long, value_name = "BYTES", value_parser = bytes)]
    memory_limit: Option<usize>,
    /// The encoding of FILE, if it is neither UTF-8 nor that of INPUT
    #[arg(long, value_name = "NAME")]
    grammar_encoding: Option<Encoding>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Engine {
    /// The engine of generated parsers
    Gll,
    /// Earley's algorithm, for a second opinion
    Earley,
    /// Generalized LR, for a second opinion
    Glr,
    /// All three; fails if they differ
    All,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// One line for each tree, as `(Rule child …)`
    Tree,
    /// Each tree with one node a line, indented
    Outline,
    /// One object, with the trees or the error
    Json,
    /// The forest, for Graphviz
    Dot,
    /// The forest as a picture, if it is small
    Svg,
    /// The number of trees, or `infinite`
    Count,
}

pub fn run(options: &Options, out: &mut dyn Write) -> Result<(), Failure> {
    options.check()?;
    let file = GrammarFile::open_beside_input(&options.file, options.grammar_encoding)?;
    let (source, found) = file.only()?;
    let (mut compiled, rule) = found.compile_from(options.rule.as_deref(), &source)?;
    thens::supply(&mut compiled);
    let input = Text::read(&options.input, options.file.encoding)?;
    let mut job = Job { options, compiled: &compiled, rule, source: &source, input: &input, out };
    job.refuse_then_calls()?;
    match options.engine {
        Engine::Gll => job.gll(),
        Engine::Earley => job.second_opinion(sd_tools::Engine::Earley),
        Engine::Glr => job.second_opinion(sd_tools::Engine::Glr),
        Engine::All => job.compare().and_then(|()| job.gll()),
    }
}

impl Options {
    fn check(&self) -> Result<(), Failure> {
        if source::is_standard_input(&self.file.file) && source::is_standard_input(&self.input) {
            return Err(Failure::unable("FILE and INPUT cannot both be standard input"));
        }
        if self.recover && matches!(self.format, Format::Dot | Format::Svg | Format::Count) {
            let message =
                "`--recover` gives one tree, so `--format` must be `tree`, `outline` or `json`";
            return Err(Failure::unable(message));
        }
        let for_gll = [
            (self.recover, "--recover"),
            (self.stats, "--stats"),
            (self.step_limit.is_some(), "--step-limit"),
            (self.memory_limit.is_some(), "--memory-limit"),
            (self.format == Format::Svg, "--format svg"),
        ];
        match for_gll.iter().find(|option| option.0) {
            Some((_, name)) if self.engine != Engine::Gll => {
                Err(Failure::unable(format!("`{name}` works only with `--engine gll`")))
            }
            _ => Ok(()),
        }
    }
}

struct Job<'a> {
    options: &'a Options,
    compiled: &'a Compiled,
    rule: RuleId,
    source: &'a Sources,
    input: &'a Text,
    out: &'a mut dyn Write,
}

impl<'a> Job<'a> {
    fn refuse_then_calls(&self) -> Result<(), Failure> {
        let (text, steps) = (&self.input.content, self.options.step_limit);
        let Some(call) =
            thens::first_call(self.compiled, self.rule, text, steps, self.options.recover)
        else {
            return Ok(());
        };
        Err(Message::error(format!("the `then` function `{}` decides what this is", call.function))
            .at(self.input, call.matched)
            .note("no Rust is run here, so there is no telling whether the input parses")
            .help(
                "use the generated parser, or a function of `sd_runtime::until` by its whole path",
            )
            .no_answer())
    }

    fn gll(&mut self) -> Result<(), Failure> {
        let mut parser = self.compiled.interpreter(self.rule).refusing_known_mistakes();
        if let Some(steps) = self.options.step_limit {
            parser = parser.step_limit(steps);
        }
        if let Some(bytes) = self.options.memory_limit {
            parser = parser.memory_limit(bytes);
        }
        if self.options.stats {
            parser = parser.noting_forks();
        }
        let result = if self.options.recover {
            let (tree, errors) = parser.parse_tree_recovering(&self.input.content);
            self.show_repaired(&tree, &errors)
        } else {
            match parser.parse_forest(&self.input.content) {
                Ok(forest) => self.show_forest(&forest),
                Err(error) => Err(self.show_error(&error)),
            }
        };
        if self.options.stats {
            stats::print(&parser, self.compiled, self.source, self.input);
        }
        result
    }

    fn show_repaired(&mut self, tree: &Tree<'_, Untyped>, errors: &[Error]) -> Result<(), Failure> {
        let steps = std::iter::once_with(|| trees::repaired(tree));
        match self.options.format {
            Format::Outline => trees::write_outlines(steps, self.out)?,
            Format::Json => {
                let described = |error: &Error| {
                    let expected = Vec::from_iter(error.expected().map(str::to_owned));
                    self.error_as_json(&wording(error), error.span().start(), &expected)
                };
                let errors = errors.iter().map(described).collect();
                trees::write_json(Count::Exactly(1), steps, Some(errors), self.out)?;
            }
            _ => writeln!(self.out, "{tree}")?,
        }
        self.out.flush()?;
        // As without `--recover`, two trees are no fault of the input.
        let message = |error: &Error| {
            let is_ambiguous = error.kind() == ErrorKind::Ambiguous;
            let message = if is_ambiguous {
                Message::warning(wording(error))
            } else {
                Message::error(wording(error))
            };
            message.at(self.input, error.span().range())
        };
        let Some((last, others)) = errors.split_last() else { return Ok(()) };
        others.iter().for_each(|error| message(error).print());
        let has = |kind| errors.iter().any(|error| error.kind() == kind);
        if has(ErrorKind::Syntax) {
            return Err(message(last).faulty());
        } else if has(ErrorKind::Limit) {
            return Err(message(last).no_answer());
        }
        message(last).print();
        Ok(())
    }

    fn show_forest(&mut self, forest: &Forest<'_, Untyped>) -> Result<(), Failure> {
        let count = forest.count();
        match self.options.format {
            Format::Dot => Ok(self.out.write_all(forest.to_dot().as_bytes())?),
            Format::Svg => {
                let picture =
                    sd_pictures::forest(forest, &self.input.content).map_err(undrawable)?;
                Ok(writeln!(self.out, "{picture}")?)
            }
            _ => {
                let trees = forest.trees().map(|tree| PlainTree::of(&tree));
                let Some(mut warning) = self.show_trees(count, trees)? else { return Ok(()) };
                if let Some(first) = forest.ambiguities().next() {
                    let readings = first.readings().take(2).map(|reading| format!("\n{reading}"));
                    let readings = shortened(readings.collect());
                    let note =
                        format!("they first part at this `{}`, read as{readings}", first.rule());
                    warning = warning.at(self.input, first.span().range()).note(note);
                }
                self.warn(warning, count);
                Ok(())
            }
        }
    }

    fn second_opinion(&mut self, engine: sd_tools::Engine) -> Result<(), Failure> {
        // To the other engines, an `#[error]` alternative is one like any other.
        if self.compiled.tables.known_mistakes.is_some() {
            let mut parser = self.compiled.interpreter(self.rule).refusing_known_mistakes();
            parser.recognize(&self.input.content).map_err(|error| self.show_error(&error))?;
        }
        match sd_tools::parse(self.compiled, engine, self.rule, &self.input.content) {
            Ok(parsed) if self.options.format == Format::Dot => {
                Ok(self.out.write_all(parsed.to_dot().as_bytes())?)
            }
            Ok(parsed) => {
                let count = parsed.count();
                let warning = self.show_trees(count, parsed.trees())?;
                warning.into_iter().for_each(|warning| self.warn(warning, count));
                Ok(())
            }
            Err(ref failure @ sd_tools::Failure::Syntax { offset, ref expected }) => {
                Err(self.show_syntax_error(failure.to_string(), offset..offset, expected))
            }
            Err(sd_tools::Failure::Limit(limit)) => Err(gave_up(engine, &limit)),
        }
    }

    fn compare(&self) -> Result<(), Failure> {
        let answer =
            |engine| match sd_tools::parse(self.compiled, engine, self.rule, &self.input.content) {
                Err(sd_tools::Failure::Limit(limit)) => Err(gave_up(engine, &limit)),
                answer => Ok(answer),
            };
        let [first, others @ ..] = sd_tools::Engine::ALL;
        let expected = answer(first)?;
        for other in others {
            if let Some(difference) = sd_tools::difference(&expected, &answer(other)?) {
                return Err(Message::error(format!("{first} and {other} differ: {difference}"))
                    .note("this is a bug in sd")
                    .faulty());
            }
        }
        Message::remark("GLL, Earley and GLR agree").print();
        Ok(())
    }

    /// Gives the warning that is due if there are several trees.
    fn show_trees<'t>(
        &mut self,
        count: Count,
        trees: impl Iterator<Item = PlainTree<'t>>,
    ) -> Result<Option<Message<'a>>, Failure> {
        let mut trees = trees.take(self.options.max_trees);
        match self.options.format {
            Format::Tree => trees.try_for_each(|tree| writeln!(self.out, "{tree}"))?,
            Format::Outline => trees::write_outlines(trees.map(trees::plain), self.out)?,
            Format::Json => trees::write_json(count, trees.map(trees::plain), None, self.out)?,
            Format::Count | Format::Dot | Format::Svg => {
                writeln!(self.out, "{count}")?;
                return Ok(None);
            }
        }
        self.out.flush()?;
        Ok(match count {
            Count::Exactly(1) => None,
            Count::Infinite => Some(Message::warning("the input has infinitely many trees")),
            _ => Some(Message::warning(format!("the input has {count} trees"))),
        })
    }

    fn warn(&self, warning: Message, count: Count) {
        let most = self.options.max_trees;
        match count {
            Count::Exactly(count) if count <= most as u128 => warning,
            Count::Infinite => warning
                .note(format!("only trees that go round no cycle are shown, and at most {most}")),
            _ => warning.note(format!("only {most} are shown; `--max-trees` changes that")),
        }
        .print();
    }

    fn show_error(&mut self, error: &Error) -> Failure {
        let message = wording(error);
        if error.kind() != ErrorKind::Syntax {
            return Message::error(message).at(self.input, error.span().range()).no_answer();
        }
        let expected: Vec<_> = error.expected().map(str::to_owned).collect();
        self.show_syntax_error(message, error.span().range(), &expected)
    }

    fn show_syntax_error(
        &mut self,
        message: String,
        at: Range<usize>,
        expected: &[String],
    ) -> Failure {
        if self.options.format == Format::Json {
            let error = self.error_as_json(&message, at.start, expected);
            // The exit status is that of the input, even if the pipe is closed.
            let _ = writeln!(self.out, "{}", json!({ "error": error }));
        }
        Message::error(message).at(self.input, at).faulty()
    }

    fn error_as_json(
        &self,
        message: &str,
        offset: usize,
        expected: &[String],
    ) -> serde_json::Value {
        let (line, column) = self.input.line_and_column(offset);
        json!({
            "message": message, "line": line, "column": column, "offset": offset,
            "expected": expected,
        })
    }
}

/// Of a parser's limits, only two have an option.
fn wording(error: &Error) -> String {
    let message = error.message();
    if error.kind() != ErrorKind::Limit {
        return message;
    }
    let message = message.replace("raise `step_limit`", "try a higher `--step-limit`");
    let message = message.replace("raise `memory_limit`", "try a higher `--memory-limit`");
    message.split("; raise").next().unwrap_or_default().to_owned()
}

/// A reading can have any number of children.
fn shortened(readings: String) -> String {
    let lines = readings.split('\n').map(|line| match line.char_indices().nth(200) {
        Some((cut, _)) => format!("{} …", &line[..cut]),
        None => line.to_owned(),
    });
    lines.collect::<Vec<_>>().join("\n")
}

fn gave_up(engine: sd_tools::Engine, limit: &str) -> Failure {
    Failure::unable(format!("{engine} gave up: {limit}"))
}

fn undrawable(why: Undrawable) -> Failure {
    Message::error(match why {
        Undrawable::Cyclic => "a forest with a cycle cannot be drawn as SVG",
        Undrawable::TooLarge => "the forest is too large to draw as SVG",
    })
    .help("`--format dot` takes any forest")
    .no_answer()
}

/// A number of bytes, or of KiB, MiB or GiB if `K`, `M` or `G` follows it.
fn bytes(written: &str) -> Result<usize, String> {
    let digits = written.trim_end_matches(char::is_alphabetic);
    let unit = match written[digits.len()..].to_ascii_uppercase().as_str() {
        "" | "B" => 1,
        "K" | "KB" | "KIB" => 1 << 10,
        "M" | "MB" | "MIB" => 1 << 20,
        "G" | "GB" | "GIB" => 1 << 30,
        other => return Err(format!("`{other}` is no unit; write K, M or G")),
    };
    let number: usize = digits.trim().parse().map_err(|_| "expected a whole number, as in 64M")?;
    Ok(number.saturating_mul(unit))
}
