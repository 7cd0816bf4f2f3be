//! Decides whether a failure comes of blocks that are not closed, and says which and where.

use alloc::vec::Vec;

use super::brackets::Fate;
use super::debts::{Debt, Debts};
use super::outdents::DEEPEST_CLOSING;
use super::{Closing, Failure, Inquiry, Reach};
use crate::collections::{CollectVec, PushAll};
use crate::error::{Message, literal};
use crate::ids::TokenId;
use crate::probe::Probe;
use crate::scan::{END, Lexeme, NO_TOKEN, is_line_end, is_quote};
use crate::source::Patch;

/// How many tokens ahead a bracket's closer is sought.
const CLOSER_WITHIN: usize = 1000;
/// Closings help if the parse gets so many tokens past the failure with them.
const LEAST_PROGRESS: usize = 4;

impl Closing {
    /// One that a repair has inserted has no place to point at.
    fn has_an_opener(&self) -> bool {
        self.opener.start < self.opener.end
    }

    pub(super) fn mention(&self, probe: &Probe<'_>, message: &mut Message) {
        mention_open(probe, self.opener, message);
        message.say("; ").say(probe.tables.name(self.closer)).say(" probably belongs before ");
        message.say(probe.show(self.before)).at(self.before.span(), "probably ends before this");
    }
}

pub(super) fn mention_open(probe: &Probe<'_>, opener: Lexeme, message: &mut Message) {
    message.say("; ").say(probe.show(opener)).say(" opened");
    message.at(opener.span(), "opened here").say(" is not closed");
}

impl Inquiry<'_> {
    /// At most so many closings, with which the scout gets past `found`.
    pub(super) fn closings_that_help(
        &mut self,
        debts: &Debts,
        found: Lexeme,
        most: usize,
    ) -> Vec<Closing> {
        let (unpaid, on_the_spot) = match found.kind {
            END => (Some(&debts.open[..]), None),
            _ => self.debts_in_the_way(debts, found),
        };
        let mut all = self.independent_closings(debts, unpaid.unwrap_or(&debts.open));
        let mut choices = Vec::new();
        if unpaid.is_some() {
            all.truncate(most);
            choices.push(&all[..]);
            if let [_, _, ..] = all[..] {
                choices.push_all([&all[..1], &all[all.len() - 1..]]);
            }
            choices.push(on_the_spot.as_slice());
        } else if let Some(last) = all.last()
            && self.rejected.replace(last.at) != Some(last.at)
        {
            // What follows an outdent can pass for a part of the block for a while.
            choices.push(core::slice::from_ref(last));
        }
        let (here, failed_at) = (self.trail.here() + self.leapt, self.trail.spot().offset);
        let helps = |closings: &&[Closing]| {
            let added: usize = closings.iter().map(|closing| closing.tokens.len()).sum();
            added > 0
                && match self.scout.attempt(&self.probe, patches_of(closings)) {
                    Reach::Fails { offset, .. } if found.kind == END => offset >= failed_at,
                    Reach::Fails { place, .. } => place >= here + added + LEAST_PROGRESS,
                    reach => reach == Reach::Finishes,
                }
        };
        choices.into_iter().find(helps).unwrap_or_default().to_vec()
    }

    /// The innermost debts, if `found` can come once they are paid. If it is itself a closer that cuts
    /// a block of words short, as in `f(function() g() )`, that is evidence enough for a closing.
    fn debts_in_the_way<'d>(
        &mut self,
        debts: &'d Debts,
        found: Lexeme,
    ) -> (Option<&'d [Debt]>, Option<Closing>) {
        let (here, spot) = (self.trail.here(), self.trail.spot());
        let mut payment = self.payment_at(here);
        for (index, debt) in debts.open.iter().enumerate().rev().take(DEEPEST_CLOSING) {
            if !self.pay(&mut payment, debt) {
                break;
            }
            if let Some((_, effect)) = self.next_effect(&payment.threads, spot) {
                let cuts_short = effect.distance < debt.level
                    && payment.only_closes
                    && !self.separates(found.kind)
                    && payment
                        .block
                        .is_some_and(|(it, _)| it.has_body && !self.brackets.opens(it.opener.kind));
                let closing = if cuts_short { self.closing(payment, here, found) } else { None };
                return (Some(&debts.open[index..]), closing.filter(Closing::has_an_opener));
            }
        }
        (None, None)
    }

    /// The closings of the `unpaid` debts, but for those that another one may explain.
    fn independent_closings(&self, debts: &Debts, unpaid: &[Debt]) -> Vec<Closing> {
        let (mut closings, mut flat, mut explained) = (Vec::new(), None, 0);
        for debt in unpaid {
            let Some(outdent) = debts.evidence(debt) else { continue };
            let closing = &self.closings[outdent.closing];
            if debt.opener.start < explained || !closing.has_an_opener() {
                continue;
            } else if closing.is_flat {
                flat = Some(closing).filter(|_| debts.is_indented);
            } else {
                closings.push(closing.clone());
                explained = outdent.offset;
            }
        }
        if closings.is_empty() {
            closings.push_all(flat.cloned());
        }
        closings
    }

    /// Names the innermost block or bracket, if the rest of the input shows that it lacks its closer.
    /// Returns whether it has.
    pub(super) fn mention_opener(
        &mut self,
        debts: &Debts,
        found: Lexeme,
        message: &mut Message,
    ) -> bool {
        let block = if found.kind == END { self.innermost_block(debts) } else { None };
        let left_open = block.map(|opener| (opener, Fate::NeverClosed)).or_else(|| {
            let openers = debts.open.iter().map(|debt| debt.opener);
            let open: Vec<Lexeme> = openers.filter(|it| self.brackets.opens(it.kind)).collect_vec();
            self.probe.with_own_budget(|probe| {
                let ahead = core::iter::successors(Some(found), |token| {
                    (!probe.engine.budget.is_spent()).then(|| probe.without_context(token.end))
                });
                self.brackets.left_open(&open, ahead.take(CLOSER_WITHIN))
            })
        });
        let Some((opener, fate)) = left_open.filter(|it| it.0.start < it.0.end) else {
            return false;
        };
        mention_open(&self.probe, opener, message);
        if let Fate::OpenAt(closer) = fate {
            message.say(" before ").say(self.probe.show(closer));
        }
        true
    }

    /// The opener and the closer of a string that is a rule, if the line or the text ends inside it.
    pub(super) fn open_string_at(
        &mut self,
        debts: &Debts,
        failure: &Failure,
    ) -> Option<(Lexeme, TokenId)> {
        let (bytes, tables) = (self.probe.source.text?.as_bytes(), self.probe.tables);
        let debt = debts.open.last().filter(|debt| debt.opener.kind != NO_TOKEN)?;
        let quote = bytes[debt.opener.span().range()].last().filter(|&&it| is_quote(it))?;
        if bytes.get(failure.found.start as usize).is_some_and(|&it| !is_line_end(it)) {
            return None;
        }
        let closes = |&kind: &TokenId| {
            literal(tables, kind).is_some_and(|text| text.as_bytes().first() == Some(quote))
                && (self.probe.after(self.trail.threads(), kind))
                    .is_some_and(|after| self.distance(&after) < self.distance_here())
        };
        let variants = |&token: &TokenId| tables.lexicon.variants(token);
        Some((debt.opener, failure.expected.iter().flat_map(variants).find(closes)?))
    }

    /// The opener of the innermost block, unless a bracket is open inside it.
    fn innermost_block(&mut self, debts: &Debts) -> Option<Lexeme> {
        let mut payment = self.payment_at(self.trail.here());
        for debt in debts.open.iter().rev().take(DEEPEST_CLOSING) {
            if self.brackets.opens(debt.opener.kind) || !self.pay(&mut payment, debt) {
                break;
            }
            // `select a` is unfinished without its `from b`, but nobody would call it unclosed.
            if let Some((_, closer)) = payment.block.take()
                && (debt.has_body
                    || payment.tokens.iter().rfind(|&&it| !self.separates(it)) == Some(&closer))
            {
                return Some(debt.opener);
            }
        }
        None
    }
}

pub(crate) fn patches_of(closings: &[Closing]) -> Vec<Patch> {
    let patch = |&Closing { place, at, ref tokens, .. }: &Closing| {
        let tokens = tokens.iter().map(|&kind| Lexeme { kind, start: at, end: at }).collect_vec();
        Patch { place, tokens, resume: at, ..Patch::default() }
    };
    closings.iter().map(patch).collect_vec()
}
