//! Gives each gap to the scope that owns it.
//!
//! A gap belongs to the innermost match that has tokens on both sides of it. So a rule has states for
//! each scope that it is called in, and those that come after its first token refuse the gaps that the
//! scope does not allow. A rule that can be empty is called in two ways, since a gap goes past an empty
//! match: once for the matches that have a token, and once for those that have none.
//!
//! An inline rule has no states of its own. Its arcs carry its scope, and an item counts how many of
//! the scopes around its arc have a token. The innermost of those owns the next gap.

use crate::bits::TokenSet;
use crate::collections::CollectVec;
use crate::diagnostic::{Diagnostic, Place};
use crate::model::{Grammar, Owner};
use crate::written::{Child, Lengths, Written};

/// The way in which an owner is called.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    /// In this scope, and it must take a token. Without scopes, all calls are in the first, and need not.
    In(usize),
    Empty,
}

impl Setting {
    pub fn index(self) -> usize {
        match self {
            Setting::In(scope) => 2 * scope,
            Setting::Empty => 1,
        }
    }

    /// The setting inside the innermost of `scopes`, which lie in a match that has this one.
    pub fn within(self, scopes: &[usize]) -> Setting {
        match (self, scopes.last()) {
            (Setting::In(_), Some(&scope)) => Setting::In(scope),
            _ => self,
        }
    }
}

/// How far a match has come. Without scopes, it counts as begun throughout.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Progress {
    NoChild,
    NoToken,
    Begun,
}

pub struct Scopes {
    /// By owner.
    pub lengths: Vec<Lengths>,
    /// By scope: the tokens after a gap that it does not allow.
    pub refused: Vec<TokenSet>,
}

impl Scopes {
    pub fn new(grammar: &Grammar, written: &Written) -> Option<Scopes> {
        let count = grammar.gaps.scopes.len();
        let refused = (0..count).map(|scope| grammar.gaps.refused_by(scope, false)).collect_vec();
        (count > 0).then(|| Scopes { lengths: written.lengths(grammar), refused })
    }

    /// The ways to call an owner from a match that has this setting.
    pub fn calls(&self, grammar: &Grammar, owner: Owner, from: Setting) -> Vec<Setting> {
        let lengths = self.lengths[grammar.owner_index(owner)];
        let filled = match (from, owner) {
            (Setting::In(scope), Owner::Rule(rule)) => Some(grammar.gaps.scope_of(rule, scope)),
            (Setting::In(scope), Owner::Group(_)) => Some(scope),
            (Setting::Empty, _) => None,
        };
        let filled = filled.filter(|_| lengths.can_be_filled).map(Setting::In);
        filled.into_iter().chain(lengths.can_be_empty.then_some(Setting::Empty)).collect_vec()
    }

    pub fn can_be_filled(&self, grammar: &Grammar, child: Child) -> bool {
        child.owner().is_none_or(|owner| self.lengths[grammar.owner_index(owner)].can_be_filled)
    }
}

/// Left recursion is a loop, so the operand has been read before the inline rule is known to hold it.
pub fn scoped_left_operand(place: Place, rule: &str) -> Diagnostic {
    let message =
        format!("an `#[inline]` rule with a `#[skip(…)]` cannot start `{rule}` with `{rule}`");
    Diagnostic::error(place, message)
        .note(format!("this `{rule}` would have other skips than the one that it starts"))
        .help(format!("move it out of the inline rule, or give `{rule}` a `#[skip(…)]` of its own"))
}
