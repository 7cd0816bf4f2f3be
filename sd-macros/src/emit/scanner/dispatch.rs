//! Writes the loop that skips, and picks a token by its first byte.

use proc_macro2::{Literal, TokenStream};
use sd_grammar::bits::TokenSet;
use sd_grammar::model::TokenId;

use super::tables::numbers;
use super::{Scanner, Sets, byte_pattern, group_bytes, inline_when_optimized, item};

impl Scanner<'_> {
    pub(super) fn dispatch_items(&self) -> TokenStream {
        let (rt, words) = (&self.rt, self.words_in_a_set());
        let parameters = code! { text: &::core::primitive::str, from: ::core::primitive::u32 };
        let mut items = TokenStream::new();
        for (index, sets) in self.inlined.iter().enumerate() {
            let (name, inline) = (item("scan", index), inline_when_optimized());
            let (certain, body) = (self.set(&sets.certain), self.dispatch(Some(sets)));
            items.extend(code! {
                #inline
                fn #name(#parameters) -> #rt::Lexeme {
                    let certain = #rt::TokenSet(&#certain);
                    #body
                }
            });
        }
        let pairs = self.shared.iter().map(|sets| {
            let (candidates, certain) = (self.set(&sets.candidates), self.set(&sets.certain));
            code! { [#candidates, #certain] }
        });
        let (count, body) = (self.shared.len(), self.dispatch(None));
        let set = code! { [::core::primitive::u64; #words] };
        items.extend(code! {
            static __sd_SETS: [[#set; 2]; #count] = [#(#pairs),*];
            #[inline(never)]
            fn __sd_scan(#parameters, candidates: &#set, certain: &#set) -> #rt::Lexeme {
                let (candidates, certain) = (#rt::TokenSet(candidates), #rt::TokenSet(certain));
                #body
            }
            fn __sd_scan_for_tables(#parameters, candidates: &[::core::primitive::u64]) -> #rt::Lexeme {
                __sd_scan(text, from, #rt::present(candidates.first_chunk()), &[0; #words])
            }
        });
        items
    }

    /// Without `sets`, the code looks them up in `candidates`.
    fn dispatch(&self, sets: Option<&Sets>) -> TokenStream {
        let (rt, tables) = (&self.rt, &self.tables);
        let groups = group_bytes(|byte| {
            let (start, end) = (tables.starts[byte as usize], tables.starts[byte as usize + 1]);
            let mut contenders = tables.starters[start as usize..end as usize].to_vec();
            if let Some(sets) = sets {
                contenders.retain(|&it| self.is_skip(it) || sets.candidates.contains(TokenId(it)));
            }
            contenders
        });
        let mut arms = TokenStream::new();
        for (contenders, bytes) in &groups {
            let code = match contenders[..] {
                [] => continue,
                [only] if self.needs_no_contest(only) => self.alone(only),
                _ => self.contest(contenders, sets.is_none()),
            };
            let pattern = byte_pattern(bytes);
            arms.extend(code! { #pattern => { #code } });
        }
        code! {
            let bytes = text.as_bytes();
            let mut at = from as ::core::primitive::usize;
            loop {
                if at >= bytes.len() {
                    return #rt::lexeme(#rt::END.0, at, at);
                }
                match bytes[at] { #arms _ => break }
            }
            #rt::lexeme(#rt::NO_TOKEN.0, at, at)
        }
    }

    /// The code for a byte that only one token or skip starts with.
    fn alone(&self, matcher: u32) -> TokenStream {
        let (rt, attempt) = (&self.rt, self.attempt(matcher as usize));
        let check = (!self.is_one_byte(matcher as usize))
            .then(|| code! { if !#rt::is_match(end) { break; } });
        let take = match self.is_skip(matcher) {
            true => code! { at = end; },
            false => code! { return #rt::lexeme(#matcher, at, end); },
        };
        code! { let end = #attempt; #check #take }
    }

    /// The code that tries each of the contenders, which are in the order that breaks ties.
    fn contest(&self, contenders: &[u32], look_up: bool) -> TokenStream {
        let rt = &self.rt;
        let matchers = || contenders.iter().map(|&it| (it, &self.tables.matchers[it as usize]));
        let any_immediate = matchers().any(|(_, matcher)| matcher.immediate);
        let mut code = code! { let mut best = #rt::Best::NONE; };
        code.extend(any_immediate.then(|| code! { let mut may_skip = true; }));
        let any_then = matchers().any(|(_, matcher)| matcher.then.is_some());
        code.extend(any_then.then(|| code! { let mut declined = #rt::NO_MATCH; }));
        for (index, matcher) in matchers() {
            let attempt = self.attempt(index as usize);
            let mut offer = code! { best.offer(#index, #attempt); };
            if self.is_skip(index) {
                code.extend(if any_immediate {
                    code! { if may_skip { #offer } }
                } else {
                    offer
                });
                continue;
            }
            if matcher.immediate {
                offer = code! {
                    if at == from as ::core::primitive::usize && best.offer(#index, #attempt) {
                        if !certain.contains(#index) { break; }
                        may_skip = false;
                    }
                };
            }
            code.extend(if look_up {
                code! { if candidates.contains(#index) { #offer } }
            } else {
                offer
            });
        }
        code.extend(code! { if !#rt::is_match(best.end) { break; } });
        code.extend(any_then.then(|| code! { if declined > best.end { break; } }));
        if contenders.iter().any(|&it| self.is_skip(it)) {
            let first_skip = Literal::u32_unsuffixed(self.tables.first_skip);
            code.extend(code! { if best.kind >= #first_skip { at = best.end; continue; } });
        }
        code! {
            #code
            if best.matches > 1 && !certain.contains(best.kind) { break; }
            return #rt::lexeme(best.kind, at, best.end);
        }
    }

    /// Whether it may be tried without asking if it is a candidate.
    fn needs_no_contest(&self, matcher: u32) -> bool {
        let matcher = &self.tables.matchers[matcher as usize];
        !matcher.immediate && matcher.then.is_none()
    }

    fn is_skip(&self, matcher: u32) -> bool {
        matcher >= self.tables.first_skip
    }

    fn words_in_a_set(&self) -> usize {
        (self.tables.first_skip as usize).div_ceil(64)
    }

    fn set(&self, set: &TokenSet) -> TokenStream {
        let mut words = set.words().to_vec();
        words.resize(self.words_in_a_set(), 0);
        let words = numbers(&words);
        code! { [#words] }
    }
}
