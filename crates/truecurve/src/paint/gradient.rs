//! Paints a gradient, with the quickest method that will do in each part of a tile.

use super::Shading;
use super::job::{Job, Offsets};
use super::mean::knots::Knot;
use super::mean::{Method, box_of};
use super::ramp::{self, FEW_SEGMENTS, Segment};
use crate::blend::coverage::Coverage;
use crate::simd::{Bits, ColumnMask, ROWS, TILE, dispatch_wide, low_bits};
use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x16};

impl Shading {
    #[inline(always)]
    pub(super) fn paint<S: Simd>(&self, simd: S, segments: &[Segment], knots: &[Knot], mut job: Job<'_>) {
        if !self.takes_offsets {
            job.offsets = Offsets::default();
        }
        let mut done = 0;
        if self.may_be_rough || job.offsets.columns != 0 {
            done = self.paint_means(simd.level(), segments, knots, job.coverage.painted(), &mut job);
        }
        let Coverage { full, partial, .. } = *job.coverage;
        let rest = Coverage { full: full & !done, partial: partial & !done, ..*job.coverage };
        if rest.painted() != 0 {
            let job = Job { coverage: &rest, ..job };
            simd.vectorize(
                #[inline(always)]
                || self.paint_centres(simd, segments, job),
            );
        }
    }

    /// Paints those of `columns` whose centres may not do, and returns them.
    #[inline(never)]
    fn paint_means(
        &self,
        level: Level,
        segments: &[Segment],
        knots: &[Knot],
        columns: ColumnMask,
        job: &mut Job<'_>,
    ) -> ColumnMask {
        let roughness = self.roughness(knots, box_of(job.corner, columns));
        let squares = (0..TILE).step_by(ROWS).map(|left| columns & low_bits(ROWS) << left);
        let squares = squares.filter(|&square| square != 0);
        let (gentle, near) = match roughness.method {
            Method::Centres if roughness.steepness.change == 0. => return 0,
            Method::Centres => (columns & job.offsets.columns, &[][..]),
            Method::Gentle(near) => (columns, near),
            // A focus, a hard stop or the side of a cone passes through few of the tile's squares.
            Method::Corners if squares.clone().count() > 1 => {
                return squares.map(|square| self.paint_means(level, segments, knots, square, job)).sum();
            }
            Method::Corners => {
                dispatch_wide!(level, simd => self.shade_means(simd, segments, knots, columns, job));
                return columns;
            }
        };
        if gentle != 0 {
            dispatch_wide!(level, simd => self.shade_gently(simd, segments, near, gentle, job));
        }
        gentle
    }

    /// Each pixel gets the colour at its centre.
    #[inline(always)]
    fn paint_centres<S: Simd>(&self, simd: S, segments: &[Segment], job: Job<'_>) {
        let Job { corner, coverage, alphas, surface, scratch, .. } = job;
        let Self { field, ramp, .. } = self;
        let segments =
            ramp::narrow(segments, field.evaluate(simd, corner, coverage.painted(), ramp.range, scratch));
        let replaced = if ramp.least_alpha >= 1. { coverage.full } else { 0 };
        // Each number of segments gets loops of its own. A closure would not be sure to be inlined.
        macro_rules! paint {
            (|$t:ident| $color:expr) => {{
                for column in Bits(replaced) {
                    let $t = scratch[column].load(simd);
                    let [red, green, blue, _] = $color;
                    surface.set(column, [red, green, blue, f32x16::splat(simd, 1.)]);
                }
                for column in Bits(coverage.painted() & !replaced) {
                    let $t = scratch[column].load(simd);
                    let [red, green, blue, alpha] = $color;
                    let color = if ramp.is_straight {
                        [red * alpha, green * alpha, blue * alpha, alpha]
                    } else {
                        [red, green, blue, alpha]
                    };
                    surface.blend(column, color, coverage.at(simd, column, alphas));
                }
            }};
        }
        match *segments {
            [only] => paint!(|t| ramp::among_few(&only, &[], t)),
            [first, second] => paint!(|t| ramp::among_few(&first, &[second], t)),
            [first, ref others @ ..] if others.len() < FEW_SEGMENTS => {
                paint!(|t| ramp::among_few(&first, others, t))
            }
            _ => paint!(|t| ramp::among_many(segments, t)),
        }
        surface.mark(coverage.painted());
    }
}
