//! Finds edits that end an ambiguity, and offers only those that it has seen to work.
//!
//! `candidates`, with `guards` and `operands`, proposes edits from the two trees. `trial` makes each
//! on a copy of the grammar, and passes it if
//!
//! 1. the witness then has exactly one tree,
//! 2. every input of a `sample` around the alternatives involved still parses, and
//! 3. a new search finds no witness of the same cause.

mod candidates;
mod edit;
mod guards;
mod operands;
mod sample;
mod tally;
mod trial;

use std::ops::Range;
use std::rc::Rc;

use proc_macro2::TokenStream;

use self::candidates::Candidate;
pub use self::edit::Replacement;
use self::edit::Row;
use self::sample::Sampler;
use self::tally::Tally;
use self::trial::{Merit, Outcome, Trial, price_of_copy};
use super::effort::with_part;
use super::{Judgement, TOO_LONG};
use crate::Compiled;
use crate::collections::CollectVec;
use crate::diagnostic::Span;
use crate::diagrams::{Diagrams, Links, Sets};
use crate::files::Files;
use crate::runtime::Budget;
use crate::sentences::Sentences;

/// How often a `!` gains a token because the same ambiguity came back with that one.
const MOST_WIDENINGS: usize = 8;

/// Where a grammar came from.
pub trait Source {
    /// The inside of the `grammar!` call.
    fn tokens(&self) -> TokenStream;
    fn files(&self) -> &Files;
    /// The text of the file that one of those tokens is in, with `\n` for line ends, and the token's bytes there.
    fn find(&self, span: proc_macro2::Span) -> Option<(Rc<str>, Range<usize>)>;
}

/// A grammar in a text that `proc_macro2` has lexed, and so knows the places in.
pub struct InText<'f, F> {
    pub tokens: TokenStream,
    pub files: &'f Files,
    pub text: Rc<str>,
    /// `Span::byte_range`, which is there only for crates that ask for it.
    pub bytes: F,
}

impl<F: Fn(&proc_macro2::Span) -> Range<usize>> Source for InText<'_, F> {
    fn files(&self) -> &Files {
        self.files
    }

    fn tokens(&self) -> TokenStream {
        self.tokens.clone()
    }

    fn find(&self, span: proc_macro2::Span) -> Option<(Rc<str>, Range<usize>)> {
        Some((Rc::clone(&self.text), (self.bytes)(&span)))
    }
}

/// The steps for all of a grammar's ambiguities together.
#[derive(Clone, Copy, PartialEq)]
pub struct Diligence(u64);

impl Diligence {
    /// What a build can afford.
    pub const BRIEF: Diligence = Diligence(30_000_000);
    pub const THOROUGH: Diligence = Diligence(1_500_000_000);
}

/// An edit that has passed its trial.
pub struct Fix {
    /// What it does, as a command.
    words: String,
    /// Which of the two trees is left, counting from 0.
    keeps: Option<usize>,
    /// None if the source text is not at hand.
    pub edit: Option<TextEdit>,
}

pub struct TextEdit {
    /// Some token of the file.
    pub place: Span,
    /// In order.
    pub replacements: Vec<Replacement>,
    /// The lines that it touches, as they become.
    pub lines: Vec<String>,
}

impl TextEdit {
    pub fn applied_to(&self, file: &str) -> String {
        let mut edited = file.to_owned();
        for Replacement { range, text } in self.replacements.iter().rev() {
            edited.replace_range(range.clone(), text);
        }
        edited
    }
}

/// Adds to each ambiguity's diagnostic its fixes, or else what was learnt. Gives the fixes in that order.
pub fn advise(
    judgement: &mut Judgement,
    compiled: &Compiled,
    source: &dyn Source,
    diligence: Diligence,
) -> Vec<Vec<Fix>> {
    let Judgement { diagnostics, findings, .. } = judgement;
    let mut budget = Budget::new(diligence.0);
    // With steps for only a few copies, the time would be spent in vain.
    if findings.is_empty() || 8 * price_of_copy(compiled) as u64 > diligence.0 {
        let tally = Tally { is_cut_short: true, ..Tally::default() };
        diagnostics.iter_mut().take(findings.len()).for_each(|it| tally.explain(it, diligence));
        return Vec::new();
    }
    let (row, diagrams) = (Row::new(source.tokens(), source.files()), Diagrams::new(compiled));
    let (links, sets) = (Links::new(&diagrams), Sets::new(&diagrams));
    let sampler =
        &mut Sampler::new(compiled, &diagrams, Sentences::new(&diagrams, &links, &sets, TOO_LONG));
    let mut all = Vec::new();
    for (finding, diagnostic) in findings.iter().zip(diagnostics) {
        let candidates = candidates::propose(compiled, &row, finding);
        let trial = Trial { compiled, row: &row, finding, sampler, covering: None, parts: None };
        let share = if all.len() + 1 == findings.len() { budget.left() } else { budget.left() / 2 };
        let (passed, tally) = with_part(&mut budget, share, |part| choose(trial, candidates, part));
        let fixes = passed.into_iter().map(|it| Fix::new(it, &row, source)).collect_vec();
        if fixes.is_empty() {
            tally.explain(diagnostic, diligence);
        }
        diagnostic.helps.splice(0..0, fixes.iter().map(Fix::help));
        all.push(fixes);
    }
    all
}

struct Passed {
    candidate: Candidate,
    keeps: Option<usize>,
    merit: Merit,
}

/// One fix for each tree that can be kept, the better one first.
fn choose(
    mut trial: Trial<'_, '_>,
    candidates: Vec<Candidate>,
    budget: &mut Budget,
) -> (Vec<Passed>, Tally) {
    let (mut passed, mut tally) = (Vec::<Passed>::new(), Tally::default());
    for mut candidate in candidates {
        if budget.is_spent() || passed.iter().filter(|it| it.merit == Merit::Clear).count() == 2 {
            break;
        }
        for _ in 0..=MOST_WIDENINGS {
            let outcome = trial.run(&candidate, budget);
            tally.count(&outcome, &candidate);
            match (outcome, candidate.guard.clone()) {
                (Outcome::Returns(_, more), Some(mut guard))
                    if !more.difference(&guard.tokens).is_empty() =>
                {
                    guard.tokens.insert_all(&more);
                    candidate = guard.candidate(&trial.compiled.grammar);
                    continue;
                }
                (Outcome::Works { keeps, merit }, _) => {
                    passed.retain(|it| it.keeps != keeps || it.merit <= merit);
                    if passed.iter().all(|it| it.keeps != keeps) {
                        let place = passed.partition_point(|it| it.merit <= merit);
                        passed.insert(place, Passed { candidate, keeps, merit });
                    }
                }
                _ => {}
            }
            break;
        }
    }
    tally.is_cut_short = budget.is_spent();
    // A `!` that leaves a part of its rule useless is only a last resort.
    let is_idle = |it: &Passed| it.merit == Merit::Deadening && it.candidate.guard.is_some();
    passed.truncate(if passed.get(1).is_some_and(is_idle) { 1 } else { 2 });
    (passed, tally)
}

fn find(source: &dyn Source, span: Span) -> Option<(Rc<str>, Range<usize>)> {
    match source.files().locate(span.into()) {
        Some((file, range)) => Some((Rc::clone(&source.files().list[file].text), range)),
        None => source.find(span.rust),
    }
}

impl Fix {
    fn new(Passed { candidate, keeps, merit }: Passed, row: &Row, source: &dyn Source) -> Fix {
        let edit = || {
            let place = row.span(candidate.changes.first()?.range.start);
            let file = find(source, place)?.0;
            let bytes =
                |span| find(source, span).filter(|it| Rc::ptr_eq(&it.0, &file)).map(|it| it.1);
            let replacements = row.replacements(&candidate.changes, &file, &bytes)?;
            Some(TextEdit { place, lines: edit::edited_lines(&file, &replacements), replacements })
        };
        let price = if merit == Merit::Deadening {
            ", which may leave a part of a rule useless"
        } else {
            ""
        };
        Fix { edit: edit(), words: candidate.words + price, keeps }
    }

    fn help(&self) -> String {
        let aim = match self.keeps {
            Some(0) => "to keep the first tree",
            Some(_) => "to keep the second tree",
            None => "to leave one tree",
        };
        format!("{aim}, {}", self.deed())
    }

    /// What it does, and the lines as it leaves them.
    pub fn deed(&self) -> String {
        let Some(TextEdit { lines, .. }) = &self.edit else { return self.words.clone() };
        format!(
            "{}:{}",
            self.words,
            String::from_iter(lines.iter().map(|line| format!("\n    {line}")))
        )
    }
}
