//! `cargo sd generate`

mod author;

use std::io::Write;
use std::path::{Path, PathBuf};

use sd_grammar::Compiled;
use sd_grammar::diagrams::{Diagrams, Links, Sets};
use sd_grammar::model::{RuleId, TokenId};
use sd_grammar::sentences::Sentences;

use crate::failure::Failure;
use crate::message::{Message, counted, listed};
use crate::places::Sources;
use crate::source::{FileOptions, GrammarFile};
use author::{Author, Gap};

/// Without `--count` there are as many sentences as covering takes, and at least this many.
const USUAL_COUNT: usize = 10;

/// Some alternatives stand only in sentences of astronomical length.
const MOST_NEEDED_TOKENS: u32 = 10_000;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    file: FileOptions,
    /// The rule to start at [default: the first `pub` rule]
    #[arg(long, value_name = "R")]
    rule: Option<String>,
    /// How many sentences [default: as many as covering takes, and at least 10]
    #[arg(long, value_name = "N")]
    count: Option<usize>,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// About how many tokens a sentence may have beyond those it needs
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = clap::value_parser!(u32).range(..=100_000))]
    size: u32,
    /// How to print the sentences
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Writes each sentence to a file of its own in this directory, and prints the paths
    #[arg(long, value_name = "DIR", conflicts_with = "format")]
    out: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// Each as it is, and a line end
    Text,
    /// One JSON string a line
    Json,
}

pub fn run(options: &Options, out: &mut dyn Write) -> Result<(), Failure> {
    let (source, found) = GrammarFile::open(&options.file)?.only()?;
    let (compiled, rule) = found.compile_from(options.rule.as_deref(), &source)?;
    let tokens = (0..compiled.grammar.tokens.len()).map(TokenId::new);
    let gaps = &compiled.grammar.gaps;
    let spellable = tokens.filter(|&token| {
        gaps.is_layout(gaps.base(token)) || !compiled.lexicon.samples(token).is_empty()
    });
    let diagrams = Diagrams::of_sentences(&compiled, rule, spellable.collect());
    let (links, sets) = (Links::new(&diagrams), Sets::new(&diagrams));
    let sentences = Sentences::new(&diagrams, &links, &sets, MOST_NEEDED_TOKENS + options.size);
    let mut author = Author::new(&compiled, &diagrams, sentences, options.seed, options.size);
    let (mut made, mut several_lines) = (0, false);
    while options.count.is_none_or(|count| made < count) {
        let sentence = author.covering_sentence().or_else(|| match options.count {
            Some(_) => author.new_sentence().or_else(|| author.old_sentence()),
            None if made < USUAL_COUNT => author.new_sentence(),
            None => None,
        });
        let Some(sentence) = sentence else { break };
        made += 1;
        match (&options.out, options.format) {
            (Some(directory), _) => {
                writeln!(out, "{}", save(directory, made, &sentence)?.display())?
            }
            (None, Format::Json) => writeln!(out, "{}", serde_json::json!(sentence))?,
            (None, Format::Text) => {
                several_lines |= sentence.contains(['\n', '\r']);
                writeln!(out, "{sentence}")?;
            }
        }
    }
    out.flush()?;
    if several_lines {
        Message::warning("some sentences hold line ends, so a line is not a sentence")
            .help("`--format json` and `--out` keep them apart")
            .print();
    }
    report_gaps(&author, &compiled, rule, &source);
    if made == 0 && options.count != Some(0) {
        let name = &compiled.grammar.rules[rule].name.text;
        return Err(Failure::unable(format!("found no sentence of `{name}` that parses")));
    }
    Ok(())
}

fn save(directory: &Path, number: usize, sentence: &str) -> Result<PathBuf, Failure> {
    let path = directory.join(format!("{number:04}.txt"));
    let saved = std::fs::create_dir_all(directory).and_then(|()| std::fs::write(&path, sentence));
    saved.map_err(|error| Failure::unable(format!("cannot write {}: {error}", path.display())))?;
    Ok(path)
}

fn report_gaps(author: &Author, compiled: &Compiled, start: RuleId, source: &Sources) {
    let grammar = &compiled.grammar;
    let (mut untried, mut unreachable) = (Vec::new(), Vec::new());
    for rule in grammar.rule_ids() {
        let name = &grammar.rules[rule].name.text;
        for (position, &id) in grammar.rules[rule].alternatives.iter().enumerate() {
            let why = match author.gap(id) {
                None | Some(Gap::KnownMistake) => continue,
                Some(Gap::Unreachable) => {
                    unreachable.push(name);
                    break;
                }
                Some(Gap::Untried) => {
                    untried.push(format!("{name} {}", position + 1));
                    continue;
                }
                Some(Gap::Unspellable) => {
                    "it needs a token whose text only a `then` function knows"
                }
                Some(Gap::TooLong) => "the shortest sentence found for it is too long",
                Some(Gap::Refused) => {
                    "no text made for it parsed that way: `!`, #[prefer], #[nonassoc] or another token may rule it out"
                }
            };
            Message::warning(format!("could not cover alternative {} of `{name}`", position + 1))
                .at_place(source, grammar.alternatives[id].place)
                .note(why)
                .print();
        }
    }
    if !untried.is_empty() {
        let (count, names) = (counted(untried.len(), "alternative"), listed(&untried));
        Message::warning(format!("`--count` is too small to cover {count}: {names}"))
            .help("without it there are as many sentences as that takes")
            .print();
    } else if let missing @ [_, ..] = &author.missing_tokens()[..] {
        Message::warning(format!("no sentence holds {}", listed(missing))).print();
    }
    if !unreachable.is_empty() {
        let start = &grammar.rules[start].name.text;
        Message::remark(format!(
            "not covered, as `{start}` does not lead there: {}",
            listed(unreachable)
        ))
        .print();
    }
}
