//! Lets miette draw an error.

use alloc::boxed::Box;
use alloc::string::ToString;
use core::fmt::Display;

use miette::{Diagnostic, LabeledSpan};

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
        let main =
            LabeledSpan::new_primary_with_span(Some("here".to_string()), self.span().range());
        let others = self.0.message.mentions.iter();
        let others = others.map(|it| LabeledSpan::at(it.place.span.range(), it.label));
        Some(Box::new(core::iter::once(main).chain(others)))
    }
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
}
