//! Messages, and the places in the input that they speak of.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};

use super::Error;
use crate::collections::{CollectVec, Order};
use crate::scan::origin;
use crate::span::{Span, span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Place {
    pub span: Span,
    /// `None` among the user's tokens.
    line_and_column: Option<(usize, usize)>,
    /// If the place is the end of a text, the last character of that, which is empty if it has none.
    pub last_character: Option<Span>,
}

impl Place {
    pub fn new(span: Span) -> Place {
        Place { span, line_and_column: None, last_character: None }
    }

    pub fn is_in_text(&self) -> bool {
        self.line_and_column.is_some()
    }

    pub fn line_and_column(&self) -> (usize, usize) {
        self.line_and_column.unwrap_or((1, self.span.start() + 1))
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line_and_column {
            Some((line, column)) => write!(f, "{line}:{column}"),
            None => write!(f, "token {}", self.span.start() + 1),
        }
    }
}

/// Words with places among them, which are written out last, when their lines are known.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Message {
    words: String,
    pub(super) mentions: Vec<Mention>,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Mention {
    /// Where in the words it stands.
    index: usize,
    pub place: Place,
    /// What to write under the place in a source line.
    pub label: &'static str,
}

impl Message {
    pub fn of(words: impl fmt::Display) -> Message {
        let mut message = Message::default();
        message.say(words);
        message
    }

    pub fn say(&mut self, words: impl fmt::Display) -> &mut Message {
        // Writing to a `String` cannot fail.
        let _ = write!(self.words, "{words}");
        self
    }

    /// Adds "at" and the position of `span`.
    pub fn at(&mut self, span: Span, label: &'static str) -> &mut Message {
        self.words.push_str(" at ");
        self.mentions.push(Mention { index: self.words.len(), place: Place::new(span), label });
        self
    }

    pub(super) fn places_mut(&mut self) -> impl Iterator<Item = &mut Place> {
        self.mentions.iter_mut().map(|mention| &mut mention.place)
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut written = 0;
        for mention in &self.mentions {
            write!(f, "{}{}", &self.words[written..mention.index], mention.place)?;
            written = mention.index;
        }
        f.write_str(&self.words[written..])
    }
}

/// Finds the lines and columns of all the errors' places, in one pass over the text.
pub(crate) fn locate(errors: &mut [Error], text: Option<&str>) {
    let Some(text) = text else { return };
    let mut places: Vec<&mut Place> = errors.iter_mut().flat_map(Error::places).collect_vec();
    places.order_by_key(|place| place.span.start);
    let bytes = text.as_bytes();
    let (mut at, mut line, mut column) = (origin(Some(text)) as usize, 1, 1);
    for place in places {
        let end = place.span.start().clamp(at, bytes.len());
        let ends_a_line = |index: usize| {
            bytes[index] == b'\n' || bytes[index] == b'\r' && bytes.get(index + 1) != Some(&b'\n')
        };
        // Counts without a branch are many times faster, which shows in a large file.
        let count = |wanted: u8| {
            bytes[at..end]
                .chunks(255)
                .map(|chunk| {
                    usize::from(
                        chunk.iter().fold(0, |count: u8, &byte| count + u8::from(byte == wanted)),
                    )
                })
                .sum::<usize>()
        };
        line += if count(b'\r') == 0 {
            count(b'\n')
        } else {
            (at..end).filter(|&it| ends_a_line(it)).count()
        };
        if let Some(line_end) = (at..end).rfind(|&index| ends_a_line(index)) {
            (at, column) = (line_end + 1, 1);
        }
        column += (at..end).filter(|&index| text.is_char_boundary(index)).count();
        at = end;
        place.line_and_column = Some((line, column));
        if place.span.start() == text.len() {
            let start = text.floor_char_boundary(text.len().saturating_sub(1));
            place.last_character = Some(span(start as u32, place.span.start));
        }
    }
}
