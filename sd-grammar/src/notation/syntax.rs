//! A grammar as it was written, before any name is resolved.

use proc_macro2::{Span, TokenStream};

use crate::diagnostic::Place;
use crate::model::{Associativity, Module, Name, Repeat, Times, TokenValue};

pub struct File {
    pub module: Module,
    pub allow_unused: bool,
    pub items: Vec<Item>,
    /// Here and below: a mistake in it has been reported, and parts may be missing.
    pub broken: bool,
}

pub enum Item {
    Rule(Rule),
    Token(Token),
    Skip(Matcher),
    Diagram(Diagram),
}

/// The attributes of anything. Those that do not belong there have been reported and left out.
#[derive(Default)]
pub struct Attributes {
    pub docs: Vec<String>,
    pub display: Option<String>,
    pub allow_unused: bool,
    pub ambiguous: bool,
    pub unambiguous: Option<Span>,
    pub ignore_case: Option<Span>,
    pub scannerless: Option<Span>,
    pub owned: bool,
    /// With the names and literals that it lists.
    pub soft: Option<(Span, Vec<Expr>)>,
    pub immediate: Option<Span>,
    pub scope: Option<Scope>,
    pub prefer: bool,
    pub error: Option<String>,
    pub associativity: Option<(Associativity, Span)>,
    pub derives: Vec<syn::Path>,
    pub runtime: Option<syn::Path>,
    pub passed_on: Vec<TokenStream>,
}

/// `#[skip(…)]`
pub struct Scope {
    pub span: Span,
    /// Whether it has a `..`.
    pub has_the_modules: bool,
    pub skips: Vec<Matcher>,
}

/// What rules and entries have in common.
pub struct Head {
    pub attributes: Attributes,
    pub public: bool,
    pub name: Name,
}

pub struct Rule {
    pub head: Head,
    pub body: Choice,
    pub broken: bool,
}

/// The body of a rule or a token, or the inside of brackets.
pub struct Choice {
    pub output: Option<(Box<syn::Type>, Place)>,
    /// Never empty.
    pub alternatives: Vec<Alternative>,
}

pub struct Alternative {
    pub docs: Vec<String>,
    pub level: usize,
    pub associativity: Option<Associativity>,
    pub preferred: bool,
    pub error: Option<String>,
    pub terms: Vec<Expr>,
    pub ending: Option<Ending>,
    /// Of its terms.
    pub place: Place,
    pub broken: bool,
}

/// What follows `=>`.
pub enum Ending {
    Variant(Name),
    Action(proc_macro2::Group),
}

pub struct Expr {
    pub kind: ExprKind,
    pub place: Place,
    /// How many brackets and operators its deepest part lies within.
    pub height: usize,
}

pub enum ExprKind {
    Name(Name),
    /// Never empty.
    Literal(String),
    Regex {
        source: String,
        written: String,
    },
    Nested {
        open: String,
        close: String,
    },
    /// `[ … ]` and `{ … }` are a `Repeat` of this.
    Group(Choice),
    Repeat(Box<Expr>, Repeat),
    Counted(Box<Expr>, Times),
    Separated {
        item: Box<Expr>,
        separator: Box<Expr>,
        trailing: bool,
    },
    Labelled(Name, Box<Expr>),
    Not(Box<Expr>),
    And(Box<Expr>),
    /// `@name`
    At(Name),
    /// Stands for something that has been reported.
    Mistake,
}

pub struct Token {
    pub attributes: Attributes,
    pub name: Name,
    /// Whether `name` is the text of a literal, as in `token "+" = Tok::Plus;`.
    pub quoted: bool,
    pub definition: Definition,
    pub value: Option<TokenValue>,
}

pub enum Definition {
    Text(Matcher),
    /// A Rust pattern, unparsed.
    Item(TokenStream),
}

pub struct Matcher {
    /// Without the `!`s that end it.
    pub pattern: Expr,
    pub not_before: Vec<Expr>,
    /// The operand of each `-`.
    pub minus: Vec<Expr>,
    pub then: Option<syn::Path>,
    pub broken: bool,
}

pub struct Diagram {
    pub attributes: Attributes,
    /// Of the word `diagram`.
    pub span: Span,
    pub entries: Vec<Entry>,
    pub arcs: Vec<ArcSyntax>,
    pub exits: Vec<Name>,
    pub broken: bool,
}

pub struct Entry {
    pub head: Head,
    pub starts: Vec<Name>,
}

pub struct ArcSyntax {
    pub from: Name,
    pub to: Name,
    pub carries: Option<Expr>,
}

impl Choice {
    /// Where its type or its first `=>` ending stands, if it has one.
    pub fn decoration(&self) -> Option<Place> {
        let ending = || self.alternatives.iter().find_map(|each| each.ending.as_ref());
        let output = self.output.as_ref().map(|(_, place)| *place);
        output.or_else(|| ending().map(|ending| ending.span().into()))
    }
}

impl Alternative {
    pub fn empty(span: Span) -> Alternative {
        Alternative {
            docs: Vec::new(),
            level: 0,
            associativity: None,
            preferred: false,
            error: None,
            terms: Vec::new(),
            ending: None,
            place: span.into(),
            broken: false,
        }
    }
}

impl Ending {
    pub fn span(&self) -> Span {
        match self {
            Ending::Variant(name) => name.span,
            Ending::Action(code) => code.span(),
        }
    }
}

impl Expr {
    pub fn atom(kind: ExprKind, place: impl Into<Place>) -> Expr {
        Expr { kind, place: place.into(), height: 0 }
    }

    /// Without parentheses that change nothing.
    pub fn bare(&self) -> &Expr {
        if let ExprKind::Group(choice) = &self.kind
            && choice.decoration().is_none()
            && let [alternative] = &choice.alternatives[..]
            && let [term] = &alternative.terms[..]
        {
            return term.bare();
        }
        self
    }

    /// The members of `(a | (b | c))`. Anything but such a choice is its own only member.
    pub fn members(&self) -> Vec<&Expr> {
        match &self.kind {
            ExprKind::Group(choice)
                if choice.decoration().is_none()
                    && choice.alternatives.iter().all(|each| each.terms.len() == 1) =>
            {
                choice.alternatives.iter().flat_map(|each| each.terms[0].members()).collect()
            }
            _ => vec![self],
        }
    }

    /// How many parts it has once its counts are written out.
    pub fn size(&self) -> usize {
        let inside = match &self.kind {
            ExprKind::Group(choice) => {
                let terms = choice.alternatives.iter().flat_map(|each| &each.terms);
                terms.fold(0, |size, term| term.size().saturating_add(size))
            }
            ExprKind::Counted(inner, times) => inner.size().saturating_mul(times.copies()),
            ExprKind::Repeat(inner, _)
            | ExprKind::Labelled(_, inner)
            | ExprKind::Not(inner)
            | ExprKind::And(inner) => inner.size(),
            ExprKind::Separated { item, separator, .. } => {
                item.size().saturating_add(separator.size())
            }
            _ => 0,
        };
        inside.saturating_add(1)
    }

    /// Visits it and everything in it, in source order.
    pub fn walk<'s>(&'s self, visit: &mut dyn FnMut(&'s Expr)) {
        visit(self);
        match &self.kind {
            ExprKind::Group(choice) => {
                for term in choice.alternatives.iter().flat_map(|each| &each.terms) {
                    term.walk(visit);
                }
            }
            ExprKind::Repeat(inner, _)
            | ExprKind::Counted(inner, _)
            | ExprKind::Labelled(_, inner)
            | ExprKind::Not(inner)
            | ExprKind::And(inner) => {
                inner.walk(visit);
            }
            ExprKind::Separated { item, separator, .. } => {
                item.walk(visit);
                separator.walk(visit);
            }
            _ => {}
        }
    }
}
