//! The formulas in `f32`, one for each kind of gradient.
//!
//! The conical ones are steps 5 to 7 of Algorithm 1 in Skia's "Two-point Conical Gradient". Their space has the
//! focus at its origin, and they give the distance of `t` from the focus.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use peniko::Extend;
use std::f32::consts::{FRAC_PI_2, FRAC_PI_4, PI, TAU};

/// Stands in for zero under a division.
const TINY: f32 = 1e-20;

/// The function `u` in `t = offset + scale · u(x, y)`.
#[derive(Debug, Clone, Copy)]
pub(super) enum Kernel {
    Linear,
    /// `per_radius` is the article's `1 / r1`.
    Inside {
        per_radius: f32,
    },
    Rim,
    Outside {
        per_radius: f32,
        root_sign: f32,
    },
    Strip {
        radius_squared: f32,
    },
    Sweep,
}

/// Step 6: the focus is inside the circles. `softening` is 0 for the value at a point. For the mean over a pixel,
/// see [`Field::soften`](super::Field::soften).
#[inline(always)]
pub(super) fn inside<S: Simd>(x: f32x16<S>, y: f32x16<S>, per_radius: f32, softening: f32) -> f32x16<S> {
    x.mul_add(-per_radius, x.mul_add(x, y.mul_add(y, softening)).sqrt())
}

/// Step 5: the focus is on their rim.
#[inline(always)]
pub(super) fn rim<S: Simd>(x: f32x16<S>, y: f32x16<S>) -> f32x16<S> {
    x.mul_add(x, y * y) / x.max(TINY)
}

/// Step 7: the focus is outside. Shapes are cut to the cone, so no point needs the article's test for "invalid".
#[inline(always)]
pub(super) fn outside<S: Simd>(x: f32x16<S>, y: f32x16<S>, per_radius: f32, root_sign: f32) -> f32x16<S> {
    x.mul_sub(x, y * y).max(0.).sqrt().mul_sub(root_sign, x * per_radius)
}

/// Circles of one radius, which have no focus.
#[inline(always)]
pub(super) fn strip<S: Simd>(x: f32x16<S>, y: f32x16<S>, radius_squared: f32) -> f32x16<S> {
    x + y.mul_add(-y, radius_squared).max(0.).sqrt()
}

/// From 0 to 2π: the Taylor series of the arctangent, which is good to 2e-7 on a sixteenth of the circle.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn angle<S: Simd>(x: f32x16<S>, y: f32x16<S>) -> f32x16<S> {
    const TAN_OF_A_SIXTEENTH: f32 = 0.414_213_57;
    // Mirrors the point into the first eighth of the circle.
    let across = x.abs().max(y.abs());
    let up = x.abs().min(y.abs());
    // In the upper half of that eighth, measures from the diagonal.
    let is_upper = up.simd_gt(across * TAN_OF_A_SIXTEENTH);
    let tangent =
        is_upper.select(up - across, up) / is_upper.select(up + across, across).max(f32::MIN_POSITIVE);
    let mut series = f32x16::splat(x.token(), 1. / 13.);
    for coefficient in [-1. / 11., 1. / 9., -1. / 7., 1. / 5., -1. / 3., 1.] {
        series = series.mul_add(tangent * tangent, coefficient);
    }
    let in_eighth = is_upper.select(series.mul_add(tangent, FRAC_PI_4), series * tangent);
    let in_quarter = y.abs().simd_gt(x.abs()).select(-in_eighth + FRAC_PI_2, in_eighth);
    let in_half = x.simd_lt(0.).select(-in_quarter + PI, in_quarter);
    y.simd_lt(0.).select(-in_half + TAU, in_half)
}

/// Repeats or reflects `t`. Padding is left to the ramp.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::paint) fn wrap<S: Simd>(t: f32x16<S>, extend: Extend) -> f32x16<S> {
    match extend {
        Extend::Pad => t,
        Extend::Repeat => t - t.floor(),
        // The distance to the nearest even number.
        Extend::Reflect => (t * 0.5).round_ties_even().mul_add(-2., t).abs(),
    }
}

/// The plain form of [`wrap`].
#[inline(always)]
pub(in crate::paint) fn wrap_one(t: f64, extend: Extend) -> f64 {
    match extend {
        Extend::Pad => t,
        Extend::Repeat => t - t.floor(),
        Extend::Reflect => (t - 2. * (0.5 * t + 0.5).floor()).abs(),
    }
}
