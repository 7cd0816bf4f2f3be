//! The passes from a checked grammar to tables that run.

use crate::bits::TokenSet;
use crate::diagnostic::{Diagnostic, any_error};
use crate::fields::{self, Field};
use crate::lexicon::Lexicon;
use crate::machine::{Action, Layout, MAX_CELLS, Machine, StateId, Tables};
use crate::model::{Grammar, RuleId, TokenId};
use crate::runtime::{Interpreter, Untyped, inspect};
use crate::written::Written;
use crate::{Ambiguity, Error, Forest, Tree};

pub struct Compiled {
    pub grammar: Grammar,
    pub written: Written,
    /// By alternative.
    pub fields: Vec<Vec<Field>>,
    pub lexicon: Lexicon,
    pub machine: Machine,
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
        let written = Written::new(&grammar);
        let fields = fields::all(&grammar, &written, diagnostics);
        let lexicon = Lexicon::new(&grammar, diagnostics);
        if any_error(diagnostics) {
            return None;
        }
        let machine =
            Machine::new(&grammar, &written).map_err(|error| diagnostics.push(*error)).ok()?;
        lexicon.check_candidates(&grammar, &candidate_sets(&machine), diagnostics);
        lexicon.check_breaks(&grammar, shifts(&machine), |to| machine.candidates(to), diagnostics);
        let layout = Layout::new(&grammar, &written, &fields, &machine);
        let Some(tables) = Tables::new(&grammar, &written, &machine, &layout) else {
            let error = Diagnostic::error(
                grammar.module.name.span,
                format!("the tables of this grammar have more than {MAX_CELLS} cells"),
            );
            diagnostics.push(error.help(
                "they grow with the number of tokens: match a long list of words with one token",
            ));
            return None;
        };
        (!any_error(diagnostics)).then_some(Compiled {
            grammar,
            written,
            fields,
            lexicon,
            machine,
            layout,
            tables,
        })
    }

    /// # Panics
    ///
    /// If the rule is not `pub`.
    pub fn interpreter(&self, rule: RuleId) -> Interpreter<'_> {
        let root = self.machine.root(rule).expect("only a `pub` rule can start a parse");
        Interpreter::new(self.tables.lend(self.lexicon.lend()), root.0)
    }

    /// The rule of a node in one of this grammar's forests.
    pub fn rule_of(&self, node: &Ambiguity) -> RuleId {
        // The tables number the tokens first, and then the rules.
        RuleId::new(inspect::symbol(node) as usize - self.grammar.tokens.len())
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

/// Every set of tokens that the scanner is asked for.
fn candidate_sets(machine: &Machine) -> Vec<TokenSet> {
    let mut sets: Vec<TokenSet> =
        machine.scanning_states().into_iter().map(|state| machine.candidates(state)).collect();
    sets.sort();
    sets.dedup();
    sets
}
