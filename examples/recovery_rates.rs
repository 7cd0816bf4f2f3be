//! Measures recovery: breaks the Lua and Pascal files of some folders at random, and counts how often
//! a tree comes back and how many errors are reported.
//!
//! `cargo run --release --example recovery_rates -- [--verbose] FOLDER...`

#[allow(dead_code, reason = "only the start rule is used")]
#[path = "lua/grammar.rs"]
mod lua;
#[allow(dead_code, reason = "only the start rule is used")]
#[path = "pascal/grammar.rs"]
mod pascal;

use std::ops::Range;
use std::path::PathBuf;

use sd_runtime::{Error, WalkEvent};

/// Broken texts for each language and kind of mistake.
const TRIALS: usize = 500;

struct Language {
    extension: &'static str,
    tokens: fn(&str) -> Result<Vec<Range<usize>>, Error>,
    is_valid: fn(&str) -> bool,
    recover: fn(&str) -> (bool, Vec<Error>),
}

macro_rules! language {
    ($extension:literal, $rule:path) => {{
        use $rule as Rule;
        Language {
            extension: $extension,
            tokens: |text| Ok(Rule::parse_tree(text)?.walk().filter_map(token_range).collect()),
            is_valid: |text| Rule::recognize(text).is_ok(),
            recover: |text| {
                let (tree, errors) = Rule::parse_recovering(text);
                (tree.is_some(), errors)
            },
        }
    }};
}

fn token_range(event: WalkEvent<'_, '_>) -> Option<Range<usize>> {
    match event {
        WalkEvent::Token(token) => Some(token.span().range()),
        _ => None,
    }
}

#[derive(Clone, Copy, Debug)]
enum Mistake {
    Drop,
    Double,
    /// With the next token.
    Swap,
    /// By some other token of the file.
    Replace,
}

const MISTAKES: [Mistake; 4] = [Mistake::Drop, Mistake::Double, Mistake::Swap, Mistake::Replace];

struct File {
    text: String,
    tokens: Vec<Range<usize>>,
}

/// What to replace, and with what.
type Edit = (Range<usize>, String);

impl File {
    /// A mistake at one of these tokens that breaks the file, if the first try does.
    fn edit(
        &self,
        language: &Language,
        mistake: Mistake,
        among: Range<usize>,
        random: &mut fastrand::Rng,
    ) -> Option<Edit> {
        let index = random.usize(among);
        let (this, next) = (self.tokens[index].clone(), self.tokens.get(index + 1)?);
        let text = |range: &Range<usize>| &self.text[range.clone()];
        let edit = match mistake {
            Mistake::Drop => (this, " ".to_string()),
            Mistake::Double => (this.clone(), format!("{0} {0}", text(&this))),
            Mistake::Swap => {
                let between = text(&(this.end..next.start));
                (this.start..next.end, format!(" {} {between}{} ", text(next), text(&this)))
            }
            Mistake::Replace => (this, format!(" {} ", text(random.choice(&self.tokens)?))),
        };
        (!(language.is_valid)(&self.with(std::slice::from_ref(&edit)))).then_some(edit)
    }

    fn with(&self, edits: &[Edit]) -> String {
        let mut text = self.text.clone();
        edits.iter().rev().for_each(|(range, new)| text.replace_range(range.clone(), new));
        text
    }
}

/// Prints one row: each trial makes `count` mistakes, each in its own part of one file.
fn measure(language: &Language, files: &[File], mistakes: &[Mistake], count: usize, verbose: bool) {
    let random = &mut fastrand::Rng::with_seed(1);
    let (mut trials, mut trees, mut exact, mut total) = (0, 0, 0, 0);
    for file in files.iter().cycle().take(100 * TRIALS) {
        let part = file.tokens.len() / count;
        let edit = |index: usize| {
            let mistake = mistakes[random.usize(..mistakes.len())];
            // The gap keeps the edits from overlapping.
            file.edit(language, mistake, index * part..(index + 1) * part - 2, random)
        };
        let Some(edits) = (0..count).map(edit).collect::<Option<Vec<Edit>>>() else { continue };
        let (has_tree, errors) = (language.recover)(&file.with(&edits));
        if verbose && (!has_tree || errors.len() != count) {
            for (range, new) in &edits {
                let line = file.text[..range.start].split('\n').count();
                eprintln!("line {line}: {:?} became {new:?}", &file.text[range.clone()]);
            }
            errors.iter().for_each(|error| eprintln!("    {error}"));
        }
        trials += 1;
        trees += usize::from(has_tree);
        exact += usize::from(errors.len() == count);
        total += errors.len();
        if trials == TRIALS {
            break;
        }
    }
    let share = |part: usize| 100.0 * part as f64 / trials as f64;
    println!(
        "| {} | {count} of {mistakes:?} | {trials} | {:.1}% | {:.1}% | {:.2} |",
        language.extension,
        share(trees),
        share(exact),
        share(total) / 100.0,
    );
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (flags, folders): (Vec<String>, _) =
        std::env::args().skip(1).partition(|it| it == "--verbose");
    if folders.is_empty() {
        return Err("give one or more folders of .lua or .pas files".into());
    }
    let mut paths: Vec<PathBuf> = Vec::new();
    for folder in folders {
        for entry in std::fs::read_dir(folder)? {
            paths.push(entry?.path());
        }
    }
    paths.sort();

    println!("| Files | Mistakes | Trials | A tree | As many errors as mistakes | Mean errors |");
    println!("|---|---|---|---|---|---|");
    for language in [language!("lua", lua::lua::Chunk), language!("pas", pascal::pascal::Program)] {
        let mut files = Vec::new();
        for path in
            paths.iter().filter(|it| it.extension().is_some_and(|it| it == language.extension))
        {
            let text = String::from_utf8_lossy(&std::fs::read(path)?).into_owned();
            match (language.tokens)(&text) {
                Ok(tokens) if tokens.len() >= 10 => files.push(File { text, tokens }),
                Ok(_) => eprintln!("left out {}: too short", path.display()),
                Err(error) => eprintln!("left out {}:{error}", path.display()),
            }
        }
        if !files.is_empty() {
            MISTAKES.iter().for_each(|&it| measure(&language, &files, &[it], 1, !flags.is_empty()));
            measure(&language, &files, &MISTAKES, 3, !flags.is_empty());
        }
    }
    Ok(())
}
