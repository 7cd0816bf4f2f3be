//! Finds out what was found and what was expected where a parse failed.

use alloc::string::ToString;
use alloc::vec::Vec;

use super::Error;
use crate::engine::{Making, Observer, Run, Stop};
use crate::gll::Ground;
use crate::job::Job;
use crate::scan::{END, Lexeme, NO_TOKEN};
use crate::span::Span;
use crate::token_set::TokenSet;

struct Witness {
    failed_at: u32,
    /// Where a token or skip starts that the end of the text cut short.
    open: Option<u32>,
}

impl Observer for Witness {
    fn halts_at(&self) -> u32 {
        self.failed_at
    }

    fn scanned(&mut self, _: Lexeme, open: Option<u32>) {
        self.open = self.open.or(open);
    }
}

impl Job<'_> {
    /// The first pass may have made reductions that the bad token only seemed to allow. So a second
    /// one stops just before that token, where the stack is still whole.
    pub(crate) fn syntax_error(&mut self, failed_at: u32) -> Error {
        let mut witness = Witness { failed_at, open: None };
        let mut run = Run::new(self.engine, self.tables, self.source, Making::Nothing);
        run.observer = Some(&mut witness);
        if let Err(stop @ Stop::Limit(_)) = run.parse(self.root) {
            return self.explain(stop);
        }

        let (tables, engine) = (self.tables, &mut *self.engine);
        let ground = Ground { tables, trunk: &engine.frames, trunk_has_items: false };
        let (mut words, mut survivors) = (Vec::new(), Vec::new());
        ground.candidates(&engine.threads, &mut words);
        let mut takes = |column| {
            engine.gll.step(&ground, &engine.threads, column, None, &mut survivors);
            !survivors.is_empty()
        };
        let expected: Vec<u32> = TokenSet(&words).iter().filter(|&token| takes(token)).collect();
        let mut viable =
            |token| expected.contains(&token) || tables.twin(token).is_some_and(&mut takes);
        let place = (engine.stats.tokens, failed_at);
        let mut found =
            self.source.scan(tables, place, TokenSet(&words), &mut engine.budget, &mut viable);

        if let Some(text) = self.source.text {
            let mut viable = |token| expected.contains(&token);
            let open = tables.lexicon.runs_off_the_end(
                text,
                failed_at,
                TokenSet(&words),
                &mut engine.budget,
                &mut viable,
            );
            witness.open = witness.open.or(open);
            if found.kind == NO_TOKEN {
                words.fill(u64::MAX);
                let any = tables.lexicon.scan(
                    text,
                    found.start,
                    TokenSet(&words),
                    &mut engine.budget,
                    &mut |_| true,
                );
                let width = text[found.start as usize..].chars().next().map_or(0, char::len_utf8);
                let is_here = any.kind != NO_TOKEN && any.start == found.start;
                found.end = if is_here { any.end } else { found.start + width as u32 };
            }
        } else if found.kind == NO_TOKEN {
            found.end = found.start + 1;
        }

        let span = Span { start: found.start, end: found.end };
        let description = match self.source.text {
            _ if found.kind == END => None,
            Some(text) => Some(text[span.range()].to_string()),
            None if found.kind == NO_TOKEN => Some("an unknown token".to_string()),
            None => Some(tables.name(found.kind).to_string()),
        };
        let (ends, others): (Vec<u32>, Vec<u32>) =
            expected.iter().partition(|&&token| token == END);
        let expected =
            others.iter().chain(&ends).map(|&token| tables.name(token).to_string()).collect();
        Error::syntax(
            self.source.text,
            span,
            description,
            expected,
            found.kind == END || witness.open.is_some(),
        )
    }
}
