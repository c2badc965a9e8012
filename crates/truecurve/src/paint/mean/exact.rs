//! A gradient's mean over one pixel, from its definition in `f64`.
//!
//! `t` is taken for a plane over the pixel, and [`Integrals`] gives the mean for that. Where `t` curves enough to
//! move the result by [`CURVATURE_ERROR`], the pixel is cut into quarters, down to a sixteenth of its side.

use super::integrals::{Integrals, Trapezium};
use super::knots::{Knot, Stretch};
use crate::paint::Shading;
use crate::paint::ramp::Segment;
use kurbo::{Point, Vec2};

/// A third of a level.
const CURVATURE_ERROR: f64 = 0.33 / 255.;
const SMALLEST_SIDE: f64 = 1. / 16.;
/// The share of a corner's distance from the plane that is left as an error once the mean allows for it.
const LEFT_OF_CURVATURE: f64 = 0.2;
/// Over this many repeats, the mean is within a tenth of a level of that of one period.
const COUNTLESS_REPEATS: f64 = 1024.;
/// `t` is infinite on the side of a half-plane.
const LARGEST_T: f64 = 1e6;

struct Sampler<'a> {
    shading: &'a Shading,
    integrals: &'a Integrals,
    knots: &'a [Knot],
}

impl Shading {
    /// For the pixel whose top left corner is given.
    #[inline(never)]
    pub(super) fn exact_mean(&self, segments: &[Segment], knots: &[Knot], corner: Point) -> [f32; 4] {
        let integrals =
            self.integrals.get_or_init(|| Integrals::new(&self.ramp, segments, self.field.extend));
        let [red, green, blue, alpha] = Sampler { shading: self, integrals, knots }.mean(corner, 1.);
        let alpha = alpha.clamp(0., 1.);
        [red.max(0.).min(alpha), green.max(0.).min(alpha), blue.max(0.).min(alpha), alpha]
            .map(|value| value as f32)
    }
}

impl Sampler<'_> {
    /// The mean over a square.
    fn mean(&self, corner: Point, side: f64) -> [f64; 4] {
        let field = &self.shading.field;
        let turn = field.turn();
        let overall = self.integrals.overall();
        let t = |x: f64, y: f64| {
            let t = field.exact_t(corner + Vec2::new(x, y) * side);
            if overall.is_some() { t } else { t.max(-LARGEST_T).min(LARGEST_T) }
        };
        let centre = t(0.5, 0.5);
        // A sweep is continued past the ray where it starts again.
        let from_centre = |x: f64, y: f64| {
            let offset = t(x, y) - centre;
            turn.map_or(offset, |[start, end]| offset - (offset / (end - start)).round() * (end - start))
        };
        let [top_left, top_right, bottom_left, bottom_right] =
            [from_centre(0., 0.), from_centre(1., 0.), from_centre(0., 1.), from_centre(1., 1.)];
        let bulge = 0.25 * (top_left + top_right + bottom_left + bottom_right);
        let curvature = bulge.abs() + 0.125 * (top_left + bottom_right - top_right - bottom_left).abs();
        let spread = Trapezium {
            middle: centre + bulge / 3.,
            across: 0.5 * (top_right + bottom_right - top_left - bottom_left),
            down: 0.5 * (bottom_left + bottom_right - top_left - top_right),
        };
        let width = spread.across.abs() + spread.down.abs();
        if let Some(overall) = overall
            && !(width < COUNTLESS_REPEATS && spread.middle.is_finite())
        {
            return overall;
        }

        let reach = 0.5 * width + 2. * curvature;
        let range = [spread.middle - reach, spread.middle + reach];
        let stretch = Stretch::between(self.knots, range, field.extend);
        if turn.is_none() && overall.is_none() && stretch.knots.is_empty() && stretch.is_flat() {
            let is_after = self.knots.last().is_some_and(|knot| f64::from(knot.t) < range[0]);
            if is_after || self.knots.first().is_some_and(|knot| f64::from(knot.t) > range[1]) {
                return self.integrals.end_color(is_after);
            }
        }
        let mut per_t = f64::from(stretch.steepest) + f64::from(stretch.jumps) / width.max(1e-12);
        if overall.is_some() {
            // Shifting many repeats changes only the share of the last.
            per_t = per_t.min(2. / width.max(1e-12));
        }
        // The squares along a hard stop are all that is wrong, and there are fewer of them than of all squares.
        let error = LEFT_OF_CURVATURE * curvature * per_t * side.sqrt();
        if error > CURVATURE_ERROR && side > SMALLEST_SIDE {
            let quarters = [(0., 0.), (0.5, 0.), (0., 0.5), (0.5, 0.5)];
            let means = quarters.map(|(x, y)| self.mean(corner + Vec2::new(x, y) * side, 0.5 * side));
            return std::array::from_fn(|channel| 0.25 * means.iter().map(|mean| mean[channel]).sum::<f64>());
        }
        let Some([start, end]) = turn else { return self.integrals.mean(spread, [f64::MIN, f64::MAX]) };
        let turns = [-1., 0., 1.].map(|turns| {
            let middle = spread.middle + turns * (end - start);
            self.integrals.mean(Trapezium { middle, ..spread }, [start, end])
        });
        std::array::from_fn(|channel| turns.iter().map(|part| part[channel]).sum())
    }
}
