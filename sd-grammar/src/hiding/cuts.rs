//! Finds a literal that ends like a word but is no keyword, and so needs no break after it:
//! `"not in"` takes the start of `not invalid`.

use super::search::{Aim, Reading, Search, Sentence};
use super::{Facts, MOST_WARNINGS};
use crate::collections::{CollectVec, PushAll};
use crate::diagnostic::Diagnostic;
use crate::lexicon::{is_word, subject};
use crate::model::{Grammar, Pattern, PatternKind, TokenId, TokenKind};
use crate::quoting::{pattern_of, raw};

pub struct Suspect {
    token: TokenId,
    text: String,
    /// A name that can follow, and a text of it that goes on with the word.
    next: TokenId,
    rest: String,
}

pub fn suspects(facts: &mut Facts) -> Vec<Suspect> {
    let (grammar, lexicon) = (facts.compiled.as_written(), facts.compiled.lexicon.lend());
    let mut suspects = Vec::new();
    // Without skips, tokens can only be written together.
    for token in facts.tokens().filter(|_| !grammar.skips.is_empty()) {
        if lexicon.matchers[token.index()].has_conditions() {
            continue;
        }
        let Some(text) = literals(grammar, token).into_iter().find(|it| is_word(last_word(it)))
        else {
            continue;
        };
        let is_name = |&next: &TokenId| {
            facts.compiled.lexicon.is_written(next)
                && literals(grammar, next).is_empty()
                && !facts.is_immediate(next)
        };
        let names: Vec<TokenId> = facts.tokens().filter(is_name).collect_vec();
        let followers = if names.is_empty() { continue } else { facts.followers(token) };
        suspects.push_all(names.into_iter().filter(|&it| followers.contains(it)).find_map(
            |next| {
                let rest =
                    facts.samples(next).iter().find(|it| it.chars().all(char::is_alphabetic))?;
                Some(Suspect { token, text: text.to_owned(), next, rest: rest.clone() })
            },
        ));
    }
    suspects
}

fn last_word(text: &str) -> &str {
    &text[text.trim_end_matches(regex_syntax::is_word_character).len()..]
}

/// The literals that a token is a choice of. There are none if it is anything more.
fn literals(grammar: &Grammar, token: TokenId) -> Vec<&str> {
    fn gather<'g>(grammar: &'g Grammar, pattern: &'g Pattern, all: &mut Vec<&'g str>) -> bool {
        match &pattern.kind {
            PatternKind::Literal(text) => all.push(text),
            PatternKind::Token(token) => match &literals(grammar, *token)[..] {
                [] => return false,
                more => all.extend(more),
            },
            PatternKind::Choice(options) => {
                return options.iter().all(|it| gather(grammar, it, all));
            }
            _ => return false,
        }
        true
    }
    let mut all = Vec::new();
    match &grammar.tokens[token].kind {
        TokenKind::Text(matcher) if gather(grammar, &matcher.pattern, &mut all) => all,
        _ => Vec::new(),
    }
}

pub fn confirm(search: &mut Search, suspects: &[Suspect]) -> Vec<Diagnostic> {
    let warning = |suspect: &Suspect| {
        let aim = Aim { token: suspect.token, next: Some(suspect.next), rival: None };
        search.find(aim, |search, sentence| prove(search, suspect, sentence))
    };
    suspects.iter().filter_map(warning).take(MOST_WARNINGS).collect_vec()
}

fn prove(search: &mut Search, suspect: &Suspect, mut sentence: Sentence) -> Option<Diagnostic> {
    let Suspect { token, text, rest, .. } = suspect;
    sentence.words[sentence.at].clone_from(text);
    sentence.words[sentence.at + 1].clone_from(rest);
    let written = search.write_plainly(&sentence, Some(""));
    // Where no gap may stand, the two are meant to be joined.
    let apart = search.write_plainly(&sentence, Some(&search.plain_gap()));
    if [&written, &apart].iter().any(|it| search.read(&sentence, it) != Reading::AsMeant) {
        return None;
    }
    let grammar = &search.facts.compiled.grammar;
    let (this, word) = (subject(grammar, token.index()), format!("{}{rest}", last_word(text)));
    let message = format!("{this} can cut a word in two, as it does in {:?}", written.text);
    let warning = Diagnostic::warning(grammar.tokens[*token].place, message)
        .note(format!("that text parses, with {word:?} read as {:?} and {rest:?}", last_word(text)))
        .note("only a keyword needs a break after it: one word, which a pattern matches too");
    Some(warning.help(help(grammar, *token)))
}

fn help(grammar: &Grammar, token: TokenId) -> String {
    let (words, signs): (Vec<&str>, Vec<&str>) =
        literals(grammar, token).into_iter().partition(|it| !last_word(it).is_empty());
    let patterns = words.iter().map(|it| pattern_of(it, grammar.ignores_case(token))).collect_vec();
    let pattern = match &patterns[..] {
        [only] => raw(&format!("{only}\\b")),
        _ => raw(&format!("(?:{})\\b", patterns.join("|"))),
    };
    match &grammar.tokens[token].name {
        None => format!("write it as `{pattern}`"),
        Some(name) if signs.is_empty() => format!("define `{}` as `{pattern}`", name.text),
        Some(name) => {
            format!("move the words of `{}` to a token of their own: `{pattern}`", name.text)
        }
    }
}
