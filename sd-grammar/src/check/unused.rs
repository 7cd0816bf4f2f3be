//! Warnings for rules, tokens and nodes that take no part in any parse.

use super::Checker;
use super::components::successors;
use super::finite::Needs;
use crate::diagnostic::Diagnostic;
use crate::graph;
use crate::model::{Body, Name};
use crate::notation::syntax::{Attributes, File, Item};

const HOW_TO_ALLOW: &str = "if it is meant to stay, write `#[allow(unused)]` before it";

fn is_exempt(name: &Name, attributes: &Attributes) -> bool {
    attributes.allow_unused || name.text.starts_with('_')
}

impl<'s> Checker<'s> {
    pub(super) fn warn_of_unused(&mut self, file: &'s File, needs: &Needs) {
        self.warn_of_rules(file, needs);
        self.warn_of_tokens(file);
        self.warn_of_nodes(file);
    }

    /// As in Rust, what an exempt item uses counts as used.
    fn warn_of_rules(&mut self, file: &File, needs: &Needs) {
        let mut exempt = Vec::new();
        for item in &file.items {
            match item {
                Item::Rule(_) => exempt.push(false),
                Item::Diagram(diagram) => {
                    exempt.extend(diagram.entries.iter().map(|_| diagram.attributes.allow_unused));
                }
                Item::Token(_) | Item::Skip(_) => {}
            }
        }
        let rules = &self.names.rules;
        let roots = (0..rules.len()).filter(|&rule| {
            let head = rules[rule].head;
            head.public || exempt[rule] || is_exempt(&head.name, &head.attributes)
        });
        let mut used = vec![false; needs.parts.len()];
        graph::flood(&needs.parts, roots, &mut used);
        for (rule, _) in rules.iter().zip(used).filter(|(_, used)| !used) {
            let message = format!("rule `{}` is never used", rule.name.text);
            let warning = Diagnostic::warning(rule.name.span, message);
            self.diagnostics.push(warning.note("no `pub` rule leads to it").help(HOW_TO_ALLOW));
        }
    }

    fn warn_of_tokens(&mut self, file: &'s File) {
        let declared = &self.names.tokens;
        let mut roots: Vec<usize> = (0..declared.len())
            .filter(|&index| {
                let token = declared[index];
                self.grammar.tokens[self.tokens.ids[index]].in_rule
                    || is_exempt(&token.name, &token.attributes)
            })
            .collect();
        for item in &file.items {
            if let Item::Skip(skip) = item {
                roots.extend(self.tokens_named_in(skip));
            }
        }
        let scopes = self.names.rules.iter().flat_map(|rule| &rule.head.attributes.scope);
        roots.extend(scopes.flat_map(|scope| &scope.skips).flat_map(|it| self.tokens_named_in(it)));
        let mut used = vec![false; declared.len()];
        graph::flood(&self.tokens.parts, roots, &mut used);
        for (token, _) in declared.iter().zip(used).filter(|(_, used)| !used) {
            let Name { text, span } = &token.name;
            let shown = if token.quoted { format!("{text:?}") } else { format!("`{text}`") };
            let warning = Diagnostic::warning(*span, format!("token {shown} is never used"));
            self.diagnostics.push(warning.help(HOW_TO_ALLOW));
        }
    }

    /// Names only the first node of each unreachable part.
    fn warn_of_nodes(&mut self, file: &File) {
        let mut roots = vec![Vec::new(); self.grammar.components.len()];
        for alternative in &self.grammar.alternatives {
            if let Body::Entry { component, starts } = &alternative.body {
                roots[component.index()].extend(starts);
            }
        }
        let allowed = file.items.iter().filter_map(|item| match item {
            Item::Diagram(diagram) => Some(diagram.attributes.allow_unused),
            _ => None,
        });
        for ((component, mut roots), allowed) in
            self.grammar.components.iter().zip(roots).zip(allowed)
        {
            let nodes = &component.nodes;
            roots.extend(
                (0..nodes.len()).filter(|&n| allowed || nodes[n].name.text.starts_with("'_")),
            );
            let edges = successors(component);
            let mut reached = vec![false; nodes.len()];
            graph::flood(&edges, roots, &mut reached);
            for node in graph::sources(&edges, reached) {
                let Name { text, span } = &nodes[node].name;
                self.diagnostics.push(
                    Diagnostic::warning(*span, format!("node `{text}` is unreachable"))
                        .note("no entry leads to it")
                        .help("if it is meant to stay, write `#[allow(unused)]` before `diagram`"),
                );
            }
        }
    }
}
