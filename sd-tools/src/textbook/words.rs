//! How the tables call tokens, rules and alternatives.

use sd_grammar::bits::TokenSet;
use sd_grammar::diagnostic::Place;
use sd_grammar::diagrams::{Carried, Diagrams, NodeId};
use sd_grammar::model::{AlternativeId, Grammar, Owner, RuleId, Symbol, TokenId};
use sd_grammar::printing::Printer;
use sd_grammar::runtime::Spacing;

/// The end of the input is `$`. A variant of a token has its sort of gap in brackets.
pub fn token(grammar: &Grammar, token: TokenId) -> String {
    let name = &grammar.tokens[token].display;
    let (Some(variants), Some(class)) = (&grammar.gaps.variants, grammar.gaps.class(token)) else {
        return if token == TokenId::END { "$".to_owned() } else { name.clone() };
    };
    let has = |spacing: Spacing| {
        class.spacing != 0 && class.spacing == variants.spacings[spacing as usize]
    };
    let marks = [
        (has(Spacing::Broken), "new line"),
        (has(Spacing::Adjacent), "adjacent"),
        (class.is_last, "last"),
    ];
    let mut marks = Vec::from_iter(marks.iter().filter(|it| it.0).map(|it| it.1.to_owned()));
    if class.permit != variants.classes[0].permit {
        marks.push(format!("gap {}", class.permit));
    }
    match &marks[..] {
        [] if token == TokenId::END => "$".to_owned(),
        [] => name.clone(),
        _ => format!("{name}[{}]", marks.join(", ")),
    }
}

pub fn tokens(grammar: &Grammar, set: &TokenSet) -> String {
    each_token(grammar, set).join(" ")
}

/// In the order of declaration, with `$` last.
pub fn each_token(grammar: &Grammar, set: &TokenSet) -> Vec<String> {
    let mut names: Vec<String> =
        set.difference(&grammar.gaps.markers()).iter().map(|id| token(grammar, id)).collect();
    names.rotate_left(usize::from(set.contains(TokenId::END)));
    names
}

/// The tokens that rules use, and then `$`.
pub fn terminals(grammar: &Grammar) -> Vec<TokenId> {
    let declared = (1..grammar.written_tokens()).map(TokenId::new);
    let used = declared.filter(|&id| grammar.tokens[id].in_rule);
    used.flat_map(|id| grammar.gaps.variants_of(id)).chain([TokenId::END]).collect()
}

pub fn rule(grammar: &Grammar, rule: RuleId) -> String {
    grammar.rules[rule].name.text.clone()
}

pub fn owner(grammar: &Grammar, id: Owner) -> String {
    match id {
        Owner::Rule(id) => rule(grammar, id),
        Owner::Group(group) => {
            let group = &grammar.groups[group];
            let outer = owner(grammar, grammar.alternatives[group.parent].owner);
            format!("{outer}.{}", group.label.text)
        }
    }
}

pub fn symbol(grammar: &Grammar, symbol: Symbol) -> String {
    match symbol {
        Symbol::Token(id) => token(grammar, id),
        Symbol::Rule(id) => rule(grammar, id),
    }
}

/// Numbers the names that come more than once: `E#1`, `E#2`.
pub fn told_apart(names: Vec<String>) -> Vec<String> {
    let mut counts = std::collections::BTreeMap::<&str, (usize, usize)>::new();
    names.iter().for_each(|name| counts.entry(name).or_default().0 += 1);
    let numbered = names.iter().map(|name| {
        let (total, seen) = counts.entry(name).or_default();
        *seen += 1;
        if *total == 1 { name.clone() } else { format!("{name}#{seen}") }
    });
    numbered.collect()
}

/// Its body without labels.
pub fn alternative(grammar: &Grammar, id: AlternativeId) -> String {
    Printer { grammar, is_bare: true }.alternative(id)
}

pub fn production(grammar: &Grammar, id: AlternativeId) -> String {
    format!("{} = {}", owner(grammar, grammar.alternatives[id].owner), alternative(grammar, id))
}

/// Diagrams, with names for their parts.
pub struct Named<'g> {
    pub grammar: &'g Grammar,
    pub diagrams: Diagrams,
    /// By entry. A root has its rule's name and a `'`.
    entries: Vec<String>,
}

impl<'g> Named<'g> {
    pub fn new(grammar: &'g Grammar, diagrams: Diagrams) -> Self {
        let mut entries: Vec<_> =
            diagrams.entries.iter().map(|it| rule(grammar, it.rule)).collect();
        diagrams.roots.iter().for_each(|(_, root)| entries[root.index()].push('\''));
        Named { grammar, diagrams, entries: told_apart(entries) }
    }

    pub fn name(&self, symbol: Carried) -> String {
        match symbol {
            Carried::Token(id) => token(self.grammar, id),
            Carried::Entry(entry) => self.entries[entry.index()].clone(),
        }
    }

    /// An alternative that can be at the node, or in a root the start rule.
    pub fn place(&self, node: NodeId) -> Place {
        let node = &self.diagrams.nodes[node];
        let rule = &self.grammar.rules[self.diagrams.entries[node.entry].rule];
        let first = node.alternatives.first();
        first.map_or(rule.name.span.into(), |&id| self.grammar.alternatives[id].place)
    }
}
