//! Drawing a forest with Graphviz.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt::{self, Write};

use super::arena::{Derivation, Ref, Target};
use super::{Extents, Packed};

impl Packed<'_> {
    pub(super) fn to_dot(&self) -> String {
        let mut dot = String::new();
        // Writing to a string cannot fail.
        let _ = self.write_dot(&mut dot, &self.extents());
        dot
    }

    fn write_dot(&self, dot: &mut String, extents: &Extents) -> fmt::Result {
        dot.push_str("digraph forest {\n  ordering=out;\n");
        for &node in extents.order.nodes.iter().rev().filter(|&&node| self.is_drawn(node)) {
            let id = id_of(node);
            match self.rule(node) {
                Some(rule) => {
                    let label = format!("{rule} {:?}", self.span(extents.of(node)));
                    writeln!(dot, "  {id} [shape=box, label=\"{}\"];", escaped(&label))?;
                }
                None => writeln!(dot, "  {id} [shape=circle, label=\"or\"];")?,
            }
            for (index, derivation) in self.arena.derivations(node).enumerate() {
                let mut parent = id.clone();
                if self.arena.only_derivation(node).is_none() {
                    parent = format!("{id}_{index}");
                    writeln!(dot, "  {parent} [shape=point];\n  {id} -> {parent};")?;
                }
                for child in self.drawn_children(derivation) {
                    writeln!(dot, "  {parent} -> {};", id_of(child))?;
                }
            }
        }
        for (index, token) in self.tokens.iter().enumerate() {
            let text = self
                .text
                .map(|text| format!("{:?}", &text[token.start as usize..token.end as usize]));
            let label = escaped(text.as_deref().unwrap_or(self.tables.name(token.kind)));
            writeln!(dot, "  t{index} [shape=ellipse, label=\"{label}\"];")?;
        }
        dot.write_str("}\n")
    }

    /// An item with one derivation is not drawn: its children stand in its place.
    fn is_drawn(&self, part: Ref) -> bool {
        !self.is_item(part) || self.arena.only_derivation(part).is_none()
    }

    fn drawn_children(&self, (left, right): Derivation) -> Vec<Ref> {
        let (mut children, mut pending) = (Vec::new(), vec![right, left]);
        while let Some(part) = pending.pop() {
            if !self.is_drawn(part) {
                pending
                    .extend(self.arena.derivations(part).flat_map(|(left, right)| [right, left]));
            } else if !matches!(part.target(), Target::Nothing | Target::Exit(_)) {
                children.push(part);
            }
        }
        children
    }
}

fn id_of(part: Ref) -> String {
    match part.target() {
        Target::Token { index, .. } => format!("t{index}"),
        _ => format!("n{}", part.node().unwrap_or(0)),
    }
}

/// Graphviz reads backslashes and HTML entities in labels.
fn escaped(label: &str) -> String {
    label.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
