//! Makes sd's scanner pick the token that ANTLR's lexer does, and warns where it can take more.
//!
//! In a text that ANTLR accepts, its winner is always among sd's candidates. So sd reads the text
//! alike as long as ties go the same way, and no keyword is refused for what follows it. In other
//! texts a token that ANTLR would not pick can win, unless the winner's text is subtracted from it.

use regex_syntax::hir::ClassUnicode;
use sd_grammar::bits::TokenSet;
use sd_grammar::lexicon::is_word;
use sd_grammar::model::TokenId;

use super::elimination::expression;
use super::{Lexer, Role, Token, dfa, too_large};
use crate::failure::Failure;
use crate::import::characters::{Set, class_of, has_case, named_class};
use crate::import::draft::{Item, Limits};
use crate::import::expr::Expr;
use crate::import::neighbours::Neighbours;
use crate::import::print::pattern;
use crate::import::sources::Sources;

/// How many words that a rival does not spell out are worth subtracting.
const MOST_WORDS: usize = 12;
/// A `!` with more ranges than this keeps those of ASCII.
const MOST_RANGES: usize = 8;

impl Lexer {
    /// sd lets a token beat a skip, so the texts of an earlier skip are taken from it.
    pub(super) fn find_rivals(&mut self) {
        let key = |token: &Token| token.spelling.as_ref().map(|it| it.text.to_uppercase());
        let keys: Vec<_> = self.tokens.iter().map(key).collect();
        for index in 0..self.tokens.len() {
            let (earlier, [token, ..]) = self.tokens.split_at_mut(index) else { continue };
            for (rival, other) in earlier.iter().enumerate() {
                let overlaps = match (&keys[index], &keys[rival], &other.spelling) {
                    (Some(ours), Some(theirs), _) if ours != theirs => false,
                    _ if other.mode != token.mode => false,
                    _ if token.role == Role::Skip && other.role == Role::Skip => false,
                    (_, _, Some(literal)) if token.dfa.matches(&literal.text) => true,
                    _ => !token.dfa.both(&other.dfa).is_empty(),
                };
                if overlaps && other.role == Role::Skip {
                    (token.dfa, token.skip) = (token.dfa.minus(&other.dfa), Some(rival));
                } else if overlaps {
                    token.rivals.push(rival);
                }
            }
        }
    }

    pub(super) fn settle(&mut self, rules: &[Item], sources: &mut Sources) -> Result<(), Failure> {
        let token_of = |leaf: &Expr| self.find(leaf).map(TokenId::new);
        let neighbours = Neighbours::new(rules, self.tokens.len(), &token_of);
        let followers: Vec<_> =
            (0..self.tokens.len()).map(|it| neighbours.after(TokenId::new(it))).collect();
        let leaves = rules.iter().flat_map(Item::bodies).flat_map(Expr::parts);
        let used: TokenSet = leaves.filter_map(token_of).collect();
        let mut is_keyword = vec![false; self.tokens.len()];
        for &rival in used.iter().flat_map(|it| &self.tokens[it.index()].rivals) {
            is_keyword[rival] =
                self.tokens[rival].spelling.as_ref().is_some_and(|it| is_word(&it.text));
        }
        self.settle_literals(&is_keyword, &followers);
        for index in 0..self.tokens.len() {
            if used.contains(TokenId::new(index)) || self.tokens[index].role == Role::Skip {
                self.subtract_rivals(index, &used, sources)?;
            }
        }
        self.warn_of_longer_match(&is_keyword, &followers, sources);
        Ok(())
    }

    /// A token with one spelling is a literal, unless it must lose a tie or be followed by a
    /// letter.
    fn settle_literals(&mut self, is_keyword: &[bool], followers: &[TokenSet]) {
        let any_case = self.ignores_case();
        let word = named_class(r"\w").unwrap_or_else(ClassUnicode::empty);
        let starts = self.tokens.iter().map(|token| {
            let mut start = dfa::class(&token.dfa.states[0].moves);
            start.intersect(&word);
            start
        });
        let starts: Vec<_> = starts.collect();
        let skips: Vec<_> =
            (0..starts.len()).filter(|&it| self.tokens[it].role == Role::Skip).collect();
        for index in 0..self.tokens.len() {
            let token = &self.tokens[index];
            let Some(mut literal) = token.spelling.clone() else { continue };
            let longer =
                is_keyword[index].then(|| self.going_on(token, &literal.text, literal.any_case));
            let joins_a_word = longer.as_ref().is_some_and(|longer| {
                let mut next = ClassUnicode::empty();
                let followers = followers[index].iter().map(TokenId::index);
                followers.chain(skips.iter().copied()).for_each(|it| next.union(&starts[it]));
                next.difference(longer);
                !next.ranges().is_empty()
            });
            let token = &mut self.tokens[index];
            let fits_case = !any_case || literal.any_case || !has_case(&literal.text);
            token.is_literal =
                token.rivals.is_empty() && token.skip.is_none() && fits_case && !joins_a_word;
            if token.is_literal {
                token.item.ignore_case = literal.any_case && !any_case;
                literal.any_case = any_case;
            } else if let Some(mut longer) = longer {
                if longer.ranges().len() > MOST_RANGES {
                    longer.intersect(&class_of(&[('\0', '\x7f')]));
                }
                token.item.limits.not_before =
                    Some(Expr::set(Set::of(&longer))).filter(|it| *it != Expr::NEVER);
            }
            let is_pattern = !token.is_literal && token.item.limits.not_before.is_none();
            let literal = Expr::Literal(literal);
            token.set_body(if is_pattern { Expr::Pattern(pattern(&literal)) } else { literal });
        }
    }

    /// The characters after a word with which some token surely matches more.
    fn going_on(&self, token: &Token, word: &str, any_case: bool) -> ClassUnicode {
        let completing = |word: &str| {
            let mut all = ClassUnicode::empty();
            let patterns =
                self.tokens.iter().filter(|it| it.mode == token.mode && it.spelling.is_none());
            patterns.for_each(|other| all.union(&other.dfa.completing(word)));
            all
        };
        let mut characters = completing(word);
        if any_case {
            characters.intersect(&completing(&word.to_lowercase()));
            characters.intersect(&completing(&word.to_uppercase()));
        }
        characters
    }

    fn subtract_rivals(
        &mut self,
        index: usize,
        used: &TokenSet,
        sources: &mut Sources,
    ) -> Result<(), Failure> {
        let token = &self.tokens[index];
        let rivals = token.rivals.iter().map(|&rival| (rival, &self.tokens[rival]));
        let is_finite = token.dfa.is_finite();
        let cutting = rivals.clone().filter(|(_, rival)| is_finite || rival.spelling.is_none());
        let own = cutting.fold(token.dfa.clone(), |own, (_, rival)| own.minus(&rival.dfa));
        let (mut limits, mut unmatched) = (Limits::default(), None);
        if own.is_empty() {
            unmatched = rivals.map(|it| it.1).next();
        } else {
            for (index, rival) in rivals {
                if !self.subtract(token, rival, used.contains(TokenId::new(index)), &mut limits) {
                    unmatched.get_or_insert(rival);
                }
            }
        }
        // A set of characters is as plain with some of them gone.
        let is_set =
            own.states[1..].iter().all(|it| it.moves.is_empty()) && is_finite && !own.is_empty();
        let mut texts = token.skip.map(|skip| (&token.dfa, &self.tokens[skip]));
        match unmatched {
            Some(rival) if is_set => (texts, limits) = (Some((&own, rival)), Limits::default()),
            Some(rival) => {
                let (ours, theirs) = (token.display(), rival.display());
                let text = token.dfa.both(&rival.dfa).example();
                let title = format!(
                    "ANTLR always reads {text:?} as {theirs}, but where that cannot come \
                     sd reads it as {ours}"
                );
                sources.warn(token.place(), title);
            }
            None => {}
        }
        let mut body = None;
        if let Some((texts, winner)) = texts {
            body = Some(expression(texts).map_err(|_| too_large(&token.item.name, sources))?);
            let text =
                format!("this leaves out what earlier rules such as {} match", winner.display());
            sources.explain(token.place(), text);
        }
        let token = &mut self.tokens[index];
        token.is_altered |= body.is_some();
        // A literal would win ties.
        let is_one_text = |body: &Expr| body.as_set().is_some_and(|set| set.only().is_some());
        body.into_iter().for_each(|it| {
            token.set_body(if is_one_text(&it) { Expr::Pattern(pattern(&it)) } else { it })
        });
        token.item.limits = Limits { not_before: token.item.limits.not_before.take(), ..limits };
        Ok(())
    }

    /// Whether what the two have in common is some words, which are then added to `limits`.
    fn subtract(&self, token: &Token, rival: &Token, is_used: bool, limits: &mut Limits) -> bool {
        if let Some(literal) = rival.spelling.as_ref().filter(|_| rival.is_literal) {
            // sd's keywords are those of all modes.
            let has_modes = self.tokens.last().is_some_and(|last| last.mode > 0);
            match is_used && is_word(&literal.text) && !has_modes && token.role != Role::Skip {
                true => limits.minus_keywords = true,
                false => limits.minus.push(literal.text.clone()),
            }
            return true;
        }
        let any_case = self.ignores_case();
        let body = self.rules.get(rival.name()).into_iter().flat_map(Expr::parts);
        let most = MOST_WORDS + body.filter(|part| matches!(part, Expr::Literal(_))).count();
        let words = (rival.dfa.words(most, any_case).map(|words| {
            words.into_iter().filter(|word| any_case || token.dfa.matches(word)).collect()
        }))
        .or_else(|| token.dfa.both(&rival.dfa).words(most, any_case));
        let new = words.iter().flatten().filter(|word| !limits.minus.contains(word)).cloned();
        let new: Vec<_> = new.collect();
        limits.minus.extend(new);
        words.is_some()
    }

    /// sd can read `>>` as two tokens where `>>` cannot come. One example is enough.
    fn warn_of_longer_match(
        &self,
        is_keyword: &[bool],
        followers: &[TokenSet],
        sources: &mut Sources,
    ) {
        let examples: Vec<_> = self.tokens.iter().map(|token| token.dfa.example()).collect();
        let firsts =
            (0..self.tokens.len()).filter(|&it| !is_keyword[it] && !followers[it].is_empty());
        let firsts: Vec<_> = firsts.collect();
        for rival in self.tokens.iter().filter(|it| it.role != Role::Skip) {
            let unfinished = rival.dfa.unfinished();
            for &index in firsts.iter().filter(|&&it| self.tokens[it].mode == rival.mode) {
                let token = &self.tokens[index];
                let first = match token.spelling {
                    Some(_) if !unfinished.matches(&examples[index]) => continue,
                    _ => token.dfa.both(&unfinished).example(),
                };
                let Some(state) = rival.dfa.after(&first).filter(|_| !first.is_empty()) else {
                    continue;
                };
                let goes_on = |&next: &usize| examples[next].starts_with(|it| state.takes(it));
                for next in followers[index].iter().map(TokenId::index).filter(goes_on) {
                    let mut texts = examples[next].chars().scan(first.clone(), |text, next| {
                        text.push(next);
                        Some(text.clone())
                    });
                    if let Some(text) =
                        texts.find(|it| rival.dfa.matches(it) && !token.dfa.matches(it))
                    {
                        let (whole, one) = (rival.display(), token.display());
                        let title = format!(
                            "ANTLR always reads {text:?} as {whole}, but where that cannot come \
                             sd can stop after {one}, and likewise for other long tokens"
                        );
                        return sources.warn(rival.place(), title);
                    }
                }
            }
        }
    }
}
