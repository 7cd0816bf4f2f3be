//! The SLR(1), LALR(1) and LR(1) tests, and the action and goto tables.

use super::words::{self, Named};
use super::{Grid, Membership};
use crate::glr::{AUTOMATON_STEPS, automaton};
use sd_grammar::Compiled;
use sd_grammar::bits::TokenSet;
use sd_grammar::diagrams::{Carried, Diagrams, EntryId, Exit, NodeId};
use sd_grammar::lr::{Automaton, Choice, Conflict, StateId, symbol_index};
use sd_grammar::runtime::Budget;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lookahead {
    Slr,
    Lalr,
}

pub struct BottomUp<'g> {
    named: Named<'g>,
    automaton: Automaton,
    /// By entry.
    follow: Vec<TokenSet>,
}

impl<'g> BottomUp<'g> {
    /// None if the automaton is too large.
    pub fn new(compiled: &'g Compiled) -> Option<Self> {
        let (diagrams, automaton) = automaton(Diagrams::new(compiled))?;
        let mut follow = vec![TokenSet::new(); diagrams.entries.len()];
        for state in &automaton.states {
            for (&item, follows) in state.items.iter().zip(&state.follows) {
                follow[diagrams.nodes[item].entry.index()].insert_all(follows);
            }
        }
        Some(BottomUp { named: Named::new(&compiled.grammar, diagrams), automaton, follow })
    }

    pub fn slr(&self) -> Membership {
        self.class(|diagrams, budget| self.automaton.slr_conflicts(diagrams, &self.follow, budget))
    }

    pub fn lalr(&self) -> Membership {
        self.class(|diagrams, budget| self.automaton.conflicts(diagrams, budget))
    }

    pub fn lr1(&self) -> Membership {
        self.class(|diagrams, budget| self.automaton.lr1_conflicts(diagrams, budget))
    }

    fn class(&self, find: impl Fn(&Diagrams, &mut Budget) -> Option<Vec<Conflict>>) -> Membership {
        match find(&self.named.diagrams, &mut Budget::new(AUTOMATON_STEPS)) {
            Some(conflicts) => conflicts.first().map_or(Membership::Yes, |it| self.reason(it)),
            None => Membership::Unknown,
        }
    }

    fn reason(&self, conflict: &Conflict) -> Membership {
        let Named { grammar, diagrams, .. } = &self.named;
        let [one, other] = conflict.choices.map(|choice| match choice {
            Choice::Shift => "shift".to_owned(),
            Choice::Reduce { node, exit } => match diagrams.nodes[node].exits[exit].alternative {
                Some(id) => format!("reduce `{}`", words::production(grammar, id)),
                None => "accept".to_owned(),
            },
            Choice::Handle(arc) => self.named.name(Carried::Entry(diagrams.nodes[arc.from].entry)),
        });
        let choice = match conflict.choices[0] {
            Choice::Handle(_) => format!("cannot tell where {one} began"),
            _ => format!("can {one} or {other}"),
        };
        let (state, tokens) = (conflict.state, words::tokens(grammar, &conflict.tokens));
        let reason = format!("state {}, {}, {choice} on {tokens}", state.0, self.prefix(state));
        let place = match conflict.choices[0] {
            Choice::Reduce { node, exit } => diagrams.nodes[node].exits[exit].alternative,
            _ => None,
        };
        let item = conflict.choices[0].item().unwrap_or(NodeId(0));
        Membership::No(
            place.map_or(self.named.place(item), |id| grammar.alternatives[id].place),
            reason,
        )
    }

    /// Symbols that lead to the state. A state is numbered after the one that it was found from.
    fn prefix(&self, mut id: StateId) -> String {
        let mut symbols = Vec::new();
        while let state = &self.automaton.states[id]
            && let Some((symbol, &source)) = state.symbol.zip(state.sources.iter().min())
            && source < id
        {
            symbols.push(self.named.name(symbol));
            id = source;
        }
        symbols.reverse();
        if symbols.is_empty() {
            "at the start".into()
        } else {
            format!("after {}", symbols.join(" "))
        }
    }

    /// The actions and gotos, and the alternatives by the numbers that reductions give them.
    pub fn tables(&self, lookahead: Lookahead) -> [Grid; 2] {
        let Named { grammar, diagrams, .. } = &self.named;
        let entries = (0..diagrams.entries.len()).map(EntryId::new);
        let called = entries.filter(|&entry| diagrams.roots.iter().all(|root| root.1 != entry));
        let terminals = words::terminals(grammar).into_iter().map(Carried::Token);
        let symbols: Vec<Carried> = terminals.chain(called.map(Carried::Entry)).collect();
        let mut columns = vec![0; diagrams.token_count + diagrams.entries.len()];
        for (column, &symbol) in symbols.iter().enumerate() {
            columns[symbol_index(diagrams, symbol)] = column;
        }
        let kind = if lookahead == Lookahead::Slr { "SLR(1)" } else { "LALR(1)" };
        let mut table = Grid::new(
            format!("{kind} actions and gotos"),
            (0..self.automaton.states.len()).map(|state| state.to_string()),
            symbols.iter().map(|&symbol| self.named.name(symbol)),
        );
        let alternatives = Vec::from_iter(grammar.rules.iter().flat_map(|it| &it.alternatives));
        let mut reductions = vec![String::new(); grammar.alternatives.len()];
        for (number, id) in (1..).zip(&alternatives) {
            reductions[id.index()] = format!("r{number}");
        }
        for (row, state) in self.automaton.states.iter().enumerate() {
            for &(symbol, to) in &state.transitions {
                let shift = if matches!(symbol, Carried::Token(_)) { "s" } else { "" };
                table.add(row, columns[symbol_index(diagrams, symbol)], format!("{shift}{}", to.0));
            }
            for (&item, follows) in state.items.iter().zip(&state.follows) {
                let node = &diagrams.nodes[item];
                let follows = match lookahead {
                    Lookahead::Slr => &self.follow[node.entry.index()],
                    Lookahead::Lalr => follows,
                };
                for Exit { alternative, unless } in &node.exits {
                    let action = alternative.map_or("accept", |id| &reductions[id.index()]);
                    for token in follows.difference(unless).iter() {
                        table.add(row, columns[token.index()], action);
                    }
                }
            }
        }
        let names = alternatives.iter().map(|id| reductions[id.index()].clone());
        let mut legend = Grid::new("Reductions", names, ["alternative".to_owned()]);
        for (row, &&id) in alternatives.iter().enumerate() {
            legend.add(row, 0, words::production(grammar, id));
        }
        [table, legend]
    }
}
