//! Valid inputs that an edit must not lose.

use crate::bits::TokenSet;
use crate::collections::{CollectVec, PushAll, Set};
use crate::diagrams::{Diagrams, NodeId};
use crate::model::{AlternativeId, RuleId, TokenId};
use crate::runtime::{Budget, Order, inspect};
use crate::sentences::{Dice, Freedom, Piece, Sentences, Speller, Style, Tokens, is_free_of_thens};
use crate::verdict::effort::with_part;
use crate::verdict::forest::Parser;
use crate::verdict::message::names;
use crate::verdict::parting::Parting;
use crate::{Ambiguity, Compiled, Count};

/// How many sentences go through the rules of an ambiguity, and how many past each `!` in question.
const COVERING: usize = 240;
const AIMED: usize = 120;
/// The steps for trying every short text, and the most words that those are made of.
const ENUMERATION_STEPS: u64 = 900_000;
const MOST_WORDS: usize = 6;
/// With one word, the steps would last for texts whose forests are huge.
const MOST_WORDS_IN_A_ROW: usize = 12;

/// An input for a `pub` rule. On the user's own tokens, the text is their names.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Input {
    pub text: String,
    pub start: String,
    pub tokens: Tokens,
}

impl Input {
    pub fn of(parting: &Parting, compiled: &Compiled) -> Input {
        let start = compiled.grammar.rules[parting.start].name.text.clone();
        let tokens = parting.tokens.iter().map(|token| token.0).collect_vec();
        Input { text: parting.witness.clone(), start, tokens }
    }

    /// Rules are found by name, since an edit may add one or inline one.
    pub fn start_in(&self, compiled: &Compiled) -> Option<RuleId> {
        compiled
            .grammar
            .start_rules()
            .find(|&it| compiled.grammar.rules[it].name.text == self.start)
    }

    /// How many trees it has, and what `look` makes of each node in them.
    pub fn read<T>(
        &self,
        compiled: &Compiled,
        budget: &mut Budget,
        look: &dyn Fn(&Ambiguity<'_>) -> T,
    ) -> Option<(Count, Vec<T>)> {
        let (parser, start) = (Parser { compiled }, self.start_in(compiled)?);
        Some(if compiled.grammar.module.item_type.is_some() {
            let forest =
                parser.run_tersely(start, budget, |it| it.parse_items(&self.tokens, |it| it.0))?;
            (forest.count(), inspect::nodes(&forest).iter().map(look).collect_vec())
        } else {
            let forest = parser.run_tersely(start, budget, |it| it.parse_forest(&self.text))?;
            (forest.count(), inspect::nodes(&forest).iter().map(look).collect_vec())
        })
    }

    pub fn parses(&self, compiled: &Compiled, budget: &mut Budget) -> bool {
        let Some(start) = self.start_in(compiled) else { return false };
        let parser = Parser { compiled };
        match compiled.grammar.module.item_type {
            Some(_) => parser
                .run_tersely(start, budget, |it| it.parse_items(&self.tokens, |it| it.0))
                .is_some(),
            None => parser.run_tersely(start, budget, |it| it.recognize(&self.text)).is_some(),
        }
    }
}

pub struct Sampler<'a> {
    compiled: &'a Compiled,
    diagrams: &'a Diagrams,
    sentences: Sentences<'a>,
    speller: Speller<'a>,
    dice: Dice,
}

impl<'a> Sampler<'a> {
    pub fn new(compiled: &'a Compiled, diagrams: &'a Diagrams, sentences: Sentences<'a>) -> Self {
        Sampler { compiled, diagrams, sentences, speller: Speller::new(compiled), dice: Dice(0) }
    }

    /// Sentences along the arcs of the rules that take part, and all short texts of a few words.
    pub fn covering(&mut self, parting: &Parting, budget: &mut Budget) -> Vec<Input> {
        let (grammar, diagrams) = (&self.compiled.grammar, self.diagrams);
        let nodes = parting.roots().into_iter().flat_map(|root| root.descendants());
        let rules = Set::from_iter(nodes.filter_map(|it| Some(grammar.rule_of(it.alternative?))));
        let mut aims = Vec::new();
        for (index, node) in diagrams.nodes.iter().enumerate() {
            if rules.contains(&diagrams.entries[node.entry].rule) {
                for arc in &node.arcs {
                    let rest = [Piece::Symbol(arc.carries), Piece::Rest(arc.to)];
                    let phrase = self.sentences.guard(arc).into_iter().chain(rest).collect_vec();
                    aims.push((NodeId::new(index), phrase, TokenSet::all(diagrams.token_count)));
                }
            }
        }
        let mut inputs = self.write(&aims, COVERING, budget);

        if grammar.module.item_type.is_none() {
            let own = parting.tokens.iter().map(|token| token.0).collect_vec();
            let words = self.speller.words(MOST_WORDS);
            let words = words.unwrap_or_else(|| self.speller.words_of(&own, MOST_WORDS));
            let longest = MOST_WORDS_IN_A_ROW * words.iter().map(String::len).max().unwrap_or(0);
            let keep = &mut |start: RuleId, text: &str, _, _: &mut Budget| {
                let start = grammar.rules[start].name.text.clone();
                inputs.push(Input { text: text.to_owned(), start, tokens: Vec::new() });
                text.len() < longest
            };
            let parser = Parser { compiled: self.compiled };
            with_part(budget, ENUMERATION_STEPS, |part| parser.short_texts(&words, part, keep));
        }
        shortest_first(inputs)
    }

    /// Sentences in which one of the tokens comes next at some place in the alternative.
    pub fn aimed(
        &mut self,
        id: AlternativeId,
        tokens: &TokenSet,
        budget: &mut Budget,
    ) -> Vec<Input> {
        let (diagrams, sets) = (self.diagrams, self.sentences.sets());
        let (mut aims, all) = (Vec::new(), TokenSet::all(diagrams.token_count));
        budget.spend(diagrams.nodes.len());
        for (index, node) in diagrams.nodes.iter().enumerate() {
            for token in tokens.iter().filter(|_| node.alternatives.contains(&id)) {
                let (next, at) =
                    (self.compiled.grammar.gaps.all_variants_of(&[token]), NodeId::new(index));
                let phrase = vec![Piece::Next(next.clone()), Piece::Rest(at)];
                if sets.first[index].intersects(&next) {
                    aims.push((at, phrase.clone(), all.clone()));
                }
                if sets.empty[index].intersects(&next) {
                    aims.push((at, phrase, next));
                }
            }
        }
        shortest_first(self.write(&aims, AIMED, budget))
    }

    /// Each aim is a node, the rest of its entry, and the tokens that may follow that. Every aim gets
    /// its shortest sentence if there is room, and the others are random before, in or after the phrase.
    fn write(
        &mut self,
        aims: &[(NodeId, Vec<Piece>, TokenSet)],
        count: usize,
        budget: &mut Budget,
    ) -> Vec<Input> {
        let (mut seen, mut inputs) = (Set::new(), Vec::new());
        let plain = aims.len().min(count / 2);
        for attempt in 0..if aims.is_empty() { 0 } else { count } {
            let is_plain = attempt < plain;
            let (node, phrase, next) = &aims
                [if is_plain { attempt * aims.len() / plain } else { self.dice.below(aims.len()) }];
            let dice = (!is_plain && attempt % 2 == 0).then_some(&mut self.dice);
            let Ok(context) = self.sentences.context_of_rest(*node, next, dice, budget) else {
                continue;
            };
            let (mut freedom, mut phrase) = (Freedom::NONE, phrase.clone());
            if !is_plain {
                freedom = Freedom { one_in: 1 + self.dice.below(3), tokens: 0, is_shared: true };
                let extra = 1 + self.dice.below(8) as u32;
                match self.dice.below(3) {
                    0 => freedom.tokens = extra,
                    1 => phrase.insert(0, Piece::Allowance(extra)),
                    _ => phrase.push(Piece::Allowance(extra)),
                }
            }
            let tokens =
                self.sentences.write(&context.around(&phrase), freedom, &mut self.dice, budget);
            if let Some(tokens) =
                tokens.filter(|tokens| seen.insert((context.start, tokens.clone())))
            {
                inputs.push_all(self.input(context.start, tokens, budget));
            }
        }
        inputs
    }

    fn input(&mut self, start: RuleId, tokens: Vec<TokenId>, budget: &mut Budget) -> Option<Input> {
        let Compiled { grammar, lexicon, .. } = self.compiled;
        let text = match grammar.module.item_type {
            Some(_) => names(&tokens, grammar),
            None => {
                let text = self.speller.spell(&tokens, Style::Plain, &mut self.dice, budget)?;
                is_free_of_thens(lexicon, &text, &[]).then_some(text)?
            }
        };
        let input = Input { text, start: grammar.rules[start].name.text.clone(), tokens };
        input.parses(self.compiled, budget).then_some(input)
    }
}

fn shortest_first(mut inputs: Vec<Input>) -> Vec<Input> {
    inputs.order_by_key(|input| (input.text.len(), input.text.clone(), input.start.clone()));
    inputs.dedup_by(|one, other| (&one.text, &one.start) == (&other.text, &other.start));
    inputs
}
