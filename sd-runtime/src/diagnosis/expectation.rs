//! Sums up the tokens that could have come: "an expression" in place of fifteen of them.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use crate::collections::CollectVec;
use crate::error::words::{literal, noun, one_of, with_article};
use crate::gll::Thread;
use crate::ids::{Symbol, TokenId};
use crate::probe::{Probe, Taker};
use crate::tables::Alternative;

/// Up to this many tokens are listed, unless a `#[name]` stands for them.
pub(super) const FEW: usize = 5;
/// A name that the grammar did not give must stand for at least this many tokens.
const WORTH_A_NAME: usize = 3;
/// Rules so called say more to a reader than the lists and wrappers around them.
const FAMILIAR: [&str; 7] =
    ["expression", "statement", "declaration", "value", "type", "pattern", "item"];

#[derive(Clone, Copy, PartialEq)]
enum Heading {
    /// A rule that has a `#[name]`.
    Named(Symbol),
    Rule(Symbol),
    Operator,
}

pub(super) fn summary(
    probe: &mut Probe<'_>,
    threads: &[Thread],
    expected: &[Taker],
    found: TokenId,
) -> String {
    let tables = probe.tables;
    // Else `a < b < c` would give `found "<", expected an operator`.
    let found_an_operator = literal(tables, found).is_some_and(is_operator);
    let operator = if found_an_operator { "another operator" } else { "an operator" };
    let begun: Vec<Vec<Symbol>> =
        expected.iter().map(|&taker| rules_begun(probe, threads, taker)).collect_vec();
    let named =
        |rules: &[Symbol]| rules.iter().copied().find(|&it| !tables.given_name(it).is_empty());
    let is_long = begun.iter().filter(|rules| named(rules).is_none()).count() > FEW;
    let heading = |(taker, rules): (&Taker, &Vec<Symbol>)| match named(rules) {
        Some(rule) => Some(Heading::Named(rule)),
        None if !is_long => None,
        None => {
            // A name of a letter or two would mean nothing to the reader.
            let mut telling = rules.iter().filter(|&&rule| noun(tables.name(rule)).len() > 2);
            let is_familiar = |rule: &&Symbol| FAMILIAR.contains(&&*noun(tables.name(**rule)));
            let rule = telling.clone().find(is_familiar).or(telling.next());
            let operator =
                literal(tables, taker.token).filter(|it| taker.starts && is_operator(it));
            rule.map(|&rule| Heading::Rule(rule)).or(operator.map(|_| Heading::Operator))
        }
    };
    let headings: Vec<Option<Heading>> = expected.iter().zip(&begun).map(heading).collect_vec();

    let (mut groups, mut singles) = (Vec::new(), Vec::new());
    for (taker, heading) in expected.iter().zip(&headings) {
        let size = headings.iter().filter(|other| *other == heading).take(FEW).count();
        let (list, words) = match *heading {
            Some(Heading::Named(rule)) => (&mut groups, tables.given_name(rule).to_string()),
            Some(Heading::Rule(rule)) if size >= WORTH_A_NAME => {
                (&mut groups, with_article(&noun(tables.name(rule))))
            }
            Some(Heading::Operator) if size >= FEW => (&mut groups, operator.to_string()),
            _ if taker.starts => (&mut singles, tables.name(taker.token).to_string()),
            _ => (&mut singles, alloc::format!("more of {}", tables.name(taker.token))),
        };
        if !list.contains(&words) {
            list.push(words);
        }
    }
    singles.retain(|single| !groups.contains(single));
    groups.append(&mut singles);
    one_of(groups)
}

/// The rules that the token would be the first of, outermost first.
fn rules_begun(probe: &mut Probe<'_>, threads: &[Thread], taker: Taker) -> Vec<Symbol> {
    let tables = probe.tables;
    let thread = tables.lexicon.variants(taker.kind).find_map(|kind| {
        probe.step(threads, kind);
        let gll = &probe.engine.gll;
        gll.survivors.iter().copied().find(|it| match tables.leaf_at(it.state) {
            Some(token) => token == taker.token && gll.gss.is_new(it.stack),
            None => taker.kind == taker.token,
        })
    });
    let Some(Thread { stack: mut node, .. }) = thread else { return Vec::new() };
    let (gss, mut rules) = (&probe.engine.gll.gss, Vec::new());
    while gss.is_new(node)
        && let Some(edge) = gss.edges(node).last()
    {
        let symbol = tables.site(edge.site).symbol;
        let is_group = |it: &Alternative| it.symbol == symbol && it.is(Alternative::GROUP);
        if !tables.is_token(symbol) && !tables.alternatives.iter().any(is_group) {
            rules.push(symbol);
        }
        node = edge.caller;
    }
    rules.reverse();
    rules
}

fn is_operator(text: &str) -> bool {
    let is_sign = |character| "+-*/%^<>=~!&|".contains(character);
    text.chars().all(is_sign) || ["..", "and", "or", "xor", "div", "mod", "in"].contains(&text)
}
