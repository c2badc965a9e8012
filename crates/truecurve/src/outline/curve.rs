//! Small operations on cubics held as four points.

use fearless_simd::f64x4;
use fearless_simd::prelude::*;
use kurbo::{Point, Rect, Vec2};

pub(crate) type Cubic = [Point; 4];

/// Unlike `f64::min`, one instruction. NaN never gets this far.
#[inline(always)]
pub(crate) fn min(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
pub(crate) fn max(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
pub(crate) fn clamp(point: Point, to: Rect) -> Point {
    Point::new(min(max(point.x, to.x0), to.x1), min(max(point.y, to.y0), to.y1))
}

#[inline(always)]
pub(crate) fn between(a: Point, b: Point) -> Rect {
    Rect::new(min(a.x, b.x), min(a.y, b.y), max(a.x, b.x), max(a.y, b.y))
}

#[inline(always)]
pub(crate) fn union(a: Rect, b: Rect) -> Rect {
    Rect::new(min(a.x0, b.x0), min(a.y0, b.y0), max(a.x1, b.x1), max(a.y1, b.y1))
}

#[inline(always)]
pub(crate) fn control_box(c: &Cubic) -> Rect {
    union(between(c[0], c[3]), between(c[1], c[2]))
}

/// `Vec2::hypot` guards against overflow, at several times the cost.
#[inline(always)]
pub(crate) fn length(v: Vec2) -> f64 {
    v.hypot2().sqrt()
}

#[inline(always)]
pub(crate) fn line(from: Point, to: Point) -> Cubic {
    let third = (to - from) * (1. / 3.);
    [from, from + third, to - third, to]
}

/// Whether the handles sit on the ends.
#[inline(always)]
pub(crate) fn is_line(c: &Cubic) -> bool {
    (c[0].x == c[1].x) & (c[0].y == c[1].y) & (c[2].x == c[3].x) & (c[2].y == c[3].y)
}

#[inline(always)]
pub(crate) fn reversed(c: &Cubic) -> Cubic {
    [c[3], c[2], c[1], c[0]]
}

#[inline(always)]
pub(crate) fn legs(c: &Cubic) -> [Vec2; 3] {
    [c[1] - c[0], c[2] - c[1], c[3] - c[2]]
}

/// The first two points and the last two, in f32 and measured from `origin`.
#[inline(always)]
pub(crate) fn narrow<S: Simd>(simd: S, c: &Cubic, origin: Point) -> [[f32; 4]; 2] {
    let origin = f64x4::load_array(simd, [origin.x, origin.y, origin.x, origin.y]);
    let head = f64x4::load_array(simd, [c[0].x, c[0].y, c[1].x, c[1].y]) - origin;
    let tail = f64x4::load_array(simd, [c[2].x, c[2].y, c[3].x, c[3].y]) - origin;
    bytemuck::cast(head.narrow(tail).to_array())
}

/// The coefficients of t, t² and t³.
#[inline(always)]
pub(crate) fn powers(c: &Cubic) -> [Vec2; 3] {
    let [a, b, c] = legs(c);
    [3. * a, 3. * (b - a), a - 2. * b + c]
}

/// The point and the derivative at `t`, from a start and its [`powers`].
#[inline(always)]
pub(crate) fn evaluate(start: Point, [a, b, c]: &[Vec2; 3], t: f64) -> (Point, Vec2) {
    (start + (*a + (*b + *c * t) * t) * t, *a + (2. * *b + *c * (3. * t)) * t)
}

#[inline(always)]
pub(crate) fn split(c: &Cubic, t: f64) -> (Cubic, Cubic) {
    split_by(c, |a, b| a.lerp(b, t))
}

/// Never overflows, however far apart the points are.
#[inline(always)]
pub(crate) fn halve(c: &Cubic) -> (Cubic, Cubic) {
    split_by(c, |a, b| Point::new(0.5 * a.x + 0.5 * b.x, 0.5 * a.y + 0.5 * b.y))
}

#[inline(always)]
fn split_by(c: &Cubic, mix: impl Fn(Point, Point) -> Point) -> (Cubic, Cubic) {
    let a = mix(c[0], c[1]);
    let b = mix(c[1], c[2]);
    let d = mix(c[2], c[3]);
    let e = mix(a, b);
    let f = mix(b, d);
    let middle = mix(e, f);
    ([c[0], a, e, middle], [middle, f, d, c[3]])
}

/// Newton's method for the point where two cubics meet, from the parameters `guess`. Returns the
/// parameters, the point, and the two derivatives there, once the curves are within `tolerance`.
#[inline]
pub(crate) fn meeting(
    a: &Cubic,
    b: &Cubic,
    guess: [f64; 2],
    tolerance: f64,
) -> Option<([f64; 2], Point, [Vec2; 2])> {
    let powers_a = powers(a);
    let powers_b = powers(b);
    let [mut s, mut t] = guess;
    for _ in 0..6 {
        let ((on_a, along_a), (on_b, along_b)) = (evaluate(a[0], &powers_a, s), evaluate(b[0], &powers_b, t));
        let gap = on_b - on_a;
        if gap.hypot2() <= tolerance * tolerance {
            return Some(([s, t], on_a, [along_a, along_b]));
        }
        let scale = 1. / along_a.cross(along_b);
        s = min(max(s + gap.cross(along_b) * scale, 0.), 1.);
        t = min(max(t + gap.cross(along_a) * scale, 0.), 1.);
    }
    None
}
