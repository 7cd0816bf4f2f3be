//! Makes moves that are already known.

use super::{Cursor, Run};
use crate::gll::Frame;
use crate::gll::sppf::tree_moves::TreeMove;
use crate::scan::{END, Lexeme, NO_TOKEN};
use crate::span::Span;
use crate::stop::Outcome;

impl Run<'_> {
    /// `tokens` are those that the moves take. Past them, the input is at its end.
    pub fn replay(&mut self, moves: &[TreeMove], tokens: &[Lexeme]) -> Outcome {
        let mut cursor = self.engine.cursor;
        let outcome = self.replay_from(&mut cursor, moves, tokens);
        self.engine.cursor = cursor;
        outcome
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn replay_from(
        &mut self,
        cursor: &mut Cursor,
        moves: &[TreeMove],
        tokens: &[Lexeme],
    ) -> Outcome {
        let mut tokens = tokens.iter().copied();
        let mut next = |end| tokens.next().unwrap_or(Lexeme { kind: END, start: end, end });
        cursor.next = next(cursor.end);
        for (index, step) in moves.iter().enumerate() {
            let target = self.target();
            match *step {
                TreeMove::Call { site, recorded } => _ = self.call(cursor, target, site, recorded),
                TreeMove::Shift { recorded } => {
                    match cursor.next.kind {
                        END => self.finished = true,
                        _ => self.add_token(cursor, target, recorded),
                    }
                    cursor.end = cursor.next.end;
                    cursor.next = next(cursor.end);
                }
                TreeMove::Reduce(alternative) => {
                    let span = match cursor.settled_span(&[], true) {
                        Some(settled) => settled,
                        None => empty_span_before(*cursor, &self.engine.frames, &moves[index..]),
                    };
                    self.reduce(cursor, target, alternative, span)?;
                }
                TreeMove::Return => drop(self.leave(cursor, target)?),
            }
        }
        cursor.next.kind = NO_TOKEN;
        Ok(())
    }
}

/// Places an empty node by the moves `ahead`, as `foresee` does by the tables.
fn empty_span_before(cursor: Cursor, frames: &[Frame], ahead: &[TreeMove]) -> Span {
    let mut depth = frames.len();
    let mut lowest = depth;
    for step in ahead {
        match step {
            _ if cursor.has_begun(frames, lowest) => break,
            TreeMove::Shift { .. } => break,
            TreeMove::Call { .. } => depth += 1,
            TreeMove::Reduce(_) => {}
            TreeMove::Return => depth -= 1,
        }
        lowest = lowest.min(depth);
    }
    cursor.empty_span(frames, lowest)
}
