//! Reads the part of sd's notation that the forest grammars use: rules of names and literals.
//!
//! This does not use `sd-grammar`, so that a change to sd never rebuilds the driver.

use crate::Result;

pub struct Bnf {
    pub start: String,
    /// Whether blanks may stand between tokens.
    pub skips_blanks: bool,
    pub rules: Vec<Rule>,
}

pub struct Rule {
    pub name: String,
    pub alternatives: Vec<Vec<Symbol>>,
}

pub enum Symbol {
    Rule(String),
    Literal(String),
}

/// The names of a grammar's module and of its first start rule. Works on the whole notation.
pub fn module_and_start(source: &str) -> Result<(&str, &str)> {
    let mut public = source.lines().filter_map(|line| line.strip_prefix("pub "));
    let module = public.next().and_then(|line| line.strip_prefix("mod "));
    let names = module.zip(public.next()).ok_or("expected `pub mod`, and then a `pub` rule")?;
    Ok((leading_name(names.0), leading_name(names.1)))
}

fn leading_name(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len())]
}

/// A rule's name as the name of its type.
pub fn camel_case(name: &str) -> String {
    let capitalize = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    name.split('_').map(capitalize).collect()
}

impl Bnf {
    pub fn read(source: &str) -> Result<Bnf> {
        let start = module_and_start(source)?.1.to_owned();
        let mut bnf = Bnf { start, skips_blanks: false, rules: Vec::new() };
        for item in words(source)?.split(|word| *word == ";") {
            match item.strip_prefix(&["pub"]).unwrap_or(item) {
                [] | [.., "mod", _] => {}
                ["skip", "r", r#""\s+""#] => bnf.skips_blanks = true,
                [name, "=", body @ ..] => {
                    let alternatives = body.split(|word| *word == "|").map(alternative);
                    let alternatives = alternatives.collect::<Result<_>>()?;
                    bnf.rules.push(Rule { name: name.to_string(), alternatives });
                }
                _ => return Err(format!("`{}` is not a plain rule", item.join(" ")).into()),
            }
        }
        Ok(bnf)
    }
}

fn alternative(words: &[&str]) -> Result<Vec<Symbol>> {
    let symbol = |word: &&str| match word.strip_prefix('"') {
        Some(rest) if !rest.contains('\\') => Ok(Symbol::Literal(rest.replace('"', ""))),
        None if leading_name(word) == *word => Ok(Symbol::Rule(word.to_string())),
        _ => Err(format!("`{word}` is neither a name nor a plain literal").into()),
    };
    if words == ["(", ")"] { Ok(Vec::new()) } else { words.iter().map(symbol).collect() }
}

fn words(source: &str) -> Result<Vec<&str>> {
    let mut words = Vec::new();
    let mut rest = source.trim_start();
    while let Some(first) = rest.chars().next() {
        if rest.starts_with("//") {
            rest = rest.split_once('\n').map_or("", |(_, after)| after.trim_start());
            continue;
        }
        let length = match first {
            '"' => rest[1..].find('"').ok_or("a literal is not closed")? + 2,
            _ => leading_name(rest).len().max(first.len_utf8()),
        };
        words.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    Ok(words)
}
