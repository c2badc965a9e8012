//! Which pixels of an image are read along one of its axes, and with what weights.
//!
//! Positions are a whole number of image pixels, found in f64 for each column, plus a small offset in f32,
//! so they stay exact on a large image and far from the origin.

use crate::paint::cubic::Filter;
use crate::simd::COUNTING;
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16};
use peniko::Extend;

pub(super) const MOST_TAPS: usize = 4;
/// With this, a centre on the line between two pixels takes the later, whichever way rounding fell.
const NUDGE: f64 = 1e-5;

/// How an image is read along x, or along y.
#[derive(Debug, Clone, Copy)]
pub(super) struct Axis {
    /// The image's, in pixels.
    pub size: u32,
    pub extend: Extend,
    /// The pixels that are read for each point: 1 (the nearest), 2 (linear) or 4 (cubic).
    pub tap_count: usize,
    pub filter: Filter,
}

/// What sixteen points read. Only the first `tap_count` of each list count.
pub(super) struct Taps<S: Simd> {
    pub indices: [i32x16<S>; MOST_TAPS],
    pub weights: [f32x16<S>; MOST_TAPS],
}

impl Axis {
    /// For the points `first`, `first + step` and so on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn taps<S: Simd>(&self, simd: S, mut first: f64, mut step: f64) -> Taps<S> {
        let is_nearest = self.tap_count == 1;
        // A filter measures from the centres of the image's pixels.
        first -= if is_nearest { 0. } else { 0.5 };
        if self.extend != Extend::Pad {
            // Whole periods change nothing, and would cost `f32` its precision.
            let period = self.period();
            first -= (first / period).floor() * period;
            step -= (step / period).round_ties_even() * period;
        }
        let whole = first.floor();
        let fraction = first - whole + if is_nearest { NUDGE } else { 0. };
        let offsets = f32x16::load_array(simd, COUNTING).mul_add(step as f32, fraction as f32);
        let weights = self.weights(offsets - offsets.floor());
        let pixel_before = offsets.floor() + whole as f32;
        // Only a cubic begins a pixel further back.
        let first_tap = -((self.tap_count / MOST_TAPS) as f32);
        let mut indices = [i32x16::splat(simd, 0); MOST_TAPS];
        for (tap, index) in indices.iter_mut().enumerate().take(self.tap_count) {
            *index = self.index(pixel_before + (first_tap + tap as f32));
        }
        Taps { indices, weights }
    }

    /// After how many pixels an image that repeats or reflects begins again.
    #[inline(always)]
    fn period(&self) -> f64 {
        f64::from(self.size) * if self.extend == Extend::Reflect { 2. } else { 1. }
    }

    /// For points that are `past` the centre of one pixel, on the way to the next.
    #[inline(always)]
    fn weights<S: Simd>(&self, past: f32x16<S>) -> [f32x16<S>; MOST_TAPS] {
        let short = -past + 1.;
        let Filter { near, far } = self.filter;
        match self.tap_count {
            1 => [f32x16::splat(past.token(), 1.); MOST_TAPS],
            2 => [short, past, past, past],
            _ => [horner(far, past + 1.), horner(near, past), horner(near, short), horner(far, short + 1.)],
        }
    }

    /// The image's pixel that stands at a whole position.
    #[inline(always)]
    fn index<S: Simd>(&self, mut position: f32x16<S>) -> i32x16<S> {
        let period = self.period() as f32;
        if self.extend != Extend::Pad {
            // The half keeps the rounding of the product away from a whole number.
            position -= ((position + 0.5) * (1. / period)).floor() * period;
        }
        if self.extend == Extend::Reflect {
            position = position.min(-position + (period - 1.));
        }
        position.max_precise(0.).min(self.size as f32 - 1.).to_int()
    }
}

#[inline(always)]
fn horner<S: Simd>([a, b, c, d]: [f32; 4], x: f32x16<S>) -> f32x16<S> {
    x.mul_add(a, b).mul_add(x, c).mul_add(x, d)
}
