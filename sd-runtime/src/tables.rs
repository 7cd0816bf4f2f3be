//! A grammar as the engine reads it. Generated code holds these in a `static`.

use crate::scan::Lexicon;
use crate::token_set::TokenSet;

/// A *symbol* is a token's kind, or `token_count` plus the index of a rule or group.
#[derive(Clone, Copy)]
pub struct Tables<'a> {
    pub lexicon: Lexicon<'a>,
    pub token_count: u32,
    pub states: &'a [State],
    /// Rows of [`Choice`]s, which states share.
    pub choices: &'a [u32],
    pub moves: &'a [Move],
    pub sites: &'a [Site],
    /// For each entry in turn, the state after a reduction of each class. An entry's number is
    /// where its run starts.
    pub afters: &'a [u32],
    pub alternatives: &'a [Alternative],
    /// Token sets of `set_words` words each.
    pub sets: &'a [u64],
    pub set_words: u32,
    /// The tokens that a `!` names, sorted. Column `token_count + n` finds the `!`s of the nth.
    pub twins: &'a [u32],
    /// The alternatives as written. A node's arcs run from its index to an [`Arc::End`].
    pub arcs: &'a [Arc],
    /// The name of each symbol, then the `#[name]` of each rule and group or nothing, run together.
    pub names: &'a str,
    pub name_ends: &'a [u32],
    /// Whether a rule has several classes of node, or a `#[prefer]`.
    pub has_classes: bool,
    pub has_preferences: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct State {
    /// The choices for tokens `first..first + width` start at `row`.
    pub row: u32,
    pub first: u32,
    pub width: u32,
    pub moves: u32,
    pub candidates: u32,
    pub flags: u32,
}

impl State {
    /// No thread comes to it twice at one position, so GLL need not look for an earlier one.
    pub const SOLE: u32 = 1;
    /// It follows a reduction.
    pub const AFTER: u32 = 2;
    /// The generated code can take over here.
    pub const RESUMES: u32 = 4;

    #[inline]
    pub(crate) fn is(&self, flag: u32) -> bool {
        self.flags & flag != 0
    }
}

/// The run of a state's moves that one token selects. Zero is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choice(pub u32);

impl Choice {
    const NEEDS_GLL: u32 = 1 << 15;
    pub const MAX_COUNT: usize = (1 << 15) - 1;
    pub const MAX_OFFSET: usize = (1 << 16) - 1;

    pub fn new(offset: usize, count: usize, needs_gll: bool) -> Self {
        Choice((offset << 16 | count) as u32 | if needs_gll { Self::NEEDS_GLL } else { 0 })
    }

    #[inline]
    pub(crate) fn is_none(self) -> bool {
        self.0 == 0
    }

    #[inline]
    pub(crate) fn offset(self) -> u32 {
        self.0 >> 16
    }

    #[inline]
    pub(crate) fn count(self) -> u32 {
        self.0 & (Self::NEEDS_GLL - 1)
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Move {
    /// The next state, and whether the token is recorded.
    Shift(u32, bool),
    /// The site, and the callee's start state.
    Call(u32, u32),
    /// The alternative, and the class of its node.
    Reduce(u32, u32),
    /// The flavor.
    Return(u32),
}

/// Where a call returns to. A call with several flavors has one for each, in a row.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub to: u32,
    pub entry: u32,
    pub symbol: u32,
    pub flags: u32,
}

impl Site {
    pub const RECORDED: u32 = 1;
    /// The callee's values are built from its finished tree.
    pub const DEFERRED: u32 = 2;
    /// The call is right recursion: all that is left to the caller is one reduction and a return.
    pub const TAIL: u32 = 4;

    #[inline]
    pub(crate) fn is(&self, flag: u32) -> bool {
        self.flags & flag != 0
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Alternative {
    pub symbol: u32,
    /// Among its rule's alternatives.
    pub position: u32,
    /// Some site that calls its rule.
    pub site: u32,
    /// Its start node in `arcs`.
    pub written: u32,
    pub flags: u32,
}

impl Alternative {
    /// It belongs to a labelled group, and so makes a value but no node.
    pub const GROUP: u32 = 1;
    pub const PREFERRED: u32 = 2;
    /// Its fields are found by matching its children against `arcs`.
    pub const BY_PATH: u32 = 4;
    /// Its node is recorded, in case it becomes a left operand.
    pub const RECORDS_SELF: u32 = 8;
    /// The children of its groups are recorded among its own.
    pub const INLINES_GROUPS: u32 = 16;

    #[inline]
    pub(crate) fn is(&self, flag: u32) -> bool {
        self.flags & flag != 0
    }
}

/// A *key* is what a child is recorded under. The last number of each is the node it leads to.
#[derive(Clone, Copy, Debug)]
pub enum Arc {
    Empty(u32),
    /// The set of tokens that may not come next.
    Not(u32, u32),
    /// The symbol and the key.
    Child(u32, u32, u32),
    /// Enters the group whose [`Arc::Child`] is just before it.
    Enter(u32),
    /// The alternative that ends.
    Exit(u32, u32),
    End,
}

/// The key of a child that is not recorded.
pub const UNRECORDED: u32 = u32::MAX;

// Short ways to write the rows of a `static`.

pub const fn state([row, first, width, moves, candidates, flags]: [u32; 6]) -> State {
    State { row, first, width, moves, candidates, flags }
}

pub const fn site([to, entry, symbol, flags]: [u32; 4]) -> Site {
    Site { to, entry, symbol, flags }
}

pub const fn alternative([symbol, position, site, written, flags]: [u32; 5]) -> Alternative {
    Alternative { symbol, position, site, written, flags }
}

impl<'a> Tables<'a> {
    #[inline]
    pub(crate) fn choice(&self, state: &State, token: u32) -> Choice {
        let column = token.wrapping_sub(state.first);
        Choice(if column < state.width { self.choices[(state.row + column) as usize] } else { 0 })
    }

    /// The one move that `token` selects, or else the choice that says why there is not one.
    #[inline]
    pub(crate) fn only_move(&self, state: u32, token: u32) -> Result<Move, Choice> {
        let state = &self.states[state as usize];
        let choice = self.choice(state, token);
        if choice.0 & 0xffff == 1 {
            Ok(self.moves[(state.moves + choice.offset()) as usize])
        } else {
            Err(choice)
        }
    }

    #[inline]
    pub(crate) fn set(&self, index: u32) -> TokenSet<'a> {
        let start = (index * self.set_words) as usize;
        TokenSet(&self.sets[start..start + self.set_words as usize])
    }

    #[inline]
    pub(crate) fn candidates(&self, state: u32) -> TokenSet<'a> {
        self.set(self.states[state as usize].candidates)
    }

    pub(crate) fn twin(&self, token: u32) -> Option<u32> {
        self.twins.binary_search(&token).ok().map(|index| self.token_count + index as u32)
    }

    #[inline]
    pub(crate) fn alternative(&self, index: u32) -> &'a Alternative {
        &self.alternatives[index as usize]
    }

    pub(crate) fn name(&self, index: u32) -> &'a str {
        let start = index.checked_sub(1).map_or(0, |before| self.name_ends[before as usize]);
        &self.names[start as usize..self.name_ends[index as usize] as usize]
    }
}
