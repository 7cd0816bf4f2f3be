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
        let has_code = self.builder.is_some() && self.source.is_plain();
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
        if fuel != 0 && self.observer.is_none() {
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
        if self.engine.cursor.fuel == 0 {
            self.refuel()?;
        }
        let (state, from) = (self.engine.cursor.state, self.engine.cursor.end);
        if self.observer.as_ref().is_some_and(|observer| observer.halts_at(self.taken(), from)) {
            return Ok(false);
        }
        if let Some((gaps, text)) = self.source.gapped(self.tables) {
            return self.read_for_cursor(gaps, text);
        }
        let (place, tables, engine) = ((self.taken(), from), self.tables, &mut *self.engine);
        let mut forks = false;
        let mut takes = |kind| {
            let (frames, sites) = (&engine.frames, &mut engine.foreseen_sites);
            let outlook = Foresight { tables, frames, sites }.outlook(state, kind, |_| false);
            forks |= outlook == Outlook::Forks;
            outlook != Outlook::Refuses
        };
        let mut viable = |kind| tables.is_viable(kind, &mut takes);
        let candidates = tables.candidates(state);
        let steps_left = engine.budget.left();
        let token = self.source.scan(tables, place, candidates, &mut engine.budget, &mut viable);
        let text = self.source.text.filter(|text| {
            self.observer.is_some()
                && tables.lexicon.may_have_met_the_end(
                    text,
                    token,
                    engine.budget.left() < steps_left,
                )
        });
        let open = text.and_then(|text| {
            tables.lexicon.runs_off_the_end(text, from, candidates, &mut engine.budget, &mut viable)
        });
        if forks {
            return Ok(false);
        }
        if let Some(observer) = &mut self.observer {
            observer.scanned(token, open);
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
