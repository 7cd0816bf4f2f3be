//! On random grammars, the verdict agrees with what Earley's parser says of every short text.

use fastrand::Rng;

use crate::random::{Dice, RandomGrammar, grammar, short_texts, with_any_leaves};
use crate::{Earley, Failure};
use sd_grammar::Count;
use sd_grammar::model::RuleId;
use sd_grammar::verdict::{Effort, Verdict, judge};

#[test]
fn what_is_ambiguous_gets_a_witness_and_no_proof() {
    judge_random(grammar);
}

#[test]
fn so_it_is_with_soft_words_or_no_scanner() {
    judge_random(with_any_leaves);
}

fn judge_random(grammar: fn(Dice<'_>) -> RandomGrammar) {
    let count = super::seeds(400).count() as u64;
    let (mut proved, mut refuted, mut failures) = (0, 0, Vec::new());
    for seed in super::seeds(400) {
        let mut rng = Rng::with_seed(seed);
        let RandomGrammar { items, mut compiled, alphabet } = grammar(&mut |n| rng.usize(..n));
        compiled.grammar.module.ambiguous = false;
        let judgement = judge(&compiled, Effort::standard());
        let mut earley = Earley::new(&compiled);
        let mut is_ambiguous =
            |text: &str| earley.parse(RuleId(0), text).map(|it| it.count() != Count::Exactly(1));
        if let Verdict::Ambiguous { witness, .. } = &judgement.verdict {
            assert_eq!(is_ambiguous(witness).ok(), Some(true), "{items}\n{witness:?}");
            assert!(!judgement.diagnostics.is_empty(), "{items}");
            refuted += 1;
            continue;
        }
        let forks = !compiled.machine.is_deterministic();
        let mut missed = None;
        short_texts(&alphabet, if forks { 6 } else { 4 }, |text| {
            let answer = is_ambiguous(text);
            if matches!(answer, Ok(true)) {
                missed.get_or_insert(text.to_owned());
            }
            answer.err().map(|failure| match failure {
                Failure::Syntax { offset, .. } => offset,
                Failure::Limit(limit) => panic!("{items}\n{text:?}: {limit}"),
            })
        });
        let verdict = judgement.verdict;
        failures
            .extend(missed.map(|it| format!("{items}\nis {verdict:?}, but {it:?} has two trees")));
        proved += u64::from(verdict == Verdict::Unambiguous && forks);
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
    assert!(proved >= count / 80 && refuted > count / 10, "{proved} proved, {refuted} refuted");
}
