//! Trees as outlines and as JSON. Nothing here recurses, so they may be of any depth.

use std::io::{self, Write};

use sd_grammar::Count;
use sd_tools::{Event, PlainTree};
use serde_json::json;

/// A deeper line gives its depth as a number, or a long chain would take quadratic room.
const DEEPEST_INDENT: usize = 60;

/// A blank line stands between two trees.
pub fn write_outlines<'t>(
    trees: impl Iterator<Item = PlainTree<'t>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    for (index, tree) in trees.enumerate() {
        if index > 0 {
            writeln!(out)?;
        }
        let mut depth = 0;
        for event in tree.events {
            let mut indent = "  ".repeat(depth.min(DEEPEST_INDENT));
            if depth > DEEPEST_INDENT {
                indent += &format!("[{depth}] ");
            }
            match event {
                Event::Enter { rule, .. } => {
                    writeln!(out, "{indent}{rule}")?;
                    depth += 1;
                }
                Event::Token { name, text, .. } if name.starts_with('"') => {
                    writeln!(out, "{indent}{text:?}")?;
                }
                Event::Token { name, text, .. } => writeln!(out, "{indent}{name} {text:?}")?,
                Event::Leave => depth -= 1,
            }
        }
    }
    Ok(())
}

/// The count is a string, since it may be beyond any number that JSON's readers hold.
pub fn write_json<'t>(
    count: Count,
    trees: impl Iterator<Item = PlainTree<'t>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    write!(out, r#"{{"count":"{count}","trees":["#)?;
    let mut comma = "";
    for event in trees.flat_map(|tree| tree.events) {
        match &event {
            Event::Enter { rule, alternative, span } => write!(
                out,
                r#"{comma}{{"rule":{},"alternative":{alternative},"start":{},"end":{},"children":["#,
                json!(rule),
                span.start,
                span.end
            )?,
            Event::Token { name, text, span } => write!(
                out,
                r#"{comma}{{"token":{},"text":{},"start":{},"end":{}}}"#,
                json!(name),
                json!(text),
                span.start,
                span.end
            )?,
            Event::Leave => write!(out, "]}}")?,
        }
        comma = if matches!(event, Event::Enter { .. }) { "" } else { "," };
    }
    writeln!(out, "]}}")
}
