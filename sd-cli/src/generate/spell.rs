//! Writes tokens as a text that the scanner is likely to read as those tokens.

use fastrand::Rng;
use sd_grammar::Compiled;
use sd_grammar::bits::TokenSet;
use sd_grammar::model::{TokenId, TokenKind};
use sd_grammar::runtime::{self, Budget};

/// How many random texts are made for each token.
const RANDOM_TEXTS: usize = 40;

pub struct Speller<'c> {
    compiled: &'c Compiled,
    /// By token.
    texts: Vec<Texts>,
    /// What may stand between two tokens, the plainest first. The last is nothing.
    gaps: Vec<String>,
}

/// Each is for when the one before it gives nothing that parses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// Safe texts, and the plainest gap that works and keeps to one line.
    Plain,
    /// The same, with line ends where they are needed.
    Broken,
    /// Any texts and any gaps.
    Wild,
}

struct Texts {
    /// Those that fit on a line and that no other token takes, if there are such.
    safe: Vec<String>,
    all: Vec<String>,
}

impl<'c> Speller<'c> {
    pub fn new(compiled: &'c Compiled, random: &mut Rng) -> Self {
        let (tokens, lexicon) = (&compiled.grammar.tokens, &compiled.lexicon);
        let ids = || (0..tokens.len()).map(TokenId::new);
        let rivals: TokenSet = ids().filter(|&token| tokens[token].in_rule).collect();
        let wins =
            |token, text: &str| first_token(compiled, text, &rivals) == Some((token, text.len()));
        let texts = ids().map(|token| {
            let mut all = lexicon.samples(token);
            if tokens[token].in_rule && tokens[token].literal().is_none() {
                let made = || lexicon.random_text(token, &mut |limit| random.usize(..limit));
                all.extend(std::iter::repeat_with(made).take(RANDOM_TEXTS).flatten());
            }
            let flaws = |text: &String| {
                (text.contains(['\n', '\r']), !wins(token, text), text.contains(char::is_control))
            };
            let fewest = all.iter().map(flaws).min();
            Texts {
                safe: all.iter().filter(|it| Some(flaws(it)) == fewest).cloned().collect(),
                all,
            }
        });
        let mut gaps = lexicon.separators();
        gaps.push(String::new());
        Speller { compiled, texts: texts.collect(), gaps }
    }

    /// By token: whether it has a text.
    pub fn spellable(&self) -> Vec<bool> {
        self.texts.iter().map(|texts| !texts.all.is_empty()).collect()
    }

    /// None if some token would run into the next.
    pub fn spell(&self, tokens: &[TokenId], style: Style, random: &mut Rng) -> Option<String> {
        let mut pick = |token: TokenId| {
            let Texts { safe, all } = &self.texts[token.index()];
            random.choice(if style == Style::Wild { all } else { safe }).map_or("", String::as_str)
        };
        let words: Vec<_> = tokens.iter().map(|&token| (token, pick(token))).collect();
        let mut text = words.first().map_or("", |word| word.1).to_owned();
        for pair in words.windows(2) {
            let [(token, word), (next, next_word)] = [pair[0], pair[1]];
            let mut gaps: Vec<&str> = self.gaps.iter().map(String::as_str).collect();
            if self.is_immediate(next) {
                gaps = vec![""];
            } else if style == Style::Wild {
                random.shuffle(&mut gaps);
            } else if style == Style::Plain {
                gaps.retain(|gap| !gap.contains(['\n', '\r']));
            }
            let ends_before = |gap: &&str| {
                let joined = format!("{word}{gap}{next_word}");
                first_token(self.compiled, &joined, &TokenSet::from_iter([token]))
                    == Some((token, word.len()))
            };
            text += gaps.into_iter().find(ends_before)?;
            text += next_word;
        }
        Some(text)
    }

    fn is_immediate(&self, token: TokenId) -> bool {
        matches!(&self.compiled.grammar.tokens[token].kind, TokenKind::Text(it) if it.immediate)
    }
}

/// Which of the candidates starts the text, and where it ends.
fn first_token(compiled: &Compiled, text: &str, candidates: &TokenSet) -> Option<(TokenId, usize)> {
    let (candidates, budget) = (runtime::TokenSet(candidates.words()), &mut Budget::new(u64::MAX));
    let won = compiled.lexicon.lend().scan(text, 0, candidates, budget, &mut |_| true);
    (won.start == 0).then_some((TokenId(won.kind), won.end as usize))
}
