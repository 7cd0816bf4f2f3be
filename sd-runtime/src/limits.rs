//! The bounds that keep a bad input from taking all time or memory.

/// What the user has set. The defaults grow with the input, so that only work that is worse than
/// linear runs into them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Limits {
    pub steps: Option<u64>,
    pub memory: Option<usize>,
    pub depth: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Steps,
    Memory,
    Depth,
    /// Offsets and forest ids are 32 bits wide.
    Size,
}

/// The longest input. One offset is kept free to mean "none".
pub(crate) const MAX_LENGTH: usize = u32::MAX as usize - 16;

impl Limits {
    pub fn steps_for(&self, length: usize) -> u64 {
        self.steps.unwrap_or(200_000_000 + 200 * length as u64)
    }

    pub fn memory_for(&self, length: usize) -> usize {
        self.memory.unwrap_or(length.saturating_mul(100).saturating_add(1 << 30))
    }
}
