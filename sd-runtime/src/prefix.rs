//! Finds the longest start of an input that parses.

use alloc::vec::Vec;

use crate::job::Job;
use crate::probe::Trail;
use crate::scan::{END, Lexeme};
use crate::stop::{Outcome, Stop};

impl Job<'_> {
    /// The most tokens after which the input could have ended.
    pub(crate) fn longest_prefix(&mut self) -> Outcome<Vec<Lexeme>> {
        let root = self.root;
        let probe = &mut self.probe();
        let mut trail = Trail::new(probe, root)?;
        let mut longest = None;
        loop {
            trail.tidy(probe)?;
            if probe.takes(trail.threads(), END) {
                longest = Some(trail.here());
            }
            let token = probe.scan(trail.threads(), trail.offset());
            if token.kind == END || !trail.push(probe, token) {
                break;
            }
        }
        probe.check_limits(0)?;
        trail.tokens.truncate(longest.ok_or(Stop::Syntax)?);
        Ok(trail.tokens)
    }
}
