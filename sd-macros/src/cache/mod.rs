//! Keeps the analysis of a grammar between builds, since rustc expands a macro anew after any edit.
//!
//! An entry's key is the grammar's tokens, the files that it includes and the build of this crate.
//! Whatever else an analysis comes to depend on must go into the key too. If anything is amiss, the
//! grammar is analysed again, and the output is the same either way.

mod entry;
mod folder;
mod key;
#[cfg(test)]
mod tests;

use proc_macro2::TokenStream;
use sd_grammar::diagnostic::Diagnostic;
use sd_grammar::files::Files;

use self::folder::Folder;
use self::key::Key;
use crate::emit::Machinery;

pub struct Analysis {
    /// None after an error.
    pub machinery: Option<Machinery>,
    pub diagnostics: Vec<Diagnostic>,
}

/// What `analyse` gives, now or in an earlier build of the same `input`.
pub fn remembered(input: (TokenStream, &Files), analyse: impl FnOnce() -> Analysis) -> Analysis {
    match Folder::of_this_build() {
        Some(folder) => remembered_in(folder, input, analyse),
        None => analyse(),
    }
}

fn remembered_in(
    folder: &Folder,
    input: (TokenStream, &Files),
    analyse: impl FnOnce() -> Analysis,
) -> Analysis {
    let key = Key::new(&folder.build, input);
    folder.read(&key.text).and_then(|text| entry::decode(&text, &key)).unwrap_or_else(|| {
        let analysis = analyse();
        if let Some(text) = entry::encode(&analysis, &key) {
            folder.write(&key.text, &text);
        }
        analysis
    })
}
