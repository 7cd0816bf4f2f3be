//! Trees as outlines and as JSON. Nothing here recurses, so they may be of any depth.

use std::io::{self, Write};
use std::ops::Range;

use sd_grammar::runtime::Untyped;
use sd_grammar::{Count, Tree, WalkEvent};
use sd_tools::{Event, PlainTree};
use serde_json::{Value, json};

/// A deeper line gives its depth as a number, or a long chain would take quadratic room.
const DEEPEST_INDENT: usize = 60;

/// A step through a tree that may have been repaired.
pub enum Step<'t> {
    Plain(Event<'t>),
    Missing { name: &'t str, at: usize },
    Deleted { text: &'t str, span: Range<usize> },
}

pub fn plain(tree: PlainTree<'_>) -> Vec<Step<'_>> {
    tree.events.into_iter().map(Step::Plain).collect()
}

/// What was deleted before or after the root's span is put inside the root.
pub fn repaired<'t>(tree: &Tree<'t, Untyped>) -> Vec<Step<'t>> {
    let (mut steps, mut offset) = (Vec::new(), 0);
    for event in tree.walk() {
        let start = offset;
        steps.push(match event {
            WalkEvent::Enter(node) => Step::Plain(Event::Enter {
                rule: node.name(),
                alternative: node.alternative().unwrap_or_default(),
                span: node.span().range(),
            }),
            WalkEvent::Token(token) if token.is_missing() => {
                Step::Missing { name: token.name(), at: start }
            }
            WalkEvent::Token(token) => {
                offset += token.text().len();
                Step::Plain(Event::Token {
                    name: token.name(),
                    text: token.text(),
                    span: start..offset,
                })
            }
            WalkEvent::Deleted(text) => {
                offset += text.len();
                Step::Deleted { text, span: start..offset }
            }
            WalkEvent::Leave(_) => Step::Plain(Event::Leave),
            WalkEvent::Skipped(text) => {
                offset += text.len();
                continue;
            }
            _ => continue,
        });
    }
    let is_deleted = |step: &&Step<'_>| matches!(step, Step::Deleted { .. });
    let (before, after) = (
        steps.iter().take_while(is_deleted).count(),
        steps.iter().rev().take_while(is_deleted).count(),
    );
    let root_end = steps.len() - 1 - after;
    steps[..=before].rotate_right(1);
    steps[root_end..].rotate_left(1);
    steps
}

/// A blank line stands between two trees.
pub fn write_outlines<'t>(
    trees: impl Iterator<Item = Vec<Step<'t>>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    for (index, tree) in trees.enumerate() {
        if index > 0 {
            writeln!(out)?;
        }
        let mut depth = 0;
        for step in tree {
            let mut indent = "  ".repeat(depth.min(DEEPEST_INDENT));
            if depth > DEEPEST_INDENT {
                indent += &format!("[{depth}] ");
            }
            match step {
                Step::Plain(Event::Enter { rule, .. }) => {
                    writeln!(out, "{indent}{rule}")?;
                    depth += 1;
                }
                Step::Plain(Event::Token { name, text, .. }) if name.starts_with('"') => {
                    writeln!(out, "{indent}{text:?}")?;
                }
                Step::Plain(Event::Token { name, text, .. }) => {
                    writeln!(out, "{indent}{name} {text:?}")?
                }
                Step::Plain(Event::Leave) => depth -= 1,
                Step::Missing { name, .. } => writeln!(out, "{indent}<missing {name}>")?,
                Step::Deleted { text, .. } => writeln!(out, "{indent}<deleted {text:?}>")?,
            }
        }
    }
    Ok(())
}

/// The count is a string, since it may be beyond any number that JSON's readers hold.
pub fn write_json<'t>(
    count: Count,
    trees: impl Iterator<Item = Vec<Step<'t>>>,
    errors: Option<Value>,
    out: &mut dyn Write,
) -> io::Result<()> {
    write!(out, r#"{{"count":"{count}","trees":["#)?;
    let mut comma = "";
    for step in trees.flatten() {
        match &step {
            Step::Plain(Event::Enter { rule, alternative, span }) => write!(
                out,
                r#"{comma}{{"rule":{},"alternative":{alternative},"start":{},"end":{},"children":["#,
                json!(rule),
                span.start,
                span.end
            )?,
            Step::Plain(Event::Token { name, text, span }) => write!(
                out,
                r#"{comma}{{"token":{},"text":{},"start":{},"end":{}}}"#,
                json!(name),
                json!(text),
                span.start,
                span.end
            )?,
            Step::Plain(Event::Leave) => write!(out, "]}}")?,
            Step::Missing { name, at } => write!(
                out,
                r#"{comma}{{"token":{},"text":"","start":{at},"end":{at},"missing":true}}"#,
                json!(name)
            )?,
            Step::Deleted { text, span } => write!(
                out,
                r#"{comma}{{"deleted":{},"start":{},"end":{}}}"#,
                json!(text),
                span.start,
                span.end
            )?,
        }
        comma = if matches!(step, Step::Plain(Event::Enter { .. })) { "" } else { "," };
    }
    match errors {
        Some(errors) => writeln!(out, r#"],"errors":{errors}}}"#),
        None => writeln!(out, "]}}"),
    }
}
