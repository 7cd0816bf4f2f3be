//! Describes the states at which the parser forks.

use std::cmp::Reverse;
use std::collections::HashMap;

use sd_grammar::Compiled;
use sd_grammar::diagnostic::Place;
use sd_grammar::machine::{Fork, StateId};
use sd_grammar::model::TokenId;
use sd_grammar::runtime::Budget;
use sd_grammar::sentences::{Dice, Speller, Style};

use super::listing::Describer;
use super::ways::{self, Ways};
use super::words;

/// For spelling the way to one fork.
const STEPS: u64 = 5_000_000;

/// One choice of the grammar. Merging may have copied it into several states.
pub struct ForkReport {
    /// The likeliest of them. The fields below describe it.
    pub state: StateId,
    pub other_states: usize,
    /// The rule or group, or at the very start the start rule.
    pub owner: String,
    pub place: Place,
    /// The next tokens on which it forks.
    pub tokens: Vec<String>,
    /// The moves that those tokens select.
    pub choices: Vec<String>,
    /// Whether one of the moves can come round to itself without taking a token.
    pub is_circular: bool,
    /// A few tokens that lead to the state, by name. None if the search found no way there.
    pub path: Option<Vec<String>>,
    /// Those tokens as a text, unless they are the user's own or need a `then` function.
    pub text: Option<String>,
}

/// Those that are likely to be met most come first.
pub fn forks(compiled: &Compiled) -> Vec<ForkReport> {
    let (Compiled { grammar, written, .. }, machine) = (compiled, compiled.running());
    let ways = Ways::new(grammar, machine);
    let (describer, mut speller) = (Describer::new(compiled), Speller::new(compiled));
    let (mut reports, mut known) = (Vec::<ForkReport>::new(), HashMap::new());
    for Fork { state: id, tokens } in commonest_first(compiled, &ways) {
        let (state, owner) = (&machine.states[id], describer.owner_of(id));
        let moves = || state.moves.iter().filter(|step| step.select.intersects(&tokens));
        let mut choices: Vec<String> = moves().map(|step| describer.action(id, step)).collect();
        choices.dedup();
        let arc = moves().find_map(|step| step.arcs.first());
        let index = *known.entry((owner, arc)).or_insert(reports.len());
        if let Some(report) = reports.get_mut(index) {
            report.other_states += 1;
            continue;
        }
        let rule = &grammar.rules[grammar.rule_of(grammar.alternatives_of(owner)[0])];
        let path = ways.to(id, &tokens);
        let names = |path: &[TokenId]| path.iter().map(|&it| words::token(grammar, it)).collect();
        let report = ForkReport {
            state: id,
            other_states: 0,
            owner: words::owner(grammar, owner),
            place: arc.map_or(rule.name.span.into(), |&arc| written.place(grammar, arc)),
            tokens: words::each_token(grammar, &tokens),
            choices,
            is_circular: moves().any(|step| step.circular),
            path: path.map(names),
            text: path.and_then(|path| {
                speller.spell(path, Style::Plain, &mut Dice(0), &mut Budget::new(STEPS))
            }),
        };
        reports.push(report);
    }
    reports
}

/// Sorts the forks by how many particular words it takes to meet them, just before and just after:
/// a `.` after any name is in most texts, and `with` after `time` in few. Then by their distance.
fn commonest_first(compiled: &Compiled, ways: &Ways) -> Vec<Fork> {
    let (grammar, machine) = (&compiled.grammar, compiled.running());
    let is_word = |token| ways::is_word(grammar, token);
    let mut forks = machine.forks();
    forks.sort_by_cached_key(|Fork { state, tokens }| {
        let way = ways.to(*state, tokens);
        let follows_a_word = way.and_then(<[_]>::last).is_some_and(|&last| is_word(last));
        let words = usize::from(follows_a_word) + usize::from(tokens.iter().all(is_word));
        (way.is_none(), words, way.map(<[_]>::len), Reverse(tokens.len()))
    });
    forks
}
