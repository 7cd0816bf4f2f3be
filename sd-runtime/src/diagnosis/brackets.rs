//! Counts brackets ahead, so that a message can point at one that is never closed.

use alloc::vec::Vec;

use crate::collections::CollectVec;
use crate::error::literal;
use crate::ids::TokenId;
use crate::scan::{END, Lexeme};
use crate::tables::Tables;

const PAIRS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];

/// Each holds an index into `PAIRS`.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Opens(usize),
    Closes(usize),
    Neither,
}

/// What is known of a bracket whose closer is missing.
pub(super) enum Fate {
    NeverClosed,
    /// It is still open at this closer of a bracket around it, and the input goes on too far to
    /// say more.
    OpenAt(Lexeme),
}

pub(super) struct Brackets {
    /// By kind of token.
    roles: Vec<Role>,
    /// By kind of token and by pair, how many it opens less how many it closes: -2 for `"]]"`.
    balances: Vec<[isize; PAIRS.len()]>,
}

impl Brackets {
    /// A literal such as `"${"` counts as the bracket in it, if some other literal closes that.
    pub fn new(tables: &Tables<'_>) -> Brackets {
        let role = |kind| {
            let text = literal(tables, kind).unwrap_or_default();
            let opens = PAIRS.iter().position(|pair| text.contains(pair.0));
            match (opens, PAIRS.iter().position(|pair| text.contains(pair.1))) {
                (Some(pair), None) => Role::Opens(pair),
                (None, Some(pair)) => Role::Closes(pair),
                _ => Role::Neither,
            }
        };
        let all: Vec<Role> = (0..tables.token_count).map(TokenId).map(role).collect_vec();
        let if_paired = |role: &Role| match *role {
            Role::Opens(pair) if all.contains(&Role::Closes(pair)) => *role,
            Role::Closes(pair) if all.contains(&Role::Opens(pair)) => *role,
            _ => Role::Neither,
        };
        let balance = |kind| {
            let text = literal(tables, kind).unwrap_or_default();
            let count = |bracket| text.matches(bracket).count() as isize;
            PAIRS.map(|(opener, closer)| count(opener) - count(closer))
        };
        let balances = (0..tables.token_count).map(TokenId).map(balance).collect_vec();
        Brackets { roles: all.iter().map(if_paired).collect_vec(), balances }
    }

    fn role(&self, kind: TokenId) -> Role {
        self.roles.get(kind.index()).copied().unwrap_or(Role::Neither)
    }

    pub fn opens(&self, kind: TokenId) -> bool {
        matches!(self.role(kind), Role::Opens(_))
    }

    pub fn closes(&self, kind: TokenId) -> bool {
        matches!(self.role(kind), Role::Closes(_))
    }

    /// The innermost of the `open` brackets, if the tokens `ahead` lack its closer. A closer of
    /// another sort does not prove that: it may be one too many, as in `{ f()); }`. So brackets of
    /// this sort must also come out short.
    pub fn left_open(
        &self,
        open: &[Lexeme],
        ahead: impl Iterator<Item = Lexeme>,
    ) -> Option<(Lexeme, Fate)> {
        let innermost = *open.last()?;
        let Role::Opens(sort) = self.role(innermost.kind) else { return None };
        let balance = |token: &Lexeme, pair: usize| {
            self.balances.get(token.kind.index()).map_or(0, |balances| balances[pair])
        };
        let around: [isize; PAIRS.len()] =
            core::array::from_fn(|pair| open.iter().map(|token| balance(token, pair)).sum());

        let (mut since, mut outer_closer) = ([0; PAIRS.len()], None);
        for token in ahead {
            if token.kind == END {
                return Some((innermost, Fate::NeverClosed));
            }
            for (pair, since) in since.iter_mut().enumerate() {
                *since += balance(&token, pair);
                if pair != sort && *since < 0 && around[pair] > 0 {
                    outer_closer.get_or_insert(token);
                }
            }
            let needed = if outer_closer.is_some() { around[sort] } else { 1 };
            if since[sort] + needed <= 0 {
                return None;
            }
        }
        Some((innermost, Fate::OpenAt(outer_closer?)))
    }
}
