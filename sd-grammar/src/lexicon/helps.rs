//! Says how to mend a pattern that is refused. Each help depends on the pattern's shape, since what
//! mends one leaves another refused, or changes what it matches.

use regex_syntax::ast::{self, Ast, RepetitionKind, RepetitionRange};

use super::regex;
use super::terms::Terms;
use crate::collections::CollectVec;
use crate::diagnostic::Place;
use crate::model::{Grammar, Pattern, PatternKind, Repeat, TokenKind};
use crate::quoting::{pattern_of, raw};

/// A longer pattern is not spelt out in a message.
const MAX_LENGTH: usize = 200;

const WITHOUT_LAZINESS: &str = concat!(
    "write it without lazy quantifiers, keeping the closer out of what is repeated, ",
    r##"as in `r#""(\\.|[^"\\])*""#`; or match the opener, and the rest with a `then` function"##,
);

pub const NOT_BEFORE: &str =
    r#"to say what may not come next, end the token with a `!`: `token T = r"a+" !r"\w";`"#;

fn syntax(source: &str) -> Option<Ast> {
    ast::parse::Parser::new().parse(source).ok()
}

/// For a pattern that mixes a lazy quantifier with an alternation, or else with a greedy one.
pub fn mixed_laziness(source: &str, has_alternation: bool) -> &'static str {
    let is_open_ended = |last: &Ast| {
        let text = &source[last.span().start.offset..last.span().end.offset];
        matches!(last, Ast::Repetition(_))
            || text.trim_end_matches(')').ends_with(['*', '+', '?', '}'])
    };
    match &syntax(source) {
        Some(Ast::Alternation(all))
            if all.asts.iter().all(|it| regex::is_unmixed(&it.to_string())) =>
        {
            "write each alternative as a token or skip of its own"
        }
        // At the end of a pattern, a lazy quantifier would take as little as it can.
        Some(Ast::Concat(all))
            if !has_alternation && !all.asts.last().is_some_and(is_open_ended) =>
        {
            "make every quantifier lazy, or none: `[^x]*x` stops at the first `x` too"
        }
        _ => WITHOUT_LAZINESS,
    }
}

/// For the look-around that starts with `opener`.
pub fn look_around(opener: &str, is_first: bool) -> &'static str {
    match opener {
        "(?!" if is_first => {
            r#"to leave words out, subtract them: `token T = r"\w+" - ("if" | "else");`"#
        }
        "(?!" => NOT_BEFORE,
        "(?=" => {
            "match the part before it, and look at what follows in a `then` function that gives `Some(0)` or `None`"
        }
        _ => {
            "leave it out: a token is tried only where the rules let it come, and with `#[immediate]` only right after the one before"
        }
    }
}

/// For a lazy pattern inside `whole`, or with `None` inside what follows a `!`.
pub fn lazy_part(grammar: &Grammar, whole: Option<&Pattern>) -> String {
    let Some(whole) = whole else {
        return "drop the `?` that makes it lazy: after a `!`, a match of any length counts".into();
    };
    let is_accepted = |source: &String| is_lazy(source, whole.place);
    match (&whole.kind, as_one_pattern(grammar, whole).filter(is_accepted)) {
        (_, Some(source)) => format!("write the whole as one pattern: `{}`", raw(&source)),
        (PatternKind::Choice(_), _) => {
            "write each alternative as a token or skip of its own".into()
        }
        _ => WITHOUT_LAZINESS.into(),
    }
}

fn is_lazy(source: &str, place: Place) -> bool {
    regex::read(source, place, &mut Terms::default()).is_ok_and(|regex| regex.lazy)
}

/// `None` if it is too long, or is more than a sequence of plain patterns and literals.
fn as_one_pattern(grammar: &Grammar, pattern: &Pattern) -> Option<String> {
    let source = match &pattern.kind {
        PatternKind::Literal(text) => pattern_of(text, grammar.module.ignore_case),
        // Flags and alternatives would reach beyond it.
        PatternKind::Regex(source) if source.contains("(?") || source.contains('|') => {
            format!("(?:{source})")
        }
        PatternKind::Regex(source) => source.clone(),
        PatternKind::Token(token) => match &grammar.tokens[*token].kind {
            TokenKind::Text(it) if !it.minus_keywords && it.minus_words.is_empty() => {
                as_one_pattern(grammar, &it.pattern)?
            }
            _ => return None,
        },
        PatternKind::Sequence(items) => {
            items.iter().map(|item| as_one_pattern(grammar, item)).collect_if_all()?.concat()
        }
        _ => return None,
    };
    (source.len() <= MAX_LENGTH).then_some(source)
}

/// Where a pattern that matches the empty text stands.
#[derive(Clone, Copy)]
pub enum Usage<'a> {
    Skip,
    Inline,
    Named(&'a str),
}

/// For a token or skip that matches the empty text. A token that takes a character must become
/// optional, or its rules would refuse texts that they were meant to take.
pub fn empty_match(pattern: &Pattern, is_lazy: bool, usage: Usage) -> String {
    if is_lazy {
        return "a lazy pattern stops as soon as it can, so put what ends it in the same pattern"
            .into();
    }
    let mended = match &pattern.kind {
        PatternKind::Regex(source) => at_least_once(source).map(|source| raw(&source)),
        _ => None,
    };
    let general = match pattern.kind {
        PatternKind::Repeat(_, Repeat::ZeroOrMore) => "write `+` in place of `*`",
        _ => "make it take at least one character, as `a+b*|b+` does for `a*b*`",
    };
    match (mended, usage) {
        (Some(mended), Usage::Skip) => format!("write `{mended}`: a skip is optional anyway"),
        (Some(mended), Usage::Inline) => format!("write `{mended}?`"),
        (Some(mended), Usage::Named(name)) => {
            format!("write `{mended}` here, and `{name}?` in the rules")
        }
        (None, Usage::Skip) => general.into(),
        (None, _) => format!("{general}, and put a `?` after the token in the rules"),
    }
}

/// `x+` for `x*`, and so on, if that matches every text but the empty one.
fn at_least_once(source: &str) -> Option<String> {
    let whole = syntax(source)?;
    let last = match &whole {
        Ast::Concat(all) if matches!(all.asts[..], [Ast::Flags(_), _]) => &all.asts[1],
        only => only,
    };
    let Ast::Repetition(repetition) = last else { return None };
    let quantifier = match repetition.op.kind {
        RepetitionKind::ZeroOrOne => String::new(),
        RepetitionKind::ZeroOrMore | RepetitionKind::Range(RepetitionRange::AtLeast(0)) => {
            "+".into()
        }
        RepetitionKind::Range(RepetitionRange::Bounded(0, most)) => format!("{{1,{most}}}"),
        _ => return None,
    };
    let mended = source[..repetition.op.span.start.offset].to_owned() + &quantifier;
    let shortest = regex_syntax::parse(&mended).ok()?.properties().minimum_len()?;
    (shortest > 0 && mended.len() <= MAX_LENGTH).then_some(mended)
}

/// A declaration of a literal token as a pattern, under its own name or a free one.
pub fn declared_as_pattern(grammar: &Grammar, token: usize) -> String {
    let token = &grammar.tokens[token];
    let names = grammar.tokens.iter().filter_map(|it| it.name.as_ref());
    let names = names.chain(grammar.rules.iter().map(|rule| &rule.name));
    let mut free = String::from("Mark");
    while names.clone().any(|name| name.text == free) {
        free.push('_');
    }
    let name = token.name.as_ref().map_or(&free, |name| &name.text);
    let pattern = pattern_of(token.literal().unwrap_or_default(), grammar.module.ignore_case);
    format!("token {name} = {};", raw(&pattern))
}
