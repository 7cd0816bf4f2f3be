//! The deterministic parser as it runs from the tables, wherever generated code does not.

use super::foresee::{Foresight, Outlook};
use super::{Cursor, Making, Run, after};
use crate::scan::{END, NO_TOKEN, Proposal};
use crate::span::Span;
use crate::stop::{Outcome, Stop};
use crate::tables::{Move, Site, State};

impl Run<'_> {
    pub(super) fn steps(&mut self) -> Outcome {
        self.refuel()?;
        while !self.finished {
            let is_clear = match self.making {
                // Constant arguments give these two a loop of their own.
                Making::Forest => self.clear_steps(|_| Making::Forest)?,
                Making::Tree => self.clear_steps(|_| Making::Tree)?,
                Making::Nothing | Making::Values => self.clear_steps(Self::target)?,
            };
            if !is_clear {
                self.fork()?;
            }
        }
        Ok(())
    }

    /// Returns false at a move that needs GLL.
    #[inline(always)]
    fn clear_steps(&mut self, target: impl Fn(&Self) -> Making) -> Outcome<bool> {
        let has_code = self.builder.is_some();
        // Generated code stops before a move that it cannot make, so the next one is made here.
        let mut just_stopped = false;
        while !self.finished {
            if self.engine.cursor.next.kind == NO_TOKEN {
                if !self.scan()? {
                    return Ok(false);
                }
                just_stopped = false;
            }
            let (state, target) = (self.engine.cursor.state, target(self));
            if has_code
                && !just_stopped
                && matches!(target, Making::Nothing | Making::Values)
                && self.tables.state(state).is(State::RESUMES)
            {
                if let Some(builder) = &mut self.builder {
                    builder.run(self.engine)?;
                }
                just_stopped = true;
                continue;
            }
            just_stopped = false;
            let (tables, token) = (self.tables, self.engine.cursor.next.kind);
            let step = match tables
                .forced_move(state)
                .map_or_else(|| tables.only_move(state, token), Ok)
            {
                Ok(step) => step,
                Err(choice) if choice.is_none() => return Err(Stop::Syntax),
                Err(choice) => {
                    let (frames, sites) = (&self.engine.frames, &mut self.engine.foreseen_sites);
                    let open =
                        Foresight { tables, frames, sites }.only_open_move(state, token, choice);
                    let Some(step) = open else { return Ok(false) };
                    step
                }
            };
            self.engine.cursor.state = match step {
                Move::Shift { to, recorded } => {
                    self.add_token(target, recorded);
                    if token != END {
                        self.engine.cursor.shift();
                    }
                    to
                }
                Move::Call { site, start } => {
                    self.call(target, site, tables.site(site).is(Site::RECORDED));
                    start
                }
                Move::Reduce { alternative, kind } => {
                    let Some(span) = self.node_span(target) else { return Ok(false) };
                    self.reduce(target, alternative, span)?;
                    after(tables, &self.engine.frames, kind)
                }
                Move::Return { site_offset } => tables.site(self.leave(target)? + site_offset).to,
            };
        }
        Ok(true)
    }

    /// Scans the next token. Returns false if it takes GLL to know the candidates.
    #[inline(always)]
    fn scan(&mut self) -> Outcome<bool> {
        let (tables, Cursor { state, end, fuel, .. }) = (self.tables, self.engine.cursor);
        if fuel != 0 {
            let (frames, sites) = (&self.engine.frames, &mut self.engine.foreseen_sites);
            let token = match self.source.propose(tables, end, tables.candidates(state)) {
                Proposal::Certain(token) => Some(token),
                Proposal::Contested(token) => {
                    let outlook =
                        Foresight { tables, frames, sites }.outlook(state, token.kind, |_| false);
                    matches!(outlook, Outlook::Reaches(_)).then_some(token)
                }
                Proposal::Unknown => None,
            };
            if let Some(token) = token {
                self.engine.cursor.next = token;
                return Ok(true);
            }
        }
        self.scan_exactly()
    }

    #[inline(never)]
    fn scan_exactly(&mut self) -> Outcome<bool> {
        let state = self.engine.cursor.state;
        if self.engine.cursor.fuel == 0 {
            self.take_checkpoint_if_due();
            let patched = self.patched();
            self.refuel()?;
            if let Some(token) = patched {
                // Generated code counts on a token being one that the scanner could have given.
                let is_candidate = self.tables.candidates(state).contains(token.kind.0);
                self.engine.cursor.next = token;
                return if is_candidate { Ok(true) } else { Err(Stop::Syntax) };
            }
        }
        if let Some((gaps, text)) = self.source.gapped(self.tables) {
            return self.read_for_cursor(gaps, text);
        }
        let (from, tables, engine) = (self.scan_from(), self.tables, &mut *self.engine);
        let mut forks = false;
        let mut takes = |kind| {
            let (frames, sites) = (&engine.frames, &mut engine.foreseen_sites);
            let outlook = Foresight { tables, frames, sites }.outlook(state, kind, |_| false);
            forks |= outlook == Outlook::Forks;
            outlook != Outlook::Refuses
        };
        let mut viable = |kind| tables.is_viable(kind, &mut takes);
        let candidates = tables.candidates(state);
        let token = self.source.scan(tables, from, candidates, &mut engine.budget, &mut viable);
        if forks {
            return Ok(false);
        }
        engine.cursor.next = token;
        if token.kind == NO_TOKEN { Err(Stop::Syntax) } else { Ok(true) }
    }

    /// The span of the node that is about to be made, unless it takes GLL to place it.
    #[inline(always)]
    fn node_span(&mut self, target: Making) -> Option<Span> {
        let cursor = &self.engine.cursor;
        if matches!(target, Making::Nothing | Making::Forest) {
            return Some(Span::default());
        }
        if cursor.start < cursor.end {
            return Some(cursor.span());
        }
        let frames = &self.engine.frames;
        let loops = frames.last().is_none_or(|frame| self.tables.site(frame.site).is(Site::LOOPS));
        cursor.settled_span(frames, loops).or_else(|| self.foresee_empty_span())
    }

    fn foresee_empty_span(&mut self) -> Option<Span> {
        let mut sites = core::mem::take(&mut self.engine.foreseen_sites);
        let (frames, cursor) = (&self.engine.frames, &self.engine.cursor);
        let mut foresight = Foresight { tables: self.tables, frames, sites: &mut sites };
        let outlook =
            foresight.outlook(cursor.state, cursor.next.kind, |depth| self.has_begun(depth));
        self.engine.foreseen_sites = sites;
        match outlook {
            Outlook::Reaches(depth) => Some(self.empty_span(depth)),
            Outlook::Refuses => Some(self.empty_span(0)),
            Outlook::Forks => None,
        }
    }
}
