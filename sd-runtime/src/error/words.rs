//! How pieces of the input and of the grammar are written in messages.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};

use crate::collections::CollectVec;
use crate::ids::TokenId;
use crate::tables::Tables;

/// A piece of the input, quoted. If it is long, its middle is left out.
pub(crate) struct Excerpt<'a>(pub &'a str);

impl fmt::Display for Excerpt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const HEAD: usize = 24;
        const TAIL: usize = 12;
        let mut starts = self.0.char_indices().map(|(at, _)| at);
        match (starts.nth(HEAD), starts.nth_back(TAIL - 1), starts.nth(2)) {
            (Some(head), Some(tail), Some(_)) => {
                write!(f, "{:?}…{:?}", &self.0[..head], &self.0[tail..])
            }
            _ => write!(f, "{:?}", self.0),
        }
    }
}

/// Text in which nothing can break the line or steer a terminal.
pub(super) struct OneLine<'a>(pub &'a str);

impl fmt::Display for OneLine<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            _ if character.is_control() => write!(f, "{}", character.escape_debug()),
            // Separators of lines, changes of writing direction, and spaces that have no width.
            '\u{61c}'
            | '\u{200b}'
            | '\u{200e}'..='\u{200f}'
            | '\u{2028}'..='\u{202e}'
            | '\u{2066}'..='\u{2069}'
            | '\u{feff}' => write!(f, "{}", character.escape_unicode()),
            _ => f.write_char(character),
        })
    }
}

/// The text of a literal, or of the literal that stands for one of the user's tokens.
pub(crate) fn literal<'t>(tables: &Tables<'t>, kind: TokenId) -> Option<&'t str> {
    let name = (kind.0 < tables.token_count).then(|| tables.name(kind))?;
    let unquoted = name.strip_prefix('"').and_then(|name| name.strip_suffix('"'));
    unquoted.filter(|text| !text.contains('\\')).or_else(|| tables.lexicon.literal(kind.0))
}

/// Whether `written` looks like `word` begun or mistyped, as `en` and `edn` look like `end`.
pub(crate) fn resembles(written: &str, word: &str) -> bool {
    let (ours, theirs) = (written.as_bytes(), word.as_bytes());
    let common = ours.iter().zip(theirs).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    let is_slip = match (&ours[common..], &theirs[common..]) {
        ([], rest) => !rest.is_empty(),
        ([a, b, ours @ ..], [c, d, theirs @ ..]) if (a, b) == (d, c) => ours == theirs,
        ([_, rest @ ..], theirs) => {
            let after = theirs.get(1..).unwrap_or_default();
            rest == theirs || rest == after || ours[common..] == *after
        }
    };
    is_slip && ours.len() >= 2 && theirs.len() >= 3 && is_word(written) && is_word(word)
}

pub(crate) fn is_word(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
}

/// "a, b or c", with the last of very many only counted.
pub(crate) fn one_of(mut choices: Vec<String>) -> String {
    const MOST: usize = 10;
    if choices.len() > MOST {
        let others = choices.len() - (MOST - 2);
        choices.truncate(MOST - 2);
        choices.push(alloc::format!("one of {others} more"));
    }
    match choices.split_last() {
        Some((last, others @ [_, ..])) => others.join(", ") + " or " + last,
        _ => choices.concat(),
    }
}

/// The words of a rule's name, in lower case and with the usual abbreviations written out.
pub(crate) fn noun(name: &str) -> String {
    let (mut spaced, mut last) = (String::new(), '_');
    for character in name.chars() {
        if character == '_' || character.is_uppercase() && last.is_lowercase() {
            spaced.push(' ');
        }
        spaced.extend(character.to_lowercase().filter(|&it| it != '_'));
        last = character;
    }
    let in_full = |word| match word {
        "arg" => "argument",
        "bin" => "binary",
        "decl" => "declaration",
        "def" => "definition",
        "exp" | "expr" => "expression",
        "ident" => "identifier",
        "op" => "operator",
        "param" => "parameter",
        "pat" => "pattern",
        "stat" | "stmt" => "statement",
        "ty" => "type",
        word => word,
    };
    spaced.split_whitespace().map(in_full).collect_vec().join(" ")
}

pub(crate) fn with_article(noun: &str) -> String {
    let is_plural = noun.ends_with('s') && !noun.ends_with("ss") && !noun.ends_with("us");
    let sounds_like_you = ["una", "uni", "us"].iter().any(|start| noun.starts_with(start));
    let article = match noun.chars().next() {
        _ if is_plural => "",
        Some('a' | 'e' | 'i' | 'o' | 'u') if !sounds_like_you => "an ",
        _ => "a ",
    };
    String::from(article) + noun
}
