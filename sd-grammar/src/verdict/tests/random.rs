//! On random grammars, the verdict agrees with parsing every short text.

use fastrand::Rng;

use crate::verdict::{Effort, Verdict, judge};
use crate::{Compiled, compile_str};

const LETTERS: [char; 3] = ['a', 'b', 'c'];
const LONGEST_TEXT: usize = 7;

struct Maker {
    rng: Rng,
    rules: usize,
}

impl Maker {
    fn grammar(&mut self) -> String {
        let rules = (0..self.rules).map(|rule| match self.rng.u8(..6) {
            0 => self.diagram(rule),
            _ => self.rule(rule),
        });
        format!("mod m;\n{}", rules.collect::<Vec<_>>().join("\n"))
    }

    fn letter(&mut self) -> String {
        format!("{:?}", LETTERS[self.rng.usize(..LETTERS.len())])
    }

    fn symbol(&mut self) -> String {
        match self.rng.u8(..10) {
            0 => format!("!{}", self.letter()),
            1..6 => self.letter(),
            _ => format!("R{}", self.rng.usize(..self.rules)),
        }
    }

    fn sequence(&mut self, depth: u8) -> String {
        let items: Vec<String> = (0..[0, 1, 1, 2, 2, 2, 3, 3][self.rng.usize(..8)])
            .map(|_| match self.rng.u8(..12) {
                0 if depth < 2 => {
                    format!("({} | {})", self.sequence(depth + 1), self.sequence(depth + 1))
                }
                1 if depth < 2 => {
                    format!(
                        "({}){}",
                        self.sequence(depth + 1),
                        ["?", "*", "+"][self.rng.usize(..3)]
                    )
                }
                _ => self.symbol(),
            })
            .collect();
        if items.is_empty() { "()".to_owned() } else { items.join(" ") }
    }

    fn rule(&mut self, rule: usize) -> String {
        let mut text = format!("{} R{rule} =", if rule == 0 { "pub" } else { "" });
        let has_levels = self.rng.u8(..3) == 0;
        for alternative in 0..self.rng.usize(1..=4) {
            if alternative > 0 && has_levels && self.rng.bool() {
                text += [" >", " > #[left]", " > #[right]", " > #[nonassoc]"][self.rng.usize(..4)];
            } else if alternative > 0 {
                text += " |";
            }
            if self.rng.u8(..8) == 0 {
                text += " #[prefer]";
            }
            text += &match self.rng.u8(..4) {
                0 if has_levels && alternative > 0 => format!(" R{rule} {} R{rule}", self.symbol()),
                1 if has_levels && alternative > 0 => format!(" {} R{rule}", self.symbol()),
                2 if has_levels && alternative > 0 => format!(" R{rule} {}", self.symbol()),
                _ => format!(" {}", self.sequence(0)),
            };
        }
        text + ";"
    }

    fn diagram(&mut self, rule: usize) -> String {
        let last = self.rng.usize(1..4);
        let mut arcs: Vec<_> = (0..last).map(|node| (node, node + 1)).collect();
        arcs.extend(
            (0..self.rng.usize(..4)).map(|_| (self.rng.usize(..=last), self.rng.usize(..=last))),
        );
        let arcs: String = arcs
            .iter()
            .map(|(from, to)| format!("{from} -> {} -> {to}; ", self.symbol()))
            .collect();
        format!(
            "diagram {{ {} entry R{rule} = 0; {arcs} exit {last}; }}",
            if rule == 0 { "pub" } else { "" }
        )
    }
}

fn is_ambiguous(compiled: &Compiled, text: &str) -> Result<bool, crate::Error> {
    let start = compiled.grammar.start_rules().next().unwrap();
    compiled
        .parse_forest(start, text)
        .map(|forest| forest.trees().nth(1).is_some() || forest.count().to_string() == "infinite")
}

fn shortest_ambiguous_text(compiled: &Compiled) -> Option<String> {
    let mut texts = std::collections::VecDeque::from([String::new()]);
    while let Some(text) = texts.pop_front() {
        match is_ambiguous(compiled, &text) {
            Ok(true) => return Some(text),
            Err(error) if error.span().start() < text.len() => {}
            _ if text.len() == LONGEST_TEXT => {}
            _ => texts.extend(LETTERS.map(|letter| format!("{text}{letter}"))),
        }
    }
    None
}

/// `SD_GRAMMARS` sets how many are tried.
#[test]
fn what_is_ambiguous_gets_a_witness_and_no_proof() {
    let count = std::env::var("SD_GRAMMARS").map_or(1000, |count| count.parse().unwrap());
    let (mut proved, mut refuted, mut failures) = (0, 0, Vec::new());
    for seed in 0..count {
        let source = Maker { rng: Rng::with_seed(seed), rules: 1 + seed as usize % 4 }.grammar();
        let Ok(compiled) = compile_str(&source) else { continue };
        let judgement = judge(&compiled, Effort::standard());
        if let Verdict::Ambiguous { witness, .. } = &judgement.verdict {
            assert_eq!(is_ambiguous(&compiled, witness).ok(), Some(true), "{source}\n{witness:?}");
            assert!(!judgement.diagnostics.is_empty(), "{source}");
            refuted += 1;
        } else if let Some(text) = shortest_ambiguous_text(&compiled) {
            failures
                .push(format!("{source}\nis {:?}, but {text:?} has two trees", judgement.verdict));
        } else if judgement.verdict == Verdict::Unambiguous && !compiled.machine.is_deterministic()
        {
            proved += 1;
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
    assert!(proved > count / 50 && refuted > count / 10, "{proved} proved, {refuted} refuted");
}
