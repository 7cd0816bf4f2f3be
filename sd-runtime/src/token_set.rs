//! A borrowed bit set of token kinds.

/// Kind `k` is bit `k % 64` of word `k / 64`. Words past the end count as zero.
#[derive(Clone, Copy, Debug)]
pub struct TokenSet<'a>(pub &'a [u64]);

impl TokenSet<'_> {
    #[inline]
    pub fn contains(self, kind: u32) -> bool {
        self.0.get(kind as usize / 64).is_some_and(|word| word >> (kind % 64) & 1 != 0)
    }

    /// The bits of the 64 kinds from `first` on.
    #[inline]
    pub fn bits_from(self, first: u32) -> u64 {
        let word = |index: u32| u128::from(self.0.get(index as usize).copied().unwrap_or(0));
        ((word(first / 64 + 1) << 64 | word(first / 64)) >> (first % 64)) as u64
    }

    pub fn iter(self) -> impl Iterator<Item = u32> {
        self.0.iter().zip(0..).flat_map(|(&word, index)| {
            let rests =
                core::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests.take_while(|&rest| rest != 0).map(move |rest| index * 64 + rest.trailing_zeros())
        })
    }
}
