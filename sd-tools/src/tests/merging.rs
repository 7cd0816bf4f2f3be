//! The merged machine, with chains, gives what the one as written does without.

use super::{START, seeds};
use crate::PlainTree;
use sd_grammar::runtime::Interpreter;
use sd_grammar::{Compiled, Count, compile_str};

/// The error, or else the number of trees, the tree if there is one, and the places where they part.
fn answer<'t>(mut parser: Interpreter<'t>, text: &'t str, with_places: bool) -> String {
    let forest = match parser.parse_forest(text) {
        Ok(forest) => forest,
        Err(error) => return error.to_string(),
    };
    let tree = parser.parse_tree(text).map(|tree| format!("{:#}", PlainTree::of(&tree)));
    let mut answer = vec![format!("{} {:?}", forest.count(), tree.map_err(|error| error.kind()))];
    // Round a cycle, readings stop at a place that depends on the states.
    if with_places && forest.count() != Count::Infinite {
        answer.extend(forest.ambiguities().map(|node| format!("{node:?}")));
    }
    answer[1..].sort();
    answer.join("\n")
}

pub(super) fn same_as_written(compiled: &Compiled, text: &str) -> Result<(), String> {
    let parser = || compiled.interpreter(START);
    if compiled.merged.is_none() {
        return Ok(());
    }
    // Two left operands of different looseness are one child only if the same node follows both. A
    // union may make that node twice, and then the trees part one node higher.
    let has_unions = compiled.running().entries.iter().any(|entry| entry.is_union());
    let with_places = !(compiled.tables.has_looseness && has_unions);
    let [merged, written] = [parser().following_chains(), parser().as_written()]
        .map(|it| answer(it, text, with_places));
    match merged == written {
        true => Ok(()),
        false => Err(format!("merged, it gives\n{merged}\nand as written\n{written}")),
    }
}

/// Each rule's alternatives. A number below `RULES` is a rule, and any other a token.
type Rules = Vec<Vec<Vec<usize>>>;

const RULES: usize = 9;
const TOKENS: &str = "abcdefghijkl";

/// Rules that mostly start with later ones, as in the grammars of real languages: there are towers,
/// shared beginnings, lists of words and some indirect recursion.
fn layered(rng: &mut fastrand::Rng) -> Rules {
    let few = rng.usize(3..=TOKENS.len());
    let mut rules = vec![Vec::new(); RULES];
    rules[RULES - 1].extend((0..rng.usize(1..=TOKENS.len())).map(|token| vec![RULES + token]));
    for (rule, alternatives) in rules.iter_mut().enumerate().take(RULES - 1) {
        alternatives.push(vec![rule + 1]);
        for _ in 0..rng.usize(..3) {
            let mut symbol = || match rng.usize(..8) {
                0 => rng.usize(..RULES),
                1..4 => rng.usize(rule..RULES),
                _ => RULES + rng.usize(..few),
            };
            let symbols = [symbol(), symbol(), symbol()];
            alternatives
                .push(symbols[..rng.choice([0, 1, 2, 2, 2, 3, 3, 3, 3, 3]).unwrap()].to_vec());
        }
    }
    rules
}

fn source(rules: &Rules, rng: &mut fastrand::Rng) -> String {
    let symbol = |&symbol: &usize| match symbol.checked_sub(RULES) {
        Some(token) => format!("'{}' ", &TOKENS[token..=token]),
        None => format!("R{symbol} "),
    };
    let mut source = r#"#[ambiguous] mod g; skip " "; pub "#.to_owned();
    let prefers = rng.usize(..4) == 0;
    for (rule, alternatives) in rules.iter().enumerate() {
        source += &format!("R{rule} =");
        for alternative in alternatives {
            let prefer = if prefers && rng.usize(..6) == 0 { "#[prefer]" } else { "" };
            source +=
                &format!(" | {prefer} () {}", String::from_iter(alternative.iter().map(symbol)));
        }
        source += ";\n";
    }
    source
}

fn sentence(rules: &Rules, rng: &mut fastrand::Rng) -> String {
    let (mut text, mut pending, mut draws) = (String::new(), vec![0_usize], rng.usize(..60));
    while let Some(symbol) = pending.pop() {
        if let Some(token) = symbol.checked_sub(RULES) {
            text += &format!("{} ", &TOKENS[token..=token]);
            continue;
        }
        draws = draws.saturating_sub(1);
        let is_free = draws > 0 || symbol == RULES - 1;
        let alternative = if is_free { rng.usize(..rules[symbol].len()) } else { 0 };
        pending.extend(rules[symbol][alternative].iter().rev());
    }
    text
}

#[test]
fn on_layered_grammars() {
    let (mut towers, mut unions) = (0, 0);
    for seed in seeds(1500) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let rules = layered(&mut rng);
        let source = source(&rules, &mut rng);
        let compiled = compile_str(&source).unwrap_or_else(|errors| panic!("{errors:?}"));
        towers += usize::from(!compiled.tables.towers.is_empty());
        unions += usize::from(compiled.running().entries.iter().any(|entry| entry.is_union()));
        for _ in 0..12 {
            let text = sentence(&rules, &mut rng);
            let broken = text.replacen(' ', " a ", 1);
            for text in [text, broken].iter().filter(|text| text.len() < 32) {
                if let Err(fault) = same_as_written(&compiled, text) {
                    panic!("seed {seed}, on {text:?}\n{source}\n{fault}");
                }
            }
        }
    }
    let count = seeds(1500).count();
    assert!(towers > count / 4 && unions > count / 40, "{towers} and {unions}");
}
