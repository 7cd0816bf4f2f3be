//! A grammar as the engine reads it. Generated code holds these tables in a `static`.
//!
//! A parser is in a [`State`]. The next token selects some of that state's [`Move`]s, and a move
//! leads to the next state.
//!
//! The tables may hold two machines with the same trees. The first is *merged*: where rules begin
//! alike, it reads them in one call until they differ, so that it forks less. The second makes the
//! calls that the grammar spells out, and serves to explain and repair a text.

use core::ops::Range;

use crate::ids::{
    AlternativeId, ArcId, EntryId, Key, NodeKind, SetId, SiteId, SiteOffset, StateId, Symbol,
    TokenId,
};
use crate::scan::{Lexicon, Question};
use crate::token_set::TokenSet;

#[derive(Clone, Copy)]
pub struct Tables<'a> {
    pub lexicon: Lexicon<'a>,
    pub token_count: u32,
    pub states: &'a [State],
    /// If there is a merged machine, its roots are the first states, and these are the other's.
    pub written_roots: &'a [u32],
    /// Rows that say where in `choices` each page of a state's is.
    pub pages: &'a [u32],
    /// Pages of [`Choice`]s for [`PAGE_TOKENS`] tokens each. States share equal pages.
    pub choices: &'a [u32],
    pub moves: &'a [Move],
    pub sites: &'a [Site],
    /// By entry, where its row of `afters` starts. The index wraps round.
    pub entries: &'a [u32],
    /// Rows of the state after a reduction, by [`NodeKind`]. They overlap where they have gaps.
    pub afters: &'a [u32],
    pub alternatives: &'a [Alternative],
    /// For each of the last `alternatives`, which are towers and describe their tops: its lowest
    /// alternative, and the rest of it.
    pub towers: &'a [[u32; 2]],
    /// Token sets of `set_words` words each.
    pub sets: &'a [u64],
    pub set_words: u32,
    /// The tokens that some `!` names, sorted. The nth has the twin `token_count + n`, which
    /// `is_viable` explains.
    pub twins: &'a [u32],
    pub arcs: &'a [WrittenArc],
    /// The name of each symbol, then the `#[name]` of each rule and group or nothing, then the name of
    /// each skip, run together.
    pub names: &'a str,
    pub name_ends: &'a [u32],
    /// Whether the nodes of some rule differ in [looseness](NodeKind).
    pub has_looseness: bool,
    pub has_preferences: bool,
    pub known_mistakes: Option<KnownMistakes<'a>>,
}

/// What a grammar with `#[error]` alternatives needs besides.
#[derive(Clone, Copy)]
pub struct KnownMistakes<'a> {
    /// The message of each alternative or nothing, run together.
    pub messages: &'a str,
    pub message_ends: &'a [u32],
    /// In place of the tables' own, these never enter such an alternative in the machine as written.
    pub states: &'a [State],
    pub sites: &'a [Site],
}

pub const PAGE_TOKENS: u32 = 32;

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct State {
    /// Its pages `first..first + width` are listed from index `row`. Other tokens select nothing.
    pub row: u32,
    pub first: u32,
    pub width: u32,
    /// The index of its first move.
    pub moves: u32,
    /// The tokens that the scanner looks for here, if it is a root or follows a shift.
    pub candidates: SetId,
    pub flags: u32,
}

impl State {
    /// One call reaches it at most once at each position, so GLL need not look for a duplicate.
    pub const SOLE: u32 = 1;
    /// It follows a reduction.
    pub const AFTER: u32 = 2;
    /// The generated code can take over here.
    pub const RESUMES: u32 = 4;
    /// It has one move, which is no shift. A token that does not select it fails later anyway.
    pub const FORCED: u32 = 8;
    /// In a leaf rule, the bits from this one up hold the token that the rule stands for.
    pub const LEAF_SHIFT: u32 = 8;

    #[inline]
    pub(crate) fn is(&self, flag: u32) -> bool {
        self.flags & flag != 0
    }
}

/// The run of a state's moves that one token selects: its offset in the upper 16 bits, then whether
/// one of them can come round to itself without a token, which takes GLL, then its length. Zero selects none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choice(pub u32);

impl Choice {
    const CIRCULAR: u32 = 1 << 15;

    /// None if the numbers are too large.
    pub fn new(offset: usize, count: usize, is_circular: bool) -> Option<Self> {
        let bits = (offset << 16 | count) as u32 | if is_circular { Self::CIRCULAR } else { 0 };
        (offset < 1 << 16 && count < 1 << 15).then_some(Choice(bits))
    }

    #[inline]
    pub(crate) fn is_none(self) -> bool {
        self.0 == 0
    }

    #[inline(always)]
    pub(crate) fn of(self, state: &State) -> Moves {
        Moves { first: state.moves + (self.0 >> 16), count: self.0 & (Self::CIRCULAR - 1) }
    }

    pub(crate) fn is_circular(self) -> bool {
        self.0 & Self::CIRCULAR != 0
    }
}

/// Where the moves of a [`Choice`] are.
#[derive(Clone, Copy)]
pub(crate) struct Moves {
    first: u32,
    count: u32,
}

impl Moves {
    #[inline(always)]
    pub fn indices(self) -> Range<usize> {
        self.first as usize..self.first as usize + self.count as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u32)]
pub enum Move {
    /// Takes the next token. A `recorded` one is noted, for the fields of the typed tree.
    Shift { to: StateId, recorded: bool },
    /// Goes to the `start` of a rule or a group, and will come back to `site`.
    Call { site: SiteId, start: StateId },
    /// Makes a node of the children so far. The call is not over: from the next state the node is
    /// returned, or becomes the first child of another. So left recursion is a loop.
    Reduce { alternative: AlternativeId, kind: NodeKind },
    /// Gives the node to the caller, which goes on from its call's site plus this offset.
    Return { site_offset: SiteOffset },
}

/// Where a call returns to. If a call has several sites, they stand in a row.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Site {
    pub to: StateId,
    /// What was called, and the child that it gives to this site.
    pub entry: EntryId,
    pub symbol: Symbol,
    pub flags: u32,
}

impl Site {
    /// The callee's node is noted, for the fields of the typed tree.
    pub const RECORDED: u32 = 1;
    /// The callee's values are built from its finished tree.
    pub const DEFERRED: u32 = 2;
    /// The call is right recursion: all that is left to the caller is one reduction and a return.
    pub const TAIL: u32 = 4;
    /// The callee reads one of several children, which may be a token. That child records itself,
    /// since it is not known at the call.
    pub const UNION: u32 = 8;
    /// A node that the callee makes may become the first child of another there.
    pub const LOOPS: u32 = 16;
    pub const NULLABLE: u32 = 32;

    #[inline]
    pub(crate) fn is(&self, flag: u32) -> bool {
        self.flags & flag != 0
    }
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Alternative {
    /// Its rule or group. That of a *leaf rule* is a token, which a match of the rule passes for.
    pub symbol: Symbol,
    /// Which of that one's alternatives it is, counting from 0.
    pub position: u32,
    /// Some site that calls its rule.
    pub site: SiteId,
    /// Where it starts as written.
    pub written: ArcId,
    pub flags: u32,
}

impl Alternative {
    /// It belongs to a labelled group, and so makes a value but no node.
    pub const GROUP: u32 = 1;
    pub const PREFERRED: u32 = 2;
    /// Its fields are found by matching its children against its [`WrittenArc`]s.
    pub const BY_PATH: u32 = 4;
    /// Its node is recorded, in case it becomes the first child of another in the same call.
    pub const RECORDS_SELF: u32 = 8;
    /// The children of its groups are recorded among its own.
    pub const INLINES_GROUPS: u32 = 16;
    /// It has an `#[error]`.
    pub const KNOWN_MISTAKE: u32 = 32;
    /// If its rule has a `#[skip(…)]`, the bits from this one up hold the scope's number plus one.
    pub const SCOPE_SHIFT: u32 = 24;

    pub(crate) fn scope(&self) -> Option<u8> {
        ((self.flags >> Self::SCOPE_SHIFT) as u8).checked_sub(1)
    }

    #[inline]
    pub(crate) fn is(&self, flag: u32) -> bool {
        self.flags & flag != 0
    }
}

/// An arc of an alternative as it was written, before it was merged with others into states. The
/// arcs that leave one node stand in a row, the preferred ones first, up to an `End`.
#[derive(Clone, Copy, Debug)]
#[repr(u32)]
pub enum WrittenArc {
    Empty {
        to: ArcId,
    },
    /// A `!`, which is closed if the next token is one of these.
    Not {
        tokens: SetId,
        to: ArcId,
    },
    Child {
        symbol: Symbol,
        key: Key,
        to: ArcId,
    },
    /// Enters the group whose `Child` arc is just before this one.
    Enter {
        to: ArcId,
    },
    /// Ends an alternative. If that is a group's, the alternative around it goes on at `to`.
    Exit {
        alternative: AlternativeId,
        to: ArcId,
    },
    End,
}

/// The key of a child that is not recorded.
pub const UNRECORDED: Key = Key::NONE;

/// Short ways to write rows.
pub mod rows {
    use super::*;

    pub const fn state([row, first, width, moves, candidates, flags]: [u32; 6]) -> State {
        State { row, first, width, moves, candidates: SetId(candidates), flags }
    }

    pub const fn site([to, entry, symbol, flags]: [u32; 4]) -> Site {
        Site { to: StateId(to), entry: EntryId(entry), symbol: Symbol(symbol), flags }
    }

    pub const fn alternative([symbol, position, site, written, flags]: [u32; 5]) -> Alternative {
        let (symbol, site, written) = (Symbol(symbol), SiteId(site), ArcId(written));
        Alternative { symbol, position, site, written, flags }
    }

    pub const fn shift(to: u32, recorded: bool) -> Move {
        Move::Shift { to: StateId(to), recorded }
    }

    pub const fn call(site: u32, start: u32) -> Move {
        Move::Call { site: SiteId(site), start: StateId(start) }
    }

    pub const fn reduce(alternative: u32, kind: u32) -> Move {
        Move::Reduce { alternative: AlternativeId(alternative), kind: NodeKind(kind) }
    }

    pub const fn back(site_offset: u32) -> Move {
        Move::Return { site_offset: SiteOffset(site_offset) }
    }

    pub const fn empty(to: u32) -> WrittenArc {
        WrittenArc::Empty { to: ArcId(to) }
    }

    pub const fn not(tokens: u32, to: u32) -> WrittenArc {
        WrittenArc::Not { tokens: SetId(tokens), to: ArcId(to) }
    }

    pub const fn child(symbol: u32, key: u32, to: u32) -> WrittenArc {
        WrittenArc::Child { symbol: Symbol(symbol), key: Key(key), to: ArcId(to) }
    }

    pub const fn enter(to: u32) -> WrittenArc {
        WrittenArc::Enter { to: ArcId(to) }
    }

    pub const fn exit(alternative: u32, to: u32) -> WrittenArc {
        WrittenArc::Exit { alternative: AlternativeId(alternative), to: ArcId(to) }
    }
}

impl<'a> Tables<'a> {
    #[inline(always)]
    pub(crate) fn state(&self, id: StateId) -> &'a State {
        &self.states[id.index()]
    }

    #[inline(always)]
    pub(crate) fn site(&self, id: SiteId) -> &'a Site {
        &self.sites[id.index()]
    }

    #[inline(always)]
    pub(crate) fn alternative(&self, id: AlternativeId) -> &'a Alternative {
        &self.alternatives[id.index()]
    }

    #[inline(always)]
    pub(crate) fn is_tower(&self, id: AlternativeId) -> bool {
        id.index() + self.towers.len() >= self.alternatives.len()
    }

    /// Whether its reduction makes one node, and has nothing else to see to.
    pub(crate) fn is_plain(&self, id: AlternativeId) -> bool {
        use Alternative as It;
        let special = It::GROUP | It::BY_PATH | It::RECORDS_SELF | It::KNOWN_MISTAKE;
        !self.is_tower(id) && !self.alternative(id).is(special)
    }

    /// The alternatives of a tower from the bottom up, or else the one that `id` is.
    #[inline]
    pub(crate) fn storeys(&self, id: AlternativeId) -> impl Iterator<Item = AlternativeId> {
        let mut rest = Some(id);
        core::iter::from_fn(move || {
            let (lowest, higher) = self.lowest_storey(rest?);
            rest = higher;
            Some(lowest)
        })
    }

    /// The first of the [`storeys`](Self::storeys), and the rest if there are more.
    #[inline(always)]
    pub(crate) fn lowest_storey(
        &self,
        id: AlternativeId,
    ) -> (AlternativeId, Option<AlternativeId>) {
        let first = self.alternatives.len() - self.towers.len();
        match self.towers.get(id.index().wrapping_sub(first)) {
            Some(&[lowest, higher]) => (AlternativeId(lowest), Some(AlternativeId(higher))),
            None => (id, None),
        }
    }

    /// Where a call of `entry` goes on once it has made a node.
    #[inline(always)]
    pub(crate) fn after_reduction(&self, entry: EntryId, kind: NodeKind) -> StateId {
        StateId(self.afters[self.entries[entry.index()].wrapping_add(kind.0) as usize])
    }

    /// The root that stands for `root` in the machine that is not merged.
    pub(crate) fn as_written(&self, root: StateId) -> StateId {
        self.written_roots.get(root.index()).map_or(root, |&root| StateId(root))
    }

    /// The same tables for valid texts only. Threads and frames carry over.
    pub(crate) fn without_known_mistakes(&self) -> Tables<'a> {
        let Some(KnownMistakes { states, sites, .. }) = self.known_mistakes else { return *self };
        Tables { states, sites, known_mistakes: None, ..*self }
    }

    /// The move of a state that is [`State::FORCED`].
    #[inline(always)]
    pub(crate) fn forced_move(&self, state: StateId) -> Option<Move> {
        let state = self.state(state);
        state.is(State::FORCED).then(|| self.moves[state.moves as usize])
    }

    #[inline]
    pub(crate) fn choice(&self, state: &State, token: TokenId) -> Choice {
        let page = (token.0 / PAGE_TOKENS).wrapping_sub(state.first);
        if page >= state.width {
            return Choice(0);
        }
        let start = self.pages[(state.row + page) as usize];
        Choice(self.choices[(start + token.0 % PAGE_TOKENS) as usize])
    }

    #[inline(always)]
    pub(crate) fn moves(&self, moves: Moves) -> &'a [Move] {
        &self.moves[moves.indices()]
    }

    /// The one move that `token` selects, or else the choice that says why there is not one.
    #[inline]
    pub(crate) fn only_move(&self, state: StateId, token: TokenId) -> Result<Move, Choice> {
        self.selected_move(self.state(state), token)
    }

    /// The same, but a forced move is made whatever the token.
    #[inline(always)]
    pub(crate) fn forced_or_only_move(
        &self,
        state: &State,
        token: TokenId,
    ) -> Result<Move, Choice> {
        match state.is(State::FORCED) {
            true => Ok(self.moves[state.moves as usize]),
            false => self.selected_move(state, token),
        }
    }

    #[inline(always)]
    fn selected_move(&self, state: &State, token: TokenId) -> Result<Move, Choice> {
        let choice = self.choice(state, token);
        if choice.0 & 0xffff == 1 {
            Ok(self.moves[(state.moves + (choice.0 >> 16)) as usize])
        } else {
            Err(choice)
        }
    }

    /// Whether the scanner may pick `token`, given which tokens the parse `takes`.
    ///
    /// That includes a token which a `!` ahead only names: `!"=="` can refuse `==` only if that is
    /// not scanned as `=`. So each such token has a *twin*, a made-up token that the tables take
    /// exactly where a `!` names the real one.
    #[inline]
    pub(crate) fn is_viable(&self, token: TokenId, mut takes: impl FnMut(TokenId) -> bool) -> bool {
        let twin = |index| TokenId(self.token_count + index as u32);
        takes(token) || self.twins.binary_search(&token.0).is_ok_and(|index| takes(twin(index)))
    }

    /// `takes` is about the place after the question's lead.
    pub(crate) fn answer(
        &self,
        question: Question<'_>,
        mut takes: impl FnMut(TokenId) -> bool,
    ) -> bool {
        if question.or_is_named {
            self.is_viable(question.kind, takes)
        } else {
            takes(question.kind)
        }
    }

    #[inline]
    pub(crate) fn set(&self, id: SetId) -> TokenSet<'a> {
        let start = (id.0 * self.set_words) as usize;
        TokenSet(&self.sets[start..start + self.set_words as usize])
    }

    #[inline]
    pub(crate) fn candidates(&self, state: StateId) -> TokenSet<'a> {
        self.set(self.state(state).candidates)
    }

    #[inline(always)]
    pub(crate) fn is_token(&self, symbol: Symbol) -> bool {
        symbol.0 < self.token_count
    }

    pub(crate) fn has_leaf_rules(&self) -> bool {
        self.alternatives.iter().any(|alternative| self.is_token(alternative.symbol))
    }

    /// The token whose leaf rule a state of the machine as written is in.
    pub(crate) fn leaf_at(&self, state: StateId) -> Option<TokenId> {
        let token = self.state(state).flags >> State::LEAF_SHIFT;
        (token != 0).then_some(TokenId(token))
    }

    pub(crate) fn name(&self, symbol: impl Into<Symbol>) -> &'a str {
        let index = symbol.into().index();
        let start = index.checked_sub(1).map_or(0, |before| self.name_ends[before]);
        &self.names[start as usize..self.name_ends[index] as usize]
    }

    /// A rule's `#[name]`, or nothing.
    pub(crate) fn given_name(&self, rule: Symbol) -> &'a str {
        self.name(Symbol(rule.0 + (self.first_skip_name() - self.token_count) / 2))
    }

    /// Skips count from 0.
    pub(crate) fn skip_name(&self, skip: u32) -> &'a str {
        self.name(Symbol(self.first_skip_name() + skip))
    }

    fn first_skip_name(&self) -> u32 {
        let skips = (self.lexicon.matchers.len() as u32).saturating_sub(self.lexicon.first_skip);
        self.name_ends.len() as u32 - skips
    }
}
