//! Lowers what speaks of gaps: `&`, the words after `@`, and `#[skip(…)]` on a rule.

use super::Checker;
use crate::collections::{CollectVec, PushAll};
use crate::diagnostic::{Diagnostic, Place, Span};
use crate::model::{Condition, Matcher, Name, PatternKind, RuleId, Test, TokenId, TokenKind};
use crate::nearest::nearest;
use crate::notation::needs_text;
use crate::notation::syntax::{File, Scope};
use crate::runtime::Order;

const LAYOUT_TOKENS: [&str; 3] = ["newline", "indent", "dedent"];
/// Scopes are sets of skips in one word, and are themselves bits of one.
const MAX_SCOPED: usize = 64;

/// The condition that `@name` is, if it is no token.
pub fn test_of(name: &Name) -> Option<Test> {
    Test::ALL.into_iter().find(|test| test.name() == name.text)
}

impl<'s> Checker<'s> {
    pub(super) fn condition(
        &mut self,
        test: Test,
        is_negated: bool,
        place: Place,
    ) -> Option<Condition> {
        if test != Test::End && self.grammar.module.item_type.is_some() {
            self.report(Diagnostic {
                place,
                ..needs_text(place.first, &format!("`@{}`", test.name()))
            });
            return None;
        }
        let gaps = &mut self.grammar.gaps;
        gaps.has_conditions = true;
        if !gaps.tests.contains(&test) {
            gaps.tests.push(test);
        }
        Some(Condition::At { test, is_negated })
    }

    /// `@newline`, `@indent` or `@dedent`. Any other word is reported.
    pub(super) fn layout_token(&mut self, name: &Name, place: Place) -> Option<TokenId> {
        let (gaps, written) = (&self.grammar.gaps, format!("@{}", name.text));
        let line_end = || Matcher::new(PatternKind::Regex(r"\r\n?|\n".into()), place);
        let (known, display, kind) = match name.text.as_str() {
            "newline" => (gaps.newline, "end of line", TokenKind::Text(line_end())),
            "indent" => (gaps.indent, "an indented line", TokenKind::Empty),
            "dedent" => (gaps.dedent, "end of block", TokenKind::Empty),
            _ => {
                self.report(unknown(name));
                return None;
            }
        };
        if self.grammar.module.item_type.is_some() {
            let error = Diagnostic { place, ..needs_text(place.first, &format!("`{written}`")) };
            self.report(error.help("let your lexer make a token for it"));
            return None;
        }
        if known.is_some() {
            return known;
        }
        let id = self.add_token(display.into(), place, kind);
        self.grammar.tokens[id].name = Some(Name { text: written, span: name.span });
        let gaps = &mut self.grammar.gaps;
        *match name.text.as_str() {
            "newline" => &mut gaps.newline,
            "indent" => &mut gaps.indent,
            _ => &mut gaps.dedent,
        } = Some(id);
        Some(id)
    }

    /// Reports an `@indent` or `@dedent` that could never come, or never be matched.
    pub(super) fn require_whole_layout(&mut self) {
        let gaps = &self.grammar.gaps;
        let (token, lacking, why) = match (gaps.newline, gaps.indent, gaps.dedent) {
            (_, None, Some(dedent)) => (dedent, "indent", "only a block that was opened is closed"),
            (_, Some(indent), None) => {
                (indent, "dedent", "one comes for each block that was opened")
            }
            (None, Some(indent), _) => {
                (indent, "newline", "only the token after one has an indentation")
            }
            _ => return,
        };
        let token = &self.grammar.tokens[token];
        let message = format!("`{}` needs a rule that takes `@{lacking}`", token.written());
        let help = "a block is `@newline @indent Stmt+ @dedent`";
        self.report(Diagnostic::error(token.place, message).note(why).help(help));
    }

    /// Adds the skips of the rules after those of the module.
    pub(super) fn define_scopes(&mut self, file: &File) {
        let module_skips = self.grammar.skips.len();
        let inline = self.names.templates.iter().map(|(item, rule)| {
            rule.head
                .attributes
                .scope
                .as_ref()
                .filter(|_| rule.is_inline() && file.used_templates.contains(item))
        });
        let written = self.names.rules.iter().map(|rule| rule.head.attributes.scope.as_ref());
        // The templates are numbered after the rules.
        let written: Vec<(usize, &'s Scope)> = written
            .chain(inline)
            .enumerate()
            .filter_map(|(rule, scope)| Some((rule, scope?)))
            .collect_vec();
        self.grammar.gaps.inline_scopes = vec![0; self.names.templates.len()];
        let mut scopes: Vec<Vec<usize>> = vec![(0..module_skips).collect_vec()];
        for &(rule, scope) in &written {
            let mut skips = if scope.has_the_modules { scopes[0].clone() } else { Vec::new() };
            skips.push_all(scope.skips.iter().filter_map(|skip| self.scoped_skip(skip)));
            skips.order();
            skips.dedup();
            let index = scopes.iter().position(|other| *other == skips).unwrap_or(scopes.len());
            if index == scopes.len() {
                scopes.push(skips);
            }
            if scopes.len() > 1 && scopes.len().max(self.grammar.skips.len()) > MAX_SCOPED {
                self.grammar.gaps.scoped_rules.clear();
                return self.report(too_many(scope.span));
            }
            match rule.checked_sub(self.names.rules.len()) {
                Some(template) => self.grammar.gaps.inline_scopes[template] = index,
                None => self.grammar.gaps.scoped_rules.push((RuleId::new(rule), index)),
            }
        }
        if scopes.len() > 1 {
            let bits = |skips: &Vec<usize>| skips.iter().map(|skip| 1 << skip).sum::<u64>();
            self.grammar.gaps.scopes = scopes.iter().map(bits).collect_vec();
        }
    }

    /// Its index. Each distinct skip multiplies the tables, so one that is written again is shared.
    fn scoped_skip(&mut self, written: &'s crate::notation::syntax::Matcher) -> Option<usize> {
        let count = self.grammar.skips.len();
        self.skip(written);
        let (earlier, [new]) = self.grammar.skips.split_at(count) else { return None };
        let same = earlier.iter().position(|other| are_alike(other, new));
        self.grammar.skips.truncate(count + usize::from(same.is_none()));
        same.or(Some(count))
    }
}

fn are_alike(one: &Matcher, other: &Matcher) -> bool {
    let is_plain = |it: &Matcher| {
        it.not_before.is_none()
            && it.then.is_none()
            && it.minus_words.is_empty()
            && !it.minus_keywords
    };
    let have_one_pattern = match (&one.pattern.kind, &other.pattern.kind) {
        (PatternKind::Literal(one), PatternKind::Literal(other))
        | (PatternKind::Regex(one), PatternKind::Regex(other)) => one == other,
        (PatternKind::Token(one), PatternKind::Token(other)) => one == other,
        (PatternKind::Nested { open, close }, PatternKind::Nested { open: o, close: c }) => {
            (open, close) == (o, c)
        }
        _ => false,
    };
    have_one_pattern && is_plain(one) && is_plain(other)
}

fn unknown(name: &Name) -> Diagnostic {
    let error = Diagnostic::error(name.span, format!("there is no `@{}`", name.text));
    let known = || Test::ALL.into_iter().map(Test::name).chain(LAYOUT_TOKENS);
    match nearest(&name.text, known()) {
        Some(near) => error.help(format!("did you mean `@{near}`?")),
        None => error.note(format!("there are `@{}`", known().collect_vec().join("`, `@"))),
    }
}

fn too_many(span: Span) -> Diagnostic {
    let message = format!(
        "with `#[skip(…)]`, a grammar may have {MAX_SCOPED} skips and as many sets of them"
    );
    Diagnostic::error(span, message).help("join skips that always come together with `|`")
}
