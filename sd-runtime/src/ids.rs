//! A type for each sort of 32-bit number, so that one cannot be passed for another.

macro_rules! ids {
    ($($(#[$doc:meta])* $visibility:vis struct $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(transparent)]
        $visibility struct $name(pub u32);

        #[allow(dead_code, reason = "not every id needs all three")]
        impl $name {
            /// Past the end of any table, so that `get` finds nothing and needs no other test.
            pub const NONE: Self = Self(u32::MAX);

            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}
pub(crate) use ids;

ids! {
    /// A kind of token, such as `"+"` or `Num`.
    pub struct TokenId;
    /// A kind of token, a rule or a labelled group. They are numbered in that order.
    pub struct Symbol;
    pub struct AlternativeId;
    pub struct StateId;
    /// One way into a rule or a group. A rule has several if it has precedence levels.
    pub struct EntryId;
    /// A place in the grammar that a call returns to.
    pub struct SiteId;
    /// One of the tables' sets of tokens.
    pub struct SetId;
    /// An arc of an alternative as written. The first of a node's arcs also stands for the node.
    pub struct ArcId;
    /// What generated code knows a recorded child by: its symbol, or the number of its field.
    pub struct Key;
    /// What a reduction has made, as far as that decides the next state: a node of which rule, and
    /// of which *looseness*. That is how loosely its right edge binds: any operator may take `a` as
    /// its left operand, `+` may take `a * b`, but `*` may not take `a + b`.
    pub struct NodeKind;
    /// Which of a call's sites a return goes to. Most calls have one. A union has one for each
    /// child that it may read. And the `~b` in `a * ~b` makes its caller's node looser if `~` is
    /// looser than `*`, so the caller has to go on from another site than after `a * b`.
    pub struct SiteOffset;
    /// How many tokens of a forest come before one of them.
    pub(crate) struct Position;
}

impl From<TokenId> for Symbol {
    #[inline(always)]
    fn from(token: TokenId) -> Symbol {
        Symbol(token.0)
    }
}

impl core::ops::Add<SiteOffset> for SiteId {
    type Output = SiteId;

    #[inline(always)]
    fn add(self, offset: SiteOffset) -> SiteId {
        SiteId(self.0 + offset.0)
    }
}
