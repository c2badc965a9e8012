//! The means of pixels in which `t` is as good as a plane, and the ramp has only mild kinks.
//!
//! `t` is needed at the centres alone: the differences between neighbours give its spread over each pixel.

use super::knots::Knot;
use super::{Span, properly_premultiplied};
use crate::paint::ramp::{Segment, narrow};
use crate::paint::{Job, Shading};
use crate::simd::{Bits, COUNTING, ColumnMask, ROWS, TILE, rough_inverse_sqrt};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use peniko::Extend;

impl Shading {
    /// Paints some columns of a job. `knots` are those that they can reach.
    #[inline(always)]
    pub(in crate::paint) fn shade_gently<S: Simd>(
        &self,
        simd: S,
        segments: &[Segment],
        knots: &[Knot],
        columns: ColumnMask,
        job: &mut Job<'_>,
    ) {
        let with_neighbours = columns | columns << 1 | (columns >> (TILE - 1)) << (TILE - 2);
        let reached = self.field.unwrapped().evaluate(
            simd,
            job.corner,
            with_neighbours,
            [f32::MIN, f32::MAX],
            job.scratch,
        );
        // A centroid can lie past the outermost centres.
        let can_narrow = self.field.extend == Extend::Pad && job.offsets.columns == 0;
        let segments = if can_narrow { narrow(segments, reached) } else { segments };
        let is_last_row = f32x16::load_array(simd, COUNTING).simd_eq((ROWS - 1) as f32);
        for column in Bits(columns) {
            let t = job.scratch[column].load(simd);
            let across = if column == TILE - 1 {
                t - job.scratch[column - 1].load(simd)
            } else {
                job.scratch[column + 1].load(simd) - t
            };
            let down =
                is_last_row.select(t - t.rotate_elements_right::<1>(), t.rotate_elements_left::<1>() - t);
            let square = across.mul_add(across, down * down).max(f32::MIN_POSITIVE);
            let whole = Span { t, width: square * rough_inverse_sqrt(square) };
            let colors =
                self.mean_over(whole.shown([across, down], job.offsets.of(simd, column)), segments, knots);
            job.surface.blend(
                column,
                properly_premultiplied(colors),
                job.coverage.at(simd, column, job.alphas),
            );
        }
        job.surface.mark(columns);
    }
}
