//! What `include` needs of the compiler: the file that a call stands in, and a rebuild after an edit.

use std::path::{Path, PathBuf};

use proc_macro2::{Span, TokenStream};
use quote::quote;
use sd_grammar::collections::{PushAll, SortedSet};
use sd_grammar::files::{Files, Host};

/// How many files and folders are looked at, where the compiler does not name the file.
const MAX_SEARCHED: usize = 20_000;

/// rustc makes a normal form of each identifier itself.
pub fn host(is_editor: bool) -> Host<'static> {
    Host { file_of: &file_of, is_editor, ..Host::NONE }
}

/// Items that make Cargo watch the files. They are never used, and so take no room in a binary.
pub fn dependencies(files: &Files) -> TokenStream {
    let paths =
        files.list.iter().map(|file| std::path::absolute(&file.path).unwrap_or(file.path.clone()));
    let paths = paths.map(|path| path.to_string_lossy().into_owned());
    quote! { #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)* }
}

fn file_of(literal: Span, included: &str) -> Option<PathBuf> {
    let named = literal.unwrap().local_file().filter(|path| path.is_file());
    named.or_else(|| search(Path::new(&std::env::var_os("CARGO_MANIFEST_DIR")?), included))
}

/// Some editors do not say which file a token is in. It is then taken to be the first in the package
/// that names `included`, and has it beside itself.
fn search(package: &Path, included: &str) -> Option<PathBuf> {
    let (mut paths, mut next) = (vec![package.to_owned()], 0);
    while let Some(path) = paths.get(next).filter(|_| next < MAX_SEARCHED).cloned() {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if name.ends_with(".rs")
            && path.with_file_name(included).is_file()
            && std::fs::read_to_string(&path)
                .is_ok_and(|text| text.contains(&format!("\"{included}\"")))
        {
            return Some(path);
        }
        if next == 0
            || !(name.starts_with('.') || path.join("CACHEDIR.TAG").exists() || path.is_symlink())
        {
            let inside = path.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
            paths.push_all(SortedSet::from_iter(inside).into_vec());
        }
        next += 1;
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_finds_the_file_that_names_another_beside_it() {
        let package = Path::new(env!("CARGO_MANIFEST_DIR"));
        assert_eq!(search(package, "cache/key.rs"), Some(package.join("src/including.rs")));
        assert_eq!(search(package, "cache/lock.rs"), None);
    }
}
