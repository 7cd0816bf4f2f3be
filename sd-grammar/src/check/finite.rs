//! Finds the rules that match no finite text, in time linear in the grammar.

use crate::collections::{CollectVec, PushAll};
use crate::diagnostic::Diagnostic;
use crate::graph;
use crate::model::{AlternativeId, Body, Expr, ExprKind, Grammar, Leaf, Repeat, Symbol};
use crate::runtime::Order;

/// What each piece of a grammar is made of, and how many of those parts must match some text
/// for it to. The first vertices are the rules, then the groups, then the nodes of diagrams.
pub struct Needs {
    pub parts: Vec<Vec<usize>>,
    required: Vec<usize>,
}

impl Needs {
    /// A broken rule is taken to match something.
    pub fn new(grammar: &Grammar, broken_rules: &[bool]) -> Needs {
        let mut count = grammar.rules.len() + grammar.groups.len();
        let mut first_nodes = Vec::new();
        for component in &grammar.components {
            first_nodes.push(count);
            count += component.nodes.len();
        }
        let mut needs = Needs { parts: vec![Vec::new(); count], required: vec![1; count] };

        for (vertex, owner) in grammar.owners().enumerate() {
            for &alternative in grammar.alternatives_of(owner) {
                let parts = needs.alternative(grammar, alternative, &first_nodes);
                needs.parts[vertex].push_all(parts);
            }
            if broken_rules.get(vertex) == Some(&true) {
                needs.required[vertex] = 0;
            }
        }
        for (component, &first) in grammar.components.iter().zip(&first_nodes) {
            for (index, node) in component.nodes.iter().enumerate() {
                needs.required[first + index] = usize::from(!node.exit);
            }
            for arc in &component.arcs {
                let carried = needs.expr(grammar, &arc.carries);
                let onward = needs.add(vec![carried, first + arc.to], 2);
                needs.parts[first + arc.from].push(onward);
            }
        }
        needs
    }

    fn alternative(
        &mut self,
        grammar: &Grammar,
        id: AlternativeId,
        first_nodes: &[usize],
    ) -> Vec<usize> {
        match &grammar.alternatives[id].body {
            Body::Expr(expr) => vec![self.expr(grammar, expr)],
            Body::Entry { component, starts } => {
                starts.iter().map(|start| first_nodes[component.index()] + start).collect_vec()
            }
        }
    }

    fn expr(&mut self, grammar: &Grammar, expr: &Expr) -> usize {
        let mut all =
            |items: &[Expr]| items.iter().map(|item| self.expr(grammar, item)).collect_vec();
        let (parts, required) = match &expr.kind {
            ExprKind::Leaf(Leaf { symbol: Symbol::Rule(rule), .. }) => return rule.index(),
            ExprKind::Group(group) => return grammar.rules.len() + group.index(),
            ExprKind::Repeat(inner, Repeat::OneOrMore) | ExprKind::Scoped(inner, _) => {
                return self.expr(grammar, inner);
            }
            ExprKind::Leaf(_) | ExprKind::Not(_) | ExprKind::If(_) => (Vec::new(), 0),
            ExprKind::Sequence(items) => (all(items), items.len()),
            ExprKind::Choice(items) => (all(items), 1),
            ExprKind::Counted(copies, times) => (all(&copies[..1]), usize::from(times.min > 0)),
            ExprKind::Repeat(inner, _) => (vec![self.expr(grammar, inner)], 0),
            ExprKind::Separated { item, separator, .. } => {
                let separator = self.expr(grammar, separator);
                (vec![self.expr(grammar, item), self.add(vec![separator], 0)], 2)
            }
        };
        self.add(parts, required)
    }

    fn add(&mut self, parts: Vec<usize>, required: usize) -> usize {
        self.parts.push(parts);
        self.required.push(required);
        self.parts.len() - 1
    }

    /// Reports one rule of each cycle that is at fault, and none that merely depends on one.
    pub fn report_endless_rules(&self, grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
        let users = graph::reversed(&self.parts);
        let mut missing = self.required.clone();
        let mut finite: Vec<bool> = missing.iter().map(|&count| count == 0).collect_vec();
        let given = (0..finite.len()).filter(|&vertex| finite[vertex]).collect_vec();
        spread(given, &users, &mut missing, &mut finite);

        let mut cycles = Vec::new();
        // In this order a cycle comes before whatever uses it. Each is then taken to be mended.
        for vertex in graph::postorder(&users, &finite).into_iter().rev() {
            let cycle = graph::flood(&self.parts, [vertex], &mut finite);
            let mut rules = cycle.clone();
            rules.retain(|&vertex| vertex < grammar.rules.len());
            rules.order();
            if !rules.is_empty() {
                cycles.push(rules);
            }
            spread(cycle, &users, &mut missing, &mut finite);
        }
        cycles.order();
        diagnostics.push_all(cycles.iter().map(|rules| endless(grammar, rules)));
    }
}

/// Follows the consequences of the `pending` vertices having been found finite.
fn spread(
    mut pending: Vec<usize>,
    users: &[Vec<usize>],
    missing: &mut [usize],
    finite: &mut [bool],
) {
    while let Some(vertex) = pending.pop() {
        for &user in &users[vertex] {
            if !finite[user] {
                missing[user] -= 1;
                if missing[user] == 0 {
                    finite[user] = true;
                    pending.push(user);
                }
            }
        }
    }
}

fn endless(grammar: &Grammar, cycle: &[usize]) -> Diagnostic {
    const LISTED: usize = 4;
    let name = |&rule: &usize| &grammar.rules.as_slice()[rule].name;
    let first = name(&cycle[0]);
    let note = if cycle.len() == 1 {
        format!("every way through `{0}` needs another `{0}`", first.text)
    } else {
        let names = cycle.iter().take(LISTED).map(|rule| name(rule).text.as_str()).collect_vec();
        let more = if cycle.len() > LISTED { ", …" } else { "" };
        format!("every way through each of `{}`{more} needs one of them again", names.join("`, `"))
    };
    let alternatives = &grammar.rules.as_slice()[cycle[0]].alternatives;
    let is_entry =
        |&id: &AlternativeId| matches!(grammar.alternatives[id].body, Body::Entry { .. });
    let way =
        if alternatives.iter().any(is_entry) { "a path to an exit" } else { "an alternative" };
    Diagnostic::error(first.span, format!("`{}` matches no finite text", first.text))
        .note(note)
        .help(format!("add {way} that ends the recursion"))
}
