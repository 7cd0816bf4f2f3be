//! Unicode's simple case folding, as in the `regex` crate's `(?i)`.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::collections::CollectVec;

/// The characters that match this one, in ascending order.
pub fn cases(character: char, ignore_case: bool) -> Vec<char> {
    if !ignore_case || character.is_ascii() && !character.is_ascii_alphabetic() {
        return vec![character];
    }
    if character.is_ascii() {
        let lower = character.to_ascii_lowercase();
        let mut cases = vec![character.to_ascii_uppercase(), lower];
        match lower {
            'k' => cases.push('\u{212A}'),
            's' => cases.push('\u{17F}'),
            _ => {}
        }
        return cases;
    }
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
    class.case_fold_simple();
    class.iter().flat_map(|range| range.start()..=range.end()).collect_vec()
}

/// The most bytes that any case of this character takes.
pub fn widest_case(character: char) -> usize {
    if character.is_ascii() && !matches!(character, 'k' | 'K' | 's' | 'S') {
        return 1;
    }
    cases(character, true).last().map_or(1, |case| case.len_utf8())
}

/// The text with one case standing for all, as the runtime compares it.
pub fn fold(text: &str, ignore_case: bool) -> String {
    if !ignore_case {
        return text.to_owned();
    }
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    text.chars().map(|character| cases(character, true)[0].to_ascii_lowercase()).collect()
}
