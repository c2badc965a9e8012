//! The overlap of two shapes in a pixel, in closed form.
//!
//! Each shape is a signed sum of the areas to the right of its segments, so their overlap is the signed sum, over
//! all pairs of segments, of the area to the right of both. Nothing is sorted and no crossing is looked for, so
//! edges that coincide need no care.

use super::outlines::{Block, LANES, Outlines, Segment, Shape};
use crate::simd::COUNTING;
use fearless_simd::f32x8;
use fearless_simd::prelude::*;

/// The work grows with the square of the segments. Past this many, cutting the pixel into cells is quicker.
pub(super) const MOST_SEGMENTS: usize = 512;

/// How one segment lies against each of a block, over the heights that they share.
pub(super) struct Comparison<S: Simd> {
    pub top: f32x8<S>,
    pub height: f32x8<S>,
    /// How far the one is to the right of the others, at the top and at the bottom.
    pub top_gap: f32x8<S>,
    pub bottom_gap: f32x8<S>,
    /// The mean of both segments' x.
    middle: f32x8<S>,
}

impl<S: Simd> Comparison<S> {
    #[inline(always)]
    pub fn new(simd: S, one: &Segment, others: &Block) -> Self {
        let load = |values: &[f32; LANES]| f32x8::load_array_ref(simd, values);
        let top = load(&others.tops).max(one.top);
        let height = (load(&others.bottoms).min(one.bottom) - top).max(0.);
        let own_top = (top - one.top).mul_add(one.slope, one.x);
        let own_bottom = height.mul_add(one.slope, own_top);
        let other_top = (top - load(&others.tops)).mul_add(load(&others.slopes), load(&others.xs));
        let other_bottom = height.mul_add(load(&others.slopes), other_top);
        Self {
            top,
            height,
            top_gap: own_top - other_top,
            bottom_gap: own_bottom - other_bottom,
            middle: (own_top + own_bottom + other_top + other_bottom) * 0.25,
        }
    }

    /// The greater of two numbers is their mean and half their distance.
    #[inline(always)]
    fn area_right_of_both(&self) -> f32x8<S> {
        let gaps = self.top_gap.abs() + self.bottom_gap.abs();
        let lost_by_crossing = (self.top_gap * self.bottom_gap).min(0.) / gaps.max(1e-12);
        let mean_gap = gaps.mul_add(0.5, lost_by_crossing);
        self.height * (-mean_gap.mul_add(0.5, self.middle) + 1.)
    }
}

/// The share that `back` has of the light that gets through `front`.
#[inline(always)]
pub(super) fn coverage_behind<S: Simd>(simd: S, outlines: &Outlines, front: &Shape, back: &Shape) -> f32 {
    let (a, b) = (front.coverage, back.coverage);
    let overlap = (a * b + covariance(simd, outlines, front, back)).max((a + b - 1.).max(0.)).min(a.min(b));
    ((b - front.alpha * overlap) / (1. - front.alpha * a)).clamp(0., 1.)
}

/// By how much the overlap exceeds the product of the areas. A constant added to either shape does not change
/// this, and most of what the chords get wrong cancels.
#[inline(always)]
fn covariance<S: Simd>(simd: S, outlines: &Outlines, front: &Shape, back: &Shape) -> f32 {
    let mut sum = f32x8::splat(simd, 0.);
    for number in back.segments.start / LANES..back.segments.end.div_ceil(LANES) {
        let block = &outlines.blocks[number];
        let load = |values: &[f32; LANES]| f32x8::load_array_ref(simd, values);
        let indices = f32x8::from_slice(simd, &COUNTING[..LANES]) + (number * LANES) as i32 as f32;
        let is_back = indices.simd_ge(back.segments.start as i32 as f32)
            & indices.simd_lt(back.segments.end as i32 as f32);
        let heights = load(&block.bottoms) - load(&block.tops);
        let areas = heights * (-(heights * 0.5).mul_add(load(&block.slopes), load(&block.xs)) + 1.);
        let mut terms = f32x8::splat(simd, 0.);
        for index in front.segments.clone() {
            let one = outlines.get(index);
            let height = one.bottom - one.top;
            let area = height * (1. - one.x - 0.5 * height * one.slope);
            let both = Comparison::new(simd, &one, block).area_right_of_both();
            terms = areas.mul_add(-area, both).mul_add(one.sign, terms);
        }
        sum += is_back.select(terms * load(&block.signs), f32x8::splat(simd, 0.));
    }
    sum.reduce_sum()
}
