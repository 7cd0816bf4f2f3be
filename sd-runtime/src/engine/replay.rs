//! Makes moves that are already known.

use super::{Run, Stop};
use crate::forest::script::Event;
use crate::scan::{END, Lexeme, NO_TOKEN};
use crate::span::Span;

impl Run<'_> {
    /// `tokens` are those that the events take. Past them, the input is at its end.
    pub fn replay(&mut self, events: &[Event], tokens: &[Lexeme]) -> Result<(), Stop> {
        let mut tokens = tokens.iter().copied();
        let mut next = |end| tokens.next().unwrap_or(Lexeme { kind: END, start: end, end });
        self.engine.cursor.next = next(self.engine.cursor.end);
        for (index, event) in events.iter().enumerate() {
            let target = self.target();
            match *event {
                Event::Call { site, recorded } => self.call(target, site, recorded),
                Event::Shift { recorded } => {
                    self.add_token(target, recorded);
                    let cursor = &mut self.engine.cursor;
                    cursor.end = cursor.next.end;
                    cursor.next = next(cursor.end);
                }
                Event::Reduce(alternative) => {
                    let settled = self.engine.cursor.settled_span(&[], true);
                    let span =
                        settled.unwrap_or_else(|| self.scripted_empty_span(&events[index..]));
                    self.reduce(target, alternative, span)?;
                }
                Event::Return => drop(self.leave(target)?),
            }
        }
        self.engine.cursor.next.kind = NO_TOKEN;
        Ok(())
    }

    fn scripted_empty_span(&self, ahead: &[Event]) -> Span {
        let mut depth = self.engine.frames.len();
        let mut lowest = depth;
        for event in ahead {
            match event {
                _ if self.has_begun(lowest) => break,
                Event::Shift { .. } => break,
                Event::Call { .. } => depth += 1,
                Event::Reduce(_) => {}
                Event::Return => depth -= 1,
            }
            lowest = lowest.min(depth);
        }
        self.empty_span(lowest)
    }
}
