//! Writes the code that tries one token or skip.

use proc_macro2::{Literal, TokenStream};
use sd_grammar::lexicon::Dfa;
use sd_grammar::model::TokenId;
use sd_grammar::runtime::{ENDS_NAME, Extent, Matcher, STARTS_NAME, Shape};

use super::{Scanner, inline_when_optimized, item};
use crate::streams::PushStream;

impl Scanner<'_> {
    /// An expression for the end of the match at `at`, `NO_MATCH` or `GIVE_UP`. The byte at `at`
    /// is one that the matcher can start with. One with `then` may also raise `declined`, and one
    /// that subtracts needs the `Lookup` called `word`.
    pub(super) fn attempt(&self, index: usize) -> TokenStream {
        let (matcher, function) = (&self.tables.matchers[index], item("token", index));
        if !matcher.has_conditions() {
            return self.shape_end(index);
        }
        let word = (!matcher.minus.is_empty()).then(|| code! { word, });
        let declined = matcher.then.map(|_| code! { &mut declined });
        code! { #function(text, at, #word #declined) }
    }

    /// Whether every match of it that starts with an ASCII byte is just that byte.
    pub(super) fn takes_single_bytes(&self, index: usize) -> bool {
        let is_one_class = |dfa: &Dfa| {
            let mut later =
                (0..dfa.states()).filter(|&state| state != Dfa::START && state != Dfa::DEAD);
            !dfa.row(Dfa::START).contains(&(Dfa::START as u16))
                && later.all(|state| dfa.row(state).iter().all(|&next| next as usize == Dfa::DEAD))
        };
        self.is_one_byte(index)
            || !self.tables.matchers[index].has_conditions()
                && self.lexicon.dfa(index).is_some_and(is_one_class)
    }

    /// The second byte of every match, if it is a literal that has one and nothing else counts.
    pub(super) fn second_byte(&self, index: u32) -> Option<u8> {
        let matcher = self.tables.matchers.get(index as usize)?;
        let Shape::Literal(text) = matcher.shape else { return None };
        let is_plain = !(matcher.has_conditions() || matcher.immediate || self.folds(text));
        self.tables.strings[text.range()].as_bytes().get(1).copied().filter(|_| is_plain)
    }

    /// Whether the first byte is the whole match.
    pub(super) fn is_one_byte(&self, index: usize) -> bool {
        let matcher = &self.tables.matchers[index];
        !matcher.has_conditions()
            && matches!(matcher.shape, Shape::Literal(it) if it.range().len() == 1 && !self.folds(it))
    }

    pub(super) fn matcher_items(&self) -> TokenStream {
        let (rt, mut items) = (&self.rt, TokenStream::new());
        if !self.hashed.is_empty() {
            // Inlined here, the lookup has the dictionary's sizes as constants.
            items.push(code! {
                #[inline]
                fn __sd_word(text: &::core::primitive::str, at: ::core::primitive::usize) -> #rt::Lookup {
                    __sd_LEXICON.word_at(text, at)
                }
            });
        }
        for (index, matcher) in self.tables.matchers.iter().enumerate() {
            if let Some(dfa) = self.lexicon.dfa(index) {
                items.push(self.automaton(&item("pattern", index), dfa, matcher.shape, true));
            }
            if let Some(dfa) = self.lexicon.not_before_dfa(index) {
                items.push(self.automaton(&item("next", index), dfa, matcher.not_before, false));
            }
            if matcher.has_conditions() && !self.hashed.contains(TokenId::new(index)) {
                items.push(self.conditional(index, matcher));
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
            Shape::Anchored(..) | Shape::Nested(..) | Shape::Never => {
                let shape = self.shape(shape);
                code! { __sd_LEXICON.match_shape(#shape, text, at) }
            }
        }
    }

    fn conditional(&self, index: usize, matcher: &Matcher) -> TokenStream {
        let rt = &self.rt;
        let refuse = code! { return #rt::give_up_if_far(at, #rt::NO_MATCH, end); };
        let mut checks = TokenStream::new();
        let word = (!matcher.minus.is_empty()).then(|| code! { word: #rt::Lookup, });
        let declined = matcher.then.map(|_| code! { declined: &mut ::core::primitive::usize });
        if let Some(then) = matcher.then {
            let then = item("THEN", then as usize);
            checks.push(code! {
                let extended = #rt::call_then(#then, text, at, end);
                if extended == #rt::NO_MATCH {
                    *declined = ::core::cmp::max(*declined, end);
                    #refuse
                }
                let end = extended;
            });
        }
        if matcher.keyword {
            checks.push(code! { if __sd_LEXICON.is_word_at(text, end) { return #rt::NO_MATCH; } });
        }
        if !matcher.minus.is_empty() {
            let minus = self.extent(matcher.minus);
            checks
                .push(code! { if __sd_LEXICON.subtracts(#minus, text, at, end, word) { #refuse } });
        }
        if matcher.minus_any_case != Shape::Never {
            let words = self.shape(matcher.minus_any_case);
            checks.push(code! { if __sd_LEXICON.is_whole(#words, &text[at..end]) { #refuse } });
        }
        if matcher.not_before != Shape::Never {
            let next = item("next", index);
            checks.push(code! {
                let next = #next(text, end);
                if next != #rt::NO_MATCH {
                    return #rt::give_up_if_far(at, #rt::NO_MATCH, next);
                }
            });
        }
        let (name, mut shape_end) = (item("token", index), self.shape_end(index));
        let mut inline = code! { #[inline] };
        if word.is_some()
            && let Some(roles) = self.lexicon.dfa(index).and_then(name_roles)
        {
            let roles = Literal::byte_string(&roles);
            shape_end =
                code! { if word.is_whole_name(text, at, #roles) { word.end } else { #shape_end } };
            inline = inline_when_optimized();
        }
        code! {
            #inline
            fn #name(
                text: &::core::primitive::str,
                at: ::core::primitive::usize,
                #word #declined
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

    /// Whether other texts than its own may match the literal.
    fn folds(&self, text: Extent) -> bool {
        let mut bytes = self.tables.strings[text.range()].bytes();
        self.tables.ignore_case && bytes.any(|it| it.is_ascii_alphabetic() || !it.is_ascii())
    }

    fn bytes(&self, text: Extent) -> Literal {
        Literal::byte_string(self.tables.strings[text.range()].as_bytes())
    }
}

/// The table for the runtime's `is_whole_name`, if the automaton has a state for the rest of a name.
fn name_roles(dfa: &Dfa) -> Option<[u8; 256]> {
    let classes = dfa.ascii_classes();
    let next =
        |state: usize, byte: u8| dfa.row(state)[usize::from(classes[usize::from(byte)])] as usize;
    let in_words = || (0..128).filter(|byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_');
    let is_rest =
        |&state: &usize| dfa.accepts(state) && in_words().all(|byte| next(state, byte) == state);
    let rest = in_words().map(|byte| next(Dfa::START, byte)).find(is_rest)?;
    let mut roles = [0; 256];
    for byte in 0..128 {
        let starts = if next(Dfa::START, byte) == rest { STARTS_NAME } else { 0 };
        let ends = if next(rest, byte) == Dfa::DEAD { ENDS_NAME } else { 0 };
        roles[usize::from(byte)] = starts | ends;
    }
    Some(roles)
}
