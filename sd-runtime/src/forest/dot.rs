//! Drawing a forest with Graphviz.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::RawForest;
use crate::collections::{CollectVec, PushAll};
use crate::gll::sppf::{Derivation, Ref, Target};

/// Writes a forest in Graphviz's language. Earley's and GLR's forests are drawn with it too.
#[derive(Default)]
pub struct Dot(String);

impl Dot {
    /// A rule's node is a box with its `label`; one without holds only some children of a rule's
    /// node. Each derivation is a list of ids, and if there are several, each gets a dot.
    pub fn node(&mut self, id: &str, label: Option<String>, derivations: &[Vec<String>]) {
        let is_packed = derivations.len() > 1;
        match label {
            Some(label) => self.shape(id, "box", &label),
            None => self.shape(id, "circle", if is_packed { "or" } else { "" }),
        }
        for (index, children) in derivations.iter().enumerate() {
            let parent = if is_packed { format!("{id}_{index}") } else { id.into() };
            if is_packed {
                self.0 += &format!("  {parent} [shape=point];\n  {id} -> {parent};\n");
            }
            self.0.extend(children.iter().map(|child| format!("  {parent} -> {child};\n")));
        }
    }

    /// A match of a leaf rule, which is drawn as a token.
    pub fn leaf(&mut self, id: &str, text: &str) {
        self.shape(id, "ellipse", &format!("{text:?}"));
    }

    /// The nth token has the id `tn`, and is drawn if it has a label.
    pub fn finish(mut self, tokens: impl Iterator<Item = Option<String>>) -> String {
        for (index, label) in tokens.enumerate() {
            let Some(label) = label else { continue };
            self.shape(&format!("t{index}"), "ellipse", &label);
        }
        format!("digraph forest {{\n  ordering=out;\n{}}}\n", self.0)
    }

    fn shape(&mut self, id: &str, shape: &str, label: &str) {
        // Graphviz reads backslashes and HTML entities in labels.
        let label = label.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        self.0 += &format!("  {id} [shape={shape}, label=\"{label}\"];\n");
    }
}

impl RawForest<'_> {
    pub(super) fn to_dot(&self) -> String {
        let (mut dot, extents) = (Dot::default(), self.extents());
        let (nodes, tokens) = self.outside_leaves(&extents);
        for node in nodes.into_iter().rev().filter(|&node| self.is_drawn(node)) {
            if let Some(text) = self.text.filter(|_| self.is_leaf(node)) {
                dot.leaf(&id_of(node), &text[self.span(extents.of(node)).range()]);
                continue;
            }
            let label = |rule| format!("{rule} {:?}", self.span(extents.of(node)));
            let derivations = self.sppf.derivations(node).map(|it| self.drawn_children(it));
            dot.node(&id_of(node), self.rule(node).map(label), &derivations.collect_vec());
        }
        let label = |token: &crate::scan::Lexeme| match self.text {
            Some(text) => format!("{:?}", &text[token.span().range()]),
            None => self.tables.name(token.kind).into(),
        };
        dot.finish(self.tokens.iter().zip(tokens).map(|(it, is_shown)| is_shown.then(|| label(it))))
    }

    /// An intermediate node with one derivation is not drawn: its children stand in its place.
    fn is_drawn(&self, part: Ref) -> bool {
        !self.is_intermediate(part) || self.sppf.only_derivation(part).is_none()
    }

    fn drawn_children(&self, Derivation { left, right }: Derivation) -> Vec<String> {
        let (mut children, mut pending) = (Vec::new(), vec![right, left]);
        while let Some(part) = pending.pop() {
            if !self.is_drawn(part) {
                pending.push_all(self.sppf.derivations(part).flat_map(|it| [it.right, it.left]));
            } else if !matches!(part.target(), Target::Nothing | Target::Exit(_)) {
                children.push(id_of(part));
            }
        }
        children
    }
}

fn id_of(part: Ref) -> String {
    match part.target() {
        Target::Token { position, .. } => format!("t{}", position.0),
        _ => format!("n{}", part.index().unwrap_or(0)),
    }
}
