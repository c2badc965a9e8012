//! Arcs of ellipses, as cubics.
//!
//! A cubic with handles of 4/3 tan(φ/4) follows a unit arc of angle φ to within 2.8e-4 (2φ/π)⁶. The transform is
//! known when an arc is added, so each quarter turn is cut into as many parts as keep it within [`TOLERANCE`].

use super::{Path, within_reach};
use crate::transform::{even_scale, stretch};
use std::f64::consts::{FRAC_PI_2, TAU};
use truecurve::kurbo::{PathEl, Vec2};
use truecurve::{Affine, Circle, Point};

const QUARTER_ERROR: f64 = 2.8e-4;
/// In pixels. It is what the core allows its own arcs.
const TOLERANCE: f64 = 6e-4;
/// With this many, the error is that of `f64`.
const MOST_PARTS_IN_A_QUARTER: f64 = 128.;
/// Angles that differ by less are the same but for rounding.
const SAME_ANGLE: f64 = 1e-9;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Ellipse {
    pub center: Point,
    pub radii: Vec2,
    pub rotation: f64,
}

impl Path {
    /// Adds a line to the start of an arc, and the arc.
    pub fn arc(&mut self, ellipse: Ellipse, start: f64, end: f64, is_anticlockwise: bool) {
        let sweep = if is_anticlockwise { -sweep(start - end) } else { sweep(end - start) };
        self.arc_through(ellipse, Vec2::from_angle(start), sweep);
    }

    /// Rounds the corner of the lines from the current point to `corner` and on to `towards`.
    pub fn arc_to(&mut self, corner: Point, towards: Point, radius: f64) {
        let Some(subpath) = self.subpath else { return self.move_to(corner) };
        let back = (self.transform.inverse() * subpath.end - corner).normalize();
        let on = (towards - corner).normalize();
        let sine = back.cross(on);
        // The sine is NaN if two of the points are the same.
        let is_corner = sine.abs() > SAME_ANGLE && !super::is_same(subpath.end, self.place(corner));
        if !is_corner || radius == 0. {
            return self.line_to(corner);
        }
        let touching = corner + back * (radius * (1. + back.dot(on)) / sine.abs());
        let inwards = back.turn_90() * sine.signum();
        let circle =
            Ellipse { center: touching + inwards * radius, radii: Vec2::splat(radius), rotation: 0. };
        self.arc_through(circle, -inwards, (-sine).atan2(-back.dot(on)));
    }

    /// `start` is on the unit circle that the ellipse is a stretched copy of.
    pub(super) fn arc_through(&mut self, ellipse: Ellipse, start: Vec2, sweep: f64) {
        let turn = if ellipse.rotation == 0. { Affine::IDENTITY } else { Affine::rotate(ellipse.rotation) };
        let own = turn.pre_scale_non_uniform(ellipse.radii.x, ellipse.radii.y);
        let to_pixels = self.transform * own.with_translation(ellipse.center.to_vec2());
        let place = |point: Vec2| within_reach(to_pixels * point.to_point());
        self.line_to_pixel(place(start));
        if sweep == 0. {
            return;
        }
        let is_first = self.elements.is_empty();
        let is_whole = sweep.abs() == TAU;
        let quarters = (sweep.abs() / FRAC_PI_2 - SAME_ANGLE).ceil().max(1.);
        let error = stretch(to_pixels) * QUARTER_ERROR * (sweep / quarters / FRAC_PI_2).powi(6);
        let mut parts_in_a_quarter: f64 = 1.;
        while error > TOLERANCE * parts_in_a_quarter.powi(6) && parts_in_a_quarter < MOST_PARTS_IN_A_QUARTER {
            parts_in_a_quarter += 1.;
        }
        let parts = (quarters * parts_in_a_quarter) as u32;
        let step = Vec2::from_angle(sweep / f64::from(parts));
        // The tangent of a quarter of the step, by halving twice.
        let half_tangent = step.y / (1. + step.x);
        let handle = 4. / 3. * half_tangent / (1. + (1. + half_tangent * half_tangent).sqrt());
        let mut from = start;
        for part in 1..=parts {
            let to = if is_whole && part == parts { start } else { from * step.x + from.turn_90() * step.y };
            let points = [from + handle * from.turn_90(), to - handle * to.turn_90(), to].map(place);
            self.add(PathEl::CurveTo(points[0], points[1], points[2]), points);
            from = to;
        }
        if is_first && is_whole && !self.elements.is_empty() {
            let circle = even_scale(to_pixels).map(|radius| Circle::new(place(Vec2::ZERO), radius));
            self.first_circle = circle.filter(|it| it.radius < 1e9).map(|it| (it, self.elements.len()));
        }
    }
}

/// How far an arc turns, if its end is `ahead` of its start in the way that it goes.
fn sweep(ahead: f64) -> f64 {
    if ahead >= TAU - SAME_ANGLE {
        TAU
    } else if ahead >= 0. {
        ahead
    } else {
        // Programs draw circles anticlockwise from 0 to 2π, and browsers oblige.
        let behind = (SAME_ANGLE - ahead) % TAU - SAME_ANGLE;
        if behind > SAME_ANGLE { TAU - behind } else { TAU }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use truecurve::kurbo::{ParamCurve, segments};

    #[test]
    fn arcs_stay_on_their_circles_at_any_size() {
        for case in 0..200 {
            let radius = 1.08f64.powi(case);
            let start = f64::from(case) * 0.7;
            let turn = f64::from(case % 23 + 1) * 0.27;
            let mut path = Path { transform: Affine::scale(radius), ..Path::default() };
            let unit = Ellipse { center: Point::ZERO, radii: Vec2::splat(1.), rotation: 0. };
            path.arc(unit, start, start - turn, true);
            let curves: Vec<_> = segments(path.elements().iter().copied()).collect();
            for point in curves.iter().flat_map(|curve| (0..20).map(|step| curve.eval(f64::from(step) / 20.)))
            {
                assert!((point.to_vec2().hypot() - radius).abs() <= TOLERANCE, "radius {radius}");
            }
            let end = curves[curves.len() - 1].end().to_vec2();
            assert!((end - radius * Vec2::from_angle(start - turn)).hypot() < 1e-6, "radius {radius}");
        }
    }
}
