//! What ANTLR's literals, ranges and sets stand for.

use crate::import::characters::{Set, named_class};
use crate::import::expr::{Expr, Literal};
use crate::import::sources::Place;

/// Takes a character or an escape from the start of `rest`. The code may be a surrogate's.
fn code(rest: &mut &str) -> Result<u32, String> {
    let mut letters = rest.chars();
    let (first, letter) = (letters.next().unwrap_or_default(), letters.clone().next());
    let (Some(letter), '\\') = (letter, first) else {
        *rest = letters.as_str();
        return Ok(first as u32);
    };
    *rest = &rest[1 + letter.len_utf8()..];
    if letter != 'u' {
        return match "btn?fr".find(letter).filter(|_| letter != '?') {
            Some(index) => Ok(8 + index as u32),
            None if letter.is_alphanumeric() => Err(format!("`\\{letter}` is no valid escape")),
            None => Ok(letter as u32),
        };
    }
    let braced = rest.strip_prefix('{').and_then(|it| it.split_once('}'));
    let (digits, after) = braced.or(rest.split_at_checked(4)).unwrap_or_default();
    *rest = after;
    (u32::from_str_radix(digits, 16).ok().filter(|&code| code <= char::MAX as u32))
        .ok_or(r"`\u` takes four hexadecimal digits, or up to 10FFFF in braces".into())
}

/// Pairs of surrogates are joined.
fn codes(quoted: &str) -> Result<Vec<u32>, String> {
    let (mut codes, mut rest) = (Vec::new(), &quoted[1..quoted.len() - 1]);
    while !rest.is_empty() {
        match (code(&mut rest)?, codes.last_mut()) {
            (low @ 0xdc00..0xe000, Some(high @ 0xd800..0xdc00)) => {
                *high = 0x10000 + ((*high - 0xd800) << 10) + (low - 0xdc00);
            }
            (code, _) => codes.push(code),
        }
    }
    Ok(codes)
}

/// No text holds a lone surrogate.
pub fn literal(quoted: &str, place: Place) -> Result<Expr, String> {
    match codes(quoted)?.into_iter().map(char::from_u32).collect::<Option<String>>() {
        Some(text) if text.is_empty() => Err("a literal cannot be empty".into()),
        Some(text) => Ok(Expr::Literal(Literal { text, any_case: false, place })),
        None => Ok(Expr::NEVER),
    }
}

pub fn range(first: &str, last: &str) -> Result<Set, String> {
    match (&codes(first)?[..], &codes(last)?[..]) {
        (&[first], &[last]) if first <= last => Ok(Set::range(first, last)),
        ([_], [_]) => Err("this range is empty".into()),
        _ => Err("each end of a range is one character".into()),
    }
}

/// Also gives the properties that it had to leave out.
pub fn set(written: &str) -> Result<(Set, Vec<&str>), String> {
    let (mut set, mut unknown) = (Set::default(), Vec::new());
    let mut rest = &written[1..written.len() - 1];
    if rest.is_empty() {
        return Err("a set cannot be empty".into());
    }
    while !rest.is_empty() {
        if rest.starts_with(r"\p") || rest.starts_with(r"\P") {
            let end = rest.find('}').ok_or(r"`\p` takes a property in braces")?;
            let property;
            (property, rest) = rest.split_at(end + 1);
            match named_class(property) {
                Some(_) => set.properties.push(property.to_owned()),
                None => unknown.push(property),
            }
            continue;
        }
        let first = code(&mut rest)?;
        let mut last = first;
        if let Some(after) = rest.strip_prefix('-').filter(|after| !after.is_empty()) {
            rest = after;
            last = code(&mut rest)?;
        }
        if last < first {
            return Err("a range in this set is empty".into());
        }
        set.add(first, last);
    }
    Ok((set, unknown))
}
