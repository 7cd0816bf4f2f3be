//! The engines give the same answers on random grammars.

use std::collections::HashSet;

use super::{START, seeds};
use crate::random::{self, RandomGrammar, prefers_among_levels};
use crate::{Earley, Engine, Failure, Glr, Parsed, PlainTree, difference, parse};
use sd_grammar::{Compiled, Count, ErrorKind};

/// GLR is slow where empty rules meet a large automaton, and the test must stay quick.
const MAX_LR_STATES: usize = 60;

struct Judge<'a> {
    compiled: &'a Compiled,
    earley: Earley<'a>,
    glr: Option<Glr<'a>>,
}

impl<'a> Judge<'a> {
    fn new(compiled: &'a Compiled) -> Self {
        let glr = Some(Glr::new(compiled).unwrap()).filter(|glr| glr.size() <= MAX_LR_STATES);
        Judge { compiled, earley: Earley::new(compiled), glr }
    }

    /// The answer that all agree on, or how they differ.
    fn answer(&mut self, text: &str) -> Result<Result<Count, Failure>, String> {
        let compiled = self.compiled;
        let gll = parse(compiled, Engine::Gll, START, text);
        let earley = ("Earley", self.earley.parse(START, text));
        let glr = self.glr.as_mut().map(|glr| ("GLR", glr.parse(START, text)));
        for (name, other) in std::iter::once(earley).chain(glr) {
            let Some(difference) = difference(&gll, &other) else { continue };
            let is_excused = prefers_among_levels(&compiled.grammar)
                && matches!((&gll, &other), (Ok(gll), Ok(other)) if drops_more(gll, other));
            if !is_excused {
                return Err(format!("GLL and {name}: {difference}"));
            }
        }
        let answer = gll.as_ref().map(|parsed| parsed.count()).map_err(Failure::clone);
        let recognized = compiled.recognize(START, text).map_err(Failure::from);
        if recognized != answer.clone().map(|_| ()) {
            return Err(format!("recognize gives {recognized:?}, not {answer:?}"));
        }
        let tree = compiled.parse_tree(START, text);
        let agrees = match (&gll, &tree) {
            (Ok(all), Ok(tree)) => all.count() == 1 && all.trees().eq([PlainTree::of(tree)]),
            (Ok(all), Err(error)) => all.count() != 1 && error.kind() == ErrorKind::Ambiguous,
            (Err(failure), Err(error)) => *failure == error.clone().into(),
            (Err(_), Ok(_)) => false,
        };
        if !agrees {
            return Err(format!("parse_tree gives {tree:?}, not {answer:?}"));
        }
        if let (Ok(all), Ok(Count::Infinite), true) = (&gll, &answer, text.len() < 3) {
            let trees: Vec<PlainTree> = all.trees().take(5).collect();
            if trees.is_empty() || trees.iter().collect::<HashSet<_>>().len() < trees.len() {
                return Err(format!("a cyclic forest lists {trees:?}"));
            }
        }
        Ok(answer)
    }
}

/// Whether one forest is the other with some trees dropped, as far as that is cheap to see.
fn drops_more(one: &Parsed<'_>, other: &Parsed<'_>) -> bool {
    let (few, many) = if one.count() < other.count() { (one, other) } else { (other, one) };
    many.count() > Count::Exactly(1000) || few.trees().all(|tree| many.trees().any(|it| it == tree))
}

/// Runs `test` on each seed's grammar, and reports the shortest few that fail.
fn for_random_grammars(
    usual: u64,
    mut test: impl FnMut(&RandomGrammar, &mut fastrand::Rng) -> Result<(), String>,
) {
    let mut faults = Vec::new();
    for seed in seeds(usual) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let grammar = random::grammar(&mut |bound| rng.usize(..bound));
        let test = std::panic::AssertUnwindSafe(|| test(&grammar, &mut rng));
        if let Err(fault) = std::panic::catch_unwind(test).unwrap_or(Err("a panic".into())) {
            faults.push((grammar.items.len(), format!("seed {seed}\n{}\n{fault}", grammar.items)));
        }
    }
    faults.sort();
    let shown: Vec<&str> = faults.iter().take(8).map(|fault| fault.1.as_str()).collect();
    assert!(faults.is_empty(), "{} grammars fail:\n\n{}", faults.len(), shown.join("\n\n"));
}

#[test]
fn on_all_short_texts() {
    // How many texts had no tree, one, several and infinitely many.
    let mut tally = [0; 4];
    for_random_grammars(2000, |grammar, rng| {
        let length = if rng.usize(..20) == 0 { 5 } else { 3 };
        let (mut judge, mut fault) = (Judge::new(&grammar.compiled), None);
        random::short_texts(&grammar.alphabet, length, |text| match judge.answer(text) {
            Ok(answer) => {
                tally[match answer {
                    Err(_) => 0,
                    Ok(Count::Exactly(1)) => 1,
                    Ok(Count::Infinite) => 3,
                    Ok(_) => 2,
                }] += 1;
                answer.err()?.offset()
            }
            Err(difference) => {
                fault.get_or_insert(format!("on {text:?}, {difference}"));
                Some(0)
            }
        });
        fault.map_or(Ok(()), Err)
    });
    assert!(tally.iter().all(|&texts| texts > seeds(2000).count() / 4), "{tally:?}");
}

/// Repeating a piece of a sentence makes recursion deep, where GLL takes shortcuts and hands over.
#[test]
fn on_long_texts() {
    let mut long_sentences = 0;
    for_random_grammars(120, |grammar, rng| {
        let mut judge = Judge::new(&grammar.compiled);
        let mut sentences = Vec::new();
        random::short_texts(&grammar.alphabet, 4, |text| {
            let error = grammar.compiled.recognize(START, text).err();
            sentences.extend((error.is_none() && !text.is_empty()).then(|| text.to_owned()));
            error.map(|error| error.span().start())
        });
        for _ in 0..sentences.len().min(4) {
            let sentence = &sentences[rng.usize(..sentences.len())];
            let mut cuts = [(); 4].map(|()| rng.usize(..=sentence.len()));
            cuts.sort_unstable();
            let [a, b, c, d] = cuts;
            let pumped = |times: usize| {
                let (left, right) = (sentence[a..b].repeat(times), sentence[c..d].repeat(times));
                [&sentence[..a], &left, &sentence[b..c], &right, &sentence[d..]].concat()
            };
            for text in [pumped(3), pumped(36)] {
                let answer =
                    judge.answer(&text).map_err(|fault| format!("on {text:?}, {fault}"))?;
                long_sentences += usize::from(answer.is_ok() && text.len() > 36);
                // Where trees multiply, a long text takes cubic time.
                if answer.is_ok_and(|count| count > Count::Exactly(8)) {
                    break;
                }
            }
        }
        Ok(())
    });
    assert!(long_sentences > seeds(120).count() / 6, "{long_sentences}");
}
