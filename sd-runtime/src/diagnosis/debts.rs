//! Knows which constructs are open, with no list of openers and closers.
//!
//! The *distance* of a parse is the fewest tokens that would finish it. A token that adds to it runs
//! up a *debt*, which later tokens pay: `while` owes a condition, `do` and `end`. So each pair that the
//! grammar implies is found, be it of brackets or of words.

use alloc::vec;
use alloc::vec::Vec;

use super::brackets::Brackets;
use crate::probe::Effect;
use crate::scan::{Lexeme, NO_TOKEN, is_line_end, origin};
use crate::tables::Tables;

/// A longer line has no indentation to speak of.
pub(super) const LONGEST_LINE: usize = 1000;

#[derive(Clone, Copy)]
pub(super) struct Debt {
    /// The distance once it is paid.
    pub level: u32,
    /// Its kind is `NO_TOKEN` if a leap has made it uncertain.
    pub opener: Lexeme,
    /// The opener once a bracket is closed, as `function` is after its parameters.
    pub head: Lexeme,
    /// That of the line on which the construct starts.
    pub indentation: Option<u32>,
    /// Whether a token has come since the last payment, as in `if a then b()`.
    pub has_body: bool,
    /// Whether its body starts on a line that is not indented, so that its lines say little.
    pub is_flat: bool,
    /// The first line that seems to lie outside it.
    pub outdent: Option<Outdent>,
    /// The closing that a construct inside it lacked, if that has taken this one's closer.
    pub inherited: Option<Outdent>,
    /// The offset up to which no line lies outside it, as far as has been searched.
    pub holds_until: u32,
    /// How many lines that lie outside it have kept the trail from leaping.
    pub alarms: u8,
}

#[derive(Clone, Copy)]
pub(super) struct Outdent {
    /// An index into the inquiry's closings.
    pub closing: usize,
    /// The line that has shown it, and where that starts.
    pub line: u32,
    pub offset: u32,
}

#[derive(Clone, Default)]
pub(super) struct Debts {
    /// Outermost first.
    pub open: Vec<Debt>,
    /// How many lines have begun, and the indentation of the last.
    pub line: u32,
    pub indentation: Option<u32>,
    pub is_indented: bool,
    /// By kind of token, whether it has started an indented line. `else` hardly ever does.
    pub starts_bodies: Vec<bool>,
}

impl Debts {
    pub fn new(tables: &Tables<'_>) -> Debts {
        Debts { starts_bodies: vec![false; tables.token_count as usize], ..Debts::default() }
    }

    /// `before` is the distance before the token.
    pub fn pass(
        &mut self,
        brackets: &Brackets,
        (token, starts_a_line): (Lexeme, bool),
        before: u32,
        effect: Effect,
    ) {
        let (floor, opens) = (effect.floor.min(before), brackets.opens(token.kind));
        let mut new = Debt {
            level: floor,
            opener: token,
            head: token,
            indentation: self.indentation,
            has_body: false,
            is_flat: false,
            outdent: None,
            inherited: None,
            holds_until: 0,
            alarms: 0,
        };
        let (takes_over, mut owed) = (effect.distance > floor, before);
        while let Some(paid) = self.open.pop_if(|debt| debt.level >= floor) {
            // In `x = function(`, the value that `x` owes becomes the debt of `function`, then of `(`.
            if !takes_over {
                self.bequeath(paid, token, starts_a_line);
            } else if !opens && brackets.opens(paid.opener.kind) && !brackets.closes(token.kind) {
                new = Debt { level: floor, ..paid };
            } else {
                new.indentation = if starts_a_line { new.indentation } else { paid.indentation };
                new.head = if opens && owed == before { paid.head } else { new.head };
            }
            owed = paid.level;
        }
        if let Some(top) = self.open.last_mut() {
            let is_indented = starts_a_line && self.indentation > top.indentation;
            top.has_body = floor == before || is_indented || top.has_body && owed == floor;
            // After the likes of `else`, another body starts.
            top.has_body &= is_indented || !starts_a_line || effect.begins_a_call || takes_over;
            if opens && !takes_over {
                top.opener = token;
            } else if owed > floor && brackets.closes(token.kind) {
                top.opener = top.head;
            }
        }
        if takes_over {
            self.open.push(new);
        }
    }

    /// A construct that lacks its closer takes that of the one around it, which then lacks one.
    fn bequeath(&mut self, paid: Debt, closer: Lexeme, starts_a_line: bool) {
        let (Some(outdent), Some(heir)) = (self.evidence(&paid), self.open.last_mut()) else {
            return;
        };
        let is_its_own = starts_a_line && self.indentation == paid.indentation;
        if !is_its_own || heir.indentation == paid.indentation && !paid.is_flat {
            heir.inherited = Some(Outdent { line: self.line, offset: closer.end, ..outdent });
        }
    }

    /// Where it seems to lack a closer. What it has inherited counts until the next line has its say.
    pub fn evidence(&self, debt: &Debt) -> Option<Outdent> {
        let inherited = debt.inherited.filter(|it| it.line == self.line);
        if debt.is_flat { inherited.or(debt.outdent) } else { debt.outdent.or(inherited) }
    }

    /// Only the debts up to the offset `lasting` are sure to be the same ones after a leap.
    pub fn leap(&mut self, lasting: Option<u32>, text: Option<&str>, to: u32) {
        let is_unsure = |debt: &&mut Debt| lasting.is_none_or(|it| debt.head.start > it);
        for debt in self.open.iter_mut().rev().take_while(is_unsure) {
            (debt.opener.kind, debt.head.kind) = (NO_TOKEN, NO_TOKEN);
            (debt.indentation, debt.outdent) = (None, None);
        }
        self.line += 2;
        self.indentation = text.and_then(|text| {
            let before = &text.as_bytes()[..to as usize];
            let length = before.iter().rev().take(LONGEST_LINE).position(|&it| is_line_end(it))?;
            Some(width(&before[before.len() - length..]))
        });
    }
}

/// The indentation of the line, if the token is its first.
pub(super) fn indentation_before(text: &str, token: Lexeme) -> Option<u32> {
    let (before, first) = text.as_bytes().split_at(token.start as usize);
    if token.start == token.end || first.first()?.is_ascii_whitespace() {
        return None;
    }
    let start =
        before.iter().rposition(|byte| !matches!(byte, b' ' | b'\t')).map_or(0, |at| at + 1);
    (start == origin(Some(text)) as usize || is_line_end(before[start - 1]))
        .then(|| width(&before[start..]))
}

/// The line end before the first line in `from..until` that is indented by `deepest` at most.
pub(super) fn shallow_line(text: &str, from: u32, until: u32, deepest: u32) -> Option<u32> {
    let (text, mut at) = (&text.as_bytes()[..until as usize], from as usize);
    loop {
        at += text.get(at..)?.iter().position(|&byte| is_line_end(byte))? + 1;
        let first = text[at..].iter().find(|it| !matches!(it, b' ' | b'\t'))?;
        if !is_line_end(*first) && width(&text[at..]) <= deepest {
            return Some(at as u32 - 1);
        }
    }
}

/// Of the blanks that start a line, with a tab stop at every eighth column.
fn width(line: &[u8]) -> u32 {
    let blanks = line.iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
    blanks.fold(0, |width: u32, &it| if it == b' ' { width } else { width | 7 }.saturating_add(1))
}
