//! Which literals stand for a token with `#[soft]`, and where both match.

use super::dfa::{Dfa, TooLarge};
use super::resolve::{Form, Resolved};
use super::shadows::is_unconditional;
use super::terms::Terms;
use super::{Lexicon, folding};
use crate::collections::{CollectVec, PushAll};
use crate::diagnostic::Diagnostic;
use crate::model::{Grammar, Overlap, TokenId};
use crate::runtime::Order;

pub struct SoftWord {
    pub literal: TokenId,
    /// Whether the token matches wherever the literal does.
    pub is_exact: bool,
}

impl Lexicon {
    /// Reports the listed words that cannot be the token.
    pub fn soft_words(
        &self,
        grammar: &Grammar,
        id: TokenId,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Vec<SoftWord> {
        let (token, name) = (&self.resolved[id.index()], grammar.tokens[id].written());
        let Some(soft) = grammar.tokens[id].soft.as_ref().filter(|_| grammar.tokens[id].in_rule)
        else {
            return Vec::new();
        };
        let refusal = match soft.keywords {
            _ if token.then.is_some() => Some(
                Diagnostic::error(soft.span, "a token with `then` cannot have soft words")
                    .note("only its function knows which texts it matches"),
            ),
            Some(span) if token.minus_keywords => Some(
                Diagnostic::error(span, "`#[soft(keywords)]` cannot stand beside `- keywords`")
                    .help("list the soft words, or subtract the others: `- (\"if\" | \"else\")`"),
            ),
            _ => None,
        };
        if refusal.is_some() {
            diagnostics.push_all(refusal);
            return Vec::new();
        }

        let text = |literal: TokenId| grammar.tokens[literal].literal().unwrap_or_default();
        let matches = |literal| token.form.matches(text(literal), grammar.ignores_case(literal));
        let is_subtracted = |literal| {
            self.lend().is_subtracted(self.lend().matchers[id.index()].minus, text(literal))
        };
        let mut literals = Vec::new();
        for &(literal, place) in &soft.words {
            let why = match (matches(literal), is_subtracted(literal)) {
                (false, _) => "does not match",
                (true, true) => "subtracts",
                (true, false) => {
                    literals.push(literal);
                    continue;
                }
            };
            let message =
                format!("{:?} cannot be soft for `{name}`, which {why} it", text(literal));
            diagnostics.push(Diagnostic::error(place, message));
        }
        if soft.keywords.is_some() {
            let all = (0..grammar.tokens.len()).map(TokenId::new);
            let keywords = all.filter(|it| self.resolved[it.index()].keyword);
            literals.push_all(keywords.filter(|&it| matches(it) && !is_subtracted(it)));
        }
        literals.order();
        literals.dedup();
        let word = |literal: TokenId| SoftWord {
            literal,
            is_exact: !token.immediate
                && is_unconditional(token)
                && (!grammar.ignores_case(literal) || takes_every_case(&token.form, text(literal))),
        };
        literals.into_iter().map(word).collect_vec()
    }
}

/// The Kelvin sign and the long `ſ` do not count, or `[A-Za-z]+` would take no word in every case.
fn takes_every_case(form: &Form, word: &str) -> bool {
    let Some(dfa) = form.dfa() else { return false };
    let mut states = vec![Dfa::START];
    for character in word.chars() {
        let mut cases = folding::cases(character, true);
        cases.retain(|case| case.is_ascii() || !character.is_ascii());
        let steps = |&state| cases.iter().map(move |&case| dfa.step(state, case));
        states = states.iter().flat_map(steps).collect_vec();
        states.order();
        states.dedup();
    }
    states.iter().all(|&state| dfa.accepts(state))
}

/// Matches where the literal and the token both do.
pub fn overlap(
    grammar: &Grammar,
    resolved: &[Resolved],
    Overlap { literal, token }: Overlap,
) -> Result<Resolved, TooLarge> {
    let (ours, theirs) = (&resolved[literal.index()], &resolved[token.index()]);
    let (terms, text) = (&mut Terms::default(), grammar.tokens[literal].literal());
    let word = terms.literal(text.unwrap_or_default(), grammar.ignores_case(literal));
    let pattern = theirs.form.dfa().map(|dfa| dfa.to_term(terms));
    let others = Dfa::new(terms, word, pattern, false)?;
    let others = (!others.is_empty()).then(|| others.to_term(terms));
    Ok(Resolved {
        form: Form::Pattern(Dfa::new(terms, word, others, false)?),
        anchors: theirs.anchors,
        not_before: theirs.not_before.clone(),
        immediate: ours.immediate || theirs.immediate,
        keyword: ours.keyword,
        ..Resolved::default()
    })
}
