//! Finds the templates whose writing out would never end.

use super::{Definition, Definitions};
use crate::collections::CollectVec;
use crate::diagnostic::{Diagnostic, Place};
use crate::graph::components_of;
use crate::notation::syntax::{Expr, ExprKind};

/// A use in the definition `user`. A cycle through one with a `fault` is that fault.
struct Edge {
    from: usize,
    to: usize,
    user: usize,
    fault: Option<Place>,
}

/// Reports each cycle once. `faulty` is by definition.
pub fn find(definitions: &Definitions<'_>, faulty: &mut [bool], found: &mut Vec<Diagnostic>) {
    let name = |user: usize| &definitions.list[user].rule.head.name.text;
    for (user, place) in on_cycles(&inline_uses(definitions), faulty) {
        let message = format!("the `#[inline]` rule `{}` reaches itself", name(user));
        found.push(
            Diagnostic::error(place, message)
                .note("each use stands for its body, which would never end")
                .help("take `#[inline]` off one rule of the cycle"),
        );
    }
    for (user, place) in on_cycles(&arguments(definitions), faulty) {
        let message = format!("the instances of `{}` grow without end", name(user));
        found.push(
            Diagnostic::error(place, message)
                .note("each needs another, in which this argument is larger")
                .help("where a rule leads back to itself, pass its parameters on unchanged"),
        );
    }
}

fn on_cycles(edges: &[Edge], faulty: &mut [bool]) -> Vec<(usize, Place)> {
    let count = edges.iter().map(|edge| edge.from.max(edge.to) + 1).max().unwrap_or(0);
    let mut successors = vec![Vec::new(); count];
    edges.iter().for_each(|edge| successors[edge.from].push(edge.to));
    let component = components_of(&successors);
    let (mut is_reported, mut faults) = (vec![false; count], Vec::new());
    for edge in edges.iter().filter(|edge| component[edge.from] == component[edge.to]) {
        let Some(place) = edge.fault else { continue };
        let was_faulty = std::mem::replace(&mut faulty[edge.user], true);
        if !std::mem::replace(&mut is_reported[component[edge.from]], true) && !was_faulty {
            faults.push((edge.user, place));
        }
    }
    faults
}

/// The vertices are definitions. The arguments of an instance are written out in that instance.
fn inline_uses(definitions: &Definitions<'_>) -> Vec<Edge> {
    let mut edges = Vec::new();
    for (user, definition) in definitions.list.iter().enumerate() {
        let mut pending: Vec<&Expr> =
            definition.terms().filter(|_| definition.rule.is_inline()).collect_vec();
        while let Some(expr) = pending.pop() {
            match used_in(definitions, definition, expr) {
                Some((to, _)) if !definitions.list[to].rule.is_inline() => continue,
                Some((to, _)) => edges.push(Edge { from: user, to, user, fault: Some(expr.place) }),
                None => {}
            }
            expr.for_each_part(&mut |part| pending.push(part));
        }
    }
    edges
}

/// The vertices are parameters, and each leads to those whose arguments hold it.
fn arguments(definitions: &Definitions<'_>) -> Vec<Edge> {
    let (mut firsts, mut edges) = (vec![0], Vec::new());
    for (index, definition) in definitions.list.iter().enumerate() {
        firsts.push(firsts[index] + definition.rule.parameters.len());
    }
    for (user, definition) in definitions.list.iter().enumerate() {
        let mut pass_on = |to: usize, argument: &Expr| {
            let is_larger = !matches!(argument.bare().kind, ExprKind::Name(_));
            argument.walk(&mut |part| {
                if let ExprKind::Name(name) = &part.kind
                    && let Some(parameter) = definition.parameter(&name.text)
                {
                    let fault = is_larger.then_some(argument.place);
                    edges.push(Edge { from: firsts[user] + parameter, to, user, fault });
                }
            });
        };
        for term in definition.terms().filter(|_| !definition.rule.parameters.is_empty()) {
            term.walk(&mut |part| {
                if let Some((used, arguments)) = used_in(definitions, definition, part) {
                    (firsts[used]..).zip(arguments).for_each(|(to, it)| pass_on(to, it));
                }
            });
        }
    }
    edges
}

/// As [`Definitions::used_by`], where a parameter hides any template of its name.
fn used_in<'e>(
    definitions: &Definitions<'_>,
    user: &Definition<'_>,
    expr: &'e Expr,
) -> Option<(usize, &'e [Expr])> {
    let is_hidden = user.parameter(&expr.as_use()?.0.text).is_some();
    definitions.used_by(expr).filter(|_| !is_hidden)
}
