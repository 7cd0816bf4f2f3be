//! Settles a fork by the token after the next, for less than GLL would take. The parser is
//! correct without this file.
//!
//! In `"(" List ","? ")"` with `List = List "," Item | Item`, a comma may belong to either rule.

use super::Run;
use super::foresee::{Foresight, Outlook};
use crate::ids::StateId;
use crate::scan::{END, Lexeme, NO_TOKEN};
use crate::tables::{Choice, Move};
use crate::token_set::TokenSet;

impl Run<'_> {
    /// Of a shift and one other move, the one after which the stack takes two tokens, if that is
    /// plain to see. Readings that differ in what came before seldom part so soon.
    #[inline(never)]
    pub(super) fn only_lasting_move(
        &mut self,
        state: StateId,
        next: Lexeme,
        choice: Choice,
    ) -> Option<Move> {
        let (tables, source, engine) = (self.tables, &self.source, &mut *self.engine);
        let (&[shift @ Move::Shift { to, .. }, other] | &[other, shift @ Move::Shift { to, .. }]) =
            tables.moves(choice.of(tables.state(state)))
        else {
            return None;
        };
        // With gaps or patches, to scan changes what comes after.
        let can_scan_ahead = source.gapped(tables).is_none() && source.patches.is_empty();
        if !can_scan_ahead || choice.is_circular() || next.kind == END {
            return None;
        }
        let mut foresight =
            Foresight { tables, frames: &engine.frames, sites: &mut engine.foreseen_sites };
        let ours = tables.candidates(to);
        let theirs = tables.candidates(foresight.take(other, next.kind)?.0);
        engine.candidates.clear();
        for (one, other) in ours.0.iter().zip(theirs.0) {
            if one & other != 0 {
                return None;
            }
            engine.candidates.push(one | other);
        }
        let mut outlook = |step, second| foresight.second_outlook(step, next.kind, second);
        let mut may_take =
            |kind| [shift, other].map(|it| outlook(it, kind)) != [Outlook::Refuses; 2];
        let viable = &mut |kind| tables.is_viable(kind, &mut may_take);
        let candidates = TokenSet(&engine.candidates);
        let second = source.scan(tables, next.end, candidates, &mut engine.budget, viable).kind;
        let step = if ours.contains(second.0) { shift } else { other };
        (second != NO_TOKEN && matches!(outlook(step, second), Outlook::Reaches(_))).then_some(step)
    }
}
