//! yacc and bison.
//!
//! Precedence there is no part of the rules: it settles the conflicts of an LALR(1) parser, and so
//! does the default shift. `conflicts` works out what yacc would decide, and `precedence` says as
//! much of that as levels and `!` can.

mod conflicts;
mod precedence;
mod reader;
mod symbols;

use std::collections::{HashMap, HashSet};

use sd_grammar::model::TokenId;

use super::characters::Set;
use super::draft::{self, Draft, Item, Kind};
use super::expr::{Count, Expr, Name};
use super::sources::{NOWHERE, Place, Sources};
use super::{names, prune, starts};
use crate::failure::Failure;
use symbols::Symbols;

pub fn import(sources: &mut Sources, start: &[String]) -> Result<Draft, Failure> {
    if sources.files.len() > 1 {
        return Err(Failure::unable("a yacc grammar is one file"));
    }
    let file = reader::read(sources, 0)?;
    let mut symbols = Symbols::new(&file.declarations, sources)?;
    let (mut rules, mut indices, mut precs) = (Vec::new(), HashMap::new(), HashMap::new());
    for rule in file.rules {
        let index = *indices.entry(rule.name.text.clone()).or_insert(rules.len());
        if index == rules.len() {
            rules.push(Item::new(Kind::Rule, rule.name, Vec::new()));
        }
        for (alternative, prec) in rule.alternatives {
            precs.extend(prec.map(|symbol| (alternative.place.clone(), symbols.token(&symbol))));
            rules[index].alternatives.push(alternative);
        }
    }
    resolve(&mut rules, &mut symbols, sources)?;
    choose_starts(&mut rules, start, &symbols, sources)?;
    prune::prune(&mut rules, sources)?;
    precedence::carry_over(&mut rules, &symbols, &precs, sources);

    let mut items = tokens(&rules, &symbols, sources);
    items.extend(rules);
    sources.divide(&file.divider);
    let place = heading(sources, &file.declarations, &file.divider);
    Ok(Draft { name: sources.stem(), place, items, ..Draft::default() })
}

/// The module line goes after the comments that open the file.
fn heading(sources: &Sources, declarations: &[reader::Declaration], divider: &Place) -> Place {
    let first = declarations.first().map_or(divider.start, |it| it.place.start.min(divider.start));
    let end = sources.text(&(0..first)).trim_end().len();
    end..end
}

/// Checks each name, declares the literals, and drops the alternatives that are for recovery.
fn resolve(
    rules: &mut [Item],
    symbols: &mut Symbols,
    sources: &mut Sources,
) -> Result<(), Failure> {
    let indices = draft::indices(rules);
    for rule in rules {
        if symbols.find(&Expr::name(&rule.name.text)).is_some() {
            let title = format!("`{}` is a token, so it cannot have rules", rule.name.text);
            return Err(sources.error(&rule.name.place, title).faulty());
        }
        for alternative in &mut rule.alternatives {
            let is_recovery = |it: &&Name| matches!(&*it.text, "error" | "YYerror" | "YYUNDEF");
            if alternative
                .body
                .names()
                .filter(is_recovery)
                .any(|it| !indices.contains_key(&it.text))
            {
                sources.leave_out(&alternative.place, "this alternative for error recovery");
                alternative.body = Expr::NEVER;
            }
            for part in alternative.body.parts() {
                let (place, title) = match part {
                    Expr::Literal(it) if it.text.is_empty() => (&it.place, "this is empty".into()),
                    Expr::Literal(_) => {
                        symbols.token(part);
                        continue;
                    }
                    Expr::Name(it)
                        if !indices.contains_key(&it.text) && symbols.find(part).is_none() =>
                    {
                        (&it.place, format!("`{}` is not a token, and has no rules", it.text))
                    }
                    _ => continue,
                };
                return Err(sources.error(place, title).faulty());
            }
        }
        rule.rewrite(
            |part| if symbols.find(&part) == Some(TokenId::END) { Expr::End } else { part },
        );
    }
    Ok(())
}

fn choose_starts(
    rules: &mut [Item],
    wanted: &[String],
    symbols: &Symbols,
    sources: &Sources,
) -> Result<(), Failure> {
    if !wanted.is_empty() {
        return starts::choose(rules, wanted);
    }
    rules[0].public = symbols.starts.is_empty();
    for start in &symbols.starts {
        let Some(rule) = rules.iter_mut().find(|rule| rule.name.text == start.text) else {
            let title = format!("the start symbol `{}` has no rules", start.text);
            return Err(sources.error(&start.place, title).faulty());
        };
        rule.public = true;
    }
    Ok(())
}

/// A skip, the tokens that have an alias, and the others. Those that no rule has are left out.
fn tokens(rules: &[Item], symbols: &Symbols, sources: &mut Sources) -> Vec<Item> {
    let leaves = rules.iter().flat_map(Item::bodies).flat_map(Expr::parts);
    let used: HashSet<_> = leaves.filter_map(|leaf| symbols.find(leaf)).collect();
    let used = (1..symbols.tokens.len()).filter(|&index| used.contains(&TokenId::new(index)));
    let used: Vec<_> = used.map(|index| &symbols.tokens[index]).collect();
    let mut texts: HashSet<_> = used.iter().filter_map(|token| token.literal.clone()).collect();

    let is_free = |blank: &char| !texts.iter().any(|text| text.starts_with(*blank));
    let ranges = " \t\r\n".chars().filter(is_free).map(|blank| (blank, blank)).collect();
    let blanks = Expr::set(Set { ranges, ..Set::default() }).repeated(Count::SOME);
    let mut skip = Item::simple(Kind::Skip, "", &NOWHERE, blanks);
    let comment = "import: a yacc grammar does not say what its lexer skips, so this is a guess";
    skip.comments.above.push(Some(comment.into()));

    let (mut items, mut placeholders) = (vec![skip], Vec::new());
    items.retain(|skip| skip.body() != Expr::NEVER);
    for token in used {
        let Some(name) = &token.name else { continue };
        let (list, text) = match token.literal.clone() {
            Some(text) => (&mut items, text),
            None => (&mut placeholders, names::free(&name.text, |it| texts.insert(it.into()))),
        };
        list.push(Item::simple(Kind::Token, &name.text, &name.place, Expr::literal(text, false)));
    }
    if let Some(first) = items.iter().find(|item| item.kind == Kind::Token) {
        sources.explain(&first.name.place, "a token's alias is taken for its text");
    }
    if let Some(first) = placeholders.first() {
        let title = "the file does not spell these tokens, so each is a placeholder literal of its \
            own name: put in what your lexer matches";
        sources.warn(&first.name.place, title);
    }
    items.extend(placeholders);
    items
}
