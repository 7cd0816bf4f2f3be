//! ANTLR 4. Its parser rules carry over almost as they are, and most of the work is in `lexer`.

mod escapes;
mod files;
mod levels;
mod lexer;
mod reader;

use std::collections::{HashMap, HashSet};

use sd_grammar::graph;

use super::draft::{self, Alternative, Draft, Item, Kind};
use super::expr::{Count, Expr, Name};
use super::sources::{NOWHERE, Sources};
use super::{names, prune, starts};
use crate::failure::Failure;
use lexer::Lexer;

pub fn import(sources: &mut Sources, start: &[String]) -> Result<Draft, Failure> {
    let files::Grammar { name, place, any_case, rules } = files::gather(sources)?;
    let positions: HashMap<_, _> =
        rules.iter().map(|it| it.item.name.text.clone()).zip(0..).collect();
    let (rules, tokens): (Vec<_>, _) = rules.into_iter().partition(|it| it.item.kind == Kind::Rule);
    let mut rules: Vec<_> = rules.into_iter().map(|rule| rule.item).collect();
    if rules.is_empty() {
        sources.warn(&place, "there is no parser rule, so `tokens` is made up to take any tokens");
        let any = Expr::Except(Box::new(Expr::NEVER), NOWHERE).repeated(Count::ANY);
        rules.push(Item::simple(Kind::Rule, "tokens", &NOWHERE, Expr::sequence([any, Expr::End])));
    }
    check(&rules, sources)?;
    choose_starts(&mut rules, start, sources)?;

    let mut lexer = Lexer::new(tokens, &rules, any_case, sources)?;
    rules.iter_mut().for_each(|rule| rule.rewrite(|part| lexer.resolve(part, sources)));
    spell_out_wildcards(&mut rules, &lexer);
    prune::prune(&mut rules, sources)?;
    rules.iter_mut().for_each(|rule| levels::make(rule, sources));
    let ignore_case = lexer.ignores_case();
    let tokens = lexer.finish(&mut rules, sources)?;

    let items = in_source_order(rules, tokens, &positions);
    Ok(Draft { name, place, ignore_case, items, ..Draft::default() })
}

fn check(rules: &[Item], sources: &Sources) -> Result<(), Failure> {
    let defined = draft::indices(rules);
    let is_token = |part: &Expr| match part {
        Expr::Name(name) => reader::is_token(&name.text),
        other => matches!(other, Expr::Literal(_) | Expr::End | Expr::Choice(_)),
    };
    for alternative in rules.iter().flat_map(|rule| &rule.alternatives) {
        for part in alternative.body.parts() {
            let (place, title) = match part {
                Expr::Name(it) if !is_token(part) && !defined.contains_key(&it.text) => {
                    (&it.place, format!("cannot find the rule `{}`", it.text))
                }
                Expr::Set(_) => {
                    (&alternative.place, "only a lexer rule can have a set or a range".into())
                }
                Expr::Except(inner, place) if !inner.parts().all(is_token) => {
                    (place, "`~` takes a token, or a choice of tokens".into())
                }
                _ => continue,
            };
            return Err(sources.error(place, title).faulty());
        }
    }
    Ok(())
}

/// Any rule can be ANTLR's start. Those that are meant to be have `EOF`, and no rule names them.
fn choose_starts(
    rules: &mut [Item],
    wanted: &[String],
    sources: &mut Sources,
) -> Result<(), Failure> {
    starts::choose(rules, wanted)?;
    let users = graph::reversed(&draft::uses(rules));
    let has_end = |rule: &Item| rule.bodies().flat_map(Expr::parts).any(|it| *it == Expr::End);
    let with_end: Vec<_> = (0..rules.len()).filter(|&it| has_end(&rules[it])).collect();
    let mut reaches_end = vec![false; rules.len()];
    graph::flood(&users, with_end.iter().copied(), &mut reaches_end);
    if wanted.is_empty() {
        let unnamed = starts::unnamed(rules);
        let mut chosen: Vec<_> = with_end.into_iter().filter(|&it| unnamed[it]).collect();
        if chosen.is_empty() || unnamed[0] && reaches_end[0] {
            chosen.push(0);
        }
        chosen.into_iter().for_each(|index| rules[index].public = true);
    }
    for (index, rule) in rules.iter_mut().enumerate().filter(|(_, rule)| rule.public) {
        if !reaches_end[index] {
            let text =
                "without `EOF`, ANTLR can stop before the end of a text, as `parse_prefix` does";
            sources.explain(&rule.name.place, text);
        }
        // A start rule matches to the end anyway.
        for Alternative { body, .. } in
            rule.alternatives.iter_mut().filter(|_| users[index].is_empty())
        {
            if let [items @ .., Expr::End] = body.items() {
                *body = Expr::sequence(items.to_vec());
            }
        }
    }
    Ok(())
}

/// `.` becomes a rule that lists every token, and `~A` becomes `!A` before that rule.
fn spell_out_wildcards(rules: &mut Vec<Item>, lexer: &Lexer) {
    let taken: HashSet<_> = rules.iter().map(|rule| rule.name.text.clone()).collect();
    let (name, mut is_needed) = (names::free("any_token", |it| !taken.contains(it)), false);
    for rule in rules.iter_mut() {
        rule.rewrite(|part| {
            let Expr::Except(tokens, _) = part else { return part };
            is_needed = true;
            let tokens = tokens.into_options().into_iter().filter(|it| *it != Expr::End);
            Expr::sequence([Expr::choice(tokens).not(), Expr::name(&name)])
        });
    }
    if is_needed {
        let alternatives = lexer.all_tokens().map(|it| Alternative::new(NOWHERE, it)).collect();
        let mut rule = Item::new(Kind::Rule, Name { text: name, place: NOWHERE }, alternatives);
        rule.comments
            .above
            .push(Some("import: this stands for `.` and `~` in parser rules".into()));
        rules.push(rule);
    }
}

/// The order of tokens breaks ties, so it is kept in any case. What is made up follows its
/// neighbour.
fn in_source_order(
    rules: Vec<Item>,
    tokens: Vec<Item>,
    positions: &HashMap<String, usize>,
) -> Vec<Item> {
    let mut placed = Vec::new();
    for (items, default) in [(rules, 0), (tokens, usize::MAX)] {
        let position = |item: &Item| positions.get(&item.name.text).copied();
        let mut last = items.iter().find_map(position).unwrap_or(default);
        for item in items {
            last = position(&item).unwrap_or(last);
            placed.push((last, item));
        }
    }
    placed.sort_by_key(|it| it.0);
    placed.into_iter().map(|it| it.1).collect()
}
