//! Lists where the names of rules and tokens are defined and used, for editors.

use super::Checker;
use crate::collections::{CollectVec, PushAll};
use crate::model::{Mentions, Name};
use crate::notation::syntax::{Attributes, Definition, Expr, File, Item, Matcher};

impl Checker<'_> {
    pub(super) fn mentions(&self, file: &File) -> Vec<Mentions> {
        file.items.iter().map(|item| self.mentions_in(item)).collect_vec()
    }

    fn mentions_in(&self, item: &Item) -> Mentions {
        let mut used: Vec<Name> = Vec::new();
        let mut visit = |expr: &Expr| used.push_all(expr.as_use().map(|(name, _)| name.clone()));
        item.walk(&mut visit);
        let mut parameters = Vec::new();
        match item {
            Item::Rule(rule) => {
                parameters.clone_from(&rule.parameters);
                walk_attributes(&rule.head.attributes, &mut visit);
            }
            Item::Extension(extension) => {
                parameters.clone_from(&extension.parameters);
                used.push(extension.name.clone());
            }
            Item::Token(token) => {
                walk_attributes(&token.attributes, &mut visit);
                if let Definition::Text(matcher) = &token.definition {
                    walk_matcher(matcher, &mut visit);
                }
            }
            Item::Skip(matcher) => walk_matcher(matcher, &mut visit),
            Item::Diagram(diagram) => {
                diagram
                    .entries
                    .iter()
                    .for_each(|it| walk_attributes(&it.head.attributes, &mut visit));
            }
        }
        used.retain(|name| {
            self.names.get(&name.text).is_some() || parameters.iter().any(|it| it.text == name.text)
        });
        Mentions { defined: item.names().cloned().collect_vec(), parameters, used }
    }
}

fn walk_attributes(attributes: &Attributes, visit: &mut dyn FnMut(&Expr)) {
    attributes.scope.iter().flat_map(|scope| &scope.skips).for_each(|it| walk_matcher(it, visit));
    attributes.soft.iter().flat_map(|soft| &soft.1).for_each(visit);
}

fn walk_matcher(matcher: &Matcher, visit: &mut dyn FnMut(&Expr)) {
    for expr in [&matcher.pattern].into_iter().chain(&matcher.not_before).chain(&matcher.minus) {
        expr.walk(&mut |part| visit(part));
    }
}
