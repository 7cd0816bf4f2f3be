//! The folder in which set-up writes inputs and packages, and the calls to cargo that build them.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::Result;

pub struct Workshop {
    /// The folder of the benchmark's sources.
    pub benches: PathBuf,
    /// Cargo's target folder. Everything that set-up makes is in it.
    pub target: PathBuf,
}

/// A package written by set-up, in a workspace of its own.
pub struct Package {
    pub name: String,
    pub folder: PathBuf,
    pub target: PathBuf,
}

impl Workshop {
    pub fn locate() -> Result<Workshop> {
        let driver = env::current_exe()?;
        let target = driver.ancestors().nth(2).ok_or("the driver is not in a target folder")?;
        Ok(Workshop { benches: env!("CARGO_MANIFEST_DIR").into(), target: target.into() })
    }

    /// Builds a program of the benchmark's own workspace.
    pub fn build_member(&self, package: &str, program: &str) -> Result<PathBuf> {
        let mut build = cargo();
        build.args(["build", "--release", "--package", package, "--bin", program]);
        run(build.current_dir(&self.benches).env("CARGO_TARGET_DIR", &self.target))?;
        Ok(executable(&self.target.join("release"), program))
    }

    /// Writes a package's manifest. `dependencies` are the lines that follow `[dependencies]`.
    pub fn package(&self, name: &str, dependencies: &str) -> Result<Package> {
        let folder = self.target.join("generated").join(name);
        let package = Package { name: name.into(), folder, target: self.target.clone() };
        let manifest = format!(
            "[workspace]\n\n[package]\nname = \"{name}\"\nedition = \"2024\"\n\n\
             [profile.release]\nlto = \"thin\"\n\n[dependencies]\n{dependencies}"
        );
        package.write("Cargo.toml", &manifest)?;
        // Iguana formats its output, and must not pick up the style of the enclosing repository.
        package.write("rustfmt.toml", "")?;
        // The same versions as in the benchmark's own workspace, so that builds are shared.
        let lock = package.folder.join("Cargo.lock");
        if !lock.exists() {
            fs::copy(self.benches.join("Cargo.lock"), lock)?;
        }
        Ok(package)
    }

    pub fn contender_dependency(&self) -> String {
        path_dependency("contender", &self.benches.join("contender"))
    }
}

pub fn path_dependency(name: &str, path: &Path) -> String {
    format!("{name} = {{ path = {path:?} }}\n")
}

impl Package {
    pub fn write(&self, path: &str, text: &str) -> Result<()> {
        write_if_changed(&self.folder.join(path), text)
    }

    pub fn cargo(&self, arguments: &[&str]) -> Command {
        let mut command = cargo();
        command.args(arguments).current_dir(&self.folder).env("CARGO_TARGET_DIR", &self.target);
        command
    }

    /// A command that removes what the macro keeps between builds, as `cargo clean --package` does not.
    pub fn forget_analyses(&self, folder: &str) -> Command {
        let mut command = Command::new("rm");
        command.arg("-rf").arg(self.target.join(folder).join("deps/sd-cache"));
        command
    }

    pub fn build_release(&self) -> Result<PathBuf> {
        run(&mut self.cargo(&["build", "--release"]))?;
        Ok(self.program("release"))
    }

    /// Where a build leaves the program: `folder` is `debug` or `release`.
    pub fn program(&self, folder: &str) -> PathBuf {
        executable(&self.target.join(folder), &self.name)
    }
}

fn executable(folder: &Path, name: &str) -> PathBuf {
    folder.join(format!("{name}{}", env::consts::EXE_SUFFIX))
}

pub fn cargo() -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.arg("--quiet");
    command
}

/// Gives the command's standard output. Its errors go straight to the user.
pub fn run(command: &mut Command) -> Result<String> {
    let words = [command.get_program()].into_iter().chain(command.get_args());
    let line = words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ");
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.map_err(|error| format!("`{line}`: {error}"))?;
    if !output.status.success() {
        return Err(format!("`{line}` ended with {}", output.status).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

pub fn read(path: &Path) -> Result<String> {
    Ok(fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?)
}

/// Leaves an unchanged file alone, so that cargo does not rebuild it.
pub fn write_if_changed(path: &Path, text: &str) -> Result<()> {
    if !fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        fs::create_dir_all(path.parent().ok_or("a file needs a folder")?)?;
        fs::write(path, text).map_err(|error| format!("{}: {error}", path.display()))?;
    }
    Ok(())
}
