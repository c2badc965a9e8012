//! A gradient's mean over each pixel.
//!
//! Mostly the colour at a pixel's centre is its mean. A tile is shaded that way if bounds on its [`roughness`] show
//! that this is within [`CENTRE_ERROR`]. If only mild kinks of the ramp are in the way, [`gentle`] rounds them off in
//! closed form. Elsewhere `t` is also found at the pixels' corners. These [`footprints`] give its mean, its spread and
//! how far it is from flat. The few pixels that this shows to be on a hard stop, a fine repeat or a focus are
//! [`sampled`], or go to [`exact`]. One that has an edge too is cut along its [`creases`].

mod creases;
mod exact;
mod footprints;
mod gentle;
mod integrals;
pub(super) mod knots;
mod roughness;
mod sampled;

pub(super) use footprints::Change;
pub(super) use integrals::Integrals;
pub(crate) use roughness::Steepness;
pub(super) use roughness::{MOST_CHANGE, Method, box_of};

use super::field::wrap;
use super::ramp::Segment;
use super::{Job, Shading};
use crate::blend::Colors;
use crate::simd::{Bits, ROWS};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use knots::Knot;
use kurbo::{Point, Vec2};
use peniko::Extend;

const LEVEL: f32 = 1. / 255.;
/// How far a pixel's centre may be from its mean, and still stand for it.
const CENTRE_ERROR: f32 = 0.25 * LEVEL;
/// The ramp's slope may change by this much a pixel at a knot. Rounding it off is good to a hundredth of that.
const MOST_KINK: f32 = 48. * LEVEL;
/// A column that reaches more knots is left to [`exact`], whose work does not grow with them.
const MOST_KNOTS: usize = 12;
/// With this many repeats across a pixel, no edge can tell the paint from one colour by more than a level.
const FLAT_REPEATS: f64 = 48.;
/// With no more change than this across a pixel, sixteen points give its mean to half a level. Twice
/// as many each way do for four times as much.
const MOST_CHANGE_FOR_GRID: f32 = 64. * LEVEL;
/// With this much curvature across a pixel, `t` runs through a good part of the ramp off any plane.
const WILD: f32 = 0.1;
/// Past this, `f32` cannot place `t` within its period.
const LARGEST_WRAPPED: f32 = 1024.;

impl Shading {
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
            let span = Span { t: footprints.unwrapped, width: footprints.width }
                .shown(footprints.slopes, job.offsets.of(simd, column));
            let mut colors = self.mean_over(span, segments, near);
            let too_uneven = footprints.too_uneven(&stretch, self.ramp.bend);
            let rows = too_uneven & coverage.simd_gt(0.).to_bitmask();
            if rows != 0 {
                let mut lanes = crate::blend::to_columns(colors);
                let changes = (footprints.reach * (2. * stretch.steepest)).to_array();
                // Following `t` there would take hundreds of planes. Only repeats and sweeps need that.
                let can_scatter = self.field.extend == Extend::Pad && self.field.turn().is_none();
                let is_wild = if can_scatter { footprints.curvature.simd_gt(WILD).to_bitmask() } else { 0 };
                let broken = footprints.beyond_knots | footprints.on_seam(self.field.turn());
                for row in Bits(rows) {
                    let corner = top + Vec2::new(0., row as f64);
                    let is_continuous = stretch.jumps == 0. && broken >> row & 1 == 0;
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

    /// The colour at the span's middle, and what the kinks of `knots` add to it. For each, that is the amount by which
    /// the mean of `max(t - knot, 0)` exceeds its value at the mean.
    #[inline(always)]
    fn mean_over<S: Simd>(&self, span: Span<S>, segments: &[Segment], knots: &[Knot]) -> Colors<S> {
        let t = wrap(span.t, self.field.extend);
        let mut colors = self.ramp.colors(segments, t);
        let half_width = span.width * 0.5;
        let per_width = (span.width * 2.).max(1e-20).approximate_recip();
        for knot in knots {
            let overlap = (half_width - (t - knot.t).abs()).max(0.);
            let rounding = overlap * overlap * per_width;
            for (color, kink) in colors.iter_mut().zip(knot.kink) {
                *color = rounding.mul_add(kink, *color);
            }
        }
        colors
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
}

/// The values of `t` in a pixel, or in a part of it, as an even spread. It has yet to be repeated or reflected.
#[derive(Clone, Copy)]
struct Span<S: Simd> {
    t: f32x16<S>,
    width: f32x16<S>,
}

impl<S: Simd> Span<S> {
    /// That of the part whose centroid is at `offsets`, where `t` has these `slopes`. It is exact for an edge that runs
    /// along an axis, with the gradient along it or across it.
    #[inline(always)]
    fn shown(self, slopes: [f32x16<S>; 2], offsets: Option<[f32x16<S>; 2]>) -> Self {
        let Some([x, y]) = offsets else { return self };
        let shift = slopes[0].mul_add(x, slopes[1] * y);
        Self { t: self.t + shift, width: shift.abs().mul_add(-2., self.width).max(0.) }
    }
}

/// Rounding off a kink can overshoot by a hair.
#[inline(always)]
fn properly_premultiplied<S: Simd>([red, green, blue, alpha]: Colors<S>) -> Colors<S> {
    let alpha = alpha.max(0.).min(1.);
    [red.max(0.).min(alpha), green.max(0.).min(alpha), blue.max(0.).min(alpha), alpha]
}
