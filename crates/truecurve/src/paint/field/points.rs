//! A gradient's `t` at any points, and not only at the centres of pixels.

use super::Field;
use super::exact::Exact;
use super::kernel::{self, Kernel};
use crate::paint::Points;
use crate::paint::conical::Continued;
use crate::simd::{Column, ROWS};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use kurbo::{Point, Vec2};
use peniko::Extend;

/// `t` is kept under this, so that its sums and squares stay finite.
const LARGEST: f32 = 1e15;
/// If `t` changes by more than this along a column, taking the same from all its values gains nothing.
const MOST_STEADY_CHANGE: f64 = 256.;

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
        let zero = f32x16::splat(sets[0].xs.token(), 0.);
        let mut values = Values { t: [zero; N], overshoot: zero };
        if self.needs_f64 {
            self.by_definition(sets, &mut values);
        } else {
            self.by_kernel(sets, &mut values);
        }
        values
    }

    #[inline(always)]
    fn by_kernel<S: Simd, const N: usize>(&self, sets: &[Points<S>; N], values: &mut Values<S, N>) {
        let start = self.to_kernel * sets[0].origin;
        let [xx, yx, xy, yy, ..] = self.to_kernel.as_coeffs().map(|value| value as f32);
        macro_rules! each {
            (|$x:pat_param, $y:pat_param| $u:expr) => {
                for (t, points) in values.t.iter_mut().zip(sets) {
                    let $x = points.xs.mul_add(xx, points.ys.mul_add(xy, start.x as f32));
                    let $y = points.xs.mul_add(yx, points.ys.mul_add(yy, start.y as f32));
                    *t = $u.mul_add(self.scale, self.offset).max_precise(-LARGEST).min(LARGEST);
                }
            };
        }
        let overshoot = &mut values.overshoot;
        match self.kernel {
            Kernel::Linear => each!(|x, _| x),
            Kernel::Inside { per_radius } => each!(|x, y| kernel::inside(x, y, per_radius, 0.)),
            Kernel::Rim => each!(|x, y| kernel::rim(x, y)),
            // These two are the usual kernels, but for their square root.
            Kernel::Outside { per_radius, root_sign } => {
                each!(|x, y| continued_root(x.mul_sub(x, y * y), overshoot).mul_sub(root_sign, x * per_radius))
            }
            Kernel::Strip { radius_squared } => {
                each!(|x, y| x + continued_root(y.mul_add(-y, radius_squared), overshoot))
            }
            Kernel::Sweep => each!(|x, y| kernel::angle(x, y)),
        }
    }

    #[inline(always)]
    fn by_definition<S: Simd, const N: usize>(&self, sets: &[Points<S>; N], values: &mut Values<S, N>) {
        let simd = sets[0].xs.token();
        let base = self.whole_periods_at(sets[0].origin);
        let mut overshoot = Column::default();
        for (t, Points { origin, xs, ys }) in values.t.iter_mut().zip(sets) {
            *t = self.exact_lanes(*origin, xs.as_array(), ys.as_array(), base, &mut overshoot).load(simd);
        }
        values.overshoot = overshoot.load(simd);
    }

    /// What to take from `t` in the column under `origin`, so that `f32` holds its place in the period.
    #[inline(never)]
    fn whole_periods_at(&self, origin: Point) -> f64 {
        if self.extend == Extend::Pad {
            return 0.;
        }
        let top = self.exact_t(origin);
        let is_steady = (self.exact_t(origin + Vec2::new(1., ROWS as f64)) - top).abs() < MOST_STEADY_CHANGE;
        if is_steady { 2. * (0.5 * top).round() } else { 0. }
    }

    /// `t` less `base`, one lane at a time. Raises `overshoot` to that of each point.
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
