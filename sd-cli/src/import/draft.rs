//! An sd grammar on its way from another format to text.

use std::collections::HashMap;

use super::expr::{Expr, Name};
use super::sources::Place;

#[derive(Default)]
pub struct Draft {
    pub name: String,
    /// Where the source names the grammar. The comments before it head the output.
    pub place: Place,
    pub comments: Comments,
    pub ignore_case: bool,
    pub scannerless: bool,
    pub allow_unused: bool,
    /// What shows that it is ambiguous.
    pub ambiguity: Option<String>,
    pub items: Vec<Item>,
    /// The comments after the last item.
    pub closing: Vec<String>,
}

pub struct Item {
    pub kind: Kind,
    /// A skip has an empty one.
    pub name: Name,
    pub alternatives: Vec<Alternative>,
    /// The places of those that are left out.
    pub dropped: Vec<Place>,
    pub public: bool,
    pub ignore_case: bool,
    pub allow_unused: bool,
    pub limits: Limits,
    pub comments: Comments,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Rule,
    Token,
    Skip,
}

/// What follows a token's pattern.
#[derive(Default, PartialEq)]
pub struct Limits {
    pub not_before: Option<Expr>,
    pub minus_keywords: bool,
    pub minus: Vec<String>,
}

#[derive(Clone)]
pub struct Alternative {
    pub place: Place,
    pub body: Expr,
    pub variant: Option<String>,
    /// A new level starts where this differs from the one before.
    pub level: usize,
    pub associativity: Option<Associativity>,
    pub comments: Comments,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
}

/// Lines without their `//`.
#[derive(Clone, Default)]
pub struct Comments {
    /// `None` is a blank line.
    pub above: Vec<Option<String>>,
    pub beside: Vec<String>,
}

impl Item {
    pub fn new(kind: Kind, name: Name, alternatives: Vec<Alternative>) -> Item {
        let (dropped, limits, comments) = Default::default();
        let (public, ignore_case, allow_unused) = Default::default();
        Item {
            kind,
            name,
            alternatives,
            dropped,
            public,
            ignore_case,
            allow_unused,
            limits,
            comments,
        }
    }

    /// With one alternative.
    pub fn simple(kind: Kind, name: &str, place: &Place, body: Expr) -> Item {
        let name = Name { text: name.to_owned(), place: place.clone() };
        Item::new(kind, name, vec![Alternative::new(place.clone(), body)])
    }

    pub fn bodies(&self) -> impl Iterator<Item = &Expr> {
        self.alternatives.iter().map(|alternative| &alternative.body)
    }

    /// All its alternatives as one choice.
    pub fn body(&self) -> Expr {
        Expr::choice(self.bodies().cloned())
    }

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.bodies().flat_map(Expr::names)
    }

    pub fn rewrite(&mut self, mut change: impl FnMut(Expr) -> Expr) {
        self.alternatives.iter_mut().for_each(|it| it.body.rewrite(&mut change));
    }
}

impl Alternative {
    pub fn new(place: Place, body: Expr) -> Alternative {
        let (variant, level, associativity, comments) = Default::default();
        Alternative { place, body, variant, level, associativity, comments }
    }
}

/// The index of each item that has a name.
pub fn indices(items: &[Item]) -> HashMap<String, usize> {
    let named = items.iter().enumerate().filter(|(_, item)| item.kind != Kind::Skip);
    named.map(|(index, item)| (item.name.text.clone(), index)).collect()
}

/// For each item, those that it names.
pub fn uses(items: &[Item]) -> Vec<Vec<usize>> {
    let indices = indices(items);
    let used = |item: &Item| item.names().filter_map(|it| indices.get(&it.text).copied()).collect();
    items.iter().map(used).collect()
}
