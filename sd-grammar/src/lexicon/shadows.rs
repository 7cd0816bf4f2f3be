//! Finds tokens that can never win, and skips that swallow tokens.

use super::Lexicon;
use super::dfa::Dfa;
use super::helps::declared_as_pattern;
use super::resolve::{Form, Resolved};
use super::tables::rank;
use super::terms::{Term, Terms};
use crate::bits::TokenSet;
use crate::collections::{CollectVec, PushAll, Set, SortedSet};
use crate::diagnostic::Diagnostic;
use crate::model::{Grammar, Pattern, PatternKind, TokenId, TokenKind};
use crate::runtime::NO_MATCH;

/// How many moves are tried in comparing automata. Beyond that, nothing is reported.
const MAX_MOVES: usize = 100_000;

/// How a message names a token.
pub fn subject(grammar: &Grammar, token: usize) -> String {
    let token = &grammar.tokens[token];
    format!("token `{}`", token.name.as_ref().map_or(&token.display, |name| &name.text))
}

/// The message of the warning for a token that loses everywhere.
pub fn never_wins(grammar: &Grammar, token: usize) -> String {
    format!("{} can never win", subject(grammar, token))
}

impl Lexicon {
    /// Warns of each token that loses to other tokens in every one of `sets` that holds it. It is
    /// not an error, since the sets may hold tokens that cannot really come together.
    pub fn check_candidates(
        &self,
        grammar: &Grammar,
        sets: &[TokenSet],
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        self.check_scoped_skips(grammar, sets, diagnostics);
        for index in 0..grammar.written_tokens().min(self.resolved.len()) {
            let token = TokenId::new(index);
            // A condition or a scope may keep a rival away.
            if grammar.gaps.variants.as_ref().is_some_and(|it| it.classes.len() > 1) {
                return;
            }
            // Only a literal that differs in case can take a literal's place.
            if grammar.tokens[token].literal().is_some() && !grammar.module.ignore_case {
                continue;
            }
            let rivals = self.rivals(grammar, index);
            if rivals.is_empty() {
                continue;
            }
            let contests = sets.iter().filter(|set| set.contains(token));
            let contests: SortedSet<_> = contests.map(|set| set.intersection(&rivals)).collect();
            let Some(first) = contests.first() else { continue };
            if !contests.iter().all(|rivals| self.always_loses(grammar, index, rivals)) {
                continue;
            }
            let message = never_wins(grammar, index);
            let mut warning = Diagnostic::warning(grammar.tokens[token].place, message)
                .note("wherever it may come, a token that goes before it matches the same text")
                .note("of matches of one length, a literal wins, and then the earlier pattern");
            for rival in first.iter().take(3) {
                let label = format!("{} wins instead", subject(grammar, rival.index()));
                warning = warning.label(grammar.tokens[rival].place, label);
            }
            diagnostics.push(warning.help(self.how_to_win(grammar, index, first)));
        }
    }

    /// Where rules have their own skips, one can swallow only the tokens that may come in its scope.
    fn check_scoped_skips(
        &self,
        grammar: &Grammar,
        sets: &[TokenSet],
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        let scopes = &grammar.gaps.scopes;
        for index in (0..grammar.written_tokens()).filter(|_| !scopes.is_empty()) {
            let meets = |scope: &usize| {
                let both = [TokenId::new(index), grammar.gaps.marker(*scope)];
                sets.iter().any(|set| both.iter().all(|&token| set.contains(token)))
            };
            let skips = (0..scopes.len()).filter(meets).fold(0, |all, scope| all | scopes[scope]);
            diagnostics.push_all(self.swallower(grammar, index, |skip| skips >> skip & 1 != 0));
        }
    }

    /// The warning for the first skip that is `in_force` and swallows the token.
    fn swallower(
        &self,
        grammar: &Grammar,
        index: usize,
        in_force: impl Fn(usize) -> bool,
    ) -> Option<Diagnostic> {
        let (token, skips) = (&self.resolved[index], &self.resolved[grammar.written_tokens()..]);
        if token.then.is_some() || matches!(token.form, Form::Never) {
            return None;
        }
        (0..skips.len()).filter(|&skip| in_force(skip)).find_map(|skip| {
            let example = self.swallows(grammar, &skips[skip], index)?;
            Some(swallowed(grammar, index, &grammar.skips[skip].pattern, &example))
        })
    }

    /// Letting a token go first helps only if its rivals still get a turn, and no order puts a
    /// pattern before a literal.
    fn how_to_win(&self, grammar: &Grammar, index: usize, rivals: &TokenSet) -> String {
        const OTHERWISE: &str = "make the tokens match different texts, or use one for both";
        let token = &self.resolved[index];
        let alone: TokenSet = [TokenId::new(index)].into_iter().collect();
        let keeps_a_turn = |rival: TokenId| {
            token.immediate && !self.resolved[rival.index()].immediate
                || !is_unconditional(token)
                || !self.always_loses(grammar, rival.index(), &alone)
        };
        if !rivals.iter().all(keeps_a_turn) {
            return OTHERWISE.into();
        }
        let is_literal = |rival: &TokenId| grammar.tokens[*rival].literal().is_some();
        let literals: TokenSet = rivals.iter().filter(is_literal).collect();
        if !self.always_loses(grammar, index, &literals) {
            return "declare it before the other, or make the two differ".into();
        }
        match rivals.iter().collect_vec()[..] {
            [only] if !self.resolved[only.index()].keyword => format!(
                "no order beats a literal, so make the other a pattern, declared after this one: `{}`",
                declared_as_pattern(grammar, only.index())
            ),
            _ => OTHERWISE.into(),
        }
    }

    /// The checks that do not depend on where a token may come.
    pub(super) fn check_alone(&self, grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
        for (index, token) in grammar.tokens.iter().enumerate() {
            let resolved = &self.resolved[index];
            if resolved.then.is_some() || matches!(resolved.form, Form::Never) {
                continue;
            }
            if !resolved.minus.is_empty()
                && self.texts(index).is_empty()
                && self.always_loses(grammar, index, &TokenSet::new())
            {
                let message = format!("{} matches no text", subject(grammar, index));
                let error = Diagnostic::error(token.place, message);
                diagnostics.push(error.note("every word that its pattern matches is subtracted"));
                continue;
            }
            diagnostics
                .push_all(self.swallower(grammar, index, |_| grammar.gaps.scopes.is_empty()));
        }
    }

    /// The tokens that beat this one on a tie, whatever comes before and after.
    fn rivals(&self, grammar: &Grammar, index: usize) -> TokenSet {
        let (token, tables) = (&self.resolved[index], self.lend());
        let ignore_case = grammar.module.ignore_case;
        let is_rival = |&other: &usize| {
            let rival = &self.resolved[other];
            is_unconditional(rival)
                && (!rival.keyword || token.keyword)
                && (!rival.immediate || token.immediate)
                && match (&rival.form, &token.form) {
                    (Form::Literal(text), form) => form.matches(text, ignore_case),
                    (Form::Pattern(_), _) => true,
                    (Form::Never | Form::Nested(..), _) => false,
                }
        };
        if token.then.is_some() {
            return TokenSet::new();
        }
        let mut rivals = TokenSet::new();
        let lists = tables.starts.windows(2);
        let mut lists =
            lists.map(|it| &tables.starters[it[0] as usize..it[1] as usize]).collect_vec();
        lists.dedup();
        for list in lists.into_iter().filter(|list| list.contains(&(index as u32))) {
            let before = list.iter().map(|&other| other as usize);
            let before = before.take_while(|&other| rank(grammar, other) < rank(grammar, index));
            for rival in before.filter(is_rival) {
                rivals.insert(TokenId::new(rival));
            }
        }
        rivals
    }

    /// Whether one of the rivals matches each text that the token does.
    fn always_loses(&self, grammar: &Grammar, index: usize, rivals: &TokenSet) -> bool {
        let tables = self.lend();
        let is_taken = |text: &String| rivals.iter().any(|it| tables.matches_whole(it.0, text));
        if !self.texts(index).iter().all(is_taken) {
            return false;
        }
        let all = std::iter::once(index).chain(rivals.iter().map(TokenId::index));
        let all = all.map(|token| language(grammar, &self.resolved[token]));
        let Some(all) = all.collect_if_all() else { return false };
        let wins = |states: &[usize]| {
            let mut accepts = all.iter().zip(states).map(|(dfa, &state)| dfa.accepts(state));
            accepts.next() == Some(true) && !accepts.any(|accepts| accepts)
        };
        search(&all, wins) == Search::Exhausted
    }

    /// A text that holds the token, and that the skip takes whole; if the skip can take in every
    /// text of the token.
    fn swallows(&self, grammar: &Grammar, skip: &Resolved, index: usize) -> Option<String> {
        let (token, tables) = (&self.resolved[index], self.lend());
        if !is_unconditional(skip) || !skip.minus.is_empty() {
            return None;
        }
        let dfa = match (&skip.form, &token.form) {
            (Form::Nested(..), _) if token.immediate => return None,
            (Form::Nested(open, close), Form::Literal(text)) if text.starts_with(open) => {
                return Some(format!("{text} a {close}"));
            }
            (Form::Pattern(dfa), _) => dfa,
            _ => return None,
        };
        let starts_alike = |ours: &Dfa| {
            let (ours, theirs) = (first_characters(ours), first_characters(dfa));
            ours & !theirs == 0
        };
        match &token.form {
            Form::Literal(text) if dfa.walk(text) == Dfa::DEAD => return None,
            Form::Pattern(ours) if !starts_alike(ours) => return None,
            _ => {}
        }
        let texts = self.texts(index);
        let sample = texts.first()?;
        if !texts.iter().all(|text| dfa.matches(text, false)) {
            return None;
        }
        let both = [language(grammar, token)?, dfa.clone()];
        let escapes = |states: &[usize]| both[0].accepts(states[0]) && !dfa.accepts(states[1]);
        if matches!(token.form, Form::Pattern(_)) && search(&both, escapes) != Search::Exhausted {
            return None;
        }
        if token.immediate {
            // It keeps the skip away only where it matches, and so not from a blank before it.
            let shape = tables.matchers[index].shape;
            let is_lost = |text: &String| tables.match_shape(shape, text, 0) == NO_MATCH;
            let mut examples = [" ", "\r"].into_iter().map(|blank| format!("{blank}{sample}"));
            return examples
                .find(|it| sample.contains('\n') && dfa.matches(it, false) && is_lost(it));
        }
        let longer = ["a", " ", sample].map(|more| format!("{sample}{more}"));
        let mut examples = longer.into_iter().chain([format!(" {sample}")]);
        examples.find(|text| dfa.matches(text, false) && !tables.matches_whole(index as u32, text))
    }
}

fn swallowed(grammar: &Grammar, index: usize, skip: &Pattern, example: &str) -> Diagnostic {
    let is_nested = matches!(skip.kind, PatternKind::Nested { .. });
    let message = format!("a skip swallows {}", subject(grammar, index));
    let help = if is_nested {
        "write the skip as its opener, with a `then` function that gives `None` for the token"
    } else if grammar.gaps.newline == Some(TokenId::new(index)) {
        r#"skip blanks with `r"[ \t]+"`, and in a rule's own skips add line ends one at a time: `#[skip(.., r"[\r\n]")]`"#
    } else if example.contains('\n') && example.trim().is_empty() {
        r#"leave the token's text out of the skip, as `r"[^\S\n]+"` does"#
    } else {
        "leave the token's text out of the skip, or let the token match all that the skip would"
    };
    let token = &grammar.tokens[index];
    let warning = Diagnostic::warning(token.place, message)
        .label(skip.place, format!("this skip takes all of {example:?}"))
        .note("the longest match wins, even if it is a skip's")
        .help(help);
    match &token.kind {
        TokenKind::Text(matcher) if matcher.immediate => {
            warning.help("then drop `#[immediate]`, or no blank may come before the token")
        }
        _ => warning,
    }
}

pub fn is_unconditional(token: &Resolved) -> bool {
    token.then.is_none() && token.anchors.0 == 0 && matches!(token.not_before, Form::Never)
}

/// A bit for each ASCII character that a match can start with.
pub fn first_characters(dfa: &Dfa) -> u128 {
    let (row, classes) = (dfa.row(Dfa::START), dfa.ascii_classes());
    (0..128).filter(|&byte| row[classes[byte] as usize] != 0).fold(0, |bits, byte| bits | 1 << byte)
}

/// The automaton of a token, less its subtracted words.
fn language(grammar: &Grammar, token: &Resolved) -> Option<Dfa> {
    let (mut terms, ignore_case) = (Terms::default(), grammar.module.ignore_case);
    let term = match &token.form {
        Form::Never | Form::Nested(..) => return None,
        Form::Pattern(dfa) if token.minus.is_empty() => return Some(dfa.clone()),
        Form::Pattern(dfa) => dfa.to_term(&mut terms),
        Form::Literal(text) => terms.literal(text, ignore_case),
    };
    let words = token.minus.iter().map(|word| terms.literal(word, ignore_case)).collect_vec();
    let words = terms.add(Term::Choice(words));
    Dfa::new(&terms, term, Some(words), false).ok()
}

#[derive(PartialEq)]
enum Search {
    Found,
    Exhausted,
    TooLong,
}

/// Runs the automata side by side on every text that keeps the first alive.
fn search(all: &[Dfa], is_goal: impl Fn(&[usize]) -> bool) -> Search {
    let firsts = all.iter().flat_map(|dfa| &dfa.alphabet.runs);
    let letters: SortedSet<Vec<usize>> = firsts
        .filter_map(|run| char::from_u32(run.0))
        .map(|character| all.iter().map(|dfa| dfa.alphabet.class_of(character)).collect_vec())
        .collect();
    let mut pending = vec![vec![Dfa::START; all.len()]];
    let mut seen = Set::new();
    let mut moves = 0;
    while let Some(states) = pending.pop() {
        if is_goal(&states) {
            return Search::Found;
        }
        moves += letters.len() * all.len();
        if moves > MAX_MOVES {
            return Search::TooLong;
        }
        for classes in letters.iter() {
            let step = |index: usize| all[index].row(states[index])[classes[index]] as usize;
            if step(0) != Dfa::DEAD {
                let next: Vec<usize> = (0..all.len()).map(step).collect_vec();
                if seen.insert(next.clone()) {
                    pending.push(next);
                }
            }
        }
    }
    Search::Exhausted
}
