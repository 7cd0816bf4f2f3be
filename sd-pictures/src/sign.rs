//! The box that stands for one symbol: round for a token, square for a rule.

use super::Artist;
use super::svg::{self, Point};
use sd_grammar::model::{Condition, Expr, ExprKind, Leaf, Symbol, Test, TokenId, WrittenAs};

/// Half the height of a box.
pub const RADIUS: i64 = 11;
const CAPTION_HEIGHT: i64 = 13;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Rule,
    Literal,
    /// A token that has several texts.
    Token,
    Not,
}

#[derive(Clone)]
pub struct Sign {
    kind: Kind,
    text: String,
    /// Stands above the box.
    caption: Option<String>,
    link: Option<String>,
}

impl Sign {
    pub fn new(kind: Kind, text: impl Into<String>) -> Sign {
        Sign { kind, text: text.into(), caption: None, link: None }
    }

    /// Quotes it only if that is needed to see what it is.
    pub fn literal(text: &str) -> Sign {
        let is_plain =
            |it: char| it.is_ascii_graphic() || it.escape_debug().len() == 1 && it != ' ';
        match text.chars().all(is_plain) {
            true => Sign::new(Kind::Literal, text),
            false => Sign::new(Kind::Literal, format!("{text:?}")),
        }
    }

    pub fn without_caption(self) -> Sign {
        Sign { caption: None, ..self }
    }

    pub fn width(&self) -> i64 {
        self.box_width().max(self.caption.as_deref().map_or(0, svg::note_width))
    }

    fn box_width(&self) -> i64 {
        svg::text_width(&self.text) + 18
    }

    /// How far it reaches above the line that runs through it.
    pub fn ascent(&self) -> i64 {
        RADIUS + if self.caption.is_some() { CAPTION_HEIGHT } else { 0 }
    }

    pub fn draw_at(&self, Point { x, y }: Point) -> String {
        let (class, rounding) = match self.kind {
            Kind::Rule => ("sd-rule", 0),
            Kind::Literal => ("sd-literal", RADIUS),
            Kind::Token => ("sd-token", RADIUS),
            Kind::Not => ("sd-not", 4),
        };
        let (whole, width) = (self.width(), self.box_width());
        let mut drawn = format!("<g class=\"{class}\">");
        if whole > width {
            drawn += &format!("<path d=\"M{} {y}h{whole}\"/>", x - whole / 2);
        }
        drawn += &format!(
            "<rect x=\"{}\" y=\"{}\" width=\"{width}\" height=\"{}\" rx=\"{rounding}\"/>",
            x - width / 2,
            y - RADIUS,
            2 * RADIUS
        );
        drawn += &svg::text("", x, y + 4, &self.text);
        if let Some(caption) = &self.caption {
            drawn += &svg::text("sd-note", x, y - RADIUS - 4, caption);
        }
        match &self.link {
            Some(link) => format!("<a href=\"{}\">{drawn}</g></a>", svg::escape(link)),
            None => drawn + "</g>",
        }
    }
}

impl Artist<'_> {
    /// The sign of a leaf or a condition.
    pub(super) fn sign(self, expr: &Expr) -> Option<Sign> {
        let before = |tokens: &[TokenId]| {
            let names = tokens.iter().map(|&token| self.grammar.tokens[token].written());
            format!("before {}", Vec::from_iter(names).join(", "))
        };
        let (words, is_negated) = match &expr.kind {
            ExprKind::Leaf(leaf) => return Some(self.leaf_sign(leaf)),
            ExprKind::Not(tokens) => (before(tokens), true),
            ExprKind::If(Condition::Before(tokens)) => (before(tokens), false),
            ExprKind::If(Condition::At { test, is_negated }) => {
                let words = match test {
                    Test::End => "at the end",
                    Test::Adjacent => "adjacent",
                    Test::SameLine => "on the same line",
                };
                (words.to_owned(), *is_negated)
            }
            _ => return None,
        };
        Some(Sign::new(Kind::Not, if is_negated { format!("not {words}") } else { words }))
    }

    fn leaf_sign(self, leaf: &Leaf) -> Sign {
        let sign = match (&leaf.written_as, leaf.symbol) {
            (WrittenAs::Literal(text), _) => Sign::literal(text),
            (_, Symbol::Token(token)) => self.token_sign(token),
            (_, Symbol::Rule(rule)) => Sign {
                link: (self.link)(leaf.symbol),
                ..Sign::new(Kind::Rule, &self.grammar.rules[rule].name.text)
            },
        };
        Sign { caption: leaf.label.as_ref().map(|label| label.text.clone()), ..sign }
    }

    pub(super) fn token_sign(self, token: TokenId) -> Sign {
        let link = (self.link)(Symbol::Token(token));
        Sign { link, ..Sign::new(Kind::Token, self.grammar.tokens[token].written()) }
    }
}
