//! The tokens that may come at an offset.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use crate::engine::Stop;
use crate::error::{Error, literal};
use crate::job::Job;
use crate::probe::{Probe, Trail};
use crate::scan::END;
use crate::span::{Span, span};

/// A token that may come at an offset. See [`Parser::completions`](crate::Parser::completions).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Completion {
    name: String,
    literal: Option<String>,
    span: Span,
}

impl Completion {
    /// What [`Error::expected`] calls the token, such as `"+"`, `Num` or `end of input`.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text to write, if the token is a literal.
    #[must_use]
    pub fn literal(&self) -> Option<&str> {
        self.literal.as_deref()
    }

    /// The part of the token that has been written already. It ends at the offset, and is empty
    /// for a token that would start there.
    #[must_use]
    pub fn span(&self) -> Span {
        self.span
    }
}

impl Job<'_> {
    /// What may come at the end of the source.
    pub(crate) fn completions(&mut self) -> Result<Vec<Completion>, Error> {
        let (tables, end) = (self.tables, self.source.length as u32);
        let complete = |(kind, start)| Completion {
            name: tables.name(kind).to_string(),
            literal: literal(tables, kind).map(ToString::to_string),
            span: span(start, end),
        };
        let tokens = self.last_tokens().map_err(|stop| self.explain(stop))?;
        Ok(tokens.into_iter().map(complete).collect())
    }

    /// Each token that reaches the end of the source or starts there, with its start.
    fn last_tokens(&mut self) -> Result<Vec<(u32, u32)>, Stop> {
        let (root, Job { tables, source, .. }) = (self.root, &*self);
        let (lexicon, text, end) = (tables.lexicon, source.text, source.length as u32);
        let probe = &mut Probe::new(self);
        let mut trail = Trail::new(probe, root)?;
        let (mut tokens, mut is_open) = (Vec::new(), false);
        loop {
            trail.tidy(probe)?;
            if let (Some(text), Some(start)) = (text, probe.open(trail.threads(), trail.offset())) {
                is_open = true;
                let mut kinds = probe.expected(trail.threads());
                kinds.retain(|&kind| kind != END && lexicon.could_become(kind, text, start));
                tokens.extend(kinds.into_iter().map(|kind| (kind, start)));
                probe.engine.budget.spend((end - start) as usize);
            }
            let token = probe.scan(trail.threads(), trail.offset());
            if token.kind == END {
                tokens.extend(probe.expected(trail.threads()).into_iter().map(|kind| (kind, end)));
            } else if trail.push(probe, token) {
                continue;
            }
            probe.check_limits(0)?;
            return if is_open || token.kind == END { Ok(tokens) } else { Err(Stop::Syntax) };
        }
    }
}
