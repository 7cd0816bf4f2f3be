//! Lowers soft words, tokens with values and scannerless grammars to *leaf rules*.
//!
//! A leaf rule is made up, and stands for a token that is more than what the scanner finds. It runs as
//! any rule does, so proofs and engines need not know of it. But the tables give it its token's
//! number, so a match of it is that token in trees, fields and messages.
//!
//! Whatever was written keeps its id: new tokens, rules and alternatives are added at the end.

mod scanned;
mod scannerless;
#[cfg(test)]
mod tests;

use crate::collections::{CollectVec, PushAll};
use crate::diagnostic::{Diagnostic, Place};
use crate::lexicon::Lexicon;
use crate::model::{
    Alternative, AlternativeId, Body, Component, ComponentArc, ComponentId, ComponentNode, Expr,
    ExprKind, Grammar, Leaf, Name, Owner, Rule, RuleId, Symbol, TokenId, WrittenAs,
};

/// None if there is nothing to lower, or after an error.
pub fn lower(
    grammar: &Grammar,
    lexicon: &Lexicon,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Grammar> {
    match grammar.module.scannerless {
        Some(attribute) => scannerless::lower(grammar, lexicon, attribute, diagnostics),
        None => scanned::lower(grammar, lexicon, diagnostics),
    }
}

/// The diagram of a leaf rule, which starts at node 0.
struct Graph {
    exits: Vec<bool>,
    arcs: Vec<(usize, ExprKind, usize)>,
}

/// An arc's token, which no field keeps.
fn unkept(token: TokenId) -> ExprKind {
    let written_as = WrittenAs::Literal(String::new());
    ExprKind::Leaf(Leaf { symbol: Symbol::Token(token), label: None, written_as })
}

fn add_leaf_rule(grammar: &mut Grammar, token: TokenId, graph: Graph) {
    let (rule, place) = (RuleId::new(grammar.rules.len()), grammar.tokens[token].place);
    let name = |text: String| Name { text, span: place.first };
    let node = |(index, exit): (usize, bool)| ComponentNode { name: name(index.to_string()), exit };
    let arc = |(from, kind, to)| ComponentArc { from, to, carries: Expr { kind, place } };
    let component = ComponentId::new(grammar.components.len());
    grammar.components.push(Component {
        docs: Vec::new(),
        place,
        nodes: graph.exits.into_iter().enumerate().map(node).collect_vec(),
        arcs: graph.arcs.into_iter().map(arc).collect_vec(),
    });
    grammar.rules.push(Rule {
        leaf: Some(token),
        alternatives: vec![AlternativeId::new(grammar.alternatives.len())],
        ..Rule::new(name(grammar.tokens[token].written().to_owned()))
    });
    let body = Body::Entry { component, starts: vec![0] };
    grammar.alternatives.push(Alternative::new(Owner::Rule(rule), body, place));
}

/// Shows `change` each use of a symbol and each condition, in rules and in diagrams.
fn change_atoms(grammar: &mut Grammar, change: &mut dyn FnMut(&mut ExprKind, Place)) {
    let bodies = grammar.alternatives.iter_mut().filter_map(|it| match &mut it.body {
        Body::Expr(expr) => Some(expr),
        Body::Entry { .. } => None,
    });
    let arcs = grammar.components.iter_mut().flat_map(|it| &mut it.arcs);
    let mut pending: Vec<&mut Expr> = bodies.chain(arcs.map(|arc| &mut arc.carries)).collect_vec();
    pending.reverse();
    while let Some(expr) = pending.pop() {
        match &mut expr.kind {
            ExprKind::Sequence(items) | ExprKind::Choice(items) | ExprKind::Counted(items, _) => {
                pending.push_all(items.iter_mut().rev());
            }
            ExprKind::Repeat(item, _) | ExprKind::Scoped(item, _) => pending.push(item),
            ExprKind::Separated { item, separator, .. } => {
                pending.push_all([&mut **separator, &mut **item]);
            }
            atom => change(atom, expr.place),
        }
    }
}

/// The tokens that get a leaf rule, which is numbered when it is first asked for.
struct LeafRules {
    first: usize,
    tokens: Vec<TokenId>,
}

impl LeafRules {
    fn new(grammar: &Grammar) -> Self {
        LeafRules { first: grammar.rules.len(), tokens: Vec::new() }
    }

    fn of(&mut self, token: TokenId) -> Symbol {
        let index = self.tokens.iter().position(|&known| known == token).unwrap_or_else(|| {
            self.tokens.push(token);
            self.tokens.len() - 1
        });
        Symbol::Rule(RuleId::new(self.first + index))
    }

    fn add_to(self, grammar: &mut Grammar, graph: impl Fn(TokenId) -> Graph) {
        self.tokens.into_iter().for_each(|token| add_leaf_rule(grammar, token, graph(token)));
    }
}
