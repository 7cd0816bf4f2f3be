//! The programs that race, and how each is built.

use std::path::{Path, PathBuf};

use crate::versions::Version;
use crate::workshop::{Package, Workshop, read};
use crate::{Result, bnf, iguana, libpg_query};

#[derive(Clone)]
pub enum Program {
    ByHand,
    /// A program of the package `peers`.
    Peer(&'static str),
    /// Iguana's forest for a `.sd` file.
    Iguana(PathBuf),
    LibpgQuery,
    /// A peer that is slow to build and so no member: its program in `templates/`, and the lines of
    /// a manifest that it depends on.
    Template(&'static str, &'static str),
    Sd(Version, SdProgram),
}

#[derive(Clone)]
pub enum SdProgram {
    /// A program of the package `with-sd`.
    Member(&'static str),
    /// The forest for a `.sd` file.
    Forest(PathBuf),
    /// The forest and both kinds of tree, for PostgreSQL's `.sd` file.
    Postgres(PathBuf),
    /// The typed tree of a rule in a `.rs` file, as the grammar is and with `#[owned]`.
    Owned(PathBuf, &'static str),
    /// The typed tree of the Python example.
    Python,
}

impl Program {
    pub fn build(&self, workshop: &Workshop) -> Result<PathBuf> {
        match self {
            Program::ByHand => workshop.build_member("by-hand", "by-hand"),
            Program::Peer(name) => workshop.build_member("peers", name),
            Program::Iguana(path) => iguana::package(workshop, &read(path)?)?.build_release(),
            Program::LibpgQuery => libpg_query::package(workshop)?.build_release(),
            Program::Template(name, dependencies) => {
                template_package(workshop, name, dependencies)?.build_release()
            }
            Program::Sd(version, program) => program.package(workshop, *version)?.build_release(),
        }
    }

    /// The same program on the released sd, if it is one of sd's.
    pub fn released(&self) -> Option<Program> {
        match self {
            // These use notation or functions that the release lacks.
            Program::Sd(_, SdProgram::Member("blocks" | "toml" | "lua/manual" | "lua/broken")) => {
                None
            }
            Program::Sd(_, SdProgram::Owned(..) | SdProgram::Python) => None,
            Program::Sd(_, program) => Some(Program::Sd(Version::Released, program.clone())),
            _ => None,
        }
    }
}

impl SdProgram {
    /// Both versions get a package of the same form, so that they are built alike.
    fn package(&self, workshop: &Workshop, version: Version) -> Result<Package> {
        match self {
            SdProgram::Member(main) => member_package(workshop, version, main),
            SdProgram::Forest(path) => sd_package(workshop, version, path, Placement::Module, &[]),
            SdProgram::Owned(path, start) => owned_package(workshop, version, path, start),
            SdProgram::Python => {
                let name = "sd_python";
                let package = template_package(workshop, name, &version.dependencies(workshop)?)?;
                let grammar = workshop.benches.join("../examples/python/grammar.rs");
                package.write("src/grammar.rs", &read(&grammar)?)?;
                Ok(package)
            }
            SdProgram::Postgres(path) => {
                let cases = ["postgres::typed", "postgres::tree"];
                sd_package(workshop, version, path, Placement::Module, &cases)
            }
        }
    }
}

/// The package of the program of `with-sd` whose root is `src/{main}.rs`.
fn member_package(workshop: &Workshop, version: Version, main: &str) -> Result<Package> {
    let name = format!("{}-{}", version.name(), main.replace('/', "-"));
    let sources = workshop.benches.join("with-sd/src");
    let manifest = format!(
        "{}{}\n[lib]\nname = \"with_sd\"\npath = {:?}\n\n[[bin]]\nname = \"{name}\"\npath = {:?}\n",
        version.dependencies(workshop)?,
        workshop.contender_dependency(),
        sources.join("lib.rs"),
        sources.join(format!("{main}.rs")),
    );
    workshop.package(&name, &manifest)
}

/// The package whose program is `templates/{name}.rs`.
fn template_package(workshop: &Workshop, name: &str, dependencies: &str) -> Result<Package> {
    let dependencies = workshop.contender_dependency() + dependencies;
    let package = workshop.package(&name.replace('_', "-"), &dependencies)?;
    package.write("src/main.rs", &read(&workshop.benches.join(format!("templates/{name}.rs")))?)?;
    Ok(package)
}

/// `start` is the rule's path, as in `json::Value`.
fn owned_package(
    workshop: &Workshop,
    version: Version,
    path: &Path,
    start: &str,
) -> Result<Package> {
    let name = format!("{}-owned-{}", version.name(), start.split(':').next().unwrap_or(start));
    let dependencies = version.dependencies(workshop)? + &workshop.contender_dependency();
    let (package, source) = (workshop.package(&name, &dependencies)?, read(path)?);
    package.write("src/borrowed.rs", &source)?;
    package.write("src/owned.rs", &source.replacen("pub mod ", "#[owned] pub mod ", 1))?;
    let starts = format!("use {{borrowed::{start} as Borrowed, owned::{start} as Owned}};\n");
    package
        .write("src/main.rs", &(include_str!("../templates/sd_owned.rs").to_owned() + &starts))?;
    Ok(package)
}

/// Where a package holds its grammar.
pub enum Placement {
    /// In the program, so that only what the program calls is compiled.
    Module,
    /// In a library, so that all of it is compiled.
    Library,
}

/// The package of a contender for a `.sd` file. It has the case `forest`, and one for each of
/// `more_cases`, which are paths of functions in the templates.
pub fn sd_package(
    workshop: &Workshop,
    version: Version,
    grammar: &Path,
    placement: Placement,
    more_cases: &[&str],
) -> Result<Package> {
    let source = read(grammar)?;
    let (module, start) = bnf::module_and_start(&source)?;
    // Two corpora have a grammar called `java`.
    let corpus = grammar.parent().and_then(Path::file_name).unwrap_or_default().to_string_lossy();
    let (name, file, mut items) = match placement {
        Placement::Module => {
            (format!("{}-{corpus}-{module}", version.name()), "grammar.rs", "mod grammar;\n".into())
        }
        Placement::Library => {
            let name = format!("{}_library_{module}", version.name());
            let import = format!("use {name} as grammar;\n");
            (name, "lib.rs", import)
        }
    };
    let dependencies = version.dependencies(workshop)? + &workshop.contender_dependency();
    let package = workshop.package(&name, &dependencies)?;
    package.write(&format!("src/{file}"), &macro_call(&source))?;
    if !more_cases.is_empty() {
        package.write("src/postgres.rs", include_str!("../templates/sd_postgres.rs"))?;
        items += "mod postgres;\n";
    }
    let case = |path: &&str| format!(", ({:?}, {path})", path.rsplit(':').next().unwrap_or(path));
    let main = format!(
        "{}\n{items}use grammar::{module}::{} as Start;\n\
         const CASES: &[contender::Case] = &[(\"forest\", forest){}];\n",
        include_str!("../templates/sd_forest.rs"),
        bnf::camel_case(start),
        more_cases.iter().map(case).collect::<String>(),
    );
    package.write("src/main.rs", &main)?;
    Ok(package)
}

/// The source of a crate or module that holds the `.sd` grammar `source` alone.
pub fn macro_call(source: &str) -> String {
    format!("#![allow(warnings)]\nsd_macros::grammar! {{\n{source}\n}}\n")
}
