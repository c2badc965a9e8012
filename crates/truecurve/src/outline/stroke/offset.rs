//! Fits both offset curves of a gentle cubic at once.
//!
//! The offsets are `P(t) ± h N(t)`. The unit normal `N` is replaced by a cubic `D` with the same ends, whose
//! handles run along the end tangents; their two lengths come from least squares on `D·N - 1` at eight
//! samples. To second order the error is `h (D·N - 1)` plus the sag of sliding `h D·T` along the curve.

use crate::outline::curve::{Cubic, legs, max};
use fearless_simd::f64x8;
use fearless_simd::prelude::*;
use kurbo::Vec2;

/// Crowded at the ends, where a short handle makes the curvature spike.
const SAMPLES: [f64; 8] = [0.008, 0.06, 0.2, 0.4, 0.6, 0.8, 0.94, 0.992];
/// The share of the parameter that each sample stands for.
const SHARES: [f64; 8] = [0.034, 0.096, 0.17, 0.2, 0.2, 0.17, 0.096, 0.034];
/// The weight of sliding in the least squares, which only has to keep a straight curve well posed.
const SLIDING: f64 = 1e-4;
/// The error between samples can be this much more than at them.
const BETWEEN_SAMPLES: f64 = 1.3;

pub(super) struct Offsets {
    /// Control vectors of the unit normal.
    pub normals: [Vec2; 4],
    pub error: f64,
    /// How far the inner offset runs backwards, where the curve bends tighter than the pen.
    pub backwards: f64,
    /// The spread of the radius of curvature, counting only up to the pen's half width.
    pub radius_spread: f64,
}

/// `tangents` are the unit directions at the ends, less than a right angle apart.
#[inline(always)]
pub(super) fn fit<S: Simd>(simd: S, cubic: &Cubic, tangents: [Vec2; 2], half_width: f64) -> Offsets {
    let t = f64x8::load_array(simd, SAMPLES);
    let u = -t + 1.;
    let [a, b, c] = legs(cubic);
    // A third of the first derivative, and a sixth of the second.
    let early_x = t.mul_add(b.x - a.x, a.x);
    let early_y = t.mul_add(b.y - a.y, a.y);
    let bend_x = t.mul_add(c.x - b.x, b.x) - early_x;
    let bend_y = t.mul_add(c.y - b.y, b.y) - early_y;
    let dx = t.mul_add(bend_x, early_x);
    let dy = t.mul_add(bend_y, early_y);
    let speed = dx.mul_add(dx, dy * dy).max(f64::MIN_POSITIVE).sqrt();
    let per_speed = speed.recip();
    let tx = dx * per_speed;
    let ty = dy * per_speed;
    let turning = ((tx * bend_y - ty * bend_x) * per_speed).abs() * 2.;

    let [start, end] = tangents;
    let cos_start = tx.mul_add(start.x, ty * start.y);
    let sin_start = tx.mul_sub(start.y, ty * start.x);
    let cos_end = tx.mul_add(end.x, ty * end.y);
    let sin_end = tx.mul_sub(end.y, ty * end.x);
    let first = t * u * u * 3.;
    let second = t * t * u * 3.;
    let of_start = u * u * u + first;
    let of_end = t * t * t + second;
    // D·N - 1 and D·T, each as a constant and a term for each handle.
    let out = [of_start.mul_add(cos_start, of_end * cos_end) - 1., first * sin_start, second * sin_end];
    let along = [-of_start.mul_add(sin_start, of_end * sin_end), first * cos_start, second * cos_end];
    let aa = product(&out, &along, 1, 1);
    let ab = product(&out, &along, 1, 2);
    let bb = product(&out, &along, 2, 2);
    let ar = product(&out, &along, 1, 0);
    let br = product(&out, &along, 2, 0);
    let scale = 1. / max(aa * bb - ab * ab, f64::MIN_POSITIVE);
    let handle_a = (ab * br - bb * ar) * scale;
    let handle_b = (ab * ar - aa * br) * scale;

    let off = out[1].mul_add(handle_a, out[2].mul_add(handle_b, out[0])).abs() * half_width;
    let slide = along[1].mul_add(handle_a, along[2].mul_add(handle_b, along[0])).abs() * half_width;
    let inner_speed = turning.mul_add(-half_width, speed * 3.);
    // Where the offset stalls, sliding can still take it no further off than the curve turns.
    let spread = (sin_start.abs() + sin_end.abs()).min(1.);
    let sag = slide * (slide * turning * 0.5 / inner_speed.abs().max(f64::MIN_POSITIVE)).min(spread);
    let backwards = ((-inner_speed).max(0.) * f64x8::load_array(simd, SHARES)).reduce_sum();
    let radius_spread = if backwards > 0. {
        let radius = (speed * 3. / turning.max(f64::MIN_POSITIVE)).min(half_width);
        radius.reduce_max() - radius.reduce_min()
    } else {
        0.
    };
    let from = start.turn_90();
    let to = end.turn_90();
    Offsets {
        normals: [from, from + handle_a * start, to + handle_b * end, to],
        error: (off + sag).reduce_max() * BETWEEN_SAMPLES,
        backwards,
        radius_spread,
    }
}

#[inline(always)]
fn product<S: Simd>(out: &[f64x8<S>; 3], along: &[f64x8<S>; 3], i: usize, j: usize) -> f64 {
    out[i].mul_add(out[j], along[i] * along[j] * SLIDING).reduce_sum()
}
