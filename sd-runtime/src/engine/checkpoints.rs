//! Lets a run go on from the middle of the input, and take repairs on its way.
//!
//! Both ride on the cursor's fuel, which runs out wherever one of them is due. So a repaired input is
//! parsed by generated code too, and a run that has neither pays nothing.

use alloc::vec::Vec;
use core::mem::take;

use super::{Cursor, Making, Run};
use crate::gll::Frame;
use crate::scan::{END, Lexeme, Lines};
use crate::stop::Outcome;

/// The fewest tokens between two checkpoints.
const SPACING: usize = 256;
/// A long input has no more checkpoints than this.
const MOST: usize = 1 << 14;
/// How many tokens and bytes a checkpoint may wait for the next line.
const PATIENCE: u32 = 24;
const LINE: usize = 64;

/// The deterministic parser between two tokens, without what it has built.
pub(crate) struct Checkpoint {
    /// How many tokens come before it.
    pub place: usize,
    pub offset: u32,
    pub lines: Lines,
    /// Whether the scanner has read far ahead in vain since the checkpoint before.
    pub follows_a_far_read: bool,
    /// If the run made a tree, how many nodes and known mistakes that had.
    pub built: Option<(usize, usize)>,
    cursor: Cursor,
    frames: Vec<Frame>,
}

impl Checkpoint {
    /// Where the open calls start, in order.
    pub fn starts(&self) -> impl Iterator<Item = u32> + Clone {
        self.frames.iter().map(|frame| frame.start).chain([self.cursor.start])
    }

    /// Whether the same tokens can come after both.
    pub fn is_like(&self, other: &Checkpoint) -> bool {
        self.cursor.state == other.cursor.state
            && self.frames.len() == other.frames.len()
            && self.frames.iter().zip(&other.frames).rev().all(|(a, b)| a.site == b.site)
    }
}

impl Run<'_> {
    /// Parses the rest of the input. It is for a new run, which makes nothing or has been given the
    /// tree so far.
    pub fn resume(&mut self, checkpoint: &Checkpoint) -> Outcome {
        let (engine, patches) = (&mut *self.engine, self.source.patches);
        engine.frames.extend_from_slice(&checkpoint.frames);
        engine.cursor = Cursor { fuel: 0, ..checkpoint.cursor };
        engine.lines.margin = engine.lines.adopt(&checkpoint.lines);
        engine.stats.tokens = checkpoint.place;
        self.source.patches = &patches[patches.partition_point(|it| it.place < checkpoint.place)..];
        self.parse(checkpoint.cursor.state)
    }

    pub(super) fn schedule_checkpoint(&mut self) {
        // To copy a deep stack must cost less than the tokens in between.
        let spacing = SPACING.max(self.source.length / MOST).max(4 * self.engine.frames.len());
        let is_wanted = self.engine.checkpoints.is_some();
        self.checkpoint_due = if is_wanted { self.taken() + spacing } else { usize::MAX };
        self.patience = PATIENCE;
    }

    /// Whether a line is about to start, and none has just. Checkpoints after the first tokens of
    /// lines are far more often alike than others.
    fn is_near_a_line(&self) -> bool {
        let (Some(text), cursor) = (self.source.text, &self.engine.cursor) else { return false };
        let (before, after) = text.as_bytes().split_at(cursor.next.start as usize);
        before.iter().rfind(|byte| !matches!(byte, b' ' | b'\t')) != Some(&b'\n')
            && after[..after.len().min(LINE)].contains(&b'\n')
    }

    pub(super) fn take_checkpoint_if_due(&mut self) {
        let place = self.taken();
        if place < self.checkpoint_due {
            return;
        }
        if self.patience > 0 && self.is_near_a_line() {
            (self.checkpoint_due, self.patience) = (place + 1, self.patience - 1);
            return;
        }
        self.schedule_checkpoint();
        let engine = &mut *self.engine;
        if let Some(checkpoints) = engine.checkpoints.as_mut().filter(|_| place < self.patch_due) {
            checkpoints.push(Checkpoint {
                place,
                offset: engine.cursor.end,
                lines: engine.lines.snapshot(engine.lines.margin),
                follows_a_far_read: take(&mut engine.budget.has_read_far),
                built: (self.making == Making::Tree)
                    .then_some((engine.tree.len(), engine.known_mistakes.len())),
                cursor: engine.cursor,
                frames: engine.frames.clone(),
            });
        }
    }

    /// The next token, if a patch gives it.
    #[cold]
    pub(super) fn patched(&mut self) -> Option<Lexeme> {
        let (taken, end) = (self.taken(), self.engine.cursor.end);
        while let [patch, later @ ..] = self.source.patches
            && patch.place <= taken
        {
            let last = patch.ends_the_input.then_some(Lexeme { kind: END, start: end, end });
            if let Some(token) = patch.tokens.get(taken - patch.place).copied().or(last) {
                self.patch_due = taken + 1;
                return Some(token);
            }
            if let Some(lines) = &patch.lines {
                self.engine.lines.margin = self.engine.lines.adopt(lines);
            }
            (self.resume, self.source.patches) = (patch.resume, later);
        }
        self.schedule_patch();
        None
    }

    pub(super) fn schedule_patch(&mut self) {
        self.patch_due = self.source.patches.first().map_or(usize::MAX, |patch| patch.place);
    }

    /// Where the next token is sought.
    #[inline(always)]
    pub(super) fn scan_from(&self) -> u32 {
        self.engine.cursor.end.max(self.resume)
    }
}
