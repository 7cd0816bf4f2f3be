//! The leaf rules of a grammar that has a scanner. Soft words stand for their token: with `#[soft("match", "case")] token Name = …;`
//!
//! ```text
//! Stmt = Name "=" Name      becomes      Stmt = (Name | N) "=" (Name | N)
//!                                        N = "match" | "case"        a leaf rule for Name
//! ```
//!
//! That is exact if the token matches wherever the literal does. If it has a `!`, say, then the
//! places where both match get a token of their own, an *overlap*, which beats the literal. `N` takes
//! only that, and the literal becomes a leaf rule for either.
//!
//! A token with a value is always a leaf rule, whose reduction runs the action in its turn.

use super::{Graph, LeafRules, change_atoms, unkept};
use crate::collections::{CollectVec, PushAll};
use crate::diagnostic::Diagnostic;
use crate::lexicon::Lexicon;
use crate::model::{
    Condition, Expr, ExprKind, Grammar, Leaf, Overlap, Soft, Symbol, Token, TokenId,
};
use crate::runtime::Order;

pub fn lower(
    grammar: &Grammar,
    lexicon: &Lexicon,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Grammar> {
    let tokens = (0..grammar.tokens.len()).map(TokenId::new);
    let is_soft = |&token: &TokenId| grammar.tokens[token].soft.is_some();
    let soft = tokens
        .filter(is_soft)
        .map(|token| (token, lexicon.soft_words(grammar, token, diagnostics)))
        .filter(|(_, words)| !words.is_empty())
        .collect_vec();
    if soft.is_empty() && grammar.tokens.iter().all(|token| token.value.is_none()) {
        return None;
    }
    let mut lowered = grammar.clone();
    // By token: the others that it may be scanned as.
    let mut guises: Vec<Vec<TokenId>> = vec![Vec::new(); grammar.tokens.len()];
    for &(token, ref words) in &soft {
        for literal in words.iter().filter(|word| !word.is_exact).map(|word| word.literal) {
            if let Some(&earlier) = guises[literal.index()].first() {
                diagnostics.push(two_overlaps(&lowered, token, earlier));
                return None;
            }
            let overlap = TokenId::new(lowered.tokens.len());
            let overlap_of = Some(Overlap { literal, token });
            lowered.tokens.push(Token {
                overlap_of,
                value: None,
                ..grammar.tokens[literal].clone()
            });
            guises[literal.index()].push(overlap);
            guises[token.index()].push(overlap);
        }
    }
    for (token, words) in &soft {
        for literal in words.iter().filter(|word| word.is_exact).map(|word| word.literal) {
            let overlap = guises[literal.index()].first().copied();
            guises[token.index()].push_all([literal].into_iter().chain(overlap));
        }
    }

    let mut rules = LeafRules::new(grammar);
    let is_always_a_rule = |token: TokenId| {
        let Token { soft, value, .. } = &grammar.tokens[token];
        soft.is_none() || value.is_some()
    };
    change_atoms(&mut lowered, &mut |atom, place| match atom {
        ExprKind::Not(tokens) | ExprKind::If(Condition::Before(tokens)) => {
            let more = tokens.iter().flat_map(|it| &guises[it.index()]).copied().collect_vec();
            tokens.push_all(more);
            tokens.order();
            tokens.dedup();
        }
        ExprKind::Leaf(leaf) => {
            let Symbol::Token(token) = leaf.symbol else { return };
            if guises[token.index()].is_empty() && grammar.tokens[token].value.is_none() {
                return;
            }
            let call = Leaf { symbol: rules.of(token), ..leaf.clone() };
            if is_always_a_rule(token) {
                *leaf = call;
                return;
            }
            let options = [leaf.clone(), call].map(|it| Expr { kind: ExprKind::Leaf(it), place });
            *atom = ExprKind::Choice(options.into());
        }
        _ => {}
    });
    rules.add_to(&mut lowered, |token| {
        let itself = is_always_a_rule(token).then_some(&token);
        let taken = guises[token.index()].iter().chain(itself);
        Graph { exits: vec![false, true], arcs: taken.map(|&it| (0, unkept(it), 1)).collect_vec() }
    });
    Some(lowered)
}

fn two_overlaps(grammar: &Grammar, token: TokenId, earlier: TokenId) -> Diagnostic {
    let (this, earlier) = (&grammar.tokens[token], &grammar.tokens[earlier]);
    let place = this.soft.as_ref().map_or(this.place, |Soft { span, .. }| (*span).into());
    let word = earlier.literal().unwrap_or_default();
    let message = format!("{word:?} is soft for two tokens that do not match wherever it does");
    let mut error = Diagnostic::error(place, message);
    if let Some(Overlap { token, .. }) = earlier.overlap_of {
        error = error.label(grammar.tokens[token].place, "this is the other");
    }
    error
        .note("a `!`, an anchor, `#[immediate]` or a missing case makes a token match in fewer places")
        .help("only one such token can have the word: leave it out of the other's list")
}
