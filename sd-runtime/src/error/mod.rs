//! Why an input has no value.

mod cause;
mod message;
#[cfg(feature = "miette")]
mod miette;
mod render;
pub(crate) mod words;

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::collections::CollectVec;
use crate::limits::Limit;
use crate::span::{Span, span};
use crate::stop::ActionError;
use cause::Cause;
use message::Place;

pub(crate) use message::{Message, locate};
pub(crate) use words::{Excerpt, is_word, literal, resembles};

/// A failed parse.
///
/// It displays as one line that starts `LINE:COLUMN: `, or `token N: ` for a grammar on your own
/// tokens. [`Error::render`] adds the source line. Two errors are equal if all that they say is.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    place: Place,
    message: Message,
    found: Option<String>,
    expected: Vec<String>,
    is_incomplete: bool,
    cause: Cause,
}

/// What sort of [`Error`] it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is not in the language.
    Syntax,
    /// The input has several trees, and one was asked for.
    Ambiguous,
    /// The parser reached one of its limits.
    Limit,
    /// An action failed. Its error is this one's `source()`.
    Action,
}

impl Error {
    /// Its lines and columns are yet to be found.
    pub(crate) fn new(kind: ErrorKind, span: Span, message: Message) -> Error {
        Error(Box::new(Details {
            kind,
            place: Place::new(span),
            message,
            found: None,
            expected: Vec::new(),
            is_incomplete: false,
            cause: Cause::default(),
        }))
    }

    pub(crate) fn located(mut self, text: Option<&str>) -> Error {
        locate(core::slice::from_mut(&mut self), text);
        self
    }

    /// `forking` is the rule whose readings were being followed.
    pub(crate) fn limit(
        text: Option<&str>,
        span: Span,
        limit: Limit,
        forking: Option<&str>,
    ) -> Error {
        let mut message = Message::default();
        if let Some(rule) = forking {
            message.say(format_args!("with the many readings of `{rule}`, "));
        }
        message.say(limit.advice());
        Error::new(ErrorKind::Limit, span, message).located(text)
    }

    /// For a tree whose parse was never finished.
    pub(crate) fn cut_short(text: Option<&str>, at: u32) -> Error {
        let message = Message::of("the tree breaks off here, where its parse was given up");
        Error::new(ErrorKind::Syntax, span(at, at), message).located(text)
    }

    /// For two trees whose node is not known.
    pub(crate) fn ambiguous_before(text: Option<&str>, at: u32) -> Error {
        let message = Message::of("the input up to here has several trees");
        Error::new(ErrorKind::Ambiguous, span(at, at), message).located(text)
    }

    /// Its lines and columns are yet to be found.
    pub(crate) fn syntax(
        span: Span,
        message: Message,
        found: Option<String>,
        expected: Vec<String>,
        is_incomplete: bool,
    ) -> Error {
        let blank = Error::new(ErrorKind::Syntax, span, message);
        Error(Box::new(Details { found, expected, is_incomplete, ..*blank.0 }))
    }

    pub(crate) fn action(text: Option<&str>, span: Span, cause: ActionError) -> Error {
        let mut error = Error::new(ErrorKind::Action, span, Message::default());
        error.blame("", cause);
        error.located(text)
    }

    /// Ends the message with an action's error.
    pub(crate) fn blame(&mut self, lead: &str, cause: ActionError) {
        self.0.message.say(lead).say(words::OneLine(&cause.to_string()));
        self.0.cause = Cause::new(cause);
    }

    pub(crate) fn message_mut(&mut self) -> &mut Message {
        &mut self.0.message
    }

    /// What sort of error it is.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The first token that no parse can take, the node that is ambiguous or whose action failed, or
    /// the place where a limit was reached.
    #[must_use]
    pub fn span(&self) -> Span {
        self.0.place.span
    }

    /// The line on which the span starts, counting from 1. A slice of tokens is all on line 1.
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.place.line_and_column().0
    }

    /// The column at which the span starts, counting characters, or a slice's tokens, from 1.
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.place.line_and_column().1
    }

    /// What it displays as, without the position in front.
    #[must_use]
    pub fn message(&self) -> String {
        self.0.message.to_string()
    }

    /// The text of the token that no parse can take, or its name in a grammar on your own tokens.
    /// `None` at the end of the input, and for other errors than those of syntax.
    #[must_use]
    pub fn found(&self) -> Option<&str> {
        self.0.found.as_deref()
    }

    /// Exactly the tokens that could have come, such as `"+"`, `Num` or `end of input`.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.expected.iter().map(String::as_str)
    }

    /// Whether the input is the start of a valid one, so that more of it could put things right.
    #[must_use]
    pub fn is_incomplete(&self) -> bool {
        self.0.is_incomplete
    }

    /// For a grammar on your own tokens: the same error with its spans, lines and columns in the
    /// `text` that the tokens came from. `ranges` gives the bytes of each token in turn.
    ///
    /// An error that is in a text already stays as it is.
    #[must_use]
    pub fn in_text(mut self, text: &str, ranges: impl IntoIterator<Item = Range<usize>>) -> Error {
        if self.0.place.is_in_text() {
            return self;
        }
        let needed = self.places().map(|place| place.span.end()).max().unwrap_or(0) + 1;
        let ranges: Vec<Range<usize>> = ranges.into_iter().take(needed).collect_vec();
        let offset = |index: usize, side: fn(&Range<usize>) -> usize| {
            let offset = ranges.get(index).map_or(text.len(), side);
            text.floor_char_boundary(offset.min(u32::MAX as usize)) as u32
        };
        for place in self.places() {
            let tokens = place.span.range();
            let start = offset(tokens.start, |range| range.start);
            let end = tokens.last().map_or(start, |last| offset(last, |range| range.end));
            place.span = span(start, end.max(start));
        }
        self.located(Some(text))
    }

    fn places(&mut self) -> impl Iterator<Item = &mut Place> {
        core::iter::once(&mut self.0.place).chain(self.0.message.places_mut())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.0.place, self.0.message)
    }
}

/// Reads well after `unwrap()`, and as the result of `main`.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} error at {self}", self.0.kind)
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.cause.get()
    }
}
