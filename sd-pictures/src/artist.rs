//! What every picture of a grammar is drawn from.

use sd_grammar::model::{Body, ComponentId, Grammar, Owner, RuleId, Symbol};

/// Draws the parts of one grammar.
#[derive(Clone, Copy)]
pub struct Artist<'g> {
    pub grammar: &'g Grammar,
    /// The address that a use of a symbol leads to, if any.
    pub link: &'g dyn Fn(Symbol) -> Option<String>,
}

/// The entries of a component, each with the nodes at which it starts.
pub fn entries(
    grammar: &Grammar,
    wanted: ComponentId,
) -> impl Iterator<Item = (RuleId, &[usize])> + '_ {
    grammar.alternatives.iter().filter_map(move |it| match (it.owner, &it.body) {
        (Owner::Rule(rule), Body::Entry { component, starts }) if *component == wanted => {
            Some((rule, &starts[..]))
        }
        _ => None,
    })
}
