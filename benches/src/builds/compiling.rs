//! Build times, with downloads done beforehand.

use std::path::Path;
use std::process::Command;

use super::cost::Cost;
use crate::contenders::{Placement, sd_package};
use crate::report::{Finding, number};
use crate::versions::Version;
use crate::worker::Worker;
use crate::workshop::{Package, Workshop, read, run};
use crate::{Result, iguana};

const PEST_DEPENDENCIES: &str = "pest = \"2.9.7\"\npest_derive = \"2.9.7\"\n";

/// LALRPOP is set up as in its tutorial, with the built-in lexer.
const LALRPOP_DEPENDENCIES: &str = "\
lalrpop-util = { version = \"0.23.2\", features = [\"lexer\", \"unicode\"] }

[build-dependencies]
lalrpop = \"0.23.2\"
";

/// Cargo builds a path dependency incrementally, which is slower from clean, and one from git or a
/// registry not. The peers come from a registry, and sd is measured both ways.
pub fn calculator(workshop: &Workshop, rounds: u32) -> Result<Vec<Finding>> {
    let package = |name: &str, dependencies: &str, main: &str| -> Result<Package> {
        let mut package = workshop.package(&format!("calculator-{name}"), dependencies)?;
        package.write("src/main.rs", main)?;
        package.target = package.folder.join("target");
        run(&mut package.cargo(&["fetch"]))?;
        Ok(package)
    };
    let with_sd = |version: Version| {
        let main = include_str!("../../templates/calculator/sd.rs");
        package(version.name(), &version.dependencies(workshop)?, main)
    };
    let (ours, released) = (with_sd(Version::Current)?, with_sd(Version::Released)?);
    let pest =
        package("pest", PEST_DEPENDENCIES, include_str!("../../templates/calculator/pest.rs"))?;
    pest.write("src/calc.pest", include_str!("../../templates/calculator/calc.pest"))?;
    let main = include_str!("../../templates/calculator/lalrpop.rs");
    let lalrpop = package("lalrpop", LALRPOP_DEPENDENCIES, main)?;
    lalrpop.write("build.rs", "fn main() {\n    lalrpop::process_src().unwrap();\n}\n")?;
    lalrpop.write("src/calc.lalrpop", include_str!("../../templates/calculator/calc.lalrpop"))?;

    let as_path = |package: &Package| vec![package.cargo(&["clean"]), package.cargo(&["build"])];
    let as_fetched = |package: &Package| {
        let mut commands = as_path(package);
        commands[1].env("CARGO_INCREMENTAL", "0");
        commands
    };
    let sides = [
        as_fetched(&ours),
        as_path(&ours),
        as_fetched(&released),
        as_fetched(&pest),
        as_fetched(&lalrpop),
    ];
    let [fetched, by_path, of_released, of_pest, of_lalrpop] = take_turns(sides, rounds)?;
    for package in [&ours, &released, &pest, &lalrpop] {
        let answer =
            run(Command::new(package.program("debug")).arg("-2^3^2 / (10 - 2 - 4) + 3 * 7"))?;
        if answer.trim() != "-107" {
            return Err(format!("{} answers {}", package.name, answer.trim()).into());
        }
    }
    Ok(vec![
        fetched.cpu_against("clean debug build", "released", of_released, 0.7),
        fetched.cpu_against("clean debug build", "pest", of_pest, 1.0),
        fetched.wall_against("clean debug build", "lalrpop", of_lalrpop, 0.8),
        by_path.wall_against("the same as a path dependency", "lalrpop", of_lalrpop, 0.8),
    ])
}

/// Builds all the code for a grammar without optimisation, and has it parse the text.
pub fn parses(workshop: &Workshop, grammar: &Path, text: &Path) -> Result<Finding> {
    let package = sd_package(workshop, Version::Current, grammar, Placement::Library, &[])?;
    run(&mut package.cargo(&["build", "--package", "sd-macros", "--package", "sd-runtime"]))?;
    run(&mut package.cargo(&["clean", "--package", &package.name]))?;
    run(&mut package.forget_analyses("debug"))?;
    let cost = Cost::of(&mut package.cargo(&["build"]))?;
    Worker::start(&package.program("debug"), "forest", &[text.into()])?.time()?;
    let (seconds, megabytes) = (number(cost.cpu_seconds), number(cost.megabytes));
    let measure = format!("a debug build ({seconds} s of CPU time, {megabytes} MB), and its text");
    Ok(Finding { measure, result: "parses".into(), target: "parses".into(), met: true })
}

/// Both sides build a library that holds the parser and a program that calls it. Dependencies are
/// built already. sd's time includes the macro; Iguana's leaves out its generator.
pub fn release(workshop: &Workshop, grammar: &Path, rounds: u32) -> Result<Finding> {
    let ours = sd_package(workshop, Version::Current, grammar, Placement::Library, &[])?;
    let theirs = iguana::package(workshop, &read(grammar)?)?;
    ours.build_release()?;
    theirs.build_release()?;
    let commands = |package: &Package, library: &str| {
        let clean = package.cargo(&["clean", "--release", "--package", library]);
        vec![clean, package.forget_analyses("release"), package.cargo(&["build", "--release"])]
    };
    let their_library = format!("{}-parser", theirs.name);
    let sides = [commands(&ours, &ours.name), commands(&theirs, &their_library)];
    let [ours, theirs] = take_turns(sides, rounds)?;
    Ok(ours.wall_against("release build", "iguana", theirs, 1.0))
}

/// Each side is commands that clean, and last one that builds. Gives the builds' median costs.
fn take_turns<const N: usize>(mut sides: [Vec<Command>; N], rounds: u32) -> Result<[Cost; N]> {
    let mut costs = [const { Vec::new() }; N];
    for _ in 0..rounds {
        for (commands, costs) in sides.iter_mut().zip(&mut costs) {
            let (build, cleans) = commands.split_last_mut().ok_or("a side has no commands")?;
            for clean in cleans {
                run(clean)?;
            }
            costs.push(Cost::of(build)?);
        }
    }
    Ok(costs.map(|costs| Cost::median(&costs)))
}
