//! How sd can say what one lexer rule matches.
//!
//! Most rules are fine as they are. One is *irregular* if it is recursive, has a non-greedy loop or
//! `EOF`, or names such a rule. It then gets the plainest form that matches the same texts.

use std::collections::HashSet;

use super::dfa::{self, Dfa};
use super::elimination::expression;
use super::nfa::{Nfa, Rules, TooLarge};
use crate::import::characters::{Set, has_case};
use crate::import::expr::{Count, Expr, Literal};
use crate::import::sources::NOWHERE;

/// How deep recursion is followed. The first depth that gives a short pattern is taken.
const DEPTHS: [usize; 5] = [8, 4, 2, 1, 0];
const SHORT_PATTERN: usize = 600;

const REWRITTEN: &str = "sd has no form like this rule's, so this is a pattern for the same texts";

#[derive(Default)]
pub struct Shape {
    /// Without the empty text, which is never a token.
    pub dfa: Dfa,
    /// None if the rule's own will do.
    pub body: Option<Expr>,
    /// What it matches only at the end of the input.
    pub at_end: Dfa,
    /// How the body differs from the rule, if it does.
    pub warning: Option<String>,
    pub explanation: Option<&'static str>,
}

pub struct Shaper<'r> {
    pub rules: &'r Rules,
    pub irregular: &'r HashSet<String>,
    /// Those on a cycle.
    pub recursive: &'r HashSet<String>,
}

impl Shaper<'_> {
    pub fn shape(&self, name: &str) -> Result<Shape, TooLarge> {
        if !self.irregular.contains(name) {
            let dfa = self.dfa(&Expr::name(name))?;
            let body = dfa.matches("").then(|| self.non_empty(&self.rules[name]));
            return Ok(Shape { dfa: dfa.without_empty_text(), body, ..Shape::default() });
        }
        let (whole, is_cut) = Nfa::dfa(&Expr::name(name), self.rules, 0)?;
        if is_cut {
            return self.nested(name).map_or_else(|| self.unrolled(name), Ok);
        }
        let (dfa, at_end) = whole.split_at_end();
        let mut shape = Shape { dfa, at_end, ..Shape::default() };
        shape.body = self.as_written(name, &shape.dfa);
        if shape.body.is_none() {
            shape.body = Some(expression(&shape.dfa)?);
            shape.explanation = Some(REWRITTEN);
        }
        Ok(shape)
    }

    fn dfa(&self, expr: &Expr) -> Result<Dfa, TooLarge> {
        Ok(Nfa::dfa(expr, self.rules, 0)?.0)
    }

    /// Puts the bodies of the rules that `wanted` picks in place of their names. None can be
    /// recursive.
    fn written_out(&self, expr: &Expr, wanted: &impl Fn(&str) -> bool) -> Expr {
        expr.rewritten(|part| match part {
            Expr::Name(it) if wanted(&it.text) && !self.recursive.contains(&it.text) => {
                self.written_out(&self.rules[&it.text], wanted)
            }
            other => other,
        })
    }

    /// With greedy loops, or as one of sd's lazy patterns, if that matches the same.
    fn as_written(&self, name: &str, dfa: &Dfa) -> Option<Expr> {
        let body = self.written_out(&Expr::name(name), &|it| self.irregular.contains(it));
        if body.names().any(|it| self.irregular.contains(&it.text)) {
            return None;
        }
        let body = without_end(&body);
        let longest = self.dfa(&body.greedy()).ok()?;
        if longest.without_empty_text().equals(dfa) {
            return Some(self.non_empty(&body.greedy()));
        }
        let body = self.written_out(&body, &|_| true);
        let suits_laziness = |part: &Expr| match part {
            Expr::Repeat(_, count) => count.lazy,
            Expr::Choice(_) => part.as_set().is_some(),
            _ => true,
        };
        (body.parts().all(suits_laziness) && longest.shortest().equals(dfa)).then_some(body)
    }

    /// A rule such as `'/*' (Comment | .)*? '*/'`.
    fn nested(&self, name: &str) -> Option<Shape> {
        let mut body = self.written_out(&Expr::name(name), &|_| true);
        let Expr::Name(inner) = body else { return None };
        body = without_end(&self.written_out(&self.rules[&inner.text], &|_| true));
        let text = |item: &Expr| match item {
            Expr::Literal(it) if !(it.any_case && has_case(&it.text)) => Some(it.text.clone()),
            other => Some(other.as_set()?.only()?.to_string()),
        };
        let items = body.items();
        let opener: Vec<_> = items.iter().map_while(text).collect();
        let mut closer: Vec<_> = items[opener.len()..].iter().rev().map_while(text).collect();
        closer.reverse();
        let middle = Expr::sequence(items[opener.len()..items.len() - closer.len()].to_vec());
        let (open, close) = (opener.concat(), closer.concat());
        let takes_most = middle.parts().any(|it| matches!(it, Expr::Set(set) if set.negated));
        let holds_itself =
            |expr: &Expr| matches!(expr, Expr::Repeat(..)) && expr.names().next().is_some();
        if open.is_empty()
            || close.is_empty()
            || open == close
            || !takes_most
            || !middle.parts().any(holds_itself)
        {
            return None;
        }
        let dfa =
            DEPTHS[2..].iter().find_map(|&it| Nfa::dfa(&Expr::name(name), self.rules, it).ok())?.0;
        let delimiters = Expr::choice([&open, &close].map(|it| Expr::literal(it, false))).as_set();
        let is_exact = delimiters.is_some_and(|delimiters| {
            let other = Expr::Set(Set { negated: true, ..delimiters });
            let inside = Expr::choice([Expr::Name(inner.clone()), other]).repeated(Count::ANY);
            let exact =
                Expr::sequence([Expr::literal(&open, false), inside, Expr::literal(&close, false)]);
            let rules = Rules::from([(inner.text.clone(), exact)]);
            Nfa::dfa(&Expr::Name(inner), &rules, DEPTHS[2]).is_ok_and(|it| it.0.equals(&dfa))
        });
        let warning = (!is_exact).then(|| {
            let what = "this recursive rule becomes `nested`";
            format!("{what}, for which each {open:?} inside needs its {close:?}")
        });
        let (dfa, body) = (dfa.split_at_end().0, Some(Expr::Nested(open, close)));
        Some(Shape { dfa, body, warning, ..Shape::default() })
    }

    fn unrolled(&self, name: &str) -> Result<Shape, TooLarge> {
        let attempt = |depth: usize| {
            let whole = Nfa::dfa(&Expr::name(name), self.rules, depth).ok()?.0;
            let (dfa, at_end) = whole.split_at_end();
            let body = expression(&dfa)
                .ok()
                .filter(|it| depth < 2 || it.parts().count() < SHORT_PATTERN)?;
            // In `N: [0-9]+ ('E' N)*` a deeper recursion matches nothing new.
            let deeper = Nfa::dfa(&Expr::name(name), self.rules, depth + 1);
            let warning = (!deeper.is_ok_and(|it| it.0.equals(&whole))).then(|| {
                format!(
                    "a token cannot be recursive, so this one is followed only {depth} deep: \
                    a `then` function can do the rest"
                )
            });
            let explanation = warning.is_none().then_some(REWRITTEN);
            Some(Shape { dfa, at_end, body: Some(body), warning, explanation })
        };
        DEPTHS.into_iter().find_map(attempt).ok_or(TooLarge)
    }

    fn can_be_empty(&self, expr: &Expr) -> bool {
        expr.can_match(
            &|leaf| matches!(leaf, Expr::Name(it) if self.can_be_empty(&self.rules[&it.text])),
        )
    }

    /// The same without the empty text. It must be regular.
    fn non_empty(&self, expr: &Expr) -> Expr {
        match expr {
            _ if !self.can_be_empty(expr) => expr.clone(),
            Expr::Name(name) => self.non_empty(&self.rules[&name.text]),
            Expr::Repeat(item, Count { max: Some(_), .. }) => self.non_empty(item),
            Expr::Repeat(item, _) => self.non_empty(item).repeated(Count::SOME),
            Expr::Sequence(items) => Expr::choice((0..items.len()).map(|first| {
                Expr::sequence(
                    [self.non_empty(&items[first])].into_iter().chain(items[first + 1..].to_vec()),
                )
            })),
            _ => Expr::choice(expr.children().iter().map(|option| self.non_empty(option))),
        }
    }
}

fn without_end(expr: &Expr) -> Expr {
    expr.rewritten(|part| if part == Expr::End { Expr::NEVER } else { part })
}

/// The one text that it matches, perhaps in any case, as `S E L E C T` does with a fragment for
/// each letter.
pub fn spelling(dfa: &Dfa) -> Option<Literal> {
    let (mut state, mut text, mut any_case) = (&dfa.states[0], String::new(), false);
    while !state.accepts {
        let to = state.moves.first()?.to;
        let class = dfa::class(&state.moves);
        if state.moves.iter().any(|it| it.to != to || it.last - it.first > 1)
            || class.ranges().len() > 3
        {
            return None;
        }
        any_case |= Set::of(&class).only().is_none();
        text.push(class.ranges().last()?.end());
        state = &dfa.states[to];
    }
    let literal = Literal { text, any_case, place: NOWHERE };
    let spelled = Nfa::dfa(&Expr::Literal(literal.clone()), &Rules::new(), 0).ok()?.0;
    spelled.equals(dfa).then_some(literal)
}
