//! A stroke as SVG defines it: all that a line as long as the width passes over, held square to the path,
//! with the joins and caps. It is cut into small convex polygons, and no outline is ever made.

use crate::union::Convex;
use drawing::{Cap, Join, Pen};
use std::f64::consts::PI;
use truecurve::kurbo::{CubicBez, ParamCurve, ParamCurveDeriv, PathEl, Vec2, segments};
use truecurve::{Affine, BezPath, Point};

/// In pixels. It is worth about 0.03 level.
pub(crate) const TOLERANCE: f64 = 2e-4;
/// What still turns within this much of the parameter is a cusp.
const SHORTEST_STEP: f64 = 1e-9;

/// A point of the path, and the unit direction there.
#[derive(Clone, Copy)]
struct Pose {
    point: Point,
    heading: Vec2,
}

struct Sweep {
    pen: Pen,
    radius: f64,
    tolerance: f64,
    polygons: Vec<Convex>,
}

pub(crate) fn sweep(path: &BezPath, pen: Pen, transform: Affine) -> Vec<Convex> {
    let [a, b, c, d, ..] = transform.as_coeffs();
    let tolerance = TOLERANCE / a.hypot(b).hypot(c.hypot(d));
    let mut sweep = Sweep { pen, radius: pen.width / 2., tolerance, polygons: Vec::new() };
    for contour in path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
        sweep.contour(contour);
    }
    sweep.polygons.iter_mut().flatten().for_each(|point| *point = transform * *point);
    sweep.polygons
}

impl Sweep {
    fn contour(&mut self, elements: &[PathEl]) {
        let mut ends: Option<(Pose, Pose)> = None;
        for segment in segments(elements.iter().copied()) {
            let curve = segment.to_cubic();
            let Some((start, end)) = end_poses(curve) else { continue };
            self.curve(curve, (0., start), (1., end));
            if let Some((_, before)) = ends {
                self.join(before, start);
            }
            ends = Some((ends.map_or(start, |(first, _)| first), end));
        }
        match (ends, elements) {
            (Some((first, last)), [.., PathEl::ClosePath]) => self.join(last, first),
            (Some((first, last)), _) => self.caps(first, last),
            (None, [PathEl::MoveTo(point), _, ..]) => {
                let pose = Pose { point: *point, heading: Vec2::new(1., 0.) };
                self.caps(pose, pose);
            }
            _ => {}
        }
    }

    fn curve(&mut self, curve: CubicBez, (t0, from): (f64, Pose), (t1, to): (f64, Pose)) {
        // The directions along a cubic lie between those of the legs of its control polygon.
        let velocity = curve.deriv().subsegment(t0..t1);
        let legs = [velocity.p0, velocity.p1, velocity.p2].map(Point::to_vec2);
        let headings = legs.into_iter().filter(|leg| *leg != Vec2::ZERO).chain([to.heading]);
        let turn = headings.map(|heading| angle(from.heading, heading).abs()).fold(0., f64::max);
        if turn * (from.point.distance(to.point) + self.radius * turn) < 4. * self.tolerance && turn < 0.1 {
            self.slice(from, to);
        } else if t1 - t0 < SHORTEST_STEP {
            for side in [self.left(from), -self.left(from)] {
                self.sector(from.point, side, angle(from.heading, to.heading));
            }
        } else {
            // Off the middle, where a cusp most often is.
            let t = t0 + 0.499 * (t1 - t0);
            let velocity = curve.deriv().eval(t).to_vec2();
            let heading = if velocity == Vec2::ZERO { from.heading } else { velocity.normalize() };
            let middle = (t, Pose { point: curve.eval(t), heading });
            self.curve(curve, (t0, from), middle);
            self.curve(curve, middle, (t1, to));
        }
    }

    /// What the pen's line passes over between two poses that are nearly in line.
    fn slice(&mut self, from: Pose, to: Pose) {
        let (p, q, u, v) = (from.point, to.point, self.left(from), self.left(to));
        let lines_meet = (q - p).cross(v) / u.cross(v);
        if lines_meet.abs() < 1. {
            let pivot = p + lines_meet * u;
            self.polygons.extend([vec![pivot, p + u, q + v], vec![pivot, p - u, q - v]]);
        } else {
            self.polygons.push(vec![p + u, q + v, q - v, p - u]);
        }
    }

    fn join(&mut self, before: Pose, after: Pose) {
        let (corner, turn) = (after.point, angle(before.heading, after.heading));
        let [from, to] = [before, after].map(|pose| -turn.signum() * self.left(pose));
        let miter = 1. / (turn / 2.).cos();
        match self.pen.join {
            Join::Round => self.sector(corner, from, turn),
            Join::Miter if miter <= self.pen.miter_limit => {
                let tip = corner + (from + to) * miter * miter / 2.;
                self.polygons.push(vec![corner, corner + from, tip, corner + to]);
            }
            Join::Miter | Join::Bevel => self.polygons.push(vec![corner, corner + from, corner + to]),
        }
    }

    fn caps(&mut self, first: Pose, last: Pose) {
        for pose in [Pose { heading: -first.heading, ..first }, last] {
            match self.pen.cap {
                Cap::Butt => {}
                Cap::Round => self.sector(pose.point, -self.left(pose), PI),
                Cap::Square => {
                    self.slice(pose, Pose { point: pose.point + self.radius * pose.heading, ..pose })
                }
            }
        }
    }

    fn sector(&mut self, center: Point, spoke: Vec2, turn: f64) {
        let steps = (turn.abs() * (self.radius / (8. * self.tolerance)).sqrt()).ceil().max(1.);
        let on_rim =
            |step| center + self.radius * Vec2::from_angle(spoke.atan2() + turn * f64::from(step) / steps);
        self.polygons.push((0..=steps as u32).map(on_rim).chain([center]).collect());
    }

    /// Half of the pen's line.
    fn left(&self, pose: Pose) -> Vec2 {
        self.radius * pose.heading.turn_90()
    }
}

/// `None` for a curve that is a point.
fn end_poses(CubicBez { p0, p1, p2, p3 }: CubicBez) -> Option<(Pose, Pose)> {
    let first_move = |legs: [Vec2; 3]| legs.into_iter().find(|leg| *leg != Vec2::ZERO).map(Vec2::normalize);
    let start = Pose { point: p0, heading: first_move([p1 - p0, p2 - p0, p3 - p0])? };
    Some((start, Pose { point: p3, heading: first_move([p3 - p2, p3 - p1, p3 - p0])? }))
}

fn angle(from: Vec2, to: Vec2) -> f64 {
    from.cross(to).atan2(from.dot(to))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Coverage;
    use truecurve::kurbo::Shape;

    fn assert_area(path: &BezPath, pen: Pen, expected: f64) {
        let placed = Affine::translate((24.3, 24.6)) * Affine::rotate(0.3);
        let area: f64 = Coverage::of_stroke(path, pen, placed, (48, 48)).areas().iter().sum();
        assert!((area - expected).abs() < 0.02, "{area} is not {expected}, for {}", path.to_svg());
    }

    #[test]
    fn joins_and_caps_have_their_areas() {
        let corner = BezPath::from_svg("M0 0H10V10").unwrap();
        for (join, join_area) in [(Join::Miter, 4.), (Join::Round, PI), (Join::Bevel, 2.)] {
            for (cap, caps_area) in [(Cap::Butt, 0.), (Cap::Round, 4. * PI), (Cap::Square, 16.)] {
                assert_area(&corner, Pen::new(4., join, cap), 76. + join_area + caps_area);
            }
        }
    }

    #[test]
    fn a_circle_gives_a_ring_or_under_a_wide_pen_a_disc() {
        let circle = truecurve::Circle::new((0., 0.), 6.).to_path(1e-7);
        assert_area(&circle, Pen::new(4., Join::Miter, Cap::Square), PI * (64. - 16.));
        assert_area(&circle, Pen::new(16., Join::Miter, Cap::Square), PI * 196.);
    }

    #[test]
    fn a_curve_that_doubles_back_is_round_there() {
        let there_and_back = BezPath::from_svg("M0 0Q20 0 0 0").unwrap();
        assert_area(&there_and_back, Pen::new(4., Join::Bevel, Cap::Butt), 40. + 2. * PI);
    }
}
