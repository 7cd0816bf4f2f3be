//! What is left of inline rules and rules with parameters once `parts` has written them out.

use super::Checker;
use super::gaps::test_of;
use super::names::Meaning;
use crate::argument_types::{self, Argument};
use crate::casing::snake_case;
use crate::collections::PushAll;
use crate::diagnostic::Diagnostic;
use crate::model::{AlternativeId, Expr, ExprKind, Name, Owner, RuleId, Symbol, WrittenAs};
use crate::notation::syntax::{self, Choice, File, Item};

impl<'s> Checker<'s> {
    /// Reports the use of `name` unless it has the right number of arguments.
    pub(super) fn check_arguments(&mut self, name: &'s Name, given: usize) {
        let wanted = match self.resolve(name, false) {
            Some((_, near)) if near != name.text => return,
            Some((Meaning::Template(index), _)) => self.names.templates[index].1,
            Some(_) if given > 0 => {
                let message = format!("`{}` takes no arguments", name.text);
                let help = format!("a rule with parameters is written `{}<T> = …;`", name.text);
                return self.report(Diagnostic::error(name.span, message).help(help));
            }
            _ => return,
        };
        let count = wanted.parameters.len();
        if count != given && !wanted.broken {
            let plural = if count == 1 { "" } else { "s" };
            let message =
                format!("`{}` takes {count} argument{plural}, and is given {given}", name.text);
            self.report(
                Diagnostic::error(name.span, message).label(wanted.head.name.span, "defined here"),
            );
        }
    }

    /// A template may never be written out, and its names must still be right.
    pub(super) fn check_template_names(&mut self, file: &'s File) {
        for item in &file.items {
            let parameters = match item {
                Item::Rule(rule) if rule.is_template() => &rule.parameters,
                Item::Extension(extension) => &extension.parameters,
                _ => continue,
            };
            item.walk(&mut |part| {
                if let Some((name, arguments)) = part.as_use()
                    && parameters.iter().all(|parameter| parameter.text != name.text)
                {
                    self.check_arguments(name, arguments.len());
                }
            });
        }
    }

    /// Lowers what stands for a parameter. Without a label, its field is named after that.
    pub(super) fn argument(
        &mut self,
        (written, choice): (&'s syntax::Expr, &'s Choice),
        parameter: &Name,
        label: Option<&Name>,
        parent: AlternativeId,
    ) -> ExprKind {
        let members = written.members();
        let is_symbol = matches!(&members[..], [only] if only.as_use().is_some())
            || self.are_tokens_of_one_type(&members);
        let mut kind = match label {
            Some(label) => self.labelled_group(written, choice, label, parent),
            None if is_symbol || members.iter().all(|member| takes_nothing(member)) => {
                self.plain_group(choice, written.place, parent).kind
            }
            None => {
                let label = Name { text: snake_case(&parameter.text), span: parameter.span };
                self.labelled_group(written, choice, &label, parent)
            }
        };
        let rule = self.grammar.rule_of(parent);
        let mut pending = vec![&mut kind];
        while let Some(kind) = pending.pop() {
            let argument = match kind {
                ExprKind::Choice(options) => {
                    pending.push_all(options.iter_mut().map(|Expr { kind, .. }| kind));
                    continue;
                }
                ExprKind::Leaf(leaf) => {
                    if label.is_none() && !matches!(leaf.written_as, WrittenAs::Layout) {
                        leaf.written_as = WrittenAs::Name(parameter.clone());
                    }
                    match leaf.symbol {
                        Symbol::Token(token) => Argument::Token(token),
                        Symbol::Rule(rule) => Argument::Value(Owner::Rule(rule)),
                    }
                }
                ExprKind::Group(group) => {
                    Argument::Value(self.grammar.original(Owner::Group(*group)))
                }
                _ => continue,
            };
            self.copies.arguments.insert((rule, parameter.text.clone()), argument);
        }
        kind
    }

    /// In the types of an instance and its groups, puts each argument's type for its parameter.
    pub(super) fn bind_types(&mut self, file: &File) {
        if file.instances.is_empty() {
            return;
        }
        let first = self.grammar.rules.len() - file.instances.len();
        for owner in self.grammar.owners() {
            let rule = self.grammar.rule_of(self.grammar.alternatives_of(owner)[0]);
            let Some(index) = rule.index().checked_sub(first) else { continue };
            let parameters = file.instances[index].instance.iter().flat_map(|it| &it.parameters);
            for parameter in parameters {
                let argument = self.copies.arguments.get(&(rule, parameter.text.clone())).copied();
                if !argument_types::bind(&mut self.grammar, owner, &parameter.text, argument) {
                    self.report_typeless(rule, parameter);
                }
            }
        }
        for owner in argument_types::pass_on_outputs(&mut self.grammar) {
            let name = &self.grammar.rules
                [self.grammar.rule_of(self.grammar.alternatives_of(owner)[0])]
            .name;
            let error = Diagnostic::error(
                name.span,
                "with its arguments' types, this rule's type is too complex",
            );
            self.report(
                error.help("give an argument a rule of its own, whose type has a short name"),
            );
        }
    }

    fn report_typeless(&mut self, rule: RuleId, parameter: &Name) {
        if !self.broken_rules[rule.index()] {
            let instance = &self.grammar.rules[rule].name.text;
            let message = format!("in `{instance}`, `{}` has no type", parameter.text);
            let note = "a type names it, but no field holds its argument";
            self.report(Diagnostic::error(parameter.span, message).note(note));
        }
    }
}

fn takes_nothing(expr: &syntax::Expr) -> bool {
    match &expr.kind {
        syntax::ExprKind::Not(_) | syntax::ExprKind::And(_) => true,
        syntax::ExprKind::At(name) => test_of(name).is_some(),
        syntax::ExprKind::Group(choice) => {
            choice.decoration().is_none()
                && choice.alternatives.iter().flat_map(|it| &it.terms).all(takes_nothing)
        }
        _ => false,
    }
}
