//! Warnings for rules, tokens and nodes that take no part in any parse.

use super::Checker;
use super::components::successors;
use super::finite::Needs;
use super::names::Meaning;
use crate::collections::{CollectVec, PushAll};
use crate::diagnostic::Diagnostic;
use crate::graph;
use crate::model::{Body, Name};
use crate::notation::syntax::{Attributes, File, Item, Rule};

const HOW_TO_ALLOW: &str = "if it is meant to stay, write `#[allow(unused)]` before it";

fn is_exempt(name: &Name, attributes: &Attributes) -> bool {
    attributes.allow_unused || name.text.starts_with('_')
}

fn unused_rule(name: &Name) -> Diagnostic {
    let warning = Diagnostic::warning(name.span, format!("rule `{}` is never used", name.text));
    warning.note("no `pub` rule leads to it").help(HOW_TO_ALLOW)
}

impl<'s> Checker<'s> {
    pub(super) fn warn_of_unused(&mut self, file: &'s File, needs: &Needs) {
        let kept = self.warn_of_templates(file);
        self.warn_of_rules(file, needs, &kept);
        self.warn_of_tokens(file, &kept);
        self.warn_of_nodes(file);
    }

    /// Gives what the unused ones name. That is not warned of too, since they may be exempt.
    fn warn_of_templates(&mut self, file: &File) -> Vec<Meaning> {
        let mut unused = self.names.templates.clone();
        unused.retain(|(item, _)| !file.used_templates.contains(item));
        let mut named = Vec::new();
        for (item, rule) in &unused {
            file.items[*item].walk(&mut |part| {
                let other = part.as_use().filter(|(name, _)| name.text != rule.head.name.text);
                named.push_all(other.and_then(|(name, _)| self.names.get(&name.text)));
            });
        }
        for (item, Rule { head, .. }) in unused {
            let is_it = |it: &Meaning| matches!(it, Meaning::Template(it) if self.names.templates[*it].0 == item);
            if !is_exempt(&head.name, &head.attributes) && !named.iter().any(is_it) {
                self.diagnostics.push(unused_rule(&head.name));
            }
        }
        named
    }

    /// As in Rust, what an exempt item uses counts as used.
    fn warn_of_rules(&mut self, file: &File, needs: &Needs, kept: &[Meaning]) {
        let mut exempt = Vec::new();
        for item in &file.items {
            match item {
                Item::Rule(rule) if !rule.is_template() => exempt.push(false),
                Item::Diagram(diagram) => {
                    exempt
                        .push_all(diagram.entries.iter().map(|_| diagram.attributes.allow_unused));
                }
                _ => {}
            }
        }
        for meaning in kept {
            if let Meaning::Rule(rule) = meaning {
                exempt[rule.index()] = true;
            }
        }
        // An instance is unused only if whatever names it is.
        let rules = &self.names.rules[..exempt.len()];
        let roots = (0..rules.len()).filter(|&rule| {
            let head = rules[rule].head;
            head.public || exempt[rule] || is_exempt(&head.name, &head.attributes)
        });
        let mut used = vec![false; needs.parts.len()];
        graph::flood(&needs.parts, roots, &mut used);
        for (rule, _) in rules.iter().zip(used).filter(|(_, used)| !used) {
            self.diagnostics.push(unused_rule(&rule.name));
        }
    }

    fn warn_of_tokens(&mut self, file: &'s File, kept: &[Meaning]) {
        let declared = &self.names.tokens;
        let mut roots: Vec<usize> = (0..declared.len())
            .filter(|&index| {
                let token = declared[index];
                self.grammar.tokens[self.tokens.ids[index]].in_rule
                    || is_exempt(&token.name, &token.attributes)
            })
            .collect_vec();
        for item in &file.items {
            if let Item::Skip(skip) = item {
                roots.push_all(self.tokens_named_in(skip));
            }
        }
        roots.extend(kept.iter().filter_map(|meaning| match meaning {
            Meaning::Token(index) => Some(index),
            _ => None,
        }));
        let templates = self.names.templates.iter().map(|template| &template.1.head);
        let heads = self.names.rules.iter().map(|rule| rule.head).chain(templates);
        let scopes = heads.flat_map(|head| &head.attributes.scope);
        roots.push_all(
            scopes.flat_map(|scope| &scope.skips).flat_map(|it| self.tokens_named_in(it)),
        );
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
            roots.push_all(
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
