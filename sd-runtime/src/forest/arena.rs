//! The packed forest, in flat arrays.
//!
//! A derivation is a pair, `left` then `right`. If `right` is an exit, the node is a rule's or a
//! group's, and `left` holds its children. Otherwise the node is an *item*: some first children of
//! one. A node with one derivation is just that pair, and an item of one child is just that child.

use alloc::vec::Vec;

/// A tag in three bits, and an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ref(pub u32);

pub type Derivation = (Ref, Ref);

const INDEX_BITS: u32 = 29;
const INDEX: u32 = (1 << INDEX_BITS) - 1;
const MARK: u32 = 0;
/// A node that is an item, or a left operand in the loop of its rule.
const NODE: u32 = 1;
/// These two are one more if the child is recorded.
const CALLED: u32 = 2;
const TOKEN: u32 = 4;
const EXIT: u32 = 6;
const SHORTCUT: u32 = 7;

pub enum Target {
    Nothing,
    /// Children that were built before GLL took over.
    Trunk,
    Node,
    Called {
        recorded: bool,
    },
    Token {
        index: u32,
        recorded: bool,
    },
    Exit(u32),
    Shortcut(u32),
}

impl Ref {
    pub const NONE: Ref = Ref(0);
    pub const TRUNK: Ref = Ref(1);
    /// On the right of a node whose left is the index of its newest [`Pack`].
    const PACKED: Ref = Ref(2);

    #[inline]
    fn new(tag: u32, index: u32) -> Ref {
        Ref(tag << INDEX_BITS | index & INDEX)
    }

    #[inline]
    pub fn to_node(index: u32) -> Ref {
        Ref::new(NODE, index)
    }

    #[inline]
    pub fn token(index: usize, recorded: bool) -> Ref {
        Ref::new(TOKEN + u32::from(recorded), index as u32)
    }

    #[inline]
    pub fn exit(alternative: u32) -> Ref {
        Ref::new(EXIT, alternative)
    }

    pub fn shortcut(index: usize) -> Ref {
        Ref::new(SHORTCUT, index as u32)
    }

    /// The same node, as a child that a call returned.
    #[inline]
    pub fn called(self, recorded: bool) -> Ref {
        Ref::new(CALLED + u32::from(recorded), self.0)
    }

    /// The same kind of reference, to the node of `other`.
    pub fn redirected(self, other: Ref) -> Ref {
        Ref::new(self.0 >> INDEX_BITS, other.0)
    }

    #[inline]
    pub fn node(self) -> Option<u32> {
        (NODE..TOKEN).contains(&(self.0 >> INDEX_BITS)).then_some(self.0 & INDEX)
    }

    #[inline]
    pub fn target(self) -> Target {
        let (tag, index) = (self.0 >> INDEX_BITS, self.0 & INDEX);
        match tag {
            MARK if self == Ref::TRUNK => Target::Trunk,
            MARK => Target::Nothing,
            NODE => Target::Node,
            CALLED..TOKEN => Target::Called { recorded: tag != CALLED },
            TOKEN..EXIT => Target::Token { index, recorded: tag != TOKEN },
            EXIT => Target::Exit(index),
            _ => Target::Shortcut(index),
        }
    }
}

#[derive(Clone, Copy)]
struct Pack {
    derivation: Derivation,
    older: u32,
}

const OLDEST: u32 = u32::MAX;

#[derive(Clone, Default)]
pub struct Arena {
    nodes: Vec<Derivation>,
    packs: Vec<Pack>,
    /// The nodes that gained a second derivation in the current region.
    packed: Vec<Ref>,
}

impl Arena {
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.packs.clear();
        self.packed.clear();
    }

    /// Starts the work of one fork, and returns the index of its first node.
    pub fn open_region(&mut self) -> u32 {
        self.packed.clear();
        self.node_count() as u32
    }

    pub fn packed_in_region(&self) -> &[Ref] {
        &self.packed
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn size(&self) -> usize {
        self.nodes.len() + self.packs.len()
    }

    pub fn has_packs(&self) -> bool {
        !self.packs.is_empty()
    }

    pub fn memory(&self) -> usize {
        size_of_val(&*self.nodes) + size_of_val(&*self.packs) + size_of_val(&*self.packed)
    }

    /// Whether indices are about to run out. Half are spare, for the work between two checks.
    pub fn is_full(&self, tokens: usize) -> bool {
        self.nodes.len().max(tokens) > INDEX as usize / 2 || self.packs.len() > OLDEST as usize / 2
    }

    #[inline]
    pub fn node(&mut self, left: Ref, right: Ref) -> Ref {
        self.nodes.push((left, right));
        Ref::to_node(self.nodes.len() as u32 - 1)
    }

    /// An item that will never gain another derivation.
    #[inline]
    pub fn join(&mut self, left: Ref, right: Ref) -> Ref {
        match (left, right) {
            (Ref::NONE, only) | (only, Ref::NONE) => only,
            _ => self.node(left, right),
        }
    }

    #[inline]
    pub fn add_derivation(&mut self, node: Ref, left: Ref, right: Ref) {
        if self.packs.capacity() - self.packs.len() < 2 {
            // These are most of a large forest, so doubling would leave up to half of it unused.
            self.packs.reserve_exact((self.packs.len() / 4).max(64));
        }
        let slot = &mut self.nodes[(node.0 & INDEX) as usize];
        if slot.1 != Ref::PACKED {
            self.packs.push(Pack { derivation: *slot, older: OLDEST });
            self.packed.push(node);
            *slot = (Ref(self.packs.len() as u32 - 1), Ref::PACKED);
        }
        self.packs.push(Pack { derivation: (left, right), older: slot.0.0 });
        slot.0 = Ref(self.packs.len() as u32 - 1);
    }

    /// `derivations` is not empty, and in the order that [`Arena::derivations`] will give.
    pub fn set_derivations(&mut self, node: Ref, derivations: &[Derivation]) {
        let Some((oldest, newer)) = derivations.split_last() else { return };
        self.nodes[(node.0 & INDEX) as usize] = *oldest;
        for &(left, right) in newer.iter().rev() {
            self.add_derivation(node, left, right);
        }
    }

    #[inline]
    pub fn only_derivation(&self, node: Ref) -> Option<Derivation> {
        Some(self.nodes[(node.0 & INDEX) as usize]).filter(|derivation| derivation.1 != Ref::PACKED)
    }

    /// Newest first.
    #[inline]
    pub fn derivations(&self, node: Ref) -> impl Iterator<Item = Derivation> {
        let only = self.only_derivation(node);
        let newest =
            if only.is_some() { OLDEST } else { self.nodes[(node.0 & INDEX) as usize].0.0 };
        let pack = |index: u32| self.packs.get(index as usize);
        let packs = core::iter::successors(pack(newest), move |newer| pack(newer.older));
        only.into_iter().chain(packs.map(|pack| pack.derivation))
    }

    /// An alternative of the node, if it is a rule's or a group's.
    #[inline]
    pub fn alternative(&self, node: Ref) -> Option<u32> {
        node.node()?;
        exit_of(self.derivations(node).next()?)
    }
}

#[inline]
pub fn exit_of(derivation: Derivation) -> Option<u32> {
    if let Target::Exit(alternative) = derivation.1.target() { Some(alternative) } else { None }
}
