//! The tokens of a scannerless grammar, as automata over one alphabet.

use super::alphabet::Alphabet;
use super::dfa::{Dfa, Work};
use super::resolve::{Form, Resolved};
use super::terms::{CharSet, SetId, Terms};
use super::{Lexicon, folding};
use crate::collections::{CollectVec, Map, PushAll};
use crate::diagnostic::{Diagnostic, Span};
use crate::model::{Grammar, Token, TokenKind};

pub struct Characters {
    /// Disjoint, and each a part of some token.
    pub classes: Vec<CharSet>,
    /// By token. It is empty for one that no rule names.
    pub spellings: Vec<Spelling>,
}

/// A deterministic automaton that starts at state 0.
#[derive(Default)]
pub struct Spelling {
    /// From a state, over a class, to a state.
    pub moves: Vec<(usize, usize, usize)>,
    pub accepting: Vec<bool>,
    /// The classes that may not follow.
    pub not_before: Vec<usize>,
}

impl Spelling {
    /// Its classes, if it takes one character and looks at no other.
    pub fn single_characters(&self) -> Option<Vec<usize>> {
        let is_single = self.moves.iter().all(|&(from, _, to)| from == 0 && to != 0);
        (is_single && self.not_before.is_empty())
            .then(|| self.moves.iter().map(|step| step.1).collect_vec())
    }

    /// Until the alphabet is known, the moves go over sets of `terms`.
    fn new(form: &Form, ignore_case: bool, terms: &mut Terms) -> Spelling {
        let (moves, accepting) = match form {
            Form::Never | Form::Nested(..) => return Spelling::default(),
            Form::Literal(text) => {
                let step = |(index, character)| {
                    let cases = folding::cases(character, ignore_case).into_iter();
                    (
                        index,
                        terms.intern(cases.map(|it| (it as u32, it as u32)).collect_vec()),
                        index + 1,
                    )
                };
                let moves = text.chars().enumerate().map(step).collect_vec();
                let accepting = (0..=moves.len()).map(|state| state == moves.len()).collect_vec();
                (moves, accepting)
            }
            Form::Pattern(dfa) => (moves_of(dfa, terms), dfa.accepting[Dfa::START..].to_vec()),
        };
        Spelling { moves, accepting, not_before: Vec::new() }
    }
}

fn moves_of(dfa: &Dfa, terms: &mut Terms) -> Vec<(usize, SetId, usize)> {
    let mut sets = vec![CharSet::new(); dfa.alphabet.classes];
    dfa.alphabet.ranges().for_each(|(first, last, class)| extend(&mut sets[class], first, last));
    let mut ids = Map::new();
    let mut moves = Vec::new();
    for state in Dfa::START..dfa.states() {
        for (class, &next) in dfa.row(state).iter().enumerate().filter(|step| *step.1 != 0) {
            let set = *ids.entry(class).or_insert_with(|_| terms.intern(sets[class].clone()));
            moves.push((state - Dfa::START, set, next as usize - Dfa::START));
        }
    }
    moves
}

fn extend(set: &mut CharSet, first: u32, last: u32) {
    match set.last_mut() {
        Some(range) if range.1 + 1 == first => range.1 = last,
        _ => set.push((first, last)),
    }
}

impl Lexicon {
    /// None after an error. `attribute` is where `#[scannerless]` stands.
    pub fn characters(
        &self,
        grammar: &Grammar,
        attribute: Span,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Characters> {
        let (before, mut terms) = (diagnostics.len(), Terms::default());
        let mut spellings = Vec::new();
        for (token, resolved) in grammar.tokens.iter().zip(&self.resolved) {
            let mut spelling =
                Spelling::new(&resolved.form, grammar.module.ignore_case, &mut terms);
            let follower = Spelling::new(&resolved.not_before, false, &mut terms);
            let follower = follower.single_characters();
            diagnostics.push_all(refusal(token, resolved, follower.is_some()));
            spelling.not_before = follower.unwrap_or_default();
            spellings.push(spelling);
        }
        if diagnostics.len() > before {
            return None;
        }
        let Ok((alphabet, members)) = Alphabet::new(&Vec::from_iter(&terms.sets), &mut Work::new())
        else {
            let error = "this `#[scannerless]` grammar tells too many characters apart";
            let help = "match a long list of characters with one pattern, such as `r\"[a-z]\"`";
            diagnostics.push(Diagnostic::error(attribute, error).help(help));
            return None;
        };
        let (mut numbers, mut classes) = (vec![None; alphabet.classes], Vec::new());
        let mut is_used = vec![false; alphabet.classes];
        members.iter().flatten().for_each(|&class| is_used[class as usize] = true);
        for (first, last, class) in alphabet.ranges().filter(|range| is_used[range.2]) {
            let number = *numbers[class].get_or_insert_with(|| {
                classes.push(CharSet::new());
                classes.len() - 1
            });
            extend(&mut classes[number], first, last);
        }
        let within = |set: SetId| members[set].iter().filter_map(|&class| numbers[class as usize]);
        for Spelling { moves, not_before, .. } in &mut spellings {
            let split = |&(from, set, to)| within(set).map(move |class| (from, class, to));
            *moves = moves.iter().flat_map(split).collect_vec();
            *not_before = not_before.iter().flat_map(|&set| within(set)).collect_vec();
        }
        Some(Characters { classes, spellings })
    }
}

/// What only the compiled pattern shows. `check/scannerless.rs` has refused the rest.
fn refusal(token: &Token, resolved: &Resolved, looks_at_one: bool) -> Option<Diagnostic> {
    let TokenKind::Text(matcher) = &token.kind else { return None };
    if resolved.anchors.0 != 0 {
        let message = "an anchor has no meaning in a `#[scannerless]` grammar";
        let help = "say what may follow with a `!` or an `&`, or with `@end`";
        return Some(Diagnostic::error(matcher.pattern.place, message).help(help));
    }
    if resolved.lazy {
        let message = "a lazy pattern has no meaning in a `#[scannerless]` grammar";
        let error = Diagnostic::error(matcher.pattern.place, message)
            .note("there, a pattern is tried at every length that it matches")
            .help("leave the closer out of what is repeated, as in `r\"<[^>]*>\"`");
        return Some(error);
    }
    (!looks_at_one).then(|| {
        let message = "in a `#[scannerless]` grammar, a `!` can look only at the next character";
        Diagnostic::error(matcher.not_before.as_ref().unwrap_or(&matcher.pattern).place, message)
            .help("name only what matches single characters, such as `\"=\"` or `r\"[a-z]\"`")
    })
}
