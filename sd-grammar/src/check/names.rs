//! What each name stands for. Rules, entries and tokens share one namespace.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::Checker;
use crate::casing::camel_case;
use crate::diagnostic::Diagnostic;
use crate::model::{Name, RuleId};
use crate::nearest::nearest;
use crate::notation::syntax::{File, Head, Item, Token};

/// Each suggestion is a search through every name.
const MAX_SUGGESTIONS: usize = 50;

#[derive(Clone, Copy)]
pub enum Meaning {
    Rule(RuleId),
    /// An index into [`Names::tokens`].
    Token(usize),
}

#[derive(Default)]
pub struct Names<'s> {
    meanings: HashMap<&'s str, (Meaning, &'s Name)>,
    in_order: Vec<&'s str>,
    /// By `RuleId`.
    pub rules: Vec<RuleName<'s>>,
    /// The `token` items, in source order.
    pub tokens: Vec<&'s Token>,
    /// The undefined names that have been reported, each with the name suggested for it.
    undefined: HashMap<&'s str, Option<&'s str>>,
}

pub struct RuleName<'s> {
    pub head: &'s Head,
    /// As written, unless that clashes with an earlier name.
    pub name: Name,
    pub has_actions: bool,
}

impl Names<'_> {
    pub fn get(&self, name: &str) -> Option<Meaning> {
        self.meanings.get(name).map(|&(meaning, _)| meaning)
    }
}

impl<'s> Checker<'s> {
    pub(super) fn declare(&mut self, file: &'s File) {
        let mut types = HashMap::new();
        for item in &file.items {
            match item {
                Item::Rule(rule) => {
                    self.declare_rule(&rule.head, rule.body.output.is_some(), &mut types);
                }
                Item::Diagram(diagram) => {
                    for entry in &diagram.entries {
                        self.declare_rule(&entry.head, false, &mut types);
                    }
                }
                Item::Token(token) => {
                    if !token.quoted {
                        self.define(&token.name, Meaning::Token(self.names.tokens.len()));
                    }
                    self.names.tokens.push(token);
                }
                Item::Skip(_) => {}
            }
        }
    }

    fn declare_rule(
        &mut self,
        head: &'s Head,
        has_actions: bool,
        types: &mut HashMap<String, &'s Name>,
    ) {
        let id = RuleId::new(self.names.rules.len());
        let mut name = head.name.clone();
        if !(self.define(&head.name, Meaning::Rule(id)) && self.claim_type(&head.name, types)) {
            // The rule stays, so that its body is checked too.
            name.text = format!("{}Duplicate{}", name.text, id.index());
        }
        self.names.rules.push(RuleName { head, name, has_actions });
    }

    fn define(&mut self, name: &'s Name, meaning: Meaning) -> bool {
        let Some(&(earlier, first)) = self.names.meanings.get(name.text.as_str()) else {
            self.names.meanings.insert(&name.text, (meaning, name));
            self.names.in_order.push(&name.text);
            return true;
        };
        let error = Diagnostic::error(name.span, format!("`{}` is already defined", name.text))
            .label(first.span, "first defined here");
        self.report(match (earlier, meaning) {
            (Meaning::Rule(_), Meaning::Rule(_)) => {
                error.help("to give a rule more alternatives, join them with `|`")
            }
            (Meaning::Token(_), Meaning::Token(_)) => error,
            _ => error.note("rules and tokens share one namespace"),
        });
        false
    }

    fn claim_type(&mut self, name: &'s Name, types: &mut HashMap<String, &'s Name>) -> bool {
        match types.entry(camel_case(&name.text)) {
            Entry::Vacant(free) => {
                free.insert(name);
                true
            }
            Entry::Occupied(taken) => {
                let (first, shared) = (taken.get(), taken.key());
                let message =
                    format!("`{}` and `{}` both become the type `{shared}`", first.text, name.text);
                let error = Diagnostic::error(name.span, message);
                self.report(error.label(first.span, "the other rule").help("rename one of them"));
                false
            }
        }
    }

    /// What a name means. An undefined one is reported once, and taken for the name suggested.
    pub(super) fn resolve(&mut self, name: &'s Name, in_token: bool) -> Option<(Meaning, &'s str)> {
        let text = name.text.as_str();
        if let Some(meaning) = self.names.get(text) {
            return Some((meaning, text));
        }
        self.mistakes += 1;
        if !self.names.undefined.contains_key(text) {
            let suggestion = self.suggest(text, in_token);
            self.names.undefined.insert(text, suggestion);
            let wanted = if in_token { "token" } else { "rule or token" };
            let error = Diagnostic::error(name.span, format!("cannot find {wanted} `{text}`"));
            self.report(error.help(match (suggestion, text) {
                (Some(near), _) => format!("did you mean `{near}`?"),
                (_, "skip") => "if this starts a `skip` item, a `;` is missing before it".into(),
                (_, "nested") => "`nested` takes two literals: `nested(\"/*\", \"*/\")`".into(),
                (_, "then") => "`then` ends a token, and takes the path of a function".into(),
                (_, "keywords") => "a token subtracts them with `- keywords`".into(),
                (_, "left" | "right" | "nonassoc") => {
                    format!("define it, or write `#[{text}]` for a level's associativity")
                }
                (_, "SOI") => "a start rule always matches from the start of the input".into(),
                (_, "EOF" | "EOI") => "a start rule always matches to the end of the input".into(),
                _ => format!("define it, or write {text:?} to match this text"),
            }));
        }
        let near = self.names.undefined[text]?;
        Some((self.names.get(near)?, near))
    }

    fn suggest(&self, text: &str, in_token: bool) -> Option<&'s str> {
        if self.names.undefined.len() >= MAX_SUGGESTIONS {
            return None;
        }
        let fits =
            |name: &&str| !in_token || matches!(self.names.get(name), Some(Meaning::Token(_)));
        nearest(text, self.names.in_order.iter().copied().filter(fits))
    }

    pub(super) fn require_start_rule(&mut self) {
        if self.grammar.start_rules().next().is_some() {
            return;
        }
        let (span, help) = match self.names.rules.first() {
            Some(RuleName { head, .. }) => {
                (head.name.span, "write `pub` before each rule or entry that you want to parse")
            }
            None => (self.grammar.module.name.span, "add one, such as `pub Start = \"a\";`"),
        };
        self.report(Diagnostic::error(span, "the grammar has no `pub` rule").help(help));
    }
}
