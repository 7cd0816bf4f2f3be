//! Thinks of repairs, the cheap ones first.

use alloc::vec;
use alloc::vec::Vec;

use super::contest::Contest;
use super::repair::{EDIT, Repair};
use super::seen::Seen;
use crate::collections::{CollectVec, Order, PushAll};
use crate::diagnosis::{Failure, Inquiry};
use crate::error::{is_word, literal, resembles};
use crate::gll::Thread;
use crate::ids::TokenId;
use crate::scan::{Broken, END, Lexeme, NO_TOKEN, is_quote};
use crate::stop::Outcome;

/// The most tokens that one repair inserts and deletes, short of skipping.
const LONGEST_EDIT: usize = 4;
/// What an edit costs more for being before the error.
const EARLIER: u32 = 4;
/// What it costs to put right a word that is mistyped.
const SPELLING: u32 = 6;
/// What it costs to ignore an indentation that is at fault. It loses no text, so nothing is cheaper.
const INDENTATION: u32 = SPELLING - 1;
/// How many tokens skipping may insert to get out to an enclosing rule.
const LONGEST_EXIT: usize = 48;
/// How far skipping looks for a better place than the first.
const SECOND_THOUGHTS: u32 = 8;

/// Tokens that can be inserted, and the threads after them.
pub(super) type Insertion = (Vec<TokenId>, Vec<Thread>);

impl Inquiry<'_> {
    /// The repairs that are worth a trial by the scout, the likeliest first. There is at least one.
    pub(super) fn search(&mut self, failure: &Failure) -> Outcome<Vec<Repair>> {
        let (found, here) = (failure.found, self.trail.here());
        if let Some(repair) = failure.broken.and_then(|it| self.rest_as_comment(it)) {
            return Ok(vec![repair]);
        }
        let found = failure.indentation.map_or(found, |indentation| indentation.token);
        let mut contest = Contest::new(found);
        if let Some(quote) = failure.lacking_quote {
            self.insert_quote(&mut contest, quote);
        }
        if found.kind != END {
            self.mend_quotes(&mut contest, failure);
            if let Some(broken) = failure.broken.filter(|broken| broken.start == found.start) {
                self.mend_token(&mut contest, broken);
            }
            self.single_edits(&mut contest, here, found, found);
        }
        for place in (self.settled..here).rev() {
            if self.has_steps() && contest.is_open_to(SPELLING + EARLIER) {
                self.single_edits(&mut contest, place, self.trail.tokens[place], found);
            }
        }
        let mut last_resort = self.nothing_at(here);
        if found.kind != END && !contest.is_settled() {
            self.longer_edits(&mut contest, found);
            if contest.is_empty() {
                last_resort = self.skip(&mut contest, found)?;
            }
        }
        self.probe.check_limits(0)?;
        let mut finalists = self.finalists(contest);
        if found.kind == END {
            // A text that is cut short is more likely unfinished than wrong, however much it lacks.
            let is_near = self.distance_here() <= 1;
            finalists.retain(|it| it.cost < if is_near { EDIT + 3 } else { EDIT + EARLIER + 2 });
        }
        Ok(if finalists.is_empty() { vec![last_resort] } else { finalists })
    }

    pub(super) fn nothing_at(&self, place: usize) -> Repair {
        Repair::nothing(place, self.trail.offset_at(place))
    }

    fn text_of(&self, token: Lexeme) -> &str {
        self.probe.source.text.map_or("", |text| &text[token.span().range()])
    }

    /// What deleting a token costs beyond [`EDIT`]. A sign is soon typed again, and a long string is not.
    fn worth(&self, token: Lexeme) -> u32 {
        let text = self.text_of(token);
        let is_sign = !is_word(text) && literal(self.probe.tables, token.kind).is_some();
        if is_sign || text.is_empty() { 0 } else { 2 + (text.len() as u32 / 8).min(EDIT) }
    }

    /// A comment that is never closed was not meant to be parsed.
    fn rest_as_comment(&self, broken: Broken) -> Option<Repair> {
        let recent = &self.trail.tokens[self.settled..];
        let place = self.settled + recent.partition_point(|token| token.start < broken.start);
        let is_comment = broken.kind.is_none() && broken.reach as usize == self.probe.source.length;
        (is_comment && self.trail.offset_at(place) <= broken.start).then(|| {
            let rest = Lexeme { kind: NO_TOKEN, start: broken.start, end: broken.reach };
            self.nothing_at(place).deleting(rest)
        })
    }

    /// Guesses where a token that is half written was meant to end.
    fn mend_token(&mut self, contest: &mut Contest, broken: Broken) {
        let Some(text) = self.probe.source.text else { return };
        let (start, reach, bytes) = (broken.start as usize, broken.reach as usize, text.as_bytes());
        let first = |from: usize, stops: &dyn Fn(u8) -> bool| {
            bytes[from..].iter().position(|&byte| stops(byte)).map_or(bytes.len(), |at| from + at)
        };
        let ends_line = |byte| matches!(byte, b'\n' | b'\r');
        let mut ends = Vec::new();
        if broken.is_unclosed {
            // The punctuation at the end of the line is more likely the program's than the string's.
            let line_end = first(start + 1, &ends_line);
            let tail =
                bytes[start + 1..line_end].iter().rev().take_while(|it| b",;)]} ".contains(it));
            ends.push_all((0..=tail.take(8).count()).map(|kept| line_end - kept));
        } else if is_quote(bytes[start]) {
            let closer = first(reach, &|byte| byte == bytes[start] || ends_line(byte));
            ends.push(closer + usize::from(bytes.get(closer) == Some(&bytes[start])));
        } else {
            ends.push(first(reach, &|byte| !byte.is_ascii_alphanumeric()));
        }
        ends.push(reach);
        self.probe.engine.budget.spend(ends[0] - start);

        let threads = self.trail.threads().to_vec();
        for end in ends {
            let swallows_lines = broken.is_unclosed && bytes[start..end].contains(&b'\n');
            let cost = if swallows_lines { 2 * EDIT } else { EDIT + u32::from(broken.is_unclosed) };
            let piece = Lexeme { kind: NO_TOKEN, start: broken.start, end: end as u32 };
            let repair = self.nothing_at(self.trail.here()).deleting(piece);
            if let Some(kind) = broken.kind
                && let Some(after) = self.probe.after(&threads, kind)
            {
                let replacement = repair.clone().inserting(self.probe.tables, kind);
                self.enter(contest, replacement.costing(cost), after);
            }
            self.enter(contest, repair.costing(cost + 1 + self.worth(piece)), threads.clone());
        }
    }

    /// Every insertion before `token`, and its deletion, replacement and swap with the next.
    fn single_edits(&mut self, contest: &mut Contest, place: usize, token: Lexeme, found: Lexeme) {
        let (tables, nothing) = (self.probe.tables, self.nothing_at(place));
        let threads = self.trail.threads_at(place).to_vec();
        let mut edits = Vec::new();

        let is_doubled = self.trail.tokens[..place].last().is_some_and(|&previous| {
            previous.kind == token.kind && self.text_of(previous) == self.text_of(token)
        });
        let worth = self.worth(token);
        let deletion = nothing.clone().deleting(token);
        let is_misindented = deletion.ignores_indentation && place == self.trail.here();
        for (kind, after) in self.insertions_after(&threads) {
            let insertion = nothing.clone().inserting(tables, kind);
            if kind != token.kind {
                let word = literal(tables, kind).unwrap_or_default();
                let is_slip =
                    literal(tables, token.kind).is_none() && resembles(self.text_of(token), word);
                let cost = if is_slip { SPELLING } else { insertion.cost + 3 + worth };
                edits.push((deletion.clone().inserting(tables, kind).costing(cost), after.clone()));
            }
            // Any other token would hide the indentation, which the replacement above owns up to.
            if !is_misindented || tables.lexicon.is_indentation(kind) {
                edits.push((insertion, after));
            }
        }
        let cost = match is_misindented {
            true => INDENTATION,
            false if is_doubled => EDIT - 1,
            false => EDIT + worth,
        };
        edits.push((deletion.costing(cost), threads.clone()));

        let next = self.probe.scan(&threads, token.end);
        if next.kind != END
            && token.start < token.end
            && let Some(between) = self.probe.after(&threads, next.kind)
            && let Some(after) = self.probe.after(&between, token.kind)
        {
            edits.push((nothing.swapping(tables, token, next), after));
        }

        edits.order_by_key(|(repair, _)| repair.cost);
        for (mut repair, after) in edits {
            repair.cost += if token == found { 0 } else { EARLIER };
            if contest.is_open_to(repair.cost) && (contest.is_empty() || self.has_steps()) {
                self.enter(contest, repair, after);
            }
        }
    }

    /// The sequences one token longer, but for those whose signature has been `seen`.
    pub(super) fn lengthen(
        &mut self,
        insertions: &[Insertion],
        seen: &mut Seen,
        steps: u64,
    ) -> Vec<Insertion> {
        let reserve = self.probe.engine.budget.left().saturating_sub(steps);
        let mut longer = Vec::new();
        for (kinds, threads) in insertions {
            if self.probe.engine.budget.left() <= reserve {
                break;
            }
            for (kind, after) in self.insertions_after(threads) {
                if seen.improves(self.measures.signature(&self.probe, &after), 0) {
                    longer.push(([kinds, &[kind][..]].concat(), after));
                }
            }
        }
        longer
    }

    /// Deletes some tokens from the error on, and inserts some in their place.
    fn longer_edits(&mut self, contest: &mut Contest, found: Lexeme) {
        let threads = self.trail.threads().to_vec();
        let (mut deletions, mut token) = (vec![self.nothing_at(self.trail.here())], found);
        while deletions.len() <= LONGEST_EDIT && token.kind != END {
            deletions.push(self.also_deleting(deletions[deletions.len() - 1].clone(), token));
            token = self.probe.next(&threads, token.end);
        }
        let mut seen = Seen::default();
        seen.improves(self.measures.signature(&self.probe, &threads), 0);
        let mut by_length = vec![vec![(Vec::new(), threads)]];
        for size in 1..=LONGEST_EDIT {
            if !self.has_steps() || contest.is_settled() || !contest.is_open_to(size as u32 * EDIT)
            {
                return;
            }
            let steps = self.probe.engine.budget.left().saturating_sub(self.reserve) / 3;
            by_length.push(self.lengthen(&by_length[size - 1], &mut seen, steps));
            for (deleted, deletion) in deletions.iter().enumerate().take(size + 1) {
                for (kinds, threads) in &by_length[size - deleted] {
                    if size > 1 && self.has_steps() {
                        self.enter(contest, self.both(deletion, kinds), threads.clone());
                    }
                }
            }
        }
    }

    fn also_deleting(&self, repair: Repair, token: Lexeme) -> Repair {
        let cost = repair.cost.saturating_add(EDIT + self.worth(token));
        repair.deleting(token).costing(cost)
    }

    fn both(&self, deletion: &Repair, inserted: &[TokenId]) -> Repair {
        let insert = |repair: Repair, &kind: &TokenId| repair.inserting(self.probe.tables, kind);
        inserted.iter().fold(deletion.clone(), insert)
    }

    /// Skips to a token that can come somewhere on the shortest way to the end of the parse. Gives
    /// the repair to make if none that it entered gets anywhere.
    fn skip(&mut self, contest: &mut Contest, found: Lexeme) -> Outcome<Repair> {
        self.reserve = self.probe.engine.budget.left().saturating_sub(super::STEPS_PER_ERROR / 2);
        let exits = self.way_out(LONGEST_EXIT);
        // By kind of token, the first few exits that take it.
        let mut takers: Vec<Option<Vec<&Insertion>>> =
            vec![None; self.probe.tables.token_count as usize + 1];
        let (mut deletion, mut token) = (self.nothing_at(self.trail.here()), found);
        let mut second_thoughts = SECOND_THOUGHTS;
        while token.kind != END && second_thoughts > 0 {
            self.probe.check_limits(0)?;
            let index = token.kind.index().min(takers.len() - 1);
            let takers = takers[index].get_or_insert_with(|| {
                exits
                    .iter()
                    .filter(|exit| self.probe.takes(&exit.1, token.kind))
                    .take(4)
                    .collect_vec()
            });
            for (kinds, threads) in takers.iter().copied() {
                if self.has_steps() {
                    self.enter(contest, self.both(&deletion, kinds), threads.clone());
                    continue;
                }
                // With no steps left for a contest, one token of progress must do.
                let next = self.probe.scan(threads, deletion.resume).kind;
                if self.probe.takes(threads, next) {
                    return Ok(self.both(&deletion, kinds));
                }
            }
            second_thoughts -= u32::from(!contest.is_empty());
            deletion = self.also_deleting(deletion, token);
            token = match self.probe.scan(&exits[0].1, token.end) {
                next if next.kind == NO_TOKEN => self.probe.without_context(token.end),
                next => next,
            };
        }
        Ok(deletion)
    }
}
