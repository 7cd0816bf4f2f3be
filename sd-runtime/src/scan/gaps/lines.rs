//! The stack of indentations. All threads take each token together, so a parse needs only one.

use alloc::vec::Vec;

use super::Gaps;
use crate::ids::TokenId;
use crate::scan::{Extent, NO_TOKEN, is_line_end, origin};

const NONE: u32 = u32::MAX;

/// Every level that has been opened. They are never changed, so that recovery can go back to any.
#[derive(Clone, Default)]
pub struct Lines {
    levels: Vec<Level>,
    /// Where the parser is, if it goes only forward.
    pub margin: Margin,
}

/// What the scanner must remember between two tokens.
#[derive(Clone, Copy, Default)]
pub struct Margin {
    /// The innermost open level.
    level: u32,
    /// The end of the last `@newline`. A line starts if the last token ends here too.
    pub(super) line_at: u32,
    /// The start of that line's first token, once its gap has been skipped.
    token_at: u32,
    indentation: Extent,
    /// The line gets no more `@indent` or `@dedent`, whatever its indentation.
    is_excused: bool,
}

#[derive(Clone, Copy)]
struct Level {
    indentation: Extent,
    outer: u32,
    opener: Opener,
}

#[derive(Clone, Copy, PartialEq)]
enum Opener {
    Indent,
    /// An `@indent` that recovery inserted. The next line will show how deep the block is.
    Insertion,
    /// A wrong indentation that recovery let pass. More lines may have it, and no `@dedent` ends it.
    Excuse,
}

/// Why an indentation fits no level.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Misfit {
    Between,
    Mixed,
}

impl Margin {
    pub fn new(origin: u32) -> Margin {
        Margin { level: NONE, line_at: origin, token_at: NONE, ..Margin::default() }
    }

    /// In the middle of a line, and in no block.
    pub(crate) fn nowhere() -> Margin {
        Margin::new(NONE)
    }

    #[inline(always)]
    pub(super) fn start_line(&mut self, at: u32) {
        (self.line_at, self.token_at, self.is_excused) = (at, NONE, false);
    }

    #[inline]
    pub(super) fn token_at(&self) -> Option<u32> {
        (self.token_at != NONE).then_some(self.token_at)
    }

    /// Notes an indentation that the line's first token comes right after.
    #[inline]
    pub(super) fn set_indentation(&mut self, indentation: Extent) {
        (self.indentation, self.token_at) = (indentation, indentation.1);
    }

    /// Notes that the line's first token starts at `at`.
    pub(super) fn measure(&mut self, text: &str, at: usize) {
        let (bytes, origin) = (text.as_bytes(), origin(Some(text)) as usize);
        self.token_at = at as u32;
        let earliest = (self.line_at as usize).saturating_sub(1);
        let mut start = match bytes[earliest..at].iter().rposition(|&byte| is_line_end(byte)) {
            Some(line_end) => earliest + line_end + 1,
            None if self.line_at as usize == origin => origin,
            // The `@newline` was inserted, or the line's first tokens were deleted.
            None => return self.is_excused = true,
        };
        let mut end = start;
        while let Some(&byte @ (b' ' | b'\t' | b'\x0c')) = bytes.get(end) {
            end += 1;
            start = if byte == b'\x0c' { end } else { start };
        }
        self.indentation = Extent(start as u32, end as u32);
    }

    /// Notes that no token follows, so that all levels close.
    pub(super) fn finish(&mut self, from: u32, length: u32) {
        *self = Margin { level: self.level, token_at: length, ..Margin::new(from) };
    }

    /// Forgets the text beyond the last token.
    pub(crate) fn unmeasure(&mut self) {
        self.start_line(self.line_at);
    }

    /// Notes that the input from `from` to `to` is left out.
    pub(crate) fn skip(&mut self, from: u32, to: u32) {
        if self.line_at == from && to != from {
            self.start_line(to);
        }
    }
}

impl Lines {
    #[inline]
    pub fn reset(&mut self, origin: u32) {
        self.levels.clear();
        self.margin = Margin::new(origin);
    }

    pub(crate) fn memory(&self) -> usize {
        size_of_val(&*self.levels)
    }

    /// A margin and its open levels, for another parse to [`adopt`](Lines::adopt).
    pub(crate) fn snapshot(&self, margin: Margin) -> Lines {
        let (mut levels, mut index) = (Vec::new(), margin.level);
        while let Some(&level) = self.levels.get(index as usize) {
            levels.push(level);
            index = level.outer;
        }
        Lines { levels, margin }
    }

    pub(crate) fn adopt(&mut self, snapshot: &Lines) -> Margin {
        let mut margin = Margin { level: NONE, ..snapshot.margin };
        for level in snapshot.levels.iter().rev() {
            self.open(&mut margin, level.indentation, level.opener);
        }
        margin
    }

    /// [`Lines::next_token`] for the parser's own margin.
    #[inline]
    pub(super) fn advance(
        &mut self,
        gaps: &Gaps<'_>,
        text: &str,
    ) -> Result<Option<TokenId>, Misfit> {
        // Most lines are indented as the one before.
        let Level { indentation: theirs, opener, .. } = self.level(self.margin.level);
        let ours = self.margin.indentation;
        if opener == Opener::Indent && (ours == theirs || are_alike(text, ours, theirs)) {
            return Ok(None);
        }
        self.change_level(gaps, text)
    }

    #[inline(never)]
    fn change_level(&mut self, gaps: &Gaps<'_>, text: &str) -> Result<Option<TokenId>, Misfit> {
        let mut margin = self.margin;
        self.levels.truncate(margin.level.wrapping_add(1) as usize);
        let token = self.next_token(gaps, text, &mut margin);
        self.margin = margin;
        token
    }

    /// The `@indent` or `@dedent` that a measured line calls for next, if any.
    #[inline]
    pub(super) fn next_token(
        &mut self,
        gaps: &Gaps<'_>,
        text: &str,
        margin: &mut Margin,
    ) -> Result<Option<TokenId>, Misfit> {
        if gaps.indent == NO_TOKEN || margin.is_excused {
            return Ok(None);
        }
        let ours = margin.indentation;
        loop {
            let Level { indentation: theirs, outer, opener } = self.level(margin.level);
            let is_outer = || self.from(outer).any(|it| are_alike(text, it.indentation, ours));
            match opener {
                Opener::Excuse if !starts_with(text, ours, theirs) || is_outer() => {
                    margin.level = outer
                }
                Opener::Insertion => {
                    margin.level = outer;
                    if width(ours) <= width(theirs) || !starts_with(text, ours, theirs) {
                        return Ok(Some(gaps.dedent));
                    }
                    self.open(margin, margin.indentation, Opener::Indent);
                }
                _ if are_alike(text, ours, theirs) => return Ok(None),
                _ if starts_with(text, ours, theirs) => {
                    self.open(margin, margin.indentation, Opener::Indent);
                    return Ok(Some(gaps.indent));
                }
                _ if is_outer() => {
                    margin.level = outer;
                    return Ok(Some(gaps.dedent));
                }
                _ if starts_with(text, theirs, ours) => return Err(Misfit::Between),
                _ => return Err(Misfit::Mixed),
            }
        }
    }

    /// Notes a token that recovery puts in at `from`.
    pub(crate) fn insert(
        &mut self,
        gaps: &Gaps<'_>,
        margin: &mut Margin,
        token: TokenId,
        from: u32,
    ) {
        if token == gaps.newline {
            margin.start_line(from);
        } else if token == gaps.indent {
            self.open(margin, self.level(margin.level).indentation, Opener::Insertion);
            margin.is_excused = true;
        } else if token == gaps.dedent {
            let closed = self.from(margin.level).find(|level| level.opener != Opener::Excuse);
            margin.level = closed.map_or(NONE, |level| level.outer);
        } else {
            margin.line_at = NONE;
        }
    }

    /// Lets a line stay in the block that it is in. `measured` is the margin after a scan there.
    pub(crate) fn excuse(&mut self, margin: &mut Margin, measured: Margin) {
        if !margin.is_excused {
            self.open(margin, measured.indentation, Opener::Excuse);
        }
        margin.is_excused = true;
    }

    /// Forgets the levels that were opened since there were `count`.
    pub(super) fn keep(&mut self, count: usize) {
        self.levels.truncate(count);
    }

    pub(super) fn count(&self) -> usize {
        self.levels.len()
    }

    fn open(&mut self, margin: &mut Margin, indentation: Extent, opener: Opener) {
        self.levels.push(Level { indentation, outer: margin.level, opener });
        margin.level = self.levels.len() as u32 - 1;
    }

    #[inline]
    fn level(&self, index: u32) -> Level {
        const OUTERMOST: Level =
            Level { indentation: Extent(0, 0), outer: NONE, opener: Opener::Indent };
        self.levels.get(index as usize).copied().unwrap_or(OUTERMOST)
    }

    /// A level and those around it, down to the left edge.
    fn from(&self, index: u32) -> impl Iterator<Item = Level> {
        let outer = |&index: &u32| (index != NONE).then(|| self.level(index).outer);
        core::iter::successors(Some(index), outer).map(|index| self.level(index))
    }
}

#[inline(always)]
fn width(indentation: Extent) -> u32 {
    indentation.1 - indentation.0
}

#[inline(always)]
fn are_alike(text: &str, one: Extent, other: Extent) -> bool {
    width(one) == width(other) && starts_with(text, one, other)
}

#[inline(never)]
fn starts_with(text: &str, whole: Extent, part: Extent) -> bool {
    if width(part) > width(whole) {
        return false;
    }
    let bytes = text.as_bytes();
    let word = |at: u32| Some(u128::from_le_bytes(*bytes.get(at as usize..)?.first_chunk()?));
    match (width(part), word(whole.0).zip(word(part.0))) {
        // Most are too short to be worth a call.
        (width @ ..=16, Some((one, other))) => (one ^ other).trailing_zeros() >= 8 * width,
        (width, _) => {
            bytes.get(Extent(whole.0, whole.0 + width).range()) == bytes.get(part.range())
        }
    }
}
