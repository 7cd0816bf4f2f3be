//! Lowers rules: resolves their symbols, places their labels and checks their actions.
//!
//! A label sinks through repetitions and lists until it meets a symbol, a choice of tokens, or any
//! other group, which then gets a type of its own:
//!
//! ```text
//! x:A % ","        (x:A) % ","
//! x:("+" | "-")    (x:"+" | x:"-")
//! x:(A B)*         G*, where the group G is labelled x and has the alternative A B
//! ```

use super::Checker;
use super::copies::{MAX_COUNTED, too_many_optional_parts, too_many_parts};
use super::gaps::test_of;
use super::names::Meaning;
use crate::casing::camel_case;
use crate::diagnostic::{Diagnostic, Place};
use crate::model::{
    Alternative, AlternativeId, Body, Condition, Expr, ExprKind, Group, GroupId, Leaf, Name, Owner,
    Rule, RuleId, Symbol, Test, Times, TokenId, WrittenAs,
};
use crate::notation::syntax::{self, Choice, Ending};
use crate::notation::{LABELLED_CONDITION, LABELLED_NOT};
use crate::runtime::Order;

impl<'s> Checker<'s> {
    pub(super) fn rule(&mut self, written: &'s syntax::Rule) {
        let before = self.mistakes;
        let id = self.add_rule();
        let body = written.expanded.as_ref().unwrap_or(&written.body);
        let alternatives = self.alternatives(body, Owner::Rule(id));
        let rule = &mut self.grammar.rules[id];
        rule.alternatives = alternatives;
        rule.output = output_of(body);
        rule.stem = written.instance.as_ref().map(|instance| instance.stem.clone());
        for &syntax::Alternative { level, associativity, .. } in &body.alternatives {
            rule.levels.resize(rule.levels.len().max(level + 1), None);
            rule.levels[level] = rule.levels[level].or(associativity);
        }
        self.broken_rules.push(written.broken || self.mistakes > before);
    }

    /// Adds the next rule or entry, as yet without alternatives.
    pub(super) fn add_rule(&mut self) -> RuleId {
        let id = RuleId::new(self.grammar.rules.len());
        let declared = &self.names.rules[id.index()];
        let attributes = &declared.head.attributes;
        self.grammar.rules.push(Rule {
            display: attributes.display.clone(),
            docs: attributes.docs.clone(),
            public: declared.head.public,
            ambiguous: attributes.ambiguous,
            ..Rule::new(declared.name.clone())
        });
        id
    }

    pub(super) fn add_alternative(
        &mut self,
        owner: Owner,
        body: Body,
        place: Place,
    ) -> AlternativeId {
        self.grammar.alternatives.push(Alternative::new(owner, body, place));
        AlternativeId::new(self.grammar.alternatives.len() - 1)
    }

    fn alternatives(&mut self, choice: &'s Choice, owner: Owner) -> Vec<AlternativeId> {
        let mut ids = Vec::new();
        let mut untyped_action = None;
        for written in &choice.alternatives {
            let before = self.mistakes;
            // The groups in its body need its id.
            let id = self.add_alternative(owner, Body::Expr(nothing(written.place)), written.place);
            if let original @ Owner::Group(_) = self.grammar.original(owner)
                && let Some(&original) = self.grammar.alternatives_of(original).get(ids.len())
            {
                self.copies.originals.insert(id, original);
            }
            let body = Body::Expr(self.sequence(written, id));
            let alternative = &mut self.grammar.alternatives[id];
            alternative.body = body;
            alternative.level = written.level;
            alternative.preferred = written.preferred;
            alternative.error = written.error.clone();
            alternative.docs = written.docs.clone();
            match (&written.ending, choice.output.is_some()) {
                (Some(Ending::Variant(name)), false) => alternative.variant = Some(name.clone()),
                (Some(Ending::Action(code, _)), true) => alternative.action = Some(code.clone()),
                (Some(Ending::Action(_, span)), false) => {
                    untyped_action.get_or_insert(*span);
                }
                _ if written.broken => {}
                (Some(Ending::Variant(name)), true) => self.report(
                    Diagnostic::error(name.span, "expected an action, found a variant's name")
                        .note("with a type after `->`, no enum is generated")
                        .help(format!("if this is the value, write `=> {{ {} }}`", name.text)),
                ),
                (None, true) if self.mistakes == before => self.require_passed_value(id, choice),
                (None, _) => {}
            }
            ids.push(id);
        }
        if let Some(span) = untyped_action {
            let help = match owner {
                Owner::Rule(rule) => {
                    let name = &self.names.rules[rule.index()].head.name.text;
                    format!("give the rule one: `{name} -> Type = …`")
                }
                Owner::Group(_) => "open the group with one: `(-> Type = …)`".to_owned(),
            };
            self.report(Diagnostic::error(span, "an action needs a type to yield").help(help));
        }
        ids
    }

    /// Without an action, an alternative must be a lone rule. Whether two types that are spelt
    /// differently are the same is for rustc to say.
    fn require_passed_value(&mut self, id: AlternativeId, choice: &Choice) {
        let alternative = &self.grammar.alternatives[id];
        if let Some(&Leaf { symbol: Symbol::Token(token), .. }) = alternative.lone()
            && self.grammar.tokens[token].value.is_some()
        {
            return;
        }
        if let Some(Leaf { symbol: Symbol::Rule(rule), .. }) = alternative.lone() {
            let called = &self.names.rules[rule.index()];
            let generated =
                called.field_name.clone().unwrap_or_else(|| camel_case(&called.head.name.text));
            let names_its_type = matches!(output_of(choice), Some(syn::Type::Path(output))
                if output.path.segments.last().is_some_and(|last| last.ident == generated));
            // In an instance, the type may be a parameter's.
            let is_instance =
                self.names.rules[self.grammar.rule_of(id).index()].field_name.is_some();
            if called.has_actions || names_its_type || is_instance {
                return;
            }
        }
        self.report(
            Diagnostic::error(alternative.place, "this alternative needs an action")
                .note("after `-> Type`, only a lone rule of that same type can do without one")
                .help("end it with `=> { code }`"),
        );
    }

    fn sequence(&mut self, written: &'s syntax::Alternative, parent: AlternativeId) -> Expr {
        let mut terms = Vec::with_capacity(written.terms.len());
        for term in &written.terms {
            terms.push(self.expr(term, None, parent));
        }
        let scoped = |inner, item: &usize| {
            let template = self.names.templates.partition_point(|template| template.0 < *item);
            Expr { kind: ExprKind::Scoped(Box::new(inner), template), place: written.place }
        };
        written.scopes.iter().rfold(joined(terms, ExprKind::Sequence, written.place), scoped)
    }

    pub(super) fn expr(
        &mut self,
        written: &'s syntax::Expr,
        label: Option<&Name>,
        parent: AlternativeId,
    ) -> Expr {
        let place = written.place;
        if let Some((test, is_negated)) = as_test(written) {
            self.refuse_label(label, LABELLED_CONDITION);
            let kind = self.condition(test, is_negated, place).map_or(NOTHING, ExprKind::If);
            return Expr { kind, place };
        }
        let kind = match &written.kind {
            syntax::ExprKind::Labelled(label, inner) => self.expr(inner, Some(label), parent).kind,
            syntax::ExprKind::Repeat(inner, repeat) => {
                ExprKind::Repeat(Box::new(self.expr(inner, label, parent)), *repeat)
            }
            syntax::ExprKind::Counted(inner, times) => {
                self.counted(written, inner, *times, label, parent)
            }
            syntax::ExprKind::Separated { item, separator, trailing } => ExprKind::Separated {
                item: Box::new(self.expr(item, label, parent)),
                separator: Box::new(self.expr(separator, None, parent)),
                trailing: *trailing,
            },
            syntax::ExprKind::Group(choice) => match (&choice.parameter, label) {
                (Some(parameter), _) => self.argument((written, choice), parameter, label, parent),
                (None, Some(label)) => match written.as_parameter() {
                    Some(argument) => self.expr(argument, Some(label), parent).kind,
                    None => self.labelled_group(written, choice, label, parent),
                },
                (None, None) => return self.plain_group(choice, place, parent),
            },
            syntax::ExprKind::Not(operand) => {
                self.refuse_label(label, LABELLED_NOT);
                self.lookahead(operand, '!').map_or(NOTHING, ExprKind::Not)
            }
            syntax::ExprKind::And(operand) => {
                self.refuse_label(label, LABELLED_CONDITION);
                self.grammar.gaps.has_conditions = true;
                self.lookahead(operand, '&').map(Condition::Before).map_or(NOTHING, ExprKind::If)
            }
            _ => self.leaf(written, label).map_or(NOTHING, ExprKind::Leaf),
        };
        Expr { kind, place }
    }

    fn counted(
        &mut self,
        written: &syntax::Expr,
        item: &'s syntax::Expr,
        times: Times,
        label: Option<&Name>,
        parent: AlternativeId,
    ) -> ExprKind {
        let (before, spare) = (self.mistakes, self.copies.spare_parts);
        let size = written.size();
        if size > spare.min(MAX_COUNTED) {
            self.report(too_many_parts(written.place, size));
            return NOTHING;
        }
        if let Some(error) =
            too_many_optional_parts(written, item, size).filter(|_| times.copies() > 2)
        {
            self.report(error);
            return NOTHING;
        }
        let mut copies = Vec::new();
        while copies.is_empty() || copies.len() < times.copies() && self.mistakes == before {
            self.copies.spare_parts = spare;
            copies.push(self.expr(item, label, parent));
        }
        self.copies.spare_parts = spare - size;
        ExprKind::Counted(copies, times)
    }

    pub(super) fn plain_group(
        &mut self,
        choice: &'s Choice,
        place: Place,
        parent: AlternativeId,
    ) -> Expr {
        if let Some(place) = choice.decoration() {
            let message = "only a labelled group can have a type, actions or variant names";
            self.report(Diagnostic::error(place, message).help("label the group: `name:( … )`"));
        }
        let mut options = Vec::with_capacity(choice.alternatives.len());
        for alternative in &choice.alternatives {
            options.push(self.sequence(alternative, parent));
        }
        joined(options, ExprKind::Choice, place)
    }

    pub(super) fn labelled_group(
        &mut self,
        written: &'s syntax::Expr,
        choice: &'s Choice,
        label: &Name,
        parent: AlternativeId,
    ) -> ExprKind {
        let members = written.members();
        let sinks = match members[..] {
            [only] => !std::ptr::eq(only, written) && !has_structure(only),
            _ => self.are_tokens_of_one_type(&members),
        };
        if sinks {
            let mut options = Vec::with_capacity(members.len());
            for member in members {
                options.push(self.expr(member, Some(label), parent));
            }
            return joined(options, ExprKind::Choice, written.place).kind;
        }
        let id = GroupId::new(self.grammar.groups.len());
        let copy_of =
            self.copies.original_of(id, (self.grammar.rule_of(parent), parent), label, choice);
        let (label, output) = (label.clone(), output_of(choice));
        self.grammar.groups.push(Group {
            label,
            parent,
            output,
            alternatives: Vec::new(),
            copy_of,
        });
        self.grammar.groups[id].alternatives = self.alternatives(choice, Owner::Group(id));
        ExprKind::Group(id)
    }

    fn is_token(&self, expr: &syntax::Expr) -> bool {
        match &expr.kind {
            syntax::ExprKind::Name(name) => {
                !matches!(self.names.get(&name.text), Some(Meaning::Rule(_)))
            }
            syntax::ExprKind::Literal(_)
            | syntax::ExprKind::Regex { .. }
            | syntax::ExprKind::Mistake => true,
            syntax::ExprKind::At(name) => test_of(name).is_none(),
            _ => false,
        }
    }

    pub(super) fn are_tokens_of_one_type(&self, members: &[&syntax::Expr]) -> bool {
        let first = members.first().and_then(|first| self.value_type(first));
        members.iter().all(|it| self.is_token(it) && self.value_type(it) == first)
    }

    /// The type of a token's value, as it is written.
    fn value_type(&self, token: &syntax::Expr) -> Option<String> {
        let id = match &token.kind {
            syntax::ExprKind::Name(name) => match self.names.get(&name.text)? {
                Meaning::Token(index) => self.tokens.ids[index],
                Meaning::Rule(_) | Meaning::Template(_) => return None,
            },
            syntax::ExprKind::Literal(text) => self.known_literal(text)?,
            _ => return None,
        };
        let output = &self.grammar.tokens[id].value.as_ref()?.output;
        Some(quote::quote!(#output).to_string())
    }

    fn refuse_label(&mut self, label: Option<&Name>, message: &str) {
        if let Some(label) = label {
            self.report(Diagnostic::error(label.span, message));
        }
    }

    /// The tokens after a `!` or an `&`.
    fn lookahead(&mut self, operand: &'s syntax::Expr, sign: char) -> Option<Vec<TokenId>> {
        let mut tokens = Vec::new();
        for member in operand.members() {
            // Resolving it here first keeps a rule from being suggested for a misspelt name.
            if let syntax::ExprKind::Name(name) = &member.kind {
                self.resolve(name, true);
            }
            if !self.is_token(member) {
                let error =
                    Diagnostic::error(member.place, format!("a `{sign}` takes only tokens"))
                        .note("it looks at the one token that comes next");
                self.report(error.help(match (&member.kind, sign) {
                    (syntax::ExprKind::At(it), '!') => {
                        format!("negate it by itself: `!@{} !\"a\"`", it.text)
                    }
                    (syntax::ExprKind::At(it), _) => {
                        format!("a condition needs no `&`: `(@{} | &\"a\")`", it.text)
                    }
                    _ => format!("name a token, or a choice of them: `{sign}(\"a\" | B)`"),
                }));
            } else if let Some(Leaf { symbol: Symbol::Token(id), .. }) = self.leaf(member, None) {
                tokens.push(id);
            }
        }
        tokens.order();
        tokens.dedup();
        (!tokens.is_empty()).then_some(tokens)
    }

    fn leaf(&mut self, written: &'s syntax::Expr, label: Option<&Name>) -> Option<Leaf> {
        let place = written.place;
        let (symbol, mut written_as) = match &written.kind {
            syntax::ExprKind::Instance(name, arguments) => {
                self.check_arguments(name, arguments.len());
                self.mistakes += 1;
                return None;
            }
            syntax::ExprKind::Name(name) => {
                let (symbol, text) = match self.resolve(name, false) {
                    Some((Meaning::Template(_), _)) => {
                        self.check_arguments(name, 0);
                        self.mistakes += 1;
                        return None;
                    }
                    Some((Meaning::Rule(rule), text)) => {
                        let field_name = &self.names.rules[rule.index()].field_name;
                        (Symbol::Rule(rule), field_name.as_deref().unwrap_or(text))
                    }
                    Some((Meaning::Token(at), text)) => (Symbol::Token(self.tokens.ids[at]), text),
                    None => (Symbol::Token(self.undefined_token(name)), name.text.as_str()),
                };
                (symbol, WrittenAs::Name(Name { text: text.to_owned(), span: name.span }))
            }
            syntax::ExprKind::Literal(text) => {
                (Symbol::Token(self.literal_token(text, place)), WrittenAs::Literal(text.clone()))
            }
            syntax::ExprKind::Regex { source, written } => {
                (Symbol::Token(self.regex_token(source, written, place)), WrittenAs::Pattern)
            }
            syntax::ExprKind::At(name) => {
                (Symbol::Token(self.layout_token(name, place)?), WrittenAs::Layout)
            }
            syntax::ExprKind::Nested { .. } => {
                let error = Diagnostic::error(place, "`nested` cannot stand in a rule");
                self.report(error.help("declare it: `token Name = nested(…);`"));
                return None;
            }
            _ => {
                self.mistakes += 1;
                return None;
            }
        };
        if let Symbol::Token(id) = symbol {
            self.grammar.tokens[id].in_rule = true;
            self.note_use(id, &written_as, place);
            // A value is never dropped, so a literal that has one makes a field as its name would.
            let token = &self.grammar.tokens[id];
            if let (Some(name), Some(_)) = (&token.name, &token.value) {
                written_as = WrittenAs::Name(Name { text: name.text.clone(), span: place.first });
            }
        }
        Some(Leaf { symbol, label: label.cloned(), written_as })
    }
}

const NOTHING: ExprKind = ExprKind::Sequence(Vec::new());

pub fn nothing(place: Place) -> Expr {
    Expr { kind: NOTHING, place }
}

/// The test of `@end` or `!@end` and their like, and whether it is negated.
fn as_test(expr: &syntax::Expr) -> Option<(Test, bool)> {
    let (operand, is_negated) = match &expr.kind {
        syntax::ExprKind::Not(operand) => (operand.bare(), true),
        _ => (expr, false),
    };
    let syntax::ExprKind::At(name) = &operand.kind else { return None };
    Some((test_of(name)?, is_negated))
}

/// Whether a group that holds only this is still more than brackets around a symbol.
fn has_structure(expr: &syntax::Expr) -> bool {
    use syntax::ExprKind::{Counted, Labelled, Repeat, Separated};
    matches!(expr.kind, Labelled(..) | Counted(..) | Repeat(..) | Separated { .. })
}

fn output_of(choice: &Choice) -> Option<syn::Type> {
    choice.output.as_ref().map(|(output, _)| (**output).clone())
}

fn joined(mut parts: Vec<Expr>, join: fn(Vec<Expr>) -> ExprKind, place: Place) -> Expr {
    if parts.len() == 1 { parts.remove(0) } else { Expr { kind: join(parts), place } }
}
