//! Says how to end an ambiguity, in the grammar's own names.

use super::cause::Cause;
use crate::model::{AlternativeId, Body, Expr, ExprKind, Grammar, Repeat, RuleId, Symbol, TokenId};

/// Names the parts of a grammar.
pub struct Words<'g>(pub &'g Grammar);

impl Words<'_> {
    pub fn rule(&self, rule: RuleId) -> String {
        format!("`{}`", self.0.rules[rule].name.text)
    }

    pub fn alternative(&self, alternative: AlternativeId) -> String {
        let rule = self.0.rule_of(alternative);
        match self.0.rules[rule].alternatives.as_slice() {
            [_] => self.rule(rule),
            all => {
                let number = all.iter().take_while(|&&it| it != alternative).count() + 1;
                format!("alternative {number} of {}", self.rule(rule))
            }
        }
    }

    /// As it can be written in a rule.
    pub fn symbol(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Rule(rule) => self.0.rules[rule].name.text.clone(),
            Symbol::Token(token) => self.0.tokens[token].written().to_owned(),
        }
    }

    fn not(&self, token: TokenId) -> String {
        format!("!{}", self.symbol(Symbol::Token(token)))
    }

    pub fn fixes(&self, cause: &Cause, parted: RuleId, roots: [AlternativeId; 2]) -> Vec<String> {
        let rule = self.rule(parted);
        let never_empty = |empty: RuleId| {
            let empty = self.rule(empty);
            format!(
                "make {empty} match at least one token, and use `?` or `*` where it may be absent"
            )
        };
        match *cause {
            Cause::Cycle { ref steps, empty: None } => vec![self.break_cycle(steps)],
            Cause::Cycle { empty: Some(empty), .. } => vec![format!(
                "{} can be empty, so {rule} can match as just itself: {}",
                self.rule(empty),
                never_empty(empty)
            )],
            Cause::EmptyRule(empty) => vec![format!(
                "{} can be empty, and is repeated or optional here: {}",
                self.rule(empty),
                never_empty(empty)
            )],
            Cause::Operators(operators) => self.associate(operators),
            Cause::OperatorsElsewhere { operators, operand } => {
                let mut outside: Vec<_> = operators.into_iter().collect();
                outside.retain(|&it| self.0.rule_of(it) != operand);
                outside.dedup();
                let outside: Vec<_> = outside.into_iter().map(|it| self.alternative(it)).collect();
                vec![format!(
                    "levels only hold for a rule's own name: move {} into {}, after `> #[left]` or \
                     `> #[right]`",
                    outside.join(" and "),
                    self.rule(operand)
                )]
            }
            Cause::Dangling { short, long, token, ref tail } => {
                let (not, name) = (self.not(token), self.alternative(short));
                let change = match self.ending(short) {
                    Ending::Diagram => {
                        format!("put `{not}` on an arc before the early exit of {name}")
                    }
                    Ending::Other if short == long => {
                        let tail: Vec<_> = tail.iter().map(|&it| self.symbol(it)).collect();
                        format!(
                            "write the optional end of {name} as `({} | {not})`",
                            tail.join(" ")
                        )
                    }
                    Ending::Repetition | Ending::Other => format!("end {name} with `{not}`"),
                };
                let token = self.symbol(Symbol::Token(token));
                vec![format!("`{token}` dangles: to give it to the innermost, {change}")]
            }
            Cause::MiddleOperand { alternative, token } => {
                let token = self.symbol(Symbol::Token(token));
                vec![format!(
                    "levels do not hold in the middle of {}, so the {} before `{token}` can take a \
                     `{token}` itself: move the tighter alternatives into a rule of their own, and \
                     use that there",
                    self.alternative(alternative),
                    self.rule(self.0.rule_of(alternative))
                )]
            }
            Cause::Boundary { child, stopper } => {
                let child = self.rule(child);
                let mut fixes = vec![format!(
                    "nothing marks where {child} ends: put a token such as `\";\"` after it, or join \
                     it with what follows into one list"
                )];
                fixes.extend(stopper.map(|token| {
                    format!(
                        "to let {child} take all that it can, write `{}` after it",
                        self.not(token)
                    )
                }));
                fixes
            }
            Cause::Overlap => vec![match self.0.alternatives[roots[0]].preferred {
                true => "both alternatives are preferred: keep `#[prefer]` on only one".to_owned(),
                false => "both alternatives match this text: put `#[prefer]` before the one that \
                          should win, or narrow one of them"
                    .to_owned(),
            }],
            Cause::Choice(symbols) => {
                let [one, other] = symbols.map(|symbol| match symbol {
                    Some(symbol) => format!("`{}`", self.symbol(symbol)),
                    None => "nothing".to_owned(),
                });
                vec![format!(
                    "at one place {} can take {one} or {other}: narrow one of them, or make them two \
                     alternatives and put `#[prefer]` before one",
                    self.alternative(roots[0])
                )]
            }
        }
    }

    /// Rules are mostly written in one order, so the step that goes against it is the likely mistake.
    fn break_cycle(&self, steps: &[AlternativeId]) -> String {
        let mut rules: Vec<RuleId> = steps.iter().map(|&it| self.0.rule_of(it)).collect();
        rules.push(rules.as_slice()[0]);
        let (forward, backward): (Vec<_>, Vec<_>) =
            rules.windows(2).zip(steps).partition(|(step, _)| step[0] < step[1]);
        let odd = if (1..backward.len()).contains(&forward.len()) { forward } else { backward };
        let names: Vec<String> = rules.iter().map(|&rule| self.rule(rule)).collect();
        let others = if steps.len() > 1 { ", or another of its steps" } else { "" };
        format!(
            "the cycle {} takes no token: remove {}{others}",
            names.join(" -> "),
            self.alternative(*odd[0].1)
        )
    }

    fn associate(&self, operators: [AlternativeId; 2]) -> Vec<String> {
        let grammar = self.0;
        let (earlier, later) = (operators[0].min(operators[1]), operators[0].max(operators[1]));
        let rule = grammar.rule_of(earlier);
        let level = grammar.alternatives[earlier].level;
        let mut in_level = grammar.rules[rule].alternatives.clone();
        in_level.retain(|&it| grammar.alternatives[it].level == level);
        let is_operator = |&it: &AlternativeId| match &grammar.alternatives[it].body {
            Body::Expr(expr) => stands_at_an_end(rule, expr),
            Body::Entry { .. } => false,
        };
        let first = in_level.iter().copied().find(is_operator).unwrap_or(earlier).min(earlier);
        let name = self.alternative(first);
        let mut fixes = vec![match first == in_level[0] {
            true => format!(
                "this level has no associativity: write `#[left]` or `#[right]` before {name}"
            ),
            false => format!(
                "this level has no associativity: write `> #[left]` or `> #[right]` in place of the \
                 `|` before {name}"
            ),
        }];
        if earlier != later {
            fixes.push(format!(
                "if {} should bind looser, write `>` in place of the `|` before it",
                self.alternative(later)
            ));
        }
        fixes
    }

    fn ending(&self, alternative: AlternativeId) -> Ending {
        let Body::Expr(expr) = &self.0.alternatives[alternative].body else {
            return Ending::Diagram;
        };
        let mut last = expr;
        while let ExprKind::Sequence(items) = &last.kind
            && let Some(item) = items.last()
        {
            last = item;
        }
        match last.kind {
            ExprKind::Repeat(_, Repeat::ZeroOrMore | Repeat::OneOrMore)
            | ExprKind::Counted(..)
            | ExprKind::Separated { .. } => Ending::Repetition,
            _ => Ending::Other,
        }
    }
}

enum Ending {
    Diagram,
    Repetition,
    Other,
}

/// Whether the rule is plainly the first or the last thing in `expr`.
fn stands_at_an_end(rule: RuleId, expr: &Expr) -> bool {
    let is_rule = |expr: &Expr| matches!(&expr.kind, ExprKind::Leaf(leaf) if leaf.symbol == Symbol::Rule(rule));
    matches!(&expr.kind, ExprKind::Sequence(items) if items.first().into_iter().chain(items.last()).any(is_rule))
}
