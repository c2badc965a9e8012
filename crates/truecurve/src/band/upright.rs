//! Boxes whose sides run along the axes. Their coverage is a width times a height, so they have no edges to solve.

use super::sums::AlphaStore;
use crate::blend::coverage::Coverage;
use crate::simd::{Bits, COUNTING, ColumnMask, ROWS, TILE, larger, low_bits, smaller};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use std::ops::Range;

/// A rectangle in one column of a band. x runs from 0 to 1 across the column, and y counts rows.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(super) struct Slice {
    pub left: f32,
    pub right: f32,
    pub top: f32,
    pub bottom: f32,
}

impl Slice {
    /// The share that it covers of each pixel.
    #[inline(always)]
    pub fn coverage<S: Simd>(&self, simd: S) -> f32x16<S> {
        let rows = f32x16::load_array(simd, COUNTING);
        ((rows + 1.).min(self.bottom) - rows.max(self.top)).max(0.) * (self.right - self.left)
    }

    /// The first moments of its part of each pixel, about the pixel's centre.
    #[inline(always)]
    pub fn moments<S: Simd>(&self, simd: S) -> [f32x16<S>; 2] {
        let rows = f32x16::load_array(simd, COUNTING);
        let middle = ((rows + 1.).min(self.bottom) + rows.max(self.top)).mul_sub(0.5, rows + 0.5);
        let coverage = self.coverage(simd);
        [coverage * (0.5 * (self.left + self.right - 1.)), coverage * middle]
    }

    /// `None` if they have no area in common.
    #[inline(always)]
    pub fn meet(&self, other: &Self) -> Option<Self> {
        let common = Self {
            left: larger(self.left, other.left),
            right: smaller(self.right, other.right),
            top: larger(self.top, other.top),
            bottom: smaller(self.bottom, other.bottom),
        };
        ((common.left < common.right) & (common.top < common.bottom)).then_some(common)
    }
}

/// A box's share of a band.
#[derive(Debug, Clone, Default)]
pub(super) struct UprightBox {
    /// Those that it reaches into. None is outside the band.
    pub columns: Range<i32>,
    /// Its `left` is in the first of them, and its `right` in the last.
    pub sides: Slice,
}

impl UprightBox {
    /// Its part of one of its columns.
    #[inline(always)]
    pub fn slice(&self, column: i32) -> Slice {
        let left = if column == self.columns.start { self.sides.left } else { 0. };
        let right = if column == self.columns.end - 1 { self.sides.right } else { 1. };
        Slice { left, right, ..self.sides }
    }

    /// Its part of a column that is neither its first nor its last.
    #[inline(always)]
    pub fn middle(&self) -> Slice {
        Slice { left: 0., right: 1., ..self.sides }
    }

    /// Its coverage in the `wanted` columns of a tile, which are some of its own.
    #[inline(always)]
    pub fn in_tile<S: Simd>(
        &self,
        simd: S,
        tile: i32,
        wanted: ColumnMask,
        store: &mut AlphaStore,
    ) -> Coverage {
        let start = tile * TILE as i32;
        let bit_of = |column: i32| u64::from((start..start + TILE as i32).contains(&column)) << (column & 63);
        let first = bit_of(self.columns.start);
        let last = bit_of(self.columns.end - 1);
        let Slice { left, right, top, bottom } = self.sides;
        let ends = if left > 0. { first } else { 0 } | if right < 1. { last } else { 0 };
        let partial = wanted & if top > 0. || bottom < ROWS as f32 { low_bits(TILE) } else { ends };
        let stored = first | first << 1 | last;
        let coverage = Coverage { full: wanted & !partial, partial, stored, first: store.used as u32 };
        if partial != 0 {
            store.make_room();
            store.push(self.middle().coverage(simd));
            for column in Bits(stored) {
                store.push(self.slice(start + column as i32).coverage(simd));
            }
        }
        coverage
    }
}
