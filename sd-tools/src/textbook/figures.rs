//! Each rule and each `diagram` as a figure: the graph that a textbook would draw for it. Unlike in
//! `Written`, entries share nodes, and EBNF has no empty arcs.

use std::collections::BTreeMap;
use std::ops::Range;

use super::words;
use sd_grammar::bits::TokenSet;
use sd_grammar::diagnostic::Place;
use sd_grammar::model::{AlternativeId, Body, ComponentId, ExprKind, Grammar, RuleId, Symbol};
use sd_grammar::written::{ArcId, Groups, Written};

pub struct Figures {
    pub figures: Vec<Figure>,
    pub nodes: Vec<Node>,
    /// By rule.
    pub starts: Vec<Vec<usize>>,
}

pub struct Figure {
    pub rules: Vec<RuleId>,
    pub nodes: Range<usize>,
}

pub struct Node {
    pub name: String,
    pub arcs: Vec<FigureArc>,
}

#[derive(Clone)]
pub struct FigureArc {
    pub carries: Option<Symbol>,
    pub unless: TokenSet,
    /// None for the way out of an exit.
    pub to: Option<usize>,
    /// None in a `diagram`, whose entries share arcs.
    pub alternative: Option<AlternativeId>,
    pub place: Place,
}

impl Figures {
    pub fn new(grammar: &Grammar, written: &Written) -> Figures {
        let mut figures = Figures { figures: Vec::new(), nodes: Vec::new(), starts: Vec::new() };
        let mut drawn = BTreeMap::new();
        for rule in grammar.rule_ids() {
            let (first, fresh) = (figures.nodes.len(), figures.figures.len());
            let (figure, starts) =
                match &grammar.alternatives[grammar.rules[rule].alternatives[0]].body {
                    Body::Entry { component, starts } => {
                        (*drawn.entry(*component).or_insert(fresh), &starts[..])
                    }
                    Body::Expr(_) => (fresh, &[0][..]),
                };
            if figure == fresh {
                match drawn.iter().find(|(_, at)| **at == figure) {
                    Some((&component, _)) => figures.draw_component(grammar, component),
                    None => figures.draw_rule(grammar, written, rule),
                }
                figures
                    .figures
                    .push(Figure { rules: Vec::new(), nodes: first..figures.nodes.len() });
            }
            let figure = &mut figures.figures[figure];
            figure.rules.push(rule);
            figures.starts.push(starts.iter().map(|start| figure.nodes.start + start).collect());
        }
        for node in &mut figures.nodes {
            node.arcs = node.arcs.iter().flat_map(|arc| arc.for_each_variant(grammar)).collect();
        }
        figures
    }

    fn draw_component(&mut self, grammar: &Grammar, id: ComponentId) {
        let (component, first) = (&grammar.components[id], self.nodes.len());
        let empty = |to, place| FigureArc {
            carries: None,
            unless: TokenSet::new(),
            to,
            alternative: None,
            place,
        };
        for node in &component.nodes {
            self.nodes.push(Node { name: node.name.text.clone(), arcs: Vec::new() });
        }
        for written in &component.arcs {
            let mut arc = empty(Some(first + written.to), written.carries.place);
            match &written.carries.kind {
                ExprKind::Leaf(leaf) => arc.carries = Some(leaf.symbol),
                ExprKind::Not(tokens) => arc.unless = grammar.gaps.all_variants_of(tokens),
                ExprKind::If(condition) => arc.unless = grammar.closed_by(condition),
                _ => {}
            }
            self.nodes[first + written.from].arcs.push(arc);
        }
        for (index, node) in component.nodes.iter().enumerate().filter(|(_, node)| node.exit) {
            self.nodes[first + index].arcs.push(empty(None, node.name.span.into()));
        }
    }

    /// EBNF is drawn without empty arcs. Places from which the same arcs lead on are one node.
    fn draw_rule(&mut self, grammar: &Grammar, written: &Written, rule: RuleId) {
        let ahead = |place| {
            let mut arcs = written.closure(place, Groups::Inline).arcs;
            arcs.sort();
            arcs
        };
        let alternatives = grammar.rules[rule].alternatives.iter();
        let mut found = vec![Vec::from_iter(alternatives.flat_map(|&id| ahead(written.start(id))))];
        let (first, mut numbers) = (self.nodes.len(), BTreeMap::new());
        while let Some(leaving) = found.get(self.nodes.len() - first).cloned() {
            let mut arcs = Vec::new();
            for (id, unless) in leaving {
                let arc = &written.arcs[id];
                let to = arc.leaf.as_ref().map(|_| {
                    let onward = ahead(arc.to);
                    let key = |(id, unless): &(ArcId, TokenSet)| {
                        (written.child(*id).map(|_| *id), unless.clone())
                    };
                    *numbers.entry(Vec::from_iter(onward.iter().map(key))).or_insert_with(|| {
                        found.push(onward.clone());
                        first + found.len() - 1
                    })
                });
                arcs.push(FigureArc {
                    carries: arc.leaf.as_ref().map(|leaf| leaf.symbol),
                    unless,
                    to,
                    alternative: Some(grammar.outermost(arc.alternative)),
                    place: written.place(grammar, id),
                });
            }
            self.nodes.push(Node { name: (self.nodes.len() - first + 1).to_string(), arcs });
        }
    }
}

impl Figure {
    pub fn title(&self, grammar: &Grammar) -> String {
        Vec::from_iter(self.rules.iter().map(|&rule| words::rule(grammar, rule))).join(", ")
    }
}

impl FigureArc {
    /// To the tables, each variant of a token is a token.
    fn for_each_variant(&self, grammar: &Grammar) -> Vec<FigureArc> {
        let Some(Symbol::Token(token)) = self.carries else { return vec![self.clone()] };
        let mut variants = grammar.gaps.variants_of(token);
        if variants.len() > 1 {
            variants.retain(|&variant| !self.unless.contains(variant));
        }
        let arc = |variant| FigureArc { carries: Some(Symbol::Token(variant)), ..self.clone() };
        variants.into_iter().map(arc).collect()
    }

    pub fn label(&self, grammar: &Grammar) -> String {
        match (self.carries, self.to) {
            (Some(symbol), _) => words::symbol(grammar, symbol),
            (None, Some(_)) => "()".to_owned(),
            (None, None) => "exit".to_owned(),
        }
    }
}
