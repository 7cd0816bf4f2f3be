//! The loop that Earley and GLR share: scan a token among the candidates, and take it.

use super::forest::{Finished, Forest, Part};
use super::{Failure, Parsed};
use sd_grammar::Compiled;
use sd_grammar::bits::TokenSet;
use sd_grammar::model::{RuleId, TokenId};
use sd_grammar::runtime::{
    self, Budget, Ending, Lexeme, Lines, Margin, NO_TOKEN, Question, Request,
};

/// A step stores at most a few dozen bytes, so these bound memory as well as time.
const BASE_STEPS: u64 = 50_000_000;
const STEPS_PER_BYTE: u64 = 100;
/// Keeps every index within 32 bits.
const MAX_STEPS: u64 = 1 << 30;

/// A parser that stands between two tokens.
pub trait Recognizer {
    /// Does all that can be done here if `next` comes next, and forgets any earlier attempt here.
    fn attempt(&mut self, next: TokenId, budget: &mut Budget) -> Attempt;

    /// The rules in which the token of the last attempt is shifted.
    fn shifting_rules(&self) -> Vec<RuleId>;

    /// Moves past the token of the last attempt.
    fn advance(&mut self);

    /// For one that stands at the start.
    fn attempt_after(mut self, before: &[TokenId], next: TokenId) -> Attempt
    where
        Self: Sized,
    {
        let budget = &mut Budget::new(BASE_STEPS);
        for &token in before {
            if !self.attempt(token, budget).takes {
                return Attempt::default();
            }
            self.advance();
        }
        self.attempt(next, budget)
    }

    /// After an attempt that took the end of the input: the forest and its root.
    fn finish(self) -> (Forest, Part);
}

#[derive(Clone, Copy, Default)]
pub struct Attempt {
    /// Some parse can take the token.
    pub takes: bool,
    /// Some parse meets a `!` that names it.
    pub names: bool,
}

/// The scanner may ask what can follow tokens that have not been taken yet. A recognizer cannot go back
/// over a token, so `attempt_after` answers that with a parse from the start.
pub fn run<'a>(
    compiled: &'a Compiled,
    text: &'a str,
    mut recognizer: impl Recognizer,
    attempt_after: impl Fn(&[TokenId], TokenId) -> Attempt,
) -> Result<Parsed<'a>, Failure> {
    let steps = (BASE_STEPS + STEPS_PER_BYTE * text.len() as u64).min(MAX_STEPS);
    let limit = || Failure::Limit(format!("the parse takes more than {steps} steps"));
    if text.len() as u64 > MAX_STEPS {
        return Err(limit());
    }
    let (mut budget, mut scanning) = (Budget::new(steps), Budget::new(steps));
    let (grammar, lexicon) = (&compiled.grammar, compiled.lexicon.lend());
    let gaps = &grammar.gaps;
    let all = || (1..grammar.written_tokens()).map(TokenId::new);
    let mut used: TokenSet = all().filter(|&token| grammar.tokens[token].in_rule).collect();
    used.insert_all(&gaps.markers());
    let origin = if text.starts_with('\u{feff}') { 3 } else { 0 };
    let mut tokens: Vec<Lexeme> = Vec::new();
    let (mut lines, mut margin) = (Lines::default(), Margin::new(origin));
    loop {
        let mut last: Option<(u32, Attempt)> = None;
        let mut attempt = |kind: u32| match last {
            Some((tried, attempt)) if tried == kind => attempt,
            _ => last.insert((kind, recognizer.attempt(TokenId(kind), &mut budget))).1,
        };
        let mut ask = |Question { lead, kind, or_is_named }: Question<'_>| {
            let Attempt { takes, names } = match lead {
                [] => attempt(kind.0),
                _ => {
                    let before = tokens.iter().map(|token| &token.kind).chain(lead);
                    attempt_after(&Vec::from_iter(before.map(|it| TokenId(it.0))), TokenId(kind.0))
                }
            };
            takes || names && or_is_named
        };
        let from = tokens.last().map_or(origin, |token| token.end);
        let candidates = runtime::TokenSet(used.words());
        let (token, offset) = match &lexicon.gaps {
            Some(gaps) => {
                let request = Request {
                    text,
                    from,
                    margin,
                    candidates,
                    ending: Ending::Whole,
                    seeks_open: false,
                };
                let scanned = lexicon.read(gaps, request, &mut lines, &mut scanning, &mut ask);
                margin = scanned.margin;
                (scanned.token, scanned.text_at)
            }
            None => {
                let viable = &mut |kind| ask(Question { lead: &[], kind, or_is_named: true });
                let token = lexicon.scan(text, from, candidates, &mut scanning, viable);
                (token, token.start)
            }
        };
        let taken = token.kind != NO_TOKEN && attempt(token.kind.0).takes;
        let expected = (!taken).then(|| {
            let mut expected = TokenSet::new();
            let mut end = None;
            let variants = |token| gaps.variants_of(token).into_iter().map(move |it| (token, it));
            for (token, kind) in all().chain([TokenId::END]).flat_map(variants) {
                let takes = recognizer.attempt(kind, &mut budget).takes;
                if token == TokenId::END {
                    end = end.or(takes.then_some(token));
                    continue;
                }
                for rule in recognizer.shifting_rules() {
                    expected.insert(grammar.rules[rule].leaf.unwrap_or(token));
                }
            }
            expected.iter().chain(end).map(|token| grammar.tokens[token].display.clone()).collect()
        });
        if budget.is_spent() || scanning.is_spent() {
            return Err(limit());
        }
        if let Some(expected) = expected {
            return Err(Failure::Syntax { offset: offset as usize, expected });
        }
        if token.kind == runtime::END {
            let (mut forest, root) = recognizer.finish();
            forest.prefer(grammar, root);
            return Ok(Parsed::plain(Finished { grammar, text, origin, tokens, forest, root }));
        }
        tokens.push(token);
        recognizer.advance();
    }
}
