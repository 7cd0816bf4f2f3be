//! The rows that measure the compiler's work rather than a parser's.

mod compiling;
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
    /// A clean debug build, against LALRPOP's.
    Calculator,
    /// The size of the code for a `.sd` file, against Iguana's.
    Lines(PathBuf),
    /// A release build of the code for a `.sd` file, against Iguana's.
    Release(PathBuf),
}

impl Build {
    pub fn contenders(&self) -> &'static [&'static str] {
        match self {
            Build::Expansion(..) => &["sd"],
            Build::Calculator => &["sd", "lalrpop"],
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
        if !self.contenders().iter().any(|name| options.wants_contender(name)) {
            return Ok(());
        }
        let rounds = |usual| options.rounds.unwrap_or(usual);
        let findings = match self {
            Build::Expansion(what, limit) => {
                vec![expansion::time(workshop, what, *limit, rounds(3))?]
            }
            Build::Calculator => compiling::calculator(workshop, rounds(3))?,
            Build::Lines(path) => lines::compare(workshop, &read(path)?)?,
            Build::Release(path) => vec![compiling::release(workshop, &read(path)?, rounds(1))?],
        };
        findings.into_iter().for_each(|finding| report.finding(row, finding));
        Ok(())
    }
}
