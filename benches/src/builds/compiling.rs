//! Build times by the clock on the wall, with downloads done beforehand.

use std::process::Command;
use std::time::Instant;

use crate::contenders::{Placement, sd_package};
use crate::race::median;
use crate::report::{Finding, number};
use crate::workshop::{Package, Workshop, run};
use crate::{Result, iguana};

/// LALRPOP is set up as in its tutorial, with the built-in lexer.
const LALRPOP_DEPENDENCIES: &str = "\
lalrpop-util = { version = \"0.23.2\", features = [\"lexer\", \"unicode\"] }

[build-dependencies]
lalrpop = \"0.23.2\"
";

/// Cargo builds a path dependency incrementally, which is slower from clean, and one from git or a
/// registry not. LALRPOP comes from a registry, and sd is measured both ways.
pub fn calculator(workshop: &Workshop, rounds: u32) -> Result<Vec<Finding>> {
    let mut ours = workshop.package("calculator-sd", &workshop.sd_dependencies())?;
    ours.write("src/main.rs", include_str!("../../templates/calculator/sd.rs"))?;
    let mut theirs = workshop.package("calculator-lalrpop", LALRPOP_DEPENDENCIES)?;
    theirs.write("build.rs", "fn main() {\n    lalrpop::process_src().unwrap();\n}\n")?;
    theirs.write("src/main.rs", include_str!("../../templates/calculator/lalrpop.rs"))?;
    theirs.write("src/calc.lalrpop", include_str!("../../templates/calculator/calc.lalrpop"))?;
    for package in [&mut ours, &mut theirs] {
        package.target = package.folder.join("target");
        run(&mut package.cargo(&["fetch"]))?;
    }
    let commands = |package: &Package| [package.cargo(&["clean"]), package.cargo(&["build"])];
    let mut fetched = commands(&ours);
    fetched[1].env("CARGO_INCREMENTAL", "0");
    let [fetched, by_path, peer] =
        take_turns([fetched, commands(&ours), commands(&theirs)], rounds)?;
    for package in [&ours, &theirs] {
        let answer = run(&mut package.cargo(&["run", "--", "-2^3^2 / (10 - 2 - 4) + 3 * 7"]))?;
        if answer.trim() != "-107" {
            return Err(format!("{} answers {}", package.name, answer.trim()).into());
        }
    }
    Ok(vec![
        ratio("clean debug build", "lalrpop", [fetched, peer], 0.8),
        ratio("the same as a path dependency", "lalrpop", [by_path, peer], 0.8),
    ])
}

/// Both sides build a library that holds the parser and a program that calls it. Dependencies are
/// built already. sd's time includes the macro; Iguana's leaves out its generator.
pub fn release(workshop: &Workshop, source: &str, rounds: u32) -> Result<Finding> {
    let ours = sd_package(workshop, source, Placement::Library)?;
    let theirs = iguana::package(workshop, source)?;
    ours.build_release()?;
    theirs.build_release()?;
    let commands = |package: &Package, library: &str| {
        let clean = package.cargo(&["clean", "--release", "--package", library]);
        [clean, package.cargo(&["build", "--release"])]
    };
    let their_library = format!("{}-parser", theirs.name);
    let sides = [commands(&ours, &ours.name), commands(&theirs, &their_library)];
    Ok(ratio("release build", "iguana", take_turns(sides, rounds)?, 1.0))
}

/// Each side is a command that cleans and one that builds. Gives the builds' median seconds.
fn take_turns<const N: usize>(mut sides: [[Command; 2]; N], rounds: u32) -> Result<[f64; N]> {
    let mut times = [const { Vec::new() }; N];
    for _ in 0..rounds {
        for ([clean, build], times) in sides.iter_mut().zip(&mut times) {
            run(clean)?;
            let start = Instant::now();
            run(build)?;
            times.push(start.elapsed());
        }
    }
    Ok(times.map(|times| median(&times).as_secs_f64()))
}

fn ratio(what: &str, peer: &str, [ours, theirs]: [f64; 2], limit: f64) -> Finding {
    let measure = format!("{what}, sd ({} s) against {peer} ({} s)", number(ours), number(theirs));
    Finding::at_most(measure, ours / theirs, limit, "×")
}
