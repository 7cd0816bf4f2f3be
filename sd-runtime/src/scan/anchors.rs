//! Patterns that start with `^` or `\b`, or end with `$` or `\b`.

use super::matching::{Attempt, NO_MATCH};
use super::tables::Lexicon;
use super::{is_line_end, origin};

/// What must hold at the two ends of a match, as bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Anchors(pub u8);

impl Anchors {
    pub const TEXT_START: u8 = 1;
    pub const LINE_START: u8 = 2;
    pub const WORD_START: u8 = 4;
    pub const TEXT_END: u8 = 8;
    pub const LINE_END: u8 = 16;
    pub const WORD_END: u8 = 32;
    /// The pattern is lazy, so it takes the first match at which the anchors hold.
    pub const SHORTEST: u8 = 64;

    pub fn has(self, bits: u8) -> bool {
        self.0 & bits != 0
    }
}

impl Lexicon<'_> {
    #[inline(never)]
    pub(super) fn try_anchored(
        &self,
        index: usize,
        anchors: Anchors,
        text: &str,
        start: usize,
    ) -> Attempt {
        if self.unmet_at_start(anchors, text, start).is_some() {
            return Attempt::new(NO_MATCH, start, false);
        }
        let recognizer = &self.recognizers[index];
        let row = |state: u16| {
            let first = recognizer.moves + u32::from(state) * recognizer.classes;
            &self.moves[first as usize..][..recognizer.classes as usize]
        };
        let (mut state, mut at, mut end) = (1, start, NO_MATCH);
        while let Some(&byte) = text.as_bytes().get(at) {
            let (class, width) = match byte.is_ascii() {
                true => (usize::from(self.ascii_classes[index * 128 + usize::from(byte)]), 1),
                false => self.wide_class(recognizer.ranges, text, at),
            };
            state = row(state)[class];
            if state == 0 {
                return Attempt::new(end, at, false);
            }
            at += width;
            if state >= recognizer.first_accepting && self.unmet_at_end(anchors, text, at).is_none()
            {
                end = at;
                if anchors.has(Anchors::SHORTEST) {
                    return Attempt::new(end, at, false);
                }
            }
        }
        Attempt::new(end, at, row(state).iter().any(|&next| next != 0))
    }

    /// Where a match would have to start, if `at` is no such place.
    pub(super) fn unmet_at_start(
        &self,
        anchors: Anchors,
        text: &str,
        at: usize,
    ) -> Option<&'static str> {
        let is_first = at <= origin(Some(text)) as usize;
        let follows_a_line = || is_line_end(text.as_bytes()[at - 1]) && !splits_line_end(text, at);
        if anchors.has(Anchors::TEXT_START) && !is_first {
            Some("start the input")
        } else if anchors.has(Anchors::LINE_START) && !is_first && !follows_a_line() {
            Some("start a line")
        } else if anchors.has(Anchors::WORD_START) && !self.is_word_boundary(text, at) {
            Some("start at the edge of a word")
        } else {
            None
        }
    }

    /// The same for its end.
    pub(super) fn unmet_at_end(
        &self,
        anchors: Anchors,
        text: &str,
        at: usize,
    ) -> Option<&'static str> {
        let next = text.as_bytes().get(at);
        let ends_a_line = || next.is_none_or(|&it| is_line_end(it) && !splits_line_end(text, at));
        if anchors.has(Anchors::TEXT_END) && next.is_some() {
            Some("end the input")
        } else if anchors.has(Anchors::LINE_END) && !ends_a_line() {
            Some("end a line")
        } else if anchors.has(Anchors::WORD_END) && !self.is_word_boundary(text, at) {
            Some("end at the edge of a word")
        } else {
            None
        }
    }

    fn is_word_boundary(&self, text: &str, at: usize) -> bool {
        let follows_a_word = at > 0 && self.is_word_at(text, text.floor_char_boundary(at - 1));
        follows_a_word != self.is_word_at(text, at)
    }
}

fn splits_line_end(text: &str, at: usize) -> bool {
    at > 0 && text.as_bytes()[at - 1..].starts_with(b"\r\n")
}
