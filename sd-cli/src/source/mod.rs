//! From a path to grammars: `decoding` makes text of bytes, `calls` finds the grammars in it, and
//! `file` picks one.

mod calls;
mod decoding;
mod file;
mod names;

use std::io::Read;
use std::ops::Range;
use std::path::Path;

pub use decoding::Encoding;
pub use file::{FileOptions, Found, GrammarFile};

use crate::failure::Failure;

const MARK: char = '\u{feff}';

/// The text of a file.
pub struct Text {
    /// What messages call it.
    pub name: String,
    /// It keeps the byte-order mark of a UTF-8 file, so that offsets are those of the file.
    pub content: String,
}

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

    /// Both count from 1, and columns count characters.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let start = self.lines_around(offset..offset).start.min(offset);
        let before = &self.content[..start];
        let ends = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        (ends + 1, self.content[start..offset].chars().count() + 1)
    }

    /// The whole lines that hold `range`, without a byte-order mark.
    pub fn lines_around(&self, range: Range<usize>) -> Range<usize> {
        let text = &self.content;
        let origin = text.len() - text.strip_prefix(MARK).unwrap_or(text).len();
        let splits_a_line_end =
            text[..range.start].ends_with('\r') && text[range.start..].starts_with('\n');
        let before = &text[..range.start - usize::from(splits_a_line_end)];
        let start = before.rfind(['\n', '\r']).map_or(origin, |end| end + 1);
        let end = text[range.end..].find(['\n', '\r']).map_or(text.len(), |end| range.end + end);
        start..end.max(start)
    }
}

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}
