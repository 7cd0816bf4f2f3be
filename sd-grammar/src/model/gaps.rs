//! What a grammar says about the *gap* before a token. `variants.rs` makes sets of tokens of it.

use super::{Grammar, Matcher, RuleId, TokenId};
use crate::collections::CollectVec;

/// A condition that is no `!` of tokens.
#[derive(Clone, Debug)]
pub enum Condition {
    /// `&("a" | B)`
    Before(Vec<TokenId>),
    /// `@end`, or with `is_negated` `!@end`.
    At { test: Test, is_negated: bool },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    End,
    Adjacent,
    SameLine,
}

impl Test {
    pub const ALL: [Test; 3] = [Test::End, Test::Adjacent, Test::SameLine];

    /// What follows its `@`.
    pub fn name(self) -> &'static str {
        match self {
            Test::End => "end",
            Test::Adjacent => "adjacent",
            Test::SameLine => "same_line",
        }
    }
}

#[derive(Clone, Default)]
pub struct Gaps {
    pub newline: Option<TokenId>,
    pub indent: Option<TokenId>,
    pub dedent: Option<TokenId>,
    /// Whether some rule has a [`Condition`], and the tests in those.
    pub has_conditions: bool,
    pub tests: Vec<Test>,
    /// A bit for each skip of each scope, the module's first. Empty if no rule has other skips.
    pub scopes: Vec<u64>,
    /// The rules that have a `#[skip(…)]`, in order, each with its scope.
    pub scoped_rules: Vec<(RuleId, usize)>,
    /// By template: its scope, if it is an inline rule with a `#[skip(…)]`.
    pub inline_scopes: Vec<usize>,
    /// None until they have been added to the tokens, and where there are none.
    pub variants: Option<Variants>,
}

/// The tokens as written come first. They are followed by a copy for each further [`Class`], and then
/// by a marker for each scope.
#[derive(Clone)]
pub struct Variants {
    pub written_tokens: usize,
    pub classes: Vec<Class>,
    /// By [`Spacing`](crate::runtime::Spacing): the first class that has it. Spacings that no test tells apart share one.
    pub spacings: [usize; 3],
    /// The first class that `is_last`, or 0.
    pub last: usize,
}

/// A sort of gap.
#[derive(Clone, Copy)]
pub struct Class {
    /// As in [`Variants::spacings`].
    pub spacing: usize,
    /// Only empty tokens and skipped text are left.
    pub is_last: bool,
    /// A bit for each scope that allows it.
    pub permit: u64,
}

impl Gaps {
    /// Whether the scanner has to look at gaps.
    pub fn matter(&self) -> bool {
        self.newline.is_some()
            || !self.scopes.is_empty()
            || self.tests.iter().any(|&test| test != Test::End)
    }

    /// Whether something can rule a token out without naming it, as a `!` would.
    pub fn has_silent_guards(&self) -> bool {
        self.has_conditions || !self.scopes.is_empty()
    }

    /// The scope of a rule that is called in the scope `outer`.
    pub fn scope_of(&self, rule: RuleId, outer: usize) -> usize {
        let found = self.scoped_rules.binary_search_by_key(&rule, |scoped| scoped.0);
        found.map_or(outer, |index| self.scoped_rules[index].1)
    }

    pub fn is_layout(&self, token: TokenId) -> bool {
        self.newline == Some(token) || self.is_indentation(token)
    }

    pub fn is_indentation(&self, token: TokenId) -> bool {
        [self.indent, self.dedent].contains(&Some(token))
    }

    /// The token as written that `kind` is a variant of. A marker stays itself.
    pub fn base(&self, kind: TokenId) -> TokenId {
        match &self.variants {
            Some(it) if kind.index() < it.first_marker() => {
                TokenId::new(kind.index() % it.written_tokens)
            }
            _ => kind,
        }
    }

    pub fn class(&self, kind: TokenId) -> Option<Class> {
        let variants = self.variants.as_ref()?;
        variants.classes.get(kind.index() / variants.written_tokens).copied()
    }

    /// The token that the tables name wherever the scope may own the next gap.
    pub fn marker(&self, scope: usize) -> TokenId {
        TokenId::new(self.variants.as_ref().map_or(0, Variants::first_marker) + scope)
    }
}

impl Variants {
    pub fn first_marker(&self) -> usize {
        self.written_tokens * self.classes.len()
    }
}

impl Grammar {
    pub fn skips_of(&self, scope: usize) -> Vec<&Matcher> {
        let is_in_force =
            |index: usize| self.gaps.scopes.get(scope).is_none_or(|it| it >> index & 1 != 0);
        self.skips
            .iter()
            .enumerate()
            .filter(|skip| is_in_force(skip.0))
            .map(|skip| skip.1)
            .collect_vec()
    }

    /// How many tokens there are without the variants and markers.
    pub fn written_tokens(&self) -> usize {
        self.gaps.variants.as_ref().map_or(self.tokens.len(), |it| it.written_tokens)
    }
}
