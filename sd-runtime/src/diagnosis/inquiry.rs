//! Brings a trail to each place where the input fails, and reads as little as it can on the way.
//!
//! A trail is slow, and the scout's states are no use to it, since they are the merged machine's. But
//! where two of the scout's checkpoints are alike, the text between them changes nothing. So the trail
//! *leaps* from the one to the other, and stays as it is.
//!
//! It must see two things on its way: the start of each call that is open at the failure, and any line
//! that shows where one of those was meant to end. While its *patience* lasts, it reads all the way to
//! such a line. After that it leaps towards the line as it does towards a failure.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::mem::take;

use super::brackets::Brackets;
use super::debts::Debts;
use super::outdents::Closing;
use super::scout::{Reach, Scout};
use crate::collections::{CollectVec, Order};
use crate::error::literal;
use crate::gll::Thread;
use crate::ids::TokenId;
use crate::probe::{Measures, Probe, Spot, Trail, WINDOW};
use crate::scan::{END, Ending, Scanned};
use crate::stop::Outcome;

/// A leap ends at least so many tokens before the failure.
const RUN_UP: usize = 2 * WINDOW;
/// How many tokens of one input are read only because a line ahead may be an outdent.
const PATIENCE: usize = 1 << 15;

pub(crate) struct Inquiry<'i> {
    pub probe: Probe<'i>,
    pub scout: Scout<'i>,
    pub trail: Trail,
    pub measures: Measures,
    /// The trail's tokens before this place are final, and have been passed to `debts` and `counts`.
    pub settled: usize,
    /// How many tokens the trail has leapt over. They count in the scout's places, and not in its own.
    pub leapt: usize,
    /// The search for a repair stops when the budget is down to this.
    pub reserve: u64,
    pub(super) brackets: Brackets,
    pub(super) debts: Debts,
    pub(super) closings: Vec<Closing>,
    /// The offset of the last closing that was tried on the off chance, and did not help.
    pub(super) rejected: Option<u32>,
    /// What is left of [`PATIENCE`].
    pub(super) patience: usize,
    /// How often each kind of token has come.
    counts: Vec<usize>,
    /// The index of the scout's first patch that the trail has not taken.
    next_patch: usize,
    /// Where a token or skip starts that runs off the end of the text, since the last failure.
    pub(super) open: Option<u32>,
}

/// The bounds of a leap, which come of the calls that are open at some place ahead.
struct Horizon {
    /// The index of the last checkpoint that it may come to.
    last: usize,
    /// The start of the innermost of those calls that has begun.
    lasting: Option<u32>,
    /// That of the next to begin. The trail must see it, to know its opener.
    barrier: Option<u32>,
}

impl Horizon {
    fn new(last: usize, mut starts: impl Iterator<Item = u32> + Clone, here: u32) -> Horizon {
        let lasting = starts.clone().take_while(|&start| start < here).last();
        Horizon { last, lasting, barrier: starts.find(|&start| start >= here) }
    }
}

impl<'i> Inquiry<'i> {
    pub fn new(mut probe: Probe<'i>, scout: Scout<'i>) -> Outcome<Self> {
        Ok(Inquiry {
            trail: Trail::new(&mut probe, scout.root)?,
            measures: Measures::default(),
            settled: 0,
            leapt: 0,
            reserve: 0,
            brackets: Brackets::new(probe.tables),
            debts: Debts::new(probe.tables),
            closings: Vec::new(),
            rejected: None,
            patience: PATIENCE,
            counts: vec![0; probe.tables.token_count as usize],
            next_patch: 0,
            open: None,
            probe,
            scout,
        })
    }

    /// Goes on to the next token that no parse takes. Returns false if there is none.
    pub fn find_failure(&mut self) -> Outcome<bool> {
        let mut checkpoint_due = 0;
        self.open = None;
        while self.scout.reach != Reach::Finishes {
            if self.trail.here() + self.leapt >= checkpoint_due {
                checkpoint_due = self.leap();
            }
            self.take_patches();
            self.settle(self.trail.here().saturating_sub(WINDOW));
            self.tidy()?;
            let (threads, spot) = (self.trail.threads(), self.trail.spot());
            let Scanned { token, margin, .. } = self.probe.read(threads, spot, Ending::Whole);
            let has_read_far = take(&mut self.probe.engine.budget.has_read_far);
            if let (None, Some(text)) = (self.open, self.probe.source.text)
                && (has_read_far || self.probe.tables.lexicon.may_be_open(text, spot.offset, token))
            {
                self.open = self.probe.open(threads, spot);
            }
            if token.kind == END && self.probe.takes(threads, END) {
                break;
            }
            if !self.trail.push(&mut self.probe, token, margin) {
                return self.probe.check_limits(0).map(|()| true);
            }
        }
        Ok(false)
    }

    /// Keeps the scout's last attempt, and takes the trail back to where that changes the input.
    pub fn adopt_attempt(&mut self) -> Outcome {
        let first = self.scout.keep();
        let place = self.scout.patches[first].place;
        if first == self.next_patch && place >= self.settled + self.leapt {
            self.trail.rewind(place - self.leapt);
            self.take_patches();
            return Ok(());
        }
        let budget = self.probe.engine.budget;
        self.trail = Trail::new(&mut self.probe, self.scout.root)?;
        self.probe.engine.budget = budget;
        self.measures.forget(0);
        self.debts = Debts::new(self.probe.tables);
        self.closings.clear();
        (self.settled, self.leapt, self.next_patch) = (0, 0, 0);
        Ok(())
    }

    fn take_patches(&mut self) {
        while let Some(patch) = self.scout.patches.get(self.next_patch)
            && patch.place == self.trail.here() + self.leapt
        {
            let (place, lines) = (self.trail.here(), &mut self.probe.engine.lines);
            let margin =
                patch.lines.as_ref().map_or(self.trail.spot().margin, |it| lines.adopt(it));
            for &token in &patch.tokens {
                self.trail.push(&mut self.probe, token, margin);
            }
            self.trail.skip_to(Spot { offset: patch.resume, margin });
            self.next_patch += 1;
            self.settle(place);
            self.settle_as(self.trail.here(), false);
        }
    }

    /// Leaps if the trail is at a checkpoint, and nothing of note lies before a like one. Gives the
    /// scout's place of the next checkpoint.
    fn leap(&mut self) -> usize {
        let here = self.trail.here() + self.leapt;
        let mut index = self.scout.checkpoints.partition_point(|it| it.place < here);
        if self.scout.checkpoints.get(index).is_some_and(|it| it.place == here) {
            index = self.leap_from(index).unwrap_or(index) + 1;
        }
        self.scout.checkpoints.get(index).map_or(usize::MAX, |next| next.place)
    }

    /// Gives the index of the checkpoint that it has come to.
    fn leap_from(&mut self, index: usize) -> Option<usize> {
        let Reach::Fails { place: goal, offset: failed_at } = self.scout.reach else { return None };
        let end = self.scout.checkpoints.partition_point(|it| it.place + RUN_UP <= goal);
        if end <= index + 1 {
            return None;
        }
        self.settle(self.trail.here());
        let Horizon { last, lasting, barrier } = self.horizon(index, end - 1, failed_at)?;
        let (from, later) = self.scout.checkpoints[index..=last].split_first()?;
        let within_reach = later.iter().take_while(|it| {
            barrier.is_none_or(|start| it.offset <= start)
                && (self.open.is_some() || !it.follows_a_far_read)
        });
        let skipped = later[..within_reach.count()].iter().rposition(|it| it.is_like(from))?;
        let to = &later[skipped];
        let margin = self.probe.engine.lines.adopt(&to.lines);
        self.trail.skip_to(Spot { offset: to.offset, margin });
        self.leapt += to.place - from.place;
        self.next_patch = self.scout.patches.partition_point(|patch| patch.place < to.place);
        self.debts.leap(lasting, self.probe.source.text, to.offset);
        Some(index + 1 + skipped)
    }

    /// How far a leap from the checkpoint `index` may go, if at all, given that `last` is the limit.
    fn horizon(&mut self, index: usize, mut last: usize, failed_at: u32) -> Option<Horizon> {
        let (found, here) = (self.probe.without_context(failed_at), self.trail.spot().offset);
        let fails_at_the_end = found.kind == END;
        if self.patience > 0 {
            let horizon = Horizon::new(last, self.scout.starts.iter().copied(), here);
            if self.next_outdent(horizon.lasting, found.end, fails_at_the_end).is_none() {
                return Some(horizon);
            }
            let checkpoints = &self.scout.checkpoints;
            let tokens = checkpoints[index + 1].place - checkpoints[index].place;
            self.patience = self.patience.saturating_sub(tokens);
            return None;
        }
        // A block that lacks its closer takes that of the one around it, and so is open up to that
        // one's outdent. Its own comes sooner, which brings the horizon nearer again.
        while last > index {
            let checkpoint = &self.scout.checkpoints[last];
            let (horizon, until) =
                (Horizon::new(last, checkpoint.starts(), here), checkpoint.offset);
            let Some(line) = self.next_outdent(horizon.lasting, until, fails_at_the_end) else {
                return Some(horizon);
            };
            let before = self.scout.checkpoints[..last].partition_point(|it| it.offset <= line);
            last = before.checked_sub(1)?;
        }
        None
    }

    pub fn tidy(&mut self) -> Outcome {
        if let Some(frames_kept) = self.trail.tidy(&mut self.probe)? {
            self.measures.forget(frames_kept);
        }
        Ok(())
    }

    fn settle(&mut self, place: usize) {
        self.settle_as(place, true);
    }

    /// Where the tokens are not as they were written, their lines are no evidence.
    fn settle_as(&mut self, place: usize, is_as_written: bool) {
        let mut debts = take(&mut self.debts);
        while self.settled < place {
            self.counts[self.trail.tokens[self.settled].kind.index()] += 1;
            self.pass(&mut debts, self.settled, is_as_written);
            self.settled += 1;
        }
        self.debts = debts;
    }

    /// The tokens that can come, the likeliest to have been forgotten first.
    pub fn insertions_after(&mut self, threads: &[Thread]) -> Vec<(TokenId, Vec<Thread>)> {
        let mut kinds = self.probe.candidates(threads);
        kinds.retain(|&kind| kind != END);
        kinds.order_by_key(|&kind| {
            let separates = matches!(literal(self.probe.tables, kind), Some("," | ";"));
            (!separates, self.brackets.opens(kind), Reverse(self.counts[kind.index()]))
        });
        // Where a soft word could only be a name, it is the name that is missing.
        let tables = self.probe.tables;
        let stands_in = |kind: TokenId, thread: &Thread| {
            tables
                .leaf_at(thread.state)
                .is_some_and(|it| it != tables.lexicon.base(kind) && kinds.contains(&it))
        };
        let insertions = kinds.iter().filter_map(|&it| Some((it, self.probe.after(threads, it)?)));
        insertions
            .filter(|(kind, after)| !after.iter().all(|it| stands_in(*kind, it)))
            .collect_vec()
    }

    pub fn distance_here(&mut self) -> u32 {
        self.measures.effect(&mut self.probe, self.trail.threads(), usize::MAX).distance
    }

    pub fn distance(&mut self, threads: &[Thread]) -> u32 {
        self.measures.effect(&mut self.probe, threads, usize::MAX).distance
    }
}
