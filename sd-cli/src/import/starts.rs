//! Which rules are `pub`, and what none of those leads to.

use std::collections::HashSet;

use sd_grammar::graph;

use super::draft::{self, Draft, Item, Kind};
use super::expr::Expr;
use crate::failure::Failure;
use crate::message::{Message, listed};

/// With more unused items than this, one attribute on the module line is tidier.
const MOST_ATTRIBUTES: usize = 6;

/// Makes the `wanted` rules `pub`. Each may be spelled as in the source or as in the output.
pub fn choose(items: &mut [Item], wanted: &[String]) -> Result<(), Failure> {
    for wanted in wanted {
        let rules = || items.iter().enumerate().filter(|(_, item)| item.kind == Kind::Rule);
        let loose = |name: &str| name.replace(['-', '.'], "_").to_lowercase();
        let found = (rules().find(|(_, rule)| rule.name.text == *wanted))
            .or_else(|| rules().find(|(_, rule)| loose(&rule.name.text) == loose(wanted)));
        let Some((index, _)) = found else {
            return Err(Message::error(format!("the grammar has no rule `{wanted}`"))
                .note(format!("it has {}", listed(rules().map(|(_, rule)| &rule.name.text))))
                .no_answer());
        };
        items[index].public = true;
    }
    Ok(())
}

/// For each item, whether no other names it.
pub fn unnamed(items: &[Item]) -> Vec<bool> {
    let users = graph::reversed(&draft::uses(items));
    users.iter().enumerate().map(|(index, users)| users.iter().all(|&it| it == index)).collect()
}

pub fn allow_unused(draft: &mut Draft) {
    let items = &draft.items;
    let key = |text: &str| if draft.ignore_case { text.to_lowercase() } else { text.to_owned() };
    let literal =
        |part: &Expr| if let Expr::Literal(it) = part { Some(key(&it.text)) } else { None };
    let rules = items.iter().filter(|item| item.kind == Kind::Rule);
    let in_rules: HashSet<_> =
        rules.flat_map(Item::bodies).flat_map(Expr::parts).filter_map(literal).collect();
    let is_used = |item: &Item| match item.kind {
        Kind::Rule => item.public,
        Kind::Token if item.limits != draft::Limits::default() => false,
        Kind::Token => literal(&item.body()).is_some_and(|text| in_rules.contains(&text)),
        Kind::Skip => true,
    };
    let (uses, mut used) = (draft::uses(items), vec![false; items.len()]);
    graph::flood(&uses, (0..items.len()).filter(|&index| is_used(&items[index])), &mut used);
    let unused = graph::sources(&uses, used);
    draft.allow_unused = unused.len() > MOST_ATTRIBUTES;
    for index in unused {
        draft.items[index].allow_unused = !draft.allow_unused;
    }
}
