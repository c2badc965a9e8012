//! Solves rising cubics, one in each lane.
//!
//! A step solves the parabola that matches the cubic to second order, and then allows for the cubic term.
//! That is exact for a quadratic, and unlike Newton's step it does not stall at the flat ends that monotone
//! pieces have. Lanes that three steps do not settle are bisected, so the tolerance is always met.

use super::twin::Twin;
use fearless_simd::prelude::*;

const MOST_STEPS: usize = 3;
/// Enough to narrow a bracket from 0 to 1 down to the last bits of an `f32`.
const HALVINGS: usize = 22;
/// Stands in for a rise or a slope of zero under a division.
pub(super) const LEAST_RISE: f32 = 1e-12;

/// A polynomial in each lane.
#[derive(Clone, Copy)]
pub(super) struct Polynomial<S: Simd, const CURVED: bool> {
    /// The constant first. Only the first [`TERMS`](Self::TERMS) count.
    pub terms: [Twin<S>; 4],
}

/// A polynomial near one value of `t`.
pub(super) struct Expansion<S: Simd> {
    pub value: Twin<S>,
    pub slope: Twin<S>,
    /// Half the second derivative.
    pub bend: Twin<S>,
}

/// The values of `t` between which a root is looked for.
#[derive(Clone, Copy)]
pub(super) struct Bracket<S: Simd> {
    pub low: Twin<S>,
    pub high: Twin<S>,
}

impl<S: Simd, const CURVED: bool> Polynomial<S, CURVED> {
    pub const TERMS: usize = if CURVED { 4 } else { 2 };

    #[inline(always)]
    pub fn of_bezier([start, first, second, end]: [Twin<S>; 4]) -> Self {
        if !CURVED {
            return Self { terms: [start, end - start, start, start] };
        }
        let first_leg = first - start;
        let middle_leg = second - first;
        Self {
            terms: [
                start,
                first_leg * 3.,
                (middle_leg - first_leg) * 3.,
                middle_leg.mul_add(-3., end - start),
            ],
        }
    }

    #[inline(always)]
    pub fn at(&self, t: Twin<S>) -> Twin<S> {
        let [a, b, c, d] = self.terms;
        if CURVED { d.mul_add(t, c).mul_add(t, b).mul_add(t, a) } else { b.mul_add(t, a) }
    }

    /// Horner's rule, carried on to the derivatives.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn expand(&self, t: Twin<S>) -> Expansion<S> {
        let [a, b, c, d] = self.terms;
        let inner = d.mul_add(t, c);
        let middle = inner.mul_add(t, b);
        let middle_slope = d.mul_add(t, inner);
        Expansion {
            value: middle.mul_add(t, a),
            slope: middle_slope.mul_add(t, middle),
            bend: d.mul_add(t, middle_slope),
        }
    }

    /// The same curve, with `from` to `to` as its new 0 to 1.
    #[inline(always)]
    pub fn part(&self, from: Twin<S>, to: Twin<S>) -> Self {
        let span = to - from;
        let [_, b, c, d] = self.terms;
        if !CURVED {
            return Self { terms: [self.at(from), b * span, c, d] };
        }
        let start = self.expand(from);
        let square = span * span;
        Self { terms: [start.value, start.slope * span, start.bend * square, d * square * span] }
    }

    /// What it gains from 0 to 1.
    #[inline(always)]
    pub fn rise(&self) -> Twin<S> {
        let [_, b, c, d] = self.terms;
        if CURVED { b + c + d } else { b }
    }

    /// Where the chord from 0 to 1 reaches `target`. For a curve that is only a guess, and is rough.
    #[inline(always)]
    pub fn chord_root(&self, target: Twin<S>) -> Twin<S> {
        let gain = target - self.terms[0];
        let rise = self.rise().max(LEAST_RISE);
        let root = if CURVED { gain * rise.rough_recip() } else { gain / rise };
        root.clamp(0., 1.)
    }

    /// Where it is within `tolerance` of `target`, or the end of the bracket that is nearest to that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn root<const LEAST_STEPS: usize>(
        &self,
        target: Twin<S>,
        guess: Twin<S>,
        bracket: Bracket<S>,
        tolerance: f32,
    ) -> Twin<S> {
        let mut shifted = *self;
        shifted.terms[0] = self.terms[0] - target;
        let mut t = guess;
        for step in 1..=MOST_STEPS {
            t = shifted.step_toward_zero(t).clamp(bracket.low, bracket.high);
            let miss = shifted.at(t);
            let is_late = miss.simd_gt(tolerance) & t.simd_gt(bracket.low);
            let is_early = miss.simd_lt(-tolerance) & t.simd_lt(bracket.high);
            if step >= LEAST_STEPS && !(is_late | is_early).any_true() {
                return t;
            }
        }
        let bisected = shifted.bisect(bracket);
        shifted.at(t).abs().simd_le(tolerance).select(t, bisected)
    }

    #[inline(always)]
    fn step_toward_zero(&self, t: Twin<S>) -> Twin<S> {
        let Expansion { value, slope, bend } = self.expand(t);
        // The parabola's nearer root, as `-2 c / (b + √(b² - 4 a c))`, which does not cancel. The floors keep
        // it finite where the parabola has no root or is level.
        let slope_at_root = slope.mul_sub(slope, bend * (value * 4.)).max(1e-30).rough_sqrt();
        let per_value = (slope + slope_at_root).max(1e-6).rough_recip() * -2.;
        let change = (value * per_value).clamp(-1., 1.);
        // Over that change the cubic term adds `d change³` to the value, which is taken back at the same rate.
        let correction = ((change * change) * (self.terms[3] * per_value)).clamp(-0.5, 0.5);
        change.mul_add(correction, t + change)
    }

    /// The last `t` in the bracket at which it is below zero.
    #[inline(always)]
    fn bisect(&self, bracket: Bracket<S>) -> Twin<S> {
        let mut below = bracket.low;
        let mut step = bracket.high - bracket.low;
        // Rare, so not worth unrolling.
        for _ in 0..std::hint::black_box(HALVINGS) {
            step = step * 0.5;
            below = self.at(below + step).simd_lt(0.).select(below + step, below);
        }
        below
    }
}
