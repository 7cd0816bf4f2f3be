//! Goes over one gap, and gives the token after it or the empty one that comes first.

use alloc::vec::Vec;

use super::{Gaps, Lines, Margin, Misfit, Spacing};
use crate::budget::Budget;
use crate::ids::TokenId;
use crate::scan::compete::{Contest, Match};
use crate::scan::matching::FREE_LOOKAHEAD;
use crate::scan::{END, Lexeme, Lexicon, NO_TOKEN, is_line_end, origin};
use crate::token_set::TokenSet;

/// What the scanner asks of the parse: whether `kind` can come after the tokens in `lead`.
#[derive(Clone, Copy)]
pub struct Question<'q> {
    pub lead: &'q [TokenId],
    pub kind: TokenId,
    /// Whether it is enough that a `!` names it.
    pub or_is_named: bool,
}

/// What the end of the text means.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    /// It ends the last line and all blocks.
    Whole,
    /// A token is about to be written there.
    Cut,
    /// It ends nothing.
    Bare,
}

#[derive(Clone, Copy)]
pub struct Request<'r> {
    pub text: &'r str,
    pub from: u32,
    pub margin: Margin,
    /// It may hold too many, and holds the markers too.
    pub candidates: TokenSet<'r>,
    pub ending: Ending,
    /// Whether to find out `Scanned::open`.
    pub seeks_open: bool,
}

#[derive(Clone, Copy)]
pub struct Scanned {
    pub token: Lexeme,
    /// What holds once the token is taken.
    pub margin: Margin,
    /// Where the next token starts that is not empty, or the text ends.
    pub text_at: u32,
    /// What is added to the kind of a token that starts there.
    pub(crate) variant: u32,
    /// A bit for each skip that was in force.
    pub(crate) skips: u64,
    /// Where a token or skip starts that the end of the text cut short.
    pub(crate) open: Option<u32>,
    /// Why there is no token, if the indentation is to blame.
    pub(crate) misfit: Option<Misfit>,
}

impl Scanned {
    /// For a grammar to which gaps mean nothing.
    pub(crate) fn plain(token: Lexeme, margin: Margin) -> Scanned {
        let (text_at, skips) = (token.start, u64::MAX);
        Scanned { token, margin, text_at, variant: 0, skips, open: None, misfit: None }
    }
}

impl Lexicon<'_> {
    /// [`Lexicon::scan`] for a grammar that has `gaps`.
    pub fn read(
        &self,
        gaps: &Gaps<'_>,
        request: Request<'_>,
        lines: &mut Lines,
        budget: &mut Budget,
        ask: &mut dyn FnMut(Question<'_>) -> bool,
    ) -> Scanned {
        let Request { text, from, mut margin, candidates, .. } = request;
        let is_first = from == origin(Some(text));
        let starts_a_line = gaps.newline != NO_TOKEN && from == margin.line_at;
        let scopes = gaps.owners(candidates);
        let mut refused = Lexeme::default();
        let takes = |token: Lexeme| {
            refused = token;
            ask(Question { lead: &[], kind: token.kind, or_is_named: true })
        };
        if !(is_first || starts_a_line || request.seeks_open || budget.is_spent())
            && let Some(token) = gaps.scan(text, from..from, candidates, scopes, takes)
        {
            return Scanned::plain(gaps.note(token, &mut margin, text, from), margin);
        }
        let mut reader = Reader {
            lexicon: self,
            gaps,
            request,
            lines,
            budget,
            ask,
            margin,
            at: from as usize,
            spacing: if is_first { Spacing::Broken } else { Spacing::Adjacent },
            scopes,
            skips: u64::MAX,
            permits: u64::MAX,
            open: None,
            refused,
        };
        if starts_a_line { reader.first_of_a_line() } else { reader.within_a_line() }
    }
}

struct Reader<'r> {
    lexicon: &'r Lexicon<'r>,
    gaps: &'r Gaps<'r>,
    request: Request<'r>,
    lines: &'r mut Lines,
    budget: &'r mut Budget,
    ask: &'r mut dyn FnMut(Question<'_>) -> bool,
    margin: Margin,
    /// How far the gap reaches so far.
    at: usize,
    spacing: Spacing,
    /// The scopes that may own the gap, their skips, and the scopes that allow all of it so far.
    scopes: u64,
    skips: u64,
    permits: u64,
    open: Option<u32>,
    /// What the generated scanner has found that is not viable, or an empty token.
    refused: Lexeme,
}

impl Reader<'_> {
    fn within_a_line(&mut self) -> Scanned {
        self.find_skips();
        while self.at < self.request.text.len() {
            match self.contest(self.request.candidates, self.skips, &[]) {
                Some(won) if won.matcher >= self.lexicon.first_skip => self.skip(won.end),
                won => return self.token(won),
            }
        }
        if self.request.ending != Ending::Whole || self.gaps.newline == NO_TOKEN {
            return self.token(None);
        }
        let end = self.at as u32;
        self.margin.finish(self.request.from, end);
        let newline = TokenId(self.gaps.newline.0 + self.variant() + self.gaps.last);
        if self.takes(&[], newline) && !self.can_end() {
            self.margin.finish(end, end);
            return self.scanned(Lexeme { kind: newline, start: end, end });
        }
        self.indentation_or_token()
    }

    fn first_of_a_line(&mut self) -> Scanned {
        let (text, from) = (self.request.text, self.request.from);
        if self.margin.token_at().is_none() {
            self.find_skips();
            while let Some(end) = self.skippable_before_a_line() {
                self.skip(end);
            }
            match self.at == text.len() && self.request.ending == Ending::Whole {
                true => self.margin.finish(from, self.at as u32),
                false => self.margin.measure(text, self.at),
            }
        }
        self.indentation_or_token()
    }

    /// The margin knows where the next token starts.
    fn indentation_or_token(&mut self) -> Scanned {
        let Request { text, from, candidates, ending, .. } = self.request;
        let (skipped_to, token_at) = (self.at, self.margin.token_at().unwrap_or(from));
        self.at = token_at as usize;
        let empty = |kind| Lexeme { kind, start: from, end: from };
        match self.lines.next_token(self.gaps, text, &mut self.margin) {
            Ok(Some(token)) => {
                let is_last = self.at == text.len() && ending == Ending::Whole;
                self.scanned(empty(self.empty_variant(token, true, is_last)))
            }
            Err(misfit) => Scanned { misfit: Some(misfit), ..self.scanned(empty(NO_TOKEN)) },
            Ok(None) => {
                self.note_spacing(&text.as_bytes()[skipped_to..self.at]);
                let won = (self.at < text.len()).then(|| self.contest(candidates, 0, &[]));
                self.token(won.flatten())
            }
        }
    }

    /// The end of the next piece of the gap after a `@newline`, unless a token starts here.
    fn skippable_before_a_line(&mut self) -> Option<usize> {
        let line_end = match self.request.text.as_bytes()[self.at..] {
            [] => return None,
            [b'\r', b'\n', ..] => Some(self.at + 2),
            [byte, ..] => is_line_end(byte).then_some(self.at + 1),
        };
        let end = self.contest(TokenSet(&[]), self.skips, &[]).map(|won| won.end).max(line_end)?;
        let (starters, byte) =
            (TokenSet(self.gaps.line_starters), self.request.text.as_bytes()[self.at]);
        if !self.lexicon.starters_of(byte).iter().any(|&it| starters.contains(it)) {
            return Some(end);
        }
        let mut margin = self.margin;
        margin.measure(self.request.text, self.at);
        let Some(lead) = self.lead(margin, false) else { return Some(end) };
        let rival = self.contest(starters, 0, &lead).filter(|rival| rival.end >= end);
        let is_viable = |rival: Match| {
            let kind = TokenId(rival.matcher + self.variant_after(&lead));
            (self.ask)(Question { lead: &lead, kind, or_is_named: true })
        };
        (!rival.is_some_and(is_viable)).then_some(end)
    }

    /// Whether a reading can take the `@dedent`s that close all levels, and then end.
    fn can_end(&mut self) -> bool {
        let dedents = self.lead(self.margin, true).unwrap_or_default();
        // The first question is much the cheaper, and nearly always settles it.
        dedents.first().is_none_or(|&first| self.takes(&[], first)) && self.takes(&dedents, END)
    }

    fn takes(&mut self, lead: &[TokenId], kind: TokenId) -> bool {
        (self.ask)(Question { lead, kind, or_is_named: false })
    }

    /// The `@indent` or `@dedent`s that a measured line would get. None if it fits no level.
    fn lead(&mut self, mut margin: Margin, is_last: bool) -> Option<Vec<TokenId>> {
        let (count, mut lead) = (self.lines.count(), Vec::new());
        let outcome = loop {
            match self.lines.next_token(self.gaps, self.request.text, &mut margin) {
                Ok(Some(token)) => lead.push(self.empty_variant(token, lead.is_empty(), is_last)),
                outcome => break outcome,
            }
        };
        self.lines.keep(count);
        self.budget.spend(lead.len());
        outcome.ok().map(|_| lead)
    }

    /// Narrows the scopes down to those of the readings that are alive.
    fn find_skips(&mut self) {
        let (gaps, is_sure) = (self.gaps, self.scopes.count_ones() == 1);
        if gaps.scopes.is_empty() {
            return;
        }
        self.skips = 0;
        for (scope, skips) in gaps.scopes.iter().enumerate() {
            let kind = TokenId(gaps.first_marker + scope as u32);
            if self.scopes >> scope & 1 != 0
                && (is_sure || (self.ask)(Question { lead: &[], kind, or_is_named: true }))
            {
                self.skips |= skips;
            } else {
                self.scopes &= !(1 << scope);
            }
        }
    }

    fn contest(&mut self, candidates: TokenSet<'_>, skips: u64, lead: &[TokenId]) -> Option<Match> {
        let Request { text, from, seeks_open, .. } = self.request;
        let (variant, ask) = (self.variant_after(lead), &mut *self.ask);
        // At the start of a line, a line end is no token.
        let barred = if from == self.margin.line_at { self.gaps.newline } else { NO_TOKEN };
        let mut is_viable = |token: TokenId, or_is_named| {
            token != barred && ask(Question { lead, kind: TokenId(token.0 + variant), or_is_named })
        };
        let (lexicon, budget) = (self.lexicon, &mut *self.budget);
        if seeks_open && self.open.is_none() {
            let viable = &mut |token| is_viable(token, false);
            let mut contest = Contest { lexicon, text, from, candidates, skips, budget, viable };
            self.open = contest.any_is_open(self.at).then_some(self.at as u32);
        }
        let viable = &mut |token| is_viable(token, true);
        let Lexeme { start, end, .. } = self.refused;
        let has_read_in_vain = start as usize == self.at && (end - start) as usize > FREE_LOOKAHEAD;
        Contest { lexicon, text, from, candidates, skips, budget, viable }
            .winner_after(self.at, has_read_in_vain)
    }

    fn skip(&mut self, end: usize) {
        let (lexicon, text) = (self.lexicon, self.request.text);
        let piece = &text.as_bytes()[self.at..end];
        self.note_spacing(piece);
        let is_blank_line = self.request.from == self.margin.line_at
            && self.gaps.newline != NO_TOKEN
            && piece.iter().all(|&byte| is_line_end(byte));
        if self.scopes.count_ones() > 1 && !is_blank_line {
            let mut takers = 0;
            for &index in lexicon.starters_of(piece[0]).iter().filter(|&&it| lexicon.is_skip(it)) {
                let (bit, matcher) = (1 << (index - lexicon.first_skip), index as usize);
                if self.skips & bit != 0
                    && lexicon.attempt(&lexicon.matchers[matcher], text, self.at).end == end
                {
                    takers |= bit;
                }
            }
            for (scope, skips) in self.gaps.scopes.iter().enumerate() {
                self.permits &= !(u64::from(skips & takers == 0) << scope);
            }
        }
        self.at = end;
    }

    fn note_spacing(&mut self, piece: &[u8]) {
        if self.spacing != Spacing::Broken && !piece.is_empty() {
            self.spacing = Spacing::of(piece);
        }
    }

    /// The number that says which scopes allow the gap.
    fn permit(&self) -> u32 {
        if self.scopes & !self.permits == 0 {
            return 0;
        }
        let all = self.gaps.permits[0].0;
        self.gaps.permits.iter().find(|it| it.0 == self.permits & all).map_or(0, |it| it.1)
    }

    fn variant(&self) -> u32 {
        self.variant_after(&[])
    }

    /// Of the tokens after a `@newline`, the first answers for the skips in the gap.
    fn variant_after(&self, lead: &[TokenId]) -> u32 {
        self.gaps.spacings[self.spacing as usize] + if lead.is_empty() { self.permit() } else { 0 }
    }

    /// The variant of an `@indent` or a `@dedent`.
    fn empty_variant(&self, token: TokenId, is_first: bool, is_last: bool) -> TokenId {
        let has_token_before = self.request.from != origin(Some(self.request.text));
        let spacing = if has_token_before { Spacing::Adjacent } else { Spacing::Broken };
        let permit = if is_first { self.permit() } else { 0 };
        let last = if is_last { self.gaps.last } else { 0 };
        TokenId(token.0 + self.gaps.spacings[spacing as usize] + last + permit)
    }

    /// What has won at the end of the gap.
    fn token(&mut self, won: Option<Match>) -> Scanned {
        let start = self.at as u32;
        let (kind, end) = match won {
            Some(won) => (TokenId(won.matcher + self.variant()), won.end as u32),
            None if self.at < self.request.text.len() => (NO_TOKEN, start),
            None => {
                // The tables name the variants of the end whose gap the start rule does not allow.
                let kind = TokenId(self.permit());
                let question = Question { lead: &[], kind, or_is_named: true };
                (if kind != END && (self.ask)(question) { kind } else { END }, start)
            }
        };
        if won.is_some_and(|won| won.matcher == self.gaps.newline.0) {
            self.margin.start_line(end);
        }
        self.scanned(Lexeme { kind, start, end })
    }

    fn scanned(&self, token: Lexeme) -> Scanned {
        let (margin, skips, open) = (self.margin, self.skips, self.open);
        let (text_at, variant) = (self.at as u32, self.variant());
        Scanned { token, margin, text_at, variant, skips, open, misfit: None }
    }
}
