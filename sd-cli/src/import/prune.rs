//! Leaves out what matches no text, which other tools put up with and sd refuses.

use std::collections::HashMap;

use sd_grammar::graph;

use super::draft::{self, Item, Kind};
use super::expr::Expr;
use super::sources::Sources;
use crate::failure::Failure;

pub fn prune(items: &mut Vec<Item>, sources: &mut Sources) -> Result<(), Failure> {
    let indices = draft::indices(items);
    let productive = productive(items, &indices);
    if let Some((start, _)) = items.iter().zip(&productive).find(|it| it.0.public && !it.1) {
        let title = format!("the start rule `{}` matches no text", start.name.text);
        sources.print_messages();
        return Err(sources.error(&start.name.place, title).faulty());
    }
    for (item, &is_productive) in items.iter_mut().zip(&productive) {
        if !is_productive {
            let title = format!("`{}` matches no text, so it is left out", item.name.text);
            sources.warn(&item.name.place, title);
            item.alternatives.clear();
        }
        item.rewrite(|part| match part {
            Expr::Name(name) if indices.get(&name.text).is_some_and(|&it| !productive[it]) => {
                let title =
                    format!("`{}` matches no text, so what needs it is left out", name.text);
                sources.warn(&name.place, title);
                Expr::NEVER
            }
            other => other,
        });
        let dropped = item.alternatives.extract_if(.., |it| it.body == Expr::NEVER);
        item.dropped.extend(dropped.map(|alternative| alternative.place));
    }
    items.retain(|item| !item.alternatives.is_empty());
    Ok(())
}

fn productive(items: &[Item], indices: &HashMap<String, usize>) -> Vec<bool> {
    let users = graph::reversed(&draft::uses(items));
    let mut productive: Vec<_> = items.iter().map(|item| item.kind != Kind::Rule).collect();
    let mut pending: Vec<_> = (0..items.len()).collect();
    while let Some(index) = pending.pop() {
        let allows = |leaf: &Expr| match leaf {
            Expr::Name(name) => indices.get(&name.text).is_none_or(|&it| productive[it]),
            _ => true,
        };
        if !productive[index] && items[index].bodies().any(|body| body.can_match(&allows)) {
            productive[index] = true;
            pending.extend(&users[index]);
        }
    }
    productive
}
