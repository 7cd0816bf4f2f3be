//! Lays out JSON with comments, one item to a line, from the tree that any text has.
//!
//! Lines that a repair touches are copied as they are. So is all that is in a bracket of which one
//! half is missing, since its indentation is the evidence of where it ends.

use std::ops::Range;

use sd_runtime::{Error, Tree, WalkEvent};

use super::grammar::jsonc::Value;

/// The new text, and the errors of the old one.
pub fn format(text: &str) -> (String, Vec<Error>) {
    let (tree, errors) = Value::parse_tree_recovering(text);
    let formatted = lay_out(&tree, text, &errors);
    // Recovery goes by lines, so a broken text may be read otherwise once its other lines have moved.
    let is_stable = errors.is_empty() || {
        let (tree, errors) = Value::parse_tree_recovering(&formatted);
        lay_out(&tree, &formatted, &errors) == formatted
    };
    (if is_stable { formatted } else { text.to_owned() }, errors)
}

fn lay_out(tree: &Tree<'_, Value<'_>>, text: &str, errors: &[Error]) -> String {
    let mut broken = broken_stretches(tree, text, errors).into_iter().peekable();
    let mut page = Page::default();
    let mut offset = 0;
    for event in tree.walk_with_skips() {
        let (piece, kind) = match event {
            WalkEvent::Token(token) => (token.text(), Kind::of(token.name())),
            WalkEvent::Skip(skip) if skip.name() == "LineComment" => {
                (skip.text(), Kind::LineComment)
            }
            WalkEvent::Skip(skip) if skip.name() == "BlockComment" => {
                (skip.text(), Kind::BlockComment)
            }
            WalkEvent::Skip(skip) => (skip.text(), Kind::Blank),
            WalkEvent::Deleted(deleted) => (deleted, Kind::Other),
            _ => continue,
        };
        let range = offset..offset + piece.len();
        offset = range.end;
        while broken.next_if(|stretch| stretch.end < range.start).is_some() {}
        let touches = broken.peek().is_some_and(|stretch| stretch.start <= range.end);
        page.add(piece, kind, touches);
    }
    let is_end_broken = broken.any(|stretch| stretch.end == text.len());
    if is_end_broken || page.is_spaced { page.out } else { page.out + "\n" }
}

/// Whole lines, in the order of their starts.
fn broken_stretches(tree: &Tree<'_, Value<'_>>, text: &str, errors: &[Error]) -> Vec<Range<usize>> {
    let mut stretches = Vec::from_iter(errors.iter().map(|error| error.span().range()));
    let (mut open, mut offset) = (Vec::new(), 0);
    for event in tree.walk() {
        match event {
            WalkEvent::Enter(node) => open.push(node.span().range()),
            WalkEvent::Leave(_) => drop(open.pop()),
            WalkEvent::Token(token) if token.is_missing() => match Kind::of(token.name()) {
                Kind::Opener | Kind::Closer => stretches.extend(open.last().cloned()),
                _ => stretches.push(offset..offset),
            },
            WalkEvent::Token(token) => offset = token.span().end(),
            WalkEvent::Skipped(skipped) => offset += skipped.len(),
            WalkEvent::Deleted(deleted) => {
                stretches.push(offset..offset + deleted.len());
                offset += deleted.len();
            }
            _ => {}
        }
    }
    for Range { start, end } in &mut stretches {
        *start = text[..*start].rfind('\n').map_or(0, |at| at + 1);
        *end = text[*end..].find('\n').map_or(text.len(), |length| *end + length);
    }
    stretches.sort_by_key(|stretch| stretch.start);
    stretches
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Kind {
    Opener,
    Closer,
    Comma,
    Colon,
    LineComment,
    BlockComment,
    Blank,
    #[default]
    Other,
}

impl Kind {
    fn of(token: &str) -> Kind {
        match token {
            r#""{""# | r#""[""# => Kind::Opener,
            r#""}""# | r#""]""# => Kind::Closer,
            r#"",""# => Kind::Comma,
            r#"":""# => Kind::Colon,
            _ => Kind::Other,
        }
    }
}

#[derive(Default)]
struct Page {
    out: String,
    depth: usize,
    /// The last piece that was not blank, and the last token.
    last: Kind,
    last_token: Kind,
    /// The line ends in the blanks since then, and whether those have been copied.
    line_ends: usize,
    is_spaced: bool,
}

impl Page {
    /// Deeper lines are indented no further, or the output could grow with the square of the input.
    const DEEPEST: usize = 40;

    fn add(&mut self, piece: &str, kind: Kind, is_broken: bool) {
        if kind == Kind::Blank {
            self.line_ends += piece.matches(['\n', '\r']).count() - piece.matches("\r\n").count();
            self.is_spaced |= is_broken;
            self.out += if is_broken { piece } else { "" };
            return;
        }
        self.depth = self.depth.saturating_sub(usize::from(kind == Kind::Closer));
        if !is_broken && !self.is_spaced && !self.out.is_empty() {
            self.space_before(kind);
        }
        self.out += piece;
        self.depth += usize::from(kind == Kind::Opener);
        (self.last, self.line_ends, self.is_spaced) = (kind, 0, false);
        if !matches!(kind, Kind::LineComment | Kind::BlockComment) {
            self.last_token = kind;
        }
    }

    fn space_before(&mut self, kind: Kind) {
        let starts_a_line = match kind {
            _ if self.last == Kind::LineComment => true,
            // A comment stays on the line of what it follows, or on one of its own.
            Kind::LineComment | Kind::BlockComment => self.line_ends > 0,
            Kind::Closer => self.last != Kind::Opener,
            Kind::Comma | Kind::Colon => false,
            _ => {
                matches!(self.last_token, Kind::Opener | Kind::Comma)
                    || self.last == Kind::BlockComment && self.line_ends > 0
            }
        };
        if starts_a_line {
            let is_apart = self.line_ends > 1 && self.last != Kind::Opener && kind != Kind::Closer;
            self.out += if is_apart { "\n\n" } else { "\n" };
            self.out += &"  ".repeat(self.depth.min(Self::DEEPEST));
        } else if !matches!(kind, Kind::Comma | Kind::Colon | Kind::Closer) {
            self.out += " ";
        }
    }
}
