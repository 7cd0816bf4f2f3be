//! Tries one token or skip at one position.

use super::dictionary::Lookup;
use super::tables::{CLASS_BITS, Extent, Lexicon, Matcher, Shape, Then};

/// In place of the end of a match. No match is empty, so none ends here.
pub const NO_MATCH: usize = 0;

/// How many bytes a matcher may read past its match without charge.
pub(super) const FREE_LOOKAHEAD: usize = 48;

/// What trying a matcher found.
#[derive(Clone, Copy)]
pub(super) struct Attempt {
    pub end: usize,
    /// How far it read.
    pub reach: usize,
    /// Where the pattern ended, if its `then` function answered `None`.
    pub declined: usize,
    /// Whether it read all the text, and could match if there were more.
    pub open: bool,
}

impl Attempt {
    #[inline]
    pub fn new(end: usize, reach: usize, open: bool) -> Self {
        Attempt { end, reach, declined: NO_MATCH, open }
    }
}

/// The end of the match once `then` has added to it. An answer that is not a position in the text
/// is no match.
#[inline]
pub fn call_then(then: Then, text: &str, start: usize, end: usize) -> usize {
    let rest = &text[end..];
    match then(&text[start..end], rest) {
        Some(more) if rest.is_char_boundary(more) => end + more,
        _ => NO_MATCH,
    }
}

impl Lexicon<'_> {
    /// Whether a `\w` character starts at `at`.
    #[inline]
    pub fn is_word_at(&self, text: &str, at: usize) -> bool {
        match text.as_bytes().get(at) {
            Some(byte) if byte.is_ascii() => byte.is_ascii_alphanumeric() || *byte == b'_',
            Some(_) => self.wide_class(self.word_characters, text, at).0 == 1,
            None => false,
        }
    }

    /// Whether the token or skip at this index of `matchers` matches exactly `text`.
    pub fn matches_whole(&self, matcher: u32, text: &str) -> bool {
        !text.is_empty()
            && self.attempt(&self.matchers[matcher as usize], text, 0).end == text.len()
    }

    /// Whether the longest match of the shape is all of `word`.
    #[inline(never)]
    pub fn is_whole(&self, shape: Shape, word: &str) -> bool {
        !word.is_empty() && self.try_shape(shape, word, 0).end == word.len()
    }

    pub(super) fn attempt(&self, matcher: &Matcher, text: &str, start: usize) -> Attempt {
        self.attempt_knowing(matcher, text, start, Lookup::NONE)
    }

    /// `word` is what the dictionary has already said of the text at `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn attempt_knowing(
        &self,
        matcher: &Matcher,
        text: &str,
        start: usize,
        word: Lookup,
    ) -> Attempt {
        let mut attempt = self.try_shape(matcher.shape, text, start);
        if attempt.end == NO_MATCH {
            return attempt;
        }
        if let Some(index) = matcher.then {
            let Some(&then) = self.thens.get(index as usize) else {
                return Attempt::new(NO_MATCH, attempt.reach, false);
            };
            let end = call_then(then, text, start, attempt.end);
            if end == NO_MATCH {
                return Attempt { end, declined: attempt.end, open: true, ..attempt };
            }
            attempt.end = end;
            attempt.reach = attempt.reach.max(end);
        }
        let mut refused = matcher.keyword && self.is_word_at(text, attempt.end)
            || !matcher.minus.is_empty()
                && (self.subtracts(matcher.minus, text, start, attempt.end, word)
                    || !matches!(matcher.minus_any_case, Shape::Never)
                        && self.is_whole(matcher.minus_any_case, &text[start..attempt.end]));
        if !refused && !matches!(matcher.not_before, Shape::Never) {
            let next = self.try_shape(matcher.not_before, text, attempt.end);
            attempt.reach = attempt.reach.max(next.reach);
            refused = next.end != NO_MATCH;
        }
        if refused {
            attempt.end = NO_MATCH;
        }
        attempt
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn try_shape(&self, shape: Shape, text: &str, start: usize) -> Attempt {
        match shape {
            Shape::Never => Attempt::new(NO_MATCH, start, false),
            Shape::Literal(literal) => self.try_literal(literal, text, start),
            Shape::Pattern(index) => self.try_pattern(index as usize, text, start),
            Shape::Anchored(index, anchors) => {
                self.try_anchored(index as usize, anchors, text, start)
            }
            Shape::Nested(open, close) => self.try_nested(open, close, text, start),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn try_literal(&self, literal: Extent, text: &str, start: usize) -> Attempt {
        let mut at = start;
        for &expected in self.bytes(literal) {
            match text.as_bytes().get(at) {
                Some(&byte) if byte == expected || self.fold_ascii(byte) == expected => at += 1,
                Some(128..) if self.ignore_case => return self.try_folded(literal, text, start),
                found => return Attempt::new(NO_MATCH, at, found.is_none()),
            }
        }
        Attempt::new(at, at, false)
    }

    #[cold]
    fn try_folded(&self, literal: Extent, text: &str, start: usize) -> Attempt {
        let (mut at, mut rest) = (start, text[start..].chars());
        for expected in self.strings[literal.range()].chars() {
            match rest.next() {
                Some(found) if self.fold(found) == expected => at += found.len_utf8(),
                found => return Attempt::new(NO_MATCH, at, found.is_none()),
            }
        }
        Attempt::new(at, at, false)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn try_pattern(&self, index: usize, text: &str, start: usize) -> Attempt {
        let recognizer = &self.recognizers[index];
        let ascii = &self.ascii_classes[index * 128..][..128];
        let (moves, classes) = (&self.moves[recognizer.moves as usize..], recognizer.classes);
        let bytes = text.as_bytes();
        let (mut state, mut at, mut end) = (1, start, NO_MATCH);
        loop {
            let row = &moves[usize::from(state) * classes as usize..];
            let (next, width) = loop {
                // While the state stays, no load waits for the one before.
                let Some(&byte) = bytes.get(at) else {
                    let open = row[..classes as usize].iter().any(|&next| next != 0);
                    let end = if state >= recognizer.first_accepting { at } else { end };
                    return Attempt::new(end, at, open);
                };
                if byte.is_ascii() {
                    let next = row[usize::from(ascii[usize::from(byte)])];
                    if next != state {
                        break (next, 1);
                    }
                    at += 1;
                } else {
                    let (class, width) = self.wide_class(recognizer.ranges, text, at);
                    if row[class] != state {
                        break (row[class], width);
                    }
                    at += width;
                }
            };
            if state >= recognizer.first_accepting {
                end = at;
            }
            if next == 0 {
                return Attempt::new(end, at, false);
            }
            state = next;
            at += width;
        }
    }

    /// Where both delimiters match, the longer counts, and the closer if they are as long.
    fn try_nested(&self, open: Extent, close: Extent, text: &str, start: usize) -> Attempt {
        let opener = self.try_literal(open, text, start);
        if opener.end == NO_MATCH {
            return opener;
        }
        let firsts = [self.bytes(open)[0], self.bytes(close)[0]];
        let (mut at, mut depth) = (opener.end, 1_usize);
        let has_cases =
            self.ignore_case && firsts.iter().any(|it| it.is_ascii_alphabetic() || !it.is_ascii());
        while let Some(&byte) = text.as_bytes().get(at) {
            if !(byte == firsts[0] || byte == firsts[1] || has_cases && text.is_char_boundary(at)) {
                at += 1;
                continue;
            }
            let opened = self.try_literal(open, text, at).end;
            let closed = self.try_literal(close, text, at).end;
            if opened > closed {
                depth += 1;
            } else if closed != NO_MATCH {
                depth -= 1;
                if depth == 0 {
                    return Attempt::new(closed, closed, false);
                }
            }
            at = opened.max(closed).max(at + 1);
        }
        Attempt::new(NO_MATCH, at, true)
    }

    /// The class and the width of a character outside ASCII.
    #[cold]
    pub(super) fn wide_class(&self, ranges: Extent, text: &str, at: usize) -> (usize, usize) {
        let character = text[at..].chars().next().unwrap_or(char::MAX);
        let ranges = &self.ranges[ranges.range()];
        let after = ranges.partition_point(|range| range >> CLASS_BITS <= u32::from(character));
        let class = ranges[..after].last().map_or(0, |range| range % (1 << CLASS_BITS));
        (class as usize, character.len_utf8())
    }

    #[inline]
    fn fold_ascii(&self, byte: u8) -> u8 {
        if self.ignore_case { byte.to_ascii_lowercase() } else { byte }
    }

    pub(super) fn fold(&self, character: char) -> char {
        if character.is_ascii() {
            return character.to_ascii_lowercase();
        }
        let found = self.folds.binary_search_by_key(&character, |fold| fold.0);
        found.map_or(character, |index| self.folds[index].1)
    }

    #[inline]
    fn bytes(&self, string: Extent) -> &[u8] {
        &self.strings.as_bytes()[string.range()]
    }
}
