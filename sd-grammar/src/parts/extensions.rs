//! `Rule |= …;`: finds the rule, and the levels that the new alternatives stand in.

use super::Definitions;
use crate::casing::camel_case;
use crate::collections::{CollectVec, PushAll};
use crate::diagnostic::Diagnostic;
use crate::model::Name;
use crate::nearest::nearest;
use crate::notation::syntax::{Alternative, Ending, ExprKind, Extension, File, Item, Rule};

pub fn attach<'f>(file: &'f File, to: &mut Definitions<'f>, diagnostics: &mut Vec<Diagnostic>) {
    for item in &file.items {
        let Item::Extension(extension) = item else { continue };
        let Some(&index) = to.by_name.get(extension.name.text.as_str()) else {
            // The rule may be in what could not be read.
            diagnostics.push_all((!file.is_partial).then(|| no_rule(file, to, &extension.name)));
            continue;
        };
        let (rule, own) = (to.list[index].rule, &extension.parameters);
        if texts(&rule.parameters) == texts(own) {
            to.list[index].extensions.push(extension);
        } else if !rule.broken {
            diagnostics.push(other_parameters(rule, extension));
        }
    }
}

fn texts(names: &[Name]) -> Vec<&str> {
    names.iter().map(|name| name.text.as_str()).collect_vec()
}

fn no_rule(file: &File, definitions: &Definitions<'_>, name: &Name) -> Diagnostic {
    let text = &name.text;
    let error = |message| Diagnostic::error(name.span, message);
    match file.items.iter().find(|item| item.names().any(|it| it.text == *text)) {
        Some(Item::Token(_)) => error(format!("`|=` adds to a rule, and `{text}` is a token"))
            .help(format!("an included token can be written anew: `#[replace] token {text} = …;`")),
        Some(_) => error(format!("`|=` adds to a rule, and `{text}` is an entry of a diagram"))
            .help("add arcs to the diagram, or extend a rule that calls the entry"),
        None => {
            let rules = definitions.list.iter().map(|it| it.rule.head.name.text.as_str());
            error(format!("cannot find the rule `{text}` to extend")).help(
                match nearest(text, rules) {
                    Some(near) => format!("did you mean `{near}`?"),
                    None => "to define it, write `=` in place of `|=`".to_owned(),
                },
            )
        }
    }
}

fn other_parameters(rule: &Rule, extension: &Extension) -> Diagnostic {
    let mut head = extension.name.text.clone();
    if !rule.parameters.is_empty() {
        head += &format!("<{}>", texts(&rule.parameters).join(", "));
    }
    Diagnostic::error(extension.name.span, "an extension has the parameters of its rule")
        .label(rule.head.name.span, "the rule is defined here")
        .help(format!("write `{head} |= …`"))
}

/// The level of each of `added` is the number of `>`s before it in its extension.
pub fn join(own: &mut Vec<Alternative>, added: Vec<Alternative>, errors: &mut Vec<Diagnostic>) {
    let (Some(first), Some(last)) = (added.first(), added.last()) else { return };
    let wanted = first.joins.as_ref().map(|variant| level_of(own, variant, errors));
    let level = wanted.unwrap_or(Some(0));
    let associativity =
        own.iter().filter(|it| Some(it.level) == level).find_map(|it| it.associativity);
    if first.level == 0
        && level.is_some()
        && first.associativity.is_some_and(|it| Some(it) != associativity)
    {
        errors.push(
            Diagnostic::error(
                first.place,
                "this joins a level, and takes that level's associativity",
            )
            .help("to start a looser level, write `>` before the associativity"),
        );
    }
    let level = level.unwrap_or(0);
    own.iter_mut().filter(|it| it.level > level).for_each(|it| it.level += last.level);
    own.push_all(added.into_iter().map(|it| Alternative { level: it.level + level, ..it }));
}

fn level_of(own: &[Alternative], variant: &Name, errors: &mut Vec<Diagnostic>) -> Option<usize> {
    let names: Vec<String> = own.iter().enumerate().map(variant_name).collect_vec();
    let mut named = own.iter().zip(&names).filter(|(_, name)| **name == variant.text);
    // A name that is made up gives way to one that was written.
    let written = named.clone().find(|(it, _)| matches!(it.ending, Some(Ending::Variant(_))));
    if let Some((alternative, _)) = written.or_else(|| named.next()) {
        return Some(alternative.level);
    }
    let message = format!("the rule has no variant `{}` whose level to join", variant.text);
    let error = Diagnostic::error(variant.span, message);
    errors.push(match nearest(&variant.text, names.iter().map(String::as_str)) {
        Some(near) => error.help(format!("did you mean `{near}`?")),
        None => error.note(format!("up to here it has `{}`", names.join("`, `"))),
    });
    None
}

/// What the typed tree calls the alternative at `index`, if nothing is in the way.
pub fn variant_name((index, alternative): (usize, &Alternative)) -> String {
    let lone = match (&alternative.ending, &alternative.terms[..]) {
        (Some(Ending::Variant(name)), _) => return name.text.clone(),
        (_, [term]) => match &term.bare().kind {
            ExprKind::Name(Name { text, .. }) | ExprKind::Literal(text) => Some(text),
            _ => None,
        },
        _ => None,
    };
    let is_word = |text: &&String| {
        !text.starts_with(char::is_numeric)
            && text.chars().all(|it| it == '_' || it.is_alphanumeric())
    };
    let name = lone.filter(is_word).map(|text| camel_case(text)).filter(|name| !name.is_empty());
    name.unwrap_or_else(|| format!("Alt{}", index + 1))
}
