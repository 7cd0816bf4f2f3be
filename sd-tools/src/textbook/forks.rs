//! Describes the states at which the parser forks.

use super::listing::Describer;
use super::{shortest, words};
use sd_grammar::Compiled;
use sd_grammar::diagnostic::Place;
use sd_grammar::machine::{Fork, StateId};
use sd_grammar::model::TokenId;
use sd_grammar::runtime::Budget;
use sd_grammar::verdict::Speller;

const SPELLING_STEPS: u64 = 1_000_000;

pub struct ForkReport {
    pub state: StateId,
    /// The rule or group, or at the very start the start rule.
    pub owner: String,
    pub place: Place,
    /// The next tokens on which it forks.
    pub tokens: String,
    /// The moves that those tokens select.
    pub choices: Vec<String>,
    /// Whether one of the moves can come round to itself without taking a token.
    pub is_circular: bool,
    /// The fewest tokens that lead to the state, by name. None if the search found no way there.
    pub path: Option<Vec<String>>,
    /// Those tokens as a text, unless they are the user's own or need a `then` function.
    pub text: Option<String>,
}

pub fn forks(compiled: &Compiled) -> Vec<ForkReport> {
    let Compiled { grammar, machine, written, .. } = compiled;
    let forks = machine.forks();
    let paths = if forks.is_empty() { Vec::new() } else { shortest::paths(machine) };
    let (describer, mut speller) = (Describer::new(compiled), Speller::new(compiled));
    let report = |Fork { state: id, tokens }| {
        let (state, owner) = (&machine.states[id], describer.owner_of(id));
        let moves = || state.moves.iter().filter(|step| step.select.intersects(&tokens));
        let rule = &grammar.rules[grammar.rule_of(grammar.alternatives_of(owner)[0])];
        let arc = moves().find_map(|step| step.arcs.first());
        let is_open = |path: &&shortest::Path| !tokens.difference(&path.closed).is_empty();
        let path = paths[id.index()].iter().find(is_open).map(|path| &path.tokens);
        let names =
            |path: &Vec<TokenId>| path.iter().map(|&it| words::token(grammar, it)).collect();
        ForkReport {
            state: id,
            owner: words::owner(grammar, owner),
            place: arc.map_or(rule.name.span.into(), |&arc| written.place(grammar, arc)),
            tokens: words::tokens(grammar, &tokens),
            choices: moves().map(|step| describer.action(id, step)).collect(),
            is_circular: moves().any(|step| step.circular),
            path: path.map(names),
            text: path.and_then(|path| speller.spell(path, None, &mut Budget::new(SPELLING_STEPS))),
        }
    };
    forks.into_iter().map(report).collect()
}
