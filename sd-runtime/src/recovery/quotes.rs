//! Repairs a string that lacks one of its quotes.
//!
//! The other quote then pairs up with one of the next string, so the error often comes some tokens
//! later. The piece that would be a string with its quote put back is replaced by a missing one.
//! Where the string is a rule, its closing quote is a token, and is simply inserted.

use alloc::vec::Vec;

use super::contest::Contest;
use super::repair::{EDIT, Repair};
use crate::collections::CollectVec;
use crate::diagnosis::{Failure, Inquiry};
use crate::error::literal;
use crate::ids::TokenId;
use crate::scan::{Lexeme, NO_TOKEN, is_line_end, is_quote};

/// How far from its start the end of a string is sought, and how many ends are tried.
const LONGEST_STRING: usize = 4096;
const MOST_ENDS: usize = 48;
/// How many signs at the end of an unclosed string may be the program's and not its own.
const MOST_SIGNS: usize = 8;
/// How many bytes on each side show what is usual in the text.
const NEARBY: usize = 512;
/// What it costs, before what makes one piece a less likely string than another.
const QUOTE: u32 = EDIT - 3;

impl Inquiry<'_> {
    /// Closes a string that is a rule: where the trail is, or before the punctuation that ends its text.
    pub(super) fn insert_quote(&mut self, contest: &mut Contest, quote: TokenId) {
        let (tables, here) = (self.probe.tables, self.trail.here());
        let mut starts = Vec::from([self.nothing_at(here)]);
        if let (Some(text), Some(&last)) =
            (self.probe.source.text, self.trail.tokens[self.settled..].last())
        {
            let (contents, token) = (&text[last.span().range()], tables.lexicon.base(last.kind));
            let signs =
                contents.bytes().rev().take_while(|it| it.is_ascii_punctuation() || *it == b' ');
            for cut in 1..=signs.take(MOST_SIGNS).count() {
                let (rest, end) = (&contents[..contents.len() - cut], last.end - cut as u32);
                if rest.is_empty() || tables.lexicon.matches_whole(token.0, rest) {
                    let kept = (!rest.is_empty()).then_some(Lexeme { end, ..last });
                    starts.push(Repair { kept, ..Repair::nothing(here - 1, end) });
                }
            }
        }
        for start in starts {
            let before = self.trail.threads_at(start.place + usize::from(start.kept.is_some()));
            if let Some(after) = self.probe.after(before, quote) {
                self.enter(contest, start.inserting(tables, quote).costing(QUOTE), after);
            }
        }
    }

    /// Tries each token on the line of the failure as the start of such a string.
    pub(super) fn mend_quotes(&mut self, contest: &mut Contest, failure: &Failure) {
        let (Some(text), here) = (self.probe.source.text, self.trail.here()) else { return };
        let (bytes, mut next_start) = (text.as_bytes(), failure.found.start as usize);
        for place in (self.settled..=here).rev() {
            let token = self.trail.tokens.get(place).copied().unwrap_or(failure.found);
            let (start, end) = (token.start as usize, token.end as usize);
            let gap = bytes.get(end..next_start).unwrap_or_default();
            if !self.has_steps() || gap.iter().any(|&byte| is_line_end(byte)) {
                return;
            }
            next_start = start;
            let rest = &text[start..text.floor_char_boundary(start + LONGEST_STRING)];
            let line = &rest[..rest.bytes().position(is_line_end).unwrap_or(rest.len())];
            self.probe.engine.budget.spend(line.len() / 16);
            if start < end {
                self.close_string(contest, place, token, line);
                self.open_string(contest, place, token, line);
            }
        }
    }

    /// The token starts a string, which should have ended somewhere in the rest of its `line`.
    fn close_string(&mut self, contest: &mut Contest, place: usize, token: Lexeme, line: &str) {
        let bytes = line.as_bytes();
        let written = if token.kind == NO_TOKEN { 3 } else { token.span().range().len().min(3) };
        let Some(quote) = bytes.iter().take(written).position(|&it| is_quote(it)) else { return };
        // A lone quote is a token too where other strings are rules.
        let is_whole = token.kind != NO_TOKEN && literal(self.probe.tables, token.kind).is_none();
        let last =
            if is_whole { line.len().min(token.span().range().len() - 1) } else { line.len() };
        let may_end = |&end: &usize| {
            bytes.get(end).is_none_or(|next| next.is_ascii() && !next.is_ascii_alphanumeric())
        };
        let ends = (quote + 1..=last).rev().filter(may_end).take(MOST_ENDS).collect_vec();
        let is_an_unlikely_opener =
            !self.follows_a_break(token) && !self.is_usual_before(place, line);
        // Of equals the shortest wins, which destroys the least.
        for &end in ends.iter().rev() {
            let (piece, after) = line.split_at(end);
            let is_snug = after.is_empty() || after.starts_with([' ', ',', ';', ')', ']', '}']);
            let doubts = u32::from(!is_snug) + 3 * u32::from(is_an_unlikely_opener);
            let whole = [piece, &line[quote..=quote]].concat();
            self.replace_string(contest, (place, token.start), piece, &whole, doubts);
        }
    }

    /// The token is the first of a string's contents, and its closing quote is in the rest of the `line`.
    fn open_string(&mut self, contest: &mut Contest, place: usize, token: Lexeme, line: &str) {
        let quotes = line.bytes().enumerate().filter(|it| is_quote(it.1));
        for (end, _) in quotes.take(MOST_ENDS / 4) {
            let (piece, quote) = (&line[..=end], &line[end..=end]);
            let previous = self.trail.tokens[..place].last().map_or(NO_TOKEN, |it| it.kind);
            let follows_a_value = literal(self.probe.tables, previous).is_none();
            let doubts = 2 * u32::from(!self.follows_a_break(token))
                + u32::from(follows_a_value && !self.is_usual_before(place, quote))
                + u32::from(line[end + 1..].starts_with(char::is_alphanumeric));
            let whole = [quote, piece].concat();
            self.replace_string(contest, (place, token.start), piece, &whole, doubts);
        }
    }

    fn follows_a_break(&self, token: Lexeme) -> bool {
        let before = self.probe.source.text.map_or("", |text| &text[..token.start as usize]);
        before.chars().next_back().is_none_or(|it| it.is_whitespace() || "([{,:=".contains(it))
    }

    /// Whether the token before the place comes before such a quote elsewhere nearby, as `require` may.
    fn is_usual_before(&self, place: usize, quoted: &str) -> bool {
        let (Some(text), Some(previous)) =
            (self.probe.source.text, self.trail.tokens[..place].last())
        else {
            return false;
        };
        let (bytes, word) = (text.as_bytes(), &text.as_bytes()[previous.span().range()]);
        let start = previous.span().start();
        (start.saturating_sub(NEARBY)..bytes.len().min(start + NEARBY)).any(|at| {
            let after = bytes[at..].strip_prefix(word).filter(|_| at != start && !word.is_empty());
            after.is_some_and(|it| {
                it.strip_prefix(b" ").unwrap_or(it).first() == quoted.as_bytes().first()
            })
        })
    }

    /// `whole` is the `piece` with its quote put back.
    fn replace_string(
        &mut self,
        contest: &mut Contest,
        (place, start): (usize, u32),
        piece: &str,
        whole: &str,
        doubts: u32,
    ) {
        let (lexicon, threads) =
            (&self.probe.tables.lexicon, self.trail.threads_at(place).to_vec());
        let count = |brackets: [char; 3]| piece.matches(brackets).count();
        let is_uneven = count(['(', '[', '{']) != count([')', ']', '}']);
        let deleted = Lexeme { kind: NO_TOKEN, start, end: start + piece.len() as u32 };
        for token in lexicon.tokens_that_match(whole) {
            self.probe.engine.budget.spend(whole.len() / 16);
            let takes = |kind: TokenId| Some((kind, self.probe.after(&threads, kind)?));
            if let Some((kind, after)) = lexicon.variants(token).find_map(takes) {
                let repair: Repair = self.nothing_at(place).deleting(deleted);
                let cost = QUOTE + doubts + u32::from(is_uneven);
                self.enter(contest, repair.inserting(self.probe.tables, kind).costing(cost), after);
            }
        }
    }
}
