//! Puts the bodies of inline rules in place of their uses, and makes a rule of each instance.

use std::mem::{replace, take};

use super::{Definition, Definitions, extensions};
use crate::casing::camel_case;
use crate::collections::{CollectVec, PushAll, Set};
use crate::diagnostic::{Diagnostic, Place};
use crate::model::Name;
use crate::notation::MAX_NESTING;
use crate::notation::syntax::{
    Alternative, ArcSyntax, Choice, Ending, Expr, ExprKind, File, Head, Instance, Item, Rule,
};

const MAX_INSTANCES: usize = 2_000;
/// How many parts may be copied in all.
const MAX_PARTS: usize = 200_000;

/// Whose alternatives are being written out.
#[derive(Clone, Copy)]
struct Host {
    is_rule: bool,
    has_variants: bool,
}

pub struct Expander<'f> {
    definitions: &'f Definitions<'f>,
    tokens: Set<&'f str>,
    /// By definition.
    faulty: Vec<bool>,
    used: Vec<bool>,
    /// Each instance's template, name and arguments.
    instances: Vec<(usize, String, Vec<Expr>)>,
    instance_names: Set<String>,
    spare_parts: usize,
    /// Whether a limit has been reported. Nothing more is written out then.
    has_given_up: bool,
    diagnostics: &'f mut Vec<Diagnostic>,
}

impl<'f> Expander<'f> {
    pub fn new(
        file: &'f File,
        definitions: &'f Definitions<'f>,
        faulty: Vec<bool>,
        diagnostics: &'f mut Vec<Diagnostic>,
    ) -> Self {
        let tokens = file.items.iter().filter(|item| matches!(item, Item::Token(_)));
        Expander {
            definitions,
            tokens: tokens.flat_map(Item::names).map(|name| name.text.as_str()).collect(),
            used: vec![false; faulty.len()],
            faulty,
            instances: Vec::new(),
            instance_names: Set::new(),
            spare_parts: MAX_PARTS,
            has_given_up: false,
            diagnostics,
        }
    }

    /// None if it stays as it was written.
    pub fn plain_rule(&mut self, definition: &Definition<'_>) -> Option<Choice> {
        let mut changes = !definition.extensions.is_empty();
        for term in definition.terms() {
            term.walk(&mut |part| changes |= self.definitions.used_by(part).is_some());
        }
        changes.then(|| self.body(definition, &[]))
    }

    /// An inline rule that is a choice of symbols becomes one arc for each.
    pub fn arcs(&mut self, written: &[ArcSyntax]) -> Vec<ArcSyntax> {
        let mut arcs = Vec::new();
        for arc in written {
            let Some(mut carried) = arc.carries.clone() else {
                arcs.push(arc.clone());
                continue;
            };
            let (label, symbol) = match &mut carried.kind {
                ExprKind::Labelled(label, symbol) => (Some(&*label), &mut **symbol),
                _ => (None, &mut carried),
            };
            self.expr(symbol, false, 0);
            let mistake = Expr::atom(ExprKind::Mistake, symbol.place);
            let mut members = symbol.members();
            if !members.iter().all(|member| member.fits_an_arc(label.is_some())) {
                let message = "on an arc, an `#[inline]` rule must be a choice of single symbols";
                let help = "take `#[inline]` off it, or draw its body with arcs";
                self.diagnostics.push(Diagnostic::error(symbol.place, message).help(help));
                members = vec![&mistake];
            }
            arcs.push_all(members.into_iter().cloned().map(|member| {
                let (place, member) = (member.place, Box::new(member));
                let carries = match label {
                    Some(label) => Expr::atom(ExprKind::Labelled(label.clone(), member), place),
                    None => *member,
                };
                ArcSyntax { from: arc.from.clone(), to: arc.to.clone(), carries: Some(carries) }
            }));
        }
        arcs
    }

    /// The instances, and the items of the templates that were used.
    pub fn finish(mut self) -> (Vec<Rule>, Vec<usize>) {
        let mut rules = Vec::new();
        while let Some((template, text, arguments)) = self.instances.get_mut(rules.len()) {
            let (definition, text, arguments) =
                (&self.definitions.list[*template], take(text), take(arguments));
            let Rule { head, parameters, broken, .. } = definition.rule;
            let mut stem = camel_case(&head.name.text);
            for argument in &arguments {
                argument.walk(&mut |part| {
                    stem.extend(part.as_use().map(|(name, _)| camel_case(&name.text)));
                });
            }
            let (name, body) =
                (Name { text, span: head.name.span }, self.body(definition, &arguments));
            rules.push(Rule {
                broken: *broken || body.alternatives.iter().any(|it| it.broken),
                instance: Some(Instance { stem, parameters: parameters.clone() }),
                ..Rule::new(Head { attributes: head.attributes.clone(), public: false, name }, body)
            });
        }
        let used = self.definitions.list.iter().zip(self.used).filter(|it| it.1);
        (rules, used.map(|(definition, _)| definition.index).collect_vec())
    }

    fn body(&mut self, definition: &Definition<'_>, arguments: &[Expr]) -> Choice {
        let written = &definition.rule.body;
        let host = Host { is_rule: true, has_variants: written.output.is_none() };
        let mut write_out = |alternatives: &[Alternative]| {
            let bound = self.bound(definition, alternatives.to_vec(), arguments);
            self.alternatives(bound, host, 0)
        };
        let mut alternatives = write_out(&written.alternatives);
        let added =
            definition.extensions.iter().map(|it| write_out(&it.alternatives)).collect_vec();
        let all = alternatives.iter().chain(added.iter().flatten()).enumerate();
        let named = all.filter(|(_, it)| it.wish.is_none() || it.ending.is_some());
        let mut taken: Set<String> = named.map(extensions::variant_name).collect();
        grant_wishes(&mut alternatives, &mut taken);
        for mut added in added {
            grant_wishes(&mut added, &mut taken);
            extensions::join(&mut alternatives, added, self.diagnostics);
        }
        Choice::new(written.output.clone(), alternatives)
    }

    /// Alternatives of `definition`, with the arguments in place of its parameters.
    fn bound(
        &mut self,
        definition: &Definition<'_>,
        mut alternatives: Vec<Alternative>,
        arguments: &[Expr],
    ) -> Vec<Alternative> {
        let mut pending: Vec<&mut Expr> =
            alternatives.iter_mut().flat_map(|it| &mut it.terms).collect_vec();
        while let Some(expr) = pending.pop().filter(|_| definition.rule.is_template()) {
            let parameter =
                expr.as_use().and_then(|(name, _)| Some((name, definition.parameter(&name.text)?)));
            let Some((name, index)) = parameter else {
                self.spend(1, expr.place);
                expr.for_each_part_mut(&mut |part| pending.push(part));
                continue;
            };
            let mut size = 0;
            arguments[index].walk(&mut |_| size += 1);
            if matches!(expr.kind, ExprKind::Instance(..)) {
                let message = format!("the parameter `{}` takes no arguments", name.text);
                self.diagnostics.push(Diagnostic::error(expr.place, message));
                expr.kind = ExprKind::Mistake;
            } else if self.spend(size, expr.place) {
                let mut argument = arguments[index].kind.clone();
                if let (ExprKind::Group(choice), false) =
                    (&mut argument, definition.rule.is_inline())
                {
                    choice.parameter = Some(name.clone());
                }
                expr.kind = argument;
            } else {
                expr.kind = ExprKind::Mistake;
            }
        }
        alternatives
    }

    fn alternatives(
        &mut self,
        written: Vec<Alternative>,
        host: Host,
        depth: usize,
    ) -> Vec<Alternative> {
        let mut done = Vec::with_capacity(written.len());
        for mut outer in written {
            let inner = match (&mut outer.terms[..], &outer.ending) {
                ([term], None) => self.inlined(term, host, depth),
                _ => None,
            };
            let Some(inner) = inner else {
                outer.terms.iter_mut().for_each(|term| self.expr(term, false, depth));
                if let ([term], true) = (&outer.terms[..], host.is_rule && host.has_variants) {
                    outer.wish = term.parameter().cloned();
                }
                done.push(outer);
                continue;
            };
            done.push_all(inner.into_iter().map(|inner| Alternative {
                docs: if inner.docs.is_empty() { outer.docs.clone() } else { inner.docs },
                level: outer.level,
                joins: outer.joins.clone(),
                associativity: outer.associativity,
                preferred: outer.preferred || inner.preferred,
                error: inner.error.or_else(|| outer.error.clone()),
                scopes: [&outer.scopes[..], &inner.scopes].concat(),
                broken: outer.broken || inner.broken,
                ..inner
            }));
        }
        done
    }

    /// The alternatives that `expr` stands for, written out, if it is the use of an inline rule.
    fn inlined(&mut self, expr: &mut Expr, host: Host, depth: usize) -> Option<Vec<Alternative>> {
        let (index, arguments) = self.definitions.used_by(expr)?;
        let definition = Some(&self.definitions.list[index]).filter(|it| it.rule.is_inline())?;
        let arguments = self.admitted(index, arguments, expr.place, depth);
        let Some(arguments) = arguments else {
            expr.kind = ExprKind::Mistake;
            return None;
        };
        let head = &definition.rule.head;
        let mut body =
            self.bound(definition, definition.alternatives().cloned().collect_vec(), &arguments);
        for alternative in &mut body {
            alternative.ending = alternative.ending.take().filter(|_| host.has_variants);
            if head.attributes.scope.is_some() && !self.is_one_token(alternative) {
                alternative.scopes.push(definition.index);
            }
            let attribute = if alternative.preferred { "prefer" } else { "error" };
            if !host.is_rule
                && take(&mut alternative.preferred) | alternative.error.take().is_some()
            {
                let message =
                    format!("`{}` must be a whole alternative of a rule here", head.name.text);
                let error = Diagnostic::error(expr.place, message);
                self.diagnostics.push(
                    error.label(alternative.place, format!("since this has `#[{attribute}]`")),
                );
            }
        }
        let mut body = self.alternatives(body, host, depth + 1);
        if let ([only], true) =
            (&mut body[..], host.is_rule && host.has_variants && arguments.is_empty())
        {
            let is_lone = matches!(&only.terms[..], [term] if term.bare().as_use().is_some());
            let is_numbered = !is_lone && extensions::variant_name((0, only)) == "Alt1";
            only.wish = is_numbered.then(|| head.name.clone());
        }
        Some(body)
    }

    fn is_one_token(&self, alternative: &Alternative) -> bool {
        let [term] = &alternative.terms[..] else { return false };
        match &term.bare().kind {
            ExprKind::Name(name) => self.tokens.contains(name.text.as_str()),
            kind => matches!(kind, ExprKind::Literal(_) | ExprKind::Regex { .. }),
        }
    }

    /// A label passes through repetitions, as it does when it is lowered.
    fn expr(&mut self, expr: &mut Expr, is_labelled: bool, depth: usize) {
        if depth > MAX_NESTING {
            self.nested_too_deeply(expr.place);
            expr.kind = ExprKind::Mistake;
        }
        match &mut expr.kind {
            ExprKind::Name(_) | ExprKind::Instance(..) => {
                let host = Host { is_rule: false, has_variants: is_labelled };
                match self.inlined(expr, host, depth) {
                    Some(body) => expr.kind = ExprKind::group(body),
                    None => self.instantiate(expr, depth),
                }
            }
            ExprKind::Group(choice) => {
                let has_type = is_labelled || choice.parameter.is_some();
                let host =
                    Host { is_rule: false, has_variants: has_type && choice.output.is_none() };
                choice.alternatives =
                    self.alternatives(take(&mut choice.alternatives), host, depth + 1);
            }
            ExprKind::Repeat(inner, _) | ExprKind::Counted(inner, _) => {
                // `[ … ]` and `{ … }` are one level.
                let is_level = !matches!(inner.kind, ExprKind::Group(_));
                self.expr(inner, is_labelled, depth + usize::from(is_level));
            }
            ExprKind::Separated { item, separator, .. } => {
                self.expr(item, is_labelled, depth + 1);
                self.expr(separator, false, depth + 1);
            }
            ExprKind::Labelled(_, inner) => self.expr(inner, true, depth),
            ExprKind::Not(inner) | ExprKind::And(inner) => {
                forget_parameters(inner);
                self.expr(inner, false, depth);
            }
            _ => {}
        }
    }

    /// Turns the use of a rule with parameters into the name of its instance.
    fn instantiate(&mut self, expr: &mut Expr, depth: usize) {
        let Some((index, arguments)) = self.definitions.used_by(expr) else { return };
        let Some(mut arguments) = self.admitted(index, arguments, expr.place, depth) else {
            return expr.kind = ExprKind::Mistake;
        };
        let text = expr.to_string();
        if !self.instance_names.contains(&text) {
            if self.instances.len() == MAX_INSTANCES {
                self.give_up(
                    expr.place,
                    format!("this grammar has more than {MAX_INSTANCES} instances"),
                );
                return expr.kind = ExprKind::Mistake;
            }
            arguments.iter_mut().for_each(forget_parameters);
            self.instance_names.insert(text.clone());
            self.instances.push((index, text.clone(), arguments));
        }
        expr.kind = ExprKind::Name(Name { text, span: expr.place.first });
    }

    /// The arguments, each in exactly one pair of brackets, unless the use cannot be written out.
    fn admitted(
        &mut self,
        template: usize,
        arguments: &[Expr],
        place: Place,
        depth: usize,
    ) -> Option<Vec<Expr>> {
        self.used[template] = true;
        if depth > MAX_NESTING || arguments.iter().any(|it| height(it) > 4 * MAX_NESTING) {
            self.nested_too_deeply(place);
        }
        let bracketed = |argument: &Expr| match (argument.as_parameter(), argument.bare()) {
            (Some(whole), _) => whole.clone(),
            (None, bare @ Expr { kind: ExprKind::Group(_), .. }) => bare.clone(),
            (None, bare) => Expr::bracketed(vec![bare.clone()], bare.place),
        };
        (!self.faulty[template] && !self.has_given_up)
            .then(|| arguments.iter().map(bracketed).collect_vec())
    }

    fn spend(&mut self, parts: usize, place: Place) -> bool {
        match self.spare_parts.checked_sub(parts) {
            Some(rest) => self.spare_parts = rest,
            None => self.give_up(
                place,
                format!("inline rules and instances come to more than {MAX_PARTS} parts"),
            ),
        }
        !self.has_given_up
    }

    fn nested_too_deeply(&mut self, place: Place) {
        self.give_up(place, format!("written out, this is nested more than {MAX_NESTING} deep"));
    }

    fn give_up(&mut self, place: Place, message: String) {
        if !replace(&mut self.has_given_up, true) {
            let help =
                "move a large argument into a rule of its own, or take `#[inline]` off a rule";
            self.diagnostics.push(Diagnostic::error(place, message).help(help));
        }
    }
}

/// Names variants as they wish, where no other has that name.
fn grant_wishes(alternatives: &mut [Alternative], taken: &mut Set<String>) {
    for alternative in alternatives.iter_mut().filter(|it| it.ending.is_none()) {
        let Some(Name { text, span }) = alternative.wish.take() else { continue };
        let text = camel_case(&text);
        if text.starts_with(char::is_alphabetic) && taken.insert(text.clone()) {
            alternative.ending = Some(Ending::Variant(Name { text, span }));
        }
    }
}

/// Makes plain groups of the arguments in it, which then are no fields of their own.
fn forget_parameters(expr: &mut Expr) {
    if let ExprKind::Group(choice) = &mut expr.kind {
        choice.parameter = None;
    }
    expr.for_each_part_mut(&mut forget_parameters);
}

/// Counts every kind of part, so a level of the notation may be up to four of these.
fn height(expr: &Expr) -> usize {
    let mut below = 0;
    expr.for_each_part(&mut |part| below = below.max(height(part)));
    below + 1
}
