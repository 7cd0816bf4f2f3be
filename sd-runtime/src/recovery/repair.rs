//! One change to the input, what it costs, and how it is told.

use alloc::string::String;
use alloc::vec::Vec;

use crate::collections::CollectVec;
use crate::error::{Excerpt, Message, literal};
use crate::ids::TokenId;
use crate::probe::Probe;
use crate::scan::{Lexeme, is_quote};
use crate::span::span;
use crate::tables::Tables;

/// What it costs to insert a literal or to delete a token. The other costs are set against it.
pub(super) const EDIT: u32 = 10;

/// Deletes a stretch of the input and inserts tokens in its place. Either may be empty.
#[derive(Clone)]
pub(super) struct Repair {
    /// How many tokens come before it.
    pub place: usize,
    /// From the first deleted token to the last, with the first one's kind.
    pub deleted: Option<Lexeme>,
    pub deleted_count: u32,
    pub inserted: Vec<TokenId>,
    /// Where the inserted tokens sit.
    pub at: u32,
    /// Where scanning goes on.
    pub resume: u32,
    /// A token of the input that stays beside the inserted ones: the one that another is swapped
    /// with, or the text of a string that a quote cuts short.
    pub kept: Option<Lexeme>,
    /// The line that starts here stays in the block that it is in.
    pub ignores_indentation: bool,
    pub cost: u32,
}

impl Repair {
    pub fn nothing(place: usize, offset: u32) -> Repair {
        Repair {
            place,
            deleted: None,
            deleted_count: 0,
            inserted: Vec::new(),
            at: offset,
            resume: offset,
            kept: None,
            ignores_indentation: false,
            cost: 0,
        }
    }

    /// An empty token stands for the indentation of a line.
    pub fn deleting(mut self, token: Lexeme) -> Repair {
        if token.start == token.end {
            return Repair { ignores_indentation: true, cost: self.cost + EDIT, ..self };
        }
        let deleted = self.deleted.get_or_insert(token);
        deleted.end = token.end;
        (self.at, self.resume) = (deleted.start, token.end);
        self.deleted_count += 1;
        self.cost = self.cost.saturating_add(EDIT);
        self
    }

    /// A token other than a literal costs a little more, since its text is not known. A quote costs
    /// much more, since it can make any text look right.
    pub fn inserting(mut self, tables: &Tables<'_>, kind: TokenId) -> Repair {
        self.inserted.push(kind);
        let cost = match literal(tables, kind) {
            Some(text) if text.bytes().any(is_quote) => 2 * EDIT + 2,
            Some(_) => EDIT,
            None => EDIT + 1,
        };
        self.cost = self.cost.saturating_add(cost);
        self
    }

    pub fn costing(self, cost: u32) -> Repair {
        Repair { cost, ..self }
    }

    /// Swaps two neighbours. Tokens must stay in the order of the input, so one of them becomes a
    /// missing token: a literal if possible, which loses no text.
    pub fn swapping(self, tables: &Tables<'_>, first: Lexeme, second: Lexeme) -> Repair {
        let (moved, kept, at) = match literal(tables, second.kind) {
            Some(_) => (second, first, first.start),
            None => (first, second, second.end),
        };
        let repair = self.deleting(moved).inserting(tables, moved.kind);
        Repair { at, resume: second.end, kept: Some(kept), cost: EDIT + 2, ..repair }
    }

    pub fn missing(&self, kind: TokenId) -> Lexeme {
        Lexeme { kind, start: self.at, end: self.at }
    }

    /// What the parser is given in place of the input up to `resume`.
    pub fn tokens(&self) -> Vec<Lexeme> {
        let mut tokens: Vec<Lexeme> =
            self.inserted.iter().map(|&it| self.missing(it)).collect_vec();
        if let Some(kept) = self.kept {
            tokens.insert(if kept.start < self.at { 0 } else { 1 }, kept);
        }
        tokens
    }

    /// Says where the repair is, unless that is where `found` is.
    pub fn describe(&self, probe: &Probe<'_>, found: Lexeme, message: &mut Message) {
        const LISTED: usize = 6;
        let names = |kinds: &[TokenId]| {
            let shown = kinds.iter().take(LISTED).map(|&it| probe.tables.name(it)).collect_vec();
            // Only quotes show where one token ends and the next begins.
            let run_together = |pair: &[&str]| !pair.iter().any(|name| name.starts_with('"'));
            let listed = shown.join(if shown.windows(2).any(run_together) { ", " } else { " " });
            match kinds.len().saturating_sub(LISTED) {
                0 => listed,
                more => alloc::format!("{listed} and {more} more"),
            }
        };
        let show = |deleted: Lexeme| -> String {
            match probe.source.text {
                Some(text) => alloc::format!("{}", Excerpt(&text[deleted.span().range()])),
                None if self.deleted_count > 1 => alloc::format!("{} tokens", self.deleted_count),
                None => probe.show(deleted),
            }
        };
        message.say("; repaired by ");
        if self.ignores_indentation {
            message.say("ignoring the indentation");
            if self.deleted.is_none() && self.inserted.is_empty() {
                return;
            }
            message.say(" and ");
        }
        match (self.deleted, self.kept, &self.inserted[..]) {
            (None, _, inserted) => {
                message.say("inserting ").say(names(inserted));
                if self.place_differs(probe, found) {
                    message.at(span(self.at, self.at), "inserted here");
                }
            }
            (Some(moved), Some(kept), inserted) => {
                let [first, second] =
                    if moved.start < kept.start { [moved, kept] } else { [kept, moved] };
                message.say("swapping ").say(show(first)).say(" and ").say(show(second));
                if first.start != found.start {
                    message.at(span(first.start, second.end), "swapped");
                }
                if inserted.len() > 1 {
                    message.say(" and inserting ").say(names(&inserted[1..]));
                }
            }
            (Some(deleted), None, inserted)
                if deleted == found && show(found) == names(inserted) =>
            {
                message.say("taking it as it stands");
            }
            (Some(deleted), None, inserted) => {
                let (verb, label) = match inserted {
                    [] => ("deleting ", "deleted"),
                    _ => ("replacing ", "replaced"),
                };
                message.say(verb).say(show(deleted));
                if deleted.start != found.start {
                    message.at(deleted.span(), label);
                }
                if !inserted.is_empty() {
                    message.say(" with ").say(names(inserted));
                }
            }
        }
    }

    /// Whether more than blanks lie between the inserted tokens and `found`.
    fn place_differs(&self, probe: &Probe<'_>, found: Lexeme) -> bool {
        let between = self.at as usize..found.start as usize;
        match probe.source.text {
            Some(text) => !text[between].bytes().all(|byte| byte == b' '),
            None => !between.is_empty(),
        }
    }
}
