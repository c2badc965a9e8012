//! A gradient's mean over each pixel.
//!
//! Mostly the colour at a pixel's centre is its mean. A tile is shaded that way if bounds on the slope and the
//! curvature of `t` show that this is within [`CENTRE_ERROR`]. If only mild kinks of the ramp are in the way,
//! [`gentle`] rounds them off in closed form. Elsewhere `t` is also found at the pixels' corners, which gives its
//! mean, its spread and how far it is from flat. The few pixels that this shows to be on a hard stop, a fine repeat
//! or a focus are [`sampled`], or go to [`exact`].

mod exact;
mod gentle;
mod integrals;
pub(super) mod knots;
mod sampled;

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
const CENTRE_ERROR: f32 = 0.25 * LEVEL;
/// What [`gentle`] may leave where a gradient is steep, and is allowed two levels.
const GENTLE_ERROR: f32 = 0.75 * LEVEL;
const STEEP: f32 = 16. * LEVEL;
const MOST_GENTLE_KNOTS: usize = 4;
/// The curvature of `t` may move a corner's colour this much. Allowing for it leaves about a sixth of that.
const MOST_CURVATURE: f32 = 1.5 * LEVEL;
/// The ramp's slope may change by this much a pixel at a knot. Rounding it off is good to a hundredth of that.
const MOST_KINK: f32 = 48. * LEVEL;
/// A column that reaches more knots is left to [`exact`], whose work does not grow with them.
const MOST_KNOTS: usize = 12;
/// With this many repeats across a pixel, no edge can tell the paint from one colour by more than a level.
const FLAT_REPEATS: f64 = 48.;
const FINE_REACH: f32 = 2.;
/// If a pixel's centre and corners are all this far past an end of the ramp, so is the rest of it, but at a focus.
const WELL_PAST: f32 = 0.25;
/// With no more change than this across a pixel, sixteen points give its mean to half a level. Twice
/// as many each way do for four times as much.
const MOST_CHANGE_FOR_GRID: f32 = 64. * LEVEL;
/// With this much curvature across a pixel, `t` runs through a good part of the ramp off any plane.
const WILD: f32 = 0.1;
/// Past this, `f32` cannot place `t` within its period.
const LARGEST_WRAPPED: f32 = 1024.;

/// Bounds on a gradient's colour over an area.
#[derive(Debug, Clone, Copy)]
pub(super) struct Roughness<'a> {
    /// The most that a channel changes across a pixel. It is infinite if there is no bound.
    pub change: f32,
    pub method: Method<'a>,
}

impl Roughness<'_> {
    pub fn needs_corners(&self) -> bool {
        matches!(self.method, Method::Corners)
    }
}

/// The quickest way to the means of some pixels.
#[derive(Debug, Clone, Copy)]
pub(super) enum Method<'a> {
    Centres,
    /// With the knots to round off.
    Gentle(&'a [Knot]),
    Corners,
}

/// How a paint varies in each pixel of a column.
pub(crate) struct Change<S: Simd> {
    /// The most that a channel changes across the pixel. A jump counts double, as all of it can be on an edge.
    pub amount: f32x16<S>,
    /// The rows in which Gauss's rule needs a pixel cut in two each way to give its mean, and in four.
    pub kinked: [u64; 2],
    /// The rows in which even that would not do.
    pub abrupt: u64,
    /// The rows in which it repeats several times.
    pub fine: u64,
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
    /// On the side of a cone, the depth of the cusp in `t`.
    cusp: f32x16<S>,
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
    pub(super) fn roughness<'a>(&self, knots: &'a [Knot], area: Rect) -> Roughness<'a> {
        let spread = self.field.spread(area);
        let stretch = Stretch::between(knots, spread.t, self.field.extend);
        if stretch.is_flat() {
            return Roughness { change: 0., method: Method::Centres };
        }
        if !(spread.slope < 1e9 && spread.bend < 1e9) {
            return Roughness { change: f32::INFINITY, method: Method::Corners };
        }
        let slope = spread.slope as f32;
        let by_kinks = stretch.kinks * slope / 8.;
        let by_the_rest = 0.5 * stretch.jumps
            + stretch.steepest * spread.bend as f32
            + self.ramp.bend * slope * slope / 24.;
        let is_steep = stretch.steepest * slope > STEEP;
        let is_gentle = by_the_rest <= if is_steep { GENTLE_ERROR } else { CENTRE_ERROR }
            && stretch.sharpest * slope <= MOST_KINK
            && stretch.knots.len() <= MOST_GENTLE_KNOTS
            && (self.field.extend == Extend::Pad
                || (slope < knots::MARGIN && spread.t[1].abs() < LARGEST_WRAPPED.into()));
        let method = match by_kinks + by_the_rest <= CENTRE_ERROR {
            true => Method::Centres,
            false if is_gentle => Method::Gentle(stretch.knots),
            false => Method::Corners,
        };
        Roughness { change: stretch.steepest * slope + 2. * stretch.jumps, method }
    }

    /// Those of these columns of a tile whose centres may not do. A focus, a hard stop or the side of a cone
    /// passes through few of the tile's squares.
    pub(super) fn rough_columns(&self, knots: &[Knot], corner: Point, columns: u64) -> u64 {
        let is_rough =
            |square| !matches!(self.roughness(knots, box_of(corner, square)).method, Method::Centres);
        let squares = (0..TILE).step_by(ROWS).map(|left| columns & low_bits(ROWS) << left);
        squares.filter(|&square| square != 0 && is_rough(square)).sum()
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
            let stretch = footprints.stretch(knots);
            let near = &stretch.knots[..stretch.knots.len().min(MOST_KNOTS)];
            let mut colors =
                round_off(self.ramp.colors(segments, footprints.t), footprints.t, footprints.width, near);
            let too_uneven = footprints.too_uneven(&stretch, self.ramp.bend);
            let rows = too_uneven & coverage.simd_gt(0.).to_bitmask();
            if rows != 0 {
                let mut lanes = crate::blend::to_columns(colors);
                let changes = (footprints.reach * (2. * stretch.steepest)).to_array();
                // Following `t` there would take hundreds of planes. Only repeats and sweeps need that.
                let can_scatter = self.field.extend == Extend::Pad && self.field.turn().is_none();
                let is_wild = if can_scatter { footprints.curvature.simd_gt(WILD).to_bitmask() } else { 0 };
                for row in Bits(rows) {
                    let corner = top + Vec2::new(0., row as f64);
                    let is_continuous = stretch.jumps == 0. && footprints.beyond_knots >> row & 1 == 0;
                    let mean = match changes[row % ROWS] / MOST_CHANGE_FOR_GRID {
                        ..1. if is_continuous => self.grid_mean(simd, segments, corner, 1),
                        ..4. if is_continuous => self.grid_mean(simd, segments, corner, 2),
                        ..16. if is_continuous => self.grid_mean(simd, segments, corner, 4),
                        _ if is_wild >> row & 1 != 0 => self.scattered_mean(simd, segments, corner),
                        _ => self.exact_mean(segments, knots, corner),
                    };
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
        let footprints = self.footprints(simd, top);
        let stretch = footprints.stretch(knots);
        let unevenness = footprints.unevenness(&stretch);
        let kinked = [unevenness.simd_gt(1.).to_bitmask(), unevenness.simd_gt(4.).to_bitmask()];
        let abrupt = unevenness.simd_gt(16.).to_bitmask() | footprints.beyond_knots;
        let smooth_part =
            footprints.curvature.mul_add(4., footprints.width.max(footprints.cusp)) * stretch.steepest;
        let jumps = f32x16::splat(simd, 2. * stretch.jumps);
        let amount =
            fearless_simd::mask32x16::from_bitmask(simd, abrupt).select(smooth_part + jumps, smooth_part);
        let mut amount = amount.min(super::MOST_CHANGE);
        let mut fine = 0;
        if self.field.extend != Extend::Pad {
            let is_flat = footprints
                .curvature
                .mul_add(-8., footprints.width - footprints.cusp)
                .simd_gt(FLAT_REPEATS as f32);
            amount = is_flat.select(f32x16::splat(simd, 0.), amount);
            fine = footprints.reach.simd_gt(FINE_REACH).to_bitmask();
        }
        Change { amount, kinked, abrupt, fine }
    }

    /// The mean of a period, if it repeats too often in the pixel at `corner` for points to follow it.
    pub(super) fn flat_color(&self, segments: &[Segment], corner: Point) -> Option<[f32; 4]> {
        if self.field.extend == Extend::Pad {
            return None;
        }
        // On the side of a cone the slope is infinite at one point, so it is tried at several.
        let is_fine = |(x, y): (f64, f64)| {
            let t = |right: f64, down: f64| self.field.exact_t(corner + Vec2::new(x + right, y + down));
            (t(0.01, 0.) - t(0., 0.)).hypot(t(0., 0.01) - t(0., 0.)) * 100. > FLAT_REPEATS
        };
        if ![(0., 0.), (1., 0.), (0., 1.), (1., 1.)].into_iter().all(is_fine) {
            return None;
        }
        self.integrals(segments).overall().map(|color| color.map(|channel| channel as f32))
    }

    #[inline(always)]
    fn footprints<S: Simd>(&self, simd: S, top: Point) -> Footprints<S> {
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
        let t = super::field::wrap(mean, self.field.extend);
        let mut footprints = Footprints { t, width, reach, curvature, cusp: values.overshoot, beyond_knots };
        if self.field.extend == Extend::Pad {
            let least =
                centre.min(top_left).min(top_right).min(bottom_left).min(bottom_right) - values.overshoot;
            let most =
                centre.max(top_left).max(top_right).max(bottom_left).max(bottom_right) + values.overshoot;
            let is_past = least.simd_gt(1. + WELL_PAST) | most.simd_lt(-WELL_PAST);
            // However wild `t` is out there, the colour is level.
            footprints.t = is_past.select(centre, mean);
            for field in [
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
    fn stretch<'a>(&self, knots: &'a [Knot]) -> Stretch<'a> {
        Stretch::of(knots, (self.t - self.reach).reduce_min(), (self.t + self.reach).reduce_max())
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

    /// The rows in which the colour is not nearly a plane with a few mild kinks. `bend` is the ramp's.
    #[inline(always)]
    fn too_uneven(&self, stretch: &Stretch<'_>, bend: f32) -> u64 {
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

/// Adds what kinks do to the mean, if `t` is spread evenly over `width`. For each, that is the amount by which the
/// mean of `max(t - knot, 0)` exceeds its value at the mean.
#[inline(always)]
fn round_off<S: Simd>(mut colors: Colors<S>, t: f32x16<S>, width: f32x16<S>, knots: &[Knot]) -> Colors<S> {
    let half_width = width * 0.5;
    let per_width = (width * 2.).max(1e-20).approximate_recip();
    for knot in knots {
        let overlap = (half_width - (t - knot.t).abs()).max(0.);
        let rounding = overlap * overlap * per_width;
        for (color, kink) in colors.iter_mut().zip(knot.kink) {
            *color = rounding.mul_add(kink, *color);
        }
    }
    colors
}

/// Rounding off a kink can overshoot by a hair.
#[inline(always)]
fn properly_premultiplied<S: Simd>([red, green, blue, alpha]: Colors<S>) -> Colors<S> {
    let alpha = alpha.max(0.).min(1.);
    [red.max(0.).min(alpha), green.max(0.).min(alpha), blue.max(0.).min(alpha), alpha]
}
