//! The two versions of sd that race: the one around this folder, and the last release.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::Result;
use crate::workshop::{Workshop, path_dependency, run};

const RELEASED_COMMIT: &str = "e64f6ac";

#[derive(Clone, Copy, PartialEq)]
pub enum Version {
    Current,
    Released,
}

impl Version {
    /// What the names of its contenders and packages start with.
    pub fn name(self) -> &'static str {
        match self {
            Version::Current => "sd",
            Version::Released => "released",
        }
    }

    /// The lines of a manifest that depend on it.
    pub fn dependencies(self, workshop: &Workshop) -> Result<String> {
        let root = match self {
            Version::Current => workshop.benches.join(".."),
            Version::Released => export_release(workshop)?,
        };
        Ok(["sd-macros", "sd-runtime"].map(|name| path_dependency(name, &root.join(name))).concat())
    }
}

/// The name of the release's counterpart of a contender, if that is one of sd's.
pub fn released_name(name: &str) -> Option<String> {
    let rest = name.strip_prefix(Version::Current.name())?;
    (rest.is_empty() || rest.starts_with('/'))
        .then(|| format!("{}{rest}", Version::Released.name()))
}

fn export_release(workshop: &Workshop) -> Result<PathBuf> {
    let folder = workshop.target.join(format!("sd-{RELEASED_COMMIT}"));
    if !folder.exists() {
        // An export that is interrupted must not pass for a whole one.
        let (archive, partial) = (folder.with_extension("tar"), folder.with_extension("partial"));
        fs::create_dir_all(&partial)?;
        let mut git = Command::new("git");
        git.current_dir(workshop.benches.join("..")).args(["archive", RELEASED_COMMIT, "--output"]);
        run(git.arg(&archive))?;
        run(Command::new("tar").arg("-xf").arg(&archive).current_dir(&partial))?;
        fs::remove_file(archive)?;
        fs::rename(partial, &folder)?;
    }
    Ok(folder)
}
