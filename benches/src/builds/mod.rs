//! The rows that measure the compiler's work rather than a parser's.

mod checking;
mod compiling;
mod cost;
mod expansion;
mod lines;

use std::path::PathBuf;

pub use expansion::Expanded;

use crate::Result;
use crate::options::Options;
use crate::report::Report;
use crate::workshop::{Workshop, read};

pub enum Build {
    /// The macro's unoptimised run, and its limit in seconds.
    Expansion(Expanded, f64),
    /// A clean debug build, against the release's, pest's and LALRPOP's.
    Calculator,
    /// `cargo check`, against the release's, and the limit of the first one in megabytes.
    Check(Expanded, Option<f64>),
    /// A debug build of a `.sd` file, which must then parse the text.
    Parses { grammar: PathBuf, text: PathBuf },
    /// The size of the code for a `.sd` file, against Iguana's.
    Lines(PathBuf),
    /// A release build of the code for a `.sd` file, against Iguana's.
    Release(PathBuf),
}

impl Build {
    pub fn contenders(&self) -> &'static [&'static str] {
        match self {
            Build::Expansion(..) | Build::Parses { .. } => &["sd"],
            Build::Calculator => &["sd", "released", "pest", "lalrpop"],
            Build::Check(..) => &["sd", "released"],
            Build::Lines(_) | Build::Release(_) => &["sd", "iguana"],
        }
    }

    pub fn run(
        &self,
        row: &str,
        workshop: &Workshop,
        options: &Options,
        report: &mut Report,
    ) -> Result<()> {
        // These rows are ratios, so they run whole or not at all.
        let names = || self.contenders().iter();
        if !names().any(|name| options.wants_contender(name))
            || names().any(|name| options.skips(name))
        {
            return Ok(());
        }
        let rounds = |usual| options.rounds.unwrap_or(usual);
        let findings = match self {
            Build::Expansion(what, limit) => {
                vec![expansion::time(workshop, what, *limit, rounds(3))?]
            }
            Build::Calculator => compiling::calculator(workshop, rounds(1))?,
            Build::Check(what, megabytes) => {
                checking::compare(workshop, &what.source()?, *megabytes, rounds(1))?
            }
            Build::Parses { grammar, text } => vec![compiling::parses(workshop, grammar, text)?],
            Build::Lines(path) => lines::compare(workshop, &read(path)?)?,
            Build::Release(path) => vec![compiling::release(workshop, path, rounds(1))?],
        };
        findings.into_iter().for_each(|finding| report.finding(row, finding));
        Ok(())
    }
}
