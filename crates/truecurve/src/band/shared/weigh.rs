//! Gives each shape of a pixel the coverage with which plain blending comes out true.
//!
//! Going from front to back, each cell's area is multiplied by the transmittance of the shapes that hold it. What
//! is left of it is then the light that reaches the next shape there.

use super::cells::Cells;
use super::few::DARK;
use super::outlines::{LANES, Shape};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};
use std::ops::Range;

/// What a shape took from some cells.
struct Caught {
    light: f32,
    cells: f32,
}

/// Dims the cells in `range` that shape `number` holds. It counts them if `COUNTS`.
#[inline(always)]
fn catch<S: Simd, const COUNTS: bool>(
    simd: S,
    cells: &mut Cells,
    range: Range<usize>,
    number: usize,
    alpha: f32,
) -> Caught {
    let zero = f32x16::splat(simd, 0.);
    let holders = cells.holders[number / 32 * cells.count..][range.clone()].as_chunks::<LANES>().0;
    let mut light = zero;
    let mut count = zero;
    for (areas, holders) in cells.areas[range].as_chunks_mut::<LANES>().0.iter_mut().zip(holders) {
        let is_outside = (u32x16::load_array_ref(simd, holders) & (1 << (number % 32))).simd_eq(0);
        let reaching = f32x16::load_array_ref(simd, areas);
        let caught = is_outside.select(zero, reaching);
        caught.mul_add(-alpha, reaching).store_array(areas);
        light += caught;
        if COUNTS {
            count += is_outside.select(zero, zero + 1.);
        }
    }
    Caught { light: light.reduce_sum(), cells: if COUNTS { count.reduce_sum() } else { 0. } }
}

/// For cells whose areas are exact.
#[inline(always)]
pub(super) fn over_cells<S: Simd>(simd: S, cells: &mut Cells, shapes: &mut [Shape]) {
    let mut left = 1.;
    for (number, shape) in shapes.iter_mut().enumerate() {
        if left < DARK {
            break;
        }
        let light = catch::<S, false>(simd, cells, 0..cells.count, number, shape.alpha).light;
        shape.coverage = (light / left).clamp(0., 1.);
        left -= shape.alpha * light;
    }
}

/// For sample points. They say only how bright it is inside each shape, and its exact area gives the rest. So
/// shapes that do not overlap have no noise at all.
#[inline(never)]
pub(super) fn over_points<S: Simd>(simd: S, cells: &mut Cells, shapes: &mut [Shape]) {
    simd.vectorize(
        #[inline(always)]
        || {
            let point_area = 1. / cells.count as f32;
            // A shape that falls between the points is taken to be lit like the one before it.
            let mut brightness = 1.;
            let mut absorbed = 0.;
            for (number, shape) in shapes.iter_mut().enumerate() {
                let caught = catch::<S, true>(
                    simd,
                    cells,
                    shape.cells.start as usize..shape.cells.end as usize,
                    number,
                    shape.alpha,
                );
                if caught.cells > 0. {
                    brightness = caught.light / (caught.cells * point_area);
                }
                // For now, the light that the shape catches.
                shape.coverage *= brightness;
                absorbed += shape.alpha * shape.coverage;
            }

            // Where every point is covered, what gets through is known better than the sum of what does not.
            let mut through = f32x16::splat(simd, 0.);
            let mut brightest = through;
            for areas in cells.areas[..cells.count].as_chunks::<LANES>().0 {
                through += f32x16::load_array_ref(simd, areas);
                brightest = brightest.max(f32x16::load_array_ref(simd, areas));
            }
            // The first shape's share is exact, so the others take all of the correction.
            let by_first = shapes[0].alpha * shapes[0].coverage;
            let mut scale = 1.;
            if brightest.reduce_max() < point_area {
                scale =
                    ((1. - through.reduce_sum() - by_first) / (absorbed - by_first).max(DARK)).clamp(0., 4.);
            }
            let mut left = 1. - by_first;
            for shape in &mut shapes[1..] {
                shape.coverage = (shape.coverage * scale / left.max(DARK)).clamp(0., 1.);
                left *= 1. - shape.alpha * shape.coverage;
            }
        },
    );
}
