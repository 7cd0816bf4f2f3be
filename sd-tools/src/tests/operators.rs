//! Levels group as a Pratt parser does.

use std::iter::Peekable;
use std::str::Chars;

use super::{START, compile, seeds};
use crate::{Earley, Engine, Failure, Parsed, parse};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Prefix,
    Postfix,
    Infix,
    /// `S ? S : S`
    Conditional,
    /// `S [ S ]`
    Index,
    Juxtaposition,
}

#[derive(Clone, Copy)]
struct Operator {
    kind: Kind,
    sign: char,
    level: usize,
    associativity: &'static str,
}

fn random_table(rng: &mut fastrand::Rng) -> Vec<Operator> {
    use Kind::*;
    let mut table: Vec<Operator> = Vec::new();
    for level in 1..=rng.usize(1..=6) {
        let associativity = rng.choice(["left", "left", "right", "right", "nonassoc"]).unwrap();
        for _ in 0..rng.usize(1..=2) {
            let kinds = [Prefix, Prefix, Postfix, Infix, Infix, Conditional, Index, Juxtaposition];
            let kind = rng.choice(kinds).unwrap();
            let is_second = kind == Juxtaposition && table.iter().any(|other| other.kind == kind);
            let (kind, sign) = (if is_second { Infix } else { kind }, b'A' + table.len() as u8);
            table.push(Operator { kind, sign: sign.into(), level, associativity });
        }
    }
    table
}

fn grammar(table: &[Operator]) -> String {
    let (mut rule, mut last_level) = (r#"pub S = "n" | "(" S ")""#.to_owned(), 0);
    for &Operator { kind, sign, level, associativity } in table {
        rule += &if level == last_level { " | ".into() } else { format!(" > #[{associativity}] ") };
        last_level = level;
        rule += &match kind {
            Kind::Prefix => format!("'{sign}' S"),
            Kind::Postfix => format!("S '{sign}'"),
            Kind::Infix => format!("S '{sign}' S"),
            Kind::Conditional => format!("S '{sign}' S ':' S"),
            Kind::Index => format!("S '{sign}' S ']'"),
            Kind::Juxtaposition => "S S".to_owned(),
        };
    }
    rule + ";"
}

fn expression(table: &[Operator], size: usize, rng: &mut fastrand::Rng) -> String {
    if size == 0 {
        return "n".to_owned();
    }
    let Operator { kind, sign, .. } = table[rng.usize(..table.len())];
    let (split, is_grouped) = (rng.usize(..size), rng.usize(..10) == 0);
    let mut part = |size| expression(table, size, rng);
    let (left, right) = (part(split), part(size - 1 - split));
    match kind {
        _ if is_grouped => format!("({})", part(size - 1)),
        Kind::Prefix => format!("{sign}{}", part(size - 1)),
        Kind::Postfix => format!("{}{sign}", part(size - 1)),
        Kind::Infix => format!("{left}{sign}{right}"),
        Kind::Conditional => format!("{left}{sign}{}:{right}", part(size / 3)),
        Kind::Index => format!("{left}{sign}{right}]"),
        Kind::Juxtaposition => format!("{left}{right}"),
    }
}

struct Pratt<'a> {
    table: &'a [Operator],
    input: Peekable<Chars<'a>>,
}

impl Pratt<'_> {
    /// The operand to the right of `before`. None where two `#[nonassoc]` operators meet.
    fn operand(&mut self, before: Option<Operator>) -> Option<String> {
        let mut left = match self.input.next()? {
            'n' => r#"(S "n")"#.to_owned(),
            '(' => format!(r#"(S "(" {})"#, self.enclosed()?),
            sign => format!(r#"(S "{sign}" {})"#, self.operand(self.find(sign))?),
        };
        while let Some(next) = self.next_operator() {
            match before.map(|before| (next.level.cmp(&before.level), next.associativity)) {
                Some((std::cmp::Ordering::Greater, _) | (std::cmp::Ordering::Equal, "left")) => {
                    break;
                }
                Some((std::cmp::Ordering::Equal, "nonassoc")) => return None,
                _ => {}
            }
            let mut children = vec![left];
            if next.kind != Kind::Juxtaposition {
                children.push(format!(r#""{}""#, self.input.next()?));
            }
            if matches!(next.kind, Kind::Conditional | Kind::Index) {
                children.push(self.enclosed()?);
            }
            if !matches!(next.kind, Kind::Postfix | Kind::Index) {
                children.push(self.operand(Some(next))?);
            }
            left = format!("(S {})", children.join(" "));
        }
        Some(left)
    }

    fn enclosed(&mut self) -> Option<String> {
        Some(format!(r#"{} "{}""#, self.operand(None)?, self.input.next()?))
    }

    fn find(&self, sign: char) -> Option<Operator> {
        self.table.iter().copied().find(|operator| operator.sign == sign)
    }

    fn next_operator(&mut self) -> Option<Operator> {
        let sign = *self.input.peek().filter(|sign| !")]:".contains(**sign))?;
        let written = self.find(sign).filter(|operator| operator.kind != Kind::Prefix);
        written.or(self.table.iter().copied().find(|other| other.kind == Kind::Juxtaposition))
    }
}

fn trees(answer: Result<Parsed<'_>, Failure>) -> Vec<String> {
    answer.iter().flat_map(|all| all.trees()).map(|tree| tree.to_string()).collect()
}

#[test]
fn random_tables_group_as_a_pratt_parser_does() {
    let (mut accepted, mut refused) = (0, 0);
    for seed in seeds(200) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let table = random_table(&mut rng);
        let (source, compiled) = (grammar(&table), compile(&grammar(&table)));
        let mut earley = Earley::new(&compiled);
        for _ in 0..15 {
            let text = expression(&table, rng.usize(1..8), &mut rng);
            let pratt = Pratt { table: &table, input: text.chars().peekable() }.operand(None);
            *(if pratt.is_some() { &mut accepted } else { &mut refused }) += 1;
            let pratt = Vec::from_iter(pratt);
            let gll = parse(&compiled, Engine::Gll, START, &text);
            assert_eq!(trees(gll), pratt, "GLL on {text} in {source}");
            assert_eq!(trees(earley.parse(START, &text)), pratt, "Earley on {text} in {source}");
        }
    }
    let tables = seeds(200).count();
    assert!(accepted > 5 * tables && refused > tables / 2, "{accepted} and {refused}");
}
