//! `--stats`: where the parser forked, and what that cost.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::Write;

use sd_grammar::Compiled;
use sd_grammar::machine::StateId;
use sd_grammar::model::Owner;
use sd_grammar::runtime::{ForkCost, Interpreter};

use crate::message::counted;
use crate::places::{Places, Sources};
use crate::text::Text;

pub fn print(parser: &Interpreter, compiled: &Compiled, source: &Sources, input: &Text) {
    let (stats, forks) = (parser.stats(), parser.fork_costs());
    let mut report = format!(
        "{}, {} of them taken without forking\n{}, {}, {}\n",
        counted(stats.tokens(), "token"),
        stats.fast_tokens(),
        counted(forks.len(), "fork"),
        counted(stats.descriptors(), "descriptor"),
        counted(stats.forest_nodes(), "forest node"),
    );
    let mut by_place = BTreeMap::<_, Vec<&ForkCost>>::new();
    let mut by_state = BTreeMap::<_, Vec<&ForkCost>>::new();
    forks.iter().for_each(|fork| by_state.entry(fork.state).or_default().push(fork));
    for (state, forks) in by_state {
        by_place.entry(place(compiled, StateId(state.0), source)).or_default().extend(forks);
    }
    let descriptors = |forks: &[&ForkCost]| forks.iter().map(|it| it.descriptors).sum::<usize>();
    let mut rows: Vec<_> = by_place.into_iter().collect();
    rows.sort_by_key(|(_, forks)| Reverse(descriptors(forks)));
    if !rows.is_empty() {
        report += "\n   forks    tokens  descriptors  costliest at  in\n";
    }
    for (place, forks) in rows {
        let costliest = forks.iter().min_by_key(|fork| Reverse(fork.descriptors));
        let (line, column) = input.line_and_column(costliest.map_or(0, |it| it.offset as usize));
        report += &format!(
            "{:>8}  {:>8}  {:>11}  {:<12}  {place}\n",
            forks.len(),
            forks.iter().map(|fork| fork.tokens).sum::<usize>(),
            descriptors(&forks),
            format!("{line}:{column}"),
        );
    }
    let _ = std::io::stderr().write_all(report.as_bytes());
}

/// The rule that a state belongs to, and the line of the first alternative that forks there.
fn place(compiled: &Compiled, id: StateId, source: &Sources) -> String {
    let (Compiled { grammar, written, .. }, machine) = (compiled, compiled.running());
    let climber = id.index().checked_sub(machine.states.len());
    let id = climber.map_or(id, |climber| compiled.tables.climbers[climber]);
    let state = &machine.states[id];
    let rule = &grammar.rules[match state.owner {
        Some(Owner::Rule(rule)) => rule,
        Some(Owner::Group(group)) => grammar.rule_of(grammar.groups[group].parent),
        None => return "the start".to_owned(),
    }];
    let tokens = machine.forking_tokens(id);
    let forking = state.moves.iter().filter(|it| !it.select.intersection(&tokens).is_empty());
    let alternatives = forking.flat_map(|it| &it.arcs).map(|&arc| written.arcs[arc].alternative);
    let first = alternatives.min().map(|id| grammar.alternatives[id].place);
    let (text, range) = source.locate(first.unwrap_or(rule.name.span.into()));
    format!("{} ({}:{})", rule.name.text, text.name, text.line_and_column(range.start).0)
}
