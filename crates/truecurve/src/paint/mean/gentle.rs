//! The means of pixels in which `t` is as good as a plane, and the ramp has only mild kinks.
//!
//! `t` is needed at the centres alone: the differences between neighbours give its spread over each pixel.

use super::knots::Knot;
use super::{properly_premultiplied, round_off};
use crate::paint::field::wrap;
use crate::paint::ramp::{Segment, narrow};
use crate::paint::{Job, Shading};
use crate::simd::{Bits, COUNTING, ROWS, TILE};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use peniko::Extend;

impl Shading {
    /// Paints a whole job. `knots` are those that it can reach.
    #[inline(always)]
    pub(in crate::paint) fn shade_gently<S: Simd>(
        &self,
        simd: S,
        segments: &[Segment],
        knots: &[Knot],
        job: &mut Job<'_>,
    ) {
        let columns = job.coverage.painted();
        let with_neighbours = columns | columns << 1 | (columns >> (TILE - 1)) << (TILE - 2);
        let reached = self.field.unwrapped().evaluate(
            simd,
            job.corner,
            with_neighbours,
            [f32::MIN, f32::MAX],
            job.scratch,
        );
        let segments = if self.field.extend == Extend::Pad { narrow(segments, reached) } else { segments };
        let is_last_row = f32x16::load_array(simd, COUNTING).simd_eq((ROWS - 1) as f32);
        for column in Bits(columns) {
            let t = job.scratch[column].load(simd);
            let beside = job.scratch[if column == TILE - 1 { column - 1 } else { column + 1 }].load(simd);
            let below = is_last_row.select(t.rotate_elements_right::<1>(), t.rotate_elements_left::<1>());
            let across = beside - t;
            let down = below - t;
            let width = across.mul_add(across, down * down).sqrt();
            let t = wrap(t, self.field.extend);
            let colors = round_off(self.ramp.colors(segments, t), t, width, knots);
            job.surface.blend(
                column,
                properly_premultiplied(colors),
                job.coverage.at(simd, column, job.alphas),
            );
        }
        job.surface.mark(columns);
    }
}
