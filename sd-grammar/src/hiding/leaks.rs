//! Finds a skip that takes text where a rule joins `#[immediate]` tokens, as inside a string.
//!
//! `#[immediate]` keeps the skips away only where its token matches. Anything else that a skip
//! matches is dropped without a word.

use super::search::{Aim, Reading, Search, Sentence};
use super::{Facts, MOST_WARNINGS};
use crate::collections::CollectVec;
use crate::diagnostic::Diagnostic;
use crate::model::{AlternativeId, RuleId, Symbol, TokenId};
use crate::runtime::inspect;
use crate::written::{ArcId, Child, Groups};

/// How many of the tokens that can follow are tried.
const MOST_FOLLOWERS: usize = 4;

/// In the rule, an immediate token can come right after this one.
#[derive(PartialEq)]
pub struct Suspect {
    rule: RuleId,
    token: TokenId,
}

pub fn suspects(facts: &mut Facts) -> Vec<Suspect> {
    let (grammar, written) = (&facts.compiled.grammar, &facts.compiled.written);
    let mut suspects = Vec::new();
    if grammar.skips.is_empty() || !facts.tokens().any(|token| facts.is_immediate(token)) {
        return suspects;
    }
    for (index, arc) in written.arcs.iter().enumerate() {
        for token in immediates(facts, ArcId::new(index)) {
            let ahead = written.closure(arc.to, Groups::Inline).arcs;
            let nexts = ahead.iter().flat_map(|next| immediates(facts, next.0)).collect_vec();
            let suspect = Suspect { rule: grammar.rule_of(arc.alternative), token };
            // After `a.b`, with both parts immediate, a blank is no loss.
            let is_prose = nexts.iter().any(|&next| {
                next == token || takes_blanks(facts, token) || takes_blanks(facts, next)
            });
            if is_prose && !suspects.contains(&suspect) {
                suspects.push(suspect);
            }
        }
    }
    suspects
}

/// The immediate tokens that an arc's child is, or that are all of one of its alternatives.
fn immediates(facts: &Facts, arc: ArcId) -> Vec<TokenId> {
    let grammar = &facts.compiled.grammar;
    let mut tokens = match facts.compiled.written.child(arc) {
        Some(Child::Token(token)) => vec![token],
        Some(Child::Rule(rule)) => {
            let token = |&id: &AlternativeId| match grammar.alternatives[id].lone()?.symbol {
                Symbol::Token(token) => Some(token),
                Symbol::Rule(_) => None,
            };
            grammar.rules[rule].alternatives.iter().filter_map(token).collect_vec()
        }
        _ => Vec::new(),
    };
    tokens.retain(|&token| facts.is_immediate(token));
    tokens
}

fn takes_blanks(facts: &Facts, token: TokenId) -> bool {
    let takes = |blank| facts.compiled.lexicon.lend().matches_whole(token.0, blank);
    facts.compiled.grammar.tokens[token].literal().is_none() && takes(" ") && takes("a")
}

pub fn confirm(search: &mut Search, suspects: &[Suspect]) -> Vec<Diagnostic> {
    let (mut warnings, mut warned) = (Vec::new(), Vec::new());
    for suspect in suspects {
        let followers = search.facts.followers(suspect.token);
        let followers = followers
            .iter()
            .filter(|&it| {
                !search.facts.is_immediate(it) && search.facts.compiled.lexicon.is_written(it)
            })
            .collect_vec();
        for next in followers.into_iter().take(MOST_FOLLOWERS) {
            let aim = Aim { token: suspect.token, next: Some(next), rival: None };
            if !warned.contains(&suspect.rule)
                && warned.len() < MOST_WARNINGS
                && let Some(warning) = search.find(aim, |search, it| prove(search, suspect, &it))
            {
                warnings.push(warning);
                warned.push(suspect.rule);
            }
        }
    }
    warnings
}

fn prove(search: &mut Search, suspect: &Suspect, sentence: &Sentence) -> Option<Diagnostic> {
    // A lost comment shows the harm better than a lost blank.
    let separators = search.facts.separators.clone();
    let comments = separators.iter().filter(|it| !it.trim().is_empty());
    let after_blanks =
        comments.flat_map(|it| separators.iter().map(move |blank| format!("{blank}{it}")));
    let (text, gap) = after_blanks.chain(separators.clone()).find_map(|gap| {
        let written = search.write(sentence, &[], Some(&gap));
        let written = match search.read(sentence, &written) {
            Reading::AsMeant => written,
            _ => search.write_plainly(sentence, Some(&gap)),
        };
        (search.read(sentence, &written) == Reading::AsMeant).then_some((written.text, gap))
    })?;
    let compiled = search.facts.compiled;
    let forest = compiled.parse_forest(sentence.start, &text).ok()?;
    let has_gap = |node: &&_| {
        inspect::extent(node).contains(&sentence.at)
            && inspect::extent(node).contains(&(sentence.at + 1))
    };
    // Children come first, so this is the innermost.
    let owner = inspect::nodes(&forest).iter().find(has_gap).map(|node| compiled.rule_of(node));
    (owner == Some(suspect.rule)).then_some(())?;

    let (name, token) =
        (&compiled.grammar.rules[suspect.rule].name, &compiled.grammar.tokens[suspect.token]);
    let message =
        format!("a skip can take text inside `{}`: {text:?} parses, and loses {gap:?}", name.text);
    let warning = Diagnostic::warning(name.span, message)
        .label(token.place, "this keeps the skips away only where it matches")
        .help(format!("put `#[skip()]` before `{}`", name.text))
        .help("where skips are meant, as between braces, call a rule that has `#[skip(..)]`");
    Some(warning)
}
