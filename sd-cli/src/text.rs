//! The text of a file, and places in it.

use std::ops::Range;

use sd_grammar::files::with_line_feeds;

pub const MARK: char = '\u{feff}';

/// The text of a file.
pub struct Text {
    /// What messages call it.
    pub name: String,
    /// It keeps the byte-order mark of a UTF-8 file, so that offsets are those of the file.
    pub content: String,
}

impl Text {
    /// For a grammar: drops the byte-order mark, and makes every line end `\n`.
    pub fn unify_line_ends(&mut self) {
        self.content = with_line_feeds(self.content.strip_prefix(MARK).unwrap_or(&self.content));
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
