//! Arcs of circles and ellipses as cubics.
//!
//! A cubic with handles of 4/3 tan(φ/4) follows a unit arc of angle φ to within 2.8e-4 (2φ/π)⁶, so each
//! halving gains a factor of 64. Arcs are halved until that bound meets the tolerance.

use super::curve::{Cubic, length};
use kurbo::{Affine, Point, Vec2};

const QUARTER_ERROR: f64 = 2.8e-4;
/// Halving further would ask for more than f64 holds.
const LEAST_ERROR: f64 = 1e-14;

/// The arc of the unit circle from `from` to `to`, at most a right angle, to within `tolerance`.
#[inline]
pub(crate) fn unit_arc(from: Vec2, to: Vec2, tolerance: f64, emit: &mut impl FnMut([Vec2; 4])) {
    // The squared chord is 2 at a right angle, and at least 8φ²/π² below it.
    let error = QUARTER_ERROR * (0.5 * (to - from).hypot2()).min(1.).powi(3);
    halve_arc(from, to, error, tolerance.max(LEAST_ERROR), emit);
}

#[inline]
fn halve_arc(from: Vec2, to: Vec2, error: f64, tolerance: f64, emit: &mut impl FnMut([Vec2; 4])) {
    let sum = length(from + to);
    if error > tolerance {
        let middle = (from + to) / sum;
        halve_arc(from, middle, error / 64., tolerance, emit);
        return halve_arc(middle, to, error / 64., tolerance, emit);
    }
    // 2 sin(φ/2) is the cross product over cos(φ/2), which keeps the direction of turning.
    let handle = 8. / 3. * from.cross(to) / (sum * (2. + sum));
    emit([from, from + handle * from.turn_90(), to - handle * to.turn_90(), to]);
}

/// The quarter ellipse from `from` to `to` whose tangents meet at `corner`.
pub(crate) fn quarter(from: Point, corner: Point, to: Point, tolerance: f64, mut emit: impl FnMut(Cubic)) {
    let u = corner - to;
    let v = corner - from;
    let centre = from - u;
    let map = Affine::new([u.x, u.y, v.x, v.y, centre.x, centre.y]);
    let radius = (u.hypot2() + v.hypot2()).sqrt();
    let start = Vec2::new(1., 0.);
    let end = Vec2::new(0., 1.);
    unit_arc(start, end, tolerance / radius, &mut |arc| {
        let mut cubic = arc.map(|p| map * p.to_point());
        if arc[0] == start {
            cubic[0] = from;
        }
        if arc[3] == end {
            cubic[3] = to;
        }
        emit(cubic);
    });
}
