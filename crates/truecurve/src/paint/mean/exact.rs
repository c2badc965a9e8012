//! A gradient's mean over one pixel, from its definition in `f64`.
//!
//! `t` is taken for a plane over the pixel, and [`Integrals`] gives the mean for that. Where `t` curves enough to
//! move the result by [`CURVATURE_ERROR`], the pixel is cut into quarters, down to a sixteenth of its side. A
//! square that is still nothing like a plane, at a focus or on the side of a cone, is sampled. If the ramp repeats
//! within it, a grid of points could keep step with the repeats, so it is cut into sixteen more planes instead.

use super::integrals::{Integrals, Trapezium};
use super::knots::{Knot, Stretch};
use crate::paint::Shading;
use crate::paint::field::Field;
use crate::paint::ramp::Segment;
use kurbo::{Point, Vec2};

/// A third of a level.
const CURVATURE_ERROR: f64 = 0.33 / 255.;
const SMALLEST_SIDE: f64 = 1. / 16.;
/// The share of a corner's distance from the plane that is left as an error once the mean allows for it.
const LEFT_OF_CURVATURE: f64 = 0.5;
/// Where the colour has no jump, only this share of that is left.
const LEFT_OF_SLOPE: f64 = 0.4;
/// Over this many repeats, the mean is within a tenth of a level of that of one period.
const COUNTLESS_REPEATS: f64 = 1024.;
/// Four points each way follow this share of a repeat.
const MOST_SPAN_FOR_POINTS: f64 = 0.5;
/// `t` is infinite on the side of a half-plane.
const LARGEST_T: f64 = 1e14;
const EVERYWHERE: [f64; 2] = [f64::MIN, f64::MAX];

struct Sampler<'a> {
    field: &'a Field,
    integrals: &'a Integrals,
    knots: &'a [Knot],
}

/// The plane that fits `t` over a square.
struct Plane {
    spread: Trapezium,
    /// How far the corners are from it.
    curvature: f64,
}

impl Shading {
    pub(super) fn integrals(&self, segments: &[Segment]) -> &Integrals {
        self.integrals.get_or_init(|| Integrals::new(&self.ramp, segments, self.field.extend))
    }

    /// For the pixel whose top left corner is given.
    #[inline(never)]
    pub(super) fn exact_mean(&self, segments: &[Segment], knots: &[Knot], corner: Point) -> [f32; 4] {
        let sampler = Sampler { field: &self.field, integrals: self.integrals(segments), knots };
        sampler.mean(corner, 1.).map(|channel| channel as f32)
    }
}

impl Plane {
    /// From the least `t` on it to the greatest.
    fn width(&self) -> f64 {
        self.spread.across.abs() + self.spread.down.abs()
    }

    fn fits(&self) -> bool {
        self.curvature <= self.width() / 16.
    }

    /// Holds every `t` in the square.
    fn range(&self) -> [f64; 2] {
        let reach = 0.5 * self.width() + 2. * self.curvature;
        [self.spread.middle - reach, self.spread.middle + reach]
    }
}

impl Sampler<'_> {
    /// The mean over a square.
    fn mean(&self, corner: Point, side: f64) -> [f64; 4] {
        let plane = self.plane(corner, side);
        let [least, most] = plane.range();
        if let Some(overall) = self.integrals.overall() {
            if (plane.fits() && plane.width() > COUNTLESS_REPEATS) || least.max(-most) >= 0.5 * LARGEST_T {
                return overall;
            }
        } else if self.field.turn().is_none() && (most < 0. || least > 1.) {
            return self.integrals.end_color(least > 1.);
        }
        // The squares along a hard stop are all that is wrong, and there are fewer of them than of all squares.
        if self.error(&plane) * side.sqrt() <= CURVATURE_ERROR {
            self.mean_over(plane.spread)
        } else if side > SMALLEST_SIDE {
            mean_of_grid(corner, side, 2, |corner| self.mean(corner, 0.5 * side))
        } else if plane.fits() {
            self.mean_over(plane.spread)
        } else if self.integrals.overall().is_some() && most - least > MOST_SPAN_FOR_POINTS {
            mean_of_grid(corner, side, 4, |corner| self.mean_over(self.plane(corner, 0.25 * side).spread))
        } else {
            let to_centre = Vec2::new(side, side) / 8.;
            mean_of_grid(corner, side, 4, |corner| {
                self.integrals.color_at(bounded(self.field.exact_t(corner + to_centre)))
            })
        }
    }

    fn plane(&self, corner: Point, side: f64) -> Plane {
        let middle = self.field.continued(corner + Vec2::new(0.5, 0.5) * side);
        let centre = bounded(middle.t);
        // A sweep is continued past the ray where it starts again.
        let turn = self.field.turn().map(|[start, end]| end - start);
        let mut cusp = middle.overshoot;
        let mut from_centre = |x: f64, y: f64| {
            let point = self.field.continued(corner + Vec2::new(x, y) * side);
            cusp = cusp.max(point.overshoot);
            let offset = bounded(point.t) - centre;
            turn.map_or(offset, |turn| offset - (offset / turn).round() * turn)
        };
        let top_left = from_centre(0., 0.);
        let top_right = from_centre(1., 0.);
        let bottom_left = from_centre(0., 1.);
        let bottom_right = from_centre(1., 1.);
        let bulge = 0.25 * (top_left + top_right + bottom_left + bottom_right);
        // The corners cannot tell a saddle that lies along the axes from a plane.
        let saddle =
            from_centre(0.5, 0.) - 0.25 * (top_left + top_right - bottom_left - bottom_right) - 0.5 * bulge;
        let spread = Trapezium {
            middle: centre + bulge / 3.,
            across: 0.5 * (top_right + bottom_right - top_left - bottom_left),
            down: 0.5 * (bottom_left + bottom_right - top_left - top_right),
        };
        let twist = 0.125 * (top_left + bottom_right - top_right - bottom_left);
        // A square that is all outside a cone is wanted only roughly.
        let is_outside = middle.overshoot > 0.8 * cusp;
        let cusp = if is_outside { 0. } else { cusp.min(LARGEST_T) };
        Plane { spread, curvature: bulge.abs() + twist.abs() + saddle.abs() + cusp }
    }

    /// About how far the mean over the plane is from the true one.
    fn error(&self, plane: &Plane) -> f64 {
        let range = plane.range();
        let width = plane.width().max(1e-12);
        let stretch = Stretch::between(self.knots, range, self.field.extend);
        let mut per_t = LEFT_OF_SLOPE * f64::from(stretch.steepest) + f64::from(stretch.jumps) / width;
        if self.integrals.overall().is_some() {
            // Shifting many repeats changes only the share of the last.
            per_t = per_t.min(2. / width);
        }
        if self.field.turn().is_some_and(|[start, end]| range[0] < start || range[1] > end) {
            per_t += 1. / width;
        }
        LEFT_OF_CURVATURE * plane.curvature * per_t
    }

    fn mean_over(&self, spread: Trapezium) -> [f64; 4] {
        let Some([start, end]) = self.field.turn() else { return self.integrals.mean(spread, EVERYWHERE) };
        let turns = [-1., 0., 1.].map(|turns| {
            let middle = spread.middle + turns * (end - start);
            self.integrals.mean(Trapezium { middle, ..spread }, [start, end])
        });
        std::array::from_fn(|channel| turns.iter().map(|part| part[channel]).sum())
    }
}

/// The mean of `color` over the corners of the `count` by `count` parts of a square.
fn mean_of_grid(corner: Point, side: f64, count: u32, color: impl Fn(Point) -> [f64; 4]) -> [f64; 4] {
    let mut sum = [0.; 4];
    for index in 0..count * count {
        let offset = Vec2::new((index % count).into(), (index / count).into()) * (side / f64::from(count));
        for (sum, channel) in sum.iter_mut().zip(color(corner + offset)) {
            *sum += channel;
        }
    }
    sum.map(|sum| sum / f64::from(count * count))
}

fn bounded(t: f64) -> f64 {
    if t.is_nan() { LARGEST_T } else { t.clamp(-LARGEST_T, LARGEST_T) }
}
