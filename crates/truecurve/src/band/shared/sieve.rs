//! Picks out, a vector at a time, the fragments that may be in some pixels of a band.
//!
//! The pixels are folded into as many bits as one vector has, so a few other fragments get through too.

use crate::simd::{ROWS, low_bits, permute};
use fearless_simd::prelude::*;

/// A lane has the bits of two columns.
const COLUMNS_PER_LANE: u32 = u32::BITS / ROWS as u32;

pub(super) struct Sieve {
    /// Only as many are used as a vector has lanes.
    lanes: [u32; 16],
    /// Nothing gets through from outside these columns.
    first_column: u32,
    last_column: u32,
}

impl Sieve {
    /// How many places one sifting takes.
    pub const AT_ONCE: usize = u64::BITS as usize;

    #[inline(always)]
    pub fn new() -> Self {
        Self { lanes: [0; 16], first_column: u32::MAX, last_column: 0 }
    }

    /// Lets some `rows` of a column through, one bit each.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, column: u32, rows: u32) {
        let lane = (column / COLUMNS_PER_LANE) as usize % S::f32s::LEN;
        self.lanes[lane] |= rows << (column % COLUMNS_PER_LANE * ROWS as u32);
        self.first_column = self.first_column.min(if rows == 0 { u32::MAX } else { column });
        self.last_column = self.last_column.max(if rows == 0 { 0 } else { column });
    }

    /// A bit for each of the first `count` cells that gets through, up to [`AT_ONCE`](Self::AT_ONCE). They are `shift`
    /// past their places in the band, and are followed by a vector of others.
    #[inline(always)]
    pub fn sift<S: Simd>(&self, simd: S, cells: &[i32], count: usize, shift: i32) -> u64 {
        let width = S::f32s::LEN;
        let table = S::u32s::from_slice(simd, &self.lanes[..width]).bitcast::<S::f32s>();
        let mut passed = 0;
        for first in (0..count.min(Self::AT_ONCE)).step_by(width) {
            let places = (S::i32s::from_slice(simd, &cells[first..][..width]) - shift).bitcast::<S::u32s>();
            let lanes = (places >> u32::BITS.ilog2()) & (width as u32 - 1);
            let words = permute(simd, table, lanes.bitcast()).bitcast::<S::u32s>();
            let is_listed = ((words >> (places & (u32::BITS - 1))) & 1).simd_eq(1);
            let columns = places >> ROWS.ilog2();
            let is_within = columns.simd_ge(self.first_column) & columns.simd_le(self.last_column);
            passed |= (is_listed & is_within).to_bitmask() << first;
        }
        passed & low_bits(count)
    }
}
