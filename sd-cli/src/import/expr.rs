//! The body of a rule or a token, in any of the formats.

use super::characters::Set;
use super::sources::{NOWHERE, Place};

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Name(Name),
    Literal(Literal),
    Set(Set),
    /// In the syntax of the `regex` crate.
    Pattern(String),
    Nested(String, String),
    /// The end of the input.
    End,
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat(Box<Expr>, Count),
    Labelled(String, Box<Expr>),
    /// sd's `!`, which takes nothing.
    Not(Box<Expr>),
    /// ANTLR's `~` and `.`: one token or character that is none of these.
    Except(Box<Expr>, Place),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    pub text: String,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Literal {
    pub text: String,
    pub any_case: bool,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Count {
    pub min: u32,
    pub max: Option<u32>,
    pub lazy: bool,
}

impl Count {
    pub const OPTIONAL: Count = Count { min: 0, max: Some(1), lazy: false };
    pub const ANY: Count = Count { min: 0, max: None, lazy: false };
    pub const SOME: Count = Count { min: 1, max: None, lazy: false };
}

/// The constructors simplify, so `EMPTY` and `NEVER` vanish from whatever can do without them.
impl Expr {
    pub const EMPTY: Expr = Expr::Sequence(Vec::new());
    pub const NEVER: Expr = Expr::Choice(Vec::new());

    pub fn name(text: impl Into<String>) -> Expr {
        Expr::Name(Name { text: text.into(), place: NOWHERE })
    }

    pub fn literal(text: impl Into<String>, any_case: bool) -> Expr {
        let text = text.into();
        if text.is_empty() {
            return Expr::EMPTY;
        }
        Expr::Literal(Literal { text, any_case, place: NOWHERE })
    }

    pub fn set(set: Set) -> Expr {
        if set.is_empty() { Expr::NEVER } else { Expr::Set(set) }
    }

    pub fn sequence(parts: impl IntoIterator<Item = Expr>) -> Expr {
        let mut items = Vec::new();
        for part in parts {
            match part {
                Expr::Sequence(inner) => items.extend(inner),
                other => items.push(other),
            }
        }
        match items.len() {
            _ if items.contains(&Expr::NEVER) => Expr::NEVER,
            1 => items.remove(0),
            _ => Expr::Sequence(items),
        }
    }

    pub fn choice(parts: impl IntoIterator<Item = Expr>) -> Expr {
        let mut options: Vec<_> = parts.into_iter().flat_map(Expr::into_options).collect();
        options.dedup();
        if options.len() == 1 { options.remove(0) } else { Expr::Choice(options) }
    }

    pub fn repeated(self, count: Count) -> Expr {
        match (count.min, count.max) {
            (_, Some(0)) => Expr::EMPTY,
            (0, _) if self == Expr::NEVER => Expr::EMPTY,
            (1, Some(1)) => self,
            _ if self == Expr::NEVER || self == Expr::EMPTY => self,
            _ => Expr::Repeat(Box::new(self), count),
        }
    }

    /// Only what makes a child can have a label.
    pub fn labelled(self, label: String) -> Expr {
        match self {
            Expr::Sequence(mut items) if matches!(items[..], [Expr::Not(_), _]) => {
                items[1] = std::mem::replace(&mut items[1], Expr::EMPTY).labelled(label);
                Expr::Sequence(items)
            }
            Expr::Choice(options) if options.contains(&Expr::End) => {
                Expr::choice(options.into_iter().map(|it| it.labelled(label.clone())))
            }
            _ if [Expr::EMPTY, Expr::NEVER, Expr::End].contains(&self) => self,
            _ => Expr::Labelled(label, Box::new(self)),
        }
    }

    /// `@end` is no token, so it needs a `!` of its own.
    pub fn not(self) -> Expr {
        let (ends, tokens): (Vec<_>, Vec<_>) =
            self.into_options().into_iter().partition(|it| *it == Expr::End);
        let groups = [tokens, ends].into_iter().filter(|group| !group.is_empty());
        Expr::sequence(groups.map(|group| Expr::Not(Box::new(Expr::choice(group)))))
    }

    pub fn into_options(self) -> Vec<Expr> {
        if let Expr::Choice(options) = self { options } else { vec![self] }
    }

    /// Its parts as a sequence.
    pub fn items(&self) -> &[Expr] {
        if let Expr::Sequence(items) = self { items } else { std::slice::from_ref(self) }
    }

    pub fn children(&self) -> &[Expr] {
        match self {
            Expr::Sequence(parts) | Expr::Choice(parts) => parts,
            Expr::Repeat(inner, _)
            | Expr::Labelled(_, inner)
            | Expr::Not(inner)
            | Expr::Except(inner, _) => std::slice::from_ref(inner),
            _ => &[],
        }
    }

    /// Itself and all that is in it, from left to right.
    pub fn parts(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let part = pending.pop()?;
            pending.extend(part.children().iter().rev());
            Some(part)
        })
    }

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.parts().filter_map(|part| if let Expr::Name(name) = part { Some(name) } else { None })
    }

    pub fn is_name(&self, wanted: &str) -> bool {
        match self {
            Expr::Labelled(_, inner) => inner.is_name(wanted),
            Expr::Name(name) => name.text == wanted,
            _ => false,
        }
    }

    /// Changes each part, the inner ones first.
    pub fn rewrite(&mut self, change: &mut impl FnMut(Expr) -> Expr) {
        let mut inner = |mut part: Expr| {
            part.rewrite(change);
            part
        };
        let rebuilt = match std::mem::replace(self, Expr::EMPTY) {
            Expr::Sequence(items) => Expr::sequence(items.into_iter().map(inner)),
            Expr::Choice(options) => Expr::choice(options.into_iter().map(inner)),
            Expr::Repeat(item, count) => inner(*item).repeated(count),
            Expr::Labelled(label, item) => inner(*item).labelled(label),
            Expr::Not(item) => inner(*item).not(),
            Expr::Except(item, place) => Expr::Except(Box::new(inner(*item)), place),
            leaf => leaf,
        };
        *self = change(rebuilt);
    }

    pub fn rewritten(&self, mut change: impl FnMut(Expr) -> Expr) -> Expr {
        let mut copy = self.clone();
        copy.rewrite(&mut change);
        copy
    }

    /// Whether it can match with only those leaves that `allows` does.
    pub fn can_match(&self, allows: &impl Fn(&Expr) -> bool) -> bool {
        match self {
            Expr::Sequence(items) => items.iter().all(|it| it.can_match(allows)),
            Expr::Choice(options) => options.iter().any(|it| it.can_match(allows)),
            Expr::Repeat(item, count) => count.min == 0 || item.can_match(allows),
            Expr::Labelled(_, item) => item.can_match(allows),
            Expr::Not(_) => true,
            leaf => allows(leaf),
        }
    }

    /// The same without any repetition being lazy.
    pub fn greedy(&self) -> Expr {
        self.rewritten(|part| match part {
            Expr::Repeat(item, count) => Expr::Repeat(item, Count { lazy: false, ..count }),
            other => other,
        })
    }

    pub fn is_lazy(&self) -> bool {
        self.parts().any(|part| matches!(part, Expr::Repeat(_, Count { lazy: true, .. })))
    }

    /// Its characters, if it matches just one at a time.
    pub fn as_set(&self) -> Option<Set> {
        match self {
            Expr::Set(set) => Some(set.clone()),
            Expr::Literal(Literal { text, any_case, .. }) => {
                let only = text.parse::<char>().ok()? as u32;
                let mut set = Set::range(only, only);
                if *any_case {
                    set.add_cases();
                }
                Some(set)
            }
            Expr::Choice(options) => options.iter().try_fold(Set::default(), |mut all, option| {
                all.unite(&option.as_set()?);
                Some(all)
            }),
            _ => None,
        }
    }
}
