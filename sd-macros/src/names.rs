//! Legal Rust identifiers, each given out once in its scope.

use proc_macro2::{Ident, Span};
use sd_grammar::collections::Set;

/// The names in use among a module's types, an enum's variants, a struct's fields, or the like.
#[derive(Default)]
pub struct Scope {
    taken: Set<String>,
}

impl Scope {
    /// Takes exactly `name`, if it is free.
    pub fn reserve(&mut self, name: &str) -> bool {
        self.taken.insert(name.to_owned())
    }

    /// A name that we made up: `wish`, with as many `_` as it takes to be free and legal.
    pub fn make_up(&mut self, wish: &str, span: impl Into<Span>) -> Ident {
        let mut name = if is_word(wish) { wish.to_owned() } else { format!("_{wish}") };
        while is_keyword(&name) || !self.reserve(&name) {
            name.push('_');
        }
        Ident::new(&name, span.into())
    }
}

/// A name that the user wrote, raw if it is a keyword. None for the few that cannot be raw.
pub fn written(name: &str, span: impl Into<Span>) -> Option<Ident> {
    let span = span.into();
    match name {
        "_" | "self" | "Self" | "super" | "crate" => None,
        _ if is_keyword(name) => Some(Ident::new_raw(name, span)),
        _ => Some(Ident::new(name, span)),
    }
}

/// Whether `text` is spelled as an identifier or a keyword is.
pub fn is_word(text: &str) -> bool {
    if text.is_ascii() {
        return text.bytes().next().is_some_and(|first| !first.is_ascii_digit())
            && text.bytes().all(|byte| byte == b'_' || byte.is_ascii_alphanumeric());
    }
    // Rust's lexer would pass over blanks and comments around an identifier.
    let is_foreign = |c: char| {
        c.is_whitespace()
            || matches!(c, '\u{200e}' | '\u{200f}' | '\u{feff}')
            || (c.is_ascii() && c != '_' && !c.is_ascii_alphanumeric())
    };
    !text.contains(is_foreign) && syn::parse_str::<Ident>(text).is_ok()
}

/// Reserved in any edition.
#[rustfmt::skip]
fn is_keyword(name: &str) -> bool {
    matches!(
        name,
        "_" | "abstract" | "as" | "async" | "await" | "become" | "box" | "break" | "const"
            | "continue" | "crate" | "do" | "dyn" | "else" | "enum" | "extern" | "false" | "final"
            | "fn" | "for" | "gen" | "if" | "impl" | "in" | "let" | "loop" | "macro" | "match"
            | "mod" | "move" | "mut" | "override" | "priv" | "pub" | "ref" | "return" | "self"
            | "Self" | "static" | "struct" | "super" | "trait" | "true" | "try" | "type" | "typeof"
            | "unsafe" | "unsized" | "use" | "virtual" | "where" | "while" | "yield"
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_made_up_name_gains_underscores_until_it_is_free_and_legal() {
        let mut scope = Scope::default();
        let names = ["a", "a", "a_", "type", "Self", "", "1", "é"]
            .map(|wish| scope.make_up(wish, Span::call_site()).to_string());
        assert_eq!(names, ["a", "a_", "a__", "type_", "Self_", "__", "_1", "é"]);
    }

    #[test]
    fn a_word_is_exactly_one_identifier() {
        for word in ["if", "_", "x1", "été"] {
            assert!(is_word(word), "{word}");
        }
        for other in ["", "1x", "a b", "+", "x²", "é ", "é//", "r#é", "→"] {
            assert!(!is_word(other), "{other}");
        }
    }
}
