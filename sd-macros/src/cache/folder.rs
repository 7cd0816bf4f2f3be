//! The cache's files. They lie beside the macro's own library, and so in Cargo's target folder.

use std::any::TypeId;
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs::{self, DirEntry};
use std::path::{Path, PathBuf};
use std::sync::{Once, OnceLock};

use sd_grammar::collections::CollectVec;
use sd_grammar::runtime::Order;

/// The oldest entries beyond this many bytes are removed.
const MAX_SIZE: u64 = 64 << 20;

pub struct Folder {
    path: PathBuf,
    /// Differs between any two builds of this crate.
    pub build: String,
    pruned: Once,
}

impl Folder {
    pub fn new(path: PathBuf, build: String) -> Folder {
        Folder { path, build, pruned: Once::new() }
    }

    /// None unless Cargo runs rustc. An editor that runs the macro remembers its output itself.
    pub fn of_this_build() -> Option<&'static Folder> {
        static FOLDER: OnceLock<Option<Folder>> = OnceLock::new();
        let arguments = || std::env::args_os().filter_map(|it| it.into_string().ok());
        std::env::var_os("CARGO_MANIFEST_DIR")?;
        FOLDER.get_or_init(|| Folder::among(arguments())).as_ref()
    }

    /// Looks for this crate's library where rustc's arguments say that dependencies are.
    ///
    /// Builds with other features or dependencies may lie there too, and a type's id tells which
    /// one this is. Their times tell if one was built again from changed sources.
    pub fn among(arguments: impl Iterator<Item = String>) -> Option<Folder> {
        let start = format!("{DLL_PREFIX}{}-", env!("CARGO_CRATE_NAME"));
        let is_ours = |file: &DirEntry| {
            let name = file.file_name();
            name.to_str().is_some_and(|it| it.starts_with(&start) && it.ends_with(DLL_SUFFIX))
        };
        let mut libraries = Vec::new();
        for argument in arguments {
            let Some(folder) = argument.strip_prefix("dependency=") else { continue };
            for file in files(Path::new(folder)).filter(is_ours) {
                let facts = fs::metadata(file.path()).ok()?;
                libraries.push((file.path(), facts.len(), facts.modified().ok()?));
            }
        }
        libraries.order();
        let path = libraries.first()?.0.with_file_name("sd-cache");
        Some(Folder::new(path, format!("{:?} {libraries:?}", TypeId::of::<Folder>())))
    }

    /// None if the file is missing or damaged.
    pub fn read(&self, key: &str) -> Option<String> {
        let mut text = fs::read_to_string(self.path.join(checksum(key))).ok()?;
        let sum = text.split_at_checked(text.len().checked_sub(CHECKSUM_LENGTH)?)?.1.to_owned();
        text.truncate(text.len() - CHECKSUM_LENGTH);
        (checksum(&text) == sum).then_some(text)
    }

    /// The file appears whole or not at all. A failure costs only time, so it is not reported.
    pub fn write(&self, key: &str, text: &str) {
        self.pruned.call_once(|| self.prune(MAX_SIZE));
        let path = self.path.join(checksum(key));
        let draft = path.with_extension(std::process::id().to_string());
        let written = fs::create_dir_all(&self.path)
            .and_then(|()| fs::write(&draft, [text, &checksum(text)].concat()))
            .and_then(|()| fs::rename(&draft, path));
        if written.is_err() {
            _ = fs::remove_file(draft);
        }
    }

    pub fn prune(&self, mut room: u64) {
        let describe = |file: DirEntry| {
            let facts = file.metadata().ok()?;
            Some((facts.modified().ok()?, facts.len(), file.path()))
        };
        let mut entries = files(&self.path).filter_map(describe).collect_vec();
        entries.order();
        for (_, size, path) in entries.into_iter().rev() {
            if size > room {
                _ = fs::remove_file(path);
            }
            room = room.saturating_sub(size);
        }
    }
}

fn files(folder: &Path) -> impl Iterator<Item = DirEntry> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten()
}

const CHECKSUM_LENGTH: usize = 32;

/// Takes sixteen bytes at a time, since the standard hasher is slow when it is not optimised.
fn checksum(text: &str) -> String {
    const ODD: u128 = 0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835;
    let (chunks, rest) = text.as_bytes().as_chunks();
    let mut last = [0; 16];
    last[..rest.len()].copy_from_slice(rest);
    let mut sum = text.len() as u128;
    for part in [chunks, &[last]] {
        for chunk in part {
            sum = (sum ^ u128::from_le_bytes(*chunk)).wrapping_mul(ODD);
            sum ^= sum >> 64;
        }
    }
    format!("{sum:0CHECKSUM_LENGTH$x}")
}
