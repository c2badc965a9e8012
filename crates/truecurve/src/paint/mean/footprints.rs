//! What `t` does over each pixel of a column, from its values at the centres and the corners.

use super::knots::{self, Knot, Stretch};
use super::roughness::{KINKS_PER_BEND, MOST_CHANGE, Steepness};
use super::{CENTRE_ERROR, FLAT_REPEATS, LARGEST_WRAPPED, LEVEL, MOST_KINK, MOST_KNOTS};
use crate::paint::field::wrap;
use crate::paint::{Points, Shading};
use crate::simd::{COUNTING, ROWS, low_bits};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16};
use kurbo::Point;
use peniko::Extend;

/// The curvature of `t` may move a corner's colour this much. Allowing for it leaves about a sixth of that.
const MOST_CURVATURE: f32 = 1.5 * LEVEL;
/// A pixel in which `t` strays further than this from its mean has several repeats.
const FINE_REACH: f32 = 2.;
/// If a pixel's centre and corners are all this far past an end of the ramp, so is the rest of it, but at a focus.
const WELL_PAST: f32 = 0.25;

/// How a paint varies in each pixel of a column.
pub(crate) struct Change<S: Simd> {
    pub steepness: Steepness<f32x16<S>>,
    /// The rows in which Gauss's rule needs a pixel cut in two each way to give its mean, and in four.
    pub kinked: [u64; 2],
    /// The rows in which even that would not do.
    pub abrupt: u64,
    /// The rows in which it repeats several times.
    pub fine: u64,
}

/// `t` over each pixel of a column.
pub(super) struct Footprints<S: Simd> {
    /// Its mean, before and after it is repeated or reflected.
    pub unwrapped: f32x16<S>,
    t: f32x16<S>,
    /// The length of its gradient: an even spread this wide has the same variance.
    pub width: f32x16<S>,
    /// How much it changes across the pixel, and down it.
    pub slopes: [f32x16<S>; 2],
    /// The furthest that it can be from its mean.
    pub reach: f32x16<S>,
    /// How far the corners are from a plane through the centre.
    pub curvature: f32x16<S>,
    /// On the side of a cone, the depth of the cusp in `t`.
    pub cusp: f32x16<S>,
    /// The rows in which the knots that are listed do not tell all.
    pub beyond_knots: u64,
}

impl Shading {
    /// For the column of pixels whose top left corner is `top`.
    #[inline(always)]
    pub(in crate::paint) fn change<S: Simd>(&self, simd: S, knots: &[Knot], top: Point) -> Change<S> {
        let footprints = self.footprints(simd, top);
        let stretch = footprints.stretch(knots);
        let unevenness = footprints.unevenness(&stretch);
        let kinked = [unevenness.simd_gt(1.).to_bitmask(), unevenness.simd_gt(4.).to_bitmask()];
        let abrupt = unevenness.simd_gt(16.).to_bitmask() | footprints.beyond_knots;
        let smooth_part =
            footprints.curvature.mul_add(4., footprints.width.max(footprints.cusp)) * stretch.steepest;
        let jumps = f32x16::splat(simd, 2. * stretch.jumps);
        let amount = mask32x16::from_bitmask(simd, abrupt).select(smooth_part + jumps, smooth_part);
        let mut amount = amount.min(MOST_CHANGE);
        let mut fine = 0;
        if self.field.extend != Extend::Pad {
            let is_flat = footprints
                .curvature
                .mul_add(-8., footprints.width - footprints.cusp)
                .simd_gt(FLAT_REPEATS as f32);
            amount = is_flat.select(f32x16::splat(simd, 0.), amount);
            fine = footprints.reach.simd_gt(FINE_REACH).to_bitmask();
        }
        let unaided = if self.takes_offsets { footprints.too_uneven(&stretch, self.ramp.bend) } else { !0 };
        let is_unaided = mask32x16::from_bitmask(simd, (unaided | abrupt) & low_bits(ROWS));
        let beyond_help = f32x16::splat(simd, Steepness::BEYOND_HELP);
        let kinks = is_unaided.select(beyond_help, footprints.kinks(&stretch, self.ramp.bend));
        let of_alpha = match self.ramp.has_one_alpha {
            true => f32x16::splat(simd, 0.),
            false => is_unaided.select(amount, amount.min(footprints.width * self.ramp.steepest_alpha)),
        };
        Change { steepness: Steepness { change: amount, kinks, of_alpha }, kinked, abrupt, fine }
    }

    #[inline(always)]
    pub(super) fn footprints<S: Simd>(&self, simd: S, top: Point) -> Footprints<S> {
        let rows = f32x16::load_array(simd, COUNTING);
        let zero = f32x16::splat(simd, 0.);
        let points = [
            Points { origin: top, xs: zero + 0.5, ys: rows + 0.5 },
            Points { origin: top, xs: zero, ys: rows },
            Points { origin: top, xs: zero + 1., ys: rows },
            Points { origin: top, xs: zero, ys: rows + 1. },
            Points { origin: top, xs: zero + 1., ys: rows + 1. },
        ];
        let values = self.field.t_at(&points);
        let [centre, top_left, top_right, bottom_left, bottom_right] = values.t;
        let falling = bottom_right - top_left;
        let rising = top_right - bottom_left;
        let bulge = (top_left + top_right + bottom_left + bottom_right).mul_sub(0.25, centre);
        let twist = (top_left + bottom_right - top_right - bottom_left) * 0.125;
        let curvature = bulge.abs() + twist.abs();
        // The corners are three times as far from the centre, in the mean square, as the pixel's points are.
        let mean = bulge.mul_add(1. / 3., centre);
        let reach = falling.abs().max(rising.abs()).mul_add(0.5, (curvature + values.overshoot) * 2.);
        let beyond_knots = match self.field.extend {
            Extend::Pad => 0,
            _ => (reach.simd_gt(knots::MARGIN) | mean.abs().simd_gt(LARGEST_WRAPPED)).to_bitmask(),
        };
        let width = (falling.mul_add(falling, rising * rising) * 0.5).sqrt();
        let slopes = [(falling + rising) * 0.5, (falling - rising) * 0.5];
        let t = wrap(mean, self.field.extend);
        let mut footprints = Footprints {
            unwrapped: mean,
            t,
            width,
            slopes,
            reach,
            curvature,
            cusp: values.overshoot,
            beyond_knots,
        };
        if self.field.extend == Extend::Pad {
            let least =
                centre.min(top_left).min(top_right).min(bottom_left).min(bottom_right) - values.overshoot;
            let most =
                centre.max(top_left).max(top_right).max(bottom_left).max(bottom_right) + values.overshoot;
            let is_past = least.simd_gt(1. + WELL_PAST) | most.simd_lt(-WELL_PAST);
            // However wild `t` is out there, the colour is level.
            footprints.t = is_past.select(centre, mean);
            footprints.unwrapped = footprints.t;
            let [across, down] = &mut footprints.slopes;
            for field in [
                across,
                down,
                &mut footprints.width,
                &mut footprints.reach,
                &mut footprints.curvature,
                &mut footprints.cusp,
            ] {
                *field = is_past.select(zero, *field);
            }
        }
        footprints
    }
}

impl<S: Simd> Footprints<S> {
    /// The part of the ramp that the column reaches.
    #[inline(always)]
    pub fn stretch<'a>(&self, knots: &'a [Knot]) -> Stretch<'a> {
        Stretch::of(knots, (self.t - self.reach).reduce_min(), (self.t + self.reach).reduce_max())
    }

    /// The rows in which a sweep starts again, given the values of `t` between which it makes its `turn`. One to
    /// three corners are then a whole turn from the rest, which is a curvature of a quarter of it at the least.
    #[inline(always)]
    pub fn on_seam(&self, turn: Option<[f64; 2]>) -> u64 {
        turn.map_or(0, |[start, end]| self.curvature.simd_gt((end - start).abs() as f32 / 8.).to_bitmask())
    }

    /// How many times the error that is allowed Gauss's rule of two points each way would have. Halving a pixel
    /// each way leaves a quarter of it.
    #[inline(always)]
    fn unevenness(&self, stretch: &Stretch<'_>) -> f32x16<S> {
        /// Four points follow a curve far better than one plane does.
        const MOST_CURVATURE_FOR_POINTS: f32 = 16. * LEVEL;
        let by_curvature =
            self.cusp.mul_add(0.25, self.curvature) * (stretch.steepest / MOST_CURVATURE_FOR_POINTS);
        let of_knot =
            |size: f32, jump: f32| (size / MOST_KINK, if jump > CENTRE_ERROR { f32::INFINITY } else { 0. });
        let mut by_knots = self.width * 0.;
        if stretch.knots.len() > MOST_KNOTS {
            let (kinks, jumps) = of_knot(stretch.kinks, stretch.jumps);
            by_knots = self.width.mul_add(kinks, jumps);
        } else {
            for knot in stretch.knots {
                let (kink, jump) = of_knot(knot.size, knot.jump);
                let is_near = (self.t - knot.t).abs().simd_le(self.reach);
                by_knots = is_near.select(by_knots + self.width.mul_add(kink, jump), by_knots);
            }
        }
        // Squared, as the error at a cusp shrinks only half as fast.
        by_knots.max(by_curvature * by_curvature)
    }

    /// How much the colour's slope changes in each pixel. `bend` is the ramp's.
    #[inline(always)]
    fn kinks(&self, stretch: &Stretch<'_>, bend: f32) -> f32x16<S> {
        let off_centre =
            (self.width * self.width).mul_add(bend / 24., self.curvature * (stretch.steepest / 3.));
        let mut kinks = off_centre * KINKS_PER_BEND;
        for knot in stretch.knots.iter().take(MOST_KNOTS) {
            let is_near = (self.t - knot.t).abs().simd_le(self.reach);
            kinks = is_near.select(self.width.mul_add(knot.size, kinks), kinks);
        }
        kinks
    }

    /// The rows in which the colour is not nearly a plane with a few mild kinks. `bend` is the ramp's.
    #[inline(always)]
    pub fn too_uneven(&self, stretch: &Stretch<'_>, bend: f32) -> u64 {
        if stretch.is_flat() {
            return self.beyond_knots;
        }
        if stretch.knots.len() > MOST_KNOTS {
            return low_bits(ROWS);
        }
        let mut is_uneven = (self.cusp.mul_add(0.25, self.curvature) * stretch.steepest)
            .simd_gt(MOST_CURVATURE)
            | (self.width * self.width * bend).simd_gt(24. * CENTRE_ERROR);
        for knot in stretch.knots {
            let is_near = (self.t - knot.t).abs().simd_le(self.reach);
            let jump = if knot.jump > CENTRE_ERROR { f32::INFINITY } else { 0. };
            is_uneven |= is_near & self.width.mul_add(knot.size, jump).simd_gt(MOST_KINK);
        }
        is_uneven.to_bitmask() | self.beyond_knots
    }
}
