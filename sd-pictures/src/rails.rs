//! EBNF as railroad diagrams.

use railroad::svg::{Element, HDir};
use railroad::{
    Choice, Comment, Empty, LabeledBox, MultiChoice, Node, Optional, Sequence, SimpleEnd,
    SimpleStart, Stack,
};

use super::Artist;
use super::sign::{Kind, RADIUS, Sign};
use super::svg::{self, Point};
use sd_grammar::model::{
    AlternativeId, Associativity, Body, Expr, ExprKind, Matcher, Owner, Pattern, PatternKind,
    Repeat, Times,
};

type Rails = Box<dyn Node>;

/// A sequence that is wider than this goes on in another row.
const WIDEST: i64 = 780;

/// A choice of more small things than this is set in columns.
const TALLEST: usize = 10;

pub fn draw(rails: Rails, name: &str) -> String {
    let whole = Sequence::<Rails>::new(vec![Box::new(SimpleStart), rails, Box::new(SimpleEnd)]);
    let geometry = whole.compute_geometry();
    let body = whole.draw_with_geometry(0, 0, HDir::LTR, &geometry).to_string();
    svg::frame(Point::default(), Point { x: geometry.width, y: geometry.height }, name, &body)
}

impl Artist<'_> {
    pub(super) fn owner_rails(self, owner: Owner, shown: &[AlternativeId]) -> Rails {
        let level_of = |&id: &AlternativeId| self.grammar.alternatives[id].level;
        let options = |ids: &[AlternativeId]| ids.iter().map(|&id| self.alternative(id)).collect();
        let levels = match owner {
            Owner::Rule(rule) => &self.grammar.rules[rule].levels[..],
            Owner::Group(_) => &[None],
        };
        if let [None] = levels {
            return choice(options(shown));
        }
        let shown = self.grammar.by_level(shown);
        let framed = shown.chunk_by(|one, next| level_of(one) == level_of(next)).map(|ids| {
            let level = level_of(&ids[0]);
            let rank = match level {
                _ if levels.len() == 1 => "",
                0 => " (tightest)",
                _ if level + 1 == levels.len() => " (loosest)",
                _ => "",
            };
            let grouping = match levels.get(level).copied().flatten() {
                Some(Associativity::Left) => ", groups to the left",
                Some(Associativity::Right) => ", groups to the right",
                Some(Associativity::None) => ", does not chain",
                None => "",
            };
            labelled(choice(options(ids)), format!("level {}{rank}{grouping}", level + 1))
        });
        column(framed.collect())
    }

    fn alternative(self, id: AlternativeId) -> Rails {
        let alternative = &self.grammar.alternatives[id];
        let mut parts = match &alternative.body {
            Body::Expr(Expr { kind: ExprKind::Sequence(items), .. }) => self.all(items),
            Body::Expr(expr) => vec![self.expr(expr)],
            Body::Entry { .. } => Vec::new(),
        };
        if alternative.preferred {
            parts.insert(0, Box::new(Comment::new("preferred".to_owned())));
        }
        if alternative.error.is_some() {
            parts.insert(0, Box::new(Comment::new("an error".to_owned())));
        }
        if let Some(variant) = &alternative.variant {
            parts.push(Box::new(Comment::new(variant.text.clone())));
        }
        sequence(parts)
    }

    fn all(self, items: &[Expr]) -> Vec<Rails> {
        items.iter().map(|item| self.expr(item)).collect()
    }

    /// A label on a choice of tokens is on each of them, and is shown once.
    fn options(self, items: &[Expr]) -> Vec<Rails> {
        let label = |item: &Expr| match &item.kind {
            ExprKind::Leaf(leaf) => leaf.label.as_ref().map(|label| label.text.clone()),
            _ => None,
        };
        let is_shared = items.iter().all(|item| label(item) == label(&items[0]));
        let option = |(index, item)| match self.sign(item) {
            Some(sign) if is_shared && index > 0 => Box::new(sign.without_caption()),
            _ => self.expr(item),
        };
        items.iter().enumerate().map(option).collect()
    }

    fn expr(self, expr: &Expr) -> Rails {
        match &expr.kind {
            ExprKind::Leaf(_) | ExprKind::Not(_) | ExprKind::If(_) => match self.sign(expr) {
                Some(sign) => Box::new(sign),
                None => Box::new(Empty),
            },
            ExprKind::Group(id) => {
                let group = &self.grammar.groups[*id];
                let inside = self.owner_rails(Owner::Group(*id), &group.alternatives);
                labelled(inside, group.label.text.clone())
            }
            ExprKind::Sequence(items) => sequence(self.all(items)),
            ExprKind::Choice(items) => choice(self.options(items)),
            ExprKind::Repeat(item, how) => repeat(self.expr(item), *how),
            ExprKind::Scoped(inner, _) => labelled(self.expr(inner), "own skips".to_owned()),
            ExprKind::Counted(copies, times) => counted(self.expr(&copies[0]), *times),
            ExprKind::Separated { item, separator, trailing: true }
                if matches!(separator.kind, ExprKind::Leaf(_)) =>
            {
                let list = separated(self.expr(item), self.expr(separator), false);
                sequence(vec![list, repeat(self.expr(separator), Repeat::Optional)])
            }
            ExprKind::Separated { item, separator, trailing } => {
                separated(self.expr(item), self.expr(separator), *trailing)
            }
        }
    }

    pub(super) fn matcher_rails(self, matcher: &Matcher) -> Rails {
        let mut parts = vec![self.pattern(&matcher.pattern)];
        if let Some(function) = &matcher.then {
            let path: Vec<_> = function.segments.iter().map(|it| it.ident.to_string()).collect();
            let sign = Sign::new(Kind::Token, format!("{}(…)", path.join("::")));
            parts.push(labelled(Box::new(sign), "then".to_owned()));
        }
        if let Some(pattern) = &matcher.not_before {
            parts.push(labelled(self.pattern(pattern), "not before".to_owned()));
        }
        let keywords = matcher.minus_keywords.then(|| "keywords".to_owned());
        let words = matcher.minus_words.iter().map(|word| format!("{word:?}"));
        let subtracted: Vec<_> = keywords.into_iter().chain(words).collect();
        for (index, few) in subtracted.chunks(6).enumerate() {
            let opening = if index == 0 { "except" } else { "and" };
            parts.push(Box::new(Sign::new(Kind::Not, format!("{opening} {}", few.join(", ")))));
        }
        if matcher.immediate {
            parts.insert(0, Box::new(Comment::new("immediate".to_owned())));
        }
        sequence(parts)
    }

    fn pattern(self, pattern: &Pattern) -> Rails {
        let all = |items: &[Pattern]| items.iter().map(|item| self.pattern(item)).collect();
        match &pattern.kind {
            PatternKind::Literal(text) => Box::new(Sign::literal(text)),
            PatternKind::Regex(source) => Box::new(Sign::new(Kind::Token, format!("/{source}/"))),
            PatternKind::Nested { open, close } => sequence(vec![
                Box::new(Sign::literal(open)),
                Box::new(Comment::new("any text, nesting".to_owned())),
                Box::new(Sign::literal(close)),
            ]),
            PatternKind::Token(token) => Box::new(self.token_sign(*token)),
            PatternKind::Sequence(items) => sequence(all(items)),
            PatternKind::Choice(items) => choice(all(items)),
            PatternKind::Repeat(item, how) => repeat(self.pattern(item), *how),
            PatternKind::Counted(item, times) => counted(self.pattern(item), *times),
            PatternKind::Separated { item, separator, trailing } => {
                separated(self.pattern(item), self.pattern(separator), *trailing)
            }
        }
    }
}

fn sequence(mut parts: Vec<Rails>) -> Rails {
    if parts.len() <= 1 {
        return parts.pop().unwrap_or_else(|| Box::new(Empty));
    }
    let (mut rows, mut row, mut filled) = (Vec::new(), Vec::new(), 0);
    for part in parts {
        let width = part.compute_geometry().width + 10;
        if filled + width > WIDEST && !row.is_empty() {
            rows.push(Sequence::new(std::mem::take(&mut row)));
            filled = 0;
        }
        filled += width;
        row.push(part);
    }
    if rows.is_empty() {
        return Box::new(Sequence::new(row));
    }
    rows.push(Sequence::new(row));
    Box::new(Stack::new(rows))
}

fn choice(options: Vec<Rails>) -> Rails {
    let widest = options.iter().map(|it| it.compute_geometry().width).max().unwrap_or(0);
    let columns = options.len().div_ceil(TALLEST).min((WIDEST / (widest + 80)) as usize);
    if columns < 2 {
        return column(options);
    }
    let (height, mut options) = (options.len().div_ceil(columns), options.into_iter());
    let columns = (0..columns).map(|_| options.by_ref().take(height).collect::<Vec<_>>());
    Box::new(MultiChoice::new(columns.filter(|column| !column.is_empty()).collect()))
}

fn column(mut options: Vec<Rails>) -> Rails {
    if options.len() == 1 { options.remove(0) } else { Box::new(Choice::new(options)) }
}

fn repeat(item: Rails, how: Repeat) -> Rails {
    match how {
        Repeat::Optional => Box::new(Optional::new(item)),
        Repeat::OneOrMore => Box::new(railroad::Repeat::new(item, Empty)),
        Repeat::ZeroOrMore => Box::new(Optional::new(railroad::Repeat::new(item, Empty))),
    }
}

fn counted(item: Rails, Times { min, max }: Times) -> Rails {
    let caption = match max {
        Some(1) if min == 1 => "once".to_owned(),
        Some(max) if max == min => format!("{min} times"),
        Some(max) => format!("{min} to {max} times"),
        None => format!("{min} or more times"),
    };
    let some = Box::new(railroad::Repeat::new(item, Comment::new(caption)));
    if min == 0 { repeat(some, Repeat::Optional) } else { some }
}

/// `separator` is drawn once: drawing it twice would double the picture at each level of nesting.
fn separated(item: Rails, separator: Rails, trailing: bool) -> Rails {
    let list = Box::new(railroad::Repeat::new(item, separator));
    if trailing { labelled(list, "may end in a separator".to_owned()) } else { list }
}

fn labelled(inside: Rails, label: String) -> Rails {
    Box::new(LabeledBox::new(inside, Comment::new(label)))
}

impl Node for Sign {
    fn entry_height(&self) -> i64 {
        self.ascent()
    }

    fn height(&self) -> i64 {
        self.ascent() + RADIUS
    }

    fn width(&self) -> i64 {
        Sign::width(self)
    }

    fn draw(&self, x: i64, y: i64, _: HDir) -> Element {
        let centre = Point { x: x + Sign::width(self) / 2, y: y + self.ascent() };
        Element::new("g").raw_text(&self.draw_at(centre))
    }
}
