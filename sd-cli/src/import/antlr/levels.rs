//! The order of a left-recursive rule's alternatives, as levels.

use crate::import::draft::{Associativity, Item};
use crate::import::expr::Expr;
use crate::import::sources::Sources;

#[derive(Clone, Copy, PartialEq)]
enum Fixity {
    Operand,
    Prefix,
    Postfix,
    Infix,
}

pub fn make(rule: &mut Item, sources: &mut Sources) {
    let name = &rule.name.text;
    let starts = |body: &Expr| matches!(body.items(), [first, _, ..] if first.is_name(name));
    let ends = |body: &Expr| can_end_with(body, name);
    if !rule.bodies().any(starts) || !rule.bodies().any(ends) {
        rule.alternatives.iter_mut().for_each(|it| it.associativity = None);
        return;
    }
    // ANTLR takes an operand that is in brackets or repeated for a whole expression.
    let is_greedy =
        |body: &Expr| ends(body) && !body.items().last().is_some_and(|it| it.is_name(name));
    rule.alternatives.sort_by_key(|it| is_greedy(&it.body) && !starts(&it.body));
    let (mut level, mut current) = (0, Fixity::Operand);
    for alternative in &mut rule.alternatives {
        let fixity = match (starts(&alternative.body), ends(&alternative.body)) {
            (true, true) => Fixity::Infix,
            (true, false) => Fixity::Postfix,
            (false, true) => Fixity::Prefix,
            (false, false) => Fixity::Operand,
        };
        // Operators that are open on the same one side never compete.
        if fixity == Fixity::Infix || fixity != current && fixity != Fixity::Operand {
            (level, current) = (level + 1, fixity);
        }
        if fixity == Fixity::Infix && is_greedy(&alternative.body) {
            let title = "ANTLR lets this last operand hold any operator, which levels cannot say: \
                here it holds those of its own level and tighter";
            sources.warn(&alternative.place, title);
            alternative.associativity = Some(Associativity::Right);
        }
        let associativity = alternative.associativity.unwrap_or(Associativity::Left);
        alternative.associativity = (fixity == Fixity::Infix).then_some(associativity);
        alternative.level = level;
    }
}

fn can_end_with(expr: &Expr, name: &str) -> bool {
    match expr {
        Expr::Sequence(items) => {
            let required = items.iter().rposition(|it| !it.can_match(&|leaf| *leaf == Expr::End));
            items[required.unwrap_or(0)..].iter().any(|item| can_end_with(item, name))
        }
        _ => expr.is_name(name) || expr.children().iter().any(|it| can_end_with(it, name)),
    }
}
