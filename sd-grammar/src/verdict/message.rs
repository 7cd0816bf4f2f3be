//! The errors: for an ambiguity, and for a proof that `#[unambiguous]` asked for in vain.

use super::cause::Cause;
use super::parting::Parting;
use super::words::Words;
use crate::collections::CollectVec;
use crate::diagnostic::{Diagnostic, Span};
use crate::diagrams::{Carried, Diagrams};
use crate::lr::{Automaton, Choice, Conflict};
use crate::model::{AlternativeId, Grammar, Symbol, TokenId};

const WITHOUT_PROOF: &str =
    "without `#[unambiguous]` the grammar compiles, and `parse` reports two trees as an error";

pub fn ambiguous(parting: &Parting, cause: &Cause, grammar: &Grammar) -> Diagnostic {
    let words = Words(grammar);
    let roots = parting.roots().map(|root| root.alternative.expect("trees part at a rule"));
    let [first, second] = match *cause {
        Cause::OperatorsElsewhere { operators, .. } => operators,
        _ => roots,
    };
    let witness = match (&grammar.module.item_type, parting.witness.as_str()) {
        (_, "") => "the empty input".to_owned(),
        (Some(_), names) => format!("the input `{names}`"),
        (None, text) => format!("{text:?}"),
    };
    let rule = words.rule(parting.rule);
    let start = match grammar.start_rules().count() {
        1 => String::new(),
        _ => format!(" as {}", words.rule(parting.start)),
    };
    let place = |alternative: AlternativeId| grammar.alternatives[alternative].place;
    let message = format!("{rule} is ambiguous: {witness} has two trees{start}");
    let mut error = Diagnostic::error(place(first), message);
    if first != second {
        error = error.label(place(second), "this alternative gives the other tree");
    }
    if let Cause::Dangling { short, .. } = *cause
        && short != first
        && short != second
    {
        error = error.label(place(short), "this alternative can end too early");
    }
    for (side, lead) in ["one tree:", "the other:"].into_iter().enumerate() {
        let tree = parting.display(side, grammar);
        let by = match roots[0] == roots[1] {
            true => String::new(),
            false => format!("  by {}", words.alternative(roots[side])),
        };
        error = error.note(format!("{lead:<10} {tree}{by}"));
    }
    error
        .note(words.cause(cause, parting.rule, roots))
        .help(format!("if both trees are meant, put `#[ambiguous]` on {rule}"))
}

/// The error for a conflict that is neither settled nor shown to be an ambiguity.
pub fn unproved(
    conflict: &Conflict,
    before: Option<&[TokenId]>,
    automaton: &Automaton,
    diagrams: &Diagrams,
    grammar: &Grammar,
) -> Diagnostic {
    let words = Words(grammar);
    let token = conflict.tokens.iter().next().unwrap_or(TokenId::END);
    let mut shown = None;
    let [(first, one), (second, other)] = conflict.choices.map(|choice| {
        let (node, ending) = match choice {
            Choice::Reduce { node, exit } => (node, diagrams.nodes[node].exits[exit].alternative),
            Choice::Handle(arc) => (arc.from, None),
            Choice::Shift => {
                let target = automaton.states[conflict.state].target(Carried::Token(token));
                (automaton.states[target.expect("a conflict's token is shifted")].items[0], None)
            }
        };
        let node = &diagrams.nodes[node];
        let rule = diagrams.entries[node.entry].rule;
        let name = words.rule(rule);
        let doing = match choice {
            Choice::Reduce { .. } if ending.is_none() => "end the input".to_owned(),
            Choice::Reduce { .. } => format!("end {name}"),
            Choice::Handle(arc) if diagrams.entries[node.entry].start == arc.from => {
                format!("begin a new {name}")
            }
            Choice::Handle(_) | Choice::Shift => format!("go on in {name}"),
        };
        let unshown = node.alternatives.iter().copied().find(|&it| Some(it) != shown);
        shown = ending.or(unshown).or(node.alternatives.first().copied());
        let place = match shown {
            Some(alternative) => grammar.alternatives[alternative].place,
            None => grammar.rules[rule].name.span.into(),
        };
        (place, doing)
    });
    let next = match conflict.choices[0] {
        Choice::Handle(arc) => words.symbol(match arc.of(diagrams).carries {
            Carried::Token(token) => Symbol::Token(token),
            Carried::Entry(entry) => Symbol::Rule(diagrams.entries[entry].rule),
        }),
        _ => grammar.tokens[token].display.clone(),
    };
    let after = match before {
        None => String::new(),
        Some([]) => "at the start, ".to_owned(),
        Some(tokens) => format!("after `{}`, ", names(tokens, grammar)),
    };
    Diagnostic::error(first, "this decision keeps the grammar from being proved unambiguous")
        .label(second, format!("the other choice is to {other} here"))
        .note(format!("{after}with `{next}` next, the parser can {one} or {other}"))
        .note("no text with two trees was found either")
        .help("let the next token decide, by merging what the two have in common or with a `!`")
        .help(WITHOUT_PROOF)
}

pub fn too_large(attribute: Span) -> Diagnostic {
    Diagnostic::error(attribute, "the grammar is too large to be proved unambiguous")
        .help(WITHOUT_PROOF)
}

pub fn names(tokens: &[TokenId], grammar: &Grammar) -> String {
    let names: Vec<&str> =
        tokens.iter().map(|&it| grammar.tokens[it].display.as_str()).collect_vec();
    names.join(" ")
}
