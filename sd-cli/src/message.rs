//! Messages on standard error, in the style of rustc.

use std::io::Write;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use sd_grammar::diagnostic::{Diagnostic, Place};

use crate::text::Text;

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

    /// `source` is the text that the grammar was read from.
    pub fn of(diagnostic: &'a Diagnostic, source: &'a Text) -> Self {
        let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
        let labels = diagnostic.labels.iter().map(|(place, label)| (range(*place), &label[..]));
        let mut message = Message::new(level, diagnostic.message.clone());
        message = message.marking(source, range(diagnostic.place), labels.collect());
        message = diagnostic.notes.iter().fold(message, Message::note);
        diagnostic.helps.iter().fold(message, Message::help)
    }

    pub fn at(self, text: &'a Text, place: Range<usize>) -> Self {
        self.marking(text, place, Vec::new())
    }

    fn marking(
        self,
        text: &'a Text,
        place: Range<usize>,
        labels: Vec<(Range<usize>, &'a str)>,
    ) -> Self {
        let whole = labels.iter().fold(place.clone(), |whole, (other, _)| {
            whole.start.min(other.start)..whole.end.max(other.end)
        });
        let lines = text.lines_around(whole);
        let within = |offset: usize| offset.clamp(lines.start, lines.end) - lines.start;
        let mark = |kind: AnnotationKind, place: Range<usize>| {
            kind.span(within(place.start)..within(place.end))
        };
        let labels = labels.into_iter();
        let snippet = Snippet::source(with_line_feeds(&text.content[lines.clone()]))
            .path(&text.name)
            .line_start(text.line_and_column(lines.start).0)
            .annotation(mark(AnnotationKind::Primary, place))
            .annotations(labels.map(|(at, label)| mark(AnnotationKind::Context, at).label(label)));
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

pub fn range(place: Place) -> Range<usize> {
    let (first, last) = (place.first.byte_range(), place.last.byte_range());
    first.start..last.end.max(first.end)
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
