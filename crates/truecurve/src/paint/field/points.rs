//! A gradient's `t` at any points, and not only at the centres of pixels.

use super::{Exact, Field, Kernel, angle};
use crate::paint::Points;
use crate::paint::conical::Continued;
use crate::simd::{Column, ROWS};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use kurbo::{Point, Vec2};
use peniko::Extend;

/// `t` is kept under this, so that its sums and squares stay finite.
const LARGEST: f32 = 1e15;

/// `t` at several sets of points. If it repeats, one even number may have been taken from all the values.
pub(in crate::paint) struct Values<S: Simd, const N: usize> {
    pub t: [f32x16<S>; N],
    /// For each lane, the greatest [`Continued::overshoot`] of its points.
    pub overshoot: f32x16<S>,
}

impl Field {
    /// `t` at a point of the slab, by the definition.
    #[inline]
    pub(in crate::paint) fn continued(&self, point: Point) -> Continued {
        let Point { x, y } = self.to_unit * point;
        match self.exact {
            Exact::Conical(quadratic) => quadratic.continued(x, y),
            exact => Continued { t: exact.t(x, y), overshoot: 0. },
        }
    }

    #[inline]
    pub(in crate::paint) fn exact_t(&self, point: Point) -> f64 {
        self.continued(point).t
    }

    /// The same, but neither repeated nor reflected.
    pub(in crate::paint) fn unwrapped(&self) -> Self {
        Self { extend: Extend::Pad, ..*self }
    }

    /// For a sweep, the least and the greatest `t`, which meet on one ray.
    pub(in crate::paint) fn turn(&self) -> Option<[f64; 2]> {
        let Exact::Sweep { start, per_angle } = self.exact else { return None };
        let ends = [-start * per_angle, (std::f64::consts::TAU - start) * per_angle];
        Some([ends[0].min(ends[1]), ends[0].max(ends[1])])
    }

    /// `t` at sets of points with one origin, before it is repeated or reflected.
    #[inline(always)]
    pub(in crate::paint) fn t_at<S: Simd, const N: usize>(&self, sets: &[Points<S>; N]) -> Values<S, N> {
        let simd = sets[0].xs.token();
        let start = self.from_pixels * sets[0].origin;
        let [xx, yx, xy, yy, ..] = self.from_pixels.as_coeffs().map(|value| value as f32);
        let zero = f32x16::splat(simd, 0.);
        let mut values = Values { t: [zero; N], overshoot: zero };
        macro_rules! each {
            (|$x:pat_param, $y:pat_param| $u:expr) => {
                for (t, points) in values.t.iter_mut().zip(sets) {
                    let $x = points.xs.mul_add(xx, points.ys.mul_add(xy, start.x as f32));
                    let $y = points.xs.mul_add(yx, points.ys.mul_add(yy, start.y as f32));
                    *t = $u.mul_add(self.scale, self.offset).max_precise(-LARGEST).min(LARGEST);
                }
            };
        }
        match self.kernel {
            Kernel::Linear => each!(|x, _| x),
            Kernel::Inside(k) => each!(|x, y| super::inside(x, y, k)),
            Kernel::Rim => each!(|x, y| super::rim(x, y)),
            Kernel::Outside(k, sign) => {
                each!(|x, y| continued_root(x.mul_sub(x, y * y), &mut values.overshoot).mul_sub(sign, x * k))
            }
            Kernel::Strip(k) => each!(|x, y| x + continued_root(y.mul_add(-y, k), &mut values.overshoot)),
            Kernel::Sweep => each!(|x, y| angle(x, y)),
            Kernel::PlainQuadratic(_) | Kernel::Exact => {
                let base = self.whole_periods_at(sets[0].origin);
                let mut overshoot = Column::default();
                for (t, Points { origin, xs, ys }) in values.t.iter_mut().zip(sets) {
                    *t = self
                        .exact_lanes(*origin, xs.as_array(), ys.as_array(), base, &mut overshoot)
                        .load(simd);
                }
                values.overshoot = overshoot.load(simd);
            }
        }
        values
    }

    /// What to take from `t` in the column under `origin`, so that `f32` holds its place in the period.
    #[inline(never)]
    fn whole_periods_at(&self, origin: Point) -> f64 {
        if self.extend == Extend::Pad {
            return 0.;
        }
        let top = self.exact_t(origin);
        let is_steady = (self.exact_t(origin + Vec2::new(1., ROWS as f64)) - top).abs() < 256.;
        if is_steady { 2. * (0.5 * top).round() } else { 0. }
    }

    #[inline(never)]
    fn exact_lanes(
        &self,
        origin: Point,
        xs: &[f32; ROWS],
        ys: &[f32; ROWS],
        base: f64,
        overshoot: &mut Column,
    ) -> Column {
        Column(std::array::from_fn(|lane| {
            let point = self.continued(origin + Vec2::new(xs[lane].into(), ys[lane].into()));
            overshoot.0[lane] = overshoot.0[lane].max((point.overshoot as f32).min(LARGEST));
            if point.t.is_nan() { -LARGEST } else { ((point.t - base) as f32).clamp(-LARGEST, LARGEST) }
        }))
    }
}

/// A square root that carries on below zero, as [`Continued`] does.
#[inline(always)]
fn continued_root<S: Simd>(square: f32x16<S>, overshoot: &mut f32x16<S>) -> f32x16<S> {
    let root = square.abs().sqrt();
    *overshoot = square.simd_lt(0.).select(overshoot.max(root), *overshoot);
    root
}
