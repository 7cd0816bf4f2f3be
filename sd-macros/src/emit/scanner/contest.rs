//! Writes the code for a byte that several tokens or skips start with.

use proc_macro2::{Literal, TokenStream};
use sd_grammar::collections::SortedMap;
use sd_grammar::runtime::ANY_KEYWORD;

use super::Scanner;
use crate::streams::{Joined, PushStream};

/// This many literals are told apart by their second byte, rather than tried in turn.
const MIN_LITERALS_TO_SWITCH: usize = 3;

impl Scanner<'_> {
    /// The code that tries each of the contenders, which are in the order that breaks ties.
    /// `is_shared` says that it is for the function that all sites share, which must look them up in
    /// `candidates`.
    pub(super) fn contest(&self, contenders: &[u32], is_shared: bool) -> TokenStream {
        let rt = &self.rt;
        let matchers = || contenders.iter().filter_map(|&it| self.tables.matchers.get(it as usize));
        let any_immediate = matchers().any(|matcher| matcher.immediate);
        let any_then = matchers().any(|matcher| matcher.then.is_some());
        let mut code = code! { let mut best = #rt::Best::NONE; };
        code.extend(any_immediate.then(|| code! { let mut may_skip = true; }));
        code.extend(any_then.then(|| code! { let mut declined = #rt::NO_MATCH; }));
        code.extend(self.word(contenders));
        let offer = |&index: &u32| self.offer(index, is_shared, any_immediate);
        for group in contenders.chunk_by(|&a, &b| self.is_literal(a) && self.is_literal(b)) {
            code.push(self.offers(group, offer));
        }
        code.push(code! { if !#rt::is_match(best.end) { break; } });
        code.extend(any_then.then(|| code! { if declined > best.end { break; } }));
        if contenders.iter().any(|&it| self.is_skip(it)) {
            let first_skip = Literal::u32_unsuffixed(self.tables.first_skip);
            let varies = is_shared && contenders.iter().any(|&it| self.skip_bit(it).is_some());
            let check = varies
                .then(|| code! { if skips.sure >> (best.kind - #first_skip) & 1 == 0 { break; } });
            code.push(code! { if best.kind >= #first_skip { #check at = best.end; continue; } });
        }
        let contested = match is_shared {
            true => code! { if !marks_contests { break; } best.kind |= #rt::CONTESTED; },
            false => code! { break; },
        };
        code! {
            #code
            if best.matches > 1 && !certain.contains(best.kind) { #contested }
            return #rt::lexeme(best.kind, at, best.end);
        }
    }

    /// Declares `word`, if one of the contenders needs it.
    pub(super) fn word(&self, contenders: &[u32]) -> Option<TokenStream> {
        if contenders.contains(&ANY_KEYWORD) {
            return Some(code! { let word = __sd_word(text, at); });
        }
        let subtracts = |&index: &u32| !self.tables.matchers[index as usize].minus.is_empty();
        let rt = &self.rt;
        contenders.iter().any(subtracts).then(|| code! { let word = #rt::Lookup::NONE; })
    }

    fn is_literal(&self, index: u32) -> bool {
        self.second_byte(index).is_some()
            || index != ANY_KEYWORD
                && !self.is_skip(index)
                && self.is_one_byte(index as usize)
                && !self.tables.matchers[index as usize].immediate
    }

    /// `group` is one contender, or plain literals. Only literals with one text can tie, and those
    /// keep their order.
    fn offers(&self, group: &[u32], offer: impl Fn(&u32) -> TokenStream) -> TokenStream {
        if group.iter().filter_map(|&it| self.second_byte(it)).count() < MIN_LITERALS_TO_SWITCH {
            return group.iter().map(offer).joined();
        }
        let mut by_second_byte: SortedMap<u8, TokenStream> = SortedMap::new();
        let mut single_bytes = TokenStream::new();
        for index in group {
            match self.second_byte(*index) {
                Some(byte) => by_second_byte.or_insert(byte, TokenStream::new()).push(offer(index)),
                None => single_bytes.push(offer(index)),
            }
        }
        let arms = by_second_byte.iter().map(|(byte, offers)| code! { #byte => { #offers } });
        code! { #single_bytes if at + 1 < bytes.len() { match bytes[at + 1] { #(#arms)* _ => {} } } }
    }

    fn offer(&self, index: u32, is_shared: bool, any_immediate: bool) -> TokenStream {
        if index == ANY_KEYWORD {
            return code! { if candidates.contains(word.keyword) { best.offer(word.keyword, word.end); } };
        }
        let attempt = self.attempt(index as usize);
        let offer = code! { best.offer(#index, #attempt); };
        if self.is_skip(index) {
            let offer = match self.skip_bit(index).filter(|_| is_shared) {
                Some(bit) => code! { if skips.possible & #bit != 0 { #offer } },
                None => offer,
            };
            return if any_immediate {
                code! { if may_skip { #offer } }
            } else {
                offer
            };
        }
        let offer = match self.tables.matchers[index as usize].immediate {
            true => code! {
                if at == from as ::core::primitive::usize && best.offer(#index, #attempt) {
                    if !certain.contains(#index) { break; }
                    may_skip = false;
                }
            },
            false => offer,
        };
        if is_shared {
            code! { if candidates.contains(#index) { #offer } }
        } else {
            offer
        }
    }
}
