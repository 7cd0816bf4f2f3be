//! The loop that Earley and GLR share: scan a token among the candidates, and take it.

use super::forest::{Finished, Forest, Part};
use super::{Failure, Parsed};
use sd_grammar::Compiled;
use sd_grammar::bits::TokenSet;
use sd_grammar::model::TokenId;
use sd_grammar::runtime::{self, Budget, Lexeme, NO_TOKEN};

/// A step stores at most a few dozen bytes, so these bound memory as well as time.
const BASE_STEPS: u64 = 50_000_000;
const STEPS_PER_BYTE: u64 = 100;
/// Keeps every index within 32 bits.
const MAX_STEPS: u64 = 1 << 30;

/// A parser that stands between two tokens.
pub trait Recognizer {
    /// Does all that can be done here if `next` comes next, and forgets any earlier attempt here.
    fn attempt(&mut self, next: TokenId, budget: &mut Budget) -> Attempt;

    /// Moves past the token of the last attempt.
    fn advance(&mut self);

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

pub fn run<'a>(
    compiled: &'a Compiled,
    text: &'a str,
    mut recognizer: impl Recognizer,
) -> Result<Parsed<'a>, Failure> {
    let steps = (BASE_STEPS + STEPS_PER_BYTE * text.len() as u64).min(MAX_STEPS);
    let limit = || Failure::Limit(format!("the parse takes more than {steps} steps"));
    if text.len() as u64 > MAX_STEPS {
        return Err(limit());
    }
    let (mut budget, mut scanning) = (Budget::new(steps), Budget::new(steps));
    let (grammar, lexicon) = (&compiled.grammar, compiled.lexicon.lend());
    let all = || (1..grammar.tokens.len()).map(TokenId::new);
    let used: TokenSet = all().filter(|&token| grammar.tokens[token].in_rule).collect();
    let origin = if text.starts_with('\u{feff}') { 3 } else { 0 };
    let mut tokens: Vec<Lexeme> = Vec::new();
    loop {
        let mut last: Option<(u32, Attempt)> = None;
        let mut attempt = |kind: u32| match last {
            Some((tried, attempt)) if tried == kind => attempt,
            _ => last.insert((kind, recognizer.attempt(TokenId(kind), &mut budget))).1,
        };
        let mut is_candidate = |kind: runtime::TokenId| {
            let Attempt { takes, names } = attempt(kind.0);
            takes || names
        };
        let from = tokens.last().map_or(origin, |token| token.end);
        let used = runtime::TokenSet(used.words());
        let token = lexicon.scan(text, from, used, &mut scanning, &mut is_candidate);
        let taken = token.kind != NO_TOKEN && attempt(token.kind.0).takes;
        let expected = (!taken).then(|| {
            let expected = all().chain([TokenId::END]).filter(|token| attempt(token.0).takes);
            expected.map(|token| grammar.tokens[token].display.clone()).collect()
        });
        if budget.is_spent() || scanning.is_spent() {
            return Err(limit());
        }
        if let Some(expected) = expected {
            return Err(Failure::Syntax { offset: token.start as usize, expected });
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
