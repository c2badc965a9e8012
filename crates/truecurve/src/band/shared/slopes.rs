//! Finds the pixels in which an edge meets a paint that changes fast.
//!
//! A paint is shaded as its mean over the whole pixel, which is not its mean over the part that shows. An edge of
//! coverage `a` moves the centre of that part so as to give an error of at most `a (1 - a) / 2` of the paint's
//! change across the pixel. That factor is its *leverage*.

use super::view::Band;
use crate::paint::{SLOPE_ERROR, Shade};
use crate::simd::{Bits, Column, ColumnMask, TILE, has};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use kurbo::Vec2;

/// A paint that changes fast, in one column.
#[derive(Debug, Clone, Copy)]
pub(super) struct Steep {
    /// The most light that reaches it, where it is painted.
    pub light: Column,
    /// That of its own edges and those in front.
    pub leverage: Column,
    pub column: usize,
    pub command: u32,
    /// Its `change` is that in this tile.
    pub shade: Shade,
}

pub(super) struct Slopes {
    paints: Vec<Steep>,
    /// The columns that those are in. The lists below hold only for these.
    pub columns: ColumnMask,
    /// That of all the edges in each column. The survey fills this in.
    pub leverages: [Column; TILE],
    errors: [Column; TILE],
    steep_rows: [u64; TILE],
}

impl Default for Slopes {
    fn default() -> Self {
        let zeros = [Column::default(); TILE];
        Self { paints: Vec::new(), columns: 0, leverages: zeros, errors: zeros, steep_rows: [0; TILE] }
    }
}

impl Slopes {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.paints.clear();
        self.columns = 0;
    }

    #[inline(always)]
    pub fn push(&mut self, paint: Steep) {
        self.columns |= 1 << paint.column;
        self.paints.push(paint);
    }

    /// The rows of a column in which that is too much for blending, one bit each.
    #[inline(always)]
    pub fn steep_rows(&self, column: usize) -> u64 {
        if has(self.columns, column) { self.steep_rows[column] } else { 0 }
    }

    /// `blended` has the columns with a blend mode or a mask. Returns the steps of work that it took.
    #[inline(always)]
    pub fn judge<S: Simd>(&mut self, simd: S, band: &Band<'_>, tile: usize, blended: ColumnMask) -> usize {
        for column in Bits(self.columns) {
            self.errors[column] = Column::default();
        }
        for paint in &self.paints {
            let error = self.errors[paint.column].load(simd);
            let exposure = self.exposure(simd, paint, blended);
            self.errors[paint.column].store(exposure.mul_add(paint.shade.change, error));
        }
        // The bound for the whole tile is rough, so each paint's is replaced while any row is in doubt.
        let mut steps = 0;
        for paint in &self.paints {
            let error = self.errors[paint.column].load(simd);
            let exposure = self.exposure(simd, paint, blended);
            let counts = (exposure * paint.shade.change).simd_gt(0.1 * SLOPE_ERROR);
            if !(error.simd_gt(SLOPE_ERROR) & counts).any_true() {
                continue;
            }
            let top = band.corner(tile) + Vec2::new(paint.column as f64, 0.);
            let local =
                band.palette(&band.commands[tile][paint.command as usize]).change(simd, paint.shade, top);
            let excess = -local.amount.min(paint.shade.change) + paint.shade.change;
            self.errors[paint.column].store(exposure.mul_add(-excess, error));
            steps += 40;
        }
        for column in Bits(self.columns) {
            self.steep_rows[column] = self.errors[column].load(simd).simd_gt(SLOPE_ERROR).to_bitmask();
        }
        steps
    }

    /// What a paint's change across each pixel is multiplied by, to give the error.
    #[inline(always)]
    fn exposure<S: Simd>(&self, simd: S, paint: &Steep, blended: ColumnMask) -> f32x16<S> {
        // Edges behind a paint count too, unless it lets the same light through at every point.
        let is_even = paint.shade.has_one_alpha && !has(blended, paint.column);
        let leverage = if is_even { &paint.leverage } else { &self.leverages[paint.column] };
        paint.light.load(simd) * leverage.load(simd)
    }
}
