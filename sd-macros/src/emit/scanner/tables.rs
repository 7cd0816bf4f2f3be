//! Writes the table scanner's data.

use proc_macro2::{Literal, TokenStream};
use sd_grammar::runtime::{Anchors, Extent, Matcher, Recognizer, Shape, Word};

use super::{Scanner, item};
use crate::emit::tables::number_table;
use crate::source_text::numbers;
use crate::streams::PushStream;

impl Scanner<'_> {
    pub(super) fn lexicon_items(&self) -> TokenStream {
        let (rt, tables) = (&self.rt, &self.tables);
        if tables.matchers.is_empty() {
            return code! { static __sd_LEXICON: #rt::Lexicon<'static> = #rt::Lexicon::EMPTY; };
        }
        let thens = (0..self.lexicon.thens().count()).map(|index| item("THEN", index));
        let matchers = tables.matchers.iter().map(|matcher| self.matcher(matcher));
        let recognizers = tables.recognizers.iter().map(|recognizer| {
            let Recognizer { moves, classes, first_accepting, ranges } = *recognizer;
            let ranges = self.extent(ranges);
            code! {
                #rt::Recognizer {
                    moves: #moves, classes: #classes, first_accepting: #first_accepting, ranges: #ranges,
                }
            }
        });
        let [starts, starters, contender_starts, contenders, ranges] = [
            tables.starts,
            tables.starters,
            tables.contender_starts,
            tables.contenders,
            tables.ranges,
        ]
        .map(|words| number_table(&code! { ::core::primitive::u32 }, words));
        let moves = number_table(&code! { ::core::primitive::u16 }, tables.moves);
        let ascii_classes = Literal::byte_string(tables.ascii_classes);
        let dictionary = self.dictionary();
        let word_characters = self.extent(tables.word_characters);
        let folds = tables.folds.iter().map(|(case, folded)| code! { (#case, #folded) });
        let direct_and_gaps = self.direct_and_gaps();
        let (first_skip, strings, ignore_case) =
            (tables.first_skip, tables.strings, tables.ignore_case);
        code! {
            static __sd_LEXICON: #rt::Lexicon<'static> = #rt::Lexicon {
                matchers: &[#(#matchers),*],
                first_skip: #first_skip,
                starts: #starts,
                starters: #starters,
                contender_starts: #contender_starts,
                contenders: #contenders,
                recognizers: &[#(#recognizers),*],
                ascii_classes: #ascii_classes,
                ranges: #ranges,
                moves: #moves,
                strings: #strings,
                dictionary: #dictionary,
                word_characters: #word_characters,
                ignore_case: #ignore_case,
                folds: &[#(#folds),*],
                thens: &[#(#thens),*],
                #direct_and_gaps
            };
        }
    }

    fn dictionary(&self) -> TokenStream {
        let (rt, dictionary) = (&self.rt, &self.tables.dictionary);
        let words = dictionary.words.iter().map(|word| {
            let Word { head, text: Extent(start, end), keyword } = *word;
            code! { #rt::Word::new(#head, #start, #end, #keyword) }
        });
        let slots = number_table(&code! { ::core::primitive::u32 }, dictionary.slots);
        let subtracted = numbers(dictionary.subtracted);
        let longest = Literal::usize_unsuffixed(dictionary.longest);
        code! {
            #rt::Dictionary {
                words: &[#(#words),*], slots: #slots, longest: #longest, subtracted: &[#subtracted],
            }
        }
    }

    fn matcher(&self, matcher: &Matcher) -> TokenStream {
        if let Shape::Literal(Extent(start, end)) = matcher.shape
            && *matcher == Matcher::keyword(start, end)
        {
            let rt = &self.rt;
            return code! { #rt::Matcher::keyword(#start, #end) };
        }
        let (rt, shape) = (&self.rt, self.shape(matcher.shape));
        let mut fields = TokenStream::new();
        if let Some(then) = matcher.then {
            fields.push(code! { then: ::core::option::Option::Some(#then), });
        }
        if !matcher.minus.is_empty() {
            let minus = self.extent(matcher.minus);
            fields.push(code! { minus: #minus, });
        }
        if matcher.minus_any_case != Shape::Never {
            let words = self.shape(matcher.minus_any_case);
            fields.push(code! { minus_any_case: #words, });
        }
        if matcher.not_before != Shape::Never {
            let not_before = self.shape(matcher.not_before);
            fields.push(code! { not_before: #not_before, });
        }
        fields.extend(matcher.keyword.then(|| code! { keyword: true, }));
        fields.extend(matcher.immediate.then(|| code! { immediate: true, }));
        let plain = code! { #rt::Matcher::of(#shape) };
        if fields.is_empty() {
            plain
        } else {
            code! { #rt::Matcher { #fields ..#plain } }
        }
    }

    pub(super) fn shape(&self, shape: Shape) -> TokenStream {
        let rt = &self.rt;
        match shape {
            Shape::Never => code! { #rt::Shape::Never },
            Shape::Pattern(index) => code! { #rt::Shape::Pattern(#index) },
            Shape::Anchored(index, Anchors(bits)) => {
                code! { #rt::Shape::Anchored(#index, #rt::Anchors(#bits)) }
            }
            Shape::Literal(text) => {
                let text = self.extent(text);
                code! { #rt::Shape::Literal(#text) }
            }
            Shape::Nested(open, close) => {
                let (open, close) = (self.extent(open), self.extent(close));
                code! { #rt::Shape::Nested(#open, #close) }
            }
        }
    }

    pub(super) fn extent(&self, Extent(start, end): Extent) -> TokenStream {
        let rt = &self.rt;
        code! { #rt::Extent(#start, #end) }
    }
}
