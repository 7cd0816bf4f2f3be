//! The engines give the same answers on random grammars.

use std::collections::HashSet;

use super::{START, compile, seeds};
use crate::random::{self, Dice, RandomGrammar};
use crate::tree::Event;
use crate::{Earley, Engine, Failure, Glr, Parsed, PlainTree, difference, parse};
use sd_grammar::runtime::inspect::{self, Child};
use sd_grammar::{Compiled, Count, ErrorKind};

/// GLR is slow where empty rules meet a large automaton, and the test must stay quick.
const MAX_LR_STATES: usize = 60;

pub(super) struct Judge<'a> {
    compiled: &'a Compiled,
    earley: Earley<'a>,
    glr: Option<Glr<'a>>,
}

impl<'a> Judge<'a> {
    pub fn new(compiled: &'a Compiled) -> Self {
        let glr = Glr::new(compiled).ok().filter(|glr| glr.size() <= MAX_LR_STATES);
        Judge { compiled, earley: Earley::new(compiled), glr }
    }

    /// The answer that all agree on, or how they differ.
    pub fn answer(&mut self, text: &str) -> Result<Result<Count, Failure>, String> {
        let compiled = self.compiled;
        let gll = parse(compiled, Engine::Gll, START, text);
        let earley = ("Earley", self.earley.parse(START, text));
        let glr = self.glr.as_mut().map(|glr| ("GLR", glr.parse(START, text)));
        for (name, other) in std::iter::once(earley).chain(glr) {
            let Some(difference) = difference(&gll, &other) else { continue };
            let is_excused = name == "Earley"
                && matches!((&gll, &other), (Ok(gll), Ok(earley)) if only_in_right_operands(compiled, text, gll, earley));
            if !is_excused {
                return Err(format!("GLL and {name}: {difference}"));
            }
        }
        super::merging::same_as_written(compiled, text)?;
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

/// The documented exception: `#[prefer]` does not choose between two readings of a right operand
/// that the levels keep apart. Earley's nodes are split another way, so it does.
fn only_in_right_operands(
    compiled: &Compiled,
    text: &str,
    gll: &Parsed<'_>,
    earley: &Parsed<'_>,
) -> bool {
    let grammar = &compiled.grammar;
    let forest = inspect::unfolded(compiled.parse_forest(START, text).unwrap());
    // The rule, the text and the alternative of each right operand, and whether that is preferred.
    let mut operands = Vec::new();
    for parent in inspect::nodes(&forest) {
        for reading in parent.readings().take(100) {
            if let Some(Child::Node(last)) = inspect::children(&reading).next_back()
                && last.rule() == parent.rule()
            {
                let alternatives = &grammar.rules[compiled.rule_of(&last)].alternatives;
                operands.extend(inspect::alternatives(&last).map(|position| {
                    let is_preferred = grammar.alternatives[alternatives[position]].preferred;
                    (last.rule(), last.span().range(), position, is_preferred)
                }));
            }
        }
    }
    let has_lost = |it: &&(_, _, _, bool)| {
        !it.3 && operands.iter().any(|rival| rival.3 && (rival.0, &rival.1) == (it.0, &it.1))
    };
    let losers: Vec<_> = operands.iter().filter(has_lost).collect();
    let has_loser = |tree: &PlainTree| {
        tree.events.iter().any(|event| {
            matches!(event, Event::Enter { rule, alternative, span } if losers.iter().any(|it| {
                (it.0, it.2) == (*rule, *alternative) && (it.1 == *span || it.1.is_empty() && span.is_empty())
            }))
        })
    };
    if gll.count() > Count::Exactly(1000) {
        return !losers.is_empty() && gll.count() > earley.count();
    }
    let (all, kept): (HashSet<_>, HashSet<_>) = (gll.trees().collect(), earley.trees().collect());
    kept.is_subset(&all) && all.difference(&kept).all(has_loser)
}

/// Runs `test` on each seed's grammar, and reports the shortest few that fail.
pub(super) fn for_random_grammars(
    usual: u64,
    draw: impl Fn(Dice<'_>) -> Option<RandomGrammar>,
    mut test: impl FnMut(&RandomGrammar, &mut fastrand::Rng) -> Result<(), String>,
) {
    let mut faults = Vec::new();
    for seed in seeds(usual) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut drawn = std::iter::repeat_with(|| draw(&mut |bound| rng.usize(..bound)));
        let grammar = drawn.find_map(|grammar| grammar).unwrap();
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
    on_short_texts(2000, random::grammar, |_| true, |rng| if rng.usize(..20) == 0 { 5 } else { 3 });
}

#[test]
fn with_soft_words_or_no_scanner() {
    let draw = |dice: Dice<'_>| match dice(4) {
        0 => random::soft_with_gaps(dice),
        _ => random::with_any_leaves(dice),
    };
    on_short_texts(600, draw, |_| true, |_| 3);
}

/// It takes two operators to have an operand with two readings.
#[test]
fn where_levels_meet_prefer() {
    let is_wanted = |grammar: &RandomGrammar| Judge::new(&grammar.compiled).glr.is_some();
    let length = |rng: &mut fastrand::Rng| if rng.usize(..4) == 0 { 5 } else { 4 };
    on_short_texts(2000, random::preferring_among_levels, is_wanted, length);
}

#[test]
fn prefer_holds_inside_a_left_operand() {
    let compiled = compile(
        r#"token Name = r"[a-z]+";
        pub E = Name | "(" E ")" > #[prefer] E "<" Name ">" "(" E ")" > #[left] E ("<" | ">") E;"#,
    );
    let call = r#"(E (E "f") "<" "a" ">" "(" (E "b") ")")"#;
    for (text, tree) in
        [("f<a>(b)", call.to_owned()), ("f<a>(b)<c", format!(r#"(E {call} "<" (E "c"))"#))]
    {
        assert_eq!(Judge::new(&compiled).answer(text), Ok(Ok(Count::Exactly(1))));
        assert_eq!(compiled.parse_tree(START, text).unwrap().to_string(), tree);
    }
}

fn on_short_texts(
    grammars: u64,
    draw: fn(Dice<'_>) -> RandomGrammar,
    is_wanted: impl Fn(&RandomGrammar) -> bool,
    length: fn(&mut fastrand::Rng) -> usize,
) {
    // How many texts had no tree, one, several and infinitely many.
    let mut tally = [0; 4];
    for_random_grammars(
        grammars,
        |dice| Some(draw(dice)).filter(&is_wanted),
        |grammar, rng| {
            let length = length(rng);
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
        },
    );
    assert!(tally.iter().all(|&texts| texts > seeds(grammars).count() / 4), "{tally:?}");
}

/// Repeating a piece of a sentence makes recursion deep, where GLL takes shortcuts and hands over.
#[test]
fn on_long_texts() {
    let mut long_sentences = 0;
    for_random_grammars(
        120,
        |dice| Some(random::grammar(dice)),
        |grammar, rng| {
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
                    let (left, right) =
                        (sentence[a..b].repeat(times), sentence[c..d].repeat(times));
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
        },
    );
    assert!(long_sentences > seeds(120).count() / 6, "{long_sentences}");
}
