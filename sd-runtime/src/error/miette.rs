//! Lets miette draw an error.

use alloc::boxed::Box;
use alloc::string::ToString;
use core::fmt::Display;
use core::ops::Range;

use miette::{Diagnostic, LabeledSpan, SourceCode};

use super::message::Place;
use super::{Error, ErrorKind};

/// An error holds no text, so give it one with `Report::with_source_code`.
impl Diagnostic for Error {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(match self.kind() {
            ErrorKind::Syntax => "syntax",
            ErrorKind::Ambiguous => "ambiguous",
            ErrorKind::Limit => "limit",
            ErrorKind::Action => "action",
        }))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        if !self.0.place.is_in_text() {
            return None;
        }
        let place = self.0.place;
        let words = if place.last_character.is_some() { "the input ends here" } else { "here" };
        let main = LabeledSpan::new_primary_with_span(Some(words.to_string()), drawn(place));
        let others = self.0.message.mentions.iter();
        let others = others.map(|it| LabeledSpan::at(drawn(it.place), it.label));
        Some(Box::new(core::iter::once(main).chain(others)))
    }

    /// An empty text has no line to draw a label under, so a blank one stands in.
    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.0.place.last_character.filter(|last| last.end() == 0).map(|_| &"\n" as _)
    }
}

/// miette draws no label past the last character.
fn drawn(place: Place) -> Range<usize> {
    place.last_character.unwrap_or(place.span).range()
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;
    use crate::error::Message;
    use crate::span::span;

    #[test]
    fn each_place_is_a_label() {
        let mut message = Message::of("opened");
        message.at(span(0, 1), "opened here");
        let error = Error::new(ErrorKind::Syntax, span(2, 4), message).located(Some("( ab"));
        let labels: Vec<_> = error.labels().unwrap().map(|it| (it.offset(), it.len())).collect();
        assert_eq!(labels, [(2, 2), (0, 1)]);
    }

    #[test]
    fn the_end_of_the_input_is_labelled_on_a_line_that_exists() {
        let cases = [("[1", 1, 1), ("[é", 1, 2), ("[1\r\n", 3, 1), ("\u{feff}", 0, 3), ("", 0, 0)];
        for (text, offset, length) in cases {
            let end = span(text.len() as u32, text.len() as u32);
            let error = Error::new(ErrorKind::Syntax, end, Message::default()).located(Some(text));
            let label = error.labels().unwrap().next().unwrap();
            assert_eq!((label.offset(), label.len(), error.span()), (offset, length, end));
            assert_eq!(error.source_code().is_some(), text.is_empty());
        }
    }
}
