//! The items after the module line: telling them apart, rules, and finding the next after a mistake.

use proc_macro2::Delimiter;

use super::attributes::Site;
use super::expressions::Context;
use super::includes::Include;
use super::reader::{Brackets, Reader, holds};
use super::syntax::{Alternative, Choice, Extension, Head, Item, Rule};
use crate::collections::{CollectVec, PushAll};
use crate::diagnostic::{Diagnostic, Span};
use crate::nearest::nearest;

impl Reader<'_> {
    /// Also gives whether every `include` could be read.
    pub fn items(&mut self) -> (Vec<Item>, Vec<Include>, bool) {
        let (mut items, mut includes) = (Vec::new(), Vec::new());
        while !self.at_end() {
            self.too_deep = false;
            self.item(&mut items, &mut includes);
        }
        let is_whole = includes.iter().all(Option::is_some);
        (items, includes.into_iter().flatten().collect_vec(), is_whole)
    }

    fn item(&mut self, items: &mut Vec<Item>, includes: &mut Vec<Option<Include>>) {
        let brackets = self.attribute_brackets();
        let public = self.start_mark();
        let keyword = self.item_keyword();
        if let (Some(span), Some("token" | "skip" | "diagram" | "include")) = (public, keyword) {
            self.report(
                Diagnostic::error(span, "only a rule or an entry can be `pub`")
                    .note("`pub` makes a start rule"),
            );
        }
        match keyword {
            Some("token") => items.push_all(self.token(&brackets).map(Box::new).map(Item::Token)),
            Some("skip") => items.push_all(self.skips(&brackets).into_iter().map(Item::Skip)),
            Some("diagram") => items.push_all(self.diagram(&brackets).map(Item::Diagram)),
            Some("include") => includes.push(self.include(&brackets, items.len())),
            Some("mod") => {
                self.report(Diagnostic::error(self.span(), "a grammar has only one module line"));
                self.skip_item();
            }
            Some(word) => {
                let message = format!("`{word}` can only stand inside `diagram {{ … }}`");
                self.report(Diagnostic::error(self.span(), message));
                self.advance(1);
                if let Some(head) = self.head(&brackets, public.is_some()) {
                    items.push(Item::Rule(unfinished_rule(head)));
                    self.eat_definer();
                }
                self.skip_item();
            }
            None if self.word(0).is_some() && self.is(self.past_parameters(1), "|=") => {
                if let Some(span) = public {
                    let message = "`pub` goes before the rule's definition, and not before a `|=`";
                    self.report(Diagnostic::error(span, message));
                }
                items.push_all(self.extension(&brackets).map(Item::Extension));
            }
            None => match self.head(&brackets, public.is_some()) {
                Some(head) => items.push(Item::Rule(self.rule(head))),
                None => {
                    self.report_expected("a rule, `token`, `skip` or `diagram`");
                    self.skip_item();
                }
            },
        }
    }

    /// Reads a `pub` that is not itself the name of a rule.
    pub fn start_mark(&mut self) -> Option<Span> {
        let span = self.span();
        if self.word(1).is_some() && self.is_meant_as("pub") {
            self.correct_to("pub");
            self.advance(1);
        } else if self.is_word(0, "pub")
            && let Some(scope) = self.group(1, Delimiter::Parenthesis)
        {
            self.report(
                Diagnostic::error(scope.span, "a start rule is marked with a plain `pub`")
                    .help("restrict the module instead: `pub(crate) mod name;`"),
            );
            self.advance(2);
        } else {
            return None;
        }
        Some(span)
    }

    /// The word that opens the item, unless it is a rule. The word is not passed.
    fn item_keyword(&mut self) -> Option<&'static str> {
        if self.word(0).is_none() || self.names_rule(0) {
            return None;
        }
        let exact = ["token", "skip", "diagram", "include", "mod", "entry", "exit"];
        if let Some(keyword) = exact.into_iter().find(|keyword| self.is_word(0, keyword)) {
            return Some(keyword);
        }
        let fitting = if self.is_definer(2) {
            "token"
        } else if self.group(1, Delimiter::Brace).is_some() {
            "diagram"
        } else if self.is_literal(1) {
            if self.is_meant_as("include") { "include" } else { "skip" }
        } else {
            return None;
        };
        self.is_meant_as(fitting).then(|| self.correct_to(fitting))
    }

    pub fn is_meant_as(&self, keyword: &str) -> bool {
        self.word(0).is_some_and(|word| word == keyword || nearest(word, [keyword]).is_some())
    }

    /// Reports the next word if it is only a misspelling of `keyword`.
    pub fn correct_to(&mut self, keyword: &'static str) -> &'static str {
        if !self.is_word(0, keyword) {
            self.report(self.expected(&format!("`{keyword}`")));
        }
        keyword
    }

    pub fn head(&mut self, brackets: &[Brackets], public: bool) -> Option<Head> {
        let name = self.eat_name()?;
        Some(Head { attributes: self.attributes(brackets, Site::Rule), public, name })
    }

    fn rule(&mut self, mut head: Head) -> Rule {
        let before = self.mistakes();
        let parameters = self.parameters();
        if !parameters.is_empty() && std::mem::take(&mut head.public) {
            let error = Diagnostic::error(head.name.span, "a rule with parameters cannot be `pub`");
            self.report(error.help("make a `pub` rule of an instance: `pub Start = List<Expr>;`"));
        }
        let output = self.eat("->").then(|| self.output_type());
        if !self.eat_definer() {
            if self.mistakes() == before {
                self.report_expected(&format!("`=` after `{}`", head.name.text));
            }
            // Other notations define with `:` or `:=`, and their bodies are worth reading.
            if !(self.eat(":=") || self.eat(":")) {
                self.skip_item();
                let mut rule = unfinished_rule(head);
                rule.body.output = output;
                return Rule { parameters, ..rule };
            }
        }
        let body = Choice::new(output, self.last_alternatives(Context::Rule, before));
        Rule { parameters, broken: self.mistakes() > before, ..Rule::new(head, body) }
    }

    fn extension(&mut self, brackets: &[Brackets]) -> Option<Extension> {
        let docs = self.attributes(brackets, Site::Extension).docs;
        let (before, name, parameters) = (self.mistakes(), self.eat_name()?, self.parameters());
        self.eat("|=");
        let mut alternatives = self.last_alternatives(Context::Extension, before);
        alternatives[0].docs.splice(..0, docs);
        Some(Extension { name, parameters, alternatives })
    }

    /// The rest of an item, which began when there were `before` mistakes.
    fn last_alternatives(&mut self, context: Context, before: usize) -> Vec<Alternative> {
        let alternatives = self.alternatives(context);
        let last_is_broken = alternatives.last().is_some_and(|last| last.broken);
        self.end_item(if last_is_broken { before } else { self.mistakes() });
        alternatives
    }

    pub fn names_rule(&self, ahead: usize) -> bool {
        self.word(ahead).is_some() && {
            let after = self.past_parameters(ahead + 1);
            self.is_definer(after) || self.is(after, "->") || self.is(after, "|=")
        }
    }

    /// Whether what stands there can only be the start of an item.
    pub fn item_starts(&self, ahead: usize) -> bool {
        let ahead = self.past_attributes(ahead);
        match self.word(ahead) {
            None => false,
            Some(_) if self.names_rule(ahead) => true,
            Some("pub") => self.names_rule(ahead + 1),
            Some("token") => self.is_definer(ahead + 2) || self.names_rule(ahead + 1),
            Some("diagram") => {
                self.group(ahead + 1, Delimiter::Brace).is_some_and(|body| holds(&body.group, ';'))
            }
            Some(_) => false,
        }
    }

    /// Reads the `;`. Its absence goes unreported if there are more mistakes than `before`.
    pub fn end_item(&mut self, before: usize) {
        if self.eat_terminator() {
            return;
        }
        if self.mistakes() == before {
            if self.at_end() || self.item_starts(0) {
                self.report(Diagnostic::error(self.previous_span(), "expected `;` after this"));
            } else {
                self.report_expected("`;`");
            }
        }
        self.skip_item();
    }

    /// Moves past the next `;`, or to the start of an item if that comes first.
    pub fn skip_item(&mut self) {
        while !self.at_end() && !self.item_starts(0) && !self.eat(";") {
            self.advance(self.past_attributes(0).max(1));
        }
        while self.eat(";") {}
    }
}

/// A rule of which only the name could be read.
fn unfinished_rule(head: Head) -> Rule {
    let alternative = Alternative { broken: true, ..Alternative::empty(head.name.span) };
    Rule { broken: true, ..Rule::new(head, Choice::new(None, vec![alternative])) }
}
