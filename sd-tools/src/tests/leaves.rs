//! Soft words and scannerless grammars, against a recogniser that tries every token at every length.
//!
//! It reads the grammar as written, and knows what each token matches from the table below, so it
//! shares nothing with the scanner, the lowering or the engines.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};

use sd_grammar::model::{
    AlternativeId, Body, Condition, Expr, ExprKind, Grammar, Repeat, Symbol, TokenId,
};
use sd_grammar::{Count, WalkEvent};

use super::{START, seeds};
use crate::random::{self, Leaves, RandomGrammar};

/// With more trees or longer ones than this, only the language is compared.
const MOST: usize = 150;

/// Where a match can end, and the children that it has then.
type Matches = BTreeSet<(usize, String)>;

struct Reference<'a> {
    grammar: &'a Grammar,
    text: &'a str,
    /// Without trees, every match has no children.
    has_trees: bool,
    /// By rule and start.
    known: BTreeMap<(usize, usize), Matches>,
    /// Whether some part has had too many trees, or too long ones.
    gave_up: Cell<bool>,
}

impl Reference<'_> {
    /// Whether the token matches `word` before `rest`. With soft words, each letter is a word.
    fn is_token(&self, id: TokenId, word: &str, rest: &str) -> bool {
        let token = &self.grammar.tokens[id];
        let is_of = |letters: &str| word.chars().all(|letter| letters.contains(letter));
        let is_keyword =
            self.grammar.tokens.iter().any(|it| it.in_rule && it.literal() == Some(word));
        match (token.literal(), token.written()) {
            (Some(literal), _) => word == literal,
            (_, r#"r"[ab]""#) => word.len() == 1 && is_of("ab"),
            (_, r#"r"[bc]""#) => word.len() == 1 && is_of("bc"),
            (_, r#"r"[ab]+""#) => is_of("ab"),
            (_, r#"r"a*c""#) => word.trim_start_matches('a') == "c",
            (_, "Run") => is_of("ab") && !rest.starts_with('b'),
            (_, "Name") => word.len() == 1 && (word == "a" || !is_keyword),
            (_, "Word") => word.len() == 1,
            (_, other) => panic!("the reference does not know {other}"),
        }
    }

    fn token(&self, id: TokenId, at: usize) -> impl Iterator<Item = usize> {
        let ends = at + 1..=self.text.len();
        ends.filter(move |&end| self.is_token(id, &self.text[at..end], &self.text[end..]))
    }

    fn after(&self, starts: &Matches, expr: &Expr) -> Matches {
        if self.gave_up.get() || starts.len() > MOST || starts.iter().any(|it| it.1.len() > MOST) {
            self.gave_up.set(true);
            return Matches::new();
        }
        let each = |more: &dyn Fn(usize) -> Matches| {
            let joined = starts.iter().flat_map(|(at, children)| {
                let with = move |child: String| {
                    if self.has_trees { format!("{children}{child}") } else { String::new() }
                };
                more(*at).into_iter().map(move |(end, child)| (end, with(child)))
            });
            joined.collect()
        };
        match &expr.kind {
            ExprKind::Leaf(leaf) => match leaf.symbol {
                Symbol::Rule(rule) => {
                    each(&|at| self.known.get(&(rule.index(), at)).cloned().unwrap_or_default())
                }
                Symbol::Token(id) => each(&|at| {
                    let name = &self.grammar.tokens[id].display;
                    let leaf = |end| (end, format!(" {name}={}", &self.text[at..end]));
                    self.token(id, at).map(leaf).collect()
                }),
            },
            ExprKind::Group(group) => {
                let alternatives = self.grammar.groups[*group].alternatives.iter();
                alternatives.flat_map(|&id| self.alternative(starts, id)).collect()
            }
            ExprKind::Not(tokens) => {
                let passes = |at| tokens.iter().all(|&id| self.token(id, at).next().is_none());
                starts.iter().filter(|start| passes(start.0)).cloned().collect()
            }
            ExprKind::If(Condition::Before(tokens)) => {
                let passes = |at| tokens.iter().any(|&id| self.token(id, at).next().is_some());
                starts.iter().filter(|start| passes(start.0)).cloned().collect()
            }
            other @ (ExprKind::If(_) | ExprKind::Counted(..) | ExprKind::Scoped(..)) => {
                panic!("the reference does not know {other:?}")
            }
            ExprKind::Sequence(items) => {
                items.iter().fold(starts.clone(), |so_far, item| self.after(&so_far, item))
            }
            ExprKind::Choice(items) => items.iter().flat_map(|it| self.after(starts, it)).collect(),
            ExprKind::Repeat(item, Repeat::Optional) => starts | &self.after(starts, item),
            ExprKind::Repeat(item, Repeat::ZeroOrMore) => {
                repeat(starts.clone(), |it| self.after(it, item))
            }
            ExprKind::Repeat(item, Repeat::OneOrMore) => {
                repeat(self.after(starts, item), |it| self.after(it, item))
            }
            ExprKind::Separated { item, separator, trailing } => {
                let more = |it: &Matches| self.after(&self.after(it, separator), item);
                let list = repeat(self.after(starts, item), more);
                if *trailing { &list | &self.after(&list, separator) } else { list }
            }
        }
    }

    fn alternative(&self, starts: &Matches, id: AlternativeId) -> Matches {
        let (component, first) = match &self.grammar.alternatives[id].body {
            Body::Expr(expr) => return self.after(starts, expr),
            Body::Entry { component, starts } => (&self.grammar.components[*component], starts),
        };
        let mut at = vec![Matches::new(); component.nodes.len()];
        first.iter().for_each(|&node| at[node] = starts.clone());
        loop {
            let before = at.clone();
            for arc in &component.arcs {
                let more = self.after(&at[arc.from], &arc.carries);
                at[arc.to].extend(more);
            }
            if at == before {
                break;
            }
        }
        at.into_iter().zip(&component.nodes).filter(|it| it.1.exit).flat_map(|it| it.0).collect()
    }

    /// The trees of the whole text. None if some part has too many.
    fn trees(mut self) -> Option<BTreeSet<String>> {
        loop {
            let before = self.known.clone();
            for (index, rule) in self.grammar.rules.iter().enumerate() {
                for at in (0..=self.text.len()).rev() {
                    let (start, mut found) = (Matches::from([(at, String::new())]), Matches::new());
                    for (position, &id) in rule.alternatives.iter().enumerate() {
                        let node = |children| format!(" ({}/{position}{children})", rule.name.text);
                        for (end, children) in self.alternative(&start, id) {
                            found.insert((
                                end,
                                if self.has_trees { node(children) } else { children },
                            ));
                        }
                    }
                    if self.gave_up.get()
                        || found.len() > MOST
                        || found.iter().any(|it| it.1.len() > MOST)
                    {
                        return None;
                    }
                    self.known.insert((index, at), found);
                }
            }
            if self.known == before {
                let whole = before[&(0, 0)].iter().filter(|it| it.0 == self.text.len());
                return Some(whole.map(|it| it.1.clone()).collect());
            }
        }
    }
}

fn repeat(mut all: Matches, more: impl Fn(&Matches) -> Matches) -> Matches {
    let mut fresh = all.clone();
    while !fresh.is_empty() {
        fresh = &more(&fresh) - &all;
        all.extend(fresh.iter().cloned());
    }
    all
}

/// Levels and `#[prefer]` drop trees, which the reference knows nothing of.
fn is_plain(grammar: &Grammar) -> bool {
    grammar.rules.iter().all(|rule| rule.levels == [None])
        && grammar.alternatives.iter().all(|alternative| !alternative.preferred)
}

fn compare(leaves: Leaves, spelled: fn(&str) -> String) {
    let (mut compared, mut ambiguous) = (0, 0);
    for seed in seeds(300) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut drawn =
            std::iter::repeat_with(|| random::with_leaves(leaves, &mut |n| rng.usize(..n)));
        let RandomGrammar { items, compiled, .. } =
            drawn.find(|it| is_plain(&it.compiled.grammar)).unwrap();
        random::short_texts(&['a', 'b', 'c'], 3, |text| {
            let (grammar, case) =
                (compiled.as_written(), format!("seed {seed}, {text:?}:\n{items}"));
            let trees = |has_trees| {
                let (known, gave_up) = Default::default();
                Reference { grammar, text, has_trees, known, gave_up }.trees()
            };
            let input = spelled(text);
            let forest = compiled.parse_forest(START, &input);
            assert_eq!(forest.is_ok(), !trees(false).unwrap().is_empty(), "{case}");
            let forest = forest.ok().filter(|it| it.count() < Count::Exactly(MOST as u128))?;
            let shown = |event: WalkEvent<'_, '_>| match event {
                WalkEvent::Enter(it) => format!(" ({}/{}", it.name(), it.alternative().unwrap()),
                WalkEvent::Token(it) => format!(" {}={}", it.name(), it.text()),
                WalkEvent::Leave(_) => ")".to_owned(),
                _ => String::new(),
            };
            let mut ours: Vec<String> =
                forest.trees().map(|it| it.walk().map(shown).collect()).collect();
            ours.sort();
            assert_eq!(ours, Vec::from_iter(trees(true)?), "{case}");
            compared += 1;
            ambiguous += usize::from(ours.len() > 1);
            None
        });
    }
    assert!(compared > seeds(300).count() && ambiguous > 0, "{compared}, {ambiguous}");
}

#[test]
fn scannerless_grammars_have_the_trees_of_the_reference() {
    compare(Leaves::Scannerless, str::to_owned);
}

#[test]
fn soft_words_give_the_trees_of_the_reference() {
    compare(Leaves::Soft, |letters| letters.chars().flat_map(|letter| [letter, ' ']).collect());
}
