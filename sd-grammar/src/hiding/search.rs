//! Makes sentences in which a token stands before another, and sees how their texts are read.

use std::ops::Range;

use super::Facts;
use crate::bits::TokenSet;
use crate::collections::CollectVec;
use crate::diagrams::{Carried, Diagrams, Links, NodeId, Sets};
use crate::model::{RuleId, TokenId};
use crate::runtime::{self, Budget, Lexeme, Order, inspect};
use crate::sentences::{Dice, Freedom, Piece, Sentences, Wish, is_free_of_thens, wishes};

/// How many sentences are tried for one suspect.
const ATTEMPTS: usize = 10;
/// A sentence has fewer tokens than this.
const TOO_LONG: u32 = 200;
const PARSING_STEPS: u64 = 50_000;
/// What a parse costs of the budget, for itself and for each token.
const PRICE_OF_PARSE: (usize, usize) = (200, 40);

pub struct Search<'a> {
    pub facts: Facts<'a>,
    pub budget: Budget,
    diagrams: &'a Diagrams,
    sets: &'a Sets,
    sentences: Sentences<'a>,
    /// By token: each arc that carries a variant of it.
    arcs: Vec<Vec<(NodeId, TokenId, NodeId)>>,
    dice: Dice,
}

/// What a sentence should have in it.
#[derive(Clone, Copy)]
pub struct Aim {
    pub token: TokenId,
    pub next: Option<TokenId>,
    /// A token that could come in place of the first.
    pub rival: Option<TokenId>,
}

/// Tokens that the grammar takes, each with a text.
pub struct Sentence {
    pub start: RuleId,
    pub tokens: Vec<TokenId>,
    pub words: Vec<String>,
    /// The variants that the tokens are, and what those ask of the text.
    kinds: Vec<TokenId>,
    wishes: Vec<Wish>,
    /// The index of the token that was aimed at.
    pub at: usize,
}

/// A sentence written out.
pub struct Text {
    pub text: String,
    pub words: Vec<Range<usize>>,
}

/// What the parser makes of a text.
#[derive(PartialEq)]
pub enum Reading {
    AsMeant,
    /// The index of the first token that is another, and that token.
    Otherwise(usize, Lexeme),
    RefusedAt(usize),
    Unknown,
}

impl<'a> Search<'a> {
    pub fn new(
        facts: Facts<'a>,
        diagrams: &'a Diagrams,
        links: &'a Links,
        sets: &'a Sets,
        budget: Budget,
    ) -> Self {
        let mut arcs = vec![Vec::new(); diagrams.token_count];
        for (from, node) in diagrams.nodes.iter().enumerate() {
            for arc in &node.arcs {
                if let Carried::Token(token) = arc.carries {
                    arcs[facts.compiled.grammar.gaps.base(token).index()].push((
                        NodeId::new(from),
                        token,
                        arc.to,
                    ));
                }
            }
        }
        let sentences = Sentences::new(diagrams, links, sets, TOO_LONG);
        Search { facts, budget, diagrams, sets, sentences, arcs, dice: Dice(0) }
    }

    /// The first answer of `test` for some sentences that meet the aim, the shortest first.
    pub fn find<T>(
        &mut self,
        aim: Aim,
        mut test: impl FnMut(&mut Self, Sentence) -> Option<T>,
    ) -> Option<T> {
        let (phrases, mut tried) = (self.phrases(aim), Vec::new());
        for (attempt, (node, phrase, after)) in phrases.iter().cycle().take(ATTEMPTS).enumerate() {
            let is_random = attempt >= phrases.len();
            let (dice, budget) = (&mut self.dice, &mut self.budget);
            let context =
                self.sentences.context_of_rest(*node, after, is_random.then_some(dice), budget);
            let Ok(context) = context else { continue };
            let freedom =
                if is_random { Freedom::random(4, &mut self.dice) } else { Freedom::NONE };
            let tokens =
                self.sentences.write(&context.around(phrase), freedom, &mut self.dice, budget);
            let Some(tokens) = tokens.filter(|tokens| !tried.contains(tokens)) else { continue };
            if let Some(sentence) = self.sentence(context.start, &tokens, aim)
                && let Some(found) = test(self, sentence)
            {
                return Some(found);
            }
            tried.push(tokens);
        }
        None
    }

    /// Ways to the aim: a node, the rest of its entry, and the tokens that may follow that.
    fn phrases(&mut self, aim: Aim) -> Vec<(NodeId, Vec<Piece>, TokenSet)> {
        let (Sets { first, empty, .. }, all) =
            (self.sets, TokenSet::all(self.diagrams.token_count));
        let only = |token| self.facts.kinds(token);
        let (ours, rivals, nexts) = (only(aim.token), aim.rival.map(only), aim.next.map(only));
        let mut phrases = Vec::new();
        if let (Some(rivals), None) = (&rivals, &nexts) {
            self.budget.spend(first.len() / 8);
            let has_both =
                |&node: &usize| first[node].intersects(&ours) && first[node].intersects(rivals);
            for node in (0..first.len()).filter(has_both).map(NodeId::new).take(ATTEMPTS / 2) {
                phrases.push((
                    node,
                    vec![Piece::Next(ours.clone()), Piece::Rest(node)],
                    all.clone(),
                ));
            }
        }
        let mut arcs = self.arcs[aim.token.index()].clone();
        arcs.order_by_key(|arc| {
            rivals.as_ref().is_some_and(|it| !first[arc.0.index()].intersects(it))
        });
        for (from, kind, to) in arcs {
            let after = match &nexts {
                Some(next) if first[to.index()].intersects(next) => all.clone(),
                Some(next) if empty[to.index()].intersects(next) => next.clone(),
                Some(_) => continue,
                None => all.clone(),
            };
            let next = Piece::Next(nexts.as_ref().unwrap_or(&all).clone());
            let phrase = vec![Piece::Symbol(Carried::Token(kind)), next, Piece::Rest(to)];
            phrases.push((from, phrase, after));
        }
        phrases
    }

    /// None unless the parser takes the tokens, and they meet the aim somewhere.
    fn sentence(&mut self, start: RuleId, kinds: &[TokenId], aim: Aim) -> Option<Sentence> {
        let wishes = wishes(&self.facts.compiled.grammar, kinds);
        let tokens: Vec<TokenId> = wishes.iter().map(|wish| wish.token).collect_vec();
        let at = (0..tokens.len()).find(|&at| {
            tokens[at] == aim.token
                && aim.next.is_none_or(|next| tokens.get(at + 1) == Some(&next))
                && aim.rival.is_none_or(|rival| {
                    let other =
                        [&kinds[..at], &[TokenId(kinds[at].0 - aim.token.0 + rival.0)]].concat();
                    self.fails_at(start, &other).is_none_or(|failed| failed > at)
                })
        })?;
        self.fails_at(start, kinds).is_none().then_some(())?;
        let word = |wish: &Wish| match wish.text {
            Some(text) => Some(text.to_owned()),
            None => self.facts.samples(wish.token).first().cloned(),
        };
        let words = wishes.iter().map(word).collect_if_all()?;
        Some(Sentence { start, tokens, words, kinds: kinds.to_vec(), wishes, at })
    }

    /// Whether the grammar also takes the sentence without the token after the one aimed at.
    pub fn can_spare_the_next(&mut self, Sentence { start, kinds, at, .. }: &Sentence) -> bool {
        self.fails_at(*start, &[&kinds[..=*at], &kinds[at + 2..]].concat()).is_none()
    }

    fn fails_at(&mut self, start: RuleId, tokens: &[TokenId]) -> Option<usize> {
        self.budget.spend(PRICE_OF_PARSE.0 + PRICE_OF_PARSE.1 * tokens.len());
        let mut parser = self.facts.compiled.interpreter(start).terse().step_limit(PARSING_STEPS);
        let error = parser.parse_items(tokens, |token| token.0).err()?;
        Some(if error.kind() == crate::ErrorKind::Syntax { error.span().start() } else { 0 })
    }

    /// With the first of `gaps` that the conditions and scopes allow before each token, or else the
    /// last. After the token that was aimed at, `own_gap` stands in their place.
    pub fn write(&self, sentence: &Sentence, gaps: &[&str], own_gap: Option<&str>) -> Text {
        let (mut text, mut words, mut indentation) = (String::new(), Vec::new(), Some(0));
        for (index, (wish, word)) in sentence.wishes.iter().zip(&sentence.words).enumerate() {
            let mut suitable = gaps.iter().filter(|gap| wish.suits(self.facts.compiled, gap));
            let gap = suitable.next().or(gaps.last()).copied();
            if !word.is_empty() {
                match std::mem::replace(&mut indentation, wish.indentation) {
                    Some(depth) => text += &"  ".repeat(depth),
                    None if self.facts.is_immediate(wish.token) || wish.text.is_some() => {}
                    None => {
                        text += own_gap.filter(|_| index == sentence.at + 1).or(gap).unwrap_or("")
                    }
                }
            }
            words.push(text.len()..text.len() + word.len());
            text += word;
        }
        Text { text, words }
    }

    /// With the plainest gaps.
    pub fn write_plainly(&self, sentence: &Sentence, own_gap: Option<&str>) -> Text {
        self.write(sentence, &[&self.plain_gap(), "", "\n", ""], own_gap)
    }

    pub fn plain_gap(&self) -> String {
        self.facts.separators.first().cloned().unwrap_or_default()
    }

    /// The token that the scanner finds at an offset, if it looks only for `candidates`.
    pub fn scan(&self, text: &str, from: usize, candidates: &[TokenId]) -> Lexeme {
        let candidates: TokenSet = candidates.iter().copied().collect();
        let (words, budget) = (runtime::TokenSet(candidates.words()), &mut Budget::new(u64::MAX));
        self.facts.compiled.lexicon.lend().scan(text, from as u32, words, budget, &mut |_| true)
    }

    pub fn read(&mut self, sentence: &Sentence, Text { text, words }: &Text) -> Reading {
        let compiled = self.facts.compiled;
        self.budget.spend(PRICE_OF_PARSE.0 + PRICE_OF_PARSE.1 * words.len());
        let lexeme = |(token, word): (&TokenId, &Range<usize>)| Lexeme {
            kind: runtime::TokenId(token.0),
            start: word.start as u32,
            end: word.end as u32,
        };
        let meant: Vec<Lexeme> = sentence.tokens.iter().zip(words).map(lexeme).collect_vec();
        if !is_free_of_thens(&compiled.lexicon, text, &meant) {
            return Reading::Unknown;
        }
        match compiled.interpreter(sentence.start).step_limit(PARSING_STEPS).parse_forest(text) {
            Ok(forest) => {
                let base =
                    |it: &Lexeme| Lexeme { kind: compiled.lexicon.lend().base(it.kind), ..*it };
                let is_layout = |it: &Lexeme| compiled.grammar.gaps.is_layout(TokenId(it.kind.0));
                let read: Vec<Lexeme> = inspect::tokens(&forest).iter().map(base).collect_vec();
                let differ = |(_, (read, meant)): &(usize, (&Lexeme, &Lexeme))| {
                    read != meant && !(is_layout(read) && read.kind == meant.kind)
                };
                match read.iter().zip(&meant).enumerate().find(differ) {
                    Some((index, (&read, _))) => Reading::Otherwise(index, read),
                    None if read.len() == meant.len() => Reading::AsMeant,
                    None => Reading::Unknown,
                }
            }
            Err(error) if error.kind() == crate::ErrorKind::Syntax => {
                Reading::RefusedAt(error.span().start())
            }
            Err(_) => Reading::Unknown,
        }
    }
}
