//! Knows which brackets are open, so that a message can point at one that is never closed.

use alloc::vec::Vec;

use super::words::literal;
use crate::scan::Lexeme;
use crate::tables::Tables;

const PAIRS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];

/// Each holds an index into `PAIRS`.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Opens(usize),
    Closes(usize),
    Neither,
}

pub(crate) struct Brackets {
    /// By kind of token.
    roles: Vec<Role>,
    open: Vec<Lexeme>,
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
        let all: Vec<Role> = (0..tables.token_count).map(role).collect();
        let if_paired = |role: &Role| match *role {
            Role::Opens(pair) if all.contains(&Role::Closes(pair)) => *role,
            Role::Closes(pair) if all.contains(&Role::Opens(pair)) => *role,
            _ => Role::Neither,
        };
        Brackets { roles: all.iter().map(if_paired).collect(), open: Vec::new() }
    }

    fn role(&self, kind: u32) -> Role {
        self.roles.get(kind as usize).copied().unwrap_or(Role::Neither)
    }

    pub fn opens(&self, kind: u32) -> bool {
        matches!(self.role(kind), Role::Opens(_))
    }

    pub fn pass(&mut self, token: Lexeme) {
        match self.role(token.kind) {
            Role::Opens(_) => self.open.push(token),
            Role::Closes(_) => drop(self.open.pop()),
            Role::Neither => {}
        }
    }

    /// The innermost bracket that would be open if `more` tokens were passed.
    pub fn innermost(&self, more: &[Lexeme]) -> Option<Lexeme> {
        let mut closed = 0;
        for &token in more.iter().rev() {
            match self.role(token.kind) {
                Role::Opens(_) if closed == 0 => return Some(token),
                Role::Opens(_) => closed -= 1,
                Role::Closes(_) => closed += 1,
                Role::Neither => {}
            }
        }
        self.open.iter().rev().nth(closed).copied()
    }

    /// Whether the tokens ahead close `opener`. `None` if they run out first.
    pub(super) fn is_closed(&self, opener: u32, ahead: impl Iterator<Item = u32>) -> Option<bool> {
        let mut depth = 0;
        for kind in ahead {
            match self.role(kind) {
                Role::Opens(_) => depth += 1,
                Role::Closes(pair) if depth == 0 => {
                    return Some(self.role(opener) == Role::Opens(pair));
                }
                Role::Closes(_) => depth -= 1,
                Role::Neither => {}
            }
        }
        None
    }
}
