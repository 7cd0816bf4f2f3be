//! The lexer's tokens as items of the grammar.

use std::collections::{HashMap, HashSet};

use sd_grammar::graph;

use super::{Lexer, Role, Token};
use crate::import::characters::has_case;
use crate::import::draft::{self, Item, Kind, Limits};
use crate::import::expr::Expr;
use crate::import::names;
use crate::import::print::pattern;
use crate::import::sources::{NOWHERE, Sources};

impl Lexer {
    pub(super) fn into_items(mut self, sources: &mut Sources) -> Vec<Item> {
        let named: HashSet<_> =
            self.rules.values().flat_map(Expr::names).map(|it| &it.text).collect();
        let caseless = self.tokens.iter().filter(|token| token.item.ignore_case);
        let caseless: HashSet<_> =
            caseless.filter_map(|it| Some(it.spelling.clone()?.text)).collect();
        // Each with whether it is wanted even if no token names it.
        let (mut items, mut parts) = (Vec::new(), HashMap::new());
        for mut token in std::mem::take(&mut self.tokens) {
            let name = token.name().to_owned();
            let (is_named, is_regular) = (named.contains(&name), !self.irregular.contains(&name));
            let has_limits = token.item.limits != Limits::default();
            if is_named && is_regular && (token.is_altered || has_limits) {
                let part = names::free(&format!("{name}_TEXT"), |it| self.is_free(it));
                if !token.is_altered && token.spelling.is_none() {
                    token.set_body(Expr::name(&name));
                }
                items.push((
                    Item::simple(Kind::Token, &part, &NOWHERE, self.rules[&name].clone()),
                    false,
                ));
                parts.insert(name.clone(), part);
            }
            tidy(&mut token, &caseless, sources);
            let is_skip = token.role == Role::Skip;
            match token.role {
                Role::Fragment if is_regular => items.push((token.item, !is_named)),
                Role::Fragment => sources
                    .explain(token.place(), format!("`{name}` is written out where it is used")),
                _ if token.item.body() == Expr::NEVER || token.is_implicit && token.is_literal => {}
                _ => {
                    if token.is_implicit {
                        token.item.name.place = NOWHERE;
                        token.item.alternatives[0].place = NOWHERE;
                    }
                    items.push((token.item, true));
                    items.extend(
                        is_skip.then(|| {
                            (Item::simple(Kind::Skip, "", &NOWHERE, Expr::name(name)), true)
                        }),
                    );
                }
            }
        }
        let (mut items, is_wanted): (Vec<_>, Vec<_>) = items.into_iter().unzip();
        for item in items.iter_mut().filter(|item| item.kind == Kind::Token) {
            item.rewrite(|part| match &part {
                Expr::Name(name) => parts.get(&name.text).map_or(part, Expr::name),
                _ => part,
            });
        }
        let mut is_kept = vec![false; items.len()];
        graph::flood(
            &draft::uses(&items),
            (0..items.len()).filter(|&it| is_wanted[it]),
            &mut is_kept,
        );
        let kept =
            items.into_iter().zip(is_kept).filter_map(|(item, is_kept)| is_kept.then_some(item));
        kept.chain(self.placeholders).collect()
    }
}

/// `caseless` has the literals with their own `#[ignore_case]`, which a fragment must not share.
fn tidy(token: &mut Token, caseless: &HashSet<String>, sources: &Sources) {
    let body = token.item.body();
    let has_comments = || {
        let inside =
            token.place().start..token.item.alternatives.last().map_or(0, |it| it.place.end);
        sources.notes.iter().any(|note| inside.contains(&note.place.start))
    };
    let has_letters = |part: &Expr| match part {
        Expr::Literal(literal) => has_case(&literal.text),
        other => matches!(other, Expr::Set(_)),
    };
    let set =
        body.as_set().filter(|_| matches!(body, Expr::Choice(_)) && body.parts().any(has_letters));
    let text = match &body {
        Expr::Literal(literal) => Some(literal.text.clone()),
        other => other.as_set().and_then(|set| set.only()).map(String::from),
    };
    if token.role == Role::Fragment && text.is_some_and(|text| caseless.contains(&text)) {
        token.set_body(Expr::Pattern(pattern(&body)));
    } else if let Some(set) = set.filter(|it| it.only().is_none() && !has_comments()) {
        token.set_body(Expr::Set(set));
    } else if token.item.limits != Limits::default() {
        token.set_body(body);
    }
}
