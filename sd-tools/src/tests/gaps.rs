//! Random grammars with conditions, scopes, layout and anchors.

use super::agreement::{Judge, for_random_grammars};
use super::{START, seeds};
use crate::Earley;
use crate::random::{RandomGrammar, grammar_with_gaps, has_empty_operators, short_texts};
use sd_grammar::verdict::{Effort, Verdict, judge};
use sd_grammar::{Count, WalkEvent};

#[test]
fn the_engines_agree() {
    let mut sentences_with_gaps = 0;
    for_random_grammars(
        400,
        |dice| Some(grammar_with_gaps(dice)).filter(|it| !has_empty_operators(&it.compiled)),
        |grammar, rng| {
            let (mut judge, mut fault) = (Judge::new(&grammar.compiled), None);
            let length = if rng.usize(..4) == 0 { 5 } else { 3 };
            short_texts(&grammar.alphabet, length, |text| match judge.answer(text) {
                Ok(answer) => {
                    sentences_with_gaps +=
                        usize::from(answer.is_ok() && text.contains([' ', '\n']));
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
    assert!(sentences_with_gaps > seeds(400).count(), "{sentences_with_gaps}");
}

#[test]
fn no_proof_and_no_witness_is_wrong() {
    let (mut proved, mut refuted) = (0, 0);
    for_random_grammars(
        200,
        |dice| Some(grammar_with_gaps(dice)),
        |grammar, _| {
            let RandomGrammar { compiled, alphabet, .. } = grammar;
            let mut earley = Earley::new(compiled);
            let mut is_ambiguous =
                |text: &str| earley.parse(START, text).map(|it| it.count() != Count::Exactly(1));
            let mut fault = None;
            match judge(compiled, Effort::standard()).verdict {
                Verdict::Ambiguous { witness, .. } => {
                    refuted += 1;
                    fault = (is_ambiguous(&witness) != Ok(true))
                        .then(|| format!("{witness:?} is no witness"));
                }
                Verdict::Unambiguous => {
                    proved += 1;
                    short_texts(alphabet, 4, |text| {
                        let answer = is_ambiguous(text);
                        if answer == Ok(true) {
                            fault
                                .get_or_insert(format!("it is proved, but {text:?} has two trees"));
                        }
                        answer.err()?.offset()
                    });
                }
                Verdict::Undecided => {}
            }
            fault.map_or(Ok(()), Err)
        },
    );
    let least = seeds(200).count() / 10;
    assert!(proved > least && refuted > least, "{proved} proved, {refuted} refuted");
}

#[test]
fn recovery_and_completion_agree_with_the_parser() {
    let mut repaired = 0;
    for_random_grammars(
        600,
        |dice| Some(grammar_with_gaps(dice)),
        |grammar, rng| {
            let mut parser = grammar.compiled.interpreter(START);
            let text = |_| {
                String::from_iter((0..rng.usize(..12)).map(|_| grammar.alphabet[rng.usize(..4)]))
            };
            for text in &Vec::from_iter((0..12).map(text)) {
                let error = parser.recognize(text).err();
                let (tree, errors) =
                    grammar.compiled.interpreter(START).parse_tree_recovering(text);
                let mut syntax_errors =
                    errors.iter().filter(|it| it.kind() == sd_grammar::ErrorKind::Syntax);
                if error.as_ref().map(|it| it.span()) != syntax_errors.next().map(|it| it.span()) {
                    return Err(format!("on {text:?}, {error:?} but {errors:?}"));
                }
                // Each error uses up some of the text.
                if errors.len() > 2 * text.len() + 2 {
                    return Err(format!("on {text:?}, {} errors", errors.len()));
                }
                if parser.completions(text).is_err() && error.is_none() {
                    return Err(format!("{text:?} parses, but its completion fails"));
                }
                let piece = |event| match event {
                    WalkEvent::Token(token) => Ok(token.text()),
                    WalkEvent::Skip(skip) if skip.name().is_empty() => Err(skip),
                    WalkEvent::Skip(skip) => Ok(skip.text()),
                    WalkEvent::Deleted(text) => Ok(text),
                    _ => Ok(""),
                };
                let walked: Result<String, _> = tree.walk_with_skips().map(piece).collect();
                if walked.as_ref() != Ok(text) {
                    return Err(format!("on {text:?}, the walk gives {walked:?}"));
                }
                repaired += usize::from(error.is_some());
            }
            Ok(())
        },
    );
    assert!(repaired > seeds(600).count(), "{repaired}");
}
