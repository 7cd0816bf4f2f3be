//! On random ambiguous grammars, Earley's parser confirms each fix that is offered.

use proc_macro2::{Span, TokenStream};
use sd_grammar::verdict::fixes::{Diligence, InText, advise};
use sd_grammar::verdict::{Effort, judge};
use sd_grammar::{Compiled, Count, compile_str};

use super::{START, seeds};
use crate::Earley;
use crate::random::{RandomGrammar, grammar, short_texts};

#[test]
fn a_fix_removes_the_witness_and_loses_no_short_text() {
    let (mut ambiguous, mut fixed, mut failures) = (0, 0, Vec::new());
    for seed in seeds(200) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let RandomGrammar { items, alphabet, .. } = grammar(&mut |n| rng.usize(..n));
        let text = format!("mod g; {items}");
        let tokens: TokenStream = text.parse().unwrap();
        let compiled = Compiled::new(sd_grammar::read(tokens.clone()).0.unwrap(), &mut Vec::new());
        let compiled = compiled.unwrap();
        let mut judgement = judge(&compiled, Effort::standard());
        let source = InText {
            tokens,
            files: &Default::default(),
            text: text.as_str().into(),
            bytes: Span::byte_range,
        };
        let all = advise(&mut judgement, &compiled, &source, Diligence::BRIEF);
        ambiguous += usize::from(!judgement.diagnostics.is_empty());
        fixed += usize::from(all.iter().any(|fixes| !fixes.is_empty()));

        let (mut before, mut valid) = (Earley::new(&compiled), Vec::new());
        if all.iter().any(|fixes| !fixes.is_empty()) {
            short_texts(&alphabet, 5, |text| {
                let answer = before.parse(START, text);
                valid.extend(answer.is_ok().then(|| text.to_owned()));
                answer.err()?.offset()
            });
        }
        for (diagnostic, fixes) in judgement.diagnostics.iter().zip(all) {
            let witness = diagnostic.message.split('"').nth(1).unwrap_or_default();
            for fix in fixes {
                let edited = fix.edit.unwrap().applied_to(&text);
                let copy = compile_str(&edited).unwrap_or_else(|it| panic!("{edited}\n{it:?}"));
                let mut after = Earley::new(&copy);
                let trees = after.parse(START, witness).map(|forest| forest.count());
                let lost = valid.iter().find(|text| after.parse(START, text).is_err());
                if trees != Ok(Count::Exactly(1)) || lost.is_some() {
                    let fault = format!("{witness:?} has {trees:?} trees, and {lost:?} is lost");
                    failures.push(format!("seed {seed}: {fault}\n{text}\n{edited}"));
                }
            }
        }
    }
    println!("{fixed} of {ambiguous} ambiguous grammars get a fix");
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
    assert!(fixed * 4 > ambiguous, "{fixed} of {ambiguous}");
}
