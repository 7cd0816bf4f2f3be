//! A forest: its tokens in a row, and each node above the text that it covers.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

use sd_grammar::runtime::Untyped;
use sd_grammar::runtime::inspect::{self, Child};
use sd_grammar::{Count, Forest};

use super::sign::{Kind, RADIUS, Sign};
use super::svg::{self, Point};

/// How many nodes and lines may be made for one picture.
const MOST_PARTS: usize = 4000;
const LONGEST_TEXT: usize = 24;
const ROW_HEIGHT: i64 = 62;
const GAP: i64 = 44;
/// How far a line keeps from a box that it passes, and how far it may bow for that.
const CLEARANCE: i64 = 6;
const MOST_BOW: i64 = 96;
/// How far apart the dots of a node's readings are, and how far below it.
const DOT_STEP: Point = Point { x: 36, y: 30 };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Undrawable {
    Cyclic,
    TooLarge,
}

/// A node with several readings has a coloured dot for each. `text` is what was parsed.
pub fn forest(forest: &Forest<'_, Untyped>, text: &str) -> Result<String, Undrawable> {
    if forest.count() == Count::Infinite {
        return Err(Undrawable::Cyclic);
    }
    let mut layout = Layout::default();
    let forest = &inspect::unfolded(forest.clone());
    for (index, token) in inspect::tokens(forest).iter().enumerate() {
        let sign = quoted(&text[token.start as usize..token.end as usize]);
        layout.spend(1)?;
        layout.vertices.push(Vertex { sign, tokens: index..index + 1, readings: Vec::new() });
    }
    let mut vertex_of = BTreeMap::new();
    for node in inspect::nodes(forest) {
        let (tokens, is_leaf) = (inspect::extent(&node), inspect::is_leaf(&node));
        let mut readings = Vec::new();
        for reading in node.readings() {
            layout.spend(1 + reading.children().len())?;
            let children = inspect::children(&reading).map(|child| match child {
                Child::Token(index) => index,
                Child::Node(child) => vertex_of[&inspect::id(&child)],
            });
            readings.push(children.collect());
        }
        vertex_of.insert(inspect::id(&node), layout.vertices.len());
        // A leaf rule is a token's box, above what was scanned.
        let sign = Sign::new(if is_leaf { Kind::Token } else { Kind::Rule }, node.rule());
        layout.vertices.push(Vertex { sign, tokens, readings });
    }
    Ok(layout.draw(&layout.place()))
}

fn quoted(text: &str) -> Sign {
    match text.char_indices().nth(LONGEST_TEXT) {
        Some((cut, _)) => Sign::literal(&format!("{}…", &text[..cut])),
        None => Sign::literal(text),
    }
}

/// The box of a token or of a rule's node.
struct Vertex {
    sign: Sign,
    tokens: Range<usize>,
    /// The vertices of each reading's children. A token has no readings.
    readings: Vec<Vec<usize>>,
}

#[derive(Default)]
struct Layout {
    /// The tokens in order, and then each node after its children.
    vertices: Vec<Vertex>,
    parts: usize,
}

impl Layout {
    fn spend(&mut self, parts: usize) -> Result<(), Undrawable> {
        self.parts += parts;
        if self.parts > MOST_PARTS { Err(Undrawable::TooLarge) } else { Ok(()) }
    }

    fn width(&self, vertex: usize) -> i64 {
        let vertex = &self.vertices[vertex];
        vertex.sign.width().max(DOT_STEP.x * (vertex.readings.len() as i64 - 1))
    }

    /// Tokens are on row 0, and a node is one row above its highest child.
    fn place(&self) -> Vec<Point> {
        let (mut heights, mut rows) = (vec![0; self.vertices.len()], vec![Vec::new()]);
        for (index, vertex) in self.vertices.iter().enumerate() {
            let below = vertex.readings.iter().flatten().map(|&child| heights[child]).max();
            heights[index] = below.unwrap_or(0) + usize::from(!vertex.readings.is_empty());
            rows.resize(rows.len().max(heights[index] + 1), Vec::new());
            rows[heights[index]].push(index);
        }
        let (mut places, mut y) = (vec![Point::default(); self.vertices.len()], 0);
        for (height, row) in rows.iter().enumerate() {
            let has_dots = row.iter().any(|&vertex| self.vertices[vertex].readings.len() > 1);
            y -= ROW_HEIGHT + if has_dots { DOT_STEP.y } else { 0 };
            let wish = |vertex| if height == 0 { 0 } else { self.wish(vertex, &rows[0], &places) };
            let mut row: Vec<_> = row.iter().map(|&vertex| (wish(vertex), vertex)).collect();
            row.sort_by_key(|&(x, vertex)| (x, self.vertices[vertex].tokens.start, vertex));
            let mut free = i64::MIN / 2;
            for (wish, vertex) in row {
                let x = wish.max(free + self.width(vertex) / 2);
                places[vertex] = Point { x, y };
                free = x + self.width(vertex) / 2 + GAP;
            }
        }
        places
    }

    /// Above the middle of its tokens, or of the gap in which it stands.
    fn wish(&self, vertex: usize, tokens: &[usize], places: &[Point]) -> i64 {
        let Range { start: first, end } = self.vertices[vertex].tokens;
        let x = |index: usize| tokens.get(index).map(|&token| places[token].x);
        match (x(first), end.checked_sub(1).and_then(x)) {
            (Some(one), Some(other)) => (one + other) / 2,
            (Some(first), None) => first - GAP,
            (None, last) => last.map_or(0, |last| last + GAP),
        }
    }

    fn draw(&self, places: &[Point]) -> String {
        let shown = || 0..self.vertices.len();
        let (mut lines, mut signs) = (String::new(), String::new());
        let edges = |side: i64| shown().map(move |it| places[it].x + side * self.width(it) / 2);
        let (left, right) = (edges(-1).min().unwrap_or(0), edges(1).max().unwrap_or(0));
        let boxes: Vec<_> =
            shown().map(|it| (places[it], self.vertices[it].sign.width())).collect();
        let line = |from, to| line(from, to, &boxes, left..=right);
        let fan = |from: Point, children: &[usize]| -> String {
            let tops = children.iter().map(|&it| Point { y: places[it].y - RADIUS, ..places[it] });
            tops.map(|top| line(from, top)).collect()
        };
        for (vertex, &at) in self.vertices.iter().zip(places) {
            let foot = Point { y: at.y + RADIUS, ..at };
            signs += &vertex.sign.draw_at(at);
            if let [only] = &vertex.readings[..] {
                lines += &fan(foot, only);
                continue;
            }
            // A reading leans towards its highest child, which keeps the dots' lines apart.
            let mut readings: Vec<_> = vertex.readings.iter().collect();
            readings.sort_by_key(|it| {
                it.iter().map(|&it| (places[it].y, places[it].x)).min().map(|it| it.1)
            });
            let left = at.x - DOT_STEP.x * (readings.len() as i64 - 1) / 2;
            for (way, children) in readings.into_iter().enumerate() {
                let dot = Point { x: left + DOT_STEP.x * way as i64, y: at.y + DOT_STEP.y };
                let drawn = [line(foot, dot), fan(dot, children), svg::dot(dot)].concat();
                lines += &format!("<g class=\"sd-way{}\">{drawn}</g>", way % 4);
            }
        }
        let top = places.iter().map(|it| it.y).min().unwrap_or(0) - RADIUS;
        let size = Point { x: right - left, y: RADIUS - ROW_HEIGHT - top };
        svg::frame(Point { x: left, y: top }, size, "A parse forest", &(lines + &signs))
    }
}

/// A line downwards, bowed as little as it takes to stay `within` and to pass the boxes, since one
/// that ran behind a box would seem to end there. Each box is a centre and a width.
fn line(from: Point, to: Point, boxes: &[(Point, i64)], within: RangeInclusive<i64>) -> String {
    let between: Vec<_> = boxes.iter().filter(|(at, _)| from.y < at.y && at.y < to.y).collect();
    let x_at = |y: i64, bow: i64| {
        let (done, whole) = (y - from.y, (to.y - from.y).max(1));
        from.x + (to.x - from.x) * done / whole + 4 * bow * done * (whole - done) / (whole * whole)
    };
    let hits = |bow: i64| {
        let is_hit = |&&&(at, width): &&&(Point, i64)| {
            let (upper, lower) = (x_at(at.y - RADIUS, bow), x_at(at.y + RADIUS, bow));
            let reach = width / 2 + CLEARANCE;
            upper.min(lower) < at.x + reach && at.x - reach < upper.max(lower)
        };
        between.iter().filter(is_hit).count()
    };
    let stays_within =
        |&bow: &i64| (0..=8).all(|n| within.contains(&x_at(from.y + (to.y - from.y) * n / 8, bow)));
    let bows = (0..=MOST_BOW).step_by(8).flat_map(|bow| [bow, -bow]).filter(stays_within);
    match bows.min_by_key(|&bow| hits(bow)).unwrap_or(0) {
        0 => format!("<path d=\"M{} {}L{} {}\"/>", from.x, from.y, to.x, to.y),
        bow => {
            let (x, y) = ((from.x + to.x) / 2 + 2 * bow, (from.y + to.y) / 2);
            format!("<path d=\"M{} {}Q{x} {y} {} {}\"/>", from.x, from.y, to.x, to.y)
        }
    }
}
