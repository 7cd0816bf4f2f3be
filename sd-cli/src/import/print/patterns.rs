//! Expressions without names, in the syntax of the `regex` crate.

use crate::import::characters::{Set, has_case};
use crate::import::expr::{Count, Expr};

pub fn pattern(expr: &Expr) -> String {
    let has_dot = expr.parts().any(|part| matches!(part, Expr::Set(set) if set.is_any()));
    match expr {
        Expr::Literal(it) if it.any_case && has_case(&it.text) => {
            format!("(?i){}", escaped(&it.text))
        }
        _ if has_dot => format!("(?s){}", options(expr)),
        _ => options(expr),
    }
}

/// As both sd and the `regex` crate write it.
pub fn count(Count { min, max, lazy }: Count) -> String {
    let sign = match (min, max) {
        (0, Some(1)) => "?".to_owned(),
        (0, None) => "*".to_owned(),
        (1, None) => "+".to_owned(),
        (_, None) => format!("{{{min},}}"),
        (_, Some(max)) if max == min => format!("{{{min}}}"),
        (_, Some(max)) => format!("{{{min},{max}}}"),
    };
    if lazy { sign + "?" } else { sign }
}

fn options(expr: &Expr) -> String {
    match expr {
        Expr::Choice(all) if expr.as_set().is_none() => {
            all.iter().map(options).collect::<Vec<_>>().join("|")
        }
        _ => expr.items().iter().map(item).collect(),
    }
}

fn item(expr: &Expr) -> String {
    match expr {
        Expr::Literal(it) if !it.any_case || !has_case(&it.text) => escaped(&it.text),
        Expr::Pattern(text) => text.clone(),
        Expr::End => "$".to_owned(),
        Expr::Repeat(inner, times) => operand(inner) + &count(*times),
        _ => operand(expr),
    }
}

fn operand(expr: &Expr) -> String {
    match (expr.as_set(), expr) {
        (Some(set), _) => class(&set),
        (_, Expr::Literal(it)) if it.any_case && has_case(&it.text) => {
            format!("(?i:{})", escaped(&it.text))
        }
        _ => format!("({})", options(expr)),
    }
}

fn escaped(text: &str) -> String {
    text.chars().map(|it| character(it, r"\.+*?()|[]{}^$")).collect()
}

fn character(it: char, special: &str) -> String {
    match it {
        '\t' | '\n' | '\r' => it.escape_default().to_string(),
        _ if special.contains(it) => format!("\\{it}"),
        ' '..='~' => it.to_string(),
        // These are known by sight, which the ends of wide ranges are not.
        'À'..='ž' | 'Α'..='ω' | 'Ё'..='ё' if it.is_alphabetic() => it.to_string(),
        ..='\u{ff}' => format!("\\x{:02X}", it as u32),
        ..='\u{ffff}' => format!("\\u{:04X}", it as u32),
        _ => format!("\\u{{{:X}}}", it as u32),
    }
}

fn class(set: &Set) -> String {
    match (set.only(), &set.properties[..]) {
        (Some(only), _) => return escaped(&only.to_string()),
        (_, [property]) if set.ranges.is_empty() && !set.negated => return property.clone(),
        _ if set.is_any() => return ".".to_owned(),
        _ => {}
    }
    let mut inside = set.properties.concat();
    for &(first, last) in &set.ranges {
        // Doubled, these are operators on classes.
        let special = if inside.ends_with(first) { r"\[]^-&~" } else { r"\[]^-" };
        inside += &character(first, special);
        if first != last {
            inside += if last as u32 - first as u32 == 1 { "" } else { "-" };
            inside += &character(last, r"\[]^-");
        }
    }
    if set.ranges.last() == Some(&('-', '-')) && !inside.ends_with(r"-\-") {
        inside.remove(inside.len() - 2);
    }
    format!("[{}{inside}]", if set.negated { "^" } else { "" })
}
