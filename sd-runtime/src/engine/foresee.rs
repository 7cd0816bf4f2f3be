//! Asks the real stack what a token would lead to, without changing anything.

use alloc::vec::Vec;

use super::Frame;
use crate::tables::{Move, Tables};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outlook {
    /// The frame at this depth takes the token, itself or in a new call.
    Reaches(usize),
    Refuses,
    /// Only GLL can tell.
    Forks,
}

/// A longer walk is left to GLL, which remembers it: a token that is refused at the bottom of a deep
/// stack, again and again, would otherwise cost quadratic time.
const MAX_MOVES: usize = 200;

/// Stops early at a depth that is `far_enough`. `sites` is scratch space for new calls.
pub(super) fn foresee(
    tables: &Tables<'_>,
    frames: &[Frame],
    sites: &mut Vec<u32>,
    mut state: u32,
    token: u32,
    far_enough: impl Fn(usize) -> bool,
) -> Outlook {
    let mut depth = frames.len();
    sites.clear();
    for _ in 0..MAX_MOVES {
        let innermost =
            |sites: &[u32]| sites.last().copied().unwrap_or_else(|| frames[depth - 1].site);
        state = match tables.only_move(state, token) {
            _ if far_enough(depth) => return Outlook::Reaches(depth),
            Err(choice) if choice.is_none() => return Outlook::Refuses,
            Err(_) => return Outlook::Forks,
            Ok(Move::Shift(..)) => return Outlook::Reaches(depth),
            Ok(Move::Call(site, start)) => {
                sites.push(site);
                start
            }
            Ok(Move::Reduce(_, class)) => {
                tables.afters[(tables.sites[innermost(sites) as usize].entry + class) as usize]
            }
            Ok(Move::Return(flavor)) => {
                let site = innermost(sites);
                if sites.pop().is_none() {
                    depth -= 1;
                }
                tables.sites[(site + flavor) as usize].to
            }
        };
    }
    Outlook::Forks
}
