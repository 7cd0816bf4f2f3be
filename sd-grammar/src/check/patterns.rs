//! Lowers the definitions of tokens and skips. The text of a regex is left to the lexicon.

use super::Checker;
use super::names::Meaning;
use super::tokens::State;
use crate::collections::CollectVec;
use crate::diagnostic::{Diagnostic, Place};
use crate::model::{Grammar, Matcher, Name, Pattern, PatternKind, TokenId, TokenKind};
use crate::notation::MAX_NESTING;
use crate::notation::syntax::{self, Choice, Expr, ExprKind};

/// A chain of tokens that each name the one before twice doubles at every step.
const MAX_SIZE: usize = 100_000;

/// What is learnt about one definition while it is lowered.
#[derive(Default)]
struct Measure {
    depth: usize,
    size: usize,
    recursive: bool,
}

impl<'s> Checker<'s> {
    /// The tokens that it names have been lowered, unless they lead back to it.
    pub(super) fn lower_token(&mut self, index: usize, written: &'s syntax::Matcher) {
        if self.tokens.texts[index].is_some() {
            self.tokens.states[index] = State::Lowered { depth: 0, size: 1 };
            return;
        }
        self.tokens.lowering = Some(index);
        self.tokens.states[index] = match self.matcher(written) {
            Some((mut matcher, Measure { depth, size, .. })) => {
                matcher.immediate = self.names.tokens[index].attributes.immediate.is_some();
                self.grammar.tokens[self.tokens.ids[index]].kind = TokenKind::Text(matcher);
                State::Lowered { depth, size }
            }
            None => State::Broken,
        };
        self.tokens.lowering = None;
    }

    pub(super) fn skip(&mut self, written: &'s syntax::Matcher) {
        if let Some((matcher, _)) = self.matcher(written) {
            self.grammar.skips.push(matcher);
        }
    }

    /// None after any mistake in it or in a token that it names.
    fn matcher(&mut self, written: &'s syntax::Matcher) -> Option<(Matcher, Measure)> {
        let before = self.mistakes;
        let mut measure = Measure::default();
        let mut matcher = self.whole(written.pattern.bare(), &mut measure);

        let ahead: Vec<Pattern> =
            written.not_before.iter().map(|expr| self.pattern(expr, 1, &mut measure)).collect_vec();
        if let (Some(first), Some(last)) = (ahead.first(), ahead.last()) {
            let place = first.place.to(last.place);
            matcher.not_before = Some(joined(ahead, PatternKind::Choice, place));
        }
        for member in written.minus.iter().flat_map(Expr::members) {
            self.subtract(member, &mut matcher);
        }
        matcher.then = written.then.clone();

        let place = written.pattern.place;
        if let (Some(minus), Some(_)) =
            (written.minus.first(), self.literal_text(written.pattern.bare()))
        {
            let error = Diagnostic::error(minus.place, "nothing can be subtracted from a literal");
            self.report(error.help("subtract words from a pattern, such as `r\"\\w+\"`"));
        }
        if self.mistakes > before || written.broken {
            return None;
        }
        let excess = if measure.depth > MAX_NESTING {
            format!("this is nested more than {MAX_NESTING} deep")
        } else if measure.size > MAX_SIZE {
            format!("this has more than {MAX_SIZE} parts")
        } else {
            return Some((matcher, measure));
        };
        self.report(Diagnostic::error(place, excess).note("the tokens that it names count too"));
        None
    }

    /// The main pattern, which alone may be `nested`.
    fn whole(&mut self, expr: &'s Expr, measure: &mut Measure) -> Matcher {
        if let ExprKind::Nested { open, close } = &expr.kind {
            let (open, close) = (open.clone(), close.clone());
            return Matcher::new(PatternKind::Nested { open, close }, expr.place);
        }
        let pattern = self.pattern(expr, 0, measure);
        Matcher::new(pattern.kind, pattern.place)
    }

    fn subtract(&mut self, member: &'s Expr, from: &mut Matcher) {
        match (&member.kind, self.literal_text(member)) {
            (ExprKind::Name(name), _) if name.text == "keywords" => from.minus_keywords = true,
            (_, Some(word)) => from.minus_words.push(word.to_owned()),
            (ExprKind::Mistake, _) => self.mistakes += 1,
            _ => self.report(
                Diagnostic::error(member.place, "only `keywords` and literals can be subtracted")
                    .help("write `- keywords` or `- (\"if\" | \"else\")`"),
            ),
        }
    }

    fn pattern(&mut self, expr: &'s Expr, depth: usize, measure: &mut Measure) -> Pattern {
        measure.depth = measure.depth.max(depth);
        measure.size = measure.size.saturating_add(1);
        let place = expr.place;
        let kind = match &expr.kind {
            ExprKind::Literal(text) => PatternKind::Literal(text.clone()),
            ExprKind::Regex { source, .. } => PatternKind::Regex(source.clone()),
            ExprKind::Name(name) => self.part(name, depth, measure).unwrap_or(NOTHING),
            ExprKind::Instance(..) => {
                let error =
                    Diagnostic::error(place, "an instance of a rule cannot be part of a token");
                self.report(
                    error.help("write out what it matches, with literals, patterns and tokens"),
                );
                NOTHING
            }
            ExprKind::Group(choice) => return self.pattern_choice(choice, place, depth, measure),
            ExprKind::Repeat(inner, repeat) => {
                PatternKind::Repeat(Box::new(self.pattern(inner, depth + 1, measure)), *repeat)
            }
            ExprKind::Counted(inner, times) => {
                let before = measure.size;
                let inner = self.pattern(inner, depth + 1, measure);
                let size = (measure.size - before).saturating_mul(times.copies());
                measure.size = before.saturating_add(size);
                PatternKind::Counted(Box::new(inner), *times)
            }
            ExprKind::Separated { item, separator, trailing } => PatternKind::Separated {
                item: Box::new(self.pattern(item, depth + 1, measure)),
                separator: Box::new(self.pattern(separator, depth + 1, measure)),
                trailing: *trailing,
            },
            ExprKind::Labelled(label, _) => {
                let error = Diagnostic::error(label.span, "a token has no fields to label");
                self.report(
                    error.help("drop the label; to keep the parts apart, match them in a rule"),
                );
                NOTHING
            }
            ExprKind::Not(_) => {
                let error = Diagnostic::error(place, "a `!` in a token can only end it");
                self.report(
                    error
                        .help(r#"to say what may not follow, put all the rest before it: `("a" | "b") !"c"`"#)
                        .help(r#"to take any character but some, write a pattern: `r"[^c]"`"#),
                );
                NOTHING
            }
            ExprKind::And(_) | ExprKind::At(_) => {
                let error = Diagnostic::error(place, "`&` and `@` can stand only in a rule");
                self.report(
                    error.help(r"a token can end in a `!`, and a pattern in `$`, `(?m)$` or `\b`"),
                );
                NOTHING
            }
            ExprKind::Nested { .. } => {
                let error = Diagnostic::error(place, "`nested` cannot be part of a larger token");
                self.report(
                    error.help(
                        "make it a skip of its own, or a token that a rule joins to the rest",
                    ),
                );
                NOTHING
            }
            ExprKind::Mistake => {
                self.mistakes += 1;
                NOTHING
            }
        };
        Pattern { kind, place }
    }

    fn pattern_choice(
        &mut self,
        choice: &'s Choice,
        place: Place,
        depth: usize,
        measure: &mut Measure,
    ) -> Pattern {
        if let Some(place) = choice.decoration() {
            let message =
                "a part of a token or a skip cannot have a type, an action or a variant name";
            self.report(Diagnostic::error(place, message).help("use it in a rule that has one"));
        }
        let mut options = Vec::new();
        for alternative in &choice.alternatives {
            let mut parts = Vec::new();
            for term in &alternative.terms {
                parts.push(self.pattern(term, depth + 1, measure));
            }
            options.push(joined(parts, PatternKind::Sequence, alternative.place));
        }
        joined(options, PatternKind::Choice, place)
    }

    /// A name inside a token.
    fn part(&mut self, name: &'s Name, depth: usize, measure: &mut Measure) -> Option<PatternKind> {
        let (meaning, text) = self.resolve(name, true).filter(|(_, text)| *text == name.text)?;
        let Meaning::Token(index) = meaning else {
            let message = format!("the rule `{text}` cannot be part of a token");
            let stays_a_rule = matches!(meaning, Meaning::Rule(rule)
                if self.names.rules[rule.index()].must_be_a_rule());
            self.report(Diagnostic::error(name.span, message).help(if stays_a_rule {
                "write out what it matches, with literals, patterns and tokens".to_owned()
            } else {
                format!("define it with `token {text} = …;`")
            }));
            return None;
        };
        let id = self.tokens.ids[index];
        let error = match self.tokens.states[index] {
            State::Pending if !std::mem::replace(&mut measure.recursive, true) => {
                Diagnostic::error(name.span, format!("the token `{text}` is recursive"))
                    .note("a token cannot contain itself, directly or through other tokens")
                    .help("use a repetition, `nested(\"(\", \")\")`, or a rule")
            }
            State::Lowered { depth: below, size } => {
                // At depth 0 the name is the whole pattern: an alias, which may be of anything.
                let Some(restriction) = restriction(&self.grammar, id).filter(|_| depth > 0) else {
                    measure.depth = measure.depth.max(depth + 1 + below);
                    measure.size = measure.size.saturating_add(size);
                    return Some(PatternKind::Token(id));
                };
                Diagnostic::error(name.span, format!("`{text}` cannot be part of a larger token"))
                    .label(
                        self.grammar.tokens[id].place,
                        format!("it is defined with {restriction}"),
                    )
            }
            _ => {
                self.mistakes += 1;
                return None;
            }
        };
        self.report(error);
        None
    }
}

const NOTHING: PatternKind = PatternKind::Sequence(Vec::new());

/// What makes a token more than a regular pattern.
fn restriction(grammar: &Grammar, id: TokenId) -> Option<&'static str> {
    let TokenKind::Text(matcher) = &grammar.tokens[id].kind else { return None };
    if matches!(matcher.pattern.kind, PatternKind::Nested { .. }) {
        Some("`nested`")
    } else if matcher.then.is_some() {
        Some("`then`")
    } else if matcher.not_before.is_some() {
        Some("a `!`")
    } else if let PatternKind::Token(aliased) = matcher.pattern.kind {
        restriction(grammar, aliased)
    } else {
        None
    }
}

fn joined(mut parts: Vec<Pattern>, join: fn(Vec<Pattern>) -> PatternKind, place: Place) -> Pattern {
    if parts.len() == 1 { parts.remove(0) } else { Pattern { kind: join(parts), place } }
}
