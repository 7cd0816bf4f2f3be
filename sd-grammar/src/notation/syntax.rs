//! A grammar as it was written, before any name is resolved.

use proc_macro2::TokenStream;

use crate::collections::CollectVec;
use crate::diagnostic::{Place, Span};
use crate::model::{Associativity, Module, Name, Repeat, Times, TokenValue};

pub struct File {
    pub module: Module,
    pub allow_unused: bool,
    pub items: Vec<Item>,
    /// The rules that `parts` makes of those with parameters.
    pub instances: Vec<Rule>,
    /// The items that `parts` has written out somewhere.
    pub used_templates: Vec<usize>,
    /// Here and below: a mistake in it has been reported, and parts may be missing.
    pub broken: bool,
    /// Whether an included file could not be read, so that any name may be defined there.
    pub is_partial: bool,
}

#[allow(clippy::large_enum_variant, reason = "most items are rules")]
pub enum Item {
    Rule(Rule),
    Extension(Extension),
    Token(Box<Token>),
    Skip(Matcher),
    Diagram(Diagram),
}

/// The attributes of anything. Those that do not belong there have been reported and left out.
#[derive(Clone, Default)]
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
    pub inline: Option<Span>,
    pub replace: Option<Span>,
    pub prefer: bool,
    pub error: Option<String>,
    /// The variant in `#[level(…)]`.
    pub level: Option<Name>,
    pub associativity: Option<(Associativity, Span)>,
    pub derives: Vec<syn::Path>,
    pub runtime: Option<syn::Path>,
    pub passed_on: Vec<TokenStream>,
}

/// `#[skip(…)]`
#[derive(Clone)]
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
    pub parameters: Vec<Name>,
    pub body: Choice,
    /// The body as `parts` has written it out, if that is another.
    pub expanded: Option<Choice>,
    pub instance: Option<Instance>,
    pub broken: bool,
}

pub struct Instance {
    /// What its type is named after: `ListExpr` for `List<Expr, ",">`.
    pub stem: String,
    /// Those of its template.
    pub parameters: Vec<Name>,
}

/// `Name |= …;`
pub struct Extension {
    pub name: Name,
    pub parameters: Vec<Name>,
    /// The level of each is the number of `>`s before it.
    pub alternatives: Vec<Alternative>,
}

/// The body of a rule or a token, or the inside of brackets.
#[derive(Clone)]
pub struct Choice {
    pub output: Option<(Box<syn::Type>, Place)>,
    /// Never empty.
    pub alternatives: Vec<Alternative>,
    /// In an instance: the parameter that these brackets have taken the place of.
    pub parameter: Option<Name>,
}

#[derive(Clone)]
pub struct Alternative {
    pub docs: Vec<String>,
    pub level: usize,
    pub associativity: Option<Associativity>,
    /// The variant in its `#[level(…)]`.
    pub joins: Option<Name>,
    pub preferred: bool,
    pub error: Option<String>,
    /// The items of the inline rules with a `#[skip(…)]` that its terms came from, outermost first.
    pub scopes: Vec<usize>,
    /// The inline rule or the parameter that it is all of, to name its variant after.
    pub wish: Option<Name>,
    pub terms: Vec<Expr>,
    pub ending: Option<Ending>,
    /// Of its terms.
    pub place: Place,
    pub broken: bool,
}

/// What follows `=>`.
#[derive(Clone)]
pub enum Ending {
    Variant(Name),
    Action(proc_macro2::Group, Span),
}

#[derive(Clone)]
pub struct Expr {
    pub kind: ExprKind,
    pub place: Place,
    /// How many brackets and operators its deepest part lies within.
    pub height: usize,
}

#[derive(Clone)]
pub enum ExprKind {
    Name(Name),
    /// `List<Expr, ",">`. Each argument is a group.
    Instance(Name, Vec<Expr>),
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
    Group(Box<Choice>),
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

#[derive(Clone)]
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
    /// The arcs as `parts` has written them out.
    pub expanded: Option<Vec<ArcSyntax>>,
    pub exits: Vec<Name>,
    pub broken: bool,
}

pub struct Entry {
    pub head: Head,
    pub starts: Vec<Name>,
}

#[derive(Clone)]
pub struct ArcSyntax {
    pub from: Name,
    pub to: Name,
    pub carries: Option<Expr>,
}

impl Item {
    /// The names that it defines.
    pub fn names(&self) -> impl Iterator<Item = &Name> {
        let (own, entries) = match self {
            Item::Rule(rule) => (Some(&rule.head.name), &[][..]),
            Item::Token(token) => (Some(&token.name).filter(|_| !token.quoted), &[][..]),
            Item::Diagram(diagram) => (None, &diagram.entries[..]),
            Item::Extension(_) | Item::Skip(_) => (None, &[][..]),
        };
        own.into_iter().chain(entries.iter().map(|entry| &entry.head.name))
    }

    /// Visits what is written in a rule, an extension or a diagram, in source order.
    pub fn walk<'s>(&'s self, visit: &mut dyn FnMut(&'s Expr)) {
        let (alternatives, arcs) = match self {
            Item::Rule(rule) => (&rule.body.alternatives[..], &[][..]),
            Item::Extension(extension) => (&extension.alternatives[..], &[][..]),
            Item::Diagram(diagram) => (&[][..], &diagram.arcs[..]),
            Item::Token(_) | Item::Skip(_) => return,
        };
        let terms = alternatives.iter().flat_map(|alternative| &alternative.terms);
        terms.chain(arcs.iter().flat_map(|arc| &arc.carries)).for_each(|expr| expr.walk(visit));
    }
}

impl Rule {
    pub fn new(head: Head, body: Choice) -> Rule {
        Rule { head, parameters: Vec::new(), body, expanded: None, instance: None, broken: false }
    }

    pub fn is_inline(&self) -> bool {
        self.head.attributes.inline.is_some()
    }

    /// Whether it is only written out where it is used, and no rule itself.
    pub fn is_template(&self) -> bool {
        self.is_inline() || !self.parameters.is_empty()
    }
}

impl Choice {
    pub fn new(output: Option<(Box<syn::Type>, Place)>, alternatives: Vec<Alternative>) -> Choice {
        Choice { output, alternatives, parameter: None }
    }

    /// Its term, if it is only brackets around one.
    pub fn only_term(&self) -> Option<&Expr> {
        match &self.alternatives[..] {
            [only] if only.terms.len() == 1 && self.is_plain() => only.terms.first(),
            _ => None,
        }
    }

    fn is_plain(&self) -> bool {
        self.decoration().is_none() && self.alternatives.iter().all(|each| each.scopes.is_empty())
    }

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
            joins: None,
            preferred: false,
            error: None,
            scopes: Vec::new(),
            wish: None,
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
            Ending::Action(_, span) => *span,
        }
    }
}

impl ExprKind {
    pub fn group(alternatives: Vec<Alternative>) -> ExprKind {
        ExprKind::Group(Box::new(Choice::new(None, alternatives)))
    }
}

impl Expr {
    pub fn atom(kind: ExprKind, place: impl Into<Place>) -> Expr {
        Expr { kind, place: place.into(), height: 0 }
    }

    /// `( terms )`
    pub fn bracketed(terms: Vec<Expr>, place: Place) -> Expr {
        let height = terms.iter().map(|term| term.height).max().unwrap_or(0);
        let only = Alternative { terms, place, ..Alternative::empty(place.first) };
        Expr { kind: ExprKind::group(vec![only]), place, height }
    }

    /// Without parentheses that change nothing.
    pub fn bare(&self) -> &Expr {
        match &self.kind {
            ExprKind::Group(choice) => choice.only_term().map_or(self, Expr::bare),
            _ => self,
        }
    }

    /// The name and the arguments, if it is a name or an instance.
    pub fn as_use(&self) -> Option<(&Name, &[Expr])> {
        match &self.kind {
            ExprKind::Name(name) => Some((name, &[])),
            ExprKind::Instance(name, arguments) => Some((name, arguments)),
            _ => None,
        }
    }

    /// The parameter whose place it has taken.
    pub fn parameter(&self) -> Option<&Name> {
        let ExprKind::Group(choice) = &self.kind else { return None };
        choice.parameter.as_ref()
    }

    /// Itself without further brackets, if that has taken the place of a parameter.
    pub fn as_parameter(&self) -> Option<&Expr> {
        match &self.kind {
            ExprKind::Group(choice) if choice.parameter.is_some() => Some(self),
            ExprKind::Group(choice) => choice.only_term()?.as_parameter(),
            _ => None,
        }
    }

    /// Whether it is one symbol, a condition, or nothing.
    pub fn fits_an_arc(&self, is_labelled: bool) -> bool {
        use ExprKind::{Counted, Group, Labelled, Repeat, Separated};
        match &self.bare().kind {
            Group(choice) => {
                matches!(&choice.alternatives[..], [only] if only.terms.is_empty()) && !is_labelled
            }
            Labelled(_, inner) => !is_labelled && inner.fits_an_arc(true),
            Repeat(..) | Counted(..) | Separated { .. } => false,
            _ => true,
        }
    }

    /// The members of `(a | (b | c))`. Anything but such a choice is its own only member.
    pub fn members(&self) -> Vec<&Expr> {
        match &self.kind {
            ExprKind::Group(choice)
                if choice.is_plain()
                    && choice.alternatives.iter().all(|each| each.terms.len() == 1) =>
            {
                choice.alternatives.iter().flat_map(|each| each.terms[0].members()).collect_vec()
            }
            _ => vec![self],
        }
    }

    /// How many parts it has once its counts are written out.
    pub fn size(&self) -> usize {
        let copies = if let ExprKind::Counted(_, times) = self.kind { times.copies() } else { 1 };
        let mut size = 1usize;
        self.for_each_part(&mut |part| {
            size = size.saturating_add(part.size().saturating_mul(copies))
        });
        size
    }

    /// Visits it and everything in it, in source order.
    pub fn walk<'s>(&'s self, visit: &mut dyn FnMut(&'s Expr)) {
        visit(self);
        self.for_each_part(&mut |part| part.walk(visit));
    }

    /// Visits what it is directly made of.
    pub fn for_each_part<'s>(&'s self, visit: &mut dyn FnMut(&'s Expr)) {
        use ExprKind::{And, Counted, Group, Instance, Labelled, Not, Repeat, Separated};
        match &self.kind {
            Group(choice) => choice.alternatives.iter().flat_map(|it| &it.terms).for_each(visit),
            Instance(_, arguments) => arguments.iter().for_each(visit),
            Repeat(it, _) | Counted(it, _) | Labelled(_, it) | Not(it) | And(it) => visit(it),
            Separated { item, separator, .. } => {
                visit(item);
                visit(separator);
            }
            _ => {}
        }
    }

    pub fn for_each_part_mut<'s>(&'s mut self, visit: &mut dyn FnMut(&'s mut Expr)) {
        use ExprKind::{And, Counted, Group, Instance, Labelled, Not, Repeat, Separated};
        match &mut self.kind {
            Group(it) => it.alternatives.iter_mut().flat_map(|it| &mut it.terms).for_each(visit),
            Instance(_, arguments) => arguments.iter_mut().for_each(visit),
            Repeat(it, _) | Counted(it, _) | Labelled(_, it) | Not(it) | And(it) => visit(it),
            Separated { item, separator, .. } => {
                visit(item);
                visit(separator);
            }
            _ => {}
        }
    }
}
