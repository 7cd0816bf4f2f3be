//! Makes moves that are already known.

use super::Run;
use crate::gll::sppf::tree_moves::TreeMove;
use crate::scan::{END, Lexeme, NO_TOKEN};
use crate::span::Span;
use crate::stop::Outcome;

impl Run<'_> {
    /// `tokens` are those that the moves take. Past them, the input is at its end.
    pub fn replay(&mut self, moves: &[TreeMove], tokens: &[Lexeme]) -> Outcome {
        let mut tokens = tokens.iter().copied();
        let mut next = |end| tokens.next().unwrap_or(Lexeme { kind: END, start: end, end });
        self.engine.cursor.next = next(self.engine.cursor.end);
        for (index, step) in moves.iter().enumerate() {
            let target = self.target();
            match *step {
                TreeMove::Call { site, recorded } => self.call(target, site, recorded),
                TreeMove::Shift { recorded } => {
                    self.add_token(target, recorded);
                    let cursor = &mut self.engine.cursor;
                    cursor.end = cursor.next.end;
                    cursor.next = next(cursor.end);
                }
                TreeMove::Reduce(alternative) => {
                    let settled = self.engine.cursor.settled_span(&[], true);
                    let span = settled.unwrap_or_else(|| self.empty_span_before(&moves[index..]));
                    self.reduce(target, alternative, span)?;
                }
                TreeMove::Return => drop(self.leave(target)?),
            }
        }
        self.engine.cursor.next.kind = NO_TOKEN;
        Ok(())
    }

    /// Places an empty node by the moves `ahead`, as `foresee` does by the tables.
    fn empty_span_before(&self, ahead: &[TreeMove]) -> Span {
        let mut depth = self.engine.frames.len();
        let mut lowest = depth;
        for step in ahead {
            match step {
                _ if self.has_begun(lowest) => break,
                TreeMove::Shift { .. } => break,
                TreeMove::Call { .. } => depth += 1,
                TreeMove::Reduce(_) => {}
                TreeMove::Return => depth -= 1,
            }
            lowest = lowest.min(depth);
        }
        self.empty_span(lowest)
    }
}
