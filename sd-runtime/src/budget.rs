//! Counts the work that is not linear in the input.

/// The steps that a parse may still take.
#[derive(Clone, Copy, Debug, Default)]
pub struct Budget {
    left: u64,
}

impl Budget {
    pub const fn new(steps: u64) -> Self {
        Budget { left: steps }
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
