//! Writes out the parts that a grammar is built from, so that later passes see only plain rules.
//!
//! A *template* is a rule with parameters or with `#[inline]`. It is no rule of the checked grammar.
//!
//! ```text
//! S = List<N> | Op;  S |= "x";         S = List<N> | "+" | "-" | "x";
//! List<T> = T % ",";              ->   List<N> = N % ",";
//! #[inline] Op = "+" | "-";
//! ```
//!
//! What was written stays in the syntax tree beside what it became, and every copy keeps its place.
//! A use that fits no template is left as it is, for `check` to report.

mod cycles;
mod expand;
mod extensions;
mod inline;

use self::expand::Expander;
use crate::collections::{Map, PushAll};
use crate::diagnostic::Diagnostic;
use crate::notation::syntax::{Alternative, Expr, Extension, File, Item, Rule};

/// A rule, with all that `|=` adds to it.
struct Definition<'f> {
    rule: &'f Rule,
    /// Of the rule among the items.
    index: usize,
    extensions: Vec<&'f Extension>,
}

impl<'f> Definition<'f> {
    fn alternatives(&self) -> impl Iterator<Item = &'f Alternative> {
        let added = self.extensions.iter().flat_map(|extension| &extension.alternatives);
        self.rule.body.alternatives.iter().chain(added)
    }

    fn terms(&self) -> impl Iterator<Item = &'f Expr> {
        self.alternatives().flat_map(|alternative| &alternative.terms)
    }

    fn parameter(&self, name: &str) -> Option<usize> {
        self.rule.parameters.iter().position(|parameter| parameter.text == name)
    }
}

struct Definitions<'f> {
    list: Vec<Definition<'f>>,
    /// The first of each name.
    by_name: Map<&'f str, usize>,
}

impl<'f> Definitions<'f> {
    fn new(file: &'f File, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut all = Definitions { list: Vec::new(), by_name: Map::new() };
        for (index, item) in file.items.iter().enumerate() {
            if let Item::Rule(rule) = item {
                all.by_name.entry(&rule.head.name.text).or_insert(all.list.len());
                all.list.push(Definition { rule, index, extensions: Vec::new() });
            }
        }
        extensions::attach(file, &mut all, diagnostics);
        all
    }

    /// The template that `expr` uses with the right number of arguments, and those.
    fn used_by<'e>(&self, expr: &'e Expr) -> Option<(usize, &'e [Expr])> {
        let (name, arguments) = expr.as_use()?;
        let &index = self.by_name.get(name.text.as_str())?;
        let rule = self.list[index].rule;
        (rule.is_template() && rule.parameters.len() == arguments.len())
            .then_some((index, arguments))
    }
}

pub fn expand(file: &mut File, diagnostics: &mut Vec<Diagnostic>) {
    let is_part = |item: &Item| match item {
        Item::Rule(rule) => rule.is_template(),
        other => matches!(other, Item::Extension(_)),
    };
    if !file.items.iter().any(is_part) {
        return;
    }
    let before = diagnostics.len();
    let definitions = Definitions::new(file, diagnostics);
    let mut faulty = inline::misfits(&definitions, diagnostics);
    cycles::find(&definitions, &mut faulty, diagnostics);

    let mut expander = Expander::new(file, &definitions, faulty, diagnostics);
    let (mut bodies, mut arcs) = (Vec::new(), Vec::new());
    for definition in definitions.list.iter().filter(|it| !it.rule.is_template()) {
        bodies.push_all(expander.plain_rule(definition).map(|body| (definition.index, body)));
    }
    for (index, item) in file.items.iter().enumerate() {
        if let Item::Diagram(diagram) = item {
            arcs.push((index, expander.arcs(&diagram.arcs)));
        }
    }
    let (instances, used) = expander.finish();

    file.instances = instances;
    file.used_templates = used;
    file.broken |= diagnostics.len() > before;
    for (index, body) in bodies {
        if let Item::Rule(rule) = &mut file.items[index] {
            rule.broken |= body.alternatives.iter().any(|alternative| alternative.broken);
            rule.expanded = Some(body);
        }
    }
    for (index, arcs) in arcs {
        if let Item::Diagram(diagram) = &mut file.items[index] {
            diagram.expanded = Some(arcs);
        }
    }
}
