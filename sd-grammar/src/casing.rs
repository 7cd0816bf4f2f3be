//! Turns a grammar's names into Rust's conventions.
//!
//! A result is not always a legal identifier: it may be a keyword, be empty or start with a digit.

use crate::collections::CollectVec;

/// `arg_list`, `argList` and `ARG_LIST` are all `ArgList`. A name that is already in CamelCase,
/// such as `XMLNode` or `EOF`, stays as it is.
pub fn camel_case(name: &str) -> String {
    let shouted = name.trim_matches('_').contains('_') && !name.chars().any(char::is_lowercase);
    let mut result = String::with_capacity(name.len());
    for word in name.split('_') {
        let mut letters = word.chars();
        let Some(first) = letters.next() else { continue };
        result.extend(first.to_uppercase());
        if shouted {
            result.extend(letters.flat_map(char::to_lowercase));
        } else {
            result.extend(letters);
        }
    }
    result
}

/// `ArgList` and `ARG_LIST` are `arg_list`, and `XMLNode` is `xml_node`.
pub fn snake_case(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect_vec();
    let mut result = String::with_capacity(name.len() + 4);
    for (index, &letter) in letters.iter().enumerate() {
        let starts_word = index > 0 && letter.is_uppercase() && {
            let before_lowercase = letters.get(index + 1).is_some_and(|next| next.is_lowercase());
            !letters[index - 1].is_uppercase() || before_lowercase
        };
        // rustc's lint objects to two underscores in a row.
        if (starts_word || letter == '_') && !result.ends_with('_') {
            result.push('_');
        }
        if letter != '_' {
            result.extend(letter.to_lowercase());
        }
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_become_camel_case() {
        for (name, expected) in [
            ("arg_list", "ArgList"),
            ("argList", "ArgList"),
            ("ARG_LIST", "ArgList"),
            ("XMLNode", "XMLNode"),
            ("EOF", "EOF"),
            ("_hidden", "Hidden"),
            ("expr_2", "Expr2"),
            ("été", "Été"),
            ("_", ""),
        ] {
            assert_eq!(camel_case(name), expected);
        }
    }

    #[test]
    fn names_become_snake_case() {
        for (name, expected) in [
            ("ArgList", "arg_list"),
            ("ARG_LIST", "arg_list"),
            ("XMLNode", "xml_node"),
            ("Utf8Text", "utf8_text"),
            ("a__b", "a_b"),
            ("_Hidden", "_hidden"),
            ("S", "s"),
        ] {
            assert_eq!(snake_case(name), expected);
        }
    }
}
