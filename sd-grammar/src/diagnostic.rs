//! What is wrong with a grammar, and where. The macro and the command line each render these.

use std::num::NonZeroU32;

/// Where one Rust token of a grammar stands.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    /// For a token of an included file, that of the `include`'s literal.
    pub rust: proc_macro2::Span,
    /// Which token of the included files it is, if it is in one. `Files::locate` finds it.
    pub lexeme: Option<LexemeId>,
}

#[derive(Clone, Copy, Debug)]
pub struct LexemeId(NonZeroU32);

impl LexemeId {
    pub fn new(index: usize) -> LexemeId {
        LexemeId(NonZeroU32::MIN.saturating_add(index as u32))
    }

    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

impl Span {
    pub fn call_site() -> Span {
        proc_macro2::Span::call_site().into()
    }

    /// The span of some Rust code near it. In an included file such code has none of its own.
    pub fn or_finer(self, rust: proc_macro2::Span) -> Span {
        if self.lexeme.is_some() { self } else { rust.into() }
    }
}

impl From<proc_macro2::Span> for Span {
    fn from(rust: proc_macro2::Span) -> Self {
        Span { rust, lexeme: None }
    }
}

impl From<Span> for proc_macro2::Span {
    fn from(span: Span) -> Self {
        span.rust
    }
}

/// The first and last Rust token of a piece of a grammar. Stable Rust cannot join them.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub first: Span,
    pub last: Span,
}

impl Place {
    /// From the start of this place to the end of `other`.
    pub fn to(self, other: Place) -> Place {
        Place { first: self.first, last: other.last }
    }
}

impl From<proc_macro2::Span> for Place {
    fn from(span: proc_macro2::Span) -> Self {
        Span::from(span).into()
    }
}

impl From<Span> for Place {
    fn from(span: Span) -> Self {
        Place { first: span, last: span }
    }
}

/// Spans cannot be compared on stable Rust, but they print their place and their hygiene.
pub fn identity(span: impl Into<Span>) -> String {
    match span.into() {
        Span { lexeme: Some(lexeme), .. } => format!("{lexeme:?}"),
        Span { rust, .. } => format!("{rust:?}"),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub place: Place,
    /// One line, in lower case and with no full stop, as rustc writes them.
    pub message: String,
    /// Other places that take part, each with what it is.
    pub labels: Vec<(Place, String)>,
    pub notes: Vec<String>,
    pub helps: Vec<String>,
}

impl Diagnostic {
    pub fn error(place: impl Into<Place>, message: impl Into<String>) -> Self {
        Diagnostic {
            severity: Severity::Error,
            place: place.into(),
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            helps: Vec::new(),
        }
    }

    pub fn warning(place: impl Into<Place>, message: impl Into<String>) -> Self {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(place, message) }
    }

    pub fn label(mut self, place: impl Into<Place>, text: impl Into<String>) -> Self {
        self.labels.push((place.into(), text.into()));
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.helps.push(text.into());
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

pub fn any_error(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}
