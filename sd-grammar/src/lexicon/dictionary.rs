//! Builds the hash table in which the scanner finds keywords and subtracted words.

use super::folding;
use super::resolve::{Form, Resolved};
use crate::collections::{CollectVec, Map, Set};
use crate::model::Grammar;
use crate::runtime::{self, ABSENT, Extent, MAX_HASHED_KEYWORD, Matcher, Shape, Word};

/// At least this many slots for each word, so that most other names meet a free slot at once.
const SLOTS_PER_WORD: usize = 3;

/// What a [`runtime::Dictionary`] borrows.
#[derive(Clone, Default)]
pub struct Dictionary {
    words: Vec<Word>,
    slots: Vec<u32>,
    longest: usize,
    subtracted: Vec<u64>,
}

struct Builder<'a> {
    dictionary: Dictionary,
    strings: &'a mut String,
    ignore_case: bool,
    hashes: Vec<usize>,
    /// The index of each word, by its folded text and by each spelling that the grammar has.
    indices: Map<String, usize>,
}

impl Dictionary {
    /// Fills in the `minus` of the matchers, and adds the words that `strings` lacks.
    pub fn new(
        grammar: &Grammar,
        resolved: &[Resolved],
        matchers: &mut [Matcher],
        strings: &mut String,
    ) -> Dictionary {
        let keywords = hashed_keywords(grammar, resolved, matchers, strings);
        let mut builder = Builder {
            dictionary: Dictionary::default(),
            strings,
            ignore_case: grammar.module.ignore_case,
            hashes: Vec::new(),
            indices: Map::new(),
        };
        for (keyword, spelling, text) in keywords {
            let index = builder.add(text, keyword);
            builder.indices.insert(spelling.to_owned(), index);
        }
        for (token, matcher) in resolved.iter().zip(matchers) {
            if !token.minus.is_empty() {
                matcher.minus = builder.set_of(&token.minus);
            }
        }
        builder.fill_slots()
    }

    pub fn keywords(&self) -> impl Iterator<Item = u32> {
        self.words.iter().map(|word| word.keyword).filter(|&keyword| keyword != ABSENT)
    }

    pub fn lend(&self) -> runtime::Dictionary<'_> {
        let Dictionary { words, slots, longest, subtracted } = self;
        runtime::Dictionary { words, slots, longest: *longest, subtracted }
    }
}

impl Builder<'_> {
    fn add(&mut self, text: Extent, keyword: u32) -> usize {
        let (folded, dictionary) = (&self.strings[text.range()], &mut self.dictionary);
        let (head, hash) = Word::head_and_hash(folded.bytes());
        dictionary.longest = dictionary.longest.max(longest_spelling(folded, self.ignore_case));
        dictionary.words.push(Word { head, text, keyword });
        self.hashes.push(hash);
        self.indices.insert(folded.to_owned(), self.hashes.len() - 1);
        self.hashes.len() - 1
    }

    fn index_of(&mut self, spelling: &str) -> usize {
        if let Some(&index) = self.indices.get(spelling) {
            return index;
        }
        let folded = folding::fold(spelling, self.ignore_case);
        self.indices.get(&folded).copied().unwrap_or_else(|| {
            let start = self.strings.len() as u32;
            self.strings.push_str(&folded);
            self.add(Extent(start, self.strings.len() as u32), ABSENT)
        })
    }

    fn set_of(&mut self, words: &[String]) -> Extent {
        let start = self.dictionary.subtracted.len();
        for word in words {
            let index = self.index_of(word);
            let bits = &mut self.dictionary.subtracted;
            bits.resize(bits.len().max(start + index / 64 + 1), 0);
            bits[start + index / 64] |= 1 << (index % 64);
        }
        Extent(start as u32, self.dictionary.subtracted.len() as u32)
    }

    fn fill_slots(self) -> Dictionary {
        let mut slots = vec![0; (self.hashes.len() * SLOTS_PER_WORD).next_power_of_two()];
        let mask = slots.len() - 1;
        for (mut slot, entry) in self.hashes.into_iter().zip(1..) {
            while slots[slot & mask] != 0 {
                slot += 1;
            }
            slots[slot & mask] = entry;
        }
        Dictionary { slots, ..self.dictionary }
    }
}

/// The keywords for which the word alone says that they match and win every tie: each with its
/// spelling, and its folded text in `strings`. The rest are tried one by one.
fn hashed_keywords<'r>(
    grammar: &Grammar,
    resolved: &'r [Resolved],
    matchers: &[Matcher],
    strings: &str,
) -> Vec<(u32, &'r str, Extent)> {
    let mut seen = Set::new();
    let mut keywords = Vec::new();
    let overlaps = grammar.tokens.iter().filter_map(|token| token.overlap_of);
    let overlapped: Vec<usize> = overlaps.map(|overlap| overlap.literal.index()).collect_vec();
    for (index, (token, matcher)) in resolved.iter().zip(matchers).enumerate() {
        let (Form::Literal(spelling), Shape::Literal(text)) = (&token.form, matcher.shape) else {
            continue;
        };
        let folded = &strings[text.range()];
        // Of two literals with one text, the earlier wins the tie.
        if seen.insert(folded)
            && token.keyword
            && !token.immediate
            && !overlapped.contains(&index)
            && token.minus.is_empty()
            && longest_spelling(folded, grammar.module.ignore_case) <= MAX_HASHED_KEYWORD
        {
            keywords.push((index as u32, spelling.as_str(), text));
        }
    }
    keywords
}

/// The most bytes that a text takes which folds to this one.
fn longest_spelling(folded: &str, ignore_case: bool) -> usize {
    if !ignore_case {
        return folded.len();
    }
    folded.chars().map(folding::widest_case).sum()
}
