//! Runs over the bytes on which an automaton stays in its state, for generated scanners.

/// The width of the character that starts with `lead`, a byte outside ASCII.
#[inline]
pub fn char_width(lead: u8) -> usize {
    lead.leading_ones() as usize
}

/// The first position from `at` whose byte is 0 in `table`, or the end.
#[inline]
pub fn run_of_table(bytes: &[u8], mut at: usize, table: &[u8; 256]) -> usize {
    while at < bytes.len() && table[bytes[at] as usize] != 0 {
        at += 1;
    }
    at
}

/// The end of the run from `at` of bytes that are inside, or else outside, four ranges. Each 16
/// bits of `RANGES` are a first byte and, above it, a last byte.
#[inline]
pub fn run_of_ranges<const RANGES: u64, const INSIDE: bool>(bytes: &[u8], at: usize) -> usize {
    let table = &const { table_of(RANGES, INSIDE) };
    // Many runs are empty, as after a single blank.
    if at >= bytes.len() || table[bytes[at] as usize] == 0 {
        return at;
    }
    match vectors::run::<RANGES, INSIDE>(bytes, at + 1) {
        Ok(end) => end,
        Err(tail) => run_of_table(bytes, tail, table),
    }
}

const fn table_of(ranges: u64, inside: bool) -> [u8; 256] {
    let bounds = ranges.to_le_bytes();
    let mut table = [!inside as u8; 256];
    let mut range = 0;
    while range < 8 {
        let mut byte = bounds[range] as usize;
        while byte <= bounds[range + 1] as usize {
            table[byte] = inside as u8;
            byte += 1;
        }
        range += 2;
    }
    table
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod vectors {
    use core::arch::x86_64::*;

    /// The end of the run, or as an error where too few bytes are left for a vector.
    #[inline]
    pub fn run<const RANGES: u64, const INSIDE: bool>(
        bytes: &[u8],
        mut at: usize,
    ) -> Result<usize, usize> {
        while at + 16 <= bytes.len() {
            let Some(chunk) = bytes[at..at + 16].first_chunk() else { break };
            // SAFETY: this module is compiled only where SSE2 is enabled.
            let inside = unsafe { inside::<RANGES>(chunk) };
            let stops = if INSIDE { inside ^ 0xFFFF } else { inside };
            if stops != 0 {
                return Ok(at + stops.trailing_zeros() as usize);
            }
            at += 16;
        }
        Err(at)
    }

    /// A bit for each byte that is in one of the ranges.
    #[inline]
    #[target_feature(enable = "sse2")]
    fn inside<const RANGES: u64>(chunk: &[u8; 16]) -> u32 {
        let chunk = u128::from_le_bytes(*chunk);
        let chunk = _mm_set_epi64x((chunk >> 64) as i64, chunk as i64);
        let within = |range: u64| {
            let (first, last) = (range as i8, (range >> 8) as i8);
            if first == last {
                return _mm_cmpeq_epi8(chunk, _mm_set1_epi8(first));
            }
            let offset = _mm_sub_epi8(chunk, _mm_set1_epi8(first));
            _mm_cmpeq_epi8(_mm_min_epu8(offset, _mm_set1_epi8(last.wrapping_sub(first))), offset)
        };
        let low = _mm_or_si128(within(RANGES), within(RANGES >> 16));
        let high = _mm_or_si128(within(RANGES >> 32), within(RANGES >> 48));
        _mm_movemask_epi8(_mm_or_si128(low, high)) as u32
    }
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use words as vectors;

#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
mod words {
    const ONES: u64 = u64::MAX / 255;
    const TOPS: u64 = ONES << 7;

    /// The end of the run, or as an error where too few bytes are left for a word.
    #[inline]
    pub fn run<const RANGES: u64, const INSIDE: bool>(
        bytes: &[u8],
        mut at: usize,
    ) -> Result<usize, usize> {
        while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
            let word = u64::from_le_bytes(*chunk);
            let within = |range: u64| {
                at_least(word, range & 0xFF) & !at_least(word, (range >> 8 & 0xFF) + 1)
            };
            let inside =
                within(RANGES) | within(RANGES >> 16) | within(RANGES >> 32) | within(RANGES >> 48);
            let stops = if INSIDE { inside ^ TOPS } else { inside };
            if stops != 0 {
                return Ok(at + stops.trailing_zeros() as usize / 8);
            }
            at += 8;
        }
        Err(at)
    }

    /// The top bit of each byte that is at least `bound`, which is at most 256.
    #[inline]
    fn at_least(word: u64, bound: u64) -> u64 {
        let low = word & !TOPS;
        if bound <= 128 {
            ((low + ONES * (128 - bound)) | word) & TOPS
        } else {
            (low + ONES * (256 - bound)) & word & TOPS
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn agrees_with_the_table<const RANGES: u64, const INSIDE: bool>() {
        let table = table_of(RANGES, INSIDE);
        let filler = table.iter().rposition(|&stays| stays != 0).unwrap() as u8;
        for byte in 0..=255 {
            for position in 0..40 {
                let mut bytes = [filler; 40];
                bytes[position] = byte;
                let expected = if table[usize::from(byte)] == 0 { position } else { 40 };
                assert_eq!(run_of_ranges::<RANGES, INSIDE>(&bytes, 0), expected);
                assert_eq!(words::run::<RANGES, INSIDE>(&bytes, 0).unwrap_or(40), expected);
            }
        }
    }

    #[test]
    fn runs_stop_at_the_first_other_byte() {
        const NAME: u64 = u64::from_le_bytes(*b"09AZ__az");
        const STRING_STOPS: u64 = u64::from_le_bytes(*b"\0\x1f\"\"\\\\\\\\");
        const WIDE: u64 = u64::from_le_bytes(*b"az\x7f\xff\x7f\xff\x7f\xff");
        agrees_with_the_table::<NAME, true>();
        agrees_with_the_table::<STRING_STOPS, false>();
        agrees_with_the_table::<WIDE, true>();
        agrees_with_the_table::<WIDE, false>();
    }
}
