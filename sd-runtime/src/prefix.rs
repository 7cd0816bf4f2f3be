//! Finds the longest start of an input that parses.

use alloc::vec::Vec;

use crate::job::Job;
use crate::probe::{Probe, Trail, WINDOW};
use crate::scan::{END, Ending, Lexeme, NO_TOKEN};
use crate::source::Patch;
use crate::stop::{Outcome, Stop};

impl Job<'_> {
    /// A patch that stands for all the input.
    pub(crate) fn prefix(&mut self) -> Outcome<Patch> {
        Ok(Patch { tokens: self.longest_prefix()?, ends_the_input: true, ..Patch::default() })
    }

    /// The most tokens after which the input could have ended.
    fn longest_prefix(&mut self) -> Outcome<Vec<Lexeme>> {
        let root = self.root;
        let probe = &mut self.probe();
        let mut trail = Trail::new(probe, root)?;
        let mut longest = None;
        loop {
            trail.tidy(probe)?;
            if probe.takes(trail.threads(), END) {
                longest = Some(trail.here());
            }
            if !take_next(probe, &mut trail) {
                break;
            }
        }
        if probe.tables.lexicon.gaps.is_some_and(|gaps| gaps.newline != NO_TOKEN) {
            let earliest = longest.map_or(0, |place| place + 1);
            if let Some(tokens) = cut_within_a_line(probe, &trail, earliest) {
                return Ok(tokens);
            }
            probe.check_limits(0)?;
        }
        probe.check_limits(0)?;
        trail.tokens.truncate(longest.ok_or(Stop::Syntax)?);
        Ok(trail.tokens)
    }
}

fn take_next(probe: &mut Probe<'_>, trail: &mut Trail) -> bool {
    let scanned = probe.read(trail.threads(), trail.spot(), Ending::Whole);
    scanned.token.kind != END && trail.push(probe, scanned.token, scanned.margin)
}

/// The end of the input would also have ended a line and its blocks. So this goes back over the latest
/// places, down to `earliest`, and tries the text that is cut off there.
fn cut_within_a_line(probe: &mut Probe<'_>, trail: &Trail, earliest: usize) -> Option<Vec<Lexeme>> {
    let places = earliest.max(trail.here().saturating_sub(WINDOW))..=trail.here();
    let cut = places.rev().find_map(|place| {
        let (mut threads, mut spot) = (trail.threads_at(place).to_vec(), trail.spot_at(place));
        let source = probe.source.before(spot.offset as usize);
        let (probe, mut closers) =
            (&mut Probe { source, engine: probe.engine, ..*probe }, Vec::new());
        spot.margin.unmeasure();
        loop {
            let scanned = probe.read(&threads, spot, Ending::Whole);
            threads = probe.after(&threads, scanned.token.kind)?;
            if scanned.token.kind == END {
                return Some((place, closers));
            }
            closers.push(scanned.token);
            spot.margin = scanned.margin;
        }
    })?;
    Some([&trail.tokens[..cut.0], &cut.1].concat())
}
