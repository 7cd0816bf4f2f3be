//! Reads patterns in the syntax of the `regex` crate, and refuses what a token cannot mean.

use regex_syntax::hir::{Class, Hir, HirKind, Look};

use super::helps::{self, NOT_BEFORE};
use super::terms::{CharSet, Term, TermId, Terms};
use crate::collections::{CollectVec, PushAll};
use crate::diagnostic::{Diagnostic, Place};
use crate::runtime::Anchors;

pub struct Regex {
    pub term: TermId,
    /// Whether it takes its shortest match.
    pub lazy: bool,
    pub anchors: Anchors,
}

pub fn read(source: &str, place: Place, terms: &mut Terms) -> Result<Regex, Box<Diagnostic>> {
    let hir = regex_syntax::parse(source).map_err(|error| invalid(source, &error, place))?;
    let mut lowering = Lowering::new(terms);
    let term = lowering.lower(&hir);
    let anchors = anchors(&hir, &lowering.looks).map_err(|look| refuse_look(look, place))?;
    if lowering.is_mixed() {
        let other = if lowering.choice { "an alternation" } else { "a greedy repetition" };
        let message = format!("this pattern has a lazy quantifier beside {other}");
        return Err(Diagnostic::error(place, message)
            .note("a lazy quantifier makes the whole pattern take its shortest match")
            .help(helps::mixed_laziness(source, lowering.choice))
            .into());
    }
    Ok(Regex { term, lazy: lowering.lazy, anchors })
}

/// What the two ends of a pattern demand, or else one of all its `looks` that is not at an end.
fn anchors(hir: &Hir, looks: &[Look]) -> Result<Anchors, Look> {
    fn flatten<'h>(hir: &'h Hir, parts: &mut Vec<&'h Hir>) {
        match hir.kind() {
            HirKind::Concat(items) => items.iter().for_each(|item| flatten(item, parts)),
            HirKind::Capture(capture) => flatten(&capture.sub, parts),
            _ => parts.push(hir),
        }
    }
    if looks.is_empty() {
        return Ok(Anchors::default());
    }
    let mut parts = Vec::new();
    flatten(hir, &mut parts);
    let at_start = |part: &&Hir| match part.kind() {
        HirKind::Look(Look::Start) => Some(Anchors::TEXT_START),
        HirKind::Look(Look::StartLF | Look::StartCRLF) => Some(Anchors::LINE_START),
        HirKind::Look(Look::WordUnicode) => Some(Anchors::WORD_START),
        _ => None,
    };
    let at_end = |part: &&Hir| match part.kind() {
        HirKind::Look(Look::End) => Some(Anchors::TEXT_END),
        HirKind::Look(Look::EndLF | Look::EndCRLF) => Some(Anchors::LINE_END),
        HirKind::Look(Look::WordUnicode) => Some(Anchors::WORD_END),
        _ => None,
    };
    let mut bits: Vec<u8> = parts.iter().map_while(at_start).collect_vec();
    let leading = bits.len();
    bits.push_all(parts[leading..].iter().rev().map_while(at_end));
    match bits.len() == looks.len() {
        true => Ok(Anchors(bits.into_iter().fold(0, |all, bit| all | bit))),
        false => Err(looks[leading]),
    }
}

/// Whether a pattern is valid, and has no lazy quantifier beside an alternation or a greedy one.
pub fn is_unmixed(source: &str) -> bool {
    regex_syntax::parse(source).is_ok_and(|hir| {
        let terms = &mut Terms::default();
        let mut lowering = Lowering::new(terms);
        lowering.lower(&hir);
        !lowering.is_mixed()
    })
}

/// Whether the text is `\w+`, and does not start with a digit.
pub fn is_word(text: &str) -> bool {
    let is_digit = |character: char| {
        let code = character as u32;
        character.is_numeric()
            && class(r"\d").iter().any(|range| range.0 <= code && code <= range.1)
    };
    text.chars().next().is_some_and(|first| !is_digit(first))
        && text.chars().all(regex_syntax::is_word_character)
}

/// The characters of a built-in class such as `\w`.
pub fn class(source: &'static str) -> CharSet {
    match regex_syntax::parse(source).map(Hir::into_kind) {
        Ok(HirKind::Class(class)) => characters(&class),
        _ => unreachable!("{source} is a class"),
    }
}

fn characters(class: &Class) -> CharSet {
    match class {
        Class::Unicode(class) => {
            class.iter().map(|range| (range.start() as u32, range.end() as u32)).collect_vec()
        }
        // The parser admits only ASCII here.
        Class::Bytes(class) => {
            class.iter().map(|range| (range.start().into(), range.end().into())).collect_vec()
        }
    }
}

struct Lowering<'t> {
    terms: &'t mut Terms,
    lazy: bool,
    greedy: bool,
    choice: bool,
    looks: Vec<Look>,
}

impl<'t> Lowering<'t> {
    fn new(terms: &'t mut Terms) -> Self {
        Lowering { terms, lazy: false, greedy: false, choice: false, looks: Vec::new() }
    }

    fn is_mixed(&self) -> bool {
        self.lazy && (self.choice || self.greedy)
    }

    /// The parser bounds the depth.
    fn lower(&mut self, hir: &Hir) -> TermId {
        let term = match hir.kind() {
            HirKind::Empty => Term::Sequence(Vec::new()),
            HirKind::Literal(literal) => {
                return self.terms.literal(&String::from_utf8_lossy(&literal.0), false);
            }
            HirKind::Class(class) => return self.terms.one_of(characters(class)),
            HirKind::Capture(capture) => return self.lower(&capture.sub),
            HirKind::Look(look) => {
                self.looks.push(*look);
                Term::Sequence(Vec::new())
            }
            HirKind::Repetition(repetition) => {
                if repetition.max != Some(repetition.min) {
                    self.greedy |= repetition.greedy;
                    self.lazy |= !repetition.greedy;
                }
                let item = self.lower(&repetition.sub);
                Term::Repeat { item, min: repetition.min, max: repetition.max }
            }
            HirKind::Concat(items) => {
                Term::Sequence(items.iter().map(|item| self.lower(item)).collect_vec())
            }
            HirKind::Alternation(items) => {
                // `.|\n` is a class in all but spelling.
                self.choice |= !items.iter().all(is_one_character);
                Term::Choice(items.iter().map(|item| self.lower(item)).collect_vec())
            }
        };
        self.terms.add(term)
    }
}

fn is_one_character(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Class(_) => true,
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).chars().count() == 1,
        HirKind::Capture(capture) => is_one_character(&capture.sub),
        _ => false,
    }
}

fn invalid(source: &str, error: &regex_syntax::Error, place: Place) -> Diagnostic {
    use regex_syntax::ast::ErrorKind;
    let (problem, span) = match error {
        regex_syntax::Error::Parse(error) => (error.kind().to_string(), error.span()),
        regex_syntax::Error::Translate(error) => (error.kind().to_string(), error.span()),
        _ => return Diagnostic::error(place, "invalid pattern"),
    };
    let mut diagnostic = Diagnostic::error(place, format!("invalid pattern: {problem}"));
    if let Some(part) = source.get(span.start.offset..span.end.offset).filter(|it| !it.is_empty()) {
        let position = source[..span.start.offset].chars().count() + 1;
        diagnostic = diagnostic.note(format!("at `{part}`, character {position} of the pattern"));
    }
    let regex_syntax::Error::Parse(error) = error else { return diagnostic };
    match error.kind() {
        ErrorKind::UnsupportedLookAround => {
            let opener = source.get(span.start.offset..span.end.offset).unwrap_or_default();
            diagnostic.help(helps::look_around(opener, span.start.offset == 0))
        }
        ErrorKind::UnsupportedBackreference => {
            diagnostic.help("match the start with a pattern, and the rest with a `then` function")
        }
        _ => diagnostic,
    }
}

fn refuse_look(look: Look, place: Place) -> Diagnostic {
    use Look::{End, EndCRLF, EndLF, Start, StartCRLF, StartLF};
    const WHOLE: &str = "it holds for the whole pattern, so bracket a choice: `^(a|b)`";
    if matches!(look, Start | End | StartLF | EndLF | StartCRLF | EndCRLF) {
        Diagnostic::error(place, "an anchor can only start a pattern, as `^`, or end it, as `$`")
            .help(WHOLE)
            .help(r"for the characters themselves, write `\^` or `\$`")
    } else if look == Look::WordUnicode {
        Diagnostic::error(place, r"the anchor `\b` can only start or end a pattern").help(WHOLE)
    } else {
        Diagnostic::error(place, r"of the anchors at a word boundary, only `\b` is supported")
            .help(NOT_BEFORE)
    }
}
