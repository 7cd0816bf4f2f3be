//! What each name stands for. Rules, entries and tokens share one namespace.

use super::Checker;
use crate::casing::camel_case;
use crate::collections::{Map, Set};
use crate::diagnostic::Diagnostic;
use crate::model::{Name, RuleId};
use crate::nearest::nearest;
use crate::notation::syntax::{Choice, File, Head, Item, Rule, Token};

/// Each suggestion is a search through every name.
const MAX_SUGGESTIONS: usize = 50;

#[derive(Clone, Copy)]
pub enum Meaning {
    Rule(RuleId),
    /// An index into [`Names::tokens`].
    Token(usize),
    /// An index into [`Names::templates`].
    Template(usize),
}

#[derive(Default)]
pub struct Names<'s> {
    meanings: Map<&'s str, (Meaning, &'s Name)>,
    in_order: Vec<&'s str>,
    /// By `RuleId`.
    pub rules: Vec<RuleName<'s>>,
    /// The `token` items, in source order.
    pub tokens: Vec<&'s Token>,
    /// The inline rules and those with parameters, each with its place among the items.
    pub templates: Vec<(usize, &'s Rule)>,
    /// Whether a name may be defined in a file that could not be read.
    are_partial: bool,
    /// The undefined names that have been reported, each with the name suggested for it.
    undefined: Map<&'s str, Option<&'s str>>,
}

pub struct RuleName<'s> {
    pub head: &'s Head,
    /// As written, unless that clashes with an earlier name.
    pub name: Name,
    /// For an instance: what its unlabelled fields and its variants are named after.
    pub field_name: Option<String>,
    pub has_actions: bool,
    /// Whether it is an entry of a diagram.
    is_entry: bool,
}

impl RuleName<'_> {
    /// Whether writing `token` before it is sure to be refused.
    pub fn must_be_a_rule(&self) -> bool {
        self.head.public || self.has_actions || self.is_entry
    }
}

impl Names<'_> {
    pub fn get(&self, name: &str) -> Option<Meaning> {
        self.meanings.get(name).map(|&(meaning, _)| meaning)
    }
}

impl<'s> Checker<'s> {
    pub(super) fn declare(&mut self, file: &'s File) {
        let mut types = Map::new();
        self.names.are_partial = file.is_partial;
        for (index, item) in file.items.iter().enumerate() {
            match item {
                Item::Rule(rule) if rule.is_template() => {
                    self.define(&rule.head.name, Meaning::Template(self.names.templates.len()));
                    self.names.templates.push((index, rule));
                }
                Item::Rule(rule) => {
                    self.declare_rule(&rule.head, Some(&rule.body), &mut types);
                }
                Item::Diagram(diagram) => {
                    for entry in &diagram.entries {
                        self.declare_rule(&entry.head, None, &mut types);
                    }
                }
                Item::Token(token) => {
                    if !token.quoted {
                        self.define(&token.name, Meaning::Token(self.names.tokens.len()));
                    }
                    self.names.tokens.push(token);
                }
                Item::Extension(_) | Item::Skip(_) => {}
            }
        }
        let mut taken: Set<String> = Set::new();
        for Rule { head, body, instance, .. } in &file.instances {
            let mut field_name = instance.as_ref().map(|it| it.stem.clone()).unwrap_or_default();
            while self.names.get(&field_name).is_some_and(|it| !matches!(it, Meaning::Template(_)))
                || !taken.insert(field_name.clone())
            {
                field_name.push('_');
            }
            let meaning = Meaning::Rule(RuleId::new(self.names.rules.len()));
            self.names.meanings.insert(&head.name.text, (meaning, &head.name));
            self.names.rules.push(RuleName {
                head,
                name: head.name.clone(),
                field_name: Some(field_name),
                has_actions: body.output.is_some(),
                is_entry: false,
            });
        }
    }

    /// An entry has no `body`.
    fn declare_rule(
        &mut self,
        head: &'s Head,
        body: Option<&Choice>,
        types: &mut Map<String, &'s Name>,
    ) {
        let id = RuleId::new(self.names.rules.len());
        let has_actions = body.is_some_and(|body| body.output.is_some());
        let name = head.name.clone();
        self.names.rules.push(RuleName {
            head,
            name,
            field_name: None,
            has_actions,
            is_entry: body.is_none(),
        });
        if !(self.define(&head.name, Meaning::Rule(id)) && self.claim_type(&head.name, types)) {
            // The rule stays, so that its body is checked too.
            self.names.rules[id.index()].name.text += &format!("Duplicate{}", id.index());
        }
    }

    fn define(&mut self, name: &'s Name, meaning: Meaning) -> bool {
        let Some(&(earlier, first)) = self.names.meanings.get(name.text.as_str()) else {
            self.names.meanings.insert(&name.text, (meaning, name));
            self.names.in_order.push(&name.text);
            return true;
        };
        let error = Diagnostic::error(name.span, format!("`{}` is already defined", name.text))
            .label(first.span, "first defined here");
        let is_entry = |rule: RuleId| self.names.rules[rule.index()].is_entry;
        self.report(match (earlier, meaning) {
            _ if first.span.lexeme.is_some() && name.span.lexeme.is_none() => {
                error.help("to stand in place of the included one, it needs `#[replace]`")
            }
            (Meaning::Rule(one), Meaning::Rule(other)) if is_entry(one) || is_entry(other) => {
                error.help("rename one of them")
            }
            (Meaning::Rule(_), Meaning::Rule(_)) => {
                error.help("to give a rule more alternatives, join them with `|`")
            }
            (Meaning::Token(_), Meaning::Token(_))
            | (Meaning::Template(_) | Meaning::Rule(_), Meaning::Template(_) | Meaning::Rule(_)) => error,
            _ => error.note("rules and tokens share one namespace"),
        });
        false
    }

    fn claim_type(&mut self, name: &'s Name, types: &mut Map<String, &'s Name>) -> bool {
        let shared = camel_case(&name.text);
        let Some(first) = types.get(&shared) else {
            types.insert(shared, name);
            return true;
        };
        let message =
            format!("`{}` and `{}` both become the type `{shared}`", first.text, name.text);
        let error = Diagnostic::error(name.span, message);
        self.report(error.label(first.span, "the other rule").help("rename one of them"));
        false
    }

    /// What a name means. An undefined one is reported once, and taken for the name suggested.
    pub(super) fn resolve(
        &mut self,
        name: &'s Name,
        wants_token: bool,
    ) -> Option<(Meaning, &'s str)> {
        let text = name.text.as_str();
        if let Some(meaning) = self.names.get(text) {
            return Some((meaning, text));
        }
        self.mistakes += 1;
        if self.names.are_partial {
            return None;
        }
        if !self.names.undefined.contains_key(text) {
            let suggestion = self.suggest(text, wants_token);
            self.names.undefined.insert(text, suggestion);
            let wanted = if wants_token { "token" } else { "rule or token" };
            let error = Diagnostic::error(name.span, format!("cannot find {wanted} `{text}`"));
            self.report(error.help(match (suggestion, text) {
                (Some(near), _) => format!("did you mean `{near}`?"),
                (_, "skip") => "if this starts a `skip` item, a `;` is missing before it".into(),
                (_, "include") => "if this starts an `include`, a `;` is missing before it".into(),
                (_, "nested") => "`nested` takes two literals: `nested(\"/*\", \"*/\")`".into(),
                (_, "then") => "`then` ends a token, and takes the path of a function".into(),
                (_, "keywords") => "a token subtracts them with `- keywords`".into(),
                (_, "left" | "right" | "nonassoc") => {
                    format!("define it, or write `#[{text}]` for a level's associativity")
                }
                (_, "SOI") => {
                    "leave it out: a start rule always matches from the start of the input".into()
                }
                (_, "EOF" | "EOI") => {
                    "leave it out: a start rule always matches to the end of the input".into()
                }
                _ if self.grammar.module.item_type.is_some() => {
                    format!(
                        "define it as a rule, or as one of your tokens: `token {text} = PATTERN;`"
                    )
                }
                _ => format!("define it, or write {text:?} to match this text"),
            }));
        }
        let near = self.names.undefined[text]?;
        Some((self.names.get(near)?, near))
    }

    fn suggest(&self, text: &str, wants_token: bool) -> Option<&'s str> {
        if self.names.undefined.len() >= MAX_SUGGESTIONS {
            return None;
        }
        // A token cannot name itself.
        let fits = |name: &&str| match self.names.get(name) {
            Some(Meaning::Token(index)) => self.tokens.lowering != Some(index),
            _ => !wants_token,
        };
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
            None if self.grammar.module.item_type.is_some() => {
                (self.grammar.module.name.span, "add one, such as `pub Start = ();`")
            }
            None => (self.grammar.module.name.span, "add one, such as `pub Start = \"a\";`"),
        };
        self.report(Diagnostic::error(span, "the grammar has no `pub` rule").help(help));
    }
}
