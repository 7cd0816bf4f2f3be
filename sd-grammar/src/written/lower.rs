//! Builds the graph from EBNF and from `diagram` blocks.

use super::{Arc, ArcId, Child, Part, Step, Written};
use crate::bits::TokenSet;
use crate::collections::CollectVec;
use crate::graph::reachable;
use crate::model::{
    AlternativeId, Body, Component, Condition, Expr, ExprKind, Grammar, Owner, Repeat, Symbol,
    Times,
};

impl Written {
    pub fn new(grammar: &Grammar) -> Written {
        let mut written = Written {
            nodes: Vec::new(),
            depths: Vec::new(),
            arcs: Vec::new(),
            parts: Vec::new(),
            groups: vec![(Vec::new(), 0); grammar.groups.len()],
        };
        let (mut exits, mut group_scopes) = (Vec::new(), vec![Vec::new(); grammar.groups.len()]);
        for alternative in grammar.alternative_ids() {
            let (first_node, first_arc) = (written.nodes.len(), written.arcs.len());
            let scopes = match grammar.alternatives[alternative].owner {
                Owner::Group(group) => group_scopes[group.index()].clone(),
                Owner::Rule(_) => Vec::new(),
            };
            let group_scopes = &mut group_scopes;
            let mut lowering =
                Lowering { grammar, written: &mut written, alternative, scopes, group_scopes };
            let (start, end) = (lowering.node(), lowering.node());
            match &grammar.alternatives[alternative].body {
                Body::Expr(expr) => lowering.expr(expr, start, end),
                Body::Entry { component, starts } => {
                    lowering.entry(&grammar.components[*component], starts, start, end);
                }
            }
            exits.push(lowering.arc(end, Step::Exit, end));
            let (nodes, arcs) = (first_node..written.nodes.len(), first_arc..written.arcs.len());
            written.parts.push(Part { nodes, arcs });
        }
        for (index, group) in grammar.groups.iter().enumerate() {
            written.groups[index].0 =
                group.alternatives.iter().map(|&a| written.start(a)).collect_vec();
        }
        for (alternative, exit) in grammar.alternatives.iter().zip(exits) {
            if let Owner::Group(group) = alternative.owner {
                written.arcs[exit].to = written.groups[group.index()].1;
            }
        }
        written
    }
}

struct Lowering<'w> {
    grammar: &'w Grammar,
    written: &'w mut Written,
    alternative: AlternativeId,
    scopes: Vec<usize>,
    /// By group: the scopes around it. It comes after the alternative that it stands in.
    group_scopes: &'w mut [Vec<usize>],
}

impl Lowering<'_> {
    fn node(&mut self) -> usize {
        self.written.nodes.push(Vec::new());
        self.written.depths.push(self.scopes.len());
        self.written.nodes.len() - 1
    }

    fn arc(&mut self, from: usize, step: Step, to: usize) -> ArcId {
        let id = ArcId::new(self.written.arcs.len());
        self.written.arcs.push(Arc {
            alternative: self.alternative,
            step,
            to,
            named: TokenSet::new(),
            leaf: None,
            place: None,
            is_counted: false,
            scopes: self.scopes.clone(),
        });
        self.written.nodes[from].push(id);
        id
    }

    fn empty(&mut self, from: usize, to: usize) {
        self.arc(from, Step::Empty, to);
    }

    /// Adds no arc into `from` and none out of `to`, so that choices can share both.
    fn expr(&mut self, expr: &Expr, from: usize, to: usize) {
        match &expr.kind {
            ExprKind::Leaf(leaf) => {
                let child = match leaf.symbol {
                    Symbol::Token(token) => Child::Token(token),
                    Symbol::Rule(rule) => Child::Rule(rule),
                };
                let arc = self.arc(from, Step::Child(child), to);
                self.written.arcs[arc].leaf = Some(leaf.clone());
                self.written.arcs[arc].place = Some(expr.place);
            }
            ExprKind::Group(group) => {
                self.written.groups[group.index()].1 = to;
                self.group_scopes[group.index()].clone_from(&self.scopes);
                let arc = self.arc(from, Step::Child(Child::Group(*group)), to);
                self.written.arcs[arc].place = Some(expr.place);
            }
            ExprKind::Not(tokens) => {
                let named = self.grammar.gaps.all_variants_of(tokens);
                let arc = self.arc(from, Step::Not(named.clone()), to);
                self.written.arcs[arc].named = named;
            }
            ExprKind::If(condition) => {
                let arc = self.arc(from, Step::Not(self.grammar.closed_by(condition)), to);
                if let Condition::Before(tokens) = condition {
                    self.written.arcs[arc].named = self.grammar.gaps.all_variants_of(tokens);
                }
            }
            ExprKind::Sequence(items) => self.sequence(items, from, to),
            ExprKind::Choice(options) => options.iter().for_each(|item| self.expr(item, from, to)),
            ExprKind::Repeat(item, Repeat::Optional) => {
                self.expr(item, from, to);
                self.empty(from, to);
            }
            ExprKind::Repeat(item, Repeat::ZeroOrMore) => {
                let head = self.node();
                self.empty(from, head);
                self.expr(item, head, head);
                self.empty(head, to);
            }
            ExprKind::Repeat(item, Repeat::OneOrMore) => self.one_or_more(item, from, to),
            ExprKind::Counted(copies, times) => {
                let first = self.written.arcs.len();
                self.counted(copies, *times, from, to);
                self.written.arcs.iter_mut().skip(first).for_each(|arc| arc.is_counted = true);
            }
            ExprKind::Scoped(inner, _) if self.grammar.gaps.scopes.is_empty() => {
                self.expr(inner, from, to)
            }
            ExprKind::Scoped(inner, template) => {
                self.scopes.push(self.grammar.gaps.inline_scopes[*template]);
                let (_, after) = self.enclosed(inner, from);
                self.scopes.pop();
                self.empty(after, to);
            }
            ExprKind::Separated { item, separator, trailing } => {
                let (before, after) = self.enclosed(item, from);
                let separated = self.node();
                self.expr(separator, after, separated);
                self.empty(after, to);
                self.empty(separated, before);
                if *trailing {
                    self.empty(separated, to);
                }
            }
        }
    }

    fn sequence(&mut self, items: &[Expr], mut from: usize, to: usize) {
        let Some((last, others)) = items.split_last() else { return self.empty(from, to) };
        for item in others {
            let next = self.node();
            self.expr(item, from, next);
            from = next;
        }
        self.expr(last, from, to);
    }

    fn one_or_more(&mut self, item: &Expr, from: usize, to: usize) {
        let (before, after) = self.enclosed(item, from);
        self.empty(after, before);
        self.empty(after, to);
    }

    /// A chain of the copies, with a way out before each that is optional.
    fn counted(&mut self, copies: &[Expr], times: Times, from: usize, to: usize) {
        let mut at = self.node();
        self.empty(from, at);
        for (index, copy) in copies.iter().enumerate().filter(|_| times.max != Some(0)) {
            let next = self.node();
            match times.max {
                None if index + 1 == copies.len() => self.one_or_more(copy, at, next),
                _ => self.expr(copy, at, next),
            }
            if index >= times.min as usize {
                self.empty(at, to);
            }
            at = next;
        }
        self.empty(at, to);
    }

    /// Puts `item` between two nodes of its own, so that a loop can join them.
    fn enclosed(&mut self, item: &Expr, from: usize) -> (usize, usize) {
        let (before, after) = (self.node(), self.node());
        self.empty(from, before);
        self.expr(item, before, after);
        (before, after)
    }

    /// Copies the arcs that lie between the entry's starts and an exit.
    fn entry(&mut self, component: &Component, starts: &[usize], from: usize, to: usize) {
        let arcs = || component.arcs.iter().map(|arc| (arc.from, arc.to));
        let exits = (0..component.nodes.len()).filter(|&node| component.nodes[node].exit);
        let reached = component.reached_from(starts.iter().copied());
        let leaves = reachable(component.nodes.len(), exits.clone(), arcs().map(|(a, b)| (b, a)));
        let copies =
            reached.iter().zip(leaves).map(|(&a, b)| (a && b).then(|| self.node())).collect_vec();
        for start in starts.iter().filter_map(|&start| copies[start]) {
            self.empty(from, start);
        }
        for arc in &component.arcs {
            if let (Some(from), Some(to)) = (copies[arc.from], copies[arc.to]) {
                self.expr(&arc.carries, from, to);
            }
        }
        for exit in exits.filter_map(|exit| copies[exit]) {
            self.empty(exit, to);
        }
    }
}
