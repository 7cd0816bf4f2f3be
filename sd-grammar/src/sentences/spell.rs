//! Writes a sentence of tokens as a text that the scanner should read as those tokens.

use std::ops::Range;

use super::{Dice, spacing};
use crate::Compiled;
use crate::bits::TokenSet;
use crate::collections::{CollectVec, PushAll};
use crate::lexicon::Lexicon;
use crate::model::TokenId;
use crate::runtime::{self, Budget, Lexeme, Order};

/// How many random texts of a token [`Style::Varied`] draws from.
const RANDOM_TEXTS: usize = 40;

/// How many bytes past a token are looked at to see whether it runs into what follows.
const LOOKAHEAD: usize = 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// The shortest texts, and the most readable gap that works.
    Plain,
    /// Random texts, kept readable and on one line where that works.
    Varied,
    /// Any texts and any gaps, for when the others give nothing that parses.
    Wild,
}

pub struct Speller<'c> {
    compiled: &'c Compiled,
    /// By token, once asked for.
    samples: Vec<Option<Vec<String>>>,
    /// The same, for the random texts.
    random_texts: Vec<Option<Vec<String>>>,
    /// What may stand between two tokens, the most readable first. The last is nothing.
    gaps: Vec<String>,
    /// The tokens that the scanner may look for anywhere.
    rivals: TokenSet,
    /// One level of indentation.
    indent: &'static str,
}

impl<'c> Speller<'c> {
    pub fn new(compiled: &'c Compiled) -> Self {
        let tokens = &compiled.grammar.tokens;
        let mut gaps = compiled.lexicon.separators();
        gaps.push(String::new());
        let rivals = (0..tokens.len()).filter(|&token| tokens[token].in_rule).map(TokenId::new);
        let samples = vec![None; tokens.len()];
        let skips = |blank: &str| gaps.iter().any(|gap| gap == blank);
        let indent = if skips(" ") || !skips("\t") { "  " } else { "\t" };
        Speller {
            compiled,
            indent,
            random_texts: samples.clone(),
            samples,
            gaps,
            rivals: rivals.collect(),
        }
    }

    /// Which tokens compete at a place depends on the parse, so this is a guess. None if a token has
    /// no text, or would run into the next.
    pub fn spell(
        &mut self,
        tokens: &[TokenId],
        style: Style,
        dice: &mut Dice,
        budget: &mut Budget,
    ) -> Option<String> {
        let wishes = spacing::wishes(&self.compiled.grammar, tokens);
        let tokens: Vec<TokenId> = wishes.iter().map(|wish| wish.token).collect_vec();
        let mut earlier = vec![0; self.samples.len()];
        tokens.iter().for_each(|token| earlier[token.index()] += 1);
        // From the right, since what follows a token decides where it ends.
        let (mut words, mut ahead) = (Vec::new(), String::new());
        for (index, &token) in tokens.iter().enumerate().rev() {
            budget.spend(40 + tokens.len() / 4);
            earlier[token.index()] -= 1;
            let texts = match wishes[index].text {
                Some("") => continue,
                Some(text) => vec![text.to_owned()],
                None => self.texts(token, earlier[token.index()], style, dice)?,
            };
            if let Some(indentation) = wishes[index].indentation {
                ahead = format!("{}{}{ahead}", texts[0], self.indent.repeat(indentation));
                words.push(format!("{}{}", texts[0], self.indent.repeat(indentation)));
                continue;
            }
            let following = wishes.get(index + 1).filter(|wish| wish.text != Some(""));
            let next = following.map(|wish| wish.token);
            let mut gaps: Vec<&str> = self.gaps.iter().map(String::as_str).collect_vec();
            if style == Style::Varied {
                gaps.order_by_key(|gap| gap.contains(['\n', '\r']));
            } else if style == Style::Wild
                && let gap = dice.below(2 * gaps.len())
                && gap < gaps.len()
            {
                gaps.swap(0, gap);
            }
            if next.is_none() {
                gaps.insert(0, "");
            }
            let is_wished = |gap: &&str| following.is_none_or(|it| it.suits(self.compiled, gap));
            let (wished, others): (Vec<&str>, Vec<&str>) = gaps.into_iter().partition(is_wished);
            let mut fitting = |gaps: &[&str], rivals: bool| {
                let mut ways =
                    texts.iter().flat_map(|text| gaps.iter().map(move |gap| (text, gap)));
                ways.find_map(|(text, gap)| {
                    budget.spend(40);
                    let (longer, end) = (format!("{text}{gap}{ahead}"), text.len() + gap.len());
                    self.scans(&longer, token, text.len()..end, next, rivals)
                        .then_some((longer, end))
                })
            };
            let is_cautious = style != Style::Wild || dice.below(2) == 0;
            let (longer, end) = [wished, others].iter().find_map(|gaps| {
                is_cautious.then(|| fitting(gaps, true)).flatten().or_else(|| fitting(gaps, false))
            })?;
            words.push(longer[..end].to_owned());
            ahead = longer;
            ahead.truncate(ahead.floor_char_boundary(end + LOOKAHEAD));
        }
        Some(words.into_iter().rev().collect())
    }

    /// The texts to try for a token that stands `earlier` times before this place, the best first.
    fn texts(
        &mut self,
        token: TokenId,
        earlier: usize,
        style: Style,
        dice: &mut Dice,
    ) -> Option<Vec<String>> {
        let lexicon = &self.compiled.lexicon;
        let mut texts =
            self.samples[token.index()].get_or_insert_with(|| lexicon.samples(token)).clone();
        // Texts that differ make the trees easier to read.
        let shortest = texts.first()?.len();
        let alike = texts.iter().take_while(|text| text.len() == shortest).count();
        texts[..alike].rotate_left(earlier % alike);
        let mut random_text = || lexicon.random_text(token, &mut |limit| dice.below(limit));
        match style {
            Style::Plain => {}
            Style::Varied => {
                let readable = self.random_texts[token.index()].get_or_insert_with(|| {
                    let mut all = texts.clone();
                    all.push_all((0..RANDOM_TEXTS).filter_map(|_| random_text()));
                    let flaws =
                        |it: &String| (it.contains(['\n', '\r']), it.contains(char::is_control));
                    let fewest = all.iter().map(flaws).min();
                    all.into_iter().filter(|text| Some(flaws(text)) == fewest).collect_vec()
                });
                texts.insert(0, readable[dice.below(readable.len())].clone());
            }
            Style::Wild => {
                texts.push_all(random_text());
                let first = dice.below(texts.len());
                texts.swap(0, first);
            }
        }
        Some(texts)
    }

    /// A text for each token, and one that is skipped. None if there are over `most` tokens.
    pub fn words(&self, most: usize) -> Option<Vec<String>> {
        if self.rivals.len() > most || self.compiled.grammar.module.item_type.is_some() {
            return None;
        }
        let sample = |token| self.compiled.lexicon.samples(token).into_iter().next();
        let gap = self.gaps.first().filter(|gap| !gap.is_empty());
        Some(self.rivals.iter().filter_map(sample).chain(gap.cloned()).collect_vec())
    }

    /// A text for each of the first `most` different tokens of a sentence, with a gap after it.
    pub fn words_of(&self, sentence: &[TokenId], most: usize) -> Vec<String> {
        let (mut seen, lexicon) = (TokenSet::new(), &self.compiled.lexicon);
        let tokens = sentence.iter().filter(|&&token| seen.insert(token)).take(most);
        let word = |&token: &TokenId| Some(lexicon.samples(token).first()?.clone() + &self.gaps[0]);
        tokens.filter_map(word).collect_vec()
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
        (first.kind.0, first.start as usize, first.end as usize) == (token.0, 0, gap.start)
            && (second.kind.0, second.start as usize) == (next.unwrap_or(TokenId::END).0, gap.end)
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
