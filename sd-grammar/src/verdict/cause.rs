//! Tells from two trees what kind of mistake gave them.

use super::parting::{Branch, Parting};
use crate::collections::CollectVec;
use crate::model::{AlternativeId, Body, Grammar, RuleId, Symbol, TokenId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The rule matches as itself and no more, through `steps`. `empty` stands beside it on the way
    /// and matches nothing.
    Cycle { steps: Vec<AlternativeId>, empty: Option<RuleId> },
    /// The trees differ only in how often this rule matches nothing.
    EmptyRule(RuleId),
    /// Two operators, or one twice, at a level without an associativity.
    Operators([AlternativeId; 2]),
    /// The same, but they are written in another rule than their operand, so no level can hold.
    OperatorsElsewhere { operators: [AlternativeId; 2], operand: RuleId },
    /// `short` can end before `token`, and leave it to a node around it.
    Dangling { short: AlternativeId, token: TokenId },
    /// `token` can end the rule's own name in the middle of `alternative`, or be an operator in it.
    MiddleOperand { alternative: AlternativeId, token: TokenId },
    /// A child can end in two places.
    Boundary(RuleId),
    /// Two alternatives match the same text.
    Overlap,
    /// One alternative matches it with either of two symbols at one place.
    Choice([Option<Symbol>; 2]),
}

impl Cause {
    pub fn of(parting: &Parting, grammar: &Grammar) -> Cause {
        let [first, second] = parting.roots();
        let either = |test: &dyn Fn(Branch, Branch) -> Option<Cause>| {
            test(first, second).or_else(|| test(second, first))
        };
        either(&|one, _| cycle(one))
            .or_else(|| either(&|one, other| operators(one.core(), other.core(), grammar)))
            .or_else(|| either(&|one, other| dangling(one.core(), other.core(), parting)))
            .or_else(|| either(&|one, other| middle_operand(one.core(), other)))
            .or_else(|| (first.alternative != second.alternative).then_some(Cause::Overlap))
            .or_else(|| either(&empty_rule))
            .or_else(|| either(&boundary))
            .unwrap_or_else(|| Cause::Choice(difference(first, second).map(|it| Some(it?.symbol))))
    }

    /// Whether the trees differ in nodes that take no token of their own.
    pub fn is_about_nothing(&self) -> bool {
        matches!(self, Cause::Cycle { .. } | Cause::EmptyRule(_))
    }

    /// Whether both are the same kind of mistake.
    pub fn is_like(&self, other: &Cause) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other)
    }
}

fn rule(branch: Branch) -> Option<RuleId> {
    match branch.symbol {
        Symbol::Rule(rule) => Some(rule),
        Symbol::Token(_) => None,
    }
}

/// The first children in which two nodes differ.
fn difference<'r>(one: Branch<'r>, other: Branch<'r>) -> [Option<Branch<'r>>; 2] {
    let (ours, theirs) = (one.children(), other.children());
    let same = ours.iter().zip(&theirs).take_while(|(our, their)| our.is_like(**their)).count();
    [ours.get(same).copied(), theirs.get(same).copied()]
}

/// The node, its last child that is not empty, and so on down.
fn right_edge(branch: Branch) -> impl Iterator<Item = Branch> {
    let last = |it: &Branch<'_>| it.children().into_iter().rposition(|it| !it.tokens.is_empty());
    std::iter::successors(Some(branch), move |it| Some(it.children()[last(it)?]))
}

fn left_edge(branch: Branch) -> impl Iterator<Item = Branch> {
    std::iter::successors(Some(branch), |it| it.children().first().copied())
}

fn cycle(root: Branch) -> Option<Cause> {
    let again = root.descendants().skip(1).position(|it| it.is_like(root))? + 1;
    let is_above = |(index, it): &(usize, Branch)| index + it.size > again;
    let way: Vec<Branch> = root
        .descendants()
        .enumerate()
        .take(again + 1)
        .filter(is_above)
        .map(|it| it.1)
        .collect_vec();
    let empty = way.windows(2).find_map(|step| {
        let mut beside = step[0].children();
        beside.remove(beside.iter().position(|it| it.is_like(step[1]))?);
        rule(*beside.first()?)
    });
    let steps = way[..way.len() - 1].iter().filter_map(|it| it.alternative).collect_vec();
    Some(Cause::Cycle { steps, empty })
}

/// `late` takes the other operator into its left operand, and `early` into its right one.
fn operators(late: Branch, early: Branch, grammar: &Grammar) -> Option<Cause> {
    let (left, right) = (*late.children().first()?, *early.children().last()?);
    let operand = rule(left).filter(|_| left.symbol == right.symbol)?;
    let operators = [early.alternative?, late.alternative?];
    let crossed = left.tokens.end > right.tokens.start
        && left.tokens != late.tokens
        && right.tokens != early.tokens
        && right_edge(left).any(|it| it.alternative == early.alternative)
        && left_edge(right).any(|it| it.alternative == late.alternative);
    let [one, other] = operators.map(|it| &grammar.alternatives[it]);
    if !crossed || [one, other].iter().any(|it| matches!(it.body, Body::Entry { .. })) {
        return None;
    }
    if operators.iter().any(|&it| grammar.rule_of(it) != operand) {
        return Some(Cause::OperatorsElsewhere { operators, operand });
    }
    let is_open = one.level == other.level && grammar.rules[operand].levels[one.level].is_none();
    is_open.then_some(Cause::Operators(operators))
}

/// `outer` takes an ending itself, which `inner` leaves to a node nested in it.
fn dangling(outer: Branch, inner: Branch, parting: &Parting) -> Option<Cause> {
    let [Some(shorter), Some(longer)] = difference(outer, inner) else { return None };
    let is_nested = shorter.tokens.start == longer.tokens.start
        && inner.tokens.start < longer.tokens.start
        && shorter.tokens.end < longer.tokens.end
        && longer.tokens.end == inner.tokens.end
        && right_edge(shorter).any(|it| it.alternative == inner.alternative);
    if !is_nested {
        return None;
    }
    let (last, outer_last) = (*inner.children().last()?, *outer.children().last()?);
    let is_own_rule = last.tokens.is_empty() && last.symbol == outer_last.symbol;
    let short = if is_own_rule { last } else { inner };
    Some(Cause::Dangling { short: short.alternative?, token: parting.tokens[shorter.tokens.end].0 })
}

/// The other tree has `long`'s operator too, but closes a middle operand at an earlier token.
fn middle_operand(long: Branch, other: Branch) -> Option<Cause> {
    let alternative = long.alternative?;
    let is_same_operator =
        |it: &Branch| it.alternative == long.alternative && it.tokens.start == long.tokens.start;
    other.descendants().filter(is_same_operator).find_map(|short| {
        let (ours, theirs) = (long.children(), short.children());
        let at = ours.iter().zip(&theirs).position(|(our, their)| our.tokens != their.tokens)?;
        let Symbol::Token(token) = ours.get(at + 1)?.symbol else { return None };
        let is_closed_early = at > 0
            && ours[at].symbol == long.symbol
            && theirs[at].symbol == long.symbol
            && theirs[at].tokens.end < ours[at].tokens.end
            && theirs.get(at + 1)?.symbol == Symbol::Token(token);
        is_closed_early.then_some(Cause::MiddleOperand { alternative, token })
    })
}

fn empty_rule(more: Branch, fewer: Branch) -> Option<Cause> {
    let filled = |it: Branch| {
        let children = it.children().into_iter().filter(|child| !child.tokens.is_empty());
        children.map(|child| (child.symbol, child.tokens.clone())).collect_vec()
    };
    if more.children().len() <= fewer.children().len() {
        return None;
    }
    let [extra, other] = difference(more, fewer);
    let extra = extra.filter(|it| it.tokens.is_empty() && filled(more) == filled(fewer))?;
    other.is_none_or(|it| !it.tokens.is_empty()).then_some(Cause::EmptyRule(rule(extra)?))
}

fn boundary(one: Branch, other: Branch) -> Option<Cause> {
    let [Some(shorter), Some(longer)] = difference(one, other) else { return None };
    let ends_sooner = shorter.symbol == longer.symbol && shorter.tokens.end <= longer.tokens.end;
    ends_sooner.then_some(Cause::Boundary(rule(shorter)?))
}
