//! The command line.

use std::path::PathBuf;

use crate::Result;

pub const USAGE: &str = "\
usage: cargo run --release -- [OPTION]… [ROW]…

A ROW is a row's name or a leading part of it: `json`, `json/twitter`. Without one, all rows run
but those under `build`, which take minutes. `all` runs those too.

  --corpora FOLDER  real inputs and grammars; see README.md
  --only NAME,…     only these contenders; `sd` stands for all of sd's, and `released` for
                    the same programs on the last release
  --skip NAME,…     leave out these rows and contenders
  --rounds N        time each contender N times
  --commands N      build, and print for each contender a command that parses N times
  --list            print the rows and their contenders
";

#[derive(Default)]
pub struct Options {
    pub rows: Vec<String>,
    pub corpora: Option<PathBuf>,
    pub only: Vec<String>,
    pub skip: Vec<String>,
    pub rounds: Option<u32>,
    pub commands: Option<u32>,
    pub list: bool,
    pub help: bool,
}

impl Options {
    pub fn parse(mut arguments: impl Iterator<Item = String>) -> Result<Options> {
        let mut options = Options::default();
        while let Some(argument) = arguments.next() {
            let mut value = || arguments.next().ok_or(format!("{argument} needs a value"));
            match argument.as_str() {
                "--corpora" => options.corpora = Some(folder(&value()?)?),
                "--only" => options.only.extend(value()?.split(',').map(String::from)),
                "--skip" => options.skip.extend(value()?.split(',').map(String::from)),
                "--rounds" => options.rounds = Some(count(&value()?)?),
                "--commands" => options.commands = Some(count(&value()?)?),
                "--list" => options.list = true,
                "--help" | "-h" => options.help = true,
                _ if argument.starts_with('-') => {
                    return Err(format!("unknown option {argument}; try --help").into());
                }
                _ => options.rows.push(argument),
            }
        }
        Ok(options)
    }

    pub fn wants_contender(&self, name: &str) -> bool {
        (self.only.is_empty() || self.only.iter().any(|wanted| covers(wanted, name)))
            && !self.skips(name)
    }

    /// Whether a row or a contender of this name is left out.
    pub fn skips(&self, name: &str) -> bool {
        self.skip.iter().any(|skipped| covers(skipped, name))
    }
}

/// Whether `prefix` is `name`, or its first parts.
pub fn covers(prefix: &str, name: &str) -> bool {
    name.strip_prefix(prefix).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

fn folder(path: &str) -> Result<PathBuf> {
    let folder = std::path::absolute(path)?;
    if folder.is_dir() { Ok(folder) } else { Err(format!("{path} is not a folder").into()) }
}

fn count(text: &str) -> Result<u32> {
    Ok(text.parse().ok().filter(|&n| n > 0).ok_or(format!("{text} is not a positive number"))?)
}
