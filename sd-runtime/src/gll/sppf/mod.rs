//! The shared packed parse forest (SPPF): all the trees of an input, in at most cubic space.
//!
//! It is *shared* since trees that agree on a node point to the same one, and *packed* since a node
//! lists every [`Derivation`] of its stretch of input. A derivation, the literature's packed node,
//! has just two parts, so a long row of children is built up one by one. There are two sorts of node:
//!
//! | Node | Stands for | `left` | `right` |
//! |---|---|---|---|
//! | Intermediate node | The first few children of a symbol node | All but the last | The last |
//! | Symbol node | A match of a rule or a labelled group | All its children | A mark of the alternative that matched |
//!
//! Nodes carry no labels and no positions, as nothing looks them up: a descriptor knows its own.
//! Tokens are not stored either, and one child needs no intermediate node unless a second derivation
//! may be added to it.
//!
//! One symbol node can stand for a *tower* of them, each the only child of the next, as an `x` in C is
//! fifteen kinds of expression. Its *storeys* are their alternatives.

mod looseness;
pub mod order;
pub mod settle;
mod towers;
pub mod tree_moves;

use alloc::vec::Vec;

use crate::ids::{AlternativeId, Position, ids};

/// One part of a derivation: a [`Target`] packed into a tag of three bits and an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ref(pub(super) u32);

/// One way to derive a node: `left`, then `right`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Derivation {
    pub left: Ref,
    pub right: Ref,
}

/// What a [`Ref`] refers to. A child is `recorded` if the typed tree needs it to fill its fields.
pub enum Target {
    Nothing,
    /// Children that the deterministic parser had built before the fork.
    Trunk,
    /// An intermediate node, or a symbol node that was made in the same call as its parent.
    Node,
    /// A symbol node that a call returned.
    Called {
        recorded: bool,
    },
    Token {
        position: Position,
        recorded: bool,
    },
    Exit(AlternativeId),
    /// A placeholder for nodes that `shortcut` has not made yet.
    Shortcut(usize),
}

const INDEX_BITS: u32 = 29;
const INDEX: u32 = (1 << INDEX_BITS) - 1;

// The tags. The constants of `Ref` have the first.
const CONSTANT: u32 = 0;
const NODE: u32 = 1;
const CALLED: u32 = 2;
const CALLED_AND_RECORDED: u32 = 3;
const TOKEN: u32 = 4;
const RECORDED_TOKEN: u32 = 5;
const EXIT: u32 = 6;
const SHORTCUT: u32 = 7;

impl Ref {
    pub const NONE: Ref = Ref(0);
    pub const TRUNK: Ref = Ref(1);
    const SEVERAL: Ref = Ref(2);

    #[inline]
    fn new(tag: u32, index: u32) -> Ref {
        Ref(tag << INDEX_BITS | index & INDEX)
    }

    #[inline]
    fn to_node(index: usize) -> Ref {
        Ref::new(NODE, index as u32)
    }

    #[inline]
    pub fn token(position: Position, recorded: bool) -> Ref {
        Ref::new(if recorded { RECORDED_TOKEN } else { TOKEN }, position.0)
    }

    #[inline]
    pub fn exit(alternative: AlternativeId) -> Ref {
        Ref::new(EXIT, alternative.0)
    }

    pub fn shortcut(index: usize) -> Ref {
        Ref::new(SHORTCUT, index as u32)
    }

    /// The same node, as a child that a call returned. Some calls return a bare token, which
    /// stays as it is.
    #[inline]
    pub fn called(self, recorded: bool) -> Ref {
        if self.0 >> INDEX_BITS >= TOKEN {
            return self;
        }
        Ref::new(if recorded { CALLED_AND_RECORDED } else { CALLED }, self.0)
    }

    /// The same kind of reference, to the node of `other`.
    pub fn redirected(self, other: Ref) -> Ref {
        Ref::new(self.0 >> INDEX_BITS, other.0)
    }

    #[inline(always)]
    pub fn then(self, right: Ref) -> Derivation {
        Derivation { left: self, right }
    }

    /// The index of its node, if it refers to one.
    #[inline]
    pub fn index(self) -> Option<usize> {
        (NODE..TOKEN).contains(&(self.0 >> INDEX_BITS)).then_some((self.0 & INDEX) as usize)
    }

    #[inline]
    pub fn target(self) -> Target {
        let (tag, index) = (self.0 >> INDEX_BITS, self.0 & INDEX);
        match tag {
            CONSTANT if self == Ref::TRUNK => Target::Trunk,
            CONSTANT => Target::Nothing,
            NODE => Target::Node,
            CALLED | CALLED_AND_RECORDED => Target::Called { recorded: tag != CALLED },
            TOKEN | RECORDED_TOKEN => {
                Target::Token { position: Position(index), recorded: tag != TOKEN }
            }
            EXIT => Target::Exit(AlternativeId(index)),
            _ => Target::Shortcut(index as usize),
        }
    }
}

impl Derivation {
    /// `None` if it derives an intermediate node.
    #[inline]
    pub fn alternative(self) -> Option<AlternativeId> {
        if let Target::Exit(alternative) = self.right.target() { Some(alternative) } else { None }
    }
}

ids! {
    struct PackId;
}

/// A link in the list of a node that has several derivations.
#[derive(Clone, Copy)]
struct Pack {
    derivation: Derivation,
    older: PackId,
}

#[derive(Clone, Default)]
pub struct Sppf {
    /// Most nodes have one derivation, and are just that. Any other has [`Ref::SEVERAL`] on the
    /// right, and the id of its newest [`Pack`] on the left.
    nodes: Vec<Derivation>,
    packs: Vec<Pack>,
    /// The nodes that have gained a second derivation in the current fork.
    newly_ambiguous: Vec<Ref>,
}

impl Sppf {
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.packs.clear();
        self.newly_ambiguous.clear();
    }

    pub fn reserve(&mut self, nodes: usize) {
        self.nodes.reserve(nodes);
    }

    /// Returns the fork's *floor*: the index of the first node that it will make.
    pub fn begin_fork(&mut self) -> usize {
        self.newly_ambiguous.clear();
        self.node_count()
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn size(&self) -> usize {
        self.nodes.len() + self.packs.len()
    }

    /// If not, it holds one tree.
    pub fn may_be_ambiguous(&self) -> bool {
        !self.packs.is_empty()
    }

    pub fn memory(&self) -> usize {
        size_of_val(&*self.nodes) + size_of_val(&*self.packs) + size_of_val(&*self.newly_ambiguous)
    }

    /// Whether indices are about to run out. Half are spare, for the work between two checks.
    pub fn is_full(&self, tokens: usize) -> bool {
        self.nodes.len().max(tokens) > INDEX as usize / 2
            || self.packs.len() > PackId::NONE.index() / 2
    }

    /// Makes a node.
    #[inline]
    pub fn node(&mut self, derivation: Derivation) -> Ref {
        self.nodes.push(derivation);
        Ref::to_node(self.nodes.len() - 1)
    }

    /// Stands for both parts, where no other derivation can follow. One part alone needs no node.
    #[inline]
    pub fn join(&mut self, derivation: Derivation) -> Ref {
        match (derivation.left, derivation.right) {
            (Ref::NONE, only) | (only, Ref::NONE) => only,
            _ => self.node(derivation),
        }
    }

    #[inline]
    pub fn add_derivation(&mut self, node: Ref, derivation: Derivation) {
        if self.packs.capacity() - self.packs.len() < 2 {
            // These are most of a large forest, so doubling would leave up to half of it unused.
            self.packs.reserve_exact((self.packs.len() / 4).max(64));
        }
        let slot = &mut self.nodes[(node.0 & INDEX) as usize];
        if slot.right != Ref::SEVERAL {
            self.packs.push(Pack { derivation: *slot, older: PackId::NONE });
            self.newly_ambiguous.push(node);
            *slot = Ref(self.packs.len() as u32 - 1).then(Ref::SEVERAL);
        }
        self.packs.push(Pack { derivation, older: PackId(slot.left.0) });
        slot.left = Ref(self.packs.len() as u32 - 1);
    }

    /// `derivations` is not empty, and in the order that [`Sppf::derivations`] will give.
    pub fn set_derivations(&mut self, node: Ref, derivations: &[Derivation]) {
        let Some((oldest, newer)) = derivations.split_last() else { return };
        self.nodes[(node.0 & INDEX) as usize] = *oldest;
        for &derivation in newer.iter().rev() {
            self.add_derivation(node, derivation);
        }
    }

    #[inline]
    pub fn only_derivation(&self, node: Ref) -> Option<Derivation> {
        Some(self.nodes[(node.0 & INDEX) as usize]).filter(|slot| slot.right != Ref::SEVERAL)
    }

    /// Newest first.
    #[inline]
    pub fn derivations(&self, node: Ref) -> impl Iterator<Item = Derivation> {
        let mut next = Some(self.newest(node));
        core::iter::from_fn(move || {
            let Pack { derivation, older } = next?;
            next = self.packs.get(older.index()).copied();
            Some(derivation)
        })
    }

    #[inline]
    fn newest(&self, node: Ref) -> Pack {
        match self.nodes[(node.0 & INDEX) as usize] {
            Derivation { left, right: Ref::SEVERAL } => self.packs[left.0 as usize],
            derivation => Pack { derivation, older: PackId::NONE },
        }
    }

    /// One of the alternatives of `part`, if that is a symbol node.
    #[inline]
    pub fn alternative(&self, part: Ref) -> Option<AlternativeId> {
        part.index()?;
        self.newest(part).derivation.alternative()
    }
}
