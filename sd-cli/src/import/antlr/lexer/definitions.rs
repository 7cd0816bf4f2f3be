//! Lexer rules as ANTLR means them: their sets, their case and their commands.

use std::collections::HashSet;

use super::Role;
use crate::failure::Failure;
use crate::import::antlr::reader::{self, Rule, setting};
use crate::import::characters::Set;
use crate::import::expr::{Expr, Literal};
use crate::import::sources::Sources;

/// Leaves names, literals, sets, `EOF` and the operators on them.
pub fn simplify(rules: &mut [Rule], any_case: bool, sources: &Sources) -> Result<(), Failure> {
    let defined: HashSet<_> = rules.iter().map(|rule| rule.item.name.text.clone()).collect();
    for Rule { item, options, .. } in rules {
        if let Some(name) = item.names().find(|name| !defined.contains(&name.text)) {
            let title = match reader::is_token(&name.text) {
                true => format!("cannot find the lexer rule `{}`", name.text),
                false => format!("a lexer rule cannot name the parser rule `{}`", name.text),
            };
            return Err(sources.error(&name.place, title).faulty());
        }
        let any_case =
            setting(options, "caseInsensitive").map_or(any_case, |it| it.value == "true");
        let mut mistake = None;
        item.rewrite(|part| match part {
            Expr::Labelled(_, inner) => *inner,
            Expr::Literal(literal) => Expr::Literal(Literal { any_case, ..literal }),
            Expr::Set(mut set) if any_case => {
                set.add_cases();
                Expr::Set(set)
            }
            Expr::Except(inner, place) => match inner.as_set() {
                Some(set) => Expr::set(Set { negated: !set.negated, ..set }),
                None => {
                    mistake.get_or_insert(place);
                    Expr::NEVER
                }
            },
            other => other,
        });
        if let Some(place) = mistake {
            return Err(sources.error(&place, "`~` takes only single characters here").faulty());
        }
    }
    Ok(())
}

pub fn role(rule: &Rule, sources: &mut Sources) -> Result<Role, Failure> {
    let (mut kind, mut is_skipped, mut is_part) = (&rule.item.name.text, false, rule.is_fragment);
    for command in &rule.commands {
        match (&*command.name, &*command.value) {
            ("channel", "0" | "DEFAULT_TOKEN_CHANNEL") => {}
            ("skip" | "channel", _) => is_skipped = true,
            ("type", _) => kind = &command.value,
            ("mode" | "pushMode" | "popMode", _) => {
                sources.leave_out(&command.place, "this change of mode")
            }
            ("more", _) => {
                sources.warn(
                    &command.place,
                    "`more` is not carried over, so this text starts no token",
                );
                is_part = true;
            }
            (other, _) => {
                let error = sources.error(&command.place, format!("`{other}` is no lexer command"));
                return Err(error.faulty());
            }
        }
    }
    Ok(match (is_part, is_skipped) {
        (true, _) => Role::Fragment,
        (false, true) => Role::Skip,
        (false, false) => Role::Token(kind.clone()),
    })
}
