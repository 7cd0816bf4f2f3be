//! The tokens that may come at an offset.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use crate::collections::{CollectVec, PushAll};
use crate::error::{Error, literal};
use crate::ids::TokenId;
use crate::job::Job;
use crate::probe::{OpenLeaves, Probe, Taker, Trail};
use crate::scan::{END, Ending, Lexeme, Scanned, Seam};
use crate::span::{Span, span};
use crate::stop::{Outcome, Stop};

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
    /// What may come at `offset`. The source is cut off there.
    pub(crate) fn completions(&mut self, offset: usize) -> Result<Vec<Completion>, Error> {
        let whole = self.source.text.unwrap_or_default();
        self.source = self.source.before(offset);
        let (tables, end) = (self.tables, self.source.length as u32);
        let complete = |(kind, start)| Completion {
            name: tables.name(kind).to_string(),
            literal: literal(tables, kind).map(ToString::to_string),
            span: span(start, end),
        };
        let valid = &tables.without_known_mistakes();
        let job = &mut Job { engine: self.engine, tables: valid, ..*self };
        let tokens = job.last_tokens(whole).map_err(|stop| job.explain(stop))?;
        Ok(tokens.into_iter().map(complete).collect_vec())
    }

    /// Each token that reaches the end of the source or starts there, with its start. `whole` is the
    /// text before it was cut off.
    fn last_tokens(&mut self, whole: &str) -> Outcome<Vec<(TokenId, u32)>> {
        let Job { root, tables, source, .. } = *self;
        let (lexicon, text, end) = (tables.lexicon, source.text, source.length as u32);
        let probe = &mut self.probe();
        let mut trail = Trail::new(probe, root)?;
        let mut seam = Seam::new(&lexicon, text.unwrap_or_default());
        let (mut tokens, mut is_open) = (Vec::new(), false);
        let mut leaves = OpenLeaves::default();
        loop {
            trail.tidy(probe)?;
            let (spot, from) = (trail.spot(), trail.spot().offset);
            let fits_gap =
                |kind: TokenId, start| start == from || !lexicon.matchers[kind.index()].immediate;
            let open = probe.open(trail.threads(), spot);
            let scanned = probe.read(trail.threads(), spot, Ending::Cut);
            let token = Lexeme { kind: lexicon.base(scanned.token.kind), ..scanned.token };
            if scanned.misfit.is_some() || lexicon.is_indentation(token.kind) {
                let is_cut = open.is_some() || scanned.text_at == end;
                let rest = Lexeme { kind: END, start: scanned.text_at, end: scanned.text_at };
                // A comment is seen only by the scan that first goes over it.
                let is_in_comment = is_cut
                    && (seam.opens_comment(from, Scanned { token: rest, ..scanned }, whole)
                        || seam.is_in_line_comment);
                if !is_in_comment && trail.push(probe, scanned.token, scanned.margin) {
                    continue;
                }
                return if is_cut || is_open { Ok(tokens) } else { Err(Stop::Syntax) };
            }
            // Beyond the gap's end, it is not known which variant a token would be.
            let fits = |probe: &mut Probe<'_>, kind: TokenId, start| {
                fits_gap(kind, start)
                    && (start != scanned.text_at
                        || lexicon.gaps.is_none()
                        || probe.takes(trail.threads(), TokenId(kind.0 + scanned.variant)))
            };
            if let (Some(text), Some(start)) = (text, open) {
                is_open = true;
                for Taker { token: kind, .. } in starters(probe, &trail) {
                    if kind != END
                        && fits(probe, kind, start)
                        && lexicon.could_become(kind, text, start)
                    {
                        tokens.push((kind, start));
                        seam.begin(kind, start);
                    }
                }
                probe.engine.budget.spend((end - start) as usize);
            }
            probe.check_limits(0)?;
            if (open.is_some() || token.kind == END) && seam.opens_comment(from, scanned, whole) {
                return Ok(tokens);
            }
            if token.kind == END {
                let mut starters = starters(probe, &trail);
                starters.retain(|&Taker { kind, .. }| match kind {
                    END => !seam.is_in_line_comment && scanned.token.kind == END,
                    _ => text.is_none() || fits(probe, kind, end) && seam.can_start(kind),
                });
                tokens.push_all(leaves.unfinished(tables));
                tokens.push_all(starters.into_iter().map(|it| (it.token, end)));
            } else if trail.push(probe, scanned.token, scanned.margin) {
                leaves.pass(tables, scanned.token, trail.threads());
                if text.is_some() && token.end == end {
                    seam.last = Some(token);
                    // A keyword is not over until a break follows it.
                    if lexicon.matchers[token.kind.index()].keyword {
                        let takers = trail.threads().iter().map(|it| tables.leaf_at(it.state));
                        for taker in takers.map(|leaf| (leaf.unwrap_or(token.kind), token.start)) {
                            if !tokens.contains(&taker) {
                                tokens.push(taker);
                            }
                        }
                    }
                }
                continue;
            }
            probe.check_limits(0)?;
            return if is_open || token.kind == END { Ok(tokens) } else { Err(Stop::Syntax) };
        }
    }
}

/// The tokens that can start after the trail.
fn starters(probe: &mut Probe<'_>, trail: &Trail) -> Vec<Taker> {
    let expected = probe.expected(trail.threads());
    let mut takers = probe.takers(trail.threads(), &expected);
    takers.retain(|taker| taker.starts);
    takers
}
