//! Tables as byte strings.
//!
//! To rustc each number in a list is an expression to check, and a large grammar has a million. A
//! byte string is one. It becomes a typed slice while the program is compiled, in a single copy.

use alloc::vec::Vec;

use crate::tables::{Alternative, Move, Site, State, WrittenArc};

/// What a table is made of.
pub trait Row: Copy + 'static {
    /// The size of each number in it, whose bytes a big-endian target reverses.
    const UNIT: usize = 4;

    /// Appends the bytes that it has in memory on a little-endian target.
    fn write(&self, bytes: &mut Vec<u8>);
}

/// A table of `N` rows, from the bytes that they wrote.
pub trait Packed<T: Row, const N: usize> {
    const BYTES: &'static [u8];
    // SAFETY: this only ever runs in the compiler, which refuses a constant with an invalid value.
    const ROWS: [T; N] = unsafe { unpack::<T, N>(Self::BYTES) };
}

/// # Safety
///
/// The bytes must be those of valid rows.
const unsafe fn unpack<T: Row, const N: usize>(bytes: &[u8]) -> [T; N] {
    assert!(bytes.len() == size_of::<[T; N]>());
    let mut rows = core::mem::MaybeUninit::<[T; N]>::uninit();
    let start = rows.as_mut_ptr().cast::<u8>();
    // SAFETY: both are `bytes.len()` long, and the copy fills all of `rows`.
    let mut rest = unsafe {
        start.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
        core::slice::from_raw_parts_mut(start, bytes.len())
    };
    while cfg!(target_endian = "big")
        && let Some((number, after)) = rest.split_at_mut_checked(T::UNIT)
    {
        number.reverse();
        rest = after;
    }
    // SAFETY: the caller's promise.
    unsafe { rows.assume_init() }
}

fn write_words(words: &[u32], bytes: &mut Vec<u8>) {
    for word in words {
        bytes.extend_from_slice(&word.to_le_bytes());
    }
}

macro_rules! numbers {
    ($($number:ty),*) => {$(
        impl Row for $number {
            const UNIT: usize = size_of::<Self>();

            fn write(&self, bytes: &mut Vec<u8>) {
                bytes.extend_from_slice(&self.to_le_bytes());
            }
        }
    )*};
}

numbers!(u16, u32, u64);

impl Row for [u32; 2] {
    fn write(&self, bytes: &mut Vec<u8>) {
        write_words(self, bytes);
    }
}

impl Row for State {
    fn write(&self, bytes: &mut Vec<u8>) {
        let State { row, first, width, moves, candidates, flags } = *self;
        write_words(&[row, first, width, moves, candidates.0, flags], bytes);
    }
}

impl Row for Site {
    fn write(&self, bytes: &mut Vec<u8>) {
        let Site { to, entry, symbol, flags } = *self;
        write_words(&[to.0, entry.0, symbol.0, flags], bytes);
    }
}

impl Row for Alternative {
    fn write(&self, bytes: &mut Vec<u8>) {
        let Alternative { symbol, position, site, written, flags } = *self;
        write_words(&[symbol.0, position, site.0, written.0, flags], bytes);
    }
}

/// An enum's first word is the position of its variant.
impl Row for Move {
    fn write(&self, bytes: &mut Vec<u8>) {
        let words = match *self {
            // The flag fills its word, so that it is in the first byte in either order.
            Move::Shift { to, recorded } => [0, to.0, u32::from_le_bytes([recorded.into(); 4])],
            Move::Call { site, start } => [1, site.0, start.0],
            Move::Reduce { alternative, kind } => [2, alternative.0, kind.0],
            Move::Return { site_offset } => [3, site_offset.0, 0],
        };
        write_words(&words, bytes);
    }
}

impl Row for WrittenArc {
    fn write(&self, bytes: &mut Vec<u8>) {
        let words = match *self {
            WrittenArc::Empty { to } => [0, to.0, 0, 0],
            WrittenArc::Not { tokens, to } => [1, tokens.0, to.0, 0],
            WrittenArc::Child { symbol, key, to } => [2, symbol.0, key.0, to.0],
            WrittenArc::Enter { to } => [3, to.0, 0, 0],
            WrittenArc::Exit { alternative, to } => [4, alternative.0, to.0, 0],
            WrittenArc::End => [5, 0, 0, 0],
        };
        write_words(&words, bytes);
    }
}

#[cfg(test)]
mod tests {
    use alloc::format;
    use core::fmt::Debug;

    use super::*;
    use crate::tables::rows::*;

    fn comes_back<T: Row + Debug, const N: usize>(rows: [T; N]) {
        let mut bytes = Vec::new();
        rows.iter().for_each(|row| row.write(&mut bytes));
        // SAFETY: the rows wrote these bytes.
        assert_eq!(format!("{:?}", unsafe { unpack::<T, N>(&bytes) }), format!("{rows:?}"));
    }

    #[test]
    fn every_sort_of_row_comes_back_from_its_bytes() {
        comes_back([0x0102_0304_0506_0708_u64]);
        comes_back([0x0102_u16, 0x0304]);
        comes_back([[1_u32, 0x0203_0405]]);
        comes_back([state([1, 2, 3, 4, 5, 6])]);
        comes_back([site([1, 2, 3, 4])]);
        comes_back([alternative([1, 2, 3, 4, 5])]);
        comes_back([shift(1, true), shift(2, false), call(3, 4), reduce(5, 6), back(7)]);
        comes_back([empty(1), not(2, 3), child(4, 5, 6), enter(7), exit(8, 9), WrittenArc::End]);
    }
}
