//! Sets of up to 64 columns or rows, as the bits of a word.

/// The positions of the set bits, lowest first.
#[derive(Clone, Copy)]
pub(crate) struct Bits(pub u64);

impl Iterator for Bits {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let bits = self.0;
        self.0 &= bits.wrapping_sub(1);
        // The mask changes nothing, but tells the compiler that an index is within a tile.
        (bits != 0).then(|| bits.trailing_zeros() as usize & 63)
    }
}

/// Whether a mask has the bit at `position`.
#[inline(always)]
pub(crate) fn has(mask: u64, position: usize) -> bool {
    mask >> position & 1 != 0
}

/// The lowest `count` bits.
#[inline(always)]
pub(crate) fn low_bits(count: usize) -> u64 {
    if count >= 64 { !0 } else { (1 << count) - 1 }
}
