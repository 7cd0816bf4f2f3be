//! Measures recovery: breaks the Lua, Pascal and JSON files of some folders at random, and counts how
//! often there is one error for each mistake, and how often the tree is that of the original.
//!
//! `cargo run --release --example recovery_rates -- [--verbose] [--only=WORDS] FOLDER...`
//!
//! `--only` keeps the rows whose title holds those words, and `--verbose` shows each trial that fails.

#[allow(dead_code, reason = "only the start rule is used")]
#[path = "json/grammar.rs"]
mod json;
#[allow(dead_code, reason = "only the start rule is used")]
#[path = "lua/grammar.rs"]
mod lua;
#[allow(dead_code, reason = "only the start rule is used")]
#[path = "pascal/grammar.rs"]
mod pascal;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::path::PathBuf;

use fastrand::Rng;
use sd_runtime::{Error, WalkEvent};

/// Broken texts for each language and row.
const TRIALS: usize = 500;

/// Each row's title, the mistakes that it picks from, and how many it makes in one file.
const ROWS: [(&str, &[Mistake], usize); 10] = [
    ("A token dropped", &[Mistake::Drop], 1),
    ("A token doubled", &[Mistake::Double], 1),
    ("Two neighbours swapped", &[Mistake::Swap], 1),
    ("A token replaced by another", &[Mistake::Replace], 1),
    ("Three of those", &[Mistake::Drop, Mistake::Double, Mistake::Swap, Mistake::Replace], 3),
    ("A block's closer dropped", &[Mistake::DropCloser], 1),
    ("Two closers dropped", &[Mistake::DropCloser], 2),
    ("A line of closers dropped", &[Mistake::DropLine], 1),
    ("Two lines of closers dropped", &[Mistake::DropLine], 2),
    ("A quote dropped", &[Mistake::DropQuote], 1),
];

#[derive(Clone, Copy, PartialEq)]
enum Mistake {
    Drop,
    Double,
    /// With the next token.
    Swap,
    /// By some other token of the file.
    Replace,
    /// `end`, or in JSON `}`.
    DropCloser,
    /// One that holds only closers and separators, such as `end)` or `},`.
    DropLine,
    DropQuote,
}

struct Language {
    name: &'static str,
    extension: &'static str,
    closer: &'static str,
    is_valid: fn(&str) -> bool,
    parse: fn(&str) -> (Outline, Vec<Error>),
}

macro_rules! language {
    ($name:literal, $extension:literal, $closer:literal, $rule:path) => {{
        use $rule as Rule;
        Language {
            name: $name,
            extension: $extension,
            closer: $closer,
            is_valid: |text| Rule::recognize(text).is_ok(),
            parse: |text| {
                let (tree, errors) = Rule::parse_tree_recovering(text);
                (Outline::of(&mut tree.walk()), errors)
            },
        }
    }};
}

struct Outline {
    tokens: Vec<Range<usize>>,
    /// A hash of the nodes and the kinds of the tokens. An inserted token has no text to compare.
    shape: u64,
}

impl Outline {
    fn of(events: &mut dyn Iterator<Item = WalkEvent<'_, '_>>) -> Outline {
        let (mut tokens, mut hasher) = (Vec::new(), DefaultHasher::new());
        for event in events {
            match event {
                WalkEvent::Enter(node) => (node.name(), node.alternative()).hash(&mut hasher),
                WalkEvent::Token(token) => {
                    tokens.push(token.span().range());
                    token.name().hash(&mut hasher);
                }
                WalkEvent::Leave(_) => ")".hash(&mut hasher),
                _ => {}
            }
        }
        Outline { tokens, shape: hasher.finish() }
    }
}

struct File {
    path: PathBuf,
    text: String,
    outline: Outline,
}

/// What to replace, and with what.
type Edit = (Range<usize>, String);

impl File {
    /// So many mistakes, if each of the first that are tried breaks the file. Those that any token can
    /// have are made each in its own part of the file.
    fn edits(
        &self,
        language: &Language,
        mistakes: &[Mistake],
        count: usize,
        random: &mut Rng,
    ) -> Option<Vec<Edit>> {
        let part = self.outline.tokens.len() / count;
        let edit = |index: usize| {
            let mistake = mistakes[random.usize(..mistakes.len())];
            // The gap keeps the edits from overlapping.
            let edit =
                self.edit(language, mistake, index * part..(index + 1) * part - 2, random)?;
            (!(language.is_valid)(&self.with(std::slice::from_ref(&edit)))).then_some(edit)
        };
        let mut edits = (0..count).map(edit).collect::<Option<Vec<Edit>>>()?;
        edits.sort_by_key(|edit| edit.0.start);
        edits.windows(2).all(|pair| pair[0].0 != pair[1].0).then_some(edits)
    }

    fn edit(
        &self,
        language: &Language,
        mistake: Mistake,
        among: Range<usize>,
        random: &mut Rng,
    ) -> Option<Edit> {
        let tokens = &self.outline.tokens;
        let text = |range: &Range<usize>| &self.text[range.clone()];
        let mut dropping = |piece: &dyn Fn(&Range<usize>) -> Vec<Range<usize>>| {
            let pieces = Vec::from_iter(tokens.iter().flat_map(piece));
            Some((random.choice(pieces)?, String::new()))
        };
        match mistake {
            Mistake::DropCloser => {
                let is_closer = |it: &Range<usize>| text(it).eq_ignore_ascii_case(language.closer);
                return dropping(&|token| Vec::from_iter(is_closer(token).then(|| token.clone())));
            }
            Mistake::DropLine => return dropping(&|it| Vec::from_iter(self.line_of_closers(it))),
            Mistake::DropQuote => {
                return dropping(&|token| match text(token).starts_with(['"', '\'']) {
                    true => vec![token.start..token.start + 1, token.end - 1..token.end],
                    false => Vec::new(),
                });
            }
            _ => {}
        }
        let index = random.usize(among);
        let (this, next) = (tokens[index].clone(), tokens.get(index + 1)?);
        Some(match mistake {
            Mistake::Double => (this.clone(), format!("{0} {0}", text(&this))),
            Mistake::Swap => {
                let between = text(&(this.end..next.start));
                (this.start..next.end, format!(" {} {between}{} ", text(next), text(&this)))
            }
            Mistake::Replace => (this, format!(" {} ", text(random.choice(tokens)?))),
            _ => (this, " ".to_string()),
        })
    }

    /// The line that the token starts, if it holds only closers and separators.
    fn line_of_closers(&self, token: &Range<usize>) -> Option<Range<usize>> {
        let first = self.text[token.clone()].to_ascii_lowercase();
        let before = self.text[..token.start].trim_end_matches([' ', '\t']);
        if !["end", "}", "]", ")"].contains(&&*first) || !before.ends_with('\n') {
            return None;
        }
        let line = before.len()..token.start + self.text[token.start..].find('\n')? + 1;
        let signs = self.text[line.clone()].to_ascii_lowercase().replace("end", "");
        signs.chars().all(|it| it.is_whitespace() || "}]),;".contains(it)).then_some(line)
    }

    fn with(&self, edits: &[Edit]) -> String {
        let mut text = self.text.clone();
        edits.iter().rev().for_each(|(range, new)| text.replace_range(range.clone(), new));
        text
    }
}

fn measure(
    language: &Language,
    files: &[File],
    (title, mistakes, count): (&str, &[Mistake], usize),
    is_verbose: bool,
) {
    let random = &mut Rng::with_seed(1);
    let (mut trials, mut exact, mut original) = (0, 0, 0);
    for file in files.iter().cycle().take(100 * TRIALS) {
        let Some(edits) = file.edits(language, mistakes, count, random) else { continue };
        let (outline, errors) = (language.parse)(&file.with(&edits));
        let (is_exact, is_original) = (errors.len() == count, outline.shape == file.outline.shape);
        if is_verbose && !(is_exact && is_original) {
            eprintln!("{}: {} errors", file.path.display(), errors.len());
            for (range, new) in &edits {
                let line = file.text[..range.start].split('\n').count();
                eprintln!("  line {line}: {:?} became {new:?}", &file.text[range.clone()]);
            }
            errors.iter().for_each(|error| eprintln!("    {error}"));
        }
        trials += 1;
        exact += usize::from(is_exact);
        original += usize::from(is_original);
        if trials == TRIALS {
            break;
        }
    }
    if trials > 0 {
        let [exact, original] = [exact, original].map(|part| 100.0 * part as f64 / trials as f64);
        println!("| {} | {title} | {trials} | {exact:.1}% | {original:.1}% |", language.name);
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (mut paths, mut is_verbose, mut only) = (Vec::new(), false, String::new());
    for argument in std::env::args().skip(1) {
        if argument == "--verbose" {
            is_verbose = true;
        } else if let Some(words) = argument.strip_prefix("--only=") {
            only = words.to_owned();
        } else {
            let entries = std::fs::read_dir(&argument).map_err(|it| format!("{argument}: {it}"))?;
            for entry in entries {
                paths.push(entry?.path());
            }
        }
    }
    if paths.is_empty() {
        return Err("give one or more folders of .lua, .pas or .json files".into());
    }
    paths.sort();

    println!("| Files | Mistakes | Trials | As many errors as mistakes | The original tree |");
    println!("|---|---|---|---|---|");
    for language in [
        language!("Lua", "lua", "end", lua::lua::Chunk),
        language!("Pascal", "pas", "end", pascal::pascal::Program),
        language!("JSON", "json", "}", json::json::Value),
    ] {
        let mut files = Vec::new();
        for path in
            paths.iter().filter(|it| it.extension().is_some_and(|it| it == language.extension))
        {
            let text = String::from_utf8_lossy(&std::fs::read(path)?).into_owned();
            let (outline, errors) = (language.parse)(&text);
            match errors.first() {
                Some(error) => eprintln!("left out {}:{error}", path.display()),
                None if outline.tokens.len() < 10 => {
                    eprintln!("left out {}: too short", path.display());
                }
                None => files.push(File { path: path.clone(), text, outline }),
            }
        }
        for row in ROWS.into_iter().filter(|row| row.0.contains(&only)) {
            measure(&language, &files, row, is_verbose);
        }
    }
    Ok(())
}
