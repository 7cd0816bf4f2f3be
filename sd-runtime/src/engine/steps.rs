//! The deterministic parser as it runs from the tables, wherever generated code does not.

use super::foresee::{Foresight, Outlook};
use super::{Cursor, Engine, Making, Run, after};
use crate::ids::SetId;
use crate::scan::{END, NO_TOKEN, Proposal};
use crate::span::Span;
use crate::stop::{Outcome, Stop};
use crate::tables::{Move, Site, State, Tables};

/// Why the table steps have stopped.
enum Pause {
    /// It takes the table scanner to find the next token.
    Scan,
    /// Generated code can go on.
    Code,
    Fork,
    /// The parse is finished, or what its frame adds to has changed.
    Turn,
}

impl Run<'_> {
    pub(super) fn steps(&mut self) -> Outcome {
        self.refuel()?;
        let (mut code_has_stopped, mut has_run_code) = (false, false);
        while !self.finished {
            self.follows_chains = !has_run_code && self.wants_chains();
            let pause = match self.target() {
                Making::Nothing => self.steps_for::<{ Making::Nothing as u8 }>(code_has_stopped),
                Making::Forest => self.steps_for::<{ Making::Forest as u8 }>(code_has_stopped),
                Making::Tree => self.steps_for::<{ Making::Tree as u8 }>(code_has_stopped),
                Making::Values => self.steps_for::<{ Making::Values as u8 }>(code_has_stopped),
            }?;
            code_has_stopped = matches!(pause, Pause::Code);
            has_run_code |= code_has_stopped;
            match pause {
                Pause::Code => self.run_code()?,
                Pause::Scan if self.scan_exactly()? => {}
                Pause::Scan | Pause::Fork => self.fork()?,
                Pause::Turn => {}
            }
        }
        Ok(())
    }

    /// Also takes the end of the input, since to start the steps for that is much of a short parse.
    #[inline]
    fn run_code(&mut self) -> Outcome {
        self.builder.as_mut().map_or(Ok(()), |it| it.run(self.engine))?;
        let cursor = &mut self.engine.cursor;
        if cursor.next.kind == END
            && let Ok(Move::Shift { to, .. }) = self.tables.only_move(cursor.state, END)
        {
            (cursor.state, self.finished) = (to, true);
        }
        Ok(())
    }

    /// Each target gets a loop of its own. All that is rare lies outside it, so that the cursor can
    /// stay in registers.
    #[inline(never)]
    fn steps_for<const TARGET: u8>(&mut self, code_has_stopped: bool) -> Outcome<Pause> {
        let (mut cursor, target) = (self.engine.cursor, Making::ALL[TARGET as usize]);
        let pause = self.clear_steps(
            &mut cursor,
            target,
            code_has_stopped,
            Self::follow_chains_for::<TARGET>,
        );
        self.engine.cursor = cursor;
        pause
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn clear_steps(
        &mut self,
        cursor: &mut Cursor,
        target: Making,
        code_has_stopped: bool,
        follow_chains: fn(&mut Self, &mut Cursor) -> Outcome,
    ) -> Outcome<Pause> {
        let tables = self.tables;
        let has_code = matches!(target, Making::Nothing | Making::Values)
            && self.builder.is_some()
            && !self.engine.always_follows_chains;
        let resumes = if has_code { State::RESUMES } else { 0 };
        let mut state = tables.state(cursor.state);
        // Generated code stops before a move that it cannot make, so that one is made here.
        let mut must_move = code_has_stopped;
        if cursor.next.kind == NO_TOKEN {
            if !self.scan(cursor, state.candidates) {
                return Ok(Pause::Scan);
            }
            must_move = false;
        }
        if !must_move && state.is(resumes) {
            return Ok(Pause::Code);
        }
        loop {
            let token = cursor.next.kind;
            let step = match tables.forced_or_only_move(state, token) {
                Ok(step) => step,
                Err(choice) if choice.is_none() => return Err(Stop::Syntax),
                Err(choice) => {
                    let (state, next) = (cursor.state, cursor.next);
                    let open = self.engine.foresight(tables).only_open_move(state, token, choice);
                    let Some(step) = open.or_else(|| self.only_lasting_move(state, next, choice))
                    else {
                        return Ok(Pause::Fork);
                    };
                    step
                }
            };
            let mut go_to = |cursor: &mut Cursor, to| {
                (cursor.state, state) = (to, tables.state(to));
                state
            };
            match step {
                Move::Shift { to, .. } if token == END => {
                    (cursor.state, self.finished) = (to, true);
                    return Ok(Pause::Turn);
                }
                Move::Shift { to, recorded } => {
                    self.add_token(cursor, target, recorded);
                    cursor.shift();
                    let state = go_to(cursor, to);
                    if !self.scan(cursor, state.candidates) {
                        return Ok(Pause::Scan);
                    }
                }
                Move::Call { site, start } => {
                    let recorded = target == Making::Values && tables.site(site).is(Site::RECORDED);
                    let turns = self.call(cursor, target, site, recorded);
                    go_to(cursor, start);
                    if turns {
                        return Ok(Pause::Turn);
                    }
                }
                Move::Reduce { alternative, kind } => {
                    let Some(span) = self.node_span(cursor, target) else { return Ok(Pause::Fork) };
                    self.reduce(cursor, target, alternative, span)?;
                    go_to(cursor, after(tables, &self.engine.frames, kind));
                }
                Move::Return { site_offset } => {
                    let turns = self.ends_a_deferred_call(target);
                    let site = self.leave(cursor, target)?;
                    go_to(cursor, tables.site(site + site_offset).to);
                    if turns {
                        return Ok(Pause::Turn);
                    }
                }
            }
            if state.is(resumes) {
                return Ok(Pause::Code);
            }
            if self.follows_chains {
                // With a copy, the cursor can stay in registers.
                let mut copy = *cursor;
                let outcome = follow_chains(self, &mut copy);
                (*cursor, state) = (copy, tables.state(copy.state));
                outcome?;
                if cursor.next.kind == NO_TOKEN {
                    return Ok(Pause::Scan);
                }
            }
        }
    }

    /// Lets the generated scanner find the next token. Returns false if it cannot.
    #[inline(always)]
    pub(super) fn scan(&mut self, cursor: &mut Cursor, candidates: SetId) -> bool {
        if cursor.fuel == 0 {
            return false;
        }
        let (tables, from) = (self.tables, cursor.end);
        let candidates = tables.set(candidates);
        if let Some((gaps, text)) = self.source.gapped(tables) {
            let place = (text, from);
            return cursor.see(self.engine.read_directly(
                tables,
                gaps,
                place,
                cursor.state,
                candidates,
            ));
        }
        let Some(Proposal { token, is_contested }) = self.source.propose(tables, from, candidates)
        else {
            return false;
        };
        (!is_contested || self.engine.foresight(tables).takes(cursor.state, token.kind))
            && cursor.see(token)
    }

    /// Returns false if it takes GLL to know the candidates.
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
    fn node_span(&mut self, cursor: &Cursor, target: Making) -> Option<Span> {
        if matches!(target, Making::Nothing | Making::Forest) {
            return Some(Span::default());
        }
        if cursor.start < cursor.end {
            return Some(cursor.span());
        }
        let frames = &self.engine.frames;
        let loops = frames.last().is_none_or(|frame| self.tables.site(frame.site).is(Site::LOOPS));
        match cursor.settled_span(frames, loops) {
            None => self.engine.foresee_empty_span(self.tables, *cursor),
            settled => settled,
        }
    }
}

impl Engine {
    #[inline(never)]
    fn foresee_empty_span(&mut self, tables: &Tables<'_>, cursor: Cursor) -> Option<Span> {
        let (frames, sites) = (&self.frames, &mut self.foreseen_sites);
        let has_begun = |depth| cursor.has_begun(frames, depth);
        match (Foresight { tables, frames, sites }).outlook(
            cursor.state,
            cursor.next.kind,
            has_begun,
        ) {
            Outlook::Reaches(depth) => Some(cursor.empty_span(frames, depth)),
            Outlook::Refuses => Some(cursor.empty_span(frames, 0)),
            Outlook::Forks => None,
        }
    }
}
