//! A gradient's mean over one pixel, from points in it.

use crate::blend::Colors;
use crate::paint::field::wrap;
use crate::paint::ramp::Segment;
use crate::paint::{Points, Shading};
use crate::simd::{COUNTING, ROWS};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};
use kurbo::Point;

/// How many points are scattered. A jump across the whole range then leaves a standard deviation of a sixth of a
/// level.
const SCATTERED: u32 = 4096;

impl Shading {
    /// From four by four points in each of the pixel's `parts` by `parts` squares.
    #[inline(always)]
    pub(super) fn grid_mean<S: Simd>(
        &self,
        simd: S,
        segments: &[Segment],
        corner: Point,
        parts: u8,
    ) -> [f32; 4] {
        let quarters = f32x16::load_array(simd, COUNTING) * 0.25;
        let side = 1. / f32::from(parts);
        let mut sums = [f32x16::splat(simd, 0.); 4];
        for part in 0..parts * parts {
            let xs = (quarters.fract() + (0.125 + f32::from(part % parts))) * side;
            let ys = quarters.floor().mul_add(0.25, 0.125 + f32::from(part / parts)) * side;
            self.add_colors(segments, Points { origin: corner, xs, ys }, &mut sums);
        }
        mean_of(sums, u32::from(parts * parts) * ROWS as u32)
    }

    /// For where `t` is nothing like a plane. The points are evenly spaced down the pixel, and the golden ratio
    /// spreads them across. Each is then moved by up to their spacing, so that no edge runs along rows of them.
    #[inline(never)]
    pub(super) fn scattered_mean<S: Simd>(&self, simd: S, segments: &[Segment], corner: Point) -> [f32; 4] {
        const GOLDEN: u32 = (crate::simd::GOLDEN >> u32::BITS) as u32;
        simd.vectorize(
            #[inline(always)]
            || {
                let lanes = f32x16::load_array(simd, COUNTING);
                let mut sums = [f32x16::splat(simd, 0.); 4];
                for first in (0..SCATTERED).step_by(ROWS) {
                    let spread = (lanes.to_int::<u32x16<S>>() + first) * GOLDEN;
                    let random = (spread ^ spread >> 15) * GOLDEN;
                    let moved = spread + (random >> SCATTERED.isqrt().ilog2());
                    let xs = (moved >> 8).cast_signed().to_float::<f32x16<S>>() * (1. / (1 << 24) as f32);
                    let ys = (lanes + (first as f32 + 0.5)) * (1. / SCATTERED as f32);
                    self.add_colors(segments, Points { origin: corner, xs, ys }, &mut sums);
                }
                mean_of(sums, SCATTERED)
            },
        )
    }

    #[inline(always)]
    fn add_colors<S: Simd>(&self, segments: &[Segment], points: Points<S>, sums: &mut Colors<S>) {
        let [t] = self.field.t_at(&[points]).t;
        for (sum, color) in sums.iter_mut().zip(self.ramp.colors(segments, wrap(t, self.field.extend))) {
            *sum += color;
        }
    }
}

#[inline(always)]
fn mean_of<S: Simd>([red, green, blue, alpha]: Colors<S>, count: u32) -> [f32; 4] {
    [red.reduce_sum(), green.reduce_sum(), blue.reduce_sum(), alpha.reduce_sum()]
        .map(|sum| sum / count as f32)
}
