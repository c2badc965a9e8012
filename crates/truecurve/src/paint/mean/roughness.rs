//! Bounds on how a gradient's colour varies over an area, and the quickest method that they allow.

use super::knots::{self, Knot, Stretch};
use super::{CENTRE_ERROR, LARGEST_WRAPPED, LEVEL, MOST_KINK};
use crate::paint::Shading;
use crate::simd::{ROWS, TILE};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use kurbo::{Point, Rect, Size, Vec2};
use peniko::Extend;
use std::f32::consts::SQRT_2;

/// What [`gentle`](super::gentle) may leave where a gradient is steep, and is allowed two levels.
const GENTLE_ERROR: f32 = 0.75 * LEVEL;
const STEEP: f32 = 16. * LEVEL;
const MOST_GENTLE_KNOTS: usize = 4;
/// A jump across the whole range of a channel, counted double. Nothing can be worse.
pub(in crate::paint) const MOST_CHANGE: f32 = 2.;
/// Under an edge, a mean that is off the centre's colour does about as much harm as a kink this many times as large.
pub(super) const KINKS_PER_BEND: f32 = 8.;

/// How fast a paint's channels change across a pixel: one bound, or a vector of them.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Steepness<N> {
    /// The most that any does. A jump counts double, as all of it can be on an edge.
    pub change: N,
    /// The most that its slope changes. It is far over `change` if the paint cannot be shaded off its centres.
    pub kinks: N,
    pub of_alpha: N,
}

impl Steepness<f32> {
    pub(super) const BEYOND_HELP: f32 = 100.;

    /// For a paint that is shaded as a whole pixel, wherever it shows.
    pub(in crate::paint) fn unaided(change: f32, has_one_alpha: bool) -> Self {
        Self { change, kinks: Self::BEYOND_HELP, of_alpha: if has_one_alpha { 0. } else { change } }
    }

    #[inline(always)]
    pub fn in_every_lane<S: Simd>(&self, simd: S) -> Steepness<f32x16<S>> {
        Steepness {
            change: f32x16::splat(simd, self.change),
            kinks: f32x16::splat(simd, self.kinks),
            of_alpha: f32x16::splat(simd, self.of_alpha),
        }
    }
}

/// Bounds on a gradient's colour over an area.
#[derive(Debug, Clone, Copy)]
pub(in crate::paint) struct Roughness<'a> {
    pub steepness: Steepness<f32>,
    /// Whether `f32` can place `t` within its period.
    pub fits_f32: bool,
    pub method: Method<'a>,
}

impl Roughness<'_> {
    pub fn needs_corners(&self) -> bool {
        matches!(self.method, Method::Corners)
    }
}

/// The quickest way to the means of some pixels.
#[derive(Debug, Clone, Copy)]
pub(in crate::paint) enum Method<'a> {
    Centres,
    /// With the knots to round off.
    Gentle(&'a [Knot]),
    Corners,
}

/// The pixels of a tile from the first of these columns to the last, and as far as the centres of their neighbours.
pub(in crate::paint) fn box_of(corner: Point, columns: u64) -> Rect {
    let first = columns.trailing_zeros();
    let count = (TILE as u32 - columns.leading_zeros()).saturating_sub(first);
    Rect::from_origin_size(corner + Vec2::new(first.into(), 0.), Size::new(count.into(), ROWS as f64))
        .inflate(0.5, 0.)
}

impl Shading {
    pub(in crate::paint) fn roughness<'a>(&self, knots: &'a [Knot], area: Rect) -> Roughness<'a> {
        let spread = self.field.spread(area);
        let is_padded = self.field.extend == Extend::Pad;
        let fits_f32 = is_padded || spread.t.iter().all(|t| t.abs() < LARGEST_WRAPPED.into());
        let stretch = Stretch::between(knots, spread.t, self.field.extend);
        let unaided =
            |change, method| Roughness { steepness: Steepness::unaided(change, false), fits_f32, method };
        if stretch.is_flat() {
            return unaided(0., Method::Centres);
        }
        if !(spread.slope < 1e9 && spread.bend < 1e9) {
            return unaided(MOST_CHANGE, Method::Corners);
        }
        let slope = spread.slope as f32;
        // A kink through a pixel's centre moves its mean by an eighth of itself.
        let by_kinks = stretch.kinks * slope / 8.;
        let by_the_field = stretch.steepest * spread.bend as f32;
        let by_the_ramp = 0.5 * stretch.jumps + self.ramp.bend * slope * slope / 24.;
        let by_the_rest = by_the_field * spread.unsoftened as f32 + by_the_ramp;
        let is_steep = stretch.steepest * slope > STEEP;
        // Where `t` bends much, neighbours do not give its slopes.
        let is_gentle = by_the_field <= GENTLE_ERROR
            && by_the_rest <= if is_steep { GENTLE_ERROR } else { CENTRE_ERROR }
            && stretch.sharpest * slope <= MOST_KINK
            && stretch.knots.len() <= MOST_GENTLE_KNOTS
            && (is_padded || (slope < knots::MARGIN && fits_f32));
        let method = match by_kinks + by_the_rest <= CENTRE_ERROR {
            true => Method::Centres,
            false if is_gentle => Method::Gentle(stretch.knots),
            false => Method::Corners,
        };
        let change = (stretch.steepest * slope + 2. * stretch.jumps).min(MOST_CHANGE);
        // No pixel reaches two knots that lie further apart than its diagonal.
        let are_apart = stretch.knots.windows(2).all(|pair| pair[1].t - pair[0].t > SQRT_2 * slope);
        let kinks = if are_apart { stretch.sharpest } else { stretch.kinks } * slope
            + KINKS_PER_BEND * (by_the_field + by_the_ramp);
        let of_alpha = change.min(self.ramp.steepest_alpha * slope);
        Roughness { steepness: Steepness { change, kinks, of_alpha }, fits_f32, method }
    }
}
