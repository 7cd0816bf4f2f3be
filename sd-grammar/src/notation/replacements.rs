//! `#[replace]`: puts a definition in the place of an included one.

use super::syntax::{Attributes, Item};
use crate::collections::{CollectVec, Map, PushAll, SortedSet};
use crate::diagnostic::{Diagnostic, Span};
use crate::model::Name;
use crate::nearest::nearest;

/// The number of the file that an item is written in. The one that was asked for is the first.
#[derive(Clone, Copy, PartialEq)]
pub struct Origin(pub usize);

struct Definition {
    /// A literal that names a token is in quotes.
    name: Name,
    item: usize,
    /// Its place among the entries of its diagram.
    entry: Option<usize>,
    origin: usize,
    attribute: Option<Span>,
}

/// `reached` is by origin: the files that it includes, directly or not.
pub fn apply(
    items: Vec<(Item, Origin)>,
    reached: &[SortedSet<usize>],
    is_partial: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Item> {
    let all = definitions(&items);
    let mut items: Vec<Option<Item>> = items.into_iter().map(|item| Some(item.0)).collect_vec();
    let mut by_name: Map<&str, Vec<&Definition>> = Map::new();
    for definition in &all {
        by_name.entry(&definition.name.text).or_default().push(definition);
    }
    // Of two files that include neither the other, one may replace the other's own definition. If
    // both replace one, neither wins, and the name is defined twice.
    let replaces = |new: &Definition, old: &Definition| {
        let is_beside = new.origin != old.origin && !reached[old.origin].contains(&new.origin);
        new.attribute.is_some()
            && (reached[new.origin].contains(&old.origin) || is_beside && old.attribute.is_none())
    };
    let (mut lost_entries, mut moves) = (Vec::new(), Vec::new());
    for definition in &all {
        let rivals = &by_name[definition.name.text.as_str()];
        let first_replaced = rivals.iter().find(|old| replaces(definition, old));
        if rivals.iter().any(|new| replaces(new, definition)) {
            match definition.entry {
                Some(entry) => lost_entries.push((definition.item, entry)),
                None => items[definition.item] = None,
            }
        } else if let Some(old) = first_replaced {
            moves.push_all(
                definition.entry.or(old.entry).is_none().then_some((definition.item, old.item)),
            );
        } else if let (Some(attribute), false) =
            (definition.attribute, is_partial || rivals.len() > 1)
        {
            diagnostics.push(nothing_to_replace(definition, attribute, &all));
        }
    }
    // The order of tokens settles their ties, and the first `pub` rule is the usual start.
    for (from, to) in moves {
        if items[to].is_none() {
            items.swap(from, to);
        }
    }
    for (item, entry) in lost_entries.into_iter().rev() {
        if let Some(Item::Diagram(diagram)) = &mut items[item] {
            diagram.entries.remove(entry);
        }
        items[item].take_if(|it| it.names().next().is_none());
    }
    items.into_iter().flatten().collect_vec()
}

/// Empty unless one has a `#[replace]`.
fn definitions(items: &[(Item, Origin)]) -> Vec<Definition> {
    let mut all = Vec::new();
    for (item, (written, Origin(origin))) in items.iter().enumerate() {
        let mut add = |name: Name, attributes: &Attributes, entry| {
            all.push(Definition {
                name,
                item,
                entry,
                origin: *origin,
                attribute: attributes.replace,
            });
        };
        match written {
            Item::Rule(rule) => add(rule.head.name.clone(), &rule.head.attributes, None),
            Item::Token(token) if token.quoted => {
                add(
                    Name { text: format!("{:?}", token.name.text), ..token.name },
                    &token.attributes,
                    None,
                );
            }
            Item::Token(token) => add(token.name.clone(), &token.attributes, None),
            Item::Diagram(diagram) => {
                for (index, entry) in diagram.entries.iter().enumerate() {
                    add(entry.head.name.clone(), &entry.head.attributes, Some(index));
                }
            }
            Item::Extension(_) | Item::Skip(_) => {}
        }
    }
    if all.iter().all(|definition| definition.attribute.is_none()) { Vec::new() } else { all }
}

fn nothing_to_replace(definition: &Definition, attribute: Span, all: &[Definition]) -> Diagnostic {
    let name = &definition.name.text;
    let error = Diagnostic::error(attribute, format!("no included file has a `{name}` to replace"));
    let others = all.iter().filter(|other| other.origin != definition.origin);
    error.help(match nearest(name, others.map(|other| other.name.text.as_str())) {
        Some(near) => format!("did you mean `{near}`?"),
        None => "for a new definition, leave out `#[replace]`".to_owned(),
    })
}
