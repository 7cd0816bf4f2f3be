//! Draws rules, tokens, `diagram` components and forests as SVG.
//!
//! A picture is one line of text with its own style sheet, so it can be a file, or stand in HTML
//! or in Markdown. Its colours read on light and on dark backgrounds; a page may set the `--sd-…`
//! variables of `svg.rs` to suit its theme.
//!
//! This crate serves `cargo sd` and the feature `pictures` of `sd-macros`. It is not a stable API.

mod artist;
mod component;
mod forest;
mod layers;
mod rails;
mod sign;
mod svg;
#[cfg(test)]
mod tests;

pub use artist::{Artist, entries};
pub use forest::{Undrawable, forest};
pub use svg::escape;

use sd_grammar::model::{AlternativeId, Body, ComponentId, Matcher, Owner, RuleId};

impl Artist<'_> {
    /// A railroad diagram, or for an entry the part of its component that it reaches.
    pub fn rule(self, rule: RuleId) -> String {
        self.alternatives(Owner::Rule(rule), &self.grammar.rules[rule].alternatives)
    }

    /// A rule or a group, with only the alternatives in `shown`.
    pub fn alternatives(self, owner: Owner, shown: &[AlternativeId]) -> String {
        let name = self.grammar.name_of(owner);
        match (owner, shown.first().map(|&first| &self.grammar.alternatives[first].body)) {
            (Owner::Rule(rule), Some(Body::Entry { component, .. })) => {
                component::draw(self, *component, Some(rule), name)
            }
            _ => rails::draw(self.owner_rails(owner, shown), name),
        }
    }

    /// A whole component, with all its entries.
    pub fn component(self, component: ComponentId) -> String {
        let entries = entries(self.grammar, component);
        let names: Vec<_> = entries.map(|(rule, _)| &*self.grammar.rules[rule].name.text).collect();
        component::draw(self, component, None, &names.join(", "))
    }

    /// The definition of a token or a skip.
    pub fn matcher(self, matcher: &Matcher, name: &str) -> String {
        rails::draw(self.matcher_rails(matcher), name)
    }
}
