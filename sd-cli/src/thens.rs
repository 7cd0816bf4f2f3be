//! Finds out whether a text depends on a `then` function, which cannot be called here.
//!
//! The text is parsed with a probe in the place of each function. If no probe is called, the real
//! functions would not have been called either, and the result is exact.

use std::cell::Cell;
use std::ops::Range;

use sd_grammar::model::{Grammar, Matcher, RuleId, TokenKind};
use sd_grammar::runtime::{self, Interpreter, NO_MATCH, Then};
use sd_grammar::{Compiled, Error, ErrorKind};

thread_local! {
    /// For the probe's call nearest to the start: the bytes from the match on, and after it.
    /// A `then` is a plain function, so the probe cannot be a closure.
    static FIRST_CALL: Cell<Option<(usize, usize)>> = const { Cell::new(None) };
}

fn probe(matched: &str, rest: &str) -> Option<usize> {
    FIRST_CALL.set(FIRST_CALL.get().max(Some((matched.len() + rest.len(), rest.len()))));
    None
}

/// A place where the scanner would call a function.
pub struct Call {
    pub function: String,
    /// What the pattern before `then` matched.
    pub matched: Range<usize>,
}

pub fn first_call(
    compiled: &Compiled,
    rule: RuleId,
    text: &str,
    steps: Option<u64>,
) -> Option<Call> {
    let probes = vec![probe as Then; compiled.lexicon.thens().count()];
    if probes.is_empty() {
        return None;
    }
    let lexicon = runtime::Lexicon { thens: &probes, ..compiled.lexicon.lend() };
    let mut parser =
        Interpreter::new(compiled.tables.lend(lexicon), compiled.machine.root(rule)?.0);
    if let Some(steps) = steps {
        parser = parser.step_limit(steps);
    }
    let error = parser.recognize(text).err();
    let (from_start, from_end) = FIRST_CALL.take()?;
    let matched = text.len() - from_start..text.len() - from_end;

    let mut callers = matchers(&compiled.grammar).filter(|&(index, _)| {
        lexicon.match_shape(lexicon.matchers[index].shape, text, matched.start) != NO_MATCH
            && !is_beside_the_point(&compiled.grammar, index, matched.start, error.as_ref())
    });
    let function = callers.find_map(|(_, matcher)| function_name(matcher))?;
    Some(Call { function, matched })
}

/// To name what it found, an error scans for tokens that cannot come there.
fn is_beside_the_point(
    grammar: &Grammar,
    matcher: usize,
    at: usize,
    error: Option<&Error>,
) -> bool {
    let Some(error) = error.filter(|error| error.kind() == ErrorKind::Syntax) else { return false };
    let is_unexpected = (grammar.tokens.get(matcher))
        .is_some_and(|token| error.expected().all(|expected| expected != token.display));
    at == error.span().start() && is_unexpected
}

/// The names of the grammar's `then` functions, each once.
pub fn functions(compiled: &Compiled) -> Vec<String> {
    let matchers = matchers(&compiled.grammar);
    let mut names: Vec<_> = matchers.filter_map(|(_, matcher)| function_name(matcher)).collect();
    names.sort();
    names.dedup();
    names
}

pub fn function_name(matcher: &Matcher) -> Option<String> {
    let segments = matcher.then.as_ref()?.segments.iter();
    Some(segments.map(|segment| segment.ident.to_string()).collect::<Vec<_>>().join("::"))
}

/// The tokens and then the skips, numbered as the scanner numbers them.
fn matchers(grammar: &Grammar) -> impl Iterator<Item = (usize, &Matcher)> {
    let tokens = grammar.tokens.iter().map(|token| match &token.kind {
        TokenKind::Text(matcher) => Some(matcher),
        _ => None,
    });
    let all = tokens.chain(grammar.skips.iter().map(Some)).enumerate();
    all.filter_map(|(index, matcher)| Some((index, matcher?)))
}
