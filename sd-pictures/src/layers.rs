//! Lays a graph out from left to right, with layout-rs.

use layout::adt::dag::NodeHandle;
use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::{self, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

use super::svg::Point;

/// The room around each box.
const HALO: Point = Point { x: 26, y: 14 };

/// Boxes and lines between them. The lines must form no cycle.
pub struct Layers {
    graph: VisualGraph,
    upside_down: bool,
}

impl Layers {
    pub fn new() -> Layers {
        let mut graph = VisualGraph::new(Orientation::LeftToRight);
        // It would search the whole graph for cycles after each line.
        graph.dag.set_validate(false);
        Layers { graph, upside_down: false }
    }

    pub fn add_box(&mut self, size: Point) -> usize {
        let real = |point: Point| geometry::Point::new(point.x as f64, point.y as f64);
        let (shape, zero) = (ShapeKind::new_box(""), geometry::Point::zero());
        let mut element =
            Element::create(shape, StyleAttr::simple(), Orientation::LeftToRight, real(size));
        element.pos = Position::new(zero, real(size), zero, real(HALO));
        self.graph.add_node(element).get_index()
    }

    pub fn add_line(&mut self, left: usize, right: usize) {
        self.graph.add_edge(Arrow::invisible(), NodeHandle::new(left), NodeHandle::new(right));
    }

    pub fn arrange(&mut self) {
        self.graph.do_it(false, false, false, &mut Blind);
    }

    /// layout-rs is as likely to give a picture as its mirror image.
    pub fn put_above(&mut self, upper: usize, lower: usize) {
        self.upside_down ^= self.centre(upper).y > self.centre(lower).y;
    }

    pub fn centre(&self, index: usize) -> Point {
        let centre = self.graph.pos(NodeHandle::new(index)).center();
        let y = if self.upside_down { -centre.y } else { centre.y };
        Point { x: centre.x.round() as i64, y: y.round() as i64 }
    }

    /// For each layer, from left to right, where its boxes start and end.
    pub fn extents(&self) -> Vec<(i64, i64)> {
        let extent = |layer: &Vec<NodeHandle>| {
            let boxes = layer.iter().map(|&node| self.graph.pos(node).bbox(false));
            boxes.fold((i64::MAX, i64::MIN), |(left, right), (from, to)| {
                (left.min(from.x.round() as i64), right.max(to.x.round() as i64))
            })
        };
        self.graph.dag.ranks().iter().map(extent).collect()
    }

    /// The layer and the height of each stop on the way through a box that has at most one line
    /// on each side: from the box before it to the box after it.
    pub fn route(&self, index: usize) -> Vec<(usize, i64)> {
        let dag = &self.graph.dag;
        let onwards = |step: &dyn Fn(NodeHandle) -> Option<NodeHandle>| {
            let first = step(NodeHandle::new(index));
            let next = |&node: &NodeHandle| step(node).filter(|_| self.graph.is_connector(node));
            std::iter::successors(first, next).collect::<Vec<_>>()
        };
        let before = onwards(&|node| dag.single_pred(node)).into_iter().rev();
        let stops = before.chain([NodeHandle::new(index)]);
        let stops = stops.chain(onwards(&|node| dag.single_succ(node)));
        stops.map(|node| (dag.level(node), self.centre(node.get_index()).y)).collect()
    }
}

/// layout-rs lays out only while it draws, and we draw for ourselves.
struct Blind;

type At = geometry::Point;

impl RenderBackend for Blind {
    fn draw_rect(&mut self, _: At, _: At, _: &StyleAttr, _: Option<String>, _: Option<ClipHandle>) {
    }
    fn draw_line(&mut self, _: At, _: At, _: &StyleAttr, _: Option<String>) {}
    fn draw_circle(&mut self, _: At, _: At, _: &StyleAttr, _: Option<String>) {}
    fn draw_text(&mut self, _: At, _: &str, _: &StyleAttr) {}
    fn draw_arrow(
        &mut self,
        _: &[(At, At)],
        _: bool,
        _: (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
    }
    fn create_clip(&mut self, _: At, _: At, _: usize) -> ClipHandle {
        0
    }
}
