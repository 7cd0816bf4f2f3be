//! Has the real parser confirm each witness, and keeps one for each cause.

use super::cause::Cause;
use super::effort::with_part;
use super::forest::Parser;
use super::parting::Parting;
use super::{Judgement, Verdict, message};
use crate::Compiled;
use crate::collections::{CollectVec, PushAll, Set, SortedSet};
use crate::diagnostic::{Diagnostic, Severity};
use crate::model::{AlternativeId, Grammar, RuleId, TokenId};
use crate::runtime::{Budget, Order};
use crate::sentences::{Dice, Speller, Style, Tokens};

/// How many texts are tried for one sentence.
const SPELLINGS: usize = 6;

/// The steps that a confirmation gets even if the search has none left.
const CONFIRMATION_STEPS: u64 = 500_000;

/// The most that is spent on making one witness shorter.
const SHORTENING_STEPS: u64 = 150_000;

/// With more tokens than these, trying every text gets nowhere.
const MOST_TOKENS_TO_ENUMERATE: usize = 6;

/// More errors than these would bury each other.
const MOST_ERRORS: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Seen {
    Nothing,
    /// Only ambiguities that `#[ambiguous]` allows.
    Allowed,
    Error,
}

pub struct Finding {
    pub parting: Parting,
    pub cause: Cause,
    /// The alternatives that take part, here or in a finding merged with this one.
    blame: Vec<AlternativeId>,
}

pub struct Findings<'c> {
    pub compiled: &'c Compiled,
    parser: Parser<'c>,
    speller: Speller<'c>,
    dice: Dice,
    tried: Set<(RuleId, Tokens)>,
    errors: Vec<Finding>,
    /// The first witness that `#[ambiguous]` allows.
    allowed: Option<Parting>,
    allows_all: bool,
    /// Whether the errors were found so late that a release may have missed them.
    pub only_warns: bool,
    /// If present, only the partings that it accepts are errors, and the first is enough.
    pub focus: Option<&'c dyn Fn(&Parting) -> bool>,
}

impl<'c> Findings<'c> {
    pub fn new(compiled: &'c Compiled) -> Self {
        let grammar = &compiled.grammar;
        Findings {
            compiled,
            parser: Parser { compiled },
            speller: Speller::new(compiled),
            dice: Dice(0),
            tried: Set::new(),
            errors: Vec::new(),
            allowed: None,
            only_warns: false,
            focus: None,
            allows_all: grammar.module.ambiguous || grammar.rules.iter().all(|rule| rule.ambiguous),
        }
    }

    pub fn allows(&self, rule: RuleId) -> bool {
        self.allows_all || self.compiled.grammar.rules[rule].ambiguous
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// Whether searching on can add nothing.
    pub fn is_enough(&self) -> bool {
        let most = if self.focus.is_some() { 1 } else { MOST_ERRORS };
        self.allows_all && self.allowed.is_some() || self.errors.len() >= most
    }

    pub fn blames(&self, alternative: AlternativeId) -> bool {
        self.errors.iter().any(|finding| finding.blame.contains(&alternative))
    }

    pub fn try_sentence(&mut self, start: RuleId, tokens: &[TokenId], budget: &mut Budget) -> Seen {
        budget.spend(20 + 4 * tokens.len());
        if !self.tried.insert((start, tokens.to_vec())) {
            return Seen::Nothing;
        }
        // Parsing the tokens as they are says whether a text is worth making.
        let rules = self.parser.ambiguous_rules(start, tokens, budget);
        if rules.is_empty() {
            return Seen::Nothing;
        }
        if self.allowed.is_some() && rules.iter().all(|&rule| self.allows(rule)) {
            return Seen::Allowed;
        }
        // A shorter sentence may have another cause than the one that is sought.
        if self.focus.is_some() {
            return self.confirm(start, tokens, budget);
        }
        let short =
            with_part(budget, SHORTENING_STEPS, |it| self.shorten(start, tokens, &rules, it));
        match self.confirm(start, &short, budget) {
            Seen::Nothing if short != tokens => self.confirm(start, tokens, budget),
            seen => seen,
        }
    }

    /// Parses every text that the samples of a few tokens make, shortest first. This finds what the
    /// searches over tokens keep missing because the scanner or `#[prefer]` rejects their guesses.
    pub fn try_short_texts(&mut self, budget: &mut Budget) {
        if self.is_enough() {
            return;
        }
        let Some(words) = self.speller.words(MOST_TOKENS_TO_ENUMERATE) else { return };
        let parser = Parser { compiled: self.compiled };
        parser.short_texts(&words, budget, &mut |start, text, is_ambiguous, budget| {
            if is_ambiguous {
                self.keep(parser.partings_of_text(start, text, budget));
            }
            !(self.has_errors() || self.is_enough())
        });
    }

    /// Drops runs of tokens for as long as the trees still part at the same `rules`. Beside others,
    /// the allowed ones do not count.
    fn shorten(
        &self,
        start: RuleId,
        tokens: &[TokenId],
        rules: &SortedSet<RuleId>,
        budget: &mut Budget,
    ) -> Tokens {
        let only_allowed = rules.iter().all(|&rule| self.allows(rule));
        let counts = |rule: &&RuleId| only_allowed || !self.allows(**rule);
        let (mut tokens, mut length) = (tokens.to_vec(), 1);
        while length <= tokens.len() && !budget.is_spent() {
            let (before, mut at) = (tokens.len(), 0);
            while at + length <= tokens.len() && !budget.is_spent() {
                let shorter = [&tokens[..at], &tokens[at + length..]].concat();
                let found = self.parser.ambiguous_rules(start, &shorter, budget);
                if found.iter().filter(counts).eq(rules.iter().filter(counts)) {
                    tokens = shorter;
                } else {
                    at += 1;
                }
            }
            length = if tokens.len() < before { 1 } else { length + 1 };
        }
        tokens
    }

    fn confirm(&mut self, start: RuleId, tokens: &[TokenId], budget: &mut Budget) -> Seen {
        let mut own = Budget::new(CONFIRMATION_STEPS);
        let partings = self.partings(start, tokens, &mut own);
        budget.spend((CONFIRMATION_STEPS - own.left()) as usize);
        self.keep(partings)
    }

    fn keep(&mut self, partings: Vec<Parting>) -> Seen {
        let mut seen = Seen::Nothing;
        for parting in partings {
            if !self.allows(parting.rule) && self.focus.is_none_or(|focus| focus(&parting)) {
                seen = Seen::Error;
                self.add(parting);
            } else if seen == Seen::Nothing {
                seen = Seen::Allowed;
                self.allowed.get_or_insert(parting);
            }
        }
        seen
    }

    fn partings(&mut self, start: RuleId, tokens: &[TokenId], budget: &mut Budget) -> Vec<Parting> {
        let grammar = &self.compiled.grammar;
        if grammar.module.item_type.is_some() {
            return self.parser.partings_of_tokens(start, tokens, budget);
        }
        let mut texts = Set::new();
        for attempt in 0..SPELLINGS {
            let style = if attempt == 0 { Style::Plain } else { Style::Wild };
            let Some(text) = self.speller.spell(tokens, style, &mut self.dice, budget) else {
                continue;
            };
            if texts.insert(text.clone()) {
                let partings = self.parser.partings_of_text(start, &text, budget);
                if !partings.is_empty() {
                    return partings;
                }
            }
        }
        Vec::new()
    }

    /// Merges it with every finding that one change could cure along with it.
    fn add(&mut self, parting: Parting) {
        let grammar = &self.compiled.grammar;
        let (cause, mut blame) = (Cause::of(&parting, grammar), parting.blame());
        if matches!(cause, Cause::Cycle { empty: Some(_), .. } | Cause::EmptyRule(_)) {
            let nodes = parting.roots().into_iter().flat_map(|root| root.descendants());
            blame.push_all(nodes.filter(|it| it.size == 1).filter_map(|it| it.alternative));
        }
        if let Cause::Cycle { steps, .. } = &cause {
            blame.extend(steps);
        }
        let mut new = Finding { parting, cause, blame };
        let (related, apart): (Vec<_>, _) = std::mem::take(&mut self.errors)
            .into_iter()
            .partition(|old| old.is_related(&new, grammar));
        self.errors = apart;
        for mut old in related {
            if old.rank() <= new.rank() {
                std::mem::swap(&mut old, &mut new);
            }
            new.blame.push_all(old.blame);
        }
        new.blame.order();
        new.blame.dedup();
        self.errors.push(new);
    }

    /// `unproved` is the error to give if there is no other.
    pub fn conclude(mut self, unproved: Option<Diagnostic>) -> Judgement {
        self.errors.order_by_key(|finding| finding.parting.roots().map(|root| root.alternative));
        let errors = self.errors.iter().map(|finding| &finding.parting);
        let witness = errors.min_by_key(|parting| parting.tokens.len()).or(self.allowed.as_ref());
        let verdict = witness.map_or(Verdict::Undecided, |parting| Verdict::Ambiguous {
            start: parting.start,
            witness: parting.witness.clone(),
        });
        let grammar = &self.compiled.grammar;
        let errors =
            self.errors.iter().map(|it| message::ambiguous(&it.parting, &it.cause, grammar));
        let mut diagnostics = errors.collect_vec();
        if self.only_warns && grammar.module.unambiguous.is_none() {
            diagnostics.iter_mut().for_each(|it| it.severity = Severity::Warning);
        }
        if diagnostics.is_empty() && !self.is_enough() {
            diagnostics.push_all(unproved);
        }
        Judgement { verdict, diagnostics, findings: self.errors }
    }
}

impl Finding {
    fn is_related(&self, other: &Finding, grammar: &Grammar) -> bool {
        let level = |it: AlternativeId| (grammar.rule_of(it), grammar.alternatives[it].level);
        match (&self.cause, &other.cause) {
            (Cause::Operators([one, _]), Cause::Operators([other, _])) => {
                level(*one) == level(*other)
            }
            _ => self.blame.iter().any(|alternative| other.blame.contains(alternative)),
        }
    }

    /// Of related findings, the least is reported: one whose fix removes the cause at its root, and
    /// then the shortest.
    fn rank(&self) -> (u8, usize) {
        (u8::from(!self.cause.is_about_nothing()), self.parting.tokens.len())
    }
}
