//! Finds keywords that can never have the break that they need: `"v" r"[a-z]"+` with no skip.

use super::Lexicon;
use super::dfa::Dfa;
use super::helps::declared_as_pattern;
use super::regex;
use super::resolve::Form;
use super::shadows::subject;
use crate::bits::TokenSet;
use crate::collections::Set;
use crate::diagnostic::Diagnostic;
use crate::model::{Grammar, TokenId};

impl Lexicon {
    /// `shifts` has each place where a token is taken, and `candidates` gives what may follow there.
    pub fn check_breaks<Place>(
        &self,
        grammar: &Grammar,
        shifts: impl Iterator<Item = (TokenId, Place)>,
        candidates: impl Fn(Place) -> TokenSet,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        // Most grammars leave here, and pay nothing.
        if !grammar.skips.is_empty() && !self.resolved.iter().any(|token| token.immediate) {
            return;
        }
        let mut known = vec![None; self.resolved.len()];
        let mut joins = |token: TokenId| {
            *known[token.index()].get_or_insert_with(|| {
                let token = &self.resolved[token.index()];
                (token.immediate || grammar.skips.is_empty()) && starts_with_a_word(&token.form)
            })
        };
        let mut warned = Set::new();
        let is_keyword =
            |token: TokenId| self.resolved.get(token.index()).is_some_and(|it| it.keyword);
        for (keyword, place) in shifts.filter(|shift| is_keyword(shift.0)) {
            let followers = candidates(place);
            if let Some(next) = followers.iter().next()
                && followers.iter().all(&mut joins)
                && warned.insert(keyword)
            {
                diagnostics.push(unbroken(grammar, keyword, next));
            }
        }
    }
}

fn unbroken(grammar: &Grammar, keyword: TokenId, next: TokenId) -> Diagnostic {
    let [this, other] = [keyword, next].map(|token| subject(grammar, token.index()));
    let pattern = declared_as_pattern(grammar, keyword.index());
    let message = format!("{this} can never match before {other}");
    let warning = Diagnostic::warning(grammar.tokens[keyword].place, message)
        .note("a pattern matches this word too, so it is a keyword and needs a break after it")
        .note("all that may follow it there goes on with the word")
        .help(format!("a pattern needs no break, so declare `{pattern}` first, and use that"));
    if grammar.skips.is_empty() {
        warning.help(r#"if blanks may come between tokens, add `skip r"\s+";`"#)
    } else {
        warning
    }
}

/// Whether every match starts with a `\w` character.
fn starts_with_a_word(form: &Form) -> bool {
    match form {
        Form::Never => false,
        Form::Literal(text) | Form::Nested(text, _) => {
            text.starts_with(regex_syntax::is_word_character)
        }
        Form::Pattern(dfa) => {
            let word = regex::class(r"\w");
            let starts =
                |range: &(u32, u32, usize)| dfa.row(Dfa::START)[range.2] as usize != Dfa::DEAD;
            dfa.alphabet.ranges().filter(starts).all(|(first, last, _)| {
                let index = word.partition_point(|range| range.1 < first);
                word.get(index).is_some_and(|range| range.0 <= first && last <= range.1)
            })
        }
    }
}
