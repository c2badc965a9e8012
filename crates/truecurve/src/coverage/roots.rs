//! Solves rising cubics, one in each lane.
//!
//! A step solves the parabola that matches the cubic to second order. That is exact for a quadratic, and
//! unlike Newton's step it does not stall at the flat ends that monotone pieces have. Lanes that three
//! steps do not settle are bisected, so the tolerance is always met.

use fearless_simd::prelude::*;

/// A polynomial in each lane, constant term first.
#[derive(Clone, Copy)]
pub(super) struct Polynomial<S: Simd>(pub [S::f32s; 4]);

impl<S: Simd> Polynomial<S> {
    #[inline(always)]
    pub fn at<const CURVED: bool>(&self, t: S::f32s) -> S::f32s {
        let [a, b, c, d] = self.0;
        if CURVED { d.mul_add(t, c).mul_add(t, b).mul_add(t, a) } else { b.mul_add(t, a) }
    }

    /// The value, the slope and half the second derivative.
    #[inline(always)]
    pub fn expand(&self, t: S::f32s) -> [S::f32s; 3] {
        let [a, b, c, d] = self.0;
        let inner = d.mul_add(t, c);
        let (middle, twice) = (inner.mul_add(t, b), d.mul_add(t, inner));
        [middle.mul_add(t, a), twice.mul_add(t, middle), d.mul_add(t, twice)]
    }

    /// The same curve, with `from` to `to` as its new 0 to 1.
    #[inline(always)]
    pub fn part<const CURVED: bool>(&self, from: S::f32s, to: S::f32s) -> Self {
        let (span, [_, b, c, d]) = (to - from, self.0);
        if !CURVED {
            return Self([self.at::<false>(from), b * span, c, d]);
        }
        let ([value, slope, bend], square) = (self.expand(from), span * span);
        Self([value, slope * span, bend * square, d * square * span])
    }

    /// What it gains from 0 to 1.
    #[inline(always)]
    pub fn rise<const CURVED: bool>(&self) -> S::f32s {
        if CURVED { self.0[1] + self.0[2] + self.0[3] } else { self.0[1] }
    }

    /// Where the chord from 0 to 1 reaches `target`.
    #[inline(always)]
    pub fn chord_root<const CURVED: bool>(&self, target: S::f32s) -> S::f32s {
        ((target - self.0[0]) / self.rise::<CURVED>().max(1e-12)).max(0.).min(1.)
    }

    /// Where it is within `tolerance` of `target`, or the end of the bracket that is nearest to that.
    #[inline(always)]
    pub fn root<const LEAST_STEPS: usize>(
        &self,
        target: S::f32s,
        guess: S::f32s,
        [low, high]: [S::f32s; 2],
        tolerance: f32,
    ) -> S::f32s {
        let shifted = Self([self.0[0] - target, self.0[1], self.0[2], self.0[3]]);
        let mut t = guess;
        for step in 1..=3 {
            let [miss, slope, bend] = shifted.expand(t);
            let spread = slope.mul_sub(slope, bend * miss * 4.).max(0.).sqrt();
            t = (t - (miss + miss) / (slope + spread).max(1e-12)).max(low).min(high);
            let miss = shifted.at::<true>(t);
            let unsettled =
                (miss.simd_gt(tolerance) & t.simd_gt(low)) | (miss.simd_lt(-tolerance) & t.simd_lt(high));
            if step >= LEAST_STEPS && !unsettled.any_true() {
                return t;
            }
        }
        let (mut from, mut step) = (low, high - low);
        for _ in 0..22 {
            step *= 0.5;
            from = shifted.at::<true>(from + step).simd_lt(0.).select(from + step, from);
        }
        shifted.at::<true>(t).abs().simd_le(tolerance).select(t, from)
    }
}
