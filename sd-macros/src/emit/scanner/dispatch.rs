//! Writes the loop that skips, and picks a token by its first byte.

use proc_macro2::{Literal, TokenStream};
use sd_grammar::bits::TokenSet;
use sd_grammar::model::TokenId;
use sd_grammar::runtime::ANY_KEYWORD;

use super::{Scanner, Sets, byte_pattern, group_bytes, inline_when_optimized, item};
use crate::source_text::numbers;
use crate::streams::PushStream;

impl Scanner<'_> {
    pub(super) fn dispatch_items(&self) -> TokenStream {
        let (rt, words) = (&self.rt, self.words_in_a_set());
        let parameters = code! { text: &::core::primitive::str, from: ::core::primitive::u32 };
        let mut items = TokenStream::new();
        for (index, sets) in self.inlined.iter().enumerate() {
            let (name, inline) = (item("scan", index), inline_when_optimized());
            let (certain, body) = (self.set(&sets.certain), self.dispatch(Some(sets)));
            let candidates = sets.candidates.iter().any(|it| self.hashed.contains(it)).then(|| {
                let set = self.set(&sets.candidates);
                code! { let candidates = #rt::TokenSet(&#set); }
            });
            items.push(code! {
                #inline
                fn #name(#parameters) -> #rt::Lexeme {
                    let certain = #rt::TokenSet(&#certain);
                    #candidates
                    #body
                }
            });
        }
        let pairs = self.shared.iter().map(|sets| {
            let (candidates, certain) = (self.set(&sets.candidates), self.set(&sets.certain));
            code! { [#candidates, #certain] }
        });
        let (count, body) = (self.shared.len(), self.dispatch(None));
        let inline = inline_when_optimized();
        let skips = self.has_scopes().then(|| code! { skips });
        let skips_parameter = self.has_scopes().then(|| code! { skips: &#rt::Skips });
        let set = code! { [::core::primitive::u64; #words] };
        items.push(code! {
            static __sd_SETS: [[#set; 2]; #count] = [#(#pairs),*];
            #[inline(never)]
            fn __sd_scan(#parameters, candidates: &#set, certain: ::core::option::Option<&#set>, #skips_parameter) -> #rt::Lexeme {
                let (candidates, marks_contests) = (#rt::TokenSet(candidates), certain.is_none());
                let certain = #rt::TokenSet(certain.unwrap_or(&[0; #words]));
                #body
            }
            #inline
            fn __sd_scan_set(#parameters, index: ::core::primitive::usize, #skips_parameter) -> #rt::Lexeme {
                let [candidates, certain] = &__sd_SETS[index];
                __sd_scan(text, from, candidates, ::core::option::Option::Some(certain), #skips)
            }
            fn __sd_scan_for_tables(#parameters, candidates: &[::core::primitive::u64], skips: &#rt::Skips) -> #rt::Lexeme {
                __sd_scan(text, from, #rt::present(candidates.first_chunk()), ::core::option::Option::None, #skips)
            }
        });
        items
    }

    /// Without `sets`, the code looks them up in `candidates`.
    fn dispatch(&self, sets: Option<&Sets>) -> TokenStream {
        let rt = &self.rt;
        let groups = group_bytes(|byte| self.contenders(byte, sets));
        let (mut arms, mut blanks, mut group_of) = (TokenStream::new(), None, [0; 256]);
        for ((contenders, bytes), group) in groups.iter().zip(0..=u8::MAX) {
            bytes.iter().for_each(|&byte| group_of[usize::from(byte)] = group);
            let code = match contenders[..] {
                [] => continue,
                [only] if self.needs_no_contest(only) => {
                    let check = self.skip_bit(only).filter(|_| sets.is_none());
                    let check = check.map(|bit| code! { if skips.sure & #bit == 0 { break; } });
                    let take = self.alone(only, bytes);
                    code! { #check #take }
                }
                _ => self.contest(contenders, sets.is_none()),
            };
            if sets.is_some() {
                let pattern = byte_pattern(bytes);
                arms.push(code! { #pattern => { #code } });
            } else if bytes.contains(&b' ')
                && matches!(contenders[..], [only] if self.is_skip(only))
            {
                // Blanks come before most tokens, and a branch is foreseen better than a jump.
                blanks = Some(code! { if group == #group { #code continue; } });
            } else {
                if bytes.contains(&b' ') {
                    blanks = self
                        .unopposed_blanks(contenders, bytes)
                        .map(|code| code! { if group == #group #code });
                }
                arms.push(code! { #group => { #code } });
            }
        }
        // Ranges of bytes are tested one by one, which is slow where there are many.
        let choice = if sets.is_some() {
            code! { match bytes[at] { #arms _ => break } }
        } else {
            let group_of = Literal::byte_string(&group_of);
            code! {
                let group = #group_of[bytes[at] as ::core::primitive::usize];
                #blanks
                match group { #arms _ => break }
            }
        };
        code! {
            let bytes = text.as_bytes();
            let mut at = from as ::core::primitive::usize;
            loop {
                if at >= bytes.len() {
                    return #rt::lexeme(#rt::END.0, at, at);
                }
                #choice
            }
            #rt::lexeme(#rt::NO_TOKEN.0, at, at)
        }
    }

    /// The rest of a condition and a block, for a skip whose rivals are seldom candidates, as the text of
    /// a string is.
    fn unopposed_blanks(&self, contenders: &[u32], bytes: &[u8]) -> Option<TokenStream> {
        let (&skip, tokens) = contenders.split_last()?;
        let is_a_token = |&it: &u32| it < self.tables.first_skip;
        (self.is_skip(skip) && self.needs_no_contest(skip) && tokens.iter().all(is_a_token)).then(|| {
            let in_force = self.skip_bit(skip).map(|bit| code! { && skips.sure & #bit != 0 });
            let take = self.alone(skip, bytes);
            code! { #in_force && !(false #(| candidates.contains(#tokens))*) { #take continue; } }
        })
    }

    /// What is tried at a site where this byte comes.
    fn contenders(&self, byte: u8, sets: Option<&Sets>) -> Vec<u32> {
        let mut contenders = self.tables.contenders_of(byte).to_vec();
        if let Some(Sets { candidates, .. }) = sets {
            // Such code is written only for the module's own skips.
            let in_force = self.module_skips().sure;
            contenders.retain(|&it| self.skip_bit(it).is_none_or(|bit| in_force & bit != 0));
            let is_keyword = |kind: TokenId| self.hashed.contains(kind);
            contenders.retain(|&it| match it {
                ANY_KEYWORD => candidates.iter().any(is_keyword),
                _ => self.is_skip(it) || candidates.contains(TokenId(it)),
            });
        }
        contenders
    }

    /// The code for the bytes that only one token or skip starts with.
    fn alone(&self, matcher: u32, bytes: &[u8]) -> TokenStream {
        let (rt, index) = (&self.rt, matcher as usize);
        if self.is_skip(matcher) && bytes.is_ascii() && self.takes_single_bytes(index) {
            // Grammars from ANTLR skip blanks one at a time.
            let run = self.run(bytes);
            return code! { at += 1; #run };
        }
        let (word, attempt) = (self.word(&[matcher]), self.attempt(index));
        let check = (!self.is_one_byte(index)).then(|| code! { if !#rt::is_match(end) { break; } });
        let take = match self.is_skip(matcher) {
            true => code! { at = end; },
            false => code! { return #rt::lexeme(#matcher, at, end); },
        };
        code! { #word let end = #attempt; #check #take }
    }

    /// Whether it may be tried without asking if it is a candidate.
    fn needs_no_contest(&self, matcher: u32) -> bool {
        let matcher = self.tables.matchers.get(matcher as usize);
        matcher.is_some_and(|matcher| !matcher.immediate && matcher.then.is_none())
    }

    pub(super) fn is_skip(&self, matcher: u32) -> bool {
        matcher >= self.tables.first_skip && matcher != ANY_KEYWORD
    }

    /// The bit of a skip that some scope does not have.
    pub(super) fn skip_bit(&self, matcher: u32) -> Option<u64> {
        let is_scoped_skip = self.has_scopes() && self.is_skip(matcher);
        let bit = is_scoped_skip.then(|| 1 << (matcher - self.tables.first_skip));
        bit.filter(|bit| self.scopes().iter().any(|skips| skips & bit == 0))
    }

    pub(super) fn words_in_a_set(&self) -> usize {
        (self.tables.first_skip as usize).div_ceil(64)
    }

    fn set(&self, set: &TokenSet) -> TokenStream {
        let mut words = set.words().to_vec();
        words.resize(self.words_in_a_set(), 0);
        let words = numbers(&words);
        code! { [#words] }
    }
}
