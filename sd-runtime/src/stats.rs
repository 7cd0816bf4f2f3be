//! What a parse cost.

use crate::ids::StateId;

/// Counts from one parse. They are the same on every machine, though not in every version.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stats {
    pub(crate) tokens: usize,
    pub(crate) forked_tokens: usize,
    pub(crate) descriptors: usize,
    pub(crate) forest_nodes: usize,
}

impl Stats {
    /// How many tokens were taken.
    #[must_use]
    pub fn tokens(&self) -> usize {
        self.tokens
    }

    /// How many of them were taken while the parser followed a single reading.
    #[must_use]
    pub fn fast_tokens(&self) -> usize {
        self.tokens - self.forked_tokens
    }

    /// How many pieces of work the parser noted while it followed several readings. Zero means that
    /// it never forked.
    #[must_use]
    pub fn descriptors(&self) -> usize {
        self.descriptors
    }

    /// How many forest nodes and further derivations of them it made.
    #[must_use]
    pub fn forest_nodes(&self) -> usize {
        self.forest_nodes
    }
}

/// One stretch of the input on which GLL ran.
#[derive(Clone, Copy, Debug)]
pub struct ForkCost {
    /// The machine state that forked.
    pub state: StateId,
    pub offset: u32,
    pub tokens: usize,
    pub descriptors: usize,
}
