//! Runs the real parser, and reads the trees that part out of its forest.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::parting::{Item, Parting, Reading};
use super::{message, spell};
use crate::model::{AlternativeId, Grammar, RuleId, Symbol, TokenId};
use crate::runtime::{Budget, Interpreter, Readable, Untyped, child_node};
use crate::{Ambiguity, Compiled, Forest, WalkEvent};

/// How many readings of one node are compared, to show the smallest.
const MOST_READINGS: usize = 12;

/// How many of one witness's ambiguities are looked into, the shortest first.
const MOST_PARTINGS: usize = 4;

/// Empty rules can make a tree exponentially larger than its text.
pub const LARGEST_TREE: usize = 4000;

pub struct Parser<'c> {
    compiled: &'c Compiled,
    rules: BTreeMap<&'c str, RuleId>,
}

impl<'c> Parser<'c> {
    pub fn new(compiled: &'c Compiled) -> Self {
        let grammar = &compiled.grammar;
        let rules = grammar.rule_ids().map(|rule| (grammar.rules[rule].name.text.as_str(), rule));
        Parser { compiled, rules: rules.collect() }
    }

    /// The rules at which the sentence's trees part.
    pub fn ambiguous_rules(
        &self,
        start: RuleId,
        tokens: &[TokenId],
        budget: &mut Budget,
    ) -> BTreeSet<RuleId> {
        let forest = self.run(start, budget, |it| it.parse_items(tokens, |token| token.0).ok());
        let ambiguities = forest.iter().flat_map(Forest::ambiguities);
        ambiguities.map(|it| self.rules[it.rule()]).collect()
    }

    /// Some of the places where the trees part: at rules that are not `allowed`, if there are any.
    pub fn partings_of_tokens(
        &self,
        start: RuleId,
        tokens: &[TokenId],
        allowed: &dyn Fn(RuleId) -> bool,
        budget: &mut Budget,
    ) -> Vec<Parting> {
        let grammar = &self.compiled.grammar;
        let Some(forest) =
            self.run(start, budget, |it| it.parse_items(tokens, |token| token.0).ok())
        else {
            return Vec::new();
        };
        let witness = Witness {
            start,
            text: message::names(tokens, grammar),
            tokens: tokens.iter().map(|&it| (it, grammar.tokens[it].display.clone())).collect(),
            spans: (0..tokens.len()).map(|index| index..index + 1).collect(),
        };
        self.partings(&forest, &witness, allowed, budget)
    }

    /// The same for a text. There are none if a `then` function could change how it is scanned.
    pub fn partings_of_text(
        &self,
        start: RuleId,
        text: &str,
        allowed: &dyn Fn(RuleId) -> bool,
        budget: &mut Budget,
    ) -> Vec<Parting> {
        let forest = self.run(start, budget, |it| it.parse_forest(text).ok());
        let Some(forest) = forest.filter(|forest| forest.ambiguities().next().is_some()) else {
            return Vec::new();
        };
        let Some(witness) = self.scanned(start, text, &forest, budget) else { return Vec::new() };
        if !spell::is_free_of_thens(&self.compiled.lexicon, text, &witness.spans) {
            return Vec::new();
        }
        self.partings(&forest, &witness, allowed, budget)
    }

    /// How many bytes of the text some parse gets through, and whether it has two trees.
    pub fn probe(&self, start: RuleId, text: &str, budget: &mut Budget) -> (usize, bool) {
        let mut reached = text.len();
        let forest = self.run(start, budget, |it| {
            it.parse_forest(text).inspect_err(|error| reached = error.span().start()).ok()
        });
        (reached, forest.is_some_and(|forest| forest.ambiguities().next().is_some()))
    }

    fn run<'t, T>(
        &'t self,
        start: RuleId,
        budget: &mut Budget,
        parse: impl FnOnce(&mut Interpreter<'t>) -> Option<T>,
    ) -> Option<T> {
        let mut interpreter = self.compiled.interpreter(start).step_limit(budget.left());
        let parsed = parse(&mut interpreter);
        let stats = interpreter.stats();
        // A failure is parsed a second time, to explain it.
        let passes = if parsed.is_some() { 1 } else { 2 };
        let work = 10 * stats.tokens() + 10 * stats.descriptors() + 6 * stats.forest_nodes();
        budget.spend(100 + passes * work);
        parsed
    }

    /// The tokens that the parser read, which need not be those that the text was made from.
    fn scanned(
        &self,
        start: RuleId,
        text: &str,
        forest: &Forest<'_, Untyped>,
        budget: &mut Budget,
    ) -> Option<Witness> {
        let (tokens, tree) = (&self.compiled.grammar.tokens, forest.trees().next()?);
        let mut witness =
            Witness { start, text: text.to_owned(), tokens: Vec::new(), spans: Vec::new() };
        for event in tree.walk() {
            budget.spend(4);
            if let WalkEvent::Token(token) = event {
                let kind = tokens.iter().position(|it| it.in_rule && it.display == token.name())?;
                witness
                    .tokens
                    .push((TokenId::new(kind), format!("{:?}", &text[token.span().range()])));
                witness.spans.push(token.span().range());
            }
        }
        Some(witness)
    }

    fn partings<I: Readable + ?Sized>(
        &self,
        forest: &Forest<'_, Untyped, I>,
        witness: &Witness,
        allowed: &dyn Fn(RuleId) -> bool,
        budget: &mut Budget,
    ) -> Vec<Parting> {
        let mut ambiguities: Vec<_> = forest.ambiguities().collect();
        ambiguities.sort_by_key(|it| (allowed(self.rules[it.rule()]), it.span().range().len()));
        let parting = |ambiguity: Ambiguity| {
            let rule = self.rules[ambiguity.rule()];
            let mut nodes =
                Nodes { parser: self, witness, numbers: BTreeMap::new(), list: Vec::new() };
            nodes.gather(ambiguity, budget)?;
            let readings = nodes.two_smallest(budget)?;
            let (witness, tokens, start) =
                (witness.text.clone(), witness.tokens.clone(), witness.start);
            Some(Parting { start, witness, tokens, rule, readings })
        };
        ambiguities.into_iter().take(MOST_PARTINGS).filter_map(parting).collect()
    }
}

struct Witness {
    start: RuleId,
    text: String,
    tokens: Vec<(TokenId, String)>,
    spans: Vec<Range<usize>>,
}

impl Witness {
    fn tokens_in(&self, span: Range<usize>) -> Range<usize> {
        let before = |offset: usize| self.spans.partition_point(|token| token.end <= offset);
        before(span.start)..before(span.end)
    }
}

/// The part of a forest below one node, which is the first in `list`. It may have cycles.
struct Nodes<'n> {
    parser: &'n Parser<'n>,
    witness: &'n Witness,
    numbers: BTreeMap<(RuleId, usize, usize, usize), usize>,
    list: Vec<Node>,
}

struct Node {
    rule: RuleId,
    tokens: Range<usize>,
    /// How many nodes of its rule and tokens are right above it. With levels, those can be
    /// different nodes of the forest, and no cycle.
    depth: usize,
    ways: Vec<Way>,
    /// The size of its smallest tree, and the way that gives it.
    smallest: Option<(usize, usize)>,
}

struct Way {
    alternative: AlternativeId,
    children: Vec<Child>,
}

#[derive(Clone, Copy)]
enum Child {
    Token(usize),
    Node(usize),
}

impl Nodes<'_> {
    fn gather(&mut self, top: Ambiguity, budget: &mut Budget) -> Option<()> {
        let grammar: &Grammar = &self.parser.compiled.grammar;
        let mut found = Vec::new();
        self.number(top, None, &mut found);
        let mut next = 0;
        while let Some(node) = found.get(next) {
            for reading in node.readings().take(MOST_READINGS) {
                budget.spend(30 + 20 * reading.children().len());
                let child = |(index, piece): (usize, sd_runtime::Piece)| match child_node(
                    &reading, index,
                ) {
                    Some(node) => Child::Node(self.number(node, Some(next), &mut found)),
                    None => Child::Token(self.witness.tokens_in(piece.span().range()).start),
                };
                let children = reading.children().enumerate().map(child).collect();
                let node = &mut self.list[next];
                let alternative = grammar.rules[node.rule].alternatives[reading.alternative()];
                node.ways.push(Way { alternative, children });
            }
            if budget.is_spent() {
                return None;
            }
            next += 1;
        }
        Some(())
    }

    fn number<'f>(
        &mut self,
        node: Ambiguity<'f>,
        parent: Option<usize>,
        found: &mut Vec<Ambiguity<'f>>,
    ) -> usize {
        let rule = self.parser.rules[node.rule()];
        let tokens = self.witness.tokens_in(node.span().range());
        let levels = self.parser.compiled.grammar.rules[rule].levels.len();
        let parent = parent.map(|parent| &self.list[parent]);
        let alike = parent.filter(|parent| parent.rule == rule && parent.tokens == tokens);
        let depth = alike.map_or(0, |parent| levels.min(parent.depth + 1));
        *self.numbers.entry((rule, tokens.start, tokens.end, depth)).or_insert_with(|| {
            self.list.push(Node { rule, tokens, depth, ways: Vec::new(), smallest: None });
            found.push(node);
            found.len() - 1
        })
    }

    fn size(&self, way: &Way) -> Option<usize> {
        let sizes = way.children.iter().map(|&child| match child {
            Child::Token(_) => Some(1),
            Child::Node(node) => Some(self.list[node].smallest?.0),
        });
        Some(1 + sizes.sum::<Option<usize>>()?).filter(|&size| size <= LARGEST_TREE)
    }

    /// The node's ways that have a tree so far, each as its size and its index, smallest first.
    fn ranked(&self, node: usize) -> Vec<(usize, usize)> {
        let ways = self.list[node].ways.iter().enumerate();
        let mut ranked: Vec<_> =
            ways.filter_map(|(index, way)| Some((self.size(way)?, index))).collect();
        ranked.sort_unstable();
        ranked
    }

    fn two_smallest(&mut self, budget: &mut Budget) -> Option<[Reading; 2]> {
        let mut changed = true;
        while std::mem::take(&mut changed) && !budget.is_spent() {
            for node in (0..self.list.len()).rev() {
                budget.spend(4 * self.list[node].ways.len());
                let smallest = self.ranked(node).first().copied();
                changed |= std::mem::replace(&mut self.list[node].smallest, smallest) != smallest;
            }
        }
        let mut two = *self.ranked(0).first_chunk::<2>().filter(|_| !budget.is_spent())?;
        two.sort_by_key(|&(_, way)| self.list[0].ways[way].alternative);
        Some(two.map(|top| self.tree(top)))
    }

    /// The first node, read in the given way, with the smallest tree for each node below.
    fn tree(&self, top: (usize, usize)) -> Reading {
        let (mut items, mut left) = (Vec::new(), vec![Child::Node(0)]);
        while let Some(child) = left.pop() {
            items.push(match child {
                Child::Token(index) => {
                    let symbol = Symbol::Token(self.witness.tokens[index].0);
                    Item { symbol, alternative: None, tokens: index..index + 1, size: 1 }
                }
                Child::Node(node) => {
                    let Node { rule, tokens, ways, smallest, .. } = &self.list[node];
                    let (size, way) = smallest.filter(|_| !items.is_empty()).unwrap_or(top);
                    left.extend(ways[way].children.iter().rev());
                    let alternative = Some(ways[way].alternative);
                    Item { symbol: Symbol::Rule(*rule), alternative, tokens: tokens.clone(), size }
                }
            });
        }
        Reading(items)
    }
}
