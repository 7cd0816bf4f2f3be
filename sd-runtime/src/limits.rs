//! The bounds that keep a bad input from taking all time or memory.

/// What the user has set. The defaults grow with the input, so that only work that is worse than
/// linear runs into them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Limits {
    pub steps: Option<u64>,
    pub memory: Option<usize>,
    pub depth: Option<u32>,
    pub errors: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Steps,
    Memory,
    Depth,
    Errors,
    /// Offsets and forest ids are 32 bits wide.
    Size,
}

impl Limit {
    pub(crate) fn advice(self) -> &'static str {
        match self {
            Limit::Steps => "the parse takes too many steps; raise `step_limit`",
            Limit::Memory => "the parse takes too much memory; raise `memory_limit`",
            Limit::Depth => "the tree is too deep; raise `depth_limit`",
            Limit::Errors => "there are too many errors; raise `error_limit`",
            Limit::Size => {
                "the input or its tree is too large for 32-bit offsets; parse it in pieces"
            }
        }
    }
}

/// The longest input. One offset is kept free to mean "none".
pub(crate) const MAX_LENGTH: usize = u32::MAX as usize - 16;

impl Limits {
    pub fn steps_for(&self, length: usize) -> u64 {
        self.steps.unwrap_or(200_000_000 + 200 * length as u64)
    }

    /// What was enough to find a mistake must be enough to explain it, though a trail takes several
    /// steps for a token and keeps those that it has read.
    pub fn for_explaining(&self, length: usize) -> Limits {
        let default = Limits::default();
        let steps = self.steps_for(length).max(default.steps_for(length)).saturating_mul(4);
        let memory = self.memory_for(length).max(default.memory_for(length));
        Limits { steps: Some(steps), memory: Some(memory), ..*self }
    }

    pub fn errors(&self) -> usize {
        self.errors.unwrap_or(100)
    }

    pub fn memory_for(&self, length: usize) -> usize {
        self.memory.unwrap_or(length.saturating_mul(100).saturating_add(1 << 30))
    }
}
