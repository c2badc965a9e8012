//! How much of each pixel of a tile a shape covers.

use crate::simd::Column;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;

/// The columns of coverage that a band's shapes have stored. The first is all ones.
pub(crate) type Alphas = [Column];

/// Masks with one bit for each column of the tile.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Coverage {
    /// Covered in every row.
    pub full: u64,
    /// Covered in part.
    pub partial: u64,
    /// Those that have values of their own, stored in order after `first`. Any other is like the last
    /// before it, or like `first`.
    pub stored: u64,
    pub first: u32,
}

impl Coverage {
    #[inline(always)]
    pub fn painted(&self) -> u64 {
        self.full | self.partial
    }

    /// The coverage of a partial column.
    #[inline(always)]
    pub fn partial_at<S: Simd>(&self, simd: S, column: usize, alphas: &Alphas) -> f32x16<S> {
        alphas[self.index(column)].load(simd)
    }

    /// The coverage of a painted column.
    #[inline(always)]
    pub fn at<S: Simd>(&self, simd: S, column: usize, alphas: &Alphas) -> f32x16<S> {
        alphas[std::hint::select_unpredictable(self.partial >> column & 1 != 0, self.index(column), 0)]
            .load(simd)
    }

    /// The coverage of one pixel of a painted column.
    #[inline(always)]
    pub fn of_pixel(&self, column: usize, row: usize, alphas: &Alphas) -> f32 {
        if self.partial >> column & 1 != 0 { alphas[self.index(column)].0[row] } else { 1. }
    }

    /// Where a partial column is stored.
    #[inline(always)]
    pub fn index(&self, column: usize) -> usize {
        self.first as usize + (self.stored << (63 - column)).count_ones() as usize
    }
}
