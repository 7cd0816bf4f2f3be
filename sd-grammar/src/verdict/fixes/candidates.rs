//! Proposes edits for one ambiguity, the likeliest first. They are guesses, and most fail their trial.

use std::ops::Range;

use super::edit::{Change, Piece, Row, text};
use super::guards::Guard;
use crate::collections::{CollectVec, PushAll};
use crate::model::{
    AlternativeId, Associativity, Body, Expr, ExprKind, Grammar, Repeat, RuleId, Symbol,
};
use crate::runtime::Order;
use crate::verdict::cause::Cause;
use crate::verdict::findings::Finding;
use crate::verdict::parting::{Branch, Parting};
use crate::verdict::words::Words;

#[derive(Clone)]
pub struct Candidate {
    /// What it does, as a command: "put `#[prefer]` before alternative 2 of `E`".
    pub words: String,
    pub changes: Vec<Change>,
    /// Whether it only drops trees, and leaves the rules and their alternatives as they are.
    pub only_filters: bool,
    /// Present if it is a `!`, which may come to name more tokens.
    pub guard: Option<Guard>,
}

/// Operators that nearly every language groups from the right.
const GROUP_FROM_THE_RIGHT: [&str; 7] = ["=", ":=", "^", "**", "?", "->", "::"];

pub struct Proposer<'a> {
    pub compiled: &'a crate::Compiled,
    pub grammar: &'a Grammar,
    pub row: &'a Row,
    pub parting: &'a Parting,
    /// The nodes that only one of the trees has.
    pub nodes: Vec<Branch<'a>>,
}

pub fn propose(compiled: &crate::Compiled, row: &Row, finding: &Finding) -> Vec<Candidate> {
    let Finding { parting, cause, .. } = finding;
    let nodes = [parting.own_nodes(0), parting.own_nodes(1)].concat();
    let proposer = Proposer { compiled, grammar: &compiled.grammar, row, parting, nodes };
    let [levels, guards, prefers, helpers, operands] = [
        proposer.levels(&[]),
        proposer.guards(),
        proposer.preferences(),
        proposer.inlined_helpers(),
        proposer.operand_rules(),
    ];
    let (choices, removals) = (proposer.choice_rules(cause), proposer.removals(cause));
    let all = match cause {
        Cause::Cycle { .. } | Cause::EmptyRule(_) => [removals, prefers, guards].concat(),
        Cause::Operators(_) | Cause::OperatorsElsewhere { .. } => {
            [levels, helpers, prefers, guards, operands].concat()
        }
        Cause::Dangling { .. } | Cause::Boundary(_) => {
            [guards, levels, helpers, prefers, operands, removals].concat()
        }
        Cause::MiddleOperand { .. } => [operands, guards, levels, prefers].concat(),
        Cause::Overlap | Cause::Choice(_) => {
            [levels, helpers, prefers, guards, choices, operands, removals].concat()
        }
    };
    let mut distinct: Vec<Candidate> = Vec::new();
    for candidate in all {
        if distinct.iter().all(|earlier| earlier.changes != candidate.changes) {
            distinct.push(candidate);
        }
    }
    distinct
}

impl Candidate {
    pub fn new(words: String, changes: Vec<Change>) -> Candidate {
        Candidate { words, changes, only_filters: false, guard: None }
    }
}

impl<'a> Proposer<'a> {
    pub fn words(&self) -> Words<'a> {
        Words(self.grammar)
    }

    /// The alternatives of some nodes, each once and in order.
    pub fn alternatives(&self, keep: &dyn Fn(Branch<'_>) -> bool) -> Vec<AlternativeId> {
        let kept = self.nodes.iter().filter(|&&node| keep(node));
        let mut alternatives = kept.filter_map(|node| node.alternative).collect_vec();
        alternatives.order();
        alternatives.dedup();
        alternatives
    }

    /// Its terms, without attributes or ending.
    pub fn terms(&self, id: AlternativeId) -> Option<Range<usize>> {
        let alternative = &self.grammar.alternatives[id];
        self.row.find(alternative.place).filter(|_| matches!(alternative.body, Body::Expr(_)))
    }

    /// The index after its `=> …`, or after its terms if it has none.
    pub fn end(&self, id: AlternativeId) -> Option<usize> {
        let end = self.terms(id)?.end;
        let has_ending = self.row.word(end) == "=" && self.row.word(end + 1) == ">";
        Some(if has_ending { self.row.past(end + 2) } else { end })
    }

    /// The `|` before it.
    fn bar(&self, id: AlternativeId) -> Option<usize> {
        let before = self.row.before_attributes(self.terms(id)?.start).checked_sub(1)?;
        (self.row.word(before) == "|").then_some(before)
    }

    /// The tokens of its attribute that is just this word, which may stand on either side of its `|`.
    pub fn attribute(&self, id: AlternativeId, word: &str) -> Option<Range<usize>> {
        let terms = self.terms(id)?.start;
        let start = self.row.before_attributes(self.row.before_attributes(terms).checked_sub(1)?);
        (start..terms).rfind(|&it| self.row.word(it) == word).map(|it| it - 2..it + 2)
    }

    /// Adds a rule after the one that `id` is in. `body` is what follows its name.
    pub fn new_rule(&self, id: AlternativeId, name: &str, body: Vec<Piece>) -> Option<Change> {
        let rule = &self.grammar.rules[self.grammar.rule_of(id)];
        let (head, mut end) = (self.row.find(rule.name.span.into())?.start, self.end(id)?);
        while !matches!(&*self.row.word(end), ";" | ".") {
            end = Some(self.row.past(end)).filter(|&past| past > end)?;
        }
        let start = [Piece::Source(end..end + 1), Piece::LineLike(head), text(name)];
        Some(Change { range: end..end + 1, with: [&start[..], &body, &[text(";")]].concat() })
    }

    /// The rule's name with one more word, in the same style, that nothing has yet.
    pub fn fresh_name(&self, rule: RuleId, word: &str) -> String {
        let stem = self.grammar.rules[rule].name_in_trees();
        let wish = match stem.starts_with(char::is_uppercase) {
            true => format!("{stem}{word}"),
            false => format!("{stem}_{}", word.to_lowercase()),
        };
        let tokens = self.grammar.tokens.iter().filter_map(|token| token.name.as_ref());
        let names = self.grammar.rules.iter().map(|it| &it.name).chain(tokens).collect_vec();
        let numbered = (2..).map(|number| format!("{wish}{number}"));
        let mut all = std::iter::once(wish.clone()).chain(numbered);
        all.find(|name| names.iter().all(|taken| taken.text != *name)).unwrap_or(wish)
    }

    /// The rules that a tree has one inside another, those with most alternatives first.
    fn nested_rules(&self) -> Vec<RuleId> {
        let mut rules = self
            .alternatives(&|node| holds(node, node.symbol))
            .into_iter()
            .map(|it| self.grammar.rule_of(it))
            .collect_vec();
        // Where the trees part at a helper, the match of the rule around it is not in them.
        let inner = self.nodes.iter().filter(|node| holds(**node, Symbol::Rule(self.parting.rule)));
        rules
            .push_all(inner.filter_map(|node| node.alternative).map(|it| self.grammar.rule_of(it)));
        rules.order_by_key(|&it| (usize::MAX - self.grammar.rules[it].alternatives.len(), it));
        rules.dedup();
        rules
    }

    /// Associativities and new levels for the operators. With `helpers`, those are to be inlined.
    fn levels(&self, helpers: &[RuleId]) -> Vec<Candidate> {
        let (grammar, mut candidates) = (self.grammar, Vec::new());
        for rule in self.nested_rules().into_iter().filter(|it| !helpers.contains(it)) {
            let symbol = Symbol::Rule(rule);
            let operators = self.alternatives(&|node| node.symbol == symbol && holds(node, symbol));
            let Some(&earliest) = operators.first() else { continue };
            let level = grammar.alternatives[earliest].level;
            let mut members = grammar.rules[rule].alternatives.clone();
            members.retain(|&it| grammar.alternatives[it].level == level);
            let is_operator = |&it: &AlternativeId| {
                operators.contains(&it) || !self.edges(it, rule).iter().all(Option::is_none)
            };
            let first = members.iter().copied().find(is_operator).unwrap_or(earliest);
            let mut sides = [Associativity::Left, Associativity::Right];
            let is_alone = members.iter().filter(|it| is_operator(it)).count() == 1;
            let is_usual =
                |it: &(_, String)| GROUP_FROM_THE_RIGHT.contains(&it.1.trim_matches('"'));
            let own = self.parting.roots()[0].core().children();
            let tokens = own.iter().filter(|it| it.alternative.is_none());
            if is_alone && tokens.take(1).any(|it| is_usual(&self.parting.tokens[it.tokens.start]))
            {
                sides.reverse();
            }
            if grammar.rules[rule].levels[level].is_none() {
                let opens = first != members[0];
                candidates.push_all(sides.map(|it| self.level(first, opens, Some(it), is_alone)));
            }
            for &later in operators.iter().filter(|it| members[1..].contains(it)) {
                candidates.push(self.level(later, true, None, true));
                candidates.push_all(sides.map(|side| self.level(later, true, Some(side), true)));
            }
        }
        candidates.into_iter().flatten().collect_vec()
    }

    fn level(
        &self,
        first: AlternativeId,
        opens: bool,
        side: Option<Associativity>,
        is_alone: bool,
    ) -> Option<Candidate> {
        let (name, mut changes) = (self.words().alternative(first), Vec::new());
        if opens {
            changes.push(self.bar(first).map(|bar| Change::instead(bar..bar + 1, ">"))?);
        }
        let Some(side) = side else {
            return Some(Candidate::new(format!("start a looser level at {name}"), changes));
        };
        changes.push(Change::before(self.terms(first)?.start, side.attribute()));
        let alike = if is_alone { "" } else { ", whose operators then all bind alike" };
        let words = match opens {
            true => format!("start a `{}` level at {name}{alike}", side.attribute()),
            false => format!("put `{}` on the level of {name}{alike}", side.attribute()),
        };
        Some(Candidate::new(words, changes))
    }

    /// Its first and its last term, where they are the rule's own name.
    pub fn edges(&self, id: AlternativeId, rule: RuleId) -> [Option<&'a Expr>; 2] {
        let Body::Expr(Expr { kind: ExprKind::Sequence(terms), .. }) =
            &self.grammar.alternatives[id].body
        else {
            return [None; 2];
        };
        let mut terms =
            terms.iter().filter(|it| !matches!(it.kind, ExprKind::Not(_) | ExprKind::If(_)));
        [terms.next(), terms.next_back()]
            .map(|term| term.filter(|it| is_use(it, Symbol::Rule(rule))))
    }

    /// Lets levels see through the rules between an operator and its operands.
    fn inlined_helpers(&self) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for rule in self.nested_rules().into_iter().take(2) {
            let symbol = Symbol::Rule(rule);
            let between = self.alternatives(&|node| node.symbol != symbol && holds(node, symbol));
            let mut helpers = between.into_iter().map(|it| self.grammar.rule_of(it)).collect_vec();
            helpers.dedup();
            let inline = |&helper: &RuleId| {
                let helper = &self.grammar.rules[helper];
                let name = self.row.find(helper.name.span.into()).filter(|_| !helper.public)?;
                Some(Change::before(name.start, "#[inline]"))
            };
            let Some(changes) = helpers.iter().map(inline).collect_if_all() else {
                continue;
            };
            if changes.is_empty() {
                continue;
            }
            let names = helpers.iter().map(|&it| self.words().rule(it)).collect_vec().join(" and ");
            let (rule, them) =
                (self.words().rule(rule), if helpers.len() == 1 { "it" } else { "them" });
            let words = format!(
                "put `#[inline]` on {names}, so that the levels of {rule} reach through {them}"
            );
            candidates.push(Candidate::new(words.clone(), changes.clone()));
            candidates.push_all(self.levels(&helpers).into_iter().map(|level| {
                let changes = [level.changes, changes.clone()].concat();
                Candidate::new(format!("{words}, and {}", level.words), changes)
            }));
        }
        candidates
    }

    fn preferences(&self) -> Vec<Candidate> {
        let [Some(one), Some(other)] = self.parting.roots().map(|root| root.alternative) else {
            return Vec::new();
        };
        let prefer = |(winner, loser): (AlternativeId, AlternativeId)| {
            let mut changes = Vec::new();
            let [wins, loses] = [winner, loser].map(|it| self.grammar.alternatives[it].preferred);
            if !wins {
                changes.push(Change::before(self.terms(winner)?.start, "#[prefer]"));
            }
            if loses {
                changes.push(Change::instead(self.attribute(loser, "prefer")?, ""));
            }
            let [winner, loser] = [winner, loser].map(|it| self.words().alternative(it));
            let words = match (wins, loses) {
                (true, _) => format!("take `#[prefer]` off {loser}"),
                (false, true) => format!("move `#[prefer]` from {loser} to {winner}"),
                (false, false) => format!("put `#[prefer]` before {winner}"),
            };
            let is_of_use = one != other && !changes.is_empty();
            is_of_use.then(|| Candidate { only_filters: true, ..Candidate::new(words, changes) })
        };
        [(one, other), (other, one)].into_iter().filter_map(prefer).collect_vec()
    }

    /// `#[prefer]` cannot stand in a group, so the choice becomes a rule.
    fn choice_rules(&self, cause: &Cause) -> Vec<Candidate> {
        let (Cause::Choice(symbols), Some(id)) = (cause, self.parting.roots()[0].alternative)
        else {
            return Vec::new();
        };
        let mut candidates = Vec::new();
        for (choice, _) in self.parts(id) {
            let ExprKind::Choice(arms) = &choice.kind else { continue };
            for symbol in symbols.iter().flatten() {
                let is_its = |arm: &&Expr| {
                    all_parts(self.grammar, arm).iter().any(|it| is_use(it.0, *symbol))
                };
                let rule = || {
                    let (whole, arm) = (self.row.find(choice.place)?, arms.iter().find(is_its)?);
                    let arm =
                        self.row.find(arm.place).filter(|_| self.row.word(whole.start) == "(")?;
                    let name = self.fresh_name(self.parting.rule, "Choice");
                    let earlier = Piece::Source(whole.start + 1..arm.start);
                    let gap = if arm.start > whole.start + 1 { " " } else { "" };
                    let (prefer, rest) =
                        (text(format!("{gap}#[prefer] ")), Piece::Source(arm.start..whole.end - 1));
                    let rule =
                        self.new_rule(id, &name, vec![text(" = "), earlier, prefer, rest])?;
                    let words = format!(
                        "make the choice a rule, which prefers `{}`",
                        self.words().symbol(*symbol)
                    );
                    Some(Candidate::new(words, vec![Change::instead(whole, &name), rule]))
                };
                candidates.push_all(rule());
            }
        }
        candidates
    }

    /// Takes away a way to match nothing, or a step of a cycle.
    fn removals(&self, cause: &Cause) -> Vec<Candidate> {
        let (grammar, mut candidates) = (self.grammar, Vec::new());
        let empty = self.alternatives(&|node| node.tokens.is_empty());
        let is_empty =
            |expr: &Expr| empty.iter().any(|&it| is_use(expr, Symbol::Rule(grammar.rule_of(it))));
        for &id in &empty {
            let Body::Expr(body) = &grammar.alternatives[id].body else { continue };
            let words = format!("make {} match at least one token", self.words().alternative(id));
            let change = match body.kind {
                ExprKind::Repeat(_, Repeat::Optional) => self.with_repeat(body, ""),
                ExprKind::Repeat(_, Repeat::ZeroOrMore) => self.with_repeat(body, "+"),
                _ => None,
            };
            candidates.push_all(change.map(|change| Candidate::new(words, vec![change])));
        }
        for id in self.alternatives(&|_| true) {
            for (part, _) in self.parts(id) {
                if matches!(&part.kind, ExprKind::Repeat(item, _) if is_empty(item)) {
                    let words = format!("write it just once in {}", self.words().alternative(id));
                    candidates.push_all(
                        self.with_repeat(part, "").map(|it| Candidate::new(words, vec![it])),
                    );
                }
            }
        }
        let mut steps =
            if let Cause::Cycle { steps, .. } = cause { steps.clone() } else { Vec::new() };
        // Rules are mostly written from the top down, so the last step is the likely mistake.
        steps.order_by_key(|step| usize::MAX - step.index());
        candidates.push_all(empty.into_iter().chain(steps).filter_map(|id| self.without(id)));
        candidates
    }

    /// A repetition with another operator, or with none.
    fn with_repeat(&self, repeat: &Expr, operator: &str) -> Option<Change> {
        let range = self.row.find(repeat.place)?;
        let (open, last) = (self.after_label(range.start), range.end - 1);
        let with = match &*self.row.word(last) {
            "?" | "*" | "+" => vec![Piece::Source(range.start..last), text(operator)],
            "]" | "}" => {
                let (label, inside) =
                    (Piece::Source(range.start..open), Piece::Source(open + 1..last));
                vec![label, Piece::Open, inside, Piece::Close, text(operator)]
            }
            _ => return None,
        };
        Some(Change { range, with })
    }

    pub fn after_label(&self, term: usize) -> usize {
        if self.row.word(term + 1) == ":" { term + 2 } else { term }
    }

    fn without(&self, id: AlternativeId) -> Option<Candidate> {
        let (start, end) = (self.row.before_attributes(self.terms(id)?.start), self.end(id)?);
        let range = match self.bar(id) {
            Some(bar) => bar..end,
            None if self.row.word(end) == "|" => start..end + 1,
            None => return None,
        };
        let words = format!("remove {}", self.words().alternative(id));
        Some(Candidate::new(words, vec![Change::instead(range, "")]))
    }

    /// Every expression in an alternative, each with the one that it is directly in.
    pub fn parts(&self, id: AlternativeId) -> Vec<(&'a Expr, Option<&'a Expr>)> {
        match &self.grammar.alternatives[id].body {
            Body::Expr(body) => all_parts(self.grammar, body),
            Body::Entry { .. } => Vec::new(),
        }
    }
}

/// In source order, and through labelled groups.
fn all_parts<'g>(grammar: &'g Grammar, top: &'g Expr) -> Vec<(&'g Expr, Option<&'g Expr>)> {
    let (mut parts, mut pending) = (Vec::new(), vec![(top, None)]);
    while let Some((expr, parent)) = pending.pop() {
        parts.push((expr, parent));
        let inside: Vec<&Expr> = match &expr.kind {
            ExprKind::Sequence(items) | ExprKind::Choice(items) => items.iter().collect_vec(),
            ExprKind::Counted(copies, _) => copies.iter().take(1).collect_vec(),
            ExprKind::Repeat(item, _) | ExprKind::Scoped(item, _) => vec![item],
            ExprKind::Separated { item, separator, .. } => vec![item, separator],
            ExprKind::Group(group) => {
                let bodies = grammar.groups[*group]
                    .alternatives
                    .iter()
                    .map(|&it| &grammar.alternatives[it].body);
                bodies
                    .filter_map(|it| if let Body::Expr(body) = it { Some(body) } else { None })
                    .collect_vec()
            }
            ExprKind::Leaf(_) | ExprKind::Not(_) | ExprKind::If(_) => Vec::new(),
        };
        pending.push_all(inside.into_iter().rev().map(|part| (part, Some(expr))));
    }
    parts
}

/// The same number for an alternative in every edited copy: that of its first symbol in the source.
pub fn mark(grammar: &Grammar, row: &Row, id: AlternativeId) -> Option<usize> {
    let alternative = &grammar.alternatives[id];
    let parts = match &alternative.body {
        Body::Expr(body) => all_parts(grammar, body),
        Body::Entry { .. } => Vec::new(),
    };
    let leaves = parts.iter().filter(|part| matches!(part.0.kind, ExprKind::Leaf(_)));
    let mut spans = leaves
        .map(|leaf| leaf.0.place.last)
        .chain([alternative.place.first, alternative.place.last]);
    spans.find_map(|span| Some(row.find(span.into())?.start))
}

pub fn is_use(expr: &Expr, symbol: Symbol) -> bool {
    matches!(&expr.kind, ExprKind::Leaf(leaf) if leaf.symbol == symbol)
}

/// Whether the symbol stands somewhere below the node.
fn holds(node: Branch, symbol: Symbol) -> bool {
    node.descendants().skip(1).any(|it| it.symbol == symbol)
}
