//! Describes the states at which the parser forks.

use sd_grammar::Compiled;
use sd_grammar::bits::TokenSet;
use sd_grammar::diagnostic::Place;
use sd_grammar::diagrams::{Carried, Diagrams, Links, NodeId, Sets};
use sd_grammar::machine::{Fork, StateId};
use sd_grammar::model::TokenId;
use sd_grammar::runtime::Budget;
use sd_grammar::sentences::{Dice, Freedom, Piece, Sentences, Speller, Style, Tokens};

use super::listing::Describer;
use super::words;

/// The shortest sentence of a grammar can be exponentially long.
const TOO_LONG: u32 = 1000;
/// For finding the way to one fork.
const STEPS: u64 = 5_000_000;
/// How many random ways are tried where a `!` closes the shortest.
const DETOURS: usize = 24;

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
    /// A few tokens that lead to the state, by name. None if the search found no way there.
    pub path: Option<Vec<String>>,
    /// Those tokens as a text, unless they are the user's own or need a `then` function.
    pub text: Option<String>,
}

pub fn forks(compiled: &Compiled) -> Vec<ForkReport> {
    let Compiled { grammar, machine, written, .. } = compiled;
    let diagrams = Diagrams::as_run(compiled);
    let (links, sets) = (Links::new(&diagrams), Sets::new(&diagrams));
    let mut sentences = Sentences::new(&diagrams, &links, &sets, TOO_LONG);
    let mut copies = vec![Vec::new(); machine.states.len()];
    for (index, node) in diagrams.nodes.iter().enumerate() {
        copies[node.state.index()].push(NodeId::new(index));
    }
    let (describer, mut speller) = (Describer::new(compiled), Speller::new(compiled));
    let report = |Fork { state: id, tokens }| {
        let (state, owner) = (&machine.states[id], describer.owner_of(id));
        let moves = || state.moves.iter().filter(|step| step.select.intersects(&tokens));
        let rule = &grammar.rules[grammar.rule_of(grammar.alternatives_of(owner)[0])];
        let arc = moves().find_map(|step| step.arcs.first());
        let path = tokens_before(&mut sentences, &copies[id.index()], &tokens);
        let path = path.as_ref();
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
            text: path.and_then(|path| {
                speller.spell(path, Style::Plain, &mut Dice(0), &mut Budget::new(STEPS))
            }),
        }
    };
    machine.forks().into_iter().map(report).collect()
}

/// Tokens that lead to one of `nodes`, and after which no `!` forbids all of `next`.
fn tokens_before(sentences: &mut Sentences, nodes: &[NodeId], next: &TokenSet) -> Option<Tokens> {
    let (dice, budget) = (&mut Dice(0), &mut Budget::new(STEPS));
    let mut attempt = |is_random: bool| {
        let way = sentences.way_to(nodes, is_random.then_some(dice), budget).ok()?;
        let freedom = if is_random { Freedom::random(4, dice) } else { Freedom::NONE };
        // Writing the next token too makes the writer mind each `!` that names it.
        let written = next.iter().filter_map(|token| {
            let last = (token != TokenId::END).then_some(Piece::Symbol(Carried::Token(token)));
            let mut tokens =
                sentences.write(&way.around(last.as_slice()), freedom, dice, budget)?;
            tokens.truncate(tokens.len() - last.as_slice().len());
            Some(tokens)
        });
        written.min_by_key(Vec::len)
    };
    attempt(false).or_else(|| (0..DETOURS).filter_map(|_| attempt(true)).min_by_key(Vec::len))
}
