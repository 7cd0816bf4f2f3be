//! What yacc decides at each conflict of its parser.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::fmt::Write;

use sd_grammar::bits::TokenSet;
use sd_grammar::diagrams::{Carried, Diagrams, NodeId};
use sd_grammar::lr::{Automaton, State};
use sd_grammar::model::TokenId;
use sd_grammar::runtime::Budget;

use super::symbols::Symbols;
use crate::import::draft::{self, Associativity, Item};
use crate::import::expr::Expr;

const MAX_STEPS: u64 = 200_000_000;

/// Alternatives are numbered through all the rules.
pub struct Conflicts {
    pub decisions: BTreeSet<Decision>,
    /// For each alternative, the tokens before which it is reduced in some state.
    pub reduced_before: Vec<TokenSet>,
}

/// What happens in some state where the alternative could end before the token.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Decision {
    pub alternative: usize,
    pub token: TokenId,
    pub outcome: Outcome,
    pub by_precedence: bool,
    /// Whether a longer alternative has its operand in the middle there, and loses the shift too.
    pub cuts_middle: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Shift,
    Reduce,
    Error,
    /// An alternative that is written earlier is reduced.
    Earlier,
}

/// Between an alternative and a token of one precedence. `%precedence` decides nothing.
pub fn outcome_within(associativity: Option<Associativity>) -> Option<Outcome> {
    associativity.map(|associativity| match associativity {
        Associativity::Left => Outcome::Reduce,
        Associativity::Right => Outcome::Shift,
        Associativity::Nonassoc => Outcome::Error,
    })
}

impl Conflicts {
    /// `precedences` has that of each alternative. None if the grammar is too large.
    pub fn new(rules: &[Item], symbols: &Symbols, precedences: &[Option<usize>]) -> Option<Self> {
        let diagrams = Diagrams::new(&sd_grammar::compile_str(&bare(rules, symbols)).ok()?);
        let automaton = Automaton::new(&diagrams, &mut Budget::new(MAX_STEPS))?;
        let alternatives = rules.iter().flat_map(|rule| &rule.alternatives);
        let written: Vec<_> = alternatives.map(|it| it.place.start).collect();
        let reduced_before = vec![TokenSet::new(); written.len()];
        let mut conflicts = Conflicts { decisions: BTreeSet::new(), reduced_before };
        for state in &automaton.states {
            let reductions = state.reductions.iter().filter_map(|it| {
                Some((diagrams.nodes[it.node].exits[it.exit].alternative?.index(), &it.lookahead))
            });
            let mut reductions: Vec<_> = reductions.collect();
            reductions.sort_by_key(|reduction| written[reduction.0]);
            let has_middle = state.kernel().iter().any(|&node| is_in_middle(node, &diagrams));
            conflicts.settle(state, has_middle, &reductions, symbols, precedences);
        }
        Some(conflicts)
    }

    /// Precedence goes first. Then a shift beats a reduction, and an earlier reduction a later.
    fn settle(
        &mut self,
        state: &State,
        has_middle: bool,
        reductions: &[(usize, &TokenSet)],
        symbols: &Symbols,
        precedences: &[Option<usize>],
    ) {
        let (mut shifts, mut left) = (state.shifts(), Vec::new());
        for &(alternative, lookahead) in reductions {
            let mut lost = TokenSet::new();
            for token in lookahead.intersection(&shifts).iter() {
                let both = precedences[alternative].zip(symbols.tokens[token.index()].precedence);
                let outcome = both.and_then(|(ours, theirs)| match ours.cmp(&theirs) {
                    Ordering::Less => Some(Outcome::Shift),
                    Ordering::Greater => Some(Outcome::Reduce),
                    Ordering::Equal => outcome_within(symbols.precedences[ours].associativity),
                });
                let Some(outcome) = outcome else { continue };
                self.decisions.insert(Decision {
                    alternative,
                    token,
                    outcome,
                    by_precedence: true,
                    cuts_middle: has_middle && outcome != Outcome::Shift,
                });
                if outcome != Outcome::Shift {
                    shifts = shifts.difference(&TokenSet::from_iter([token]));
                }
                if outcome != Outcome::Reduce {
                    lost.insert(token);
                }
            }
            left.push((alternative, lookahead.difference(&lost)));
        }
        let mut taken = shifts.clone();
        for (alternative, mut lookahead) in left {
            if !symbols.is_glr {
                self.decisions.extend(lookahead.intersection(&taken).iter().map(|token| {
                    let outcome =
                        if shifts.contains(token) { Outcome::Shift } else { Outcome::Earlier };
                    Decision {
                        alternative,
                        token,
                        outcome,
                        by_precedence: false,
                        cuts_middle: false,
                    }
                }));
                lookahead = lookahead.difference(&taken);
                taken.insert_all(&lookahead);
            }
            self.reduced_before[alternative].insert_all(&lookahead);
        }
    }
}

/// Whether an alternative goes on from it, with more behind it than a left operand.
fn is_in_middle(id: NodeId, diagrams: &Diagrams) -> bool {
    let node = &diagrams.nodes[id];
    let mut first_arcs = diagrams.nodes[diagrams.entries[node.entry].start].arcs.iter();
    !node.arcs.is_empty()
        && !first_arcs.any(|it| it.to == id && it.carries == Carried::Entry(node.entry))
}

/// The rules alone, as a grammar that numbers tokens and alternatives as we do. An end of input
/// that a rule names is one more token.
fn bare(rules: &[Item], symbols: &Symbols) -> String {
    let (indices, mut text) = (draft::indices(rules), "mod bare<u32>;".to_owned());
    let end = symbols.tokens.len();
    (1..=end).for_each(|token| _ = write!(text, "token t{token} = {token};"));
    for (index, rule) in rules.iter().enumerate() {
        _ = write!(text, "{} r{index} =", if rule.public { "pub" } else { "" });
        for body in rule.bodies() {
            text += "| ()";
            for leaf in body.parts().filter(|part| part.children().is_empty()) {
                _ = match (symbols.find(leaf), leaf) {
                    (Some(TokenId::END), _) => write!(text, " t{end}"),
                    (Some(token), _) => write!(text, " t{}", token.index()),
                    (None, Expr::Name(name)) => write!(text, " r{}", indices[&name.text]),
                    (None, _) => Ok(()),
                };
            }
        }
        text += ";";
    }
    text
}
