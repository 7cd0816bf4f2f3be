//! The passes from a checked grammar to tables that run.

use crate::bits::TokenSet;
use crate::collections::{CollectVec, PushAll};
use crate::diagnostic::{Diagnostic, any_error};
use crate::fields::{self, Field};
use crate::leaves;
use crate::lexicon::Lexicon;
use crate::machine::{Action, Layout, Machine, StateId, Tables, TooManyMoves, merge};
use crate::model::{Grammar, RuleId, TokenId};
use crate::runtime::{Interpreter, Order, Untyped, inspect};
use crate::written::Written;
use crate::{Ambiguity, Error, Forest, Tree};

/// The grammar of PL/SQL needs about a million.
const MAX_CELLS: usize = 16_000_000;

pub struct Compiled {
    /// With its leaf rules, if it needs any.
    pub grammar: Grammar,
    /// The grammar without them, if that is another.
    unlowered: Option<Grammar>,
    pub written: Written,
    /// By alternative.
    pub fields: Vec<Vec<Field>>,
    pub lexicon: Lexicon,
    pub machine: Machine,
    /// The same with shared beginnings read once, if there are any.
    pub merged: Option<Machine>,
    pub layout: Layout,
    pub tables: Tables,
}

/// Reads and compiles the inside of a `grammar!` call. Warnings are dropped, and no verdict is sought.
pub fn compile_str(source: &str) -> Result<Compiled, Vec<Diagnostic>> {
    let (grammar, mut diagnostics) = crate::read_str(source);
    grammar.and_then(|grammar| Compiled::new(grammar, &mut diagnostics)).ok_or(diagnostics)
}

impl Compiled {
    /// None if `diagnostics` holds an error, from before or from here. Even then it adds all that it
    /// can find, so that mistakes are reported together.
    pub fn new(grammar: Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Compiled> {
        Compiled::build(grammar, true, diagnostics)
    }

    /// Quicker to make, and slower to parse with.
    pub(crate) fn unmerged(grammar: Grammar) -> Option<Compiled> {
        Compiled::build(grammar, false, &mut Vec::new())
    }

    fn build(
        mut grammar: Grammar,
        merges: bool,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Compiled> {
        let (mut of_tokens, mut unlowered) = (Vec::new(), None);
        let mut lexicon = Lexicon::new(&grammar, &mut of_tokens);
        if !any_error(diagnostics)
            && !any_error(&of_tokens)
            && let Some(lowered) = leaves::lower(&grammar, &lexicon, &mut of_tokens)
        {
            if lowered.module.scannerless.is_some() || lowered.tokens.len() > grammar.tokens.len() {
                let mut again = Vec::new();
                lexicon = Lexicon::new(&lowered, &mut again);
                of_tokens.push_all(again.into_iter().filter(Diagnostic::is_error));
            }
            unlowered = Some(std::mem::replace(&mut grammar, lowered));
        }
        if grammar.gaps.matter() {
            match lexicon.permits(&grammar) {
                Ok(permits) => grammar.add_variants(&permits),
                Err(error) => of_tokens.push(*error),
            }
        }
        let written = Written::new(&grammar);
        let fields = fields::all(&grammar, &written, diagnostics);
        diagnostics.append(&mut of_tokens);
        if any_error(diagnostics) {
            return None;
        }
        let machine =
            Machine::new(&grammar, &written).map_err(|error| diagnostics.push(*error)).ok()?;
        let gaps = &grammar.gaps;
        if gaps.matter() {
            let homes = homes(&grammar, &machine);
            lexicon.add_gaps(&grammar, &line_starters(&grammar, &machine), homes);
        }
        lexicon.check_candidates(&grammar, &candidate_sets(&grammar, &machine), diagnostics);
        let shifts = shifts(&machine).map(|(token, to)| (gaps.base(token), to));
        lexicon.check_breaks(
            &grammar,
            shifts,
            |to| gaps.bases(&machine.candidates(to)),
            diagnostics,
        );
        let pack = |merged: Option<Machine>| {
            let layout = Layout::new(&grammar, &written, &fields, &machine, merged.as_ref());
            let tables = Tables::new(&grammar, &written, &machine, merged.as_ref(), &layout);
            within_limits(&grammar, tables).map(|tables| (merged, layout, tables))
        };
        // Merging only gains speed, so it gives way to the limits.
        let merged = merges.then(|| merge(&grammar, &written, &fields, &machine)).flatten();
        let packed = merged.and_then(|it| pack(Some(it)).ok());
        let (merged, layout, tables) =
            packed.map_or_else(|| pack(None), Ok).map_err(|it| diagnostics.push(*it)).ok()?;
        if !gaps.scopes.is_empty()
            && let Some(arc) = layout.arc_that_skips_decide(&grammar, &written)
        {
            let alternative =
                &grammar.alternatives[grammar.outermost(written.arcs[arc].alternative)];
            diagnostics.push(
                Diagnostic::error(
                    alternative.place,
                    "the fields of this alternative could depend on its gaps",
                )
                .label(
                    written.place(&grammar, arc),
                    "this comes from an `#[inline]` rule with a `#[skip(…)]`",
                )
                .note("the same children can fill them in several ways")
                .help("take `#[inline]` off that rule"),
            );
        }
        (!any_error(diagnostics)).then_some(Compiled {
            grammar,
            unlowered,
            written,
            fields,
            lexicon,
            machine,
            merged,
            layout,
            tables,
        })
    }

    /// The grammar with only what its author wrote.
    pub fn as_written(&self) -> &Grammar {
        self.unlowered.as_ref().unwrap_or(&self.grammar)
    }

    /// The machine that parses valid texts. Its states and sites come first in the tables.
    pub fn running(&self) -> &Machine {
        self.merged.as_ref().unwrap_or(&self.machine)
    }

    /// # Panics
    ///
    /// If the rule is not `pub`.
    pub fn interpreter(&self, rule: RuleId) -> Interpreter<'_> {
        let root = self.running().root(rule).expect("only a `pub` rule can start a parse");
        Interpreter::new(self.tables.lend(self.lexicon.lend()), root.0)
    }

    /// The rule of a node in one of this grammar's forests.
    pub fn rule_of(&self, node: &Ambiguity) -> RuleId {
        // The tables number the tokens first, and then the rules. A leaf rule counts as its token.
        let (symbol, rules) = (inspect::symbol(node), &self.grammar.rules);
        let leaf = || rules.iter().rposition(|rule| rule.leaf == Some(TokenId(symbol)));
        let rule = (symbol as usize).checked_sub(self.grammar.tokens.len()).or_else(leaf);
        RuleId::new(rule.expect("a node is a rule's"))
    }

    pub fn recognize(&self, rule: RuleId, text: &str) -> Result<(), Error> {
        self.interpreter(rule).recognize(text)
    }

    pub fn parse_tree<'a>(
        &'a self,
        rule: RuleId,
        text: &'a str,
    ) -> Result<Tree<'a, Untyped>, Error> {
        self.interpreter(rule).parse_tree(text)
    }

    pub fn parse_forest<'a>(
        &'a self,
        rule: RuleId,
        text: &'a str,
    ) -> Result<Forest<'a, Untyped>, Error> {
        self.interpreter(rule).parse_forest(text)
    }

    pub fn parse_kinds<'a>(
        &'a self,
        rule: RuleId,
        kinds: &'a [TokenId],
    ) -> Result<Forest<'a, Untyped, [TokenId]>, Error> {
        self.interpreter(rule).parse_items(kinds, |kind| kind.0)
    }
}

/// Each token that is shifted, with the state that this leads to.
fn shifts(machine: &Machine) -> impl Iterator<Item = (TokenId, StateId)> {
    machine.states.iter().flat_map(|state| &state.moves).filter_map(|step| match step.action {
        Action::Shift { token, to } => Some((token, to)),
        _ => None,
    })
}

/// The tokens that can follow a token of layout, or the start of the input.
fn line_starters(grammar: &Grammar, machine: &Machine) -> TokenSet {
    let (gaps, mut starters) = (&grammar.gaps, TokenSet::new());
    let after_layout = shifts(machine).filter(|shift| gaps.is_layout(gaps.base(shift.0)));
    for state in after_layout.map(|shift| shift.1).chain(machine.roots.iter().map(|root| root.1)) {
        starters.insert_all(&machine.candidates(state));
    }
    gaps.bases(&starters)
}

/// By token, a bit for each scope that it can come in. Empty if no rule has skips of its own.
fn homes(grammar: &Grammar, machine: &Machine) -> Vec<u64> {
    let gaps = &grammar.gaps;
    if gaps.scopes.is_empty() {
        return Vec::new();
    }
    // The end of a rule that several scopes call mixes their tokens, so it counts only as a last resort.
    let mut homes = vec![[0, 0]; grammar.written_tokens()];
    for state in machine.scanning_states() {
        let candidates = machine.candidates(state);
        let scopes = gaps.scopes_among(&candidates);
        for token in gaps.bases(&candidates).iter() {
            homes[token.index()][usize::from(scopes.count_ones() > 1)] |= scopes;
        }
    }
    homes.iter().map(|&[sure, mixed]| if sure == 0 { mixed } else { sure }).collect_vec()
}

fn within_limits(
    grammar: &Grammar,
    tables: Result<Tables, TooManyMoves>,
) -> Result<Tables, Box<Diagnostic>> {
    let (name, message, help) = match tables {
        Ok(tables) if tables.cells() <= MAX_CELLS => return Ok(tables),
        Ok(tables) => (
            &grammar.module.name,
            format!("this grammar needs {} table cells, and may have {MAX_CELLS}", tables.cells()),
            "split it into several grammars",
        ),
        Err(TooManyMoves { owner, moves }) => (
            owner.map_or(&grammar.module.name, |owner| {
                &grammar.rules[grammar.rule_of(grammar.alternatives_of(owner)[0])].name
            }),
            format!("this rule has {moves} ways to go on from one place, which is too many"),
            "move some of its alternatives into a rule of their own",
        ),
    };
    Err(Diagnostic::error(name.span, message).help(help).into())
}

/// Every set of tokens that the scanner is asked for.
fn candidate_sets(grammar: &Grammar, machine: &Machine) -> Vec<TokenSet> {
    let mut sets: Vec<TokenSet> = machine
        .scanning_states()
        .into_iter()
        .map(|state| machine.scanned(grammar, state))
        .collect_vec();
    sets.order();
    sets.dedup();
    sets
}
