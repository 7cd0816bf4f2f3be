//! Asks the real stack what a token would lead to, without changing anything.

use alloc::vec::Vec;

use crate::gll::Frame;
use crate::ids::{SiteId, StateId, TokenId};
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
    sites: &mut Vec<SiteId>,
    mut state: StateId,
    token: TokenId,
    far_enough: impl Fn(usize) -> bool,
) -> Outlook {
    let mut depth = frames.len();
    sites.clear();
    for _ in 0..MAX_MOVES {
        let innermost =
            |sites: &[SiteId]| sites.last().copied().unwrap_or_else(|| frames[depth - 1].site);
        state = match tables.only_move(state, token) {
            _ if far_enough(depth) => return Outlook::Reaches(depth),
            Err(choice) if choice.is_none() => return Outlook::Refuses,
            Err(_) => return Outlook::Forks,
            Ok(Move::Shift { .. }) => return Outlook::Reaches(depth),
            Ok(Move::Call { site, start }) => {
                sites.push(site);
                start
            }
            Ok(Move::Reduce { looseness, .. }) => {
                tables.after_reduction(tables.site(innermost(sites)).entry, looseness)
            }
            Ok(Move::Return { site_offset }) => {
                let site = innermost(sites);
                if sites.pop().is_none() {
                    depth -= 1;
                }
                tables.site(site + site_offset).to
            }
        };
    }
    Outlook::Forks
}
