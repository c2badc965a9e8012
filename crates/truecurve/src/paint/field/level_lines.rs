//! The lines along which a linear or a sweep gradient's `t` is level. They are straight, so a pixel can be cut along
//! them with no error.

use super::Field;
use super::exact::Exact;
use kurbo::{Line, Point, Vec2};

/// Those of a pixel, in order round it.
const CORNERS: [Vec2; 4] = [Vec2::new(0., 0.), Vec2::new(1., 0.), Vec2::new(1., 1.), Vec2::new(0., 1.)];
/// A sweep is near enough to a plane in a pixel that spans at most this angle, and this ratio of distances from its
/// centre.
const WIDEST_ANGLE: f64 = 0.5;
const GREATEST_RATIO: f64 = 2.;

impl Field {
    /// The least and the greatest `t` in the pixel at `corner`, if it is level along straight lines there, and nearly a
    /// plane. A sweep is continued past the ray where it starts again.
    pub(in crate::paint) fn straight_range(&self, corner: Point) -> Option<[f64; 2]> {
        let points = self.corners_of(corner);
        match self.exact {
            Exact::Conical(_) => None,
            Exact::Linear => Some(extremes(points.map(|point| point.x))),
            Exact::Sweep { per_angle, .. } => {
                let [first, ..] = points;
                let angles = points.map(|point| first.cross(point).atan2(first.dot(point)));
                let [least, most] = extremes(angles);
                let [nearest, furthest] = extremes(points.map(Vec2::length));
                let is_tame = most - least <= WIDEST_ANGLE && furthest < GREATEST_RATIO * nearest;
                let at_first = self.exact.t(first.x, first.y);
                is_tame.then(|| extremes(angles.map(|angle| at_first + angle * per_angle)))
            }
        }
    }

    /// Where the line of this `t` crosses a pixel that has a [`straight_range`](Self::straight_range), measured from
    /// its corner.
    pub(in crate::paint) fn level_line(&self, t: f64, corner: Point) -> Option<Line> {
        let points = self.corners_of(corner);
        let beyond = match self.exact {
            Exact::Sweep { start, per_angle } => {
                let ray = Vec2::from_angle(start + t / per_angle);
                points.map(|point| ray.cross(point))
            }
            _ => points.map(|point| point.x - t),
        };
        let crossing = |from: usize| {
            let to = (from + 1) % CORNERS.len();
            let share = beyond[from] / (beyond[from] - beyond[to]);
            ((beyond[from] < 0.) != (beyond[to] < 0.))
                .then(|| CORNERS[from].lerp(CORNERS[to], share).to_point())
        };
        let mut ends = (0..CORNERS.len()).filter_map(crossing);
        Some(Line::new(ends.next()?, ends.next()?))
    }

    /// The [`CORNERS`] of a pixel, in the space of the definition.
    fn corners_of(&self, corner: Point) -> [Vec2; 4] {
        CORNERS.map(|offset| (self.to_unit * (corner + offset)).to_vec2())
    }
}

fn extremes(values: [f64; 4]) -> [f64; 2] {
    [values.into_iter().fold(f64::MAX, f64::min), values.into_iter().fold(f64::MIN, f64::max)]
}
