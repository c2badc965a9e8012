//! Solves rising cubics, one in each lane.
//!
//! A step solves the parabola that matches the cubic to second order, and then allows for the cubic term.
//! That is exact for a quadratic, and unlike Newton's step it does not stall at the flat ends that monotone
//! pieces have. Lanes that three steps do not settle are bisected, so the tolerance is always met.

use super::twin::Twin;
use fearless_simd::prelude::*;

/// A polynomial in each lane, constant term first. Unless it is `CURVED`, only the first two terms count.
#[derive(Clone, Copy)]
pub(super) struct Polynomial<S: Simd, const CURVED: bool>(pub [Twin<S>; 4]);

impl<S: Simd, const CURVED: bool> Polynomial<S, CURVED> {
    #[inline(always)]
    pub fn at(&self, t: Twin<S>) -> Twin<S> {
        let [a, b, c, d] = self.0;
        if CURVED { d.mul_add(t, c).mul_add(t, b).mul_add(t, a) } else { b.mul_add(t, a) }
    }

    /// The value, the slope and half the second derivative.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn expand(&self, t: Twin<S>) -> [Twin<S>; 3] {
        let [a, b, c, d] = self.0;
        let inner = d.mul_add(t, c);
        let (middle, twice) = (inner.mul_add(t, b), d.mul_add(t, inner));
        [middle.mul_add(t, a), twice.mul_add(t, middle), d.mul_add(t, twice)]
    }

    /// The same curve, with `from` to `to` as its new 0 to 1.
    #[inline(always)]
    pub fn part(&self, from: Twin<S>, to: Twin<S>) -> Self {
        let (span, [_, b, c, d]) = (to - from, self.0);
        if !CURVED {
            return Self([self.at(from), b * span, c, d]);
        }
        let ([value, slope, bend], square) = (self.expand(from), span * span);
        Self([value, slope * span, bend * square, d * square * span])
    }

    /// What it gains from 0 to 1.
    #[inline(always)]
    pub fn rise(&self) -> Twin<S> {
        if CURVED { self.0[1] + self.0[2] + self.0[3] } else { self.0[1] }
    }

    /// Where the chord from 0 to 1 reaches `target`. For a curve that is only a guess, and is rough.
    #[inline(always)]
    pub fn chord_root(&self, target: Twin<S>) -> Twin<S> {
        let (gain, rise) = (target - self.0[0], self.rise().max(1e-12));
        if CURVED { gain * rise.rough_recip() } else { gain / rise }.max(0.).min(1.)
    }

    /// Where it is within `tolerance` of `target`, or the end of the bracket that is nearest to that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn root<const LEAST_STEPS: usize>(
        &self,
        target: Twin<S>,
        guess: Twin<S>,
        [low, high]: [Twin<S>; 2],
        tolerance: f32,
    ) -> Twin<S> {
        let shifted = Self([self.0[0] - target, self.0[1], self.0[2], self.0[3]]);
        let mut t = guess;
        for step in 1..=3 {
            let [miss, slope, bend] = shifted.expand(t);
            let spread = slope.mul_sub(slope, bend * (miss * 4.)).max(1e-30).rough_sqrt();
            let per_slope = (slope + spread).max(1e-6).rough_recip() * -2.;
            let change = (miss * per_slope).max(-1.).min(1.);
            let correction = ((change * change) * (self.0[3] * per_slope)).max(-0.5).min(0.5);
            t = change.mul_add(correction, t + change).max(low).min(high);
            let miss = shifted.at(t);
            let unsettled =
                (miss.simd_gt(tolerance) & t.simd_gt(low)) | (miss.simd_lt(-tolerance) & t.simd_lt(high));
            if step >= LEAST_STEPS && !unsettled.any_true() {
                return t;
            }
        }
        let (mut from, mut step) = (low, high - low);
        // Rare, so not worth unrolling.
        for _ in 0..std::hint::black_box(22) {
            step = step * 0.5;
            from = shifted.at(from + step).simd_lt(0.).select(from + step, from);
        }
        shifted.at(t).abs().simd_le(tolerance).select(t, from)
    }
}
