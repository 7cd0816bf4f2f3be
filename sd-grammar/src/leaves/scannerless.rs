//! Makes every character a token, so that no two tokens can compete.
//!
//! The characters are split into the classes that the grammar does not tell apart, and those are the
//! tokens. What was a token becomes a leaf rule, drawn as its automaton, which is deterministic and
//! so matches each text in one way.
//!
//! ```text
//! S = "25" r"[0-5]" "."      becomes      S = A B "."
//!                                         A = "2" "5"                 a leaf rule for "25"
//!                                         B = "2" | "5" | r"[0134]"   one for r"[0-5]"
//! ```

use super::{Graph, LeafRules, change_atoms, unkept};
use crate::collections::{CollectVec, PushAll};
use crate::diagnostic::{Diagnostic, Place, Span};
use crate::lexicon::{Characters, Lexicon, Spelling};
use crate::model::{
    Condition, ExprKind, Grammar, Matcher, PatternKind, Symbol, Token, TokenId, TokenKind,
};
use crate::quoting::raw;
use crate::runtime::Order;

/// A class with more ranges than this is shown by its first ones.
const SHOWN_RANGES: usize = 8;

pub fn lower(
    grammar: &Grammar,
    lexicon: &Lexicon,
    attribute: Span,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Grammar> {
    let before = diagnostics.len();
    let Characters { classes, spellings } = lexicon.characters(grammar, attribute, diagnostics)?;
    let mut lowered = grammar.clone();
    lowered.module.ignore_case = false;
    lowered.tokens.iter_mut().for_each(|token| token.in_rule = false);

    // A token that is just one class stays as the token of that class, and needs no rule.
    let mut tokens: Vec<Option<TokenId>> = vec![None; classes.len()];
    for (index, spelling) in spellings.iter().enumerate() {
        if let Some(&[class]) = spelling.single_characters().as_deref()
            && grammar.tokens[TokenId::new(index)].value.is_none()
        {
            tokens[class].get_or_insert(TokenId::new(index));
        }
    }
    let token_of = |(ranges, kept): (&Vec<(u32, u32)>, Option<TokenId>)| {
        let class =
            class_token(ranges, kept.map_or(attribute.into(), |it| grammar.tokens[it].place));
        let Some(kept) = kept else {
            lowered.tokens.push(class);
            return TokenId::new(lowered.tokens.len() - 1);
        };
        let token = &mut lowered.tokens[kept];
        (token.kind, token.in_rule, token.ignore_case) = (class.kind, true, false);
        kept
    };
    let tokens: Vec<TokenId> = classes.iter().zip(tokens).map(token_of).collect_vec();
    let sorted = |classes: &[usize]| {
        let mut named: Vec<TokenId> = classes.iter().map(|&class| tokens[class]).collect_vec();
        named.order();
        named.dedup();
        named
    };

    let mut rules = LeafRules::new(grammar);
    change_atoms(&mut lowered, &mut |atom, place| match atom {
        ExprKind::Not(named) | ExprKind::If(Condition::Before(named)) => {
            let mut classes = Vec::new();
            for &token in &*named {
                match spellings[token.index()].single_characters() {
                    Some(more) => classes.push_all(more),
                    None => diagnostics.push(looks_too_far(&grammar.tokens[token], place)),
                }
            }
            *named = sorted(&classes);
        }
        ExprKind::Leaf(leaf) => match leaf.symbol {
            Symbol::Token(token) if !tokens.contains(&token) => leaf.symbol = rules.of(token),
            _ => {}
        },
        _ => {}
    });
    rules.add_to(&mut lowered, |token| {
        let Spelling { moves, accepting, not_before } = &spellings[token.index()];
        let arcs = moves.iter().map(|&(from, class, to)| (from, unkept(tokens[class]), to));
        let mut graph = Graph { exits: accepting.clone(), arcs: arcs.collect_vec() };
        if !not_before.is_empty() {
            let (end, not) = (accepting.len(), ExprKind::Not(sorted(not_before)));
            let matched = (0..end).filter(|&state| accepting[state]);
            graph.arcs.push_all(matched.map(|state| (state, not.clone(), end)));
            graph.exits = (0..=end).map(|state| state == end).collect_vec();
        }
        graph
    });
    (diagnostics.len() == before).then_some(lowered)
}

fn class_token(ranges: &[(u32, u32)], place: Place) -> Token {
    let (kind, display) = match *ranges {
        [(first, last)] if first == last => {
            let text = String::from_iter(char::from_u32(first));
            let display = format!("{text:?}");
            (PatternKind::Literal(text), display)
        }
        _ => {
            let more = if ranges.len() > SHOWN_RANGES { "…" } else { "" };
            let shown = written_ranges(&ranges[..ranges.len().min(SHOWN_RANGES)]);
            let pattern = format!("[{}]", written_ranges(ranges));
            (PatternKind::Regex(pattern), raw(&format!("[{shown}{more}]")))
        }
    };
    Token {
        in_rule: true,
        ..Token::new(display, place, TokenKind::Text(Matcher::new(kind, place)))
    }
}

/// As they stand between the brackets of a pattern.
fn written_ranges(ranges: &[(u32, u32)]) -> String {
    let one = |code: u32| match char::from_u32(code).filter(char::is_ascii_graphic) {
        Some(character) => regex_syntax::escape(character.encode_utf8(&mut [0; 4])),
        None => format!("\\x{{{code:X}}}"),
    };
    let range = |&(first, last): &(u32, u32)| match last - first {
        0 => one(first),
        _ => format!("{}-{}", one(first), one(last)),
    };
    ranges.iter().map(range).collect()
}

fn looks_too_far(token: &Token, place: Place) -> Diagnostic {
    let message = "in a `#[scannerless]` grammar, a rule can look only at the next character";
    Diagnostic::error(place, message)
        .label(token.place, format!("`{}` needs more than that", token.written()))
        .help("name only what matches single characters, such as `\"=\"` or `r\"[a-z]\"`")
}
