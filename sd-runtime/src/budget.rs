//! Counts the work that is not linear in the input.

/// The steps that a parse may still take.
#[derive(Clone, Copy, Debug, Default)]
pub struct Budget {
    left: u64,
    /// Whether the scanner may have read to the end of the text in vain.
    pub(crate) has_read_far: bool,
}

impl Budget {
    pub const fn new(steps: u64) -> Self {
        Budget { left: steps, has_read_far: false }
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) {
        self.left = self.left.saturating_sub(steps as u64);
    }

    #[inline]
    pub fn is_spent(&self) -> bool {
        self.left == 0
    }

    pub fn left(&self) -> u64 {
        self.left
    }
}
