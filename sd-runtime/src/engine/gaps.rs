//! Scanning for a grammar that has [`Gaps`], which takes more questions to the stack.

use super::foresee::{Foresight, Outlook};
use super::{Engine, Run};
use crate::gll::candidates;
use crate::ids::StateId;
use crate::scan::{Ending, Gaps, Lexeme, NO_TOKEN, Question, Request, Scanned};
use crate::stop::{Outcome, Stop};
use crate::tables::Tables;
use crate::token_set::TokenSet;

impl Engine {
    /// What the generated scanner finds at a state, or `NO_TOKEN`.
    #[inline(never)]
    pub(super) fn read_directly(
        &mut self,
        tables: &Tables<'_>,
        gaps: &Gaps<'_>,
        place: (&str, u32),
        state: StateId,
        candidates: TokenSet<'_>,
    ) -> Lexeme {
        let (frames, sites) = (&self.frames, &mut self.foreseen_sites);
        let takes = |token: Lexeme| Foresight { tables, frames, sites }.takes(state, token.kind);
        tables.lexicon.read_among(gaps, &mut self.lines, place, candidates, takes)
    }
}

impl Run<'_> {
    /// Returns false if it takes GLL to answer the scanner.
    #[inline(never)]
    pub(super) fn read_for_cursor(&mut self, gaps: &Gaps<'_>, text: &str) -> Outcome<bool> {
        let (tables, state) = (self.tables, self.engine.cursor.state);
        let request = self.request(text, tables.candidates(state));
        let (engine, mut forks) = (&mut *self.engine, false);
        let ask = &mut |question: Question<'_>| {
            forks |= !question.lead.is_empty();
            tables.answer(question, |kind| {
                let (frames, sites) = (&engine.frames, &mut engine.foreseen_sites);
                let outlook = Foresight { tables, frames, sites }.outlook(state, kind, |_| false);
                forks |= outlook == Outlook::Forks;
                outlook != Outlook::Refuses
            })
        };
        let scanned =
            tables.lexicon.read(gaps, request, &mut engine.lines, &mut engine.budget, ask);
        if !forks {
            self.engine.cursor.next = self.accept(scanned)?;
        }
        Ok(!forks)
    }

    #[inline(never)]
    pub(super) fn read_for_threads(&mut self, gaps: &Gaps<'_>, text: &str) -> Outcome<Lexeme> {
        let request = self.request(text, TokenSet(&[]));
        let (tables, engine, mut work) = (self.tables, &mut *self.engine, 0);
        let candidates = candidates(tables, &engine.threads, &mut engine.candidates);
        let ask = &mut |question: Question<'_>| {
            engine.gll.answer(tables, &engine.frames, &engine.threads, question, &mut work)
        };
        let request = Request { candidates, ..request };
        let scanned =
            tables.lexicon.read(gaps, request, &mut engine.lines, &mut engine.budget, ask);
        engine.budget.spend(work);
        self.accept(scanned)
    }

    fn request<'t>(&self, text: &'t str, candidates: TokenSet<'t>) -> Request<'t> {
        let (from, margin) = (self.scan_from(), self.engine.lines.margin);
        Request { text, from, margin, candidates, ending: Ending::Whole, seeks_open: false }
    }

    fn accept(&mut self, Scanned { token, margin, .. }: Scanned) -> Outcome<Lexeme> {
        self.engine.lines.margin = margin;
        if token.kind == NO_TOKEN { Err(Stop::Syntax) } else { Ok(token) }
    }
}
