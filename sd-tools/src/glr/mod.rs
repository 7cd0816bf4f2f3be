//! RNGLR (Scott and Johnstone) run directly on the diagrams, after Orlov's thesis, *Analyser
//! generation in grammar in extended BNF*.
//!
//! A handle has no fixed length, so a reduction walks down the stack with the alternative's reversed
//! automaton until that reaches the entry's start. Reductions are right-nulled: one begins as soon as
//! the rest of the alternative can be empty, and so always along an edge that covers a token.
//!
//! Unlike the thesis, walks that meet are merged, which keeps the worst case cubic.

mod handles;
mod nulled;
mod stack;

use super::recognizer::{Recognizer, run};
use super::{Failure, Parsed};
use handles::Handles;
use sd_grammar::Compiled;
use sd_grammar::bits::TokenSet;
use sd_grammar::diagrams::Diagrams;
use sd_grammar::lr::{Automaton, split_by_first_token};
use sd_grammar::model::RuleId;
use sd_grammar::runtime::Budget;
use stack::Stack;

/// The steps that the LR automaton may take to build.
pub const AUTOMATON_STEPS: u64 = 100_000_000;

pub struct Glr<'a> {
    compiled: &'a Compiled,
    tables: Tables,
    handles: Handles,
}

struct Tables {
    /// Only their exits have a `!`.
    diagrams: Diagrams,
    automaton: Automaton,
    /// The tokens that some `!` names.
    named: TokenSet,
}

impl<'a> Glr<'a> {
    pub fn new(compiled: &'a Compiled) -> Result<Self, Failure> {
        let (diagrams, automaton) = automaton(Diagrams::with_dead_ends(compiled))
            .ok_or_else(|| Failure::Limit("the grammar's LR automaton is too large".into()))?;
        let named = diagrams.nodes.iter().flat_map(|node| node.named.iter()).collect();
        let tables = Tables { diagrams, automaton, named };
        Ok(Glr { compiled, tables, handles: Handles::default() })
    }

    /// How many states its LR automaton has.
    pub fn size(&self) -> usize {
        self.tables.automaton.states.len()
    }

    /// # Panics
    ///
    /// If the rule is not `pub`.
    pub fn parse<'t>(&mut self, rule: RuleId, text: &'t str) -> Result<Parsed<'t>, Failure>
    where
        'a: 't,
    {
        let root = self.tables.diagrams.roots.iter().position(|root| root.0 == rule);
        let root = root.expect("only a `pub` rule can start a parse");
        let again = |before: &[_], next| {
            Stack::new(&self.tables, &mut Handles::default(), root).attempt_after(before, next)
        };
        run(self.compiled, text, Stack::new(&self.tables, &mut self.handles, root), again)
    }
}

/// The automaton, and the diagrams that it is of, in which no `!` stands before an entry. None if
/// they are too large.
pub fn automaton(diagrams: Diagrams) -> Option<(Diagrams, Automaton)> {
    let mut budget = Budget::new(AUTOMATON_STEPS);
    let diagrams = split_by_first_token(&diagrams, &mut budget).unwrap_or(diagrams);
    let automaton = Automaton::new(&diagrams, &mut budget)?;
    (!budget.is_spent() && !diagrams.roots.is_empty()).then_some((diagrams, automaton))
}
