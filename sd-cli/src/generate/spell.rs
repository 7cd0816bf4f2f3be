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
        let wins = |token: TokenId, text: &str| {
            let (rivals, budget) = (runtime::TokenSet(rivals.words()), &mut Budget::new(u64::MAX));
            let won = lexicon.lend().scan(text, 0, rivals, budget, &mut |_| true);
            (won.kind, won.start, won.end as usize) == (token.0, 0, text.len())
        };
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

    /// A `daring` text has any gaps and any texts, for when the plain ones do not parse.
    pub fn spell(&self, tokens: &[TokenId], daring: bool, random: &mut Rng) -> String {
        let mut text = String::new();
        for (index, &token) in tokens.iter().enumerate() {
            if index > 0 && !self.is_immediate(token) {
                if daring && random.bool() {
                    text += &self.gaps[random.usize(..self.gaps.len())];
                } else if !self.is_immediate(tokens[index - 1]) {
                    text += &self.gaps[0];
                }
            }
            let Texts { safe, all } = &self.texts[token.index()];
            text += random.choice(if daring { all } else { safe }).map_or("", String::as_str);
        }
        text
    }

    fn is_immediate(&self, token: TokenId) -> bool {
        matches!(&self.compiled.grammar.tokens[token].kind, TokenKind::Text(it) if it.immediate)
    }
}
