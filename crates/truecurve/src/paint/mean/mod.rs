//! A gradient's mean over each pixel.
//!
//! Mostly the colour at a pixel's centre is its mean. A tile is shaded that way if bounds on the slope and the
//! curvature of `t` show that this is within [`CENTRE_ERROR`]. Elsewhere `t` is also found at the pixels' corners,
//! which gives its mean, its spread and how far it is from flat. A bend of the ramp within that spread is rounded
//! off in closed form. The few pixels that are left, on a hard stop, a fine repeat or a focus, go to [`exact`].

mod exact;
mod integrals;
pub(super) mod knots;

use super::ramp::Segment;
use super::{Job, Points, Shading};
use crate::blend::Colors;
use crate::simd::{Bits, COUNTING, ROWS, TILE, low_bits};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
pub(super) use integrals::Integrals;
use knots::{Knot, Stretch};
use kurbo::{Point, Rect, Size, Vec2};
use peniko::Extend;

const LEVEL: f32 = 1. / 255.;
/// How far a pixel's centre may be from its mean, and still stand for it.
const CENTRE_ERROR: f32 = 0.125 * LEVEL;
/// The curvature of `t` may move a corner's colour this much. Allowing for it leaves about a sixth of that.
const MOST_CURVATURE: f32 = 1.5 * LEVEL;
/// The ramp's slope may change by this much a pixel at a knot. Rounding it off is good to a hundredth of that.
const MOST_KINK: f32 = 32. * LEVEL;
/// A column that reaches more knots is left to [`exact`], whose work does not grow with them.
const MOST_KNOTS: usize = 12;
/// With this many repeats across a pixel, no edge can tell the paint from one colour by more than a level.
const FLAT_REPEATS: f64 = 32.;
/// Past this, `f32` cannot place `t` within its period.
const LARGEST_WRAPPED: f32 = 1024.;

/// Bounds on a gradient's colour over an area.
#[derive(Debug, Clone, Copy)]
pub(super) struct Roughness {
    /// The most that a channel changes across a pixel. It is infinite if there is no bound.
    pub change: f32,
    /// Whether the centre of every pixel can stand for its mean.
    pub is_smooth: bool,
    is_bounded: bool,
}

/// How a paint varies in each pixel of a column.
pub(crate) struct Change<S: Simd> {
    /// The most that a channel changes across the pixel. A jump counts double, as all of it can be on an edge.
    pub amount: f32x16<S>,
    /// The rows in which it is too uneven for a few points to give its mean.
    pub abrupt: u64,
}

/// `t` over each pixel of a column.
struct Footprints<S: Simd> {
    /// Its mean, repeated or reflected.
    t: f32x16<S>,
    /// The length of its gradient: an even spread this wide has the same variance.
    width: f32x16<S>,
    /// The furthest that it can be from its mean.
    reach: f32x16<S>,
    /// How far the corners are from a plane through the centre.
    curvature: f32x16<S>,
    /// The rows in which the knots that are listed do not tell all.
    beyond_knots: u64,
}

/// The pixels of a tile from the first of these columns to the last.
pub(super) fn box_of(corner: Point, columns: u64) -> Rect {
    let first = columns.trailing_zeros();
    let count = (TILE as u32 - columns.leading_zeros()).saturating_sub(first);
    Rect::from_origin_size(corner + Vec2::new(first.into(), 0.), Size::new(count.into(), ROWS as f64))
}

impl Shading {
    pub(super) fn roughness(&self, knots: &[Knot], area: Rect) -> Roughness {
        let spread = self.field.spread(area);
        let stretch = Stretch::between(knots, spread.t, self.field.extend);
        if stretch.is_flat() {
            return Roughness { change: 0., is_smooth: true, is_bounded: true };
        }
        if !(spread.slope < 1e9 && spread.bend < 1e9) {
            return Roughness { change: f32::INFINITY, is_smooth: false, is_bounded: false };
        }
        let slope = spread.slope as f32;
        let error = 0.5 * stretch.jumps
            + stretch.kinks * slope / 8.
            + stretch.steepest * spread.bend as f32
            + self.ramp.bend * slope * slope / 24.;
        let change = stretch.steepest * slope + 2. * stretch.jumps;
        Roughness { change, is_smooth: error <= CENTRE_ERROR, is_bounded: true }
    }

    /// Those of these columns of a tile whose centres may not do.
    pub(super) fn rough_columns(&self, knots: &[Knot], corner: Point, columns: u64) -> u64 {
        let roughness = self.roughness(knots, box_of(corner, columns));
        if roughness.is_bounded {
            return if roughness.is_smooth { 0 } else { columns };
        }
        // A focus or the side of a cone passes through few of the tile's squares.
        let squares = (0..TILE).step_by(ROWS).map(|left| columns & low_bits(ROWS) << left);
        squares
            .filter(|&square| square != 0 && !self.roughness(knots, box_of(corner, square)).is_smooth)
            .sum()
    }

    /// Paints the given columns with the means of their pixels.
    #[inline(always)]
    pub(super) fn shade_means<S: Simd>(
        &self,
        simd: S,
        segments: &[Segment],
        knots: &[Knot],
        columns: u64,
        job: &mut Job<'_>,
    ) {
        for column in Bits(columns) {
            let top = job.corner + Vec2::new(column as f64, 0.);
            let coverage = job.coverage.at(simd, column, job.alphas);
            let footprints = self.footprints(simd, top);
            let mut colors = self.ramp.colors(segments, footprints.t);
            let stretch = footprints.stretch(knots);
            for knot in stretch.knots.iter().take(MOST_KNOTS) {
                let rounding = footprints.rounding_at(knot);
                for (color, kink) in colors.iter_mut().zip(knot.kink) {
                    *color = rounding.mul_add(kink, *color);
                }
            }
            let too_uneven = footprints.too_uneven(&stretch, self.ramp.bend, MOST_KINK);
            let rows = too_uneven & coverage.simd_gt(0.).to_bitmask();
            if rows != 0 {
                let mut lanes = crate::blend::to_columns(colors);
                for row in Bits(rows) {
                    let mean = self.exact_mean(segments, knots, top + Vec2::new(0., row as f64));
                    for (channel, value) in lanes.iter_mut().zip(mean) {
                        channel.0[row % ROWS] = value;
                    }
                }
                colors = crate::blend::from_columns(simd, &lanes);
            }
            job.surface.blend(column, properly_premultiplied(colors), coverage);
        }
        job.surface.mark(columns);
    }

    /// For the column of pixels whose top left corner is `top`.
    #[inline(always)]
    pub(super) fn change<S: Simd>(&self, simd: S, knots: &[Knot], top: Point) -> Change<S> {
        /// Four points to a cell get a kink of this much a pixel right to a third of a level.
        const MOST_KINK_FOR_POINTS: f32 = 16. * LEVEL;
        let footprints = self.footprints(simd, top);
        let stretch = footprints.stretch(knots);
        let abrupt = footprints.too_uneven(&stretch, 0., MOST_KINK_FOR_POINTS);
        let smooth_part = footprints.curvature.mul_add(4., footprints.width) * stretch.steepest;
        let jumps = f32x16::splat(simd, 2. * stretch.jumps);
        let amount =
            fearless_simd::mask32x16::from_bitmask(simd, abrupt).select(smooth_part + jumps, smooth_part);
        let mut amount = amount.min(2.);
        if self.field.extend != Extend::Pad {
            // The finer the repeat, the less of it an edge can pick out.
            amount = amount.min(footprints.width.max(1e-9).recip() * 2.);
        }
        Change { amount, abrupt }
    }

    /// The mean of the pixel at `corner`, if the gradient repeats too often there for points to follow it.
    pub(super) fn flat_color(&self, segments: &[Segment], knots: &[Knot], corner: Point) -> Option<[f32; 4]> {
        if self.field.extend == Extend::Pad {
            return None;
        }
        let t = |x: f64, y: f64| self.field.exact_t(corner + Vec2::new(x, y));
        let repeats = (t(0.51, 0.5) - t(0.5, 0.5)).hypot(t(0.5, 0.51) - t(0.5, 0.5)) * 100.;
        (repeats > FLAT_REPEATS).then(|| self.exact_mean(segments, knots, corner))
    }

    #[inline(always)]
    fn footprints<S: Simd>(&self, simd: S, top: Point) -> Footprints<S> {
        let rows = f32x16::load_array(simd, COUNTING);
        let offsets = [[0.5, 0.5], [0., 0.], [1., 0.], [0., 1.], [1., 1.]];
        let points = offsets.map(
            #[inline(always)]
            |[x, y]: [f32; 2]| Points { origin: top, xs: f32x16::splat(simd, x), ys: rows + y },
        );
        let [centre, top_left, top_right, bottom_left, bottom_right] = self.field.t_at(&points);
        let falling = bottom_right - top_left;
        let rising = top_right - bottom_left;
        let bulge = (top_left + top_right + bottom_left + bottom_right).mul_sub(0.25, centre);
        let twist = (top_left + bottom_right - top_right - bottom_left) * 0.125;
        let curvature = bulge.abs() + twist.abs();
        // The corners are three times as far from the centre, in the mean square, as the pixel's points are.
        let mean = bulge.mul_add(1. / 3., centre);
        let reach = falling.abs().max(rising.abs()).mul_add(0.5, curvature * 2.);
        let beyond_knots = match self.field.extend {
            Extend::Pad => 0,
            _ => (reach.simd_gt(knots::MARGIN) | mean.abs().simd_gt(LARGEST_WRAPPED)).to_bitmask(),
        };
        let width = (falling.mul_add(falling, rising * rising) * 0.5).sqrt();
        Footprints { t: super::field::wrap(mean, self.field.extend), width, reach, curvature, beyond_knots }
    }
}

impl<S: Simd> Footprints<S> {
    /// The part of the ramp that the column reaches.
    #[inline(always)]
    fn stretch<'a>(&self, knots: &'a [Knot]) -> Stretch<'a> {
        Stretch::of(knots, (self.t - self.reach).reduce_min(), (self.t + self.reach).reduce_max())
    }

    /// By how much the mean of `max(t - knot, 0)` exceeds its value at the mean.
    #[inline(always)]
    fn rounding_at(&self, knot: &Knot) -> f32x16<S> {
        let overlap = self.width.mul_sub(0.5, (self.t - knot.t).abs()).max(0.);
        overlap * overlap / (self.width * 2.).max(1e-20)
    }

    /// The rows in which the colour is not nearly a plane with a few mild kinks. `bend` is the ramp's.
    #[inline(always)]
    fn too_uneven(&self, stretch: &Stretch<'_>, bend: f32, most_kink: f32) -> u64 {
        if stretch.is_flat() {
            return self.beyond_knots;
        }
        if stretch.knots.len() > MOST_KNOTS {
            return low_bits(ROWS);
        }
        let mut is_uneven = (self.curvature * stretch.steepest).simd_gt(MOST_CURVATURE)
            | (self.width * self.width * bend).simd_gt(24. * CENTRE_ERROR);
        for knot in stretch.knots {
            let is_near = (self.t - knot.t).abs().simd_le(self.reach);
            let jump = if knot.jump > 2. * CENTRE_ERROR { f32::INFINITY } else { 0. };
            is_uneven |= is_near & self.width.mul_add(knot.size, jump).simd_gt(most_kink);
        }
        is_uneven.to_bitmask() | self.beyond_knots
    }
}

/// Rounding off a kink can overshoot by a hair.
#[inline(always)]
fn properly_premultiplied<S: Simd>([red, green, blue, alpha]: Colors<S>) -> Colors<S> {
    let alpha = alpha.max(0.).min(1.);
    [red.max(0.).min(alpha), green.max(0.).min(alpha), blue.max(0.).min(alpha), alpha]
}
