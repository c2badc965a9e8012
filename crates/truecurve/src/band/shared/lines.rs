//! The area of a pixel that is to the right of two straight segments, in closed form.
//!
//! Nothing is sorted and no crossing is looked for, so segments that coincide need no care.

use fearless_simd::prelude::*;

/// A segment in each lane of the vector type `V`, in the pixel's unit square.
#[derive(Clone, Copy)]
pub(super) struct Lines<V> {
    pub top: V,
    pub bottom: V,
    /// At the top.
    pub x: V,
    pub slope: V,
}

impl<V> Lines<V> {
    /// The area of the pixel that is on its right and below `y`.
    #[inline(always)]
    pub fn area_below<S: Simd>(&self, y: V) -> V
    where
        V: SimdFloat<S, Element = f32>,
    {
        let top = self.top.max(y);
        let height = (self.bottom - top).max(0.);
        height * (-height.mul_add(0.5, top - self.top).mul_add(self.slope, self.x) + 1.)
    }
}

/// How one segment lies against another, over the heights that they share.
pub(super) struct Comparison<V> {
    pub top: V,
    pub height: V,
    /// How far the one is to the right of the other, at the top and at the bottom.
    pub top_gap: V,
    pub bottom_gap: V,
    /// The mean of both segments' x.
    middle: V,
}

impl<V> Comparison<V> {
    #[inline(always)]
    pub fn new<S: Simd>(one: &Lines<V>, other: &Lines<V>) -> Self
    where
        V: SimdFloat<S, Element = f32>,
    {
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
    pub fn area_right_of_both<S: Simd>(&self) -> V
    where
        V: SimdFloat<S, Element = f32>,
    {
        let gaps = self.top_gap.abs() + self.bottom_gap.abs();
        let lost_by_crossing = (self.top_gap * self.bottom_gap).min(0.) / gaps.max(1e-12);
        let mean_gap = gaps.mul_add(0.5, lost_by_crossing);
        self.height * (-mean_gap.mul_add(0.5, self.middle) + 1.)
    }
}
