//! What a paint is asked for.

use crate::blend::Surface;
use crate::blend::coverage::{Alphas, Coverage};
use crate::simd::{Column, ColumnMask, TILE, has, low_bits};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use kurbo::Point;

/// A tile to paint on.
pub(crate) struct Job<'a> {
    pub corner: Point,
    pub coverage: &'a Coverage,
    pub alphas: &'a Alphas,
    pub offsets: Offsets<'a>,
    pub surface: &'a mut Surface,
    pub scratch: &'a mut [Column; TILE],
}

/// From the centre of each pixel to that of the part in which a paint shows.
#[derive(Clone, Copy, Default)]
pub(crate) struct Offsets<'a> {
    /// The columns that have any. Their x and y follow in order.
    pub columns: ColumnMask,
    pub values: &'a [[Column; 2]],
}

impl Offsets<'_> {
    #[inline(always)]
    pub(super) fn of<S: Simd>(&self, simd: S, column: usize) -> Option<[f32x16<S>; 2]> {
        if !has(self.columns, column) {
            return None;
        }
        let [x, y] = &self.values[(self.columns & low_bits(column)).count_ones() as usize];
        Some([x.load(simd), y.load(simd)])
    }
}

/// Sixteen points of the slab, as offsets from one origin.
pub(crate) struct Points<S: Simd> {
    pub origin: Point,
    pub xs: f32x16<S>,
    pub ys: f32x16<S>,
}
