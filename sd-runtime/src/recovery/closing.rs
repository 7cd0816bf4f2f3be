//! Finishes the rules that are open, with as few tokens as it can.

use alloc::vec;
use alloc::vec::Vec;

use super::STEPS_PER_ERROR;
use super::repair::Repair;
use super::search::Insertion;
use super::seen::Seen;
use crate::diagnosis::Inquiry;
use crate::gll::Thread;
use crate::probe::Spot;
use crate::scan::{END, Ending, Margin};
use crate::source::Patch;
use crate::stop::{Outcome, Stop};

/// How long a way round is sought where a `!` or a level bars the shortest way.
const LONGEST_DETOUR: usize = 8;

impl Inquiry<'_> {
    /// Adds missing tokens to the trail and to the repair until the input can end, and a patch for them.
    pub(super) fn close(&mut self, repair: &mut Repair) -> Outcome {
        // The end of the input brings its own `@newline` and `@dedent`s, which are no repair.
        loop {
            let scanned = self.probe.read(self.trail.threads(), self.trail.spot(), Ending::Whole);
            let token = scanned.token;
            if token.kind == END || !self.trail.push(&mut self.probe, token, scanned.margin) {
                break;
            }
        }
        // Nothing more is skipped, and no block is left for the scanner to close.
        let offset = self.probe.source.length as u32;
        let end = Spot { offset, margin: Margin::new(offset) };
        self.trail.skip_to(end);
        // A few rules can make even the shortest text astronomically long.
        let distance = self.distance_here();
        if distance as usize / 100 > self.trail.here() + self.leapt + 1000 {
            return Err(Stop::Syntax);
        }
        let last_end = self.trail.tokens.last().map_or(0, |token| token.end);
        repair.at = repair.at.max(last_end);
        let place = self.trail.here();
        while !self.probe.takes(self.trail.threads(), END) {
            let threads = self.trail.threads().to_vec();
            let nearer = self.nearer_the_end(&threads);
            self.probe.check_limits(0)?;
            for kind in nearer.ok_or(Stop::Syntax)?.0 {
                self.trail.push(&mut self.probe, repair.missing(kind), end.margin);
                repair.inserted.push(kind);
            }
            self.trail.skip_to(end);
            self.tidy()?;
        }
        let (tokens, place) = (self.trail.tokens[place..].to_vec(), place + self.leapt);
        self.scout.patches.push(Patch { place, tokens, ends_the_input: true, ..Patch::default() });
        Ok(())
    }

    /// Each start of the shortest way from the trail to the end, up to `length` tokens.
    pub(super) fn way_out(&mut self, length: usize) -> Vec<Insertion> {
        let mut exits = vec![(Vec::new(), self.trail.threads().to_vec())];
        while let Some((kinds, threads)) = exits.last()
            && kinds.len() < length
            && self.has_steps()
            && !self.probe.takes(threads, END)
            && let Some((more, after)) = self.nearer_the_end(threads)
        {
            exits.push(([&kinds[..], &more].concat(), after));
        }
        exits
    }

    /// The fewest tokens after which the end is nearer. Nearly always that is one.
    fn nearer_the_end(&mut self, threads: &[Thread]) -> Option<Insertion> {
        let distance = self.distance(threads);
        let mut seen = Seen::default();
        let mut ways = vec![(Vec::new(), threads.to_vec())];
        for _ in 0..LONGEST_DETOUR {
            ways = self.lengthen(&ways, &mut seen, STEPS_PER_ERROR / 10);
            let nearer = ways.iter().position(|(_, after)| {
                self.distance(after) < distance || self.probe.takes(after, END)
            });
            if let Some(index) = nearer {
                return Some(ways.swap_remove(index));
            }
        }
        None
    }
}
