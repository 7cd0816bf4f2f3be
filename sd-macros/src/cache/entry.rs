//! An analysis as text: a row of items, each after its length in bytes and a colon.

use std::fmt::Display;

use proc_macro2::Span;
use sd_grammar::collections::{CollectVec, Map};
use sd_grammar::diagnostic::{self, Diagnostic, LexemeId, Place, Severity, identity};

use super::Analysis;
use super::key::Key;
use crate::emit::Machinery;

/// None if a diagnostic points at something that is not exactly one of the key's tokens.
pub fn encode(analysis: &Analysis, key: &Key) -> Option<String> {
    let mut writer = Writer { text: String::new(), tokens: Map::new() };
    if !analysis.diagnostics.is_empty() {
        for (index, span) in key.spans.iter().enumerate() {
            let identity = identity(*span);
            let only = (!writer.tokens.contains_key(&identity)).then_some(index);
            writer.tokens.insert(identity, only);
        }
    }
    writer.item(&key.text);
    writer.list(&analysis.diagnostics, |writer, diagnostic| {
        let Diagnostic { severity, place, message, labels, notes, helps } = diagnostic;
        writer.item(*severity == Severity::Error);
        writer.place(*place)?;
        writer.item(message);
        writer.list(labels, |writer, (place, text)| {
            writer.place(*place).map(|()| writer.item(text))
        })?;
        writer.items(notes);
        writer.items(helps);
        Some(())
    })?;
    writer.list(analysis.machinery.as_slice(), |writer, Machinery { code, thens }| {
        writer.item(code);
        writer.items(thens);
        Some(())
    })?;
    Some(writer.text)
}

/// None if the entry is for another key.
pub fn decode(text: &str, key: &Key) -> Option<Analysis> {
    let mut reader = Reader { rest: text, spans: &key.spans };
    if reader.item::<String>()? != key.text {
        return None;
    }
    let diagnostics = reader.list(|reader| {
        Some(Diagnostic {
            severity: if reader.item()? { Severity::Error } else { Severity::Warning },
            place: reader.place()?,
            message: reader.item()?,
            labels: reader.list(|reader| Some((reader.place()?, reader.item()?)))?,
            notes: reader.list(Reader::item)?,
            helps: reader.list(Reader::item)?,
        })
    })?;
    let machinery = reader
        .list(|reader| Some(Machinery { code: reader.item()?, thens: reader.list(Reader::item)? }))?
        .pop();
    Some(Analysis { machinery, diagnostics })
}

struct Writer {
    text: String,
    /// The number of the token with each span, unless there are several.
    tokens: Map<String, Option<usize>>,
}

impl Writer {
    fn item(&mut self, item: impl Display) {
        let item = item.to_string();
        self.text += &format!("{}:{item}", item.len());
    }

    fn items(&mut self, items: &[impl Display]) {
        self.item(items.len());
        items.iter().for_each(|item| self.item(item));
    }

    fn list<T>(&mut self, items: &[T], write: impl Fn(&mut Self, &T) -> Option<()>) -> Option<()> {
        self.item(items.len());
        items.iter().try_for_each(|item| write(self, item))
    }

    fn place(&mut self, Place { first, last }: Place) -> Option<()> {
        for span in [first, last] {
            let index = (*self.tokens.get(&identity(span.rust))?)?;
            self.item(index);
            self.items(span.lexeme.map(LexemeId::index).as_slice());
        }
        Some(())
    }
}

struct Reader<'a> {
    rest: &'a str,
    spans: &'a [Span],
}

impl Reader<'_> {
    fn item<T: std::str::FromStr>(&mut self) -> Option<T> {
        let (length, rest) = self.rest.split_once(':')?;
        let (item, rest) = rest.split_at_checked(length.parse().ok()?)?;
        self.rest = rest;
        item.parse().ok()
    }

    fn list<T>(&mut self, read: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.item::<usize>()?).map(|_| read(self)).collect_if_all()
    }

    fn place(&mut self) -> Option<Place> {
        let mut span = || {
            let rust = *self.spans.get(self.item::<usize>()?)?;
            Some(diagnostic::Span {
                rust,
                lexeme: self.list(Reader::item)?.pop().map(LexemeId::new),
            })
        };
        Some(Place { first: span()?, last: span()? })
    }
}
