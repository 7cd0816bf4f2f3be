//! The scanner's tables. They refer to each other by index, so that a `static` and a set of
//! vectors can both hold them.

use super::anchors::Anchors;
use super::dictionary::Dictionary;
use super::gaps::Gaps;

/// A `then` function: given the match and the text after it, how many more bytes to take.
pub type Then = fn(&str, &str) -> Option<usize>;

/// The generated scanner: given a text, an offset and the words of the candidates, the next token.
/// A winner that had a rival is marked as [`CONTESTED`](super::CONTESTED). Wherever else the stack or
/// the budget has a say, it answers `NO_TOKEN`, or a token that is no candidate.
pub type Direct = fn(&str, u32, &[u64], &super::Skips) -> super::Lexeme;

/// An entry of [`Lexicon::ranges`] is a first character shifted by this, and its class.
pub const CLASS_BITS: u32 = 11;

/// In [`Lexicon::contenders`], stands for all the keywords of the dictionary. It comes first.
pub const ANY_KEYWORD: u32 = u32::MAX;

/// The tokens and skips of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Lexicon<'a> {
    /// The tokens by kind, then the skips.
    pub matchers: &'a [Matcher],
    pub first_skip: u32,
    /// For each byte, and once more at the end, where its list starts in `starters`.
    pub starts: &'a [u32],
    /// The matchers that can start with a byte. Of two, the earlier wins a tie.
    pub starters: &'a [u32],
    /// The same two tables, with [`ANY_KEYWORD`] in place of the keywords that it stands for.
    pub contender_starts: &'a [u32],
    pub contenders: &'a [u32],
    pub recognizers: &'a [Recognizer],
    /// For each recognizer, the classes of the 128 ASCII characters.
    pub ascii_classes: &'a [u8],
    /// The classes of the other characters, as ascending runs.
    pub ranges: &'a [u32],
    /// For each recognizer, state and class, the next state.
    pub moves: &'a [u16],
    /// Literals, delimiters and subtracted words. Folded, if case is ignored.
    pub strings: &'a str,
    pub dictionary: Dictionary<'a>,
    /// The `ranges` that put `\w` in class 1, if there are keywords or a `\b`.
    pub word_characters: Extent,
    pub ignore_case: bool,
    /// Sorted: the characters outside ASCII that fold to another one in `strings`.
    pub folds: &'a [(char, char)],
    /// A matcher whose function is missing here never matches.
    pub thens: &'a [Then],
    pub direct: Option<Direct>,
    /// If the grammar has conditions on gaps, scopes or layout. Then `direct` is kept in there.
    pub gaps: Option<Gaps<'a>>,
}

impl Lexicon<'_> {
    /// For grammars on the user's own tokens.
    pub const EMPTY: Lexicon<'static> = Lexicon {
        matchers: &[],
        first_skip: 0,
        starts: &[0; 257],
        starters: &[],
        contender_starts: &[0; 257],
        contenders: &[],
        recognizers: &[],
        ascii_classes: &[],
        ranges: &[],
        moves: &[],
        strings: "",
        dictionary: Dictionary::EMPTY,
        word_characters: Extent(0, 0),
        ignore_case: false,
        folds: &[],
        thens: &[],
        direct: None,
        gaps: None,
    };

    /// What the scanner tries where this byte comes.
    #[inline]
    pub fn contenders_of(&self, byte: u8) -> &[u32] {
        let (byte, starts) = (usize::from(byte), self.contender_starts);
        &self.contenders[starts[byte] as usize..starts[byte + 1] as usize]
    }
}

/// The start and end of a part of another table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Extent(pub u32, pub u32);

impl Extent {
    #[inline]
    pub fn range(self) -> core::ops::Range<usize> {
        self.0 as usize..self.1 as usize
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == self.1
    }
}

/// How one token or skip matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Matcher {
    pub shape: Shape,
    /// An index into `thens`.
    pub then: Option<u32>,
    /// Its part of the dictionary's `subtracted`: the words that it does not match.
    pub minus: Extent,
    /// Those of them that are subtracted in any case, where the grammar minds case.
    pub minus_any_case: Shape,
    pub not_before: Shape,
    /// Whether it does not match before a `\w`.
    pub keyword: bool,
    pub immediate: bool,
}

impl Matcher {
    pub const fn of(shape: Shape) -> Matcher {
        Matcher {
            shape,
            then: None,
            minus: Extent(0, 0),
            minus_any_case: Shape::Never,
            not_before: Shape::Never,
            keyword: false,
            immediate: false,
        }
    }

    /// A plain keyword, whose text is this part of `strings`.
    pub const fn keyword(start: u32, end: u32) -> Matcher {
        Matcher { keyword: true, ..Matcher::of(Shape::Literal(Extent(start, end))) }
    }

    /// Whether more than its shape decides if it matches.
    #[inline]
    pub fn has_conditions(&self) -> bool {
        self.keyword
            | self.then.is_some()
            | !self.minus.is_empty()
            | !matches!(self.not_before, Shape::Never)
    }
}

/// A set of texts, none of them empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Never,
    Literal(Extent),
    /// An index into `recognizers`.
    Pattern(u32),
    /// The same, where a match must also meet these.
    Anchored(u32, Anchors),
    /// The opener and the closer.
    Nested(Extent, Extent),
}

/// A deterministic automaton over classes of characters. State 0 is dead and state 1 is the start.
/// Every state but the dead one leads to an accepting one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Recognizer {
    /// Where its part of `moves` starts.
    pub moves: u32,
    pub classes: u32,
    /// This state and those above it accept.
    pub first_accepting: u16,
    pub ranges: Extent,
}
