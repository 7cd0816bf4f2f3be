//! Runs the real parser, and reads the trees that part out of its forest.

use std::collections::VecDeque;

use super::effort::{RUNAWAY_PARSE, price_of_ambiguity, price_of_parse};
use super::message;
use super::parting::{Parting, TreeNode};
use crate::collections::{CollectVec, Map, PushAll, Set, SortedSet};
use crate::model::{RuleId, Symbol, TokenId};
use crate::runtime::inspect::{self, Child};
use crate::runtime::{Budget, Interpreter, Lexeme, Order, Readable, Untyped};
use crate::sentences::is_free_of_thens;
use crate::{Ambiguity, Compiled, Error, Forest, Reading};

/// How many readings of one node are compared, to show the smallest.
const MOST_READINGS: usize = 12;

/// How many of one witness's ambiguities are looked into, the shortest first.
const MOST_PARTINGS: usize = 4;

/// Empty rules can make a tree exponentially larger than its text.
pub const LARGEST_TREE: usize = 4000;

pub struct Parser<'c> {
    pub compiled: &'c Compiled,
}

impl Parser<'_> {
    /// The rules at which the sentence's trees part.
    pub fn ambiguous_rules(
        &self,
        start: RuleId,
        tokens: &[TokenId],
        budget: &mut Budget,
    ) -> SortedSet<RuleId> {
        let forest = self.run_tersely(start, budget, |it| it.parse_items(tokens, |token| token.0));
        let ambiguities = forest.iter().flat_map(Forest::ambiguities);
        let ambiguities = ambiguities.inspect(|_| budget.spend(price_of_ambiguity(tokens.len())));
        ambiguities.map(|it| self.compiled.rule_of(&it)).collect()
    }

    /// Some of the places where the trees part, in a grammar on the user's tokens.
    pub fn partings_of_tokens(
        &self,
        start: RuleId,
        tokens: &[TokenId],
        budget: &mut Budget,
    ) -> Vec<Parting> {
        let grammar = &self.compiled.grammar;
        let forest = self.run_tersely(start, budget, |it| it.parse_items(tokens, |token| token.0));
        let Some(forest) = forest else { return Vec::new() };
        let show = |token: &Lexeme| grammar.tokens[TokenId(token.kind.0)].display.clone();
        self.partings(start, &forest, &message::names(tokens, grammar), &show, budget)
    }

    /// The same for a text. There are none if a `then` function could change how it is scanned.
    pub fn partings_of_text(&self, start: RuleId, text: &str, budget: &mut Budget) -> Vec<Parting> {
        let forest = self.run_tersely(start, budget, |it| it.parse_forest(text));
        let Some(forest) = forest.filter(|forest| {
            is_free_of_thens(&self.compiled.lexicon, text, inspect::tokens(forest))
        }) else {
            return Vec::new();
        };
        let show =
            |token: &Lexeme| format!("{:?}", &text[token.start as usize..token.end as usize]);
        self.partings(start, &forest, text, &show, budget)
    }

    /// Parses each row of `words`, shortest first. `visit` is given those that are valid, with
    /// whether they have two trees, and says whether to go on.
    pub fn short_texts(
        &self,
        words: &[String],
        budget: &mut Budget,
        visit: &mut dyn FnMut(RuleId, &str, bool, &mut Budget) -> bool,
    ) {
        let starts = self.compiled.grammar.start_rules();
        let mut texts: VecDeque<_> = starts.map(|start| (start, String::new())).collect();
        while let Some((start, text)) = texts.pop_front()
            && !budget.is_spent()
        {
            let mut reached = text.len();
            let forest = run(self.compiled.interpreter(start), budget, |it| {
                it.parse_forest(&text).inspect_err(|error| reached = error.span().start())
            });
            if forest
                .is_some_and(|it| !visit(start, &text, it.ambiguities().next().is_some(), budget))
            {
                return;
            }
            if reached == text.len() {
                texts.extend(words.iter().map(|word| (start, format!("{text}{word}"))));
            }
        }
    }

    pub fn run_tersely<'t, T>(
        &'t self,
        start: RuleId,
        budget: &mut Budget,
        parse: impl FnOnce(&mut Interpreter<'t>) -> Result<T, Error>,
    ) -> Option<T> {
        run(self.compiled.interpreter(start).terse(), budget, parse)
    }

    /// Rules without `#[ambiguous]` come first. `show` gives a token as it stands in a tree.
    fn partings<I: Readable + ?Sized>(
        &self,
        start: RuleId,
        forest: &Forest<'_, Untyped, I>,
        witness: &str,
        show: &dyn Fn(&Lexeme) -> String,
        budget: &mut Budget,
    ) -> Vec<Parting> {
        let compiled = self.compiled;
        // These need not be the tokens that the text was made from.
        let scanned = inspect::tokens(forest).iter();
        let tokens = scanned
            .map(|token| (compiled.grammar.gaps.base(TokenId(token.kind.0)), show(token)))
            .collect_vec();
        let mut ambiguities = forest.ambiguities().collect_vec();
        ambiguities.order_by_key(|it| {
            (compiled.grammar.rules[compiled.rule_of(it)].ambiguous, it.span().range().len())
        });
        let parting = |node: Ambiguity| {
            let smallest = Smallest::below(&node, budget)?;
            let readings = node.readings().take(MOST_READINGS).collect_vec();
            let mut two = *smallest.ranked(&readings).first_chunk::<2>()?;
            two.order_by_key(|(_, reading)| reading.alternative());
            let trees = two.map(|top| smallest.tree(&node, top, compiled, &tokens));
            let (witness, rule) = (witness.to_owned(), compiled.rule_of(&node));
            Some(Parting { start, witness, tokens: tokens.clone(), rule, trees })
        };
        ambiguities.into_iter().take(MOST_PARTINGS).filter_map(parting).collect_vec()
    }
}

fn run<'t, T>(
    interpreter: Interpreter<'t>,
    budget: &mut Budget,
    parse: impl FnOnce(&mut Interpreter<'t>) -> Result<T, Error>,
) -> Option<T> {
    let mut interpreter = interpreter.as_written().step_limit(RUNAWAY_PARSE);
    let parsed = parse(&mut interpreter);
    let failure = parsed.as_ref().err().map(Error::kind);
    budget.spend(price_of_parse(interpreter.stats().tokens(), failure));
    parsed.ok()
}

/// By node id: how many nodes and tokens its smallest tree has, and the reading that gives it.
struct Smallest<'f>(Map<usize, (usize, Reading<'f>)>);

impl<'f> Smallest<'f> {
    /// For `top` and the nodes below it, which may be on cycles. None if the budget runs out.
    fn below(top: &Ambiguity<'f>, budget: &mut Budget) -> Option<Self> {
        let with_readings = |node: &Ambiguity<'f>| {
            (inspect::id(node), node.readings().take(MOST_READINGS).collect_vec())
        };
        let (mut nodes, mut seen) = (vec![with_readings(top)], Set::from_iter([inspect::id(top)]));
        let mut next = 0;
        while next < nodes.len() && !budget.is_spent() {
            let mut found = Vec::new();
            for reading in &nodes[next].1 {
                budget.spend(30 + 20 * reading.children().len());
                found.push_all(inspect::children(reading).filter_map(|child| match child {
                    Child::Node(node) if seen.insert(inspect::id(&node)) => Some(node),
                    _ => None,
                }));
            }
            nodes.push_all(found.iter().map(with_readings));
            next += 1;
        }
        let (mut smallest, mut changed) = (Smallest(Map::new()), true);
        while std::mem::take(&mut changed) && !budget.is_spent() {
            for (id, readings) in nodes.iter().rev() {
                budget.spend(4 * readings.len());
                if let Some(&(size, reading)) = smallest.ranked(readings).first() {
                    changed |= smallest.0.get(id).is_none_or(|before| before.0 != size);
                    smallest.0.insert(*id, (size, reading.clone()));
                }
            }
        }
        (!budget.is_spent()).then_some(smallest)
    }

    /// The readings that have a tree so far, each with the size of that, the smallest first.
    fn ranked<'r>(&self, readings: &'r [Reading<'f>]) -> Vec<(usize, &'r Reading<'f>)> {
        let sized = |reading| {
            let sizes = inspect::children(reading).map(|child| match child {
                Child::Token(_) => Some(1),
                Child::Node(node) => Some(self.0.get(&inspect::id(&node))?.0),
            });
            let size = 1 + sizes.sum::<Option<usize>>()?;
            (size <= LARGEST_TREE).then_some((size, reading))
        };
        let mut ranked = readings.iter().filter_map(sized).collect_vec();
        ranked.order_by_key(|&(size, _)| size);
        ranked
    }

    /// The tree that reads `root` as `top`, and is the smallest below that.
    fn tree(
        &self,
        root: &Ambiguity<'f>,
        top: (usize, &Reading<'f>),
        compiled: &Compiled,
        tokens: &[(TokenId, String)],
    ) -> Vec<TreeNode> {
        let (mut tree, mut pending) = (Vec::new(), vec![Child::Node(root.clone())]);
        while let Some(child) = pending.pop() {
            tree.push(match child {
                Child::Token(index) => {
                    let symbol = Symbol::Token(tokens[index].0);
                    TreeNode { symbol, alternative: None, tokens: index..index + 1, size: 1 }
                }
                Child::Node(node) => {
                    let (size, reading) = &self.0[&inspect::id(&node)];
                    let (size, reading) = if tree.is_empty() { top } else { (*size, reading) };
                    pending.push_all(inspect::children(reading).rev());
                    let (rule, tokens) = (compiled.rule_of(&node), inspect::extent(&node));
                    let alternatives = &compiled.grammar.rules[rule].alternatives;
                    let alternative = Some(alternatives[reading.alternative()]);
                    TreeNode { symbol: Symbol::Rule(rule), alternative, tokens, size }
                }
            });
        }
        tree
    }
}
