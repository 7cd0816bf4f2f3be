//! Draws a forest for Graphviz.

use super::{Finished, Part, RuleMatch};

impl Finished<'_> {
    /// Rules are boxes, runs of children are small circles, and a dot is one of several ways.
    pub fn to_dot(&self) -> String {
        let mut lines = vec!["digraph forest {".to_owned(), "ordering=out;".to_owned()];
        for index in 0..self.tokens.len() as u32 {
            let label = escaped(&format!("{:?}", &self.text[self.span(index, index + 1)]));
            lines.push(format!("t{index} [shape=plaintext, label=\"{label}\"];"));
        }
        for node in self.forest.bottom_up(self.root).0 {
            lines.push(match self.forest.nodes[node as usize].rule {
                Some(RuleMatch { rule, start, end }) => {
                    let (name, span) = (&self.grammar.rules[rule].name.text, self.span(start, end));
                    format!("n{node} [shape=box, label=\"{name} {span:?}\"];")
                }
                None => format!("n{node} [shape=circle, width=0.15, label=\"\"];"),
            });
            let is_packed = self.forest.ways(node).nth(1).is_some();
            for (index, way) in self.forest.ways(node).enumerate() {
                let from = if is_packed { format!("w{node}_{index}") } else { format!("n{node}") };
                if is_packed {
                    lines.push(format!("{from} [shape=point]; n{node} -> {from};"));
                }
                lines.extend(way.parts.into_iter().filter_map(|part| match part {
                    Part::Nothing => None,
                    Part::Token(index) => Some(format!("{from} -> t{index};")),
                    Part::Node(node) => Some(format!("{from} -> n{node};")),
                }));
            }
        }
        lines.join("\n  ") + "\n}\n"
    }
}

fn escaped(label: &str) -> String {
    label.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
