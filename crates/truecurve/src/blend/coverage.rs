//! How much of each pixel of a tile a shape covers.

use crate::simd::{Column, ColumnMask, TILE, has};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;

/// The columns of coverage that a band's shapes have stored. The first is all ones.
pub(crate) type Alphas = [Column];

/// Where [`Alphas`] has its column of ones.
const FULL: usize = 0;

/// A shape's columns in one tile. Any that is neither full nor partial is not painted.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Coverage {
    /// Covered in every row.
    pub full: ColumnMask,
    /// Covered in part.
    pub partial: ColumnMask,
    /// Those that have values of their own, stored in order after `first`. Any other is like the last
    /// before it, or like `first`.
    pub stored: ColumnMask,
    /// An index into the band's [`Alphas`].
    pub first: u32,
}

impl Coverage {
    #[inline(always)]
    pub fn painted(&self) -> ColumnMask {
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
        let index = std::hint::select_unpredictable(has(self.partial, column), self.index(column), FULL);
        alphas[index].load(simd)
    }

    /// The coverage of one pixel of a painted column.
    #[inline(always)]
    pub fn of_pixel(&self, column: usize, row: usize, alphas: &Alphas) -> f32 {
        if has(self.partial, column) { alphas[self.index(column)].0[row] } else { 1. }
    }

    /// Where a partial column is stored.
    #[inline(always)]
    pub fn index(&self, column: usize) -> usize {
        let stored_so_far = self.stored << (TILE - 1 - column);
        self.first as usize + stored_so_far.count_ones() as usize
    }
}
