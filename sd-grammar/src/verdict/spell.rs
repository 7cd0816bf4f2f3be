//! Writes a sentence of tokens as a text that the scanner should read as those tokens.

use std::ops::Range;

use super::sentences::Dice;
use crate::Compiled;
use crate::bits::TokenSet;
use crate::lexicon::Lexicon;
use crate::model::TokenId;
use crate::runtime::{self, Budget, Lexeme};

pub struct Speller<'c> {
    compiled: &'c Compiled,
    /// By token, once asked for.
    samples: Vec<Option<Vec<String>>>,
    /// What may stand between two tokens, the most readable first. The last is nothing.
    gaps: Vec<String>,
    /// The tokens that the scanner may look for anywhere.
    rivals: TokenSet,
}

impl<'c> Speller<'c> {
    pub fn new(compiled: &'c Compiled) -> Self {
        let tokens = &compiled.grammar.tokens;
        let mut gaps = compiled.lexicon.separators();
        gaps.push(String::new());
        let rivals = (0..tokens.len()).filter(|&token| tokens[token].in_rule).map(TokenId::new);
        Speller { compiled, samples: vec![None; tokens.len()], gaps, rivals: rivals.collect() }
    }

    /// Which tokens compete at a place depends on the parse, so this is a guess. With `dice` it is
    /// a random one.
    pub fn spell(
        &mut self,
        tokens: &[TokenId],
        mut dice: Option<&mut Dice>,
        budget: &mut Budget,
    ) -> Option<String> {
        // From the right, since what follows a token decides where it ends.
        let mut text = String::new();
        for (index, &token) in tokens.iter().enumerate().rev() {
            budget.spend(40 + tokens.len() / 4);
            let lexicon = &self.compiled.lexicon;
            let samples = self.samples[token.index()].get_or_insert_with(|| lexicon.samples(token));
            let mut samples = samples.clone();
            if samples.is_empty() {
                return None;
            }
            // Texts that differ make the trees easier to read.
            let earlier = tokens[..index].iter().filter(|&&other| other == token).count();
            let alike = samples.iter().take_while(|it| it.len() == samples[0].len()).count();
            samples[..alike].rotate_left(earlier % alike);
            let mut gaps: Vec<&str> = self.gaps.iter().map(String::as_str).collect();
            let mut cautious = true;
            if let Some(dice) = dice.as_deref_mut() {
                samples.extend(lexicon.random_text(token, &mut |limit| dice.below(limit)));
                let (sample, gap) = (dice.below(samples.len()), dice.below(2 * gaps.len()));
                samples.swap(0, sample);
                if gap < gaps.len() {
                    gaps.swap(0, gap);
                }
                cautious = dice.below(2) == 0;
            }
            let next = tokens.get(index + 1).copied();
            if next.is_none() {
                gaps.insert(0, "");
            }
            let mut fitting = |rivals: bool| {
                let ways =
                    samples.iter().flat_map(|sample| gaps.iter().map(move |gap| (sample, gap)));
                ways.into_iter().find_map(|(sample, gap)| {
                    budget.spend(40);
                    let longer = format!("{sample}{gap}{text}");
                    let gap = sample.len()..sample.len() + gap.len();
                    self.scans(&longer, token, gap, next, rivals).then_some(longer)
                })
            };
            text = cautious.then(|| fitting(true)).flatten().or_else(|| fitting(false))?;
        }
        Some(text)
    }

    /// A text for each token, and one that is skipped. None if there are over `most` tokens.
    pub fn words(&self, most: usize) -> Option<Vec<String>> {
        if self.rivals.len() > most || self.compiled.grammar.module.item_type.is_some() {
            return None;
        }
        let sample = |token| self.compiled.lexicon.samples(token).into_iter().next();
        let gap = self.gaps.first().filter(|gap| !gap.is_empty());
        Some(self.rivals.iter().filter_map(sample).chain(gap.cloned()).collect())
    }

    /// Whether `text` begins with `token`, then the `gap`, then `next`; against all other tokens if
    /// `rivals` says so.
    fn scans(
        &self,
        text: &str,
        token: TokenId,
        gap: Range<usize>,
        next: Option<TokenId>,
        rivals: bool,
    ) -> bool {
        let lexicon = self.compiled.lexicon.lend();
        let scan = |from: usize, candidates: &TokenSet| {
            let candidates = runtime::TokenSet(candidates.words());
            lexicon.scan(text, from as u32, candidates, &mut Budget::new(u64::MAX), &mut |_| true)
        };
        let alone = TokenSet::from_iter([token]);
        let first = scan(0, if rivals { &self.rivals } else { &alone });
        let second = scan(gap.start, &next.into_iter().collect());
        (first.kind, first.start as usize, first.end as usize) == (token.0, 0, gap.start)
            && (second.kind, second.start as usize) == (next.unwrap_or(TokenId::END).0, gap.end)
    }
}

/// Whether the user's `then` functions, which cannot be called here, have no say in how the text is
/// scanned, given where its tokens are without them.
pub fn is_free_of_thens(lexicon: &Lexicon, text: &str, tokens: &[Lexeme]) -> bool {
    let lexicon = lexicon.lend();
    let inside =
        |at: usize| tokens.iter().any(|token| (token.start + 1..token.end).contains(&(at as u32)));
    lexicon.matchers.iter().filter(|matcher| matcher.then.is_some()).all(|matcher| {
        let mut starts = text.char_indices().map(|(at, _)| at).filter(|&at| !inside(at));
        starts.all(|at| lexicon.match_shape(matcher.shape, text, at) == runtime::NO_MATCH)
    })
}
