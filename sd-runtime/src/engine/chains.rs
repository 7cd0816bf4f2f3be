//! Remembers the moves that one token causes. The parser is correct without this file.
//!
//! To find a move takes up to seven reads, each waiting for the last, in tables that may be too large
//! for the processor's caches. A *chain* has the moves that follow from a state, a token and the entry
//! of the innermost call, and takes one read. It ends before anything rare, which is left to `steps`.

use alloc::vec::Vec;
use core::mem::{replace, take};

use super::{Cursor, Making, Run};
use crate::ids::{AlternativeId, EntryId, SetId, SiteId, SiteOffset, StateId, TokenId};
use crate::scan::END;
use crate::stop::Outcome;
use crate::tables::{Move, Site, State, Tables};

/// A shorter parse would make most chains for one use.
const TOKENS_BEFORE_CHAINS: usize = 4096;
const FEWEST_SLOTS: usize = 1024;
const MOST_SLOTS: usize = 65536;
/// With its cause, a chain fills one line of the cache.
const LINKS: usize = 4;

/// A move, and the state that it leads to.
#[derive(Clone, Copy)]
enum Link {
    Shift {
        recorded: bool,
        to: StateId,
        candidates: SetId,
    },
    Call {
        recorded: bool,
        site: SiteId,
        to: StateId,
    },
    /// A call, a plain reduction and a return.
    Empty {
        alternative: AlternativeId,
        to: StateId,
    },
    /// A reduction, unless its node is empty.
    Reduce {
        is_plain: bool,
        alternative: AlternativeId,
        to: StateId,
    },
    /// It ends the chain, since the caller is not known.
    Return {
        site_offset: SiteOffset,
    },
    /// Another chain goes on.
    Next,
    /// The table steps make the next move.
    Stop,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Cause {
    state: StateId,
    token: TokenId,
    entry: EntryId,
}

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Chain {
    cause: Cause,
    links: [Link; LINKS],
}

impl Chain {
    const NONE: Chain = Chain {
        cause: Cause { state: StateId::NONE, token: END, entry: EntryId::NONE },
        links: [Link::Next; LINKS],
    };

    fn new(tables: &Tables<'_>, cause: Cause) -> Chain {
        let Cause { mut state, token, mut entry } = cause;
        let (mut links, mut has_shifted) = ([Link::Next; LINKS], false);
        for link in &mut links {
            let info = tables.state(state);
            if has_shifted && !info.is(State::FORCED) {
                break;
            }
            *link = match tables.forced_or_only_move(info, token) {
                Ok(Move::Shift { to, recorded }) if token != END => {
                    has_shifted = true;
                    Link::Shift { recorded, to, candidates: tables.state(to).candidates }
                }
                Ok(Move::Call { site, start }) if !tables.site(site).is(Site::DEFERRED) => {
                    let called = tables.site(site);
                    match empty_match(tables, called, start, token).filter(|_| !has_shifted) {
                        Some(alternative) => Link::Empty { alternative, to: called.to },
                        None => {
                            entry = called.entry;
                            Link::Call { recorded: called.is(Site::RECORDED), site, to: start }
                        }
                    }
                }
                Ok(Move::Reduce { alternative, kind }) => {
                    let to = tables.after_reduction(entry, kind);
                    Link::Reduce { is_plain: tables.is_plain(alternative), alternative, to }
                }
                Ok(Move::Return { site_offset }) => Link::Return { site_offset },
                _ => Link::Stop,
            };
            state = match *link {
                Link::Shift { to, .. }
                | Link::Call { to, .. }
                | Link::Empty { to, .. }
                | Link::Reduce { to, .. } => to,
                Link::Return { .. } | Link::Next | Link::Stop => break,
            };
        }
        Chain { cause, links }
    }
}

/// The alternative, if a call makes one plain node without children and leaves no other trace.
fn empty_match(
    tables: &Tables<'_>,
    site: &Site,
    start: StateId,
    token: TokenId,
) -> Option<AlternativeId> {
    let only_move = |state| tables.forced_or_only_move(tables.state(state), token).ok();
    let Move::Reduce { alternative, kind } = only_move(start)? else { return None };
    let next = only_move(tables.after_reduction(site.entry, kind))?;
    let returns = next == Move::Return { site_offset: SiteOffset(0) };
    (returns && tables.is_plain(alternative) && !site.is(Site::RECORDED | Site::UNION))
        .then_some(alternative)
}

/// A new chain takes the place of the one that has its hash.
#[derive(Default)]
pub(super) struct Chains {
    /// None, or a power of two.
    slots: Vec<Chain>,
    /// How many have been made in this run, since there were last more slots.
    made: usize,
    /// The address of the states that they are for.
    states: usize,
}

impl Chains {
    /// Keeps those of earlier runs on the same tables.
    pub fn begin(&mut self, tables: &Tables<'_>) {
        let states = tables.states.as_ptr().addr();
        if replace(&mut self.states, states) != states {
            self.slots.clear();
        }
        self.made = 0;
    }

    #[inline(always)]
    fn get(&mut self, tables: &Tables<'_>, cause: Cause) -> &Chain {
        let index = self.index(cause);
        if self.slots.get(index).is_some_and(|chain| chain.cause == cause) {
            return &self.slots[index];
        }
        self.make(tables, cause)
    }

    #[inline(always)]
    fn index(&self, Cause { state, token, entry }: Cause) -> usize {
        let key = u64::from(state.0 ^ entry.0 << 16) | u64::from(token.0) << 32;
        (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 48) as usize & self.slots.len().wrapping_sub(1)
    }

    #[inline(never)]
    fn make(&mut self, tables: &Tables<'_>, cause: Cause) -> &Chain {
        self.made += 1;
        if self.made > self.slots.len() / 2 && self.slots.len() < MOST_SLOTS {
            let count = (4 * self.slots.len()).max(FEWEST_SLOTS);
            for chain in replace(&mut self.slots, alloc::vec![Chain::NONE; count]) {
                if chain.cause != Chain::NONE.cause {
                    self.put(chain);
                }
            }
            self.made = 0;
        }
        self.put(Chain::new(tables, cause))
    }

    fn put(&mut self, chain: Chain) -> &Chain {
        let index = self.index(chain.cause);
        self.slots[index] = chain;
        &self.slots[index]
    }
}

impl Run<'_> {
    pub(super) fn wants_chains(&self) -> bool {
        !self.engine.chains.slots.is_empty()
            || self.taken() >= TOKENS_BEFORE_CHAINS
            || self.engine.always_follows_chains
    }

    /// Stops where the table steps must make a move, or find the next token.
    #[inline(never)]
    pub(super) fn follow_chains_for<const TARGET: u8>(&mut self, cursor: &mut Cursor) -> Outcome {
        let mut chains = take(&mut self.engine.chains);
        let outcome = self.follow(&mut chains, cursor, Making::ALL[TARGET as usize]);
        self.engine.chains = chains;
        outcome
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn follow(&mut self, chains: &mut Chains, cursor: &mut Cursor, target: Making) -> Outcome {
        let tables = self.tables;
        while let Some(frame) = self.engine.frames.last() {
            let entry = tables.site(frame.site).entry;
            let cause = Cause { state: cursor.state, token: cursor.next.kind, entry };
            for link in &chains.get(tables, cause).links {
                match *link {
                    Link::Shift { recorded, to, candidates } => {
                        self.add_token(cursor, target, recorded);
                        cursor.shift();
                        cursor.state = to;
                        if !self.scan(cursor, candidates) {
                            return Ok(());
                        }
                    }
                    Link::Call { recorded, site, to } => {
                        self.enter(cursor, target, site, recorded);
                        cursor.state = to;
                    }
                    Link::Empty { alternative, to } => {
                        if !self.add_empty_child(cursor, target, alternative)? {
                            return Ok(());
                        }
                        cursor.state = to;
                    }
                    Link::Reduce { is_plain, alternative, to } => {
                        if cursor.start >= cursor.end {
                            return Ok(());
                        }
                        self.make_nodes(cursor, target, alternative, is_plain, cursor.span())?;
                        cursor.state = to;
                    }
                    Link::Return { .. } if self.ends_a_deferred_call(target) => return Ok(()),
                    Link::Return { site_offset } => {
                        let site = self.leave(cursor, target)?;
                        cursor.state = tables.site(site + site_offset).to;
                        break;
                    }
                    Link::Next => break,
                    Link::Stop => return Ok(()),
                }
            }
        }
        Ok(())
    }
}
