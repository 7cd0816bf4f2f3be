//! The files that are imported, and what there is to say about places in them.

use std::collections::HashSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use sd_runtime::{ErrorKind, Span, WalkEvent};

use crate::failure::Failure;
use crate::message::Message;
use crate::source::Encoding;
use crate::text::{MARK, Text};

/// Offsets run on from one file to the next.
pub type Place = Range<usize>;

/// The place of what no file has.
pub const NOWHERE: Place = usize::MAX..usize::MAX;

/// How many rules deep a reader goes, which bounds the recursion of every later pass.
pub const MAX_DEPTH: usize = 400;

pub struct Sources {
    encoding: Option<Encoding>,
    pub files: Vec<File>,
    pub notes: Vec<Note>,
    /// Where the file that is being read starts.
    base: usize,
}

pub struct File {
    pub path: PathBuf,
    /// Its line ends are `\n`.
    pub text: Text,
    start: usize,
}

/// A comment for the output.
pub struct Note {
    pub place: Place,
    pub text: String,
    pub kind: NoteKind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum NoteKind {
    /// One of the source's own, with its delimiters.
    Comment,
    /// Says how something was carried over.
    Explanation,
    /// Says what was not, on standard error too.
    Warning,
    /// A warning whose comment quotes the source.
    Omission,
    /// A blank line between comments.
    Divider,
}

impl Sources {
    pub fn new(encoding: Option<Encoding>) -> Sources {
        Sources { encoding, files: Vec::new(), notes: Vec::new(), base: 0 }
    }

    /// A file that is named twice is read once.
    pub fn open(&mut self, path: &Path) -> Result<(), Failure> {
        if !self.is_open(path) {
            let mut text = Text::read(path, self.encoding)?;
            text.unify_line_ends();
            let start = self.files.last().map_or(0, |it| it.start + it.text.content.len() + 1);
            self.files.push(File { path: path.to_owned(), text, start });
        }
        Ok(())
    }

    pub fn is_open(&self, path: &Path) -> bool {
        let real = |path: &Path| path.canonicalize().ok();
        real(path).is_some() && self.files.iter().any(|it| real(&it.path) == real(path))
    }

    /// The text of a file, to whose spans `place` then applies.
    pub fn begin(&mut self, file: usize) -> String {
        self.base = self.files[file].start;
        self.files[file].text.content.clone()
    }

    pub fn place(&self, span: Span) -> Place {
        self.base + span.range().start..self.base + span.range().end
    }

    /// The name of the first file, for a format whose grammars have none.
    pub fn stem(&self) -> String {
        let stem = self.files[0].path.file_stem().filter(|&stem| stem != "-");
        stem.map_or("grammar".into(), |stem| stem.to_string_lossy().into_owned())
    }

    fn file_at(&self, offset: usize) -> &File {
        &self.files[self.files.partition_point(|file| file.start <= offset) - 1]
    }

    /// As far as it lies in the file where it starts.
    fn locate(&self, place: &Place) -> (&Text, Range<usize>) {
        let File { text, start, .. } = self.file_at(place.start);
        let within = |offset: usize| (offset - start).min(text.content.len());
        (text, within(place.start)..within(place.end))
    }

    pub fn text(&self, place: &Place) -> &str {
        let (text, range) = self.locate(place);
        &text.content[range]
    }

    /// Whether only blanks stand before it on its line.
    pub fn starts_line(&self, place: &Place) -> bool {
        let (text, range) = self.locate(place);
        let before = text.content[..range.start].trim_end_matches([' ', '\t']);
        before.is_empty() || before.ends_with('\n')
    }

    pub fn has_blank_line_after(&self, place: &Place) -> bool {
        let (text, range) = self.locate(place);
        let blanks = text.content[range.end..].chars().take_while(|it| it.is_whitespace());
        blanks.filter(|&it| it == '\n').count() > 1
    }

    pub fn line(&self, place: &Place) -> usize {
        let (text, range) = self.locate(place);
        text.line_and_column(range.start).0
    }

    fn note(&mut self, kind: NoteKind, place: &Place, text: String) {
        self.notes.push(Note { place: place.clone(), text, kind });
    }

    pub fn divide(&mut self, place: &Place) {
        self.note(NoteKind::Divider, place, String::new());
    }

    pub fn explain(&mut self, place: &Place, text: impl Into<String>) {
        self.note(NoteKind::Explanation, place, text.into());
    }

    pub fn warn(&mut self, place: &Place, text: impl Into<String>) {
        self.note(NoteKind::Warning, place, text.into());
    }

    pub fn leave_out(&mut self, place: &Place, what: &str) {
        self.note(NoteKind::Omission, place, format!("{what} is left out"));
    }

    /// An empty block loses nothing.
    pub fn leave_out_code(&mut self, span: Span, what: &str) {
        let place = self.place(span);
        if self.text(&place).contains(|it: char| !it.is_whitespace() && !"%{}".contains(it)) {
            self.leave_out(&place, what);
        }
    }

    /// Notes the comments among the skipped text of the file that is being read. One that opens
    /// with `/*` ends with `*/`, and any other with its line.
    pub fn keep_comments<'t, 'i: 't>(&mut self, walk: impl Iterator<Item = WalkEvent<'t, 'i>>) {
        let mut offset = self.base;
        for event in walk {
            match event {
                WalkEvent::Token(token) => offset += token.text().len(),
                WalkEvent::Skipped(skipped) => {
                    offset += skipped.len();
                    let mut rest = skipped.trim_start_matches(MARK).trim_start();
                    while !rest.is_empty() {
                        let end = match rest.strip_prefix("/*") {
                            Some(inside) => inside.find("*/").map(|end| end + 4),
                            None => rest.find('\n'),
                        };
                        let (start, end) = (offset - rest.len(), end.unwrap_or(rest.len()));
                        self.note(NoteKind::Comment, &(start..start + end), rest[..end].into());
                        rest = rest[end..].trim_start();
                    }
                }
                _ => {}
            }
        }
    }

    pub fn error(&self, place: &Place, title: impl Into<String>) -> Message<'_> {
        let (text, range) = self.locate(place);
        Message::error(title).at(text, range)
    }

    /// For an error of the reader of the file that is being read.
    pub fn malformed(&self, error: &sd_runtime::Error) -> Failure {
        let place = self.place(error.span());
        match error.kind() {
            ErrorKind::Limit => {
                let start = place.start..place.start;
                self.error(&start, "this is too large or nests too deeply to import").no_answer()
            }
            _ => self.error(&place, error.message()).faulty(),
        }
    }

    /// A grammar can have thousands of actions, so a warning that repeats takes one line.
    pub fn print_messages(&self) {
        let is_warning = |it: &&Note| matches!(it.kind, NoteKind::Warning | NoteKind::Omission);
        let mut warnings: Vec<_> = self.notes.iter().filter(is_warning).collect();
        warnings.sort_by_key(|warning| warning.place.start);
        let mut seen = HashSet::new();
        for Note { place, text: title, .. } in warnings {
            let (text, range) = self.locate(place);
            if seen.insert(title) {
                let first_line = text.lines_around(range.start..range.start);
                Message::warning(title)
                    .at(text, range.start..range.end.min(first_line.end))
                    .print();
            } else {
                let (line, column) = text.line_and_column(range.start);
                Message::warning(format!("{}:{line}:{column}: {title}", text.name)).print();
            }
        }
    }
}
