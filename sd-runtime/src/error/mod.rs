//! Why an input has no value.

mod syntax;

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use crate::engine::ActionError;
use crate::forest::Ambiguity;
use crate::limits::Limit;
use crate::source::origin;
use crate::span::Span;

/// A failed parse. It displays as one line that starts `LINE:COLUMN: `.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    span: Span,
    line: usize,
    column: usize,
    message: String,
    found: Option<String>,
    expected: Vec<String>,
    is_incomplete: bool,
    source: Option<Arc<dyn core::error::Error + Send + Sync>>,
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
    fn new(kind: ErrorKind, text: Option<&str>, span: Span, message: String) -> Error {
        let (line, column) =
            text.map_or((1, span.start() + 1), |text| line_and_column(text, span.start()));
        let (found, expected) = (None, Vec::new());
        Error(Box::new(Details {
            kind,
            span,
            line,
            column,
            message,
            found,
            expected,
            is_incomplete: false,
            source: None,
        }))
    }

    fn syntax(
        text: Option<&str>,
        span: Span,
        found: Option<String>,
        expected: Vec<String>,
        is_incomplete: bool,
    ) -> Error {
        let shown = match &found {
            Some(found) if text.is_some() => Excerpt(found).to_string(),
            Some(found) => found.clone(),
            None => "end of input".to_string(),
        };
        let mut error = Error::new(
            ErrorKind::Syntax,
            text,
            span,
            format!("found {shown}, expected {}", expected.join(" or ")),
        );
        (error.0.found, error.0.expected, error.0.is_incomplete) = (found, expected, is_incomplete);
        error
    }

    pub(crate) fn ambiguous(text: Option<&str>, ambiguity: &Ambiguity<'_>) -> Error {
        let readings: Vec<String> =
            ambiguity.readings().take(2).map(|reading| reading.to_string()).collect();
        let message = format!(
            "ambiguous `{}`: it can be read as {}",
            ambiguity.rule(),
            readings.join(" or as ")
        );
        Error::new(ErrorKind::Ambiguous, text, ambiguity.span(), message)
    }

    pub(crate) fn limit(text: Option<&str>, span: Span, limit: Limit) -> Error {
        let message = match limit {
            Limit::Steps => "the parse takes too many steps; raise `step_limit`",
            Limit::Memory => "the parse takes too much memory; raise `memory_limit`",
            Limit::Depth => "the tree is too deep; raise `depth_limit`",
            Limit::Size => "the input is too large for 32-bit offsets",
        };
        Error::new(ErrorKind::Limit, text, span, message.to_string())
    }

    pub(crate) fn action(text: Option<&str>, span: Span, source: ActionError) -> Error {
        let mut error = Error::new(ErrorKind::Action, text, span, source.to_string());
        error.0.source = Some(Arc::from(source));
        error
    }

    /// What sort of error it is.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The first token that no parse can take, or the node that is ambiguous or whose action failed.
    #[must_use]
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The line on which the span starts, counting from 1.
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column at which the span starts, counting characters from 1.
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// The text of the token that no parse can take. `None` at the end of the input.
    #[must_use]
    pub fn found(&self) -> Option<&str> {
        self.0.found.as_deref()
    }

    /// Exactly the tokens that could have come, such as `"+"`, `Num` or `end of input`.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.expected.iter().map(String::as_str)
    }

    /// Whether the input is the start of a valid one.
    #[must_use]
    pub fn is_incomplete(&self) -> bool {
        self.0.is_incomplete
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.0.line, self.0.column, self.0.message)
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Some(&**self.0.source.as_ref()?)
    }
}

fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let bytes = text.as_bytes();
    let ends_line = |&index: &usize| {
        bytes[index] == b'\n' || bytes[index] == b'\r' && bytes.get(index + 1) != Some(&b'\n')
    };
    let (line, start) = (0..offset)
        .filter(ends_line)
        .fold((1, origin(Some(text)) as usize), |(line, _), end| (line + 1, end + 1));
    (line, text[start.min(offset)..offset].chars().count() + 1)
}

/// A piece of the input, quoted, and shortened if it is long.
pub(crate) struct Excerpt<'a>(pub &'a str);

impl fmt::Display for Excerpt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.char_indices().nth(40) {
            Some((cut, _)) => write!(f, "{:?}…", &self.0[..cut]),
            None => write!(f, "{:?}", self.0),
        }
    }
}
