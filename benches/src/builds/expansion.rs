//! Runs the macro as a user's debug build does, and stops the compiler after it.

use std::path::PathBuf;
use std::time::Duration;

use crate::Result;
use crate::contenders::macro_call;
use crate::race::median;
use crate::report::Finding;
use crate::versions::Version;
use crate::workshop::{Workshop, read};

pub enum Expanded {
    /// A Rust file that calls the macro.
    Module(PathBuf),
    /// A `.sd` file.
    Grammar(PathBuf),
}

impl Expanded {
    /// The text of a library that holds the grammar.
    pub fn source(&self) -> Result<String> {
        match self {
            Expanded::Module(path) => read(path),
            Expanded::Grammar(path) => Ok(macro_call(&read(path)?)),
        }
    }
}

pub struct Expansion {
    pub code: String,
    /// rustc's own figure for all macros of the crate: it includes loading sd's, and the standard
    /// derives on the types that it makes.
    pub time: Duration,
    /// Whether the macro refused the grammar as ambiguous. Any other error is a failure.
    pub ambiguous: bool,
}

pub fn time(workshop: &Workshop, what: &Expanded, limit: f64, rounds: u32) -> Result<Finding> {
    let source = what.source()?;
    let runs = (0..rounds).map(|_| expand(workshop, &source)).collect::<Result<Vec<_>>>()?;
    let times: Vec<Duration> = runs.iter().map(|run| run.time).collect();
    let note = if runs[0].ambiguous { ", with an ambiguity error" } else { "" };
    let seconds = median(&times).as_secs_f64();
    Ok(Finding::at_most(format!("unoptimised expansion{note}"), seconds, limit, " s"))
}

/// Expands the library whose text is `source`.
pub fn expand(workshop: &Workshop, source: &str) -> Result<Expansion> {
    let mut package = workshop.package("expanded", &Version::Current.dependencies(workshop)?)?;
    // Setting RUSTC_BOOTSTRAP makes cargo rebuild proc-macro2, and with it all of sd.
    package.target = package.folder.join("target");
    package.write("src/lib.rs", source)?;
    // With these flags rustc writes no file, so cargo runs it every time.
    let flags = ["rustc", "--profile", "check", "--", "-Zunpretty=expanded", "-Ztime-passes"];
    let output = package.cargo(&flags).env("RUSTC_BOOTSTRAP", &package.name).output()?;
    let log = String::from_utf8_lossy(&output.stderr);

    let is_error = |line: &&str| line.starts_with("error") && !line.contains("could not compile");
    let errors: Vec<&str> = log.lines().filter(is_error).collect();
    let ambiguous = !errors.is_empty() && errors.iter().all(|error| error.contains("ambigu"));
    match expansion_time(&log) {
        Some(time) if output.status.success() || ambiguous => {
            Ok(Expansion { code: String::from_utf8(output.stdout)?, time, ambiguous })
        }
        _ => {
            log.lines().filter(|line| !line.starts_with("time:")).for_each(|l| eprintln!("{l}"));
            Err(errors.first().copied().unwrap_or("rustc gave no time for the expansion").into())
        }
    }
}

fn expansion_time(log: &str) -> Option<Duration> {
    let line = log.lines().find(|line| line.ends_with("macro_expand_crate"))?;
    let seconds = line.strip_prefix("time:")?.split(';').next()?;
    Some(Duration::from_secs_f64(seconds.trim().parse().ok()?))
}
