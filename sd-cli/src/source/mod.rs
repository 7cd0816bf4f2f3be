//! From a path to grammars: `decoding` makes text of bytes, `calls` finds the grammars in it, and
//! `file` picks one.

mod calls;
mod decoding;
mod file;
mod names;
mod saving;

use std::io::Read;
use std::path::Path;

pub use decoding::Encoding;
pub use file::{FileOptions, Found, GrammarFile};
pub use saving::rewrite;

use crate::failure::Failure;
use crate::text::{MARK, Text};

impl Text {
    /// The name and the bytes of a file, or of standard input for `-`.
    fn bytes(path: &Path) -> Result<(String, Vec<u8>), Failure> {
        let (name, bytes) = if is_standard_input(path) {
            let mut bytes = Vec::new();
            ("<stdin>".to_owned(), std::io::stdin().read_to_end(&mut bytes).map(|_| bytes))
        } else {
            (path.display().to_string(), std::fs::read(path))
        };
        match bytes {
            Ok(bytes) => Ok((name, bytes)),
            Err(error) => Err(Failure::unable(format!("cannot read {name}: {error}"))),
        }
    }

    pub fn read(path: &Path, encoding: Option<Encoding>) -> Result<Text, Failure> {
        let (name, bytes) = Text::bytes(path)?;
        decoding::decode(name, bytes, encoding)
    }
}

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}
