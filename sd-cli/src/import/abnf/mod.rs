//! ABNF, as RFC 5234 and RFC 7405 define it, to a scannerless grammar.

mod reader;

use std::collections::HashMap;

use super::characters::has_case;
use super::draft::{Draft, Item, Kind};
use super::expr::{Count, Expr, Name};
use super::sources::{NOWHERE, Place, Sources};
use super::{print, prune, starts};
use crate::failure::Failure;
use reader::Definition;

/// The core rules of RFC 5234, appendix B. `LWSP` is any number of its pattern.
const CORE: [(&str, &str); 16] = [
    ("ALPHA", "[A-Za-z]"),
    ("BIT", "[01]"),
    ("CHAR", r"[\x01-\x7F]"),
    ("CR", r"\r"),
    ("CRLF", r"\r\n"),
    ("CTL", r"[\x00-\x1F\x7F]"),
    ("DIGIT", "[0-9]"),
    ("DQUOTE", "\""),
    ("HEXDIG", "[0-9A-Fa-f]"),
    ("HTAB", r"\t"),
    ("LF", r"\n"),
    ("LWSP", r"(\r\n)?[ \t]"),
    ("OCTET", r"[\x00-\xFF]"),
    ("SP", " "),
    ("VCHAR", "[!-~]"),
    ("WSP", r"[ \t]"),
];

pub fn import(sources: &mut Sources, start: &[String]) -> Result<Draft, Failure> {
    let mut definitions = Vec::new();
    for file in 0..sources.files.len() {
        definitions.extend(reader::read(sources, file)?);
    }
    let mut items = join(definitions, sources)?;
    warn_of_bytes(&items, sources);
    let core = resolve(&mut items, sources);
    starts::choose(&mut items, start)?;
    items[0].public |= start.is_empty();
    items.extend(core);
    prune::prune(&mut items, sources)?;
    if start.is_empty() {
        let unnamed = starts::unnamed(&items);
        let rules = items.iter_mut().zip(unnamed).filter(|(item, _)| item.kind == Kind::Rule);
        rules.for_each(|(rule, is_unnamed)| rule.public |= is_unnamed);
    }
    let ignore_case = settle_case(&mut items);
    let place = heading(sources, &items[0].name);
    Ok(Draft {
        name: sources.stem(),
        place,
        ignore_case,
        scannerless: true,
        items,
        ..Draft::default()
    })
}

/// The module line goes after the first paragraph of comments, if that is not the first rule's own.
fn heading(sources: &Sources, first: &Name) -> Place {
    let mut comments = sources.notes.iter().map(|note| &note.place);
    let last = comments.find(|it| it.end <= first.place.start && sources.has_blank_line_after(it));
    last.map_or(NOWHERE, |it| it.end..it.end)
}

/// Gives each rule the alternatives that `=/` adds, wherever that stands.
fn join(definitions: Vec<Definition>, sources: &mut Sources) -> Result<Vec<Item>, Failure> {
    let (mut joined, mut indices) = (Vec::<Definition>::new(), HashMap::new());
    for Definition { rule, extends } in definitions {
        let index = *indices.entry(rule.name.text.to_lowercase()).or_insert(joined.len());
        match joined.get_mut(index) {
            None => joined.push(Definition { rule, extends }),
            Some(first) if extends || first.extends => {
                first.rule.alternatives.extend(rule.alternatives);
                first.extends &= extends;
            }
            Some(_) => {
                let title = format!("`{}` is already defined", rule.name.text);
                let error = sources.error(&rule.name.place, title);
                return Err(error.help("`=/` adds alternatives to a rule").faulty());
            }
        }
    }
    for Definition { rule, .. } in joined.iter_mut().filter(|it| it.extends) {
        match core_rule(&rule.name.text) {
            Some(core) => _ = rule.alternatives.splice(0..0, core.alternatives),
            None => {
                let title = "has no `=`, so it has only the alternatives that `=/` adds";
                sources.warn(&rule.name.place, format!("`{}` {title}", rule.name.text));
            }
        }
    }
    Ok(joined.into_iter().map(|definition| definition.rule).collect())
}

fn core_rule(name: &str) -> Option<Item> {
    let &(name, pattern) = CORE.iter().find(|core| core.0.eq_ignore_ascii_case(name))?;
    let body = Expr::Pattern(pattern.to_owned());
    Some(match name {
        "LWSP" => Item::simple(Kind::Rule, name, &NOWHERE, body.repeated(Count::ANY)),
        _ => Item::simple(Kind::Token, name, &NOWHERE, body),
    })
}

/// Spells each name as its definition does, and gives the core rules that are needed.
fn resolve(rules: &mut [Item], sources: &mut Sources) -> Vec<Item> {
    let spelling = |rule: &Item| (rule.name.text.to_lowercase(), rule.name.text.clone());
    let mut spellings: HashMap<_, _> = rules.iter().map(spelling).collect();
    let mut core = Vec::new();
    for rule in rules {
        rule.rewrite(|part| {
            let Expr::Name(Name { text, place }) = part else { return part };
            let key = text.to_lowercase();
            if !spellings.contains_key(&key)
                && let Some(rule) = core_rule(&text)
            {
                spellings.extend([spelling(&rule)]);
                core.push(rule);
            }
            if let Some(text) = spellings.get(&key).cloned() {
                return Expr::Name(Name { text, place });
            }
            let (what, literal) = match text.starts_with('<') {
                true => ("prose cannot be parsed".to_owned(), text),
                false => (format!("`{text}` is not defined"), format!("<{text}>")),
            };
            sources.warn(&place, format!("{what}, so a placeholder literal stands for it"));
            Expr::literal(literal.split_whitespace().collect::<Vec<_>>().join(" "), false)
        });
    }
    core.sort_by(|one, other| one.name.text.cmp(&other.name.text));
    if let Some(first) = core.first_mut() {
        first.comments.above.push(Some("The core rules of RFC 5234.".into()));
    }
    core
}

/// A grammar whose values go beyond ASCII but not beyond 255 is most likely about bytes.
fn warn_of_bytes(rules: &[Item], sources: &mut Sources) {
    let highest = |body: &Expr| {
        let highest = body.parts().map(|part| match part {
            Expr::Set(set) => set.ranges.iter().map(|range| range.1).max(),
            Expr::Literal(literal) => literal.text.chars().max(),
            Expr::Name(name) => name.text.eq_ignore_ascii_case("OCTET").then_some('\u{ff}'),
            _ => None,
        });
        highest.max().flatten().unwrap_or_default()
    };
    let alternatives = || rules.iter().flat_map(|rule| &rule.alternatives);
    if alternatives().all(|it| highest(&it.body) <= '\u{ff}')
        && let Some(first) = alternatives().find(|it| !highest(&it.body).is_ascii())
    {
        let title =
            "sd reads characters, so the values from %x80 to %xFF are Latin-1 and not bytes";
        sources.warn(&first.place, title);
    }
}

/// Whether the module is to ignore case. The literals of the rarer kind become patterns.
fn settle_case(items: &mut [Item]) -> bool {
    let mut lead = 0;
    for item in items {
        item.rewrite(|part| match &part {
            // Unicode would let `ſ` and the Kelvin sign pass for these letters.
            Expr::Literal(it)
                if it.any_case && it.text.is_ascii() && it.text.contains(['s', 'S', 'k', 'K']) =>
            {
                Expr::Pattern(format!("(?i-u){}", print::pattern(&Expr::literal(&it.text, false))))
            }
            Expr::Literal(it) if has_case(&it.text) => {
                lead += if it.any_case { 1 } else { -1 };
                part
            }
            _ => part,
        });
    }
    lead > 0
}
