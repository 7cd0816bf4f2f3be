//! Writes the scanner as direct code.
//!
//! The generated scanner takes only the decisions that need neither the stack nor the budget.
//! Anything else it answers with `NO_TOKEN`, and the parser asks the table scanner.

mod automaton;
mod contest;
mod dispatch;
mod gaps;
mod matchers;
mod tables;
mod thens;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use sd_grammar::bits::TokenSet;
use sd_grammar::collections::CollectVec;
use sd_grammar::lexicon::Lexicon;
use sd_grammar::model::{Grammar, TokenId};
use sd_grammar::runtime::{self, Skips};

use crate::streams::PushStream;

pub use self::thens::{then_indices, then_items};

/// In a grammar with more tokens, every site calls one shared function.
const MAX_TOKENS_TO_INLINE: usize = 40;
/// How many candidates an inlined site may have, and all of them together.
const MAX_INLINE_CANDIDATES: usize = 16;
const MAX_INLINE_TOTAL: usize = 400;

pub struct Scanner<'a> {
    lexicon: &'a Lexicon,
    tables: runtime::Lexicon<'a>,
    rt: TokenStream,
    /// The keywords that the dictionary finds, which get no code.
    hashed: TokenSet,
    /// What is left of [`MAX_INLINE_TOTAL`].
    inline_allowance: usize,
    /// The sets that have a function of their own, and those that are data for the shared one.
    inlined: Vec<Sets>,
    shared: Vec<Sets>,
}

#[derive(PartialEq)]
struct Sets {
    candidates: TokenSet,
    /// The candidates that are viable whatever the stack holds.
    certain: TokenSet,
}

impl<'a> Scanner<'a> {
    /// `rt` is the path of the runtime's private module.
    pub fn new(grammar: &Grammar, lexicon: &'a Lexicon, rt: &TokenStream) -> Self {
        let tokens = grammar.tokens.iter().filter(|token| token.in_rule).count();
        let tables = lexicon.lend();
        let keywords = tables.dictionary.words.iter().map(|word| word.keyword);
        Scanner {
            lexicon,
            tables,
            hashed: keywords.filter(|&it| it != runtime::ABSENT).map(TokenId).collect(),
            rt: rt.clone(),
            inline_allowance: if tokens <= MAX_TOKENS_TO_INLINE { MAX_INLINE_TOTAL } else { 0 },
            inlined: Vec::new(),
            shared: Vec::new(),
        }
    }

    /// A constant expression for the runtime's `Lexicon`. It needs [`Scanner::items`] in scope.
    pub fn tables(&self) -> TokenStream {
        code! { __sd_LEXICON }
    }

    /// An expression for the `Lexeme` of `text` at or after `from`.
    ///
    /// Its kind is `NO_TOKEN` if the table scanner must decide, as it must whenever there is work
    /// to charge to the budget. If nothing else matches, it may be a token that is no candidate.
    pub fn scan(&mut self, candidates: &TokenSet, certain: &TokenSet) -> TokenStream {
        self.scan_in(self.module_skips(), candidates, certain)
    }

    fn scan_in(&mut self, skips: Skips, candidates: &TokenSet, certain: &TokenSet) -> TokenStream {
        let sets = Sets { candidates: candidates.clone(), certain: certain.clone() };
        let size = candidates.len() + 1;
        if skips == self.module_skips()
            && size <= self.inline_allowance.min(MAX_INLINE_CANDIDATES + 1)
        {
            self.inline_allowance -= size;
            let function = item("scan", intern(&mut self.inlined, sets));
            return code! { #function(text, from) };
        }
        let index = Literal::usize_unsuffixed(intern(&mut self.shared, sets));
        let (rt, Skips { sure, possible }) = (&self.rt, skips);
        let skips =
            self.has_scopes().then(|| code! { &#rt::Skips { sure: #sure, possible: #possible } });
        code! { __sd_scan_set(text, from, #index, #skips) }
    }

    /// The skips of each scope, the module's first. Empty if no rule has its own.
    fn scopes(&self) -> &'a [u64] {
        self.tables.gaps.map_or(&[], |gaps| gaps.scopes)
    }

    fn has_scopes(&self) -> bool {
        !self.scopes().is_empty()
    }

    fn module_skips(&self) -> Skips {
        Skips::of(self.scopes(), 1)
    }

    /// What the expressions refer to. They need [`then_items`] in scope.
    pub fn items(self) -> TokenStream {
        let mut items = self.lexicon_items();
        if !self.tables.matchers.is_empty() {
            items.push(self.matcher_items());
            items.push(self.dispatch_items());
        }
        items
    }
}

fn intern(known: &mut Vec<Sets>, sets: Sets) -> usize {
    known.iter().position(|other| *other == sets).unwrap_or_else(|| {
        known.push(sets);
        known.len() - 1
    })
}

fn item(kind: &str, index: usize) -> Ident {
    Ident::new(&format!("__sd_{kind}_{index}"), Span::mixed_site())
}

/// Inlining in a debug build would only make its frames and its build slower.
fn inline_when_optimized() -> TokenStream {
    code! { #[cfg_attr(not(debug_assertions), inline(always))] }
}

/// The first and last of each run in these ascending bytes.
fn byte_ranges(bytes: &[u8]) -> Vec<(u8, u8)> {
    let runs = bytes.chunk_by(|a, b| a + 1 == *b);
    runs.map(|run| (run[0], run[run.len() - 1])).collect_vec()
}

fn byte_pattern(bytes: &[u8]) -> TokenStream {
    let ranges = byte_ranges(bytes).into_iter().map(|(first, last)| {
        let (from, to) = (Literal::u8_unsuffixed(first), Literal::u8_unsuffixed(last));
        if first == last {
            code! { #from }
        } else {
            code! { #from..=#to }
        }
    });
    code! { #(#ranges)|* }
}

/// Each distinct answer, with the bytes that get it.
fn group_bytes<T: PartialEq>(answer: impl Fn(u8) -> T) -> Vec<(T, Vec<u8>)> {
    let mut groups: Vec<(T, Vec<u8>)> = Vec::new();
    let mut current = 0;
    for byte in 0..=255 {
        let answer = answer(byte);
        if groups.get(current).is_none_or(|group| group.0 != answer) {
            current = groups.iter().position(|group| group.0 == answer).unwrap_or(groups.len());
        }
        match groups.get_mut(current) {
            Some(group) => group.1.push(byte),
            None => groups.push((answer, vec![byte])),
        }
    }
    groups
}
