//! Takes indentation as evidence of where a construct was meant to end, as rustc does for braces.
//!
//! ```text
//! function f()
//!   if a then
//!     b()
//!   c()        An outdent: the line is no deeper than `if`, which is still open. A closing is noted.
//! end          `if` takes this, and leaves its closing to `function`,
//! d()          which adopts it, since the very next line lies outside it.
//! ```
//!
//! Valid texts have outdents too. So a closing counts only if its heir is open at a failure.

use alloc::vec::Vec;

use super::Inquiry;
use super::debts::{Debt, Debts, LONGEST_LINE, Outdent, indentation_before, shallow_line};
use crate::error::{is_word, literal, resembles};
use crate::gll::Thread;
use crate::ids::TokenId;
use crate::probe::{Effect, Spot};
use crate::scan::{END, Ending, Lexeme, NO_TOKEN, Scanned};

/// The most tokens that pay one debt, and the most debts that one closing pays.
const LONGEST_PAYMENT: usize = 4;
pub(super) const DEEPEST_CLOSING: usize = 32;
/// A construct that is still open after so many lines outside it is taken not to be indented.
const MOST_ALARMS: u8 = 32;

/// Tokens that would end some constructs, so that the token `before` which they stand can come.
#[derive(Clone)]
pub(crate) struct Closing {
    /// The scout's place, and the offset there.
    pub place: usize,
    pub at: u32,
    pub tokens: Vec<TokenId>,
    /// Of the innermost block that they end.
    pub(super) opener: Lexeme,
    pub(super) closer: TokenId,
    pub(super) before: Lexeme,
    /// Whether that block was not indented, so that it may as well go on.
    pub(super) is_flat: bool,
}

/// Tokens that are made up to pay debts, and where they lead.
pub(super) struct Payment {
    pub threads: Vec<Thread>,
    pub tokens: Vec<TokenId>,
    /// The first debt that was a block, and its closer.
    pub block: Option<(Debt, TokenId)>,
    /// Whether they are all closers and separators, and no value has been made up.
    pub only_closes: bool,
}

impl Inquiry<'_> {
    /// Lets the debts see the trail's token at this place.
    pub(super) fn pass(&mut self, debts: &mut Debts, place: usize, is_as_written: bool) {
        let (token, first_node) = (self.trail.tokens[place], self.trail.first_node_of(place));
        let (measures, probe) = (&mut self.measures, &mut self.probe);
        let before = measures.effect(probe, self.trail.threads_at(place), usize::MAX).distance;
        let effect = measures.effect(probe, self.trail.threads_at(place + 1), first_node);
        let starts_a_line = debts.begin_line(self.probe.source.text, token);
        if starts_a_line && is_as_written {
            self.judge_line(debts, place, token, effect.begins_a_call);
        }
        debts.pass(&self.brackets, (token, starts_a_line), before, effect);
    }

    /// The debts at the failure, where `found` has come.
    pub(super) fn debts_at(&mut self, found: Lexeme) -> Debts {
        let (mut debts, here) = (self.debts.clone(), self.trail.here());
        (self.settled..here).for_each(|place| self.pass(&mut debts, place, true));
        if debts.begin_line(self.probe.source.text, found) {
            self.judge_line(&mut debts, here, found, false);
        }
        debts
    }

    /// Notes which debts the line that starts with `token` seems to lie outside.
    fn judge_line(&mut self, debts: &mut Debts, place: usize, token: Lexeme, begins_a_call: bool) {
        let (line, indentation, count) = (debts.line, debts.indentation, debts.open.len());
        let starts_bodies = |debts: &Debts, token: Lexeme| {
            debts.starts_bodies.get(token.kind.index()).is_some_and(|&it| it)
        };
        if debts.open.last().is_none_or(|top| top.indentation < indentation) {
            // The body goes on, so the line before was the likes of a label or an `else`.
            if let Some(last) = debts.open.last().and_then(|top| top.outdent)
                && last.line + 1 == line
                && let before = self.closings[last.closing].before
                && (begins_a_call && before.start == last.offset && !starts_bodies(debts, before))
            {
                (debts.open[count - 1].outdent, debts.open[count - 1].is_flat) = (None, false);
            }
            if let Some(starts_bodies) = debts.starts_bodies.get_mut(token.kind.index()) {
                *starts_bodies = true;
            }
            return;
        }
        let (spot, is_starter) = (self.trail.spot_at(place), starts_bodies(debts, token));
        // In `},` the heir is left under what the comma owes, which no closing pays.
        let below = debts.open.iter_mut().rev().take(DEEPEST_CLOSING).skip(1);
        for debt in below.take_while(|debt| debt.indentation >= indentation) {
            self.adopt_inheritance(debt, line, token);
        }
        let (mut payment, mut paid) = (self.payment_at(place), 0);
        for debt in debts.open.iter_mut().rev().take(DEEPEST_CLOSING) {
            if debt.indentation < indentation
                || debt.indentation == indentation
                    && self.belongs(&payment.threads, spot, is_starter)
            {
                break;
            }
            self.adopt_inheritance(debt, line, token);
            if debt.outdent.is_some() || debt.is_flat && paid > 0 {
                break;
            }
            debt.is_flat |= !debt.has_body;
            if !self.pay(&mut payment, debt) || !payment.only_closes {
                return;
            }
            paid += 1;
        }
        if let Some(closing) = self.closing(payment, place, token) {
            let outdent = Outdent { closing: self.closings.len(), line, offset: token.start };
            debts.open[count - paid..].iter_mut().for_each(|debt| debt.outdent = Some(outdent));
            self.closings.push(closing);
        }
    }

    /// For a debt that the line of `token` lies outside.
    fn adopt_inheritance(&self, debt: &mut Debt, line: u32, token: Lexeme) {
        if let Some(inherited) = debt.inherited.filter(|it| it.line + 1 == line)
            && (debt.outdent.is_none() || debt.is_flat)
        {
            debt.outdent = Some(Outdent { line, offset: token.start, ..inherited });
            debt.is_flat &= self.closings[inherited.closing].is_flat;
        }
    }

    /// Whether the next token is a part of the innermost open construct, as `end` and `else` are.
    fn belongs(&mut self, threads: &[Thread], spot: Spot, is_starter: bool) -> bool {
        let before = self.distance(threads);
        self.next_effect(threads, spot).is_some_and(|(kind, effect)| {
            let is_a_word = literal(self.probe.tables, kind).is_some_and(is_word);
            let divides = effect.distance == before && !self.separates(kind) || is_a_word;
            effect.floor < before || divides && !effect.begins_a_call && !is_starter
        })
    }

    /// The token after the spot and what it does, if it can come.
    pub(super) fn next_effect(
        &mut self,
        threads: &[Thread],
        spot: Spot,
    ) -> Option<(TokenId, Effect)> {
        let kind = self.probe.read(threads, spot, Ending::Whole).token.kind;
        let first_node = self.probe.engine.gll.gss.node_count();
        let after = self.probe.after(threads, kind)?;
        Some((kind, self.measures.effect(&mut self.probe, &after, first_node)))
    }

    pub(super) fn payment_at(&self, place: usize) -> Payment {
        let threads = self.trail.threads_at(place).to_vec();
        Payment { threads, tokens: Vec::new(), block: None, only_closes: true }
    }

    /// Pays the innermost debt that is left. Returns false if that takes too many tokens.
    pub(super) fn pay(&mut self, payment: &mut Payment, debt: &Debt) -> bool {
        let (tables, first) = (self.probe.tables, payment.tokens.len());
        let (mut closes, mut takes_a_value) = (false, false);
        while let distance = self.distance(&payment.threads)
            && distance > debt.level
        {
            let mut payers = self.insertions_after(&payment.threads);
            let choices = payers.len();
            payers.retain(|(_, after)| self.distance(after) < distance);
            let is_long = payment.tokens.len() == first + LONGEST_PAYMENT;
            let Some(&(kind, _)) = payers.first().filter(|_| !is_long) else { return false };
            // A closer has no rival but other literals, and a body could come in its place.
            if payment.tokens.len() == first {
                let is_like = |other: TokenId| match literal(tables, kind) {
                    Some(_) => literal(tables, other).is_some(),
                    None => tables.lexicon.base(other) == tables.lexicon.base(kind),
                };
                closes = (payers.len() < choices || debt.has_body)
                    && payers.iter().all(|it| is_like(it.0));
            }
            takes_a_value |= payment.tokens.len() == first + 1 && payers.len() > 1;
            payment.tokens.push(kind);
            payment.threads = payers.swap_remove(0).1;
        }
        let text = |kind: TokenId| literal(tables, kind);
        let tokens = &payment.tokens[first..];
        let is_block = closes
            && debt.opener.kind != NO_TOKEN
            && match (text(debt.opener.kind), text(tokens[0])) {
                _ if self.separates(tokens[0]) => false,
                (Some(opener), Some(closer)) => {
                    tokens[1..].iter().all(|&it| self.separates(it))
                        || is_word(opener) && is_word(closer) && takes_a_value
                }
                (None, None) => debt.has_body && tokens.len() == 1,
                _ => false,
            };
        payment.only_closes &= is_block || tokens.iter().all(|&it| self.separates(it));
        if is_block && payment.block.is_none() {
            payment.block = Some((*debt, tokens[0]));
        }
        true
    }

    pub(super) fn separates(&self, kind: TokenId) -> bool {
        matches!(literal(self.probe.tables, kind), Some("," | ";" | "." | "\n"))
            || self.probe.is_newline(kind)
            || self.probe.tables.lexicon.is_indentation(kind)
    }

    /// Makes a closing of the payment, if `before` can come after it, perhaps past a separator.
    pub(super) fn closing(
        &mut self,
        Payment { threads, mut tokens, block, .. }: Payment,
        place: usize,
        before: Lexeme,
    ) -> Option<Closing> {
        let ((debt, closer), spot) = (block?, self.trail.spot_at(place));
        if self.is_mistyped(before, closer) {
            return None;
        }
        if self.next_effect(&threads, spot).is_none() {
            let mut insertions = self.insertions_after(&threads).into_iter();
            let helps = |(kind, after): &(TokenId, Vec<Thread>)| {
                self.separates(*kind)
                    && literal(self.probe.tables, *kind) != Some(".")
                    && self.next_effect(after, spot).is_some()
            };
            tokens.push(insertions.find(helps)?.0);
        }
        let (place, at, opener) = (place + self.leapt, spot.offset, debt.opener);
        Some(Closing { place, at, tokens, opener, closer, before, is_flat: debt.is_flat })
    }

    /// Whether the closer is there after all, as in `en` on a line of its own.
    fn is_mistyped(&self, token: Lexeme, closer: TokenId) -> bool {
        let word = literal(self.probe.tables, closer);
        self.probe.source.text.zip(word).is_some_and(|(text, word)| {
            resembles(&text[token.span().range()], word)
                && text.as_bytes().get(token.end as usize).is_none_or(|it| b"\r\n;)".contains(it))
        })
    }

    /// How many lines up to the offset `until` would be at odds with their indentation, were the
    /// `given` tokens put in at this place and the input read on from `spot`.
    pub fn misfits(&mut self, place: usize, given: &[Lexeme], mut spot: Spot, until: u32) -> u32 {
        let (mut debts, mut misfits) = (self.debts.clone(), 0);
        (self.settled..place).for_each(|place| self.pass(&mut debts, place, true));
        let (mut threads, mut given) = (self.trail.threads_at(place).to_vec(), given.iter());
        loop {
            let token = given.next().copied().unwrap_or_else(|| {
                let Scanned { token, margin, .. } = self.probe.read(&threads, spot, Ending::Whole);
                spot = Spot { offset: token.end, margin };
                token
            });
            let (before, first_node) =
                (self.distance(&threads), self.probe.engine.gll.gss.node_count());
            match self.probe.after(&threads, token.kind) {
                Some(after) if token.kind != END && token.start < until => threads = after,
                _ => return misfits,
            }
            let effect = self.measures.effect(&mut self.probe, &threads, first_node);
            let starts_a_line = debts.begin_line(self.probe.source.text, token);
            if let Some(top) = debts.open.last().filter(|top| starts_a_line && !top.is_flat) {
                misfits += u32::from(match effect.distance <= top.level {
                    true => !effect.begins_a_call && top.indentation != debts.indentation,
                    false => effect.begins_a_call && top.indentation >= debts.indentation,
                });
            }
            debts.pass(&self.brackets, (token, starts_a_line), before, effect);
        }
    }

    /// Where the next line before `until` may be an outdent of a debt that was run up by the offset
    /// `lasting`. `fails_at_the_end` is said of the input.
    pub(super) fn next_outdent(
        &mut self,
        lasting: Option<u32>,
        until: u32,
        fails_at_the_end: bool,
    ) -> Option<u32> {
        let (text, lasting, from) = (self.probe.source.text?, lasting?, self.trail.spot().offset);
        let (debts, mut deepest) = (&mut self.debts, None);
        for debt in debts.open.iter().rev().filter(|debt| debt.head.start <= lasting) {
            match debt.outdent {
                // What is missing inside a flat block shows only at the end.
                _ if debt.is_flat && !fails_at_the_end => {}
                Some(outdent) if !debt.is_flat => {
                    // The next line can still clear it. No later one is held against the debts around it.
                    let is_near = from.saturating_sub(outdent.offset) as usize <= LONGEST_LINE;
                    if outdent.line == debts.line && is_near {
                        return Some(from);
                    }
                    break;
                }
                _ if debt.alarms > MOST_ALARMS && self.patience == 0 => {}
                _ => deepest = deepest.max(debt.indentation.map(|it| (it, debt.holds_until))),
            }
        }
        let (deepest, searched) = deepest?;
        let line = shallow_line(text, from.max(searched), until, deepest);
        // The last line is searched again, since `until` may have cut it short.
        let holds_until = line.unwrap_or(until.saturating_sub(LONGEST_LINE as u32).max(searched));
        let is_new = line.is_some_and(|line| line != searched);
        for debt in debts.open.iter_mut().filter(|debt| debt.indentation == Some(deepest)) {
            debt.holds_until = holds_until;
            debt.alarms = debt.alarms.saturating_add(is_new.into());
        }
        line
    }
}

impl Debts {
    /// Returns whether the token is the first of its line.
    fn begin_line(&mut self, text: Option<&str>, token: Lexeme) -> bool {
        let Some(width) = text.and_then(|text| indentation_before(text, token)) else {
            return false;
        };
        (self.line, self.indentation) = (self.line + 1, Some(width));
        self.is_indented |= width > 0;
        true
    }
}
