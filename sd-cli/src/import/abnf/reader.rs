//! The syntax of ABNF.
//!
//! Only a rule's name stands before `=`, so the layout of lines does not matter. That lets rules be
//! indented as they are in an RFC.

use crate::failure::Failure;
use crate::import::characters::Set;
use crate::import::draft::{Alternative, Item, Kind};
use crate::import::expr::{Count, Expr, Name};
use crate::import::sources::{MAX_DEPTH, Sources};

pub struct Definition {
    pub rule: Item,
    /// Whether it has `=/`.
    pub extends: bool,
}

sd_macros::grammar! {
    mod syntax(sources: &mut Sources);

    skip r"\s+", r";[^\n]*";
    #[name = "a rule name"] token Word = r"[A-Za-z][A-Za-z0-9_-]*";
    #[name = "a count"] token Times = r"[0-9]+|[0-9]*\*[0-9]*";
    #[name = "a string"] token Quoted = r#"(%[sSiI])?"[^"\n]*""#;
    #[name = "a value such as %x20"]
    token Value = r"%[bBdDxX][0-9A-Za-z]+(-[0-9A-Za-z]+|(\.[0-9A-Za-z]+)*)";
    #[name = "prose in <…>"] token Prose = r"<[^>]*>";

    pub File -> Vec<Definition> = Rule+ => { rule };
    Rule -> Definition = Symbol sign:("=" | "=/") Way % "/" => {
        Definition { rule: Item::new(Kind::Rule, symbol, way), extends: sign.text() == "=/" }
    };
    Way -> Alternative = Row => { Alternative::new(sources.place(span), row) };
    Row -> Expr = Repetition+ => { Expr::sequence(repetition) };
    #[name = "an element"]
    Repetition -> Expr = Element
        | Times Element => { element.repeated(count(times.text())?) };
    #[name = "an element"]
    Element -> Expr = Symbol => { Expr::Name(symbol) }
        | "(" Row % "/" ")" => { Expr::choice(row) }
        | "[" Row % "/" "]" => { Expr::choice(row).repeated(Count::OPTIONAL) }
        | Quoted => { string(quoted.text()) }
        | Value => { characters(value.text())? }
        | Prose => { Expr::Name(Name { text: prose.text().into(), place: sources.place(span) }) };
    Symbol -> Name = Word => { Name { text: word.text().into(), place: sources.place(span) } };
}

/// Prose comes as a name, with its angle brackets.
pub fn read(sources: &mut Sources, file: usize) -> Result<Vec<Definition>, Failure> {
    let text = sources.begin(file);
    let mut parser = syntax::File::parser().depth_limit(MAX_DEPTH);
    let read = parser.parse(&*text, sources).map_err(|error| sources.malformed(&error))?;
    let tree = parser.parse_tree(&*text).map_err(|error| sources.malformed(&error))?;
    sources.keep_comments(tree.walk());
    Ok(read)
}

fn count(written: &str) -> Result<Count, &'static str> {
    let (min, max) = written.split_once('*').unwrap_or((written, written));
    let number = |digits: &str| match digits {
        "" => Ok(None),
        _ => digits.parse().map(Some).map_err(|_| "this count is too large"),
    };
    let (min, max) = (number(min)?.unwrap_or(0), number(max)?);
    if max.is_some_and(|max| max < min) {
        return Err("the least count is above the greatest");
    }
    Ok(Count { min, max, lazy: false })
}

fn string(written: &str) -> Expr {
    let (prefix, rest) = written.split_once('"').unwrap_or_default();
    Expr::literal(rest.trim_end_matches('"'), !prefix.eq_ignore_ascii_case("%s"))
}

fn characters(written: &str) -> Result<Expr, String> {
    let radix = match written.as_bytes()[1].to_ascii_lowercase() {
        b'b' => 2,
        b'd' => 10,
        _ => 16,
    };
    let code = |digits| match u32::from_str_radix(digits, radix) {
        Ok(code @ ..=0x10ffff) => Ok(code),
        _ => Err(format!("`{digits}` is not the number of a character in base {radix}")),
    };
    if let Some((first, last)) = written[2..].split_once('-') {
        let (first, last) = (code(first)?, code(last)?);
        let set = Set::range(first, last);
        return if set.is_empty() {
            Err("this range has no character".into())
        } else {
            Ok(Expr::Set(set))
        };
    }
    let character =
        |digits| char::from_u32(code(digits)?).ok_or("a surrogate is no character".to_owned());
    let text: Result<String, _> = written[2..].split('.').map(character).collect();
    Ok(Expr::literal(text?, false))
}
