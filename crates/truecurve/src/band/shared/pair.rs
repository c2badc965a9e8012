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

/// A segment in each lane.
#[derive(Clone, Copy)]
pub(super) struct Lines<S: Simd> {
    pub top: f32x8<S>,
    pub bottom: f32x8<S>,
    /// At the top.
    pub x: f32x8<S>,
    pub slope: f32x8<S>,
}

impl<S: Simd> Lines<S> {
    #[inline(always)]
    pub fn splat(simd: S, segment: &Segment) -> Self {
        Self {
            top: f32x8::splat(simd, segment.top),
            bottom: f32x8::splat(simd, segment.bottom),
            x: f32x8::splat(simd, segment.x),
            slope: f32x8::splat(simd, segment.slope),
        }
    }

    #[inline(always)]
    pub fn load(simd: S, block: &Block) -> Self {
        Self {
            top: f32x8::load_array_ref(simd, &block.tops),
            bottom: f32x8::load_array_ref(simd, &block.bottoms),
            x: f32x8::load_array_ref(simd, &block.xs),
            slope: f32x8::load_array_ref(simd, &block.slopes),
        }
    }

    /// The area of the pixel that is on its right and below `y`.
    #[inline(always)]
    pub fn area_below(&self, y: f32x8<S>) -> f32x8<S> {
        let top = self.top.max(y);
        let height = (self.bottom - top).max(0.);
        height * (-height.mul_add(0.5, top - self.top).mul_add(self.slope, self.x) + 1.)
    }
}

/// How one segment lies against another, over the heights that they share.
pub(super) struct Comparison<S: Simd> {
    pub top: f32x8<S>,
    pub height: f32x8<S>,
    /// How far the one is to the right of the other, at the top and at the bottom.
    pub top_gap: f32x8<S>,
    pub bottom_gap: f32x8<S>,
    /// The mean of both segments' x.
    middle: f32x8<S>,
}

impl<S: Simd> Comparison<S> {
    #[inline(always)]
    pub fn new(one: &Lines<S>, other: &Lines<S>) -> Self {
        let top = other.top.max(one.top);
        let height = (other.bottom.min(one.bottom) - top).max(0.);
        let own_top = (top - one.top).mul_add(one.slope, one.x);
        let own_bottom = height.mul_add(one.slope, own_top);
        let other_top = (top - other.top).mul_add(other.slope, other.x);
        let other_bottom = height.mul_add(other.slope, other_top);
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
    pub fn area_right_of_both(&self) -> f32x8<S> {
        let gaps = self.top_gap.abs() + self.bottom_gap.abs();
        let lost_by_crossing = (self.top_gap * self.bottom_gap).min(0.) / gaps.max(1e-12);
        let mean_gap = gaps.mul_add(0.5, lost_by_crossing);
        self.height * (-mean_gap.mul_add(0.5, self.middle) + 1.)
    }
}

/// The share that `back` has of the light that gets through `front`.
#[inline(always)]
pub(super) fn coverage_behind([front, back]: &[Shape; 2], covariance: f32) -> f32 {
    // Unlike `f32::max`, these make no allowance for NaN, and are one instruction each.
    let at_least = |value: f32, least: f32| if value > least { value } else { least };
    let at_most = |value: f32, most: f32| if value < most { value } else { most };
    let overlap = front.coverage * back.coverage + covariance;
    let overlap = at_least(overlap, at_least(front.coverage + back.coverage - 1., 0.));
    let overlap = at_most(overlap, at_most(front.coverage, back.coverage));
    at_most((back.coverage - front.alpha * overlap) / (1. - front.alpha * front.coverage), 1.)
}

/// By how much the overlap exceeds the product of the areas. A constant added to either shape does not change
/// this, and most of what the chords get wrong cancels.
#[inline(always)]
pub(super) fn covariance<S: Simd>(simd: S, outlines: &Outlines, [front, back]: &[Shape; 2]) -> f32 {
    let zero = f32x8::splat(simd, 0.);
    let mut sum = zero;
    for number in back.segments().start / LANES..back.segments().end.div_ceil(LANES) {
        let block = &outlines.blocks[number];
        let others = Lines::load(simd, block);
        let areas = others.area_below(zero);
        let mut terms = zero;
        for index in front.segments() {
            let segment = outlines.get(index);
            let one = Lines::splat(simd, &segment);
            let both = Comparison::new(&one, &others).area_right_of_both();
            terms = (both - areas * one.area_below(zero)).mul_add(segment.sign, terms);
        }
        let indices = f32x8::from_slice(simd, &COUNTING[..LANES]) + (number * LANES) as i32 as f32;
        let is_back = indices.simd_ge(back.segments.start as f32) & indices.simd_lt(back.segments.end as f32);
        sum += is_back.select(terms * f32x8::load_array_ref(simd, &block.signs), zero);
    }
    sum.reduce_sum()
}
