//! A grammar as it was written, with every name resolved.

mod gaps;

use proc_macro2::TokenStream;

use crate::diagnostic::{Place, Span};
use crate::runtime::Order;

pub use gaps::{Class, Condition, Gaps, Test, Variants};

/// Declares a 32-bit index, and lets a `Vec` of its items be indexed by it.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident for $item:ty) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            pub fn new(index: usize) -> Self {
                $name(index as u32)
            }

            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::ops::Index<$name> for Vec<$item> {
            type Output = $item;
            fn index(&self, id: $name) -> &$item {
                &self.as_slice()[id.0 as usize]
            }
        }

        impl std::ops::IndexMut<$name> for Vec<$item> {
            fn index_mut(&mut self, id: $name) -> &mut $item {
                &mut self.as_mut_slice()[id.0 as usize]
            }
        }
    };
}
pub(crate) use id;

id!(
    /// Also the token's kind at run time.
    TokenId for Token
);
id!(RuleId for Rule);
id!(AlternativeId for Alternative);
id!(GroupId for Group);
id!(ComponentId for Component);

impl TokenId {
    /// The end of the input, which is the first token of every grammar.
    pub const END: TokenId = TokenId(crate::runtime::END.0);
}

#[derive(Clone)]
pub struct Grammar {
    pub module: Module,
    /// Declared and inline tokens. Of two patterns, the earlier here wins a tie.
    pub tokens: Vec<Token>,
    /// The module's, then those of `#[skip(…)]`.
    pub skips: Vec<Matcher>,
    pub gaps: Gaps,
    /// Rules and diagram entries in source order, and then the instances.
    pub rules: Vec<Rule>,
    /// The alternatives of all rules, entries and groups.
    pub alternatives: Vec<Alternative>,
    pub groups: Vec<Group>,
    pub components: Vec<Component>,
    /// By item, and empty unless an editor has asked.
    pub mentions: Vec<Mentions>,
}

/// The names in one item of the notation.
#[derive(Clone)]
pub struct Mentions {
    pub defined: Vec<Name>,
    pub parameters: Vec<Name>,
    /// Only those that are defined.
    pub used: Vec<Name>,
}

/// An identifier, without any `r#`.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// The module line.
#[derive(Clone)]
pub struct Module {
    pub name: Name,
    pub visibility: TokenStream,
    pub docs: Vec<String>,
    pub derives: Vec<syn::Path>,
    /// Whole attributes, such as `#[allow(…)]`, that go on the generated module as they are.
    pub attributes: Vec<TokenStream>,
    /// The path in `#[runtime(…)]`.
    pub runtime: Option<syn::Path>,
    pub ignore_case: bool,
    pub owned: bool,
    /// Where `#[scannerless]` stands.
    pub scannerless: Option<Span>,
    pub ambiguous: bool,
    /// Where `#[unambiguous]` stands.
    pub unambiguous: Option<Span>,
    /// The `Tok` of `mod name<Tok>`.
    pub item_type: Option<syn::Type>,
    /// The `env: &mut Env` of `mod name(env: &mut Env)`.
    pub state: Option<(syn::Ident, syn::Type)>,
}

#[derive(Clone)]
pub struct Token {
    /// None for a literal or pattern that is only written inline.
    pub name: Option<Name>,
    /// How messages call it: its `#[name]`, else `"+"`, `Num`, `r"[a-z]"` or `end of input`.
    pub display: String,
    pub docs: Vec<String>,
    pub place: Place,
    /// Whether a rule or a diagram names it, perhaps in a `!`. Others are only parts of tokens.
    pub in_rule: bool,
    pub kind: TokenKind,
    /// Its own `#[ignore_case]`.
    pub ignore_case: bool,
    pub soft: Option<Soft>,
    pub overlap_of: Option<Overlap>,
    pub value: Option<TokenValue>,
}

/// The `-> Type` of a token, and its `=> { code }` with the braces.
#[derive(Clone)]
pub struct TokenValue {
    pub output: syn::Type,
    pub action: proc_macro2::Group,
}

/// A token's `#[soft(…)]`.
#[derive(Clone)]
pub struct Soft {
    pub span: Span,
    /// The literals that are listed, and where.
    pub words: Vec<(TokenId, Place)>,
    /// Where `keywords` is listed.
    pub keywords: Option<Span>,
}

/// Says that a token is made up, for the places where a soft word and its token both match.
#[derive(Clone, Copy)]
pub struct Overlap {
    pub literal: TokenId,
    pub token: TokenId,
}

#[derive(Clone)]
pub enum TokenKind {
    End,
    /// `@indent`, `@dedent`, or the marker of a scope.
    Empty,
    Text(Matcher),
    /// A Rust pattern over the user's items, perhaps with a guard, and the literal that names it.
    Item {
        pattern: TokenStream,
        literal: Option<String>,
    },
}

/// How a token or a skip matches text.
#[derive(Clone)]
pub struct Matcher {
    pub pattern: Pattern,
    /// The pattern of a closing `!`.
    pub not_before: Option<Pattern>,
    /// `- keywords`
    pub minus_keywords: bool,
    /// `- ("if" | "else")`
    pub minus_words: Vec<String>,
    pub then: Option<syn::Path>,
    pub immediate: bool,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    Literal(String),
    /// Source text in the syntax of the `regex` crate, not yet checked.
    Regex(String),
    Nested {
        open: String,
        close: String,
    },
    /// Another token. These never form a cycle.
    Token(TokenId),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat(Box<Pattern>, Repeat),
    Counted(Box<Pattern>, Times),
    Separated {
        item: Box<Pattern>,
        separator: Box<Pattern>,
        trailing: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    Optional,
    ZeroOrMore,
    OneOrMore,
}

/// `{3}`, `{2,4}` or `{2,}`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Times {
    pub min: u32,
    pub max: Option<u32>,
}

impl Times {
    /// How often the item is written out. Without a `max`, the last copy is repeated.
    pub fn copies(self) -> usize {
        self.max.unwrap_or(self.min).max(1) as usize
    }
}

impl std::fmt::Display for Times {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.max {
            Some(max) if max == self.min => write!(out, "{{{max}}}"),
            Some(max) => write!(out, "{{{},{max}}}", self.min),
            None => write!(out, "{{{},}}", self.min),
        }
    }
}

#[derive(Clone)]
pub struct Rule {
    pub name: Name,
    /// Its `#[name]`.
    pub display: Option<String>,
    pub docs: Vec<String>,
    pub public: bool,
    pub ambiguous: bool,
    /// The type after `->`.
    pub output: Option<syn::Type>,
    /// A diagram's entry has one.
    pub alternatives: Vec<AlternativeId>,
    /// The associativity of each level, tightest first. Never empty.
    pub levels: Vec<Option<Associativity>>,
    /// The token that a match of it is, if it is a leaf rule. `leaves/` makes those up.
    pub leaf: Option<TokenId>,
    /// For an instance, whose name is `List<Expr, ",">`: what its type is named after, `ListExpr`.
    pub stem: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
}

impl Associativity {
    pub fn attribute(self) -> &'static str {
        match self {
            Associativity::Left => "#[left]",
            Associativity::Right => "#[right]",
            Associativity::None => "#[nonassoc]",
        }
    }
}

/// What an alternative belongs to, and so what has a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Owner {
    Rule(RuleId),
    Group(GroupId),
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub owner: Owner,
    pub body: Body,
    /// An index into its rule's `levels`.
    pub level: usize,
    pub preferred: bool,
    /// The message of its `#[error]`.
    pub error: Option<String>,
    pub docs: Vec<String>,
    /// `=> Name`
    pub variant: Option<Name>,
    /// `=> { code }`, with the braces.
    pub action: Option<proc_macro2::Group>,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub enum Body {
    Expr(Expr),
    /// `starts` index the component's nodes.
    Entry {
        component: ComponentId,
        starts: Vec<usize>,
    },
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Leaf(Leaf),
    /// A labelled group with a type of its own.
    Group(GroupId),
    Not(Vec<TokenId>),
    If(Condition),
    /// `()` is the empty sequence.
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat(Box<Expr>, Repeat),
    /// The item, once for each of [`Times::copies`], since a group can stand in only one place.
    Counted(Vec<Expr>, Times),
    /// What came from an inline rule with a `#[skip(…)]`, and that rule's index in [`Gaps::inline_scopes`].
    Scoped(Box<Expr>, usize),
    Separated {
        item: Box<Expr>,
        separator: Box<Expr>,
        trailing: bool,
    },
}

/// One use of a symbol. A label on a repetition, a list or a choice of tokens is on its leaves.
#[derive(Clone, Debug)]
pub struct Leaf {
    pub symbol: Symbol,
    pub label: Option<Name>,
    pub written_as: WrittenAs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Token(TokenId),
    Rule(RuleId),
}

/// How a leaf was written. After `token Plus = "+";`, `Plus` and `"+"` are one token.
#[derive(Clone, Debug)]
pub enum WrittenAs {
    Name(Name),
    Literal(String),
    Pattern,
    /// `@newline`, `@indent` or `@dedent`
    Layout,
}

#[derive(Clone)]
pub struct Group {
    pub label: Name,
    /// The alternative that it stands in.
    pub parent: AlternativeId,
    pub output: Option<syn::Type>,
    pub alternatives: Vec<AlternativeId>,
    /// The earlier group that it repeats, as in `x:(A B){2}`, and whose type it has.
    pub copy_of: Option<GroupId>,
}

/// One `diagram { … }`.
#[derive(Clone, Debug)]
pub struct Component {
    pub docs: Vec<String>,
    pub place: Place,
    pub nodes: Vec<ComponentNode>,
    /// In source order, which is their priority.
    pub arcs: Vec<ComponentArc>,
}

#[derive(Clone, Debug)]
pub struct ComponentNode {
    /// `1` or `'more`.
    pub name: Name,
    pub exit: bool,
}

#[derive(Clone, Debug)]
pub struct ComponentArc {
    pub from: usize,
    pub to: usize,
    /// A leaf, a condition, or the empty sequence.
    pub carries: Expr,
}

impl Grammar {
    pub fn rule_ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len()).map(RuleId::new)
    }

    pub fn start_rules(&self) -> impl Iterator<Item = RuleId> + '_ {
        self.rule_ids().filter(|&rule| self.rules[rule].public)
    }

    pub fn alternative_ids(&self) -> impl Iterator<Item = AlternativeId> + use<> {
        (0..self.alternatives.len()).map(AlternativeId::new)
    }

    /// Every rule, then every group.
    pub fn owners(&self) -> impl Iterator<Item = Owner> + use<> {
        let groups = (0..self.groups.len()).map(GroupId::new).map(Owner::Group);
        self.rule_ids().map(Owner::Rule).chain(groups)
    }

    /// An owner's position in [`Grammar::owners`].
    pub fn owner_index(&self, owner: Owner) -> usize {
        match owner {
            Owner::Rule(rule) => rule.index(),
            Owner::Group(group) => self.rules.len() + group.index(),
        }
    }

    /// A rule's name, or a group's label.
    pub fn name_of(&self, owner: Owner) -> &str {
        match owner {
            Owner::Rule(rule) => &self.rules[rule].name.text,
            Owner::Group(group) => &self.groups[group].label.text,
        }
    }

    pub fn alternatives_of(&self, owner: Owner) -> &[AlternativeId] {
        match owner {
            Owner::Rule(rule) => &self.rules[rule].alternatives,
            Owner::Group(group) => &self.groups[group].alternatives,
        }
    }

    /// The same alternatives, tightest first. Those that a `|=` added stand last in their rule.
    pub fn by_level(&self, alternatives: &[AlternativeId]) -> Vec<AlternativeId> {
        let mut ordered = alternatives.to_vec();
        ordered.order_by_key(|&id| (self.alternatives[id].level, id));
        ordered
    }

    /// The owner whose type it has, which is itself unless it is a copy of a group.
    pub fn original(&self, owner: Owner) -> Owner {
        match owner {
            Owner::Group(group) => self.groups[group].copy_of.map_or(owner, Owner::Group),
            Owner::Rule(_) => owner,
        }
    }

    /// The type that the owner's actions yield, if it has any.
    pub fn output_of(&self, owner: Owner) -> Option<&syn::Type> {
        match owner {
            Owner::Rule(rule) => self.rules[rule].output.as_ref(),
            Owner::Group(group) => self.groups[group].output.as_ref(),
        }
    }

    /// The token that a leaf rule stands for.
    pub fn leaf_of(&self, owner: Owner) -> Option<TokenId> {
        match owner {
            Owner::Rule(rule) => self.rules[rule].leaf,
            Owner::Group(_) => None,
        }
    }

    /// Whether a literal matches in any case.
    pub fn ignores_case(&self, literal: TokenId) -> bool {
        self.module.ignore_case || self.tokens[literal].ignore_case
    }

    /// The rule's own alternative that an alternative is, or is written in.
    pub fn outermost(&self, mut alternative: AlternativeId) -> AlternativeId {
        while let Owner::Group(group) = self.alternatives[alternative].owner {
            alternative = self.groups[group].parent;
        }
        alternative
    }

    /// The rule that an alternative is written in, through any groups.
    pub fn rule_of(&self, mut alternative: AlternativeId) -> RuleId {
        loop {
            match self.alternatives[alternative].owner {
                Owner::Rule(rule) => return rule,
                Owner::Group(group) => alternative = self.groups[group].parent,
            }
        }
    }
}

impl Component {
    /// By node: whether one of `starts` leads to it.
    pub fn reached_from(&self, starts: impl IntoIterator<Item = usize>) -> Vec<bool> {
        crate::graph::reachable(
            self.nodes.len(),
            starts,
            self.arcs.iter().map(|arc| (arc.from, arc.to)),
        )
    }
}

impl Matcher {
    /// With no conditions.
    pub fn new(kind: PatternKind, place: Place) -> Matcher {
        Matcher {
            pattern: Pattern { kind, place },
            not_before: None,
            minus_keywords: false,
            minus_words: Vec::new(),
            then: None,
            immediate: false,
        }
    }
}

impl Rule {
    /// With no attributes, and no alternatives yet.
    pub fn new(name: Name) -> Rule {
        Rule {
            name,
            display: None,
            docs: Vec::new(),
            public: false,
            ambiguous: false,
            output: None,
            alternatives: Vec::new(),
            levels: vec![None],
            leaf: None,
            stem: None,
        }
    }

    /// What trees call it. An instance has the bare name of its template.
    pub fn name_in_trees(&self) -> &str {
        let name = &self.name.text;
        name.split_once('<').filter(|_| self.stem.is_some()).map_or(name, |(bare, _)| bare)
    }
}

impl Token {
    /// With no name or attributes, and in no rule yet.
    pub fn new(display: String, place: Place, kind: TokenKind) -> Token {
        Token {
            name: None,
            display,
            docs: Vec::new(),
            place,
            in_rule: false,
            kind,
            ignore_case: false,
            soft: None,
            overlap_of: None,
            value: None,
        }
    }

    /// As a rule would refer to it: its name, or else its literal or pattern.
    pub fn written(&self) -> &str {
        self.name.as_ref().map_or(&self.display, |name| &name.text)
    }

    /// Its text, if it is defined as one literal and nothing more.
    pub fn literal(&self) -> Option<&str> {
        match &self.kind {
            TokenKind::Text(Matcher {
                pattern: Pattern { kind: PatternKind::Literal(text), .. },
                not_before: None,
                then: None,
                ..
            }) => Some(text),
            TokenKind::Item { literal, .. } => literal.as_deref(),
            _ => None,
        }
    }
}

impl Alternative {
    /// With no attributes and no ending.
    pub fn new(owner: Owner, body: Body, place: Place) -> Alternative {
        let (docs, error, variant, action) = (Vec::new(), None, None, None);
        Alternative { owner, body, level: 0, preferred: false, error, docs, variant, action, place }
    }

    /// Its leaf, if it is exactly one unlabelled, unrepeated symbol, not counting any condition.
    /// A token of layout is kept only if it is labelled, so it is never that leaf.
    pub fn lone(&self) -> Option<&Leaf> {
        fn flatten<'g>(expr: &'g Expr, parts: &mut Vec<&'g ExprKind>) {
            match &expr.kind {
                ExprKind::Sequence(items) => items.iter().for_each(|item| flatten(item, parts)),
                ExprKind::Scoped(inner, _) => flatten(inner, parts),
                ExprKind::Not(_) | ExprKind::If(_) => {}
                other => parts.push(other),
            }
        }
        let Body::Expr(expr) = &self.body else { return None };
        let mut parts = Vec::new();
        flatten(expr, &mut parts);
        match parts[..] {
            [ExprKind::Leaf(leaf)]
                if leaf.label.is_none() && !matches!(leaf.written_as, WrittenAs::Layout) =>
            {
                Some(leaf)
            }
            _ => None,
        }
    }
}
