//! `cargo check` of a crate that holds a grammar: the first, and one after an edit elsewhere in it.

use std::fs;
use std::process::Command;

use super::cost::Cost;
use crate::Result;
use crate::report::{Finding, number};
use crate::versions::Version;
use crate::workshop::{Workshop, run};

/// The most that a check may take of the release's CPU time.
const SHARE_OF_RELEASED: f64 = 0.4;

/// `source` is the text of a library. Its first check has targets only if `megabytes` is given.
pub fn compare(
    workshop: &Workshop,
    source: &str,
    megabytes: Option<f64>,
    rounds: u32,
) -> Result<Vec<Finding>> {
    let mut costs = [const { Vec::new() }; 4];
    for _ in 0..rounds {
        let ours = check_twice(workshop, Version::Current, source)?;
        let theirs = check_twice(workshop, Version::Released, source)?;
        costs.iter_mut().zip([ours, theirs].concat()).for_each(|(all, cost)| all.push(cost));
    }
    let [first, again, their_first, their_again] = costs.map(|costs| Cost::median(&costs));
    let mut findings = Vec::new();
    if let Some(limit) = megabytes {
        findings.push(first.cpu_against("first check", "released", their_first, SHARE_OF_RELEASED));
        let measure = format!("its peak memory (released: {} MB)", number(their_first.megabytes));
        findings.push(Finding::at_most(measure, first.megabytes, limit, " MB"));
    }
    let what = "check after an unrelated edit";
    findings.push(again.cpu_against(what, "released", their_again, SHARE_OF_RELEASED));
    Ok(findings)
}

fn check_twice(workshop: &Workshop, version: Version, source: &str) -> Result<[Cost; 2]> {
    let name = format!("checked-{}", version.name());
    let mut package = workshop.package(&name, &version.dependencies(workshop)?)?;
    let (dependencies, trial) = (package.folder.join("target"), package.folder.join("trial"));
    package.target = dependencies.clone();
    package.write("src/lib.rs", "")?;
    run(&mut package.cargo(&["check"]))?;

    // The grammar is checked in a copy, so that nothing that rustc or sd keeps reaches the next run.
    if trial.exists() {
        fs::remove_dir_all(&trial)?;
    }
    run(Command::new("cp").arg("-Rp").args([&dependencies, &trial]))?;
    package.target = trial;
    package.write("src/lib.rs", source)?;
    let first = Cost::of(&mut package.cargo(&["check"]))?;
    package.write("src/lib.rs", &format!("{source}\npub fn unrelated() {{}}\n"))?;
    let again = Cost::of(&mut package.cargo(&["check"]))?;
    fs::remove_dir_all(&package.target)?;
    Ok([first, again])
}
