//! Thinks of repairs, the cheap ones first.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::Recovery;
use super::contest::Contest;
use super::repair::{EDIT, Repair};
use crate::diagnosis::Failure;
use crate::error::literal;
use crate::gll::Thread;
use crate::ids::TokenId;
use crate::scan::{Broken, END, Lexeme, NO_TOKEN, is_quote};
use crate::sorting::Order;
use crate::stop::Outcome;

/// The most tokens that one repair inserts and deletes, short of skipping.
const LONGEST_EDIT: usize = 4;
/// What an edit costs more for being before the error.
const EARLIER: u32 = 4;
/// How many tokens skipping may insert to get out to an enclosing rule.
const LONGEST_EXIT: usize = 48;
/// How far skipping looks for a better place than the first.
const SECOND_THOUGHTS: u32 = 8;

/// Tokens that can be inserted, and the threads after them.
pub(super) type Insertion = (Vec<TokenId>, Vec<Thread>);

impl Recovery<'_> {
    pub(super) fn search(&mut self, failure: &Failure) -> Outcome<Repair> {
        let (found, here) = (failure.found, self.trail.here());
        if let Some(repair) = failure.broken.and_then(|it| self.rest_as_comment(it)) {
            return Ok(repair);
        }
        if found.kind == END {
            return Ok(self.nothing_at(here));
        }
        let found = failure.indentation.map_or(found, |indentation| indentation.token);
        let mut contest = Contest::new(found);
        if let Some(broken) = failure.broken.filter(|broken| broken.start == found.start) {
            self.mend_token(&mut contest, broken);
        }
        self.single_edits(&mut contest, here, found, found);
        for place in (self.settled..here).rev() {
            if self.has_steps() && contest.is_open_to(EDIT + EARLIER - 2) {
                self.single_edits(&mut contest, place, self.trail.tokens[place], found);
            }
        }
        if !contest.is_settled() {
            self.longer_edits(&mut contest, found);
        }
        let last_resort = if contest.is_empty() { self.skip(&mut contest, found)? } else { None };
        self.probe.check_limits(0)?;
        Ok(self.winner(contest).or(last_resort).unwrap_or_else(|| self.nothing_at(here)))
    }

    fn nothing_at(&self, place: usize) -> Repair {
        Repair::nothing(place, self.trail.offset_at(place))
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
            ends.extend((0..=tail.take(8).count()).map(|kept| line_end - kept));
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
            let cost = if swallows_lines { 2 * EDIT } else { EDIT - 2 };
            let piece = Lexeme { kind: NO_TOKEN, start: broken.start, end: end as u32 };
            let repair = self.nothing_at(self.trail.here()).deleting(piece);
            if let Some(kind) = broken.kind
                && let Some(after) = self.probe.after(&threads, kind)
            {
                let replacement = repair.clone().inserting(self.probe.tables, kind);
                self.enter(contest, replacement.costing(cost), after);
            }
            self.enter(contest, repair.costing(cost + 3), threads.clone());
        }
    }

    /// Every insertion before `token`, and its deletion, replacement and swap with the next.
    fn single_edits(&mut self, contest: &mut Contest, place: usize, token: Lexeme, found: Lexeme) {
        let (tables, nothing) = (self.probe.tables, self.nothing_at(place));
        let threads = self.trail.threads_at(place).to_vec();
        let mut edits = Vec::new();

        let previous = self.trail.tokens[..place].last().map(|previous| previous.kind);
        let is_doubled = previous == Some(token.kind) && literal(tables, token.kind).is_some();
        let deletion = nothing.clone().deleting(token);
        for (kind, after) in self.insertions_after(&threads) {
            let insertion = nothing.clone().inserting(tables, kind);
            if kind != token.kind {
                let cost = insertion.cost + 3;
                edits.push((deletion.clone().inserting(tables, kind).costing(cost), after.clone()));
            }
            edits.push((insertion, after));
        }
        edits.push((deletion.costing(EDIT - u32::from(is_doubled)), threads.clone()));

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

    /// The tokens that can come, the likeliest to have been forgotten first.
    pub(super) fn insertions_after(&mut self, threads: &[Thread]) -> Vec<(TokenId, Vec<Thread>)> {
        let mut kinds = self.probe.candidates(threads);
        kinds.retain(|&kind| kind != END);
        kinds.order_by_key(|&kind| {
            let separates = matches!(literal(self.probe.tables, kind), Some("," | ";"));
            (!separates, self.brackets.opens(kind), Reverse(self.counts[kind.index()]))
        });
        // Where a soft word could only be a name, it is the name that is missing.
        let tables = self.probe.tables;
        let stands_in = |kind: TokenId, thread: &Thread| {
            tables
                .leaf_at(thread.state)
                .is_some_and(|it| it != tables.lexicon.base(kind) && kinds.contains(&it))
        };
        let insertions = kinds.iter().filter_map(|&it| Some((it, self.probe.after(threads, it)?)));
        insertions.filter(|(kind, after)| !after.iter().all(|it| stands_in(*kind, it))).collect()
    }

    /// The sequences one token longer, but for those whose signature has been `seen`.
    pub(super) fn lengthen(
        &mut self,
        insertions: &[Insertion],
        seen: &mut BTreeSet<u64>,
        steps: u64,
    ) -> Vec<Insertion> {
        let reserve = self.probe.engine.budget.left().saturating_sub(steps);
        let mut longer = Vec::new();
        for (kinds, threads) in insertions {
            if self.probe.engine.budget.left() <= reserve {
                break;
            }
            for (kind, after) in self.insertions_after(threads) {
                if seen.insert(self.measures.signature(&self.probe, &after)) {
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
            deletions.push(deletions[deletions.len() - 1].clone().deleting(token));
            token = self.probe.next(&threads, token.end);
        }
        let mut seen = BTreeSet::from([self.measures.signature(&self.probe, &threads)]);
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

    fn both(&self, deletion: &Repair, inserted: &[TokenId]) -> Repair {
        let insert = |repair: Repair, &kind: &TokenId| repair.inserting(self.probe.tables, kind);
        inserted.iter().fold(deletion.clone(), insert)
    }

    /// Skips to a token that can come somewhere on the shortest way to the end of the parse. Gives
    /// the repair to make if none that it entered gets anywhere.
    fn skip(&mut self, contest: &mut Contest, found: Lexeme) -> Outcome<Option<Repair>> {
        self.reserve = self.probe.engine.budget.left().saturating_sub(super::STEPS_PER_ERROR / 2);
        let exits = self.way_out(LONGEST_EXIT);
        // By kind of token, the first few exits that take it.
        let mut takers: BTreeMap<TokenId, Vec<&Insertion>> = BTreeMap::new();
        let (mut deletion, mut token) = (self.nothing_at(self.trail.here()), found);
        let mut second_thoughts = SECOND_THOUGHTS;
        while token.kind != END && second_thoughts > 0 {
            self.probe.check_limits(0)?;
            let takers = takers.entry(token.kind).or_insert_with(|| {
                exits.iter().filter(|exit| self.probe.takes(&exit.1, token.kind)).take(4).collect()
            });
            for (kinds, threads) in takers.iter().copied() {
                if self.has_steps() {
                    self.enter(contest, self.both(&deletion, kinds), threads.clone());
                    continue;
                }
                // With no steps left for a contest, one token of progress must do.
                let next = self.probe.scan(threads, deletion.resume).kind;
                if self.probe.takes(threads, next) {
                    return Ok(Some(self.both(&deletion, kinds)));
                }
            }
            second_thoughts -= u32::from(!contest.is_empty());
            deletion = deletion.deleting(token);
            token = match self.probe.scan(&exits[0].1, token.end) {
                next if next.kind == NO_TOKEN => self.probe.without_context(token.end),
                next => next,
            };
        }
        Ok(Some(deletion))
    }
}
