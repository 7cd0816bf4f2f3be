//! A `diagram` block: dots for nodes, a box on each arc, and arrows for entries and exits.

use super::layers::Layers;
use super::sign::{RADIUS, Sign};
use super::svg::{self, Point};
use super::{Artist, entries};
use sd_grammar::model::{ComponentId, RuleId};

/// Beyond either of these a drawing is a tangle, and laying it out takes minutes.
const MOST_LINES: usize = 300;
const MOST_WORK: usize = 200_000;

/// The room that each loop takes above its node.
const LOOP_HEIGHT: i64 = 40;

/// An arc, an entry, which has no `from`, or an exit, which has no `to`.
struct Line {
    from: Option<usize>,
    to: Option<usize>,
    carries: Carried,
}

enum Carried {
    Nothing,
    Sign(Sign),
    EntryName(String),
}

/// With `only`, draws just what that entry reaches.
pub fn draw(artist: Artist, id: ComponentId, only: Option<RuleId>, name: &str) -> String {
    let lines = lines(artist, id, only);
    let names = artist.grammar.components[id].nodes.iter().map(|node| node.name.text.as_str());
    let names: Vec<_> = names.collect();
    if lines.is_empty() || lines.len() > MOST_LINES || work(&lines, names.len()) > MOST_WORK {
        return list(&lines, &names, name);
    }
    Drawing::new(&lines, &names).finish(name)
}

/// The entries come first.
fn lines(artist: Artist, id: ComponentId, only: Option<RuleId>) -> Vec<Line> {
    let (component, mut lines) = (&artist.grammar.components[id], Vec::new());
    for (rule, starts) in entries(artist.grammar, id) {
        let name = &artist.grammar.rules[rule].name.text;
        lines.extend(starts.iter().filter(|_| only.is_none_or(|only| only == rule)).map(
            |&start| Line {
                from: None,
                to: Some(start),
                carries: Carried::EntryName(name.clone()),
            },
        ));
    }
    let reached = component.reached_from(lines.iter().filter_map(|line| line.to));
    let is_shown = |node: usize| only.is_none() || reached[node];
    lines.extend(component.arcs.iter().filter(|arc| is_shown(arc.from)).map(|arc| Line {
        from: Some(arc.from),
        to: Some(arc.to),
        carries: artist.sign(&arc.carries).map_or(Carried::Nothing, Carried::Sign),
    }));
    let exits = (0..reached.len()).filter(|&node| component.nodes[node].exit && is_shown(node));
    lines.extend(exits.map(|node| Line { from: Some(node), to: None, carries: Carried::Nothing }));
    lines
}

impl Line {
    fn is_loop(&self) -> bool {
        self.from == self.to
    }

    /// The size of what it carries.
    fn size(&self) -> Point {
        match &self.carries {
            Carried::Nothing => Point { x: 4, y: 4 },
            Carried::Sign(sign) => Point { x: sign.width(), y: 2 * sign.ascent() },
            Carried::EntryName(name) => Point { x: svg::text_width(name) + 10, y: 2 * RADIUS },
        }
    }

    fn draw_carried(&self, at: Point) -> String {
        match &self.carries {
            Carried::Nothing => String::new(),
            Carried::Sign(sign) => sign.draw_at(at),
            Carried::EntryName(name) => svg::text("sd-entry", at.x, at.y + 4, name),
        }
    }
}

/// For each node, its place in an order in which only arcs that close a cycle run backwards.
fn order(lines: &[Line], nodes: usize) -> Vec<usize> {
    let mut onwards = vec![Vec::new(); nodes];
    for line in lines.iter().rev() {
        if let (Some(from), Some(to)) = (line.from, line.to) {
            onwards[from].push(to);
        }
    }
    let (mut places, mut seen, mut unplaced) = (vec![0; nodes], vec![false; nodes], nodes);
    for root in lines.iter().filter_map(|line| line.from.or(line.to)) {
        let mut path = if std::mem::replace(&mut seen[root], true) { vec![] } else { vec![root] };
        while let Some(&node) = path.last() {
            match onwards[node].pop() {
                Some(next) if std::mem::replace(&mut seen[next], true) => {}
                Some(next) => path.push(next),
                None => {
                    unplaced -= 1;
                    places[node] = unplaced;
                    path.pop();
                }
            }
        }
    }
    places
}

/// An estimate of layout-rs's work, which for each layer is the cube of the lines through it. It
/// sweeps more often over more layers.
fn work(lines: &[Line], nodes: usize) -> usize {
    let places = order(lines, nodes);
    let arcs =
        lines.iter().filter(|line| !line.is_loop()).filter_map(|line| line.from.zip(line.to));
    let forwards = |(a, b): (usize, usize)| (places[a].min(places[b]), places[a].max(places[b]));
    let mut arcs: Vec<_> = arcs.map(forwards).collect();
    arcs.sort_unstable();
    let mut layers = vec![0; nodes];
    for &(left, right) in &arcs {
        layers[right] = layers[right].max(layers[left] + 2);
    }
    let ends = lines.iter().filter(|line| line.from.is_none() || line.to.is_none()).count();
    let mut crossing = vec![0_usize; 2 * arcs.len()];
    for (left, right) in arcs {
        crossing[layers[left]..layers[right]].iter_mut().for_each(|count| *count += 1);
    }
    let sweeps = 1 + layers.iter().max().unwrap_or(&0) / 32;
    sweeps * crossing.iter().chain([&ends]).map(|count| count.pow(3)).sum::<usize>()
}

struct Drawing<'a> {
    layers: Layers,
    /// The nodes that are on a line: each with its name, its loops and its box.
    nodes: Vec<(&'a str, Vec<&'a Line>, usize)>,
    /// The other lines: each with its box, and whether it runs from right to left.
    lines: Vec<(&'a Line, usize, bool)>,
    body: String,
    /// The least and the greatest corner of what is drawn.
    bounds: (Point, Point),
}

impl<'a> Drawing<'a> {
    fn new(all: &'a [Line], names: &[&'a str]) -> Self {
        let (mut layers, places) = (Layers::new(), order(all, names.len()));
        let (mut nodes, mut lines, mut boxes) = (Vec::new(), Vec::new(), vec![None; names.len()]);
        for line in all {
            let mut box_of = |node: usize| {
                *boxes[node].get_or_insert_with(|| {
                    let loops = all.iter().filter(|it| it.is_loop() && it.to == Some(node));
                    let loops: Vec<_> = loops.collect();
                    let index = layers.add_box(node_size(names[node], &loops));
                    nodes.push((names[node], loops, index));
                    index
                })
            };
            let (from, to) = (line.from.map(&mut box_of), line.to.map(&mut box_of));
            if line.is_loop() {
                continue;
            }
            let backwards = line.from.zip(line.to).is_some_and(|(a, b)| places[a] > places[b]);
            let (left, right) = if backwards { (to, from) } else { (from, to) };
            let middle = layers.add_box(line.size());
            left.into_iter().for_each(|left| layers.add_line(left, middle));
            right.into_iter().for_each(|right| layers.add_line(middle, right));
            lines.push((line, middle, backwards));
        }
        layers.arrange();
        if let [(_, first, _), (_, second, _), ..] = lines[..] {
            layers.put_above(first, second);
        }
        let first = layers.centre(0);
        Drawing { layers, nodes, lines, body: String::new(), bounds: (first, first) }
    }

    fn finish(mut self, name: &str) -> String {
        let (lines, extents) = (std::mem::take(&mut self.lines), self.layers.extents());
        for &(line, middle, backwards) in &lines {
            self.draw_line(line, middle, backwards, &extents);
        }
        for (line, middle, _) in lines {
            let centre = self.layers.centre(middle);
            self.include(centre, line.size());
            self.body += &line.draw_carried(centre);
        }
        for (name, loops, index) in std::mem::take(&mut self.nodes) {
            self.draw_node(name, &loops, self.layers.centre(index));
        }
        let (least, greatest) = self.bounds;
        let size = Point { x: greatest.x - least.x, y: greatest.y - least.y };
        svg::frame(least, size, name, &self.body)
    }

    /// A line is level within each layer and bends only between layers, so it crosses no box.
    fn draw_line(&mut self, line: &Line, middle: usize, backwards: bool, extents: &[(i64, i64)]) {
        let (route, centre) = (self.layers.route(middle), self.layers.centre(middle));
        let centre_of = |layer: usize| (extents[layer].0 + extents[layer].1) / 2;
        let (first, last) = (route[0], route[route.len() - 1]);
        let half = line.size().x / 2;
        let start = if line.from.is_none() { centre.x + half } else { centre_of(first.0) };
        let mut path = format!("M{start} {}", first.1);
        for pair in route.windows(2) {
            let [(layer, y), (next_layer, next_y)] = [pair[0], pair[1]];
            let (x, next_x) = (extents[layer].1 - 2, extents[next_layer].0 - 6);
            let bend = (x + next_x) / 2;
            path += &format!("H{x}C{bend} {y} {bend} {next_y} {next_x} {next_y}");
            self.include(Point { x, y }, Point::default());
        }
        let end = if line.to.is_none() { centre.x - half } else { centre_of(last.0) };
        self.body += &format!("<path d=\"{path}H{end}\"/>");
        // Lines merge as they near a node, so an arc shows its direction at its own box.
        self.body += &match (line.from, line.to) {
            (None, _) => svg::arrowhead(Point { x: end - 4, y: last.1 }, 1),
            (_, None) => svg::arrowhead(Point { x: centre.x + half, y: centre.y }, 1),
            _ if backwards => svg::arrowhead(Point { x: centre.x + half, y: centre.y }, -1),
            _ => svg::arrowhead(Point { x: centre.x - half, y: centre.y }, 1),
        };
    }

    /// Loops stand above the node, each around the one before it.
    fn draw_node(&mut self, name: &str, loops: &[&Line], at: Point) {
        let size = node_size(name, loops);
        self.include(Point { y: at.y + 8, ..at }, Point { x: size.x, y: 24 });
        for (index, line) in loops.iter().enumerate() {
            let centre = Point { y: at.y - LOOP_HEIGHT * (index as i64 + 1), ..at };
            let half = size.x / 2 - 6 * (loops.len() - 1 - index) as i64;
            let (run, rise) = (half - 10, at.y - centre.y - 20);
            self.body += &format!(
                "<path d=\"M{} {}h{run}q10 0 10 -10v-{rise}q0 -10 -10 -10h-{}\
                 q-10 0 -10 10v{rise}q0 10 10 10z\"/>",
                at.x,
                at.y,
                2 * run
            );
            self.body += &svg::arrowhead(Point { x: at.x + line.size().x / 2, ..centre }, -1);
            self.body += &line.draw_carried(centre);
            self.include(centre, line.size());
        }
        self.body += &svg::dot(at);
        self.body += &svg::text("sd-note", at.x, at.y + 17, name);
    }

    fn include(&mut self, centre: Point, size: Point) {
        let (least, greatest) = &mut self.bounds;
        least.x = least.x.min(centre.x - size.x / 2);
        least.y = least.y.min(centre.y - size.y / 2);
        greatest.x = greatest.x.max(centre.x + size.x / 2);
        greatest.y = greatest.y.max(centre.y + size.y / 2);
    }
}

/// The dot is at the centre, so there is as much room below it as its loops take above.
fn node_size(name: &str, loops: &[&Line]) -> Point {
    let count = loops.len() as i64;
    let widest = loops.iter().map(|line| line.size().x + 32 + 12 * count).max();
    Point { x: widest.unwrap_or(16).max(svg::note_width(name)), y: 2 * (LOOP_HEIGHT * count + 18) }
}

/// One row for each line, for a component that is too tangled to lay out.
fn list(lines: &[Line], names: &[&str], name: &str) -> String {
    let name_width = names.iter().map(|name| svg::note_width(name)).max().unwrap_or(0) + 16;
    let length = lines.iter().map(|line| line.size().x).max().unwrap_or(0) + 60;
    let (left, right) = (name_width, name_width + length);
    let mut body = String::new();
    for (row, line) in lines.iter().enumerate() {
        let y = 24 + LOOP_HEIGHT * row as i64;
        let centre = Point { x: (left + right) / 2, y };
        let start = if line.from.is_none() { centre.x + line.size().x / 2 } else { left };
        body += &format!("<path d=\"M{start} {y}H{}\"/>", right - 6);
        body += &svg::arrowhead(Point { x: right - 4, y }, 1);
        body += &line.draw_carried(centre);
        for (node, x, side) in [(line.from, left, -1), (line.to, right, 1)] {
            if let Some(node) = node {
                body += &svg::dot(Point { x, y });
                body += &svg::text("sd-note", x + side * name_width / 2, y + 4, names[node]);
            }
        }
    }
    let size = Point { x: right + name_width, y: LOOP_HEIGHT * lines.len() as i64 };
    svg::frame(Point::default(), size, name, &body)
}
