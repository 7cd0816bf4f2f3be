//! Finds keywords and subtracted words by their hash.
//!
//! A keyword matches exactly where the whole run of `\w` characters spells it. So the run is read
//! and looked up once, however many keywords there are, and subtraction reuses the answer.

use super::matching::{FREE_LOOKAHEAD, NO_MATCH};
use super::runs::run_of_ranges;
use super::tables::{Extent, Lexicon};

/// In place of a matcher, a word or a slot's word, where there is none.
pub const ABSENT: u32 = u32::MAX;

/// The most bytes that a keyword may take in a text, to be found by its hash. A longer one is tried
/// like any literal, since reading it in vain is charged for.
pub const MAX_HASHED_KEYWORD: usize = FREE_LOOKAHEAD;

/// After this byte the pattern has matched, and goes on matching over ASCII `\w`.
pub const STARTS_NAME: u8 = 1;
/// No match goes on from there over this byte.
pub const ENDS_NAME: u8 = 2;

const ASCII_WORD_RANGES: u64 = u64::from_le_bytes(*b"09AZ__az");
const ONES: u64 = u64::MAX / 255;
const TOPS: u64 = ONES << 7;

/// A hash table of all keywords and subtracted words, folded if case is ignored.
#[derive(Clone, Copy, Debug)]
pub struct Dictionary<'a> {
    pub words: &'a [Word],
    /// For each slot, one more than an index into `words`, or 0. Their number is a power of two, and
    /// a word is in the first slot from its hash on that was free.
    pub slots: &'a [u32],
    /// The most bytes that any spelling of a word takes.
    pub longest: usize,
    /// Bit sets of `words`, one for each matcher that subtracts.
    pub subtracted: &'a [u64],
}

#[derive(Clone, Copy, Debug)]
pub struct Word {
    /// The first eight bytes, padded with zeros. For most words nothing else need be compared.
    pub head: u64,
    pub text: Extent,
    /// The keyword that is found through this word, or [`ABSENT`].
    pub keyword: u32,
}

/// What the dictionary says of the text from some start to `end`.
#[derive(Clone, Copy)]
pub struct Lookup {
    pub end: usize,
    /// An index into `words`, or [`ABSENT`].
    word: u32,
    pub keyword: u32,
    /// Whether that text is known to be all ASCII `\w`.
    is_plain: bool,
}

impl Lookup {
    /// Nothing was looked up.
    pub const NONE: Lookup = Lookup::absent(NO_MATCH);

    const fn absent(end: usize) -> Lookup {
        Lookup { end, word: ABSENT, keyword: ABSENT, is_plain: false }
    }

    /// Whether a pattern for names matches just this word, so that it need not read it again. For
    /// each byte, `roles` may have [`STARTS_NAME`] and [`ENDS_NAME`].
    #[inline(always)]
    pub fn is_whole_name(self, text: &str, start: usize, roles: &[u8; 256]) -> bool {
        let has = |at, role| {
            text.as_bytes().get(at).is_some_and(|&it: &u8| roles[usize::from(it)] & role != 0)
        };
        self.is_plain && has(start, STARTS_NAME) && has(self.end, ENDS_NAME)
    }
}

impl Word {
    pub const fn new(head: u64, start: u32, end: u32, keyword: u32) -> Word {
        Word { head, text: Extent(start, end), keyword }
    }

    /// The head and the hash of a folded text.
    pub fn head_and_hash(mut bytes: impl Iterator<Item = u8>) -> (u64, usize) {
        let mut next_chunk = || {
            let chunk = bytes.by_ref().take(8).enumerate();
            chunk.map(|(index, byte)| u64::from(byte) << (8 * index)).reduce(|low, high| low | high)
        };
        let head = next_chunk().unwrap_or(0);
        (head, finish(core::iter::from_fn(next_chunk).fold(mix(0, head), mix)))
    }
}

impl Dictionary<'_> {
    pub const EMPTY: Dictionary<'static> =
        Dictionary { words: &[], slots: &[0], longest: 0, subtracted: &[] };

    #[inline(always)]
    fn find(&self, hash: usize, end: usize, is_it: impl Fn(&Word) -> bool) -> Lookup {
        let mut slot = hash;
        loop {
            let index = self.slots[slot & (self.slots.len() - 1)].wrapping_sub(1);
            match self.words.get(index as usize) {
                Some(word) if is_it(word) => {
                    return Lookup { end, word: index, keyword: word.keyword, is_plain: false };
                }
                Some(_) => slot += 1,
                None => return Lookup::absent(end),
            }
        }
    }
}

impl Lexicon<'_> {
    /// Looks up the run of `\w` characters at `start`, unless it is longer than any keyword.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn word_at(&self, text: &str, start: usize) -> Lookup {
        // Without a bound, a long run that is split into short tokens would take quadratic time.
        let bytes = text.as_bytes();
        let near = &bytes[..bytes.len().min(start + MAX_HASHED_KEYWORD + 1)];
        let end = run_of_ranges::<ASCII_WORD_RANGES, true>(near, start);
        if end - start > MAX_HASHED_KEYWORD || near.get(end).is_some_and(|byte| !byte.is_ascii()) {
            return self.unusual_word_at(text, start, end);
        }
        Lookup { is_plain: true, ..self.look_up(text, start, end) }
    }

    /// The same, where the run is ASCII up to `end`.
    #[cold]
    fn unusual_word_at(&self, text: &str, start: usize, mut end: usize) -> Lookup {
        while end - start <= MAX_HASHED_KEYWORD {
            if !self.is_word_at(text, end) {
                return self.look_up_apart(text, start, end);
            }
            end = text.ceil_char_boundary(end + 1);
        }
        Lookup::NONE
    }

    /// Whether the text from `start` to `end` is in the set `minus`. `known` has the same start.
    #[inline(always)]
    pub fn subtracts(
        &self,
        minus: Extent,
        text: &str,
        start: usize,
        end: usize,
        known: Lookup,
    ) -> bool {
        let word = if end == known.end { known } else { self.look_up_apart(text, start, end) }.word;
        let bits = self.dictionary.subtracted[minus.range()].get(word as usize / 64);
        bits.is_some_and(|bits| bits >> (word % 64) & 1 != 0)
    }

    /// Whether `word` is in the set `minus`.
    pub fn is_subtracted(&self, minus: Extent, word: &str) -> bool {
        self.subtracts(minus, word, 0, word.len(), Lookup::NONE)
    }

    #[inline(never)]
    fn look_up_apart(&self, text: &str, start: usize, end: usize) -> Lookup {
        if end - start > self.dictionary.longest {
            Lookup::absent(end)
        } else if self.ignore_case && !text.as_bytes()[start..end].is_ascii() {
            self.look_up_folded(&text[start..end], end)
        } else {
            self.look_up(text, start, end)
        }
    }

    /// If case is ignored, the text from `start` to `end` must be ASCII.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn look_up(&self, text: &str, start: usize, end: usize) -> Lookup {
        let head = self.folded_chunk(text, start, end);
        if end - start > 8 {
            if end - start > self.dictionary.longest {
                return Lookup::absent(end);
            }
            return self.look_up_long(text, start, end, head);
        }
        let is_it =
            |word: &Word| word.head == head && (word.text.1 - word.text.0) as usize == end - start;
        self.dictionary.find(finish(mix(0, head)), end, is_it)
    }

    #[inline(never)]
    fn look_up_long(&self, text: &str, start: usize, end: usize, head: u64) -> Lookup {
        let rest = || (start + 8..end).step_by(8).map(|at| self.folded_chunk(text, at, end));
        self.dictionary.find(finish(rest().fold(mix(0, head), mix)), end, |word| {
            let known = word.text.range();
            let known_chunk = |at| chunk(self.strings.as_bytes(), at, known.end);
            word.head == head
                && known.len() == end - start
                && (known.start + 8..known.end).step_by(8).map(known_chunk).eq(rest())
        })
    }

    #[inline(always)]
    fn folded_chunk(&self, text: &str, at: usize, end: usize) -> u64 {
        let chunk = chunk(text.as_bytes(), at, end);
        if self.ignore_case { lower_ascii(chunk) } else { chunk }
    }

    #[cold]
    fn look_up_folded(&self, spelling: &str, end: usize) -> Lookup {
        let folded = || spelling.chars().map(|character| self.fold(character));
        let bytes = folded().flat_map(|character| {
            let mut buffer = [0; 4];
            let width = character.encode_utf8(&mut buffer).len();
            buffer.into_iter().take(width)
        });
        let is_it = |word: &Word| self.strings[word.text.range()].chars().eq(folded());
        self.dictionary.find(Word::head_and_hash(bytes).1, end, is_it)
    }
}

/// Up to eight of the bytes from `at` to `end`, padded with zeros.
#[inline(always)]
fn chunk(bytes: &[u8], at: usize, end: usize) -> u64 {
    const MASKS: [u64; 9] =
        [0, !0 >> 56, !0 >> 48, !0 >> 40, !0 >> 32, !0 >> 24, !0 >> 16, !0 >> 8, !0];
    match bytes[at..].first_chunk() {
        Some(chunk) => u64::from_le_bytes(*chunk) & MASKS[(end - at).min(8)],
        None => last_chunk(&bytes[at..end]),
    }
}

#[cold]
fn last_chunk(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |chunk, &byte| chunk << 8 | u64::from(byte))
}

/// Eight ASCII bytes in lower case.
#[inline(always)]
fn lower_ascii(chunk: u64) -> u64 {
    let at_least = |bound: u8| chunk + ONES * u64::from(128 - bound);
    chunk | (at_least(b'A') & !at_least(b'Z' + 1) & TOPS) >> 2
}

/// Multiplying carries each bit upwards only, so the rotation brings the best ones down again.
#[inline(always)]
fn mix(state: u64, chunk: u64) -> u64 {
    (state ^ chunk ^ chunk >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(24)
}

/// The same on every platform, since the table is built on one and read on another.
#[inline(always)]
fn finish(state: u64) -> usize {
    (state & 0xFF_FFFF) as usize
}
