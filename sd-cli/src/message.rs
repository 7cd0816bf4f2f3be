//! Messages on standard error, in the style of rustc.

use std::io::Write;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use sd_grammar::diagnostic::{Diagnostic, Place};

use crate::places::Places;
use crate::text::Text;

/// Some bytes of a text, with a label unless they are the message's own place.
type Mark<'a> = (Range<usize>, Option<&'a str>);

#[must_use]
pub struct Message<'a>(Group<'a>);

impl<'a> Message<'a> {
    pub fn error(title: impl Into<String>) -> Self {
        Message::new(Level::ERROR, title.into())
    }

    pub fn warning(title: impl Into<String>) -> Self {
        Message::new(Level::WARNING, title.into())
    }

    pub fn remark(title: impl Into<String>) -> Self {
        Message::new(Level::NOTE, title.into())
    }

    /// A title has one line. What follows it becomes a note.
    fn new(level: Level<'a>, title: String) -> Self {
        let (first, rest) = title.split_once('\n').unwrap_or((&title, ""));
        let message = Message(Group::with_title(level.primary_title(first.to_owned())));
        if rest.is_empty() { message } else { message.note(rest) }
    }

    /// `source` is what the grammar was read from.
    pub fn of(diagnostic: &'a Diagnostic, source: &'a impl Places) -> Self {
        let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
        let labels = diagnostic.labels.iter().map(|(place, label)| (*place, Some(&label[..])));
        let mut by_file: Vec<(&Text, Vec<Mark>)> = Vec::new();
        for (place, label) in [(diagnostic.place, None)].into_iter().chain(labels) {
            let (text, range) = source.locate(place);
            match by_file.iter_mut().find(|file| std::ptr::eq(file.0, text)) {
                Some((_, marks)) => marks.push((range, label)),
                None => by_file.push((text, vec![(range, label)])),
            }
        }
        let mut message = Message::new(level, diagnostic.message.clone());
        message = by_file.into_iter().fold(message, |all, (text, marks)| all.marking(text, marks));
        message = diagnostic.notes.iter().fold(message, Message::note);
        diagnostic.helps.iter().fold(message, Message::help)
    }

    pub fn at(self, text: &'a Text, place: Range<usize>) -> Self {
        self.marking(text, vec![(place, None)])
    }

    pub fn at_place(self, source: &'a impl Places, place: impl Into<Place>) -> Self {
        let (text, range) = source.locate(place.into());
        self.at(text, range)
    }

    fn marking(self, text: &'a Text, marks: Vec<Mark<'a>>) -> Self {
        let ranges = marks.iter().map(|mark| mark.0.clone());
        let whole = ranges.reduce(|one, other| one.start.min(other.start)..one.end.max(other.end));
        let lines = text.lines_around(whole.unwrap_or_default());
        let within = |offset: usize| offset.clamp(lines.start, lines.end) - lines.start;
        let annotation = |(place, label): Mark<'a>| {
            let kind =
                if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
            kind.span(within(place.start)..within(place.end)).label(label)
        };
        let snippet = Snippet::source(with_line_feeds(&text.content[lines.clone()]))
            .path(&text.name)
            .line_start(text.line_and_column(lines.start).0)
            .annotations(marks.into_iter().map(annotation));
        Message(self.0.element(snippet))
    }

    pub fn note(self, text: impl Into<String>) -> Self {
        Message(self.0.element(Level::NOTE.message(printable(&text.into()))))
    }

    pub fn help(self, text: impl Into<String>) -> Self {
        Message(self.0.element(Level::HELP.message(printable(&text.into()))))
    }

    pub fn print(self) {
        let rendered = Renderer::styled().render(&[self.0]);
        let gap = if rendered.contains('\n') { "\n" } else { "" };
        // If standard error is closed, there is nobody to tell.
        let _ = writeln!(anstream::stderr(), "{rendered}{gap}");
    }
}

/// "`a`", "`a` and `b`", "`a`, `b` and `c`". A long list is cut short.
pub fn listed(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    const MOST: usize = 20;
    let mut names: Vec<_> = names.into_iter().map(|name| format!("`{}`", name.as_ref())).collect();
    if names.len() > MOST + 1 {
        let more = names.drain(MOST..).len();
        names.push(format!("{more} more"));
    }
    match names.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}

/// "1 tree", "2 trees".
pub fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// The renderer does not take a lone `\r` for a line end. Offsets stay as they are.
fn with_line_feeds(text: &str) -> String {
    let lines: Vec<_> = text.split("\r\n").map(|line| line.replace('\r', "\n")).collect();
    lines.join("\r\n")
}

/// The renderer passes the control characters of a note on to the terminal.
fn printable(text: &str) -> String {
    text.replace(|it: char| it.is_control() && it != '\n', "\u{fffd}")
}
