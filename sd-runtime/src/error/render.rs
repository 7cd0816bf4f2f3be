//! Draws an error with its source lines.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use unicode_width::UnicodeWidthStr;

use super::Error;
use super::message::Place;
use super::words::OneLine;
use crate::collections::{Order, PushAll};
use crate::scan::origin;

/// How many characters of a line are shown on each side of a place.
const CONTEXT: usize = 60;

impl Error {
    /// The error's one line, and below it the lines of `text` that it speaks of, with carets.
    ///
    /// ```text
    /// 2:5: found end of input, expected "," or "]"; "[" opened at 1:1 is not closed
    ///   |
    /// 1 | [1,
    ///   | - opened here
    /// 2 |   20
    ///   |     ^
    /// ```
    ///
    /// `text` is what was parsed. For a grammar on your own tokens, call [`Error::in_text`] first,
    /// or there are no lines to show. The result does not end in a line break.
    #[must_use]
    pub fn render(&self, text: &str) -> String {
        let mut out = self.to_string();
        if !self.0.place.is_in_text() {
            return out;
        }
        let mut marks = Vec::from([(self.0.place, "^", "")]);
        let others = self.0.message.mentions.iter().map(|it| (it.place, "-", it.label));
        marks.push_all(others.filter(|mark| mark.0.span.start != self.0.place.span.start));
        marks.order_by_key(|mark| mark.0.span.start);

        let gutter = marks[marks.len() - 1].0.line_and_column().0.to_string().len();
        out += &format!("\n{:gutter$} |", "");
        let mut last_row = String::new();
        for (place, sign, label) in marks {
            let Line { shown, indent, width } = Line::around(text, place);
            let row = format!("\n{:gutter$} | {shown}", place.line_and_column().0);
            if row != last_row {
                out += row.trim_end();
            }
            out += format!("\n{:gutter$} | {:indent$}{} {label}", "", "", sign.repeat(width))
                .trim_end();
            last_row = row;
        }
        out
    }
}

/// A part of a line as it is printed, and the cells that a place takes in it.
struct Line {
    shown: String,
    indent: usize,
    width: usize,
}

impl Line {
    /// Reads only what it shows, however long the line is.
    fn around(text: &str, place: Place) -> Line {
        let breaks = |character: char| matches!(character, '\n' | '\r');
        let first = origin(Some(text)) as usize;
        let mut at = text.floor_char_boundary(place.span.start()).max(first);
        if text[..at].ends_with('\r') && text[at..].starts_with('\n') {
            at -= 1;
        }
        let before = text[first..at].chars().rev().take_while(|&it| !breaks(it)).take(CONTEXT);
        let after = text[at..].chars().take_while(|&it| !breaks(it)).take(CONTEXT);
        let start = at - before.map(char::len_utf8).sum::<usize>();
        let end = at + after.map(char::len_utf8).sum::<usize>();
        let marked_end = text.floor_char_boundary(place.span.end()).clamp(at, end);

        let ellipsis = |next: Option<char>| if next.is_none_or(breaks) { "" } else { "…" };
        let printed = |part: &str| OneLine(&part.replace('\t', "    ")).to_string();
        let left = String::from(ellipsis(text[first..start].chars().next_back()))
            + &printed(&text[start..at]);
        let right = printed(&text[at..end]) + ellipsis(text[end..].chars().next());
        let (indent, width) = (left.width(), printed(&text[at..marked_end]).width().max(1));
        Line { shown: left + &right, indent, width }
    }
}
