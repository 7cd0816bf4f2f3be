//! Finds out whether a text depends on a user's `then` function, which cannot be called here.
//!
//! The text is parsed with a stand-in in the place of each such function. If no stand-in is called, the
//! real functions would not have been called either, and the result is exact.

use std::cell::Cell;
use std::ops::Range;

use sd_grammar::model::{Grammar, RuleId};
use sd_grammar::runtime::{self, Interpreter, NO_MATCH, Then};
use sd_grammar::{Compiled, Error, ErrorKind};
use sd_runtime::until;

thread_local! {
    /// For the stand-in's call nearest to the start: the bytes from the match on, and after it.
    /// A `then` is a plain function, so the stand-in cannot be a closure.
    static FIRST_CALL: Cell<Option<(usize, usize)>> = const { Cell::new(None) };
}

fn stand_in(matched: &str, rest: &str) -> Option<usize> {
    FIRST_CALL.set(FIRST_CALL.get().max(Some((matched.len() + rest.len(), rest.len()))));
    None
}

fn ready_made(path: &str) -> Option<Then> {
    Some(match path.strip_prefix("sd_runtime::until::")? {
        "long_bracket" => until::long_bracket,
        "raw_quote" => until::raw_quote,
        "same_text" => until::same_text,
        _ => return None,
    })
}

/// Lets all engines call the runtime's own functions.
pub fn supply(compiled: &mut Compiled) {
    let functions = names(compiled).map(|name| ready_made(&name).unwrap_or(stand_in));
    compiled.lexicon.functions = functions.collect();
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
    recovers: bool,
) -> Option<Call> {
    let names: Vec<_> = names(compiled).collect();
    // Until they are supplied, the runtime's own functions are missing too.
    let is_supplied = !compiled.lexicon.functions.is_empty();
    let known: Vec<_> = names.iter().map(|name| ready_made(name).filter(|_| is_supplied)).collect();
    if known.iter().all(Option::is_some) {
        return None;
    }
    let thens: Vec<Then> = known.iter().map(|function| function.unwrap_or(stand_in)).collect();
    let lexicon = runtime::Lexicon { thens: &thens, ..compiled.lexicon.lend() };
    let mut parser =
        Interpreter::new(compiled.tables.lend(lexicon), compiled.running().root(rule)?.0);
    if let Some(steps) = steps {
        parser = parser.step_limit(steps);
    }
    let mut error = parser.recognize(text).err();
    // Recovery reads on past the first error, so no call is beside the point.
    if recovers && error.take().is_some() {
        parser.parse_tree_recovering(text);
    }
    let (from_start, from_end) = FIRST_CALL.take()?;
    let matched = text.len() - from_start..text.len() - from_end;

    // The scanner's tables are asked, since a skip or a token may have its function from another.
    let mut matchers = lexicon.matchers.iter().enumerate();
    let called = matchers.find_map(|(index, matcher)| {
        let function = matcher.then.filter(|&it| known[it as usize].is_none())?;
        let is_caller = lexicon.match_shape(matcher.shape, text, matched.start) != NO_MATCH
            && !is_beside_the_point(&compiled.grammar, index, matched.start, error.as_ref());
        is_caller.then_some(function as usize)
    })?;
    Some(Call { function: names[called].clone(), matched })
}

/// To name what it found, an error scans for tokens that cannot come there, and it looks ahead for closers.
fn is_beside_the_point(
    grammar: &Grammar,
    matcher: usize,
    at: usize,
    error: Option<&Error>,
) -> bool {
    let Some(error) = error.filter(|error| error.kind() == ErrorKind::Syntax) else { return false };
    let is_unexpected = (grammar.tokens.as_slice()[..grammar.written_tokens()].get(matcher))
        .is_some_and(|token| error.expected().all(|expected| expected != token.display));
    at > error.span().start() || at == error.span().start() && is_unexpected
}

/// The names of the grammar's `then` functions, each once.
pub fn functions(compiled: &Compiled) -> Vec<String> {
    let mut names: Vec<_> = names(compiled).collect();
    names.sort();
    names.dedup();
    names
}

/// In the order of the scanner's tables.
fn names(compiled: &Compiled) -> impl Iterator<Item = String> {
    compiled.lexicon.thens().map(|path| {
        let segments = path.segments.iter().map(|segment| segment.ident.to_string());
        segments.collect::<Vec<_>>().join("::")
    })
}
