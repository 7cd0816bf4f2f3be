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
