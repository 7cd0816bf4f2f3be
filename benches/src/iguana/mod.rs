//! Installs Iguana's generator, and generates its parsers.

mod notation;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::Result;
use crate::bnf::{Bnf, camel_case, module_and_start};
use crate::workshop::{Package, Workshop, cargo, run, write_if_changed};

const VERSION: &str = "0.1.0-alpha.4";

/// The package of a contender for the `.sd` grammar `source`. Iguana's own output is the package
/// in its folder `parser`.
pub fn package(workshop: &Workshop, source: &str) -> Result<Package> {
    let bnf = Bnf::read(source)?;
    let (name, _) = module_and_start(source)?;
    let runtime = format!("iguana-runtime = \"={VERSION}\"\n");
    let dependencies = format!(
        "{runtime}{}parser = {{ package = \"iguana-{name}-parser\", path = \"parser\" }}\n",
        workshop.contender_dependency(),
    );
    let package = workshop.package(&format!("iguana-{name}"), &dependencies)?;
    let main = format!(
        "{}\nuse parser::{{PeerParser as Generated, grammar::START_{} as START}};\n",
        include_str!("../../templates/iguana_forest.rs"),
        constant_case(&camel_case(&bnf.start)),
    );
    package.write("src/main.rs", &main)?;
    let manifest = format!(
        "[package]\nname = \"iguana-{name}-parser\"\nedition = \"2024\"\n\n\
         [dependencies]\n{runtime}rustc-hash = \"2\"\nserde_json = \"1\"\n\n\
         [lints.rust]\nwarnings = \"allow\"\n"
    );
    package.write("parser/Cargo.toml", &manifest)?;

    // Generating again would touch the sources, and Java's take minutes to build.
    let grammar = notation::write(&bnf);
    let stamp = package.folder.join(format!("generated-by-{VERSION}"));
    if fs::read_to_string(&stamp).ok().as_ref() != Some(&grammar) {
        package.write("parser/peer.iggy", &grammar)?;
        let mut generate = Command::new(generator(workshop)?);
        generate.args(["generate", "--cli", "false"]).current_dir(package.folder.join("parser"));
        run(&mut generate)?;
        write_if_changed(&stamp, &grammar)?;
    }
    Ok(package)
}

fn generator(workshop: &Workshop) -> Result<PathBuf> {
    let root = workshop.target.join("iguana");
    let installed = root.join("bin/iguana");
    for program in [PathBuf::from("iguana"), installed.clone()] {
        let version = Command::new(&program).arg("--version").output();
        if version.is_ok_and(|output| output.stdout.trim_ascii().ends_with(VERSION.as_bytes())) {
            return Ok(program);
        }
    }
    eprintln!("installing Iguana's generator in {}", root.display());
    run(cargo().args(["install", "iguana", "--version", VERSION, "--root"]).arg(&root))?;
    Ok(installed)
}

fn constant_case(camel: &str) -> String {
    let mut constant = String::new();
    for letter in camel.chars() {
        if letter.is_uppercase() && !constant.is_empty() {
            constant.push('_');
        }
        constant.extend(letter.to_uppercase());
    }
    constant
}
