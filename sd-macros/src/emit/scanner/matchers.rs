//! Writes the code that tries one token or skip.

use proc_macro2::{Literal, TokenStream};
use sd_grammar::runtime::{Extent, Matcher, Shape};

use super::{Scanner, inline_when_optimized, item};

/// Longer lists of subtracted words are searched in the tables.
const MAX_MATCHED_WORDS: usize = 128;

impl Scanner<'_> {
    /// An expression for the end of the match at `at`, `NO_MATCH` or `GIVE_UP`. The byte at `at`
    /// is one that the matcher can start with. One with `then` may also raise `declined`.
    pub(super) fn attempt(&self, index: usize) -> TokenStream {
        let (matcher, function) = (&self.tables.matchers[index], item("token", index));
        if matcher.then.is_some() {
            code! { #function(text, at, &mut declined) }
        } else if matcher.has_conditions() {
            code! { #function(text, at) }
        } else {
            self.shape_end(index)
        }
    }

    /// Whether the first byte is the whole match.
    pub(super) fn is_one_byte(&self, index: usize) -> bool {
        let matcher = &self.tables.matchers[index];
        !matcher.has_conditions()
            && matches!(matcher.shape, Shape::Literal(it) if it.range().len() == 1 && !self.folds(it))
    }

    pub(super) fn matcher_items(&self) -> TokenStream {
        let mut items = TokenStream::new();
        for (index, matcher) in self.tables.matchers.iter().enumerate() {
            if let Some(dfa) = self.lexicon.dfa(index) {
                items.extend(self.automaton(&item("pattern", index), dfa, matcher.shape, true));
            }
            if let Some(dfa) = self.lexicon.not_before_dfa(index) {
                items.extend(self.automaton(&item("next", index), dfa, matcher.not_before, false));
            }
            if matcher.has_conditions() {
                items.extend(self.conditional(index, matcher));
            }
        }
        items
    }

    fn shape_end(&self, index: usize) -> TokenStream {
        let (rt, shape) = (&self.rt, self.tables.matchers[index].shape);
        match shape {
            Shape::Literal(text) if self.folds(text) => {
                let (bytes, shape) = (self.bytes(text), self.shape(shape));
                code! { __sd_LEXICON.match_folded(#bytes, #shape, text, at) }
            }
            Shape::Literal(text) if text.range().len() == 1 => code! { at + 1 },
            Shape::Literal(text) => {
                let bytes = self.bytes(text);
                code! { #rt::match_literal(#bytes, text, at) }
            }
            Shape::Pattern(_) => {
                let function = item("pattern", index);
                code! { #function(text, at) }
            }
            Shape::Nested(..) | Shape::Never => {
                let shape = self.shape(shape);
                code! { __sd_LEXICON.match_shape(#shape, text, at) }
            }
        }
    }

    fn conditional(&self, index: usize, matcher: &Matcher) -> TokenStream {
        let rt = &self.rt;
        let refuse = code! { return #rt::give_up_if_far(at, #rt::NO_MATCH, end); };
        let (mut checks, mut parameter) = (TokenStream::new(), TokenStream::new());
        if let Some(then) = matcher.then {
            let then = item("THEN", then as usize);
            parameter = code! { declined: &mut ::core::primitive::usize };
            checks.extend(code! {
                let extended = #rt::call_then(#then, text, at, end);
                if extended == #rt::NO_MATCH {
                    *declined = ::core::cmp::max(*declined, end);
                    #refuse
                }
                let end = extended;
            });
        }
        if matcher.keyword {
            checks
                .extend(code! { if __sd_LEXICON.is_word_at(text, end) { return #rt::NO_MATCH; } });
        }
        if !matcher.minus.is_empty() {
            let is_subtracted = self.is_subtracted(matcher.minus);
            checks.extend(code! { let subtracted = #is_subtracted; if subtracted { #refuse } });
        }
        if matcher.not_before != Shape::Never {
            let next = item("next", index);
            checks.extend(code! {
                let next = #next(text, end);
                if next != #rt::NO_MATCH {
                    return #rt::give_up_if_far(at, #rt::NO_MATCH, next);
                }
            });
        }
        let inline = if matcher.keyword {
            inline_when_optimized()
        } else {
            code! { #[inline] }
        };
        let (name, shape_end) = (item("token", index), self.shape_end(index));
        code! {
            #inline
            fn #name(
                text: &::core::primitive::str,
                at: ::core::primitive::usize,
                #parameter
            ) -> ::core::primitive::usize {
                let end = #shape_end;
                if !#rt::is_match(end) {
                    return end;
                }
                #checks
                end
            }
        }
    }

    /// Whether the text from `at` to `end` is one of the words.
    fn is_subtracted(&self, minus: Extent) -> TokenStream {
        let (rt, words) = (&self.rt, &self.tables.words[minus.range()]);
        let minus = self.extent(minus);
        let by_tables = code! { __sd_LEXICON.is_subtracted(#minus, &text[at..end]) };
        if words.len() > MAX_MATCHED_WORDS {
            return by_tables;
        }
        let longest = words.iter().map(|word| word.range().len()).max().unwrap_or(0);
        let words = words.iter().map(|&word| self.bytes(word));
        let is_listed = code! { match word { #(#words)|* => true, _ => false } };
        if !self.tables.ignore_case {
            return code! { { let word = &text.as_bytes()[at..end]; #is_listed } };
        }
        code! {
            match #rt::lower_ascii(&text.as_bytes()[at..end], &mut [0; #longest + 1]) {
                ::core::option::Option::Some(word) => #is_listed,
                ::core::option::Option::None => #by_tables,
            }
        }
    }

    /// Whether other texts than its own may match the literal.
    fn folds(&self, text: Extent) -> bool {
        let mut bytes = self.tables.strings[text.range()].bytes();
        self.tables.ignore_case && bytes.any(|it| it.is_ascii_alphabetic() || !it.is_ascii())
    }

    fn bytes(&self, text: Extent) -> Literal {
        Literal::byte_string(self.tables.strings[text.range()].as_bytes())
    }
}
