//! The programs that race, and how each is built.

use std::path::PathBuf;

use crate::workshop::{Package, Workshop, read};
use crate::{Result, bnf, iguana};

#[derive(Clone)]
pub enum Program {
    ByHand,
    /// A program of the package `peers`.
    Peer(&'static str),
    /// A program of the package `with-sd`.
    Sd(&'static str),
    /// sd's forest for a `.sd` file.
    SdForest(PathBuf),
    /// Iguana's forest for a `.sd` file.
    Iguana(PathBuf),
}

impl Program {
    pub fn build(&self, workshop: &Workshop) -> Result<PathBuf> {
        match self {
            Program::ByHand => workshop.build_member("by-hand", "by-hand"),
            Program::Peer(name) => workshop.build_member("peers", name),
            Program::Sd(name) => workshop.build_member("with-sd", name),
            Program::SdForest(path) => {
                sd_package(workshop, &read(path)?, Placement::Module)?.build_release()
            }
            Program::Iguana(path) => iguana::package(workshop, &read(path)?)?.build_release(),
        }
    }
}

/// Where a package holds its grammar.
pub enum Placement {
    /// In the program, so that only what the program calls is compiled.
    Module,
    /// In a library, so that all of it is compiled.
    Library,
}

/// The package of a contender for the `.sd` grammar `source`.
pub fn sd_package(workshop: &Workshop, source: &str, placement: Placement) -> Result<Package> {
    let (module, start) = bnf::module_and_start(source)?;
    let (name, file, declaration) = match placement {
        Placement::Module => (format!("sd-forest-{module}"), "grammar.rs", "mod grammar;".into()),
        Placement::Library => {
            let name = format!("sd_library_{module}");
            let import = format!("use {name} as grammar;");
            (name, "lib.rs", import)
        }
    };
    let dependencies = workshop.sd_dependencies() + &workshop.contender_dependency();
    let package = workshop.package(&name, &dependencies)?;
    package.write(&format!("src/{file}"), &macro_call(source))?;
    let main = format!(
        "{}\n{declaration}\nuse grammar::{module}::{} as Start;\n",
        include_str!("../templates/sd_forest.rs"),
        bnf::camel_case(start),
    );
    package.write("src/main.rs", &main)?;
    Ok(package)
}

/// The source of a crate or module that holds the `.sd` grammar `source` alone.
pub fn macro_call(source: &str) -> String {
    format!("#![allow(warnings)]\nsd_macros::grammar! {{\n{source}\n}}\n")
}
