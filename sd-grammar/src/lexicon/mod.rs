//! Turns the tokens and skips of a grammar into the scanner's tables.
//!
//! Each pattern gets a small automaton of its own, over classes of characters rather than bytes,
//! so that `\w` costs one state. The passes are:
//!
//! 1. `resolve` follows references between tokens, and with `regex` lowers patterns to `terms`.
//! 2. `nfa`, `alphabet`, `subsets` and `minimize` make a [`Dfa`] of each term.
//! 3. `tables` flattens the result for the runtime, and `dictionary` hashes its words.
//!
//! `shadows` and `breaks` find tokens that cannot match, and `helps` says how to mend a pattern.
//! `soft` and `characters` find out what `leaves/` needs to know of the tokens, and `rivalries` what
//! `hiding/` does.

mod alphabet;
mod breaks;
mod characters;
mod dfa;
mod dictionary;
mod folding;
mod gaps;
mod helps;
mod minimize;
mod nfa;
mod regex;
mod resolve;
mod rivalries;
mod samples;
mod shadows;
mod soft;
mod subsets;
mod tables;
mod terms;
#[cfg(test)]
mod tests;

pub use characters::{Characters, Spelling};
pub use dfa::Dfa;
pub use regex::is_word;
pub use rivalries::Rivalry;
pub use shadows::{never_wins, subject};

use crate::collections::{CollectVec, PushAll};
use crate::diagnostic::Diagnostic;
use crate::model::{Grammar, TokenId};
use crate::runtime::{self, Anchors};
use resolve::{Form, Resolved, Resolver};
use tables::Tables;

/// The tokens and skips of a grammar, compiled.
#[derive(Clone, Default)]
pub struct Lexicon {
    /// The tokens by kind, then the skips.
    resolved: Vec<Resolved>,
    tables: Tables,
    gaps: Option<gaps::Gaps>,
    /// What [`Lexicon::lend`] gives for [`Lexicon::thens`]. It is empty unless a tool has filled it.
    pub functions: Vec<runtime::Then>,
}

impl Lexicon {
    /// A token or skip with an error never matches. Grammars on user tokens get an empty lexicon.
    pub fn new(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Lexicon {
        if grammar.module.item_type.is_some() {
            return Lexicon::default();
        }
        let mut resolver = Resolver::new(grammar, &[]);
        let mut resolved = resolver.resolve_all();
        let keywords = keywords(grammar, &resolved);
        let words: Vec<&str> =
            keywords.iter().filter_map(|&keyword| grammar.tokens[keyword].literal()).collect_vec();
        // The patterns decide what is a keyword, so a part that subtracts keywords needs a second pass.
        if resolver.subtracts_keywords_in_a_part() {
            resolver = Resolver::new(grammar, &words);
            resolved = resolver.resolve_all();
        }
        for keyword in keywords {
            resolved[keyword.index()].keyword = true;
        }
        for token in resolved.iter_mut().filter(|token| token.minus_keywords) {
            let reserved = words.iter().filter(|&word| !token.spared.iter().any(|it| it == word));
            token.minus.push_all(reserved.map(|&word| word.to_owned()));
        }
        for (index, token) in grammar.tokens.iter().enumerate() {
            let overlap = token.overlap_of.map(|it| soft::overlap(grammar, &resolved, it));
            match overlap {
                Some(Ok(overlap)) => resolved[index] = overlap,
                Some(Err(_)) => diagnostics
                    .push(Diagnostic::error(token.place, "this literal is too long to be soft")),
                None => {}
            }
        }
        resolver.subtract_in_any_case(&mut resolved);
        diagnostics.append(&mut resolver.into_diagnostics());
        let tables = Tables::new(grammar, &resolved);
        let lexicon = Lexicon { tables, resolved, gaps: None, functions: Vec::new() };
        lexicon.check_alone(grammar, diagnostics);
        lexicon
    }

    /// The tables. Without `functions`, the tokens and skips that have a `then` never match.
    pub fn lend(&self) -> runtime::Lexicon<'_> {
        if self.resolved.is_empty() {
            return runtime::Lexicon::EMPTY;
        }
        let gaps = self.gaps.as_ref().map(gaps::Gaps::lend);
        runtime::Lexicon { gaps, thens: &self.functions, ..self.tables.lend() }
    }

    /// The automaton of a pattern token, or of the pattern skip at this index past the tokens. It is
    /// not given for a pattern with anchors, since it would not be the whole truth.
    pub fn dfa(&self, matcher: usize) -> Option<&Dfa> {
        self.resolved.get(matcher).filter(|it| it.anchors == Anchors::default())?.form.dfa()
    }

    /// The automaton of what follows its `!`.
    pub fn not_before_dfa(&self, matcher: usize) -> Option<&Dfa> {
        self.resolved.get(matcher)?.not_before.dfa()
    }

    /// The functions that belong in the tables' `thens`.
    pub fn thens(&self) -> impl Iterator<Item = &syn::Path> {
        self.resolved.iter().filter_map(|token| token.then.as_ref())
    }
}

/// The literals in rules that are words, and that some pattern token in a rule also matches.
fn keywords(grammar: &Grammar, resolved: &[Resolved]) -> Vec<TokenId> {
    let in_rules = || grammar.tokens.iter().enumerate().filter(|(_, token)| token.in_rule);
    let patterns: Vec<&Form> = in_rules()
        .filter(|(_, token)| token.literal().is_none())
        .map(|(index, _)| &resolved[index].form)
        .collect_vec();
    let is_keyword = |&id: &TokenId| {
        grammar.tokens[id].literal().is_some_and(|text| {
            regex::is_word(text)
                && patterns.iter().any(|form| form.matches(text, grammar.ignores_case(id)))
        })
    };
    in_rules().map(|(index, _)| TokenId::new(index)).filter(is_keyword).collect_vec()
}
