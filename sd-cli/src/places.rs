//! From a place in a grammar to the file and the bytes that it stands for.

use std::ops::Range;

use sd_grammar::diagnostic::Place;
use sd_grammar::files::{File, Files};

use crate::text::Text;

pub trait Places {
    fn locate(&self, place: Place) -> (&Text, Range<usize>);

    /// `file:line:column`
    fn position(&self, place: Place) -> String {
        let (text, range) = self.locate(place);
        let (line, column) = text.line_and_column(range.start);
        format!("{}:{line}:{column}", text.name)
    }
}

/// For a grammar that includes nothing.
impl Places for Text {
    fn locate(&self, place: Place) -> (&Text, Range<usize>) {
        let (first, last) = (place.first.rust.byte_range(), place.last.rust.byte_range());
        (self, first.start..last.end.max(first.end))
    }
}

/// A file with grammars, and the files that those include. Their line ends are `\n`.
pub struct Sources {
    pub main: Text,
    pub files: Files,
    /// By file.
    included: Vec<Text>,
}

impl Sources {
    pub fn new(main: Text, files: Files) -> Sources {
        let text = |file: &File| Text {
            name: file.path.display().to_string(),
            content: file.text.to_string(),
        };
        let included = files.list.iter().map(text).collect();
        Sources { main, included, files }
    }
}

impl Places for Sources {
    fn locate(&self, place: Place) -> (&Text, Range<usize>) {
        match self.files.locate(place) {
            Some((file, range)) => (&self.included[file], range),
            None => self.main.locate(place),
        }
    }
}
