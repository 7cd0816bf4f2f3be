//! `cargo sd diagram`

mod markdown;
mod page;

use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};

use sd_grammar::model::{ComponentId, Grammar, Rule};
use sd_pictures::Artist;

use crate::failure::Failure;
use crate::source::{FileOptions, GrammarFile};

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    file: FileOptions,
    /// Where to write. Several grammars get a directory each in it
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

/// Prints the path of each page.
pub fn run(options: &Options, out: &mut dyn Write) -> Result<(), Failure> {
    let GrammarFile { text, grammars } = GrammarFile::open(&options.file)?;
    let compiled: Vec<_> = grammars.into_iter().map(|found| found.compile(&text)).collect();
    let compiled = compiled.into_iter().collect::<Result<Vec<_>, _>>()?;
    let (mut directories, mut pages) = (FileNames::default(), Vec::new());
    for grammar in compiled.iter().map(|compiled| compiled.as_written()) {
        let directory = match compiled.len() {
            1 => options.out.clone(),
            _ => options.out.join(directories.take(&grammar.module.name.text)),
        };
        pages.push(write_all(grammar, &directory)?);
    }
    Ok(pages.iter().try_for_each(|page| writeln!(out, "{}", page.display()))?)
}

fn write_all(grammar: &Grammar, directory: &Path) -> Result<PathBuf, Failure> {
    let unwritable =
        |path: &Path, error| Failure::unable(format!("cannot write {}: {error}", path.display()));
    let write = |name: String, content: String| {
        let path = directory.join(name);
        std::fs::write(&path, content + "\n").map_err(|error| unwritable(&path, error))?;
        Ok(path)
    };
    std::fs::create_dir_all(directory).map_err(|error| unwritable(directory, error))?;
    let (artist, mut names) = (Artist { grammar, link: &|_| None }, FileNames::default());
    for rule in grammar.rule_ids() {
        let Rule { name, stem, .. } = &grammar.rules[rule];
        write(names.take(stem.as_ref().unwrap_or(&name.text)) + ".svg", artist.rule(rule))?;
    }
    for component in (0..grammar.components.len()).map(ComponentId::new) {
        let first = sd_pictures::entries(grammar, component).next();
        let first = first.map_or("", |(rule, _)| &grammar.rules[rule].name.text);
        write(names.take(&format!("diagram-{first}")) + ".svg", artist.component(component))?;
    }
    write("index.html".to_owned(), page::write(grammar))
}

/// Names that are distinct and legal on every file system.
#[derive(Default)]
struct FileNames {
    /// In lower case.
    taken: BTreeSet<String>,
}

impl FileNames {
    const MOST_BYTES: usize = 120;

    fn take(&mut self, wish: &str) -> String {
        let wish = &wish[..wish.floor_char_boundary(Self::MOST_BYTES)];
        let (mut name, mut number) = (wish.to_owned(), 1);
        while is_windows_device(&name.to_lowercase()) || !self.taken.insert(name.to_lowercase()) {
            number += 1;
            name = format!("{wish}-{number}");
        }
        name
    }
}

fn is_windows_device(name: &str) -> bool {
    let port = name.strip_suffix(|last: char| last.is_ascii_digit());
    matches!(name, "aux" | "con" | "nul" | "prn") || matches!(port, Some("com" | "lpt"))
}
