//! Expressions as notation.

use sd_grammar::quoting::raw;

use super::page::Phrase;
use super::patterns::{self, pattern};
use crate::import::characters::{Set, has_case};
use crate::import::expr::{Count, Expr};

/// A longer pattern is written in pieces, between which a line can break.
const LONGEST_PATTERN: usize = 72;
/// Pieces that nest deeper read no better than one pattern.
const DEEPEST_PIECES: usize = 12;
/// A longer pattern that must stay whole is spread over lines.
const LONGEST_LINE: usize = 84;

#[derive(Clone, Copy)]
pub struct Style {
    /// Whether the module's literals do.
    pub ignore_case: bool,
    /// There each literal or pattern is a token, so none can be joined.
    pub in_rule: bool,
}

pub fn quoted(text: &str) -> String {
    match text {
        "\"" => "'\"'".to_owned(),
        _ => format!("{text:?}"),
    }
}

/// Under `(?x)` a pattern can have line ends between its parts.
fn spread(pattern: &str) -> Phrase {
    if pattern.chars().count() <= LONGEST_LINE {
        return Phrase::Word(raw(pattern));
    }
    let text = raw(&format!("(?x){}", pattern.replace(' ', r"\x20").replace('#', r"\#")));
    let (mut lines, mut is_escaped) = (vec![String::new()], false);
    for character in text.chars() {
        let is_full = lines.last().is_some_and(|line| line.len() >= LONGEST_PATTERN);
        if is_full && !is_escaped && r"\|([".contains(character) {
            lines.push(String::new());
        }
        is_escaped = character == '\\' && !is_escaped;
        lines.last_mut().into_iter().for_each(|line| line.push(character));
    }
    Phrase::row(lines.into_iter().map(Phrase::Word).collect())
}

fn depth(expr: &Expr) -> usize {
    1 + expr.children().iter().map(depth).max().unwrap_or(0)
}

impl Style {
    /// Part of a token as one pattern, if that reads better or is the only way to say it.
    fn as_pattern(self, expr: &Expr) -> Option<Phrase> {
        let has = |wanted: fn(&Expr) -> bool| expr.parts().any(wanted);
        if self.in_rule
            || has(|it| matches!(it, Expr::Name(_) | Expr::Pattern(_) | Expr::Nested(..)))
        {
            return None;
        }
        let text = pattern(expr);
        let is_whole = expr.is_lazy() || has(|it| *it == Expr::End) || depth(expr) > DEEPEST_PIECES;
        let reads_well = has(|it| matches!(it, Expr::Set(_))) && text.len() <= LONGEST_PATTERN;
        (is_whole || reads_well).then(|| spread(&text))
    }

    /// A choice that needs no brackets.
    pub fn whole_token(self, choice: &Expr) -> Phrase {
        self.as_pattern(choice).unwrap_or_else(|| {
            let options = choice.children().iter().map(|it| self.phrase(it)).enumerate();
            Phrase::row(options.map(|(at, it)| if at == 0 { it } else { it.after("| ") }).collect())
        })
    }

    pub fn phrase(self, expr: &Expr) -> Phrase {
        if let Some(pattern) = self.as_pattern(expr).filter(|_| !matches!(expr, Expr::Set(_))) {
            return pattern;
        }
        Phrase::Word(match expr {
            Expr::Name(name) => name.text.clone(),
            Expr::Literal(it) if it.any_case == self.ignore_case || !has_case(&it.text) => {
                quoted(&it.text)
            }
            Expr::Literal(_) | Expr::Pattern(_) => raw(&pattern(expr)),
            Expr::Set(set) => return self.set(set),
            Expr::Nested(open, close) => format!("nested({open:?}, {close:?})"),
            Expr::End => "@end".to_owned(),
            Expr::Sequence(items) => return self.sequence(items),
            Expr::Choice(options) => return self.choice(options),
            Expr::Repeat(item, count) => {
                return self
                    .operand(item)
                    .before(&patterns::count(Count { lazy: false, ..*count }));
            }
            Expr::Labelled(label, item) => return self.operand(item).after(&format!("{label}:")),
            Expr::Not(item) => return self.operand(item).after("!"),
            Expr::Except(..) => unreachable!("ANTLR's passes replace it"),
        })
    }

    /// Bracketed, unless an operator can stand beside it.
    pub fn operand(self, expr: &Expr) -> Phrase {
        match (self.phrase(expr), expr) {
            (phrase, Expr::Choice(options)) if options.contains(&Expr::EMPTY) => {
                Phrase::group([phrase])
            }
            (row @ Phrase::Row(_), _) | (row, Expr::Repeat(..) | Expr::Not(_)) => {
                Phrase::group([row])
            }
            (phrase, _) => phrase,
        }
    }

    fn sequence(self, items: &[Expr]) -> Phrase {
        let is_nameless = |it: &Expr| it.names().next().is_none();
        let mut row = Vec::new();
        for run in items.chunk_by(|one, next| is_nameless(one) && is_nameless(next)) {
            match (run.len() > 1).then(|| self.as_pattern(&Expr::Sequence(run.to_vec()))).flatten()
            {
                Some(pattern) => row.push(pattern),
                None => row.extend(run.iter().map(|item| self.phrase(item))),
            }
        }
        Phrase::row(row)
    }

    fn choice(self, options: &[Expr]) -> Phrase {
        let filled: Vec<_> = options.iter().filter(|it| **it != Expr::EMPTY).cloned().collect();
        if filled.len() < options.len() {
            return self.phrase(&Expr::choice(filled).repeated(Count::OPTIONAL));
        }
        Phrase::group(options.iter().map(|option| self.phrase(option)))
    }

    fn set(self, set: &Set) -> Phrase {
        let word = |set: Set| spread(&pattern(&Expr::Set(set)));
        if let Some(only) = set.only() {
            return self.phrase(&Expr::literal(only, false));
        }
        let whole = word(set.clone());
        if whole.width() <= LONGEST_PATTERN || set.negated || !set.properties.is_empty() {
            return whole;
        }
        let pieces = set.ranges.len().div_ceil(whole.width().div_ceil(LONGEST_PATTERN - 16));
        let piece = |ranges: &[_]| word(Set { ranges: ranges.to_vec(), ..Set::default() });
        Phrase::group(set.ranges.chunks(pieces).map(piece))
    }
}
