//! The errors: for an ambiguity, and for a proof that `#[unambiguous]` asked for in vain.

use proc_macro2::Span;

use super::cause::Cause;
use super::parting::Parting;
use crate::diagnostic::Diagnostic;
use crate::diagrams::{Carried, Diagrams};
use crate::lr::{Automaton, Choice, Conflict};
use crate::model::{
    AlternativeId, Body, Expr, ExprKind, Grammar, Repeat, RuleId, Symbol, TokenId, TokenKind,
};

pub fn ambiguous(parting: &Parting, cause: &Cause, grammar: &Grammar) -> Diagnostic {
    let words = Words(grammar);
    let roots = parting.roots().map(|root| root.alternative.expect("trees part at a rule"));
    let [first, second] = match *cause {
        Cause::OperatorsElsewhere { operators, .. } => operators,
        _ => roots,
    };
    let witness = match (&grammar.module.item_type, parting.witness.as_str()) {
        (_, "") => "the empty input".to_owned(),
        (Some(_), names) => format!("the input `{names}`"),
        (None, text) => format!("{text:?}"),
    };
    let rule = words.rule(parting.rule);
    let start = match grammar.start_rules().count() {
        1 => String::new(),
        _ => format!(" as {}", words.rule(parting.start)),
    };
    let place = |alternative: AlternativeId| grammar.alternatives[alternative].place;
    let message = format!("{rule} is ambiguous: {witness} has two trees{start}");
    let mut error = Diagnostic::error(place(first), message);
    if first != second {
        error = error.label(place(second), "this alternative gives the other tree");
    }
    if let Cause::Dangling { short, .. } = *cause
        && short != first
        && short != second
    {
        error = error.label(place(short), "this alternative can end too early");
    }
    for (side, lead) in ["one tree:", "the other:"].into_iter().enumerate() {
        let tree = parting.display(side, grammar);
        let by = match roots[0] == roots[1] {
            true => String::new(),
            false => format!("  by {}", words.alternative(roots[side])),
        };
        error = error.note(format!("{lead:<10} {tree}{by}"));
    }
    error.helps = words.fixes(cause, parting.rule, roots);
    error.help(format!("if both trees are meant, put `#[ambiguous]` on {rule}"))
}

/// The error for a conflict that is neither settled nor shown to be an ambiguity.
pub fn unproved(
    conflict: &Conflict,
    before: Option<&[TokenId]>,
    automaton: &Automaton,
    diagrams: &Diagrams,
    grammar: &Grammar,
) -> Diagnostic {
    let words = Words(grammar);
    let token = conflict.tokens.iter().next().unwrap_or(TokenId::END);
    let [(first, one), (second, other)] = conflict.choices.map(|choice| {
        let (node, ending) = match choice {
            Choice::Reduce { node, exit } => (node, diagrams.nodes[node].exits[exit].alternative),
            Choice::Handle(arc) => (arc.from, None),
            Choice::Shift => {
                let target = automaton.states[conflict.state].target(Carried::Token(token));
                (automaton.states[target.expect("a conflict's token is shifted")].items[0], None)
            }
        };
        let node = &diagrams.nodes[node];
        let rule = diagrams.entries[node.entry].rule;
        let name = words.rule(rule);
        let doing = match choice {
            Choice::Reduce { .. } if ending.is_none() => "end the input".to_owned(),
            Choice::Reduce { .. } => format!("end {name}"),
            Choice::Handle(_) if diagrams.entries[node.entry].start == choice.item().unwrap() => {
                format!("begin a new {name}")
            }
            Choice::Handle(_) | Choice::Shift => format!("go on in {name}"),
        };
        let place = match ending.or(node.alternatives.first().copied()) {
            Some(alternative) => grammar.alternatives[alternative].place,
            None => grammar.rules[rule].name.span.into(),
        };
        (place, doing)
    });
    let next = match conflict.choices[0] {
        Choice::Handle(arc) => words.symbol(match arc.of(diagrams).carries {
            Carried::Token(token) => Symbol::Token(token),
            Carried::Entry(entry) => Symbol::Rule(diagrams.entries[entry].rule),
        }),
        _ => grammar.tokens[token].display.clone(),
    };
    let after = match before {
        None => String::new(),
        Some([]) => "at the start, ".to_owned(),
        Some(tokens) => format!("after `{}`, ", names(tokens, grammar)),
    };
    Diagnostic::error(first, "this decision keeps the grammar from being proved unambiguous")
        .label(second, format!("the other choice is to {other} here"))
        .note(format!("{after}with `{next}` next, the parser can {one} or {other}"))
        .note("no text with two trees was found either")
        .help("let the next token decide, by merging what the two have in common or with a `!`")
        .help("without `#[unambiguous]` the grammar compiles, and `parse` reports two trees as an error")
}

pub fn too_large(attribute: Span) -> Diagnostic {
    Diagnostic::error(attribute, "the grammar is too large to be proved unambiguous").help(
        "without `#[unambiguous]` the grammar compiles, and `parse` reports two trees as an error",
    )
}

pub fn names(tokens: &[TokenId], grammar: &Grammar) -> String {
    let names: Vec<&str> = tokens.iter().map(|&it| grammar.tokens[it].display.as_str()).collect();
    names.join(" ")
}

/// Names the parts of a grammar.
struct Words<'g>(&'g Grammar);

impl Words<'_> {
    fn rule(&self, rule: RuleId) -> String {
        format!("`{}`", self.0.rules[rule].name.text)
    }

    fn alternative(&self, alternative: AlternativeId) -> String {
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
    fn symbol(&self, symbol: Symbol) -> String {
        let token = match symbol {
            Symbol::Rule(rule) => return self.0.rules[rule].name.text.clone(),
            Symbol::Token(token) => &self.0.tokens[token],
        };
        match (&token.name, &token.kind) {
            (Some(name), TokenKind::Text(_) | TokenKind::Item { .. }) => name.text.clone(),
            _ => token.display.clone(),
        }
    }

    fn not(&self, token: TokenId) -> String {
        format!("!{}", self.symbol(Symbol::Token(token)))
    }

    fn fixes(&self, cause: &Cause, parted: RuleId, roots: [AlternativeId; 2]) -> Vec<String> {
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
