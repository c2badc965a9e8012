//! A gradient's parameter `t` at the centres of pixels.
//!
//! Each kind of gradient has a kernel in f32, with its constants folded into one matrix. Before shading,
//! the kernel's rounding error is bounded over the pixels to be shaded. If that could move a colour by more
//! than the ramp allows, or a hard stop by 0.02 px, the definition is evaluated in f64 instead.

mod points;
mod spread;

use super::conical::{Conical, ConicalKind, Quadratic};
use crate::outline::curve::length;
use crate::outline::stroke::stretch;
use crate::scene::gradient::Geometry;
use crate::simd::{Bits, COUNTING, Column, ROWS, TILE};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use kurbo::{Affine, Point, Rect, Vec2};
use peniko::Extend;
use spread::Form;
use std::f32::consts::{FRAC_PI_2, FRAC_PI_4, PI, TAU};

/// Four roundings in f32.
const ROUNDING: f64 = 4. * f32::EPSILON as f64;
/// A centre nearer than this many pixels to the edge of the painted area is at a jump.
const EDGE: f64 = 0.25;
const JUMP_PIXELS: f64 = 0.02;

/// The definition of a gradient in its unit space.
#[derive(Debug, Clone, Copy)]
pub(super) enum Exact {
    Linear,
    Conical(Quadratic),
    Sweep { start: f64, per_angle: f64 },
}

impl Exact {
    /// With the map from the gradient's space to its unit space. `None` if it paints nothing.
    pub fn new(geometry: Geometry) -> Option<(Affine, Self)> {
        match geometry {
            Geometry::Linear { start, end } => {
                let axis = (end - start) / (end - start).hypot2();
                let to_unit =
                    Affine::new([axis.x, 0., axis.y, 0., 0., 0.]) * Affine::translate(-start.to_vec2());
                axis.is_finite().then_some((to_unit, Self::Linear))
            }
            Geometry::Conical { start, end } => Self::of_conical(&Conical::new(start, end)),
            Geometry::Sweep { center, start, end } => {
                // With no angle between them, the ramp is a hard edge.
                let per_angle = if start == end { 1e12 } else { 1. / (end - start) };
                Some((Affine::translate(-center.to_vec2()), Self::Sweep { start, per_angle }))
            }
        }
    }

    fn of_conical(conical: &Conical) -> Option<(Affine, Self)> {
        (conical.kind != ConicalKind::Empty).then_some((conical.to_unit, Self::Conical(conical.quadratic)))
    }

    #[inline(always)]
    pub fn t(&self, x: f64, y: f64) -> f64 {
        match *self {
            Self::Linear => x,
            Self::Conical(quadratic) => quadratic.solve(x, y).0,
            Self::Sweep { start, per_angle } => {
                (y.atan2(x).rem_euclid(std::f64::consts::TAU) - start) * per_angle
            }
        }
    }
}

/// `t = offset + scale · u(x, y)`, named for `u`.
#[derive(Debug, Clone, Copy)]
enum Kernel {
    Linear,
    Inside(f32),
    Rim,
    /// With the sign of the square root.
    Outside(f32, f32),
    Strip(f32),
    Sweep,
    /// The textbook formula: `a`, the distance, `r0 dr` and `r0²`.
    PlainQuadratic([f32; 4]),
    /// The definition, in f64.
    Exact,
}

/// How exact `t` has to be.
#[derive(Debug, Clone, Copy)]
pub(super) struct Needs {
    /// The most that `t` may be off for the colour's sake.
    pub error: f64,
    pub has_jumps: bool,
    pub extend: Extend,
    pub plain_quadratic: bool,
}

/// A side of the painted area: the points where `normal · p <= reach`, in pixels.
pub(crate) type Wall = (Vec2, f64);

#[derive(Debug, Clone, Copy)]
pub(super) struct Field {
    from_pixels: Affine,
    kernel: Kernel,
    offset: f32,
    scale: f32,
    pub extend: Extend,
    /// The definition, and the map to its space.
    exact: Exact,
    to_unit: Affine,
    form: Form,
}

impl Field {
    /// `from_pixels` maps to the gradient's space, and `bounds` holds all that will be shaded.
    pub fn new(
        geometry: Geometry,
        from_pixels: Affine,
        bounds: Rect,
        needs: Needs,
        walls: &mut Vec<Wall>,
    ) -> Option<Self> {
        let conical = if let Geometry::Conical { start, end } = geometry {
            Some(Conical::new(start, end))
        } else {
            None
        };
        let (to_unit, exact) = conical.as_ref().map_or_else(|| Exact::new(geometry), Exact::of_conical)?;
        let to_unit = to_unit * from_pixels;
        let mut field = Self {
            from_pixels: to_unit,
            kernel: Kernel::Linear,
            offset: 0.,
            scale: 1.,
            extend: needs.extend,
            exact,
            to_unit,
            form: Form { kernel: Kernel::Linear, from_pixels: to_unit },
        };
        // Kernels step from the corner of a tile.
        let bounds = bounds.inflate(TILE as f64, ROWS as f64);
        let [a, b, c, d, e, f] = to_unit.as_coeffs();
        let (error, per_pixel) = match (exact, conical) {
            (_, Some(conical)) => {
                let reach = |normal: Vec2| conical.quadratic.radius - normal.dot(Vec2::new(e, f));
                walls.extend(
                    conical
                        .walls()
                        .map(|n| (Vec2::new(n.dot(Vec2::new(a, b)), n.dot(Vec2::new(c, d))), reach(n))),
                );
                (field.choose_conical(&conical, bounds, needs), 0.5 * least_stretch(to_unit))
            }
            (Exact::Sweep { start, per_angle }, _) => {
                (field.kernel, field.offset, field.scale) =
                    (Kernel::Sweep, (-start * per_angle) as f32, per_angle as f32);
                let squash = stretch(to_unit) / least_stretch(to_unit);
                // Near the centre, the angle feels the rounding of a whole tile's steps.
                (ROUNDING * (start.abs() + 64. * squash) * per_angle.abs(), f64::INFINITY)
            }
            _ => (0.5 * ROUNDING * largest(to_unit, bounds), length(Vec2::new(a, c))),
        };
        field.form = Form { kernel: field.kernel, from_pixels: field.from_pixels };
        let allowed = if needs.has_jumps { needs.error.min(JUMP_PIXELS * per_pixel) } else { needs.error };
        if error > allowed || error.is_nan() {
            (field.from_pixels, field.kernel) = (to_unit, Kernel::Exact);
        }
        to_unit.is_finite().then_some(field)
    }

    /// Sets up Algorithm 1, and returns a bound on its error.
    fn choose_conical(&mut self, conical: &Conical, bounds: Rect, needs: Needs) -> f64 {
        let Quadratic { a, distance, radius, growth } = conical.quadratic;
        if needs.plain_quadratic {
            self.kernel =
                Kernel::PlainQuadratic([a, distance, radius * growth, radius * radius].map(|k| k as f32));
            self.scale = conical.quadratic.root_sign() as f32;
            return 0.;
        }
        let focal = conical.focal();
        self.from_pixels = focal.from_unit * self.from_pixels;
        (self.offset, self.scale) = (focal.focus as f32, focal.sign as f32);
        let (size, focus, constant) = (largest(self.from_pixels, bounds), focal.focus.abs(), focal.constant);
        let [xx, yx, xy, yy, ..] = self.from_pixels.as_coeffs();
        let (x_step, y_step) = (Vec2::new(xx, xy), Vec2::new(yx, yy));
        // A square root magnifies the error of its argument most at the edge of the painted area.
        let near_edge = |step: f64| size * (size / (2. * EDGE * step)).sqrt();
        let (kernel, terms) = match conical.kind {
            ConicalKind::Strip => (Kernel::Strip(constant as f32), size + near_edge(length(y_step))),
            ConicalKind::FocusOutside => {
                let step = length(x_step + y_step).min(length(x_step - y_step));
                (
                    Kernel::Outside(constant as f32, focal.sign as f32),
                    size * (1. + constant) + near_edge(step),
                )
            }
            ConicalKind::FocusOnRim => {
                let farthest = if needs.extend == Extend::Pad {
                    focus + 1.
                } else {
                    size * size / (EDGE * length(x_step))
                };
                (Kernel::Rim, farthest * 25. / EDGE * (1. + length(y_step) / length(x_step)) * 0.5)
            }
            _ => (Kernel::Inside(constant as f32), size),
        };
        self.kernel = kernel;
        if size < 1e15 { ROUNDING * (terms + focus) } else { f64::INFINITY }
    }

    /// Writes `t`, repeated or reflected and then kept in `range`, for the chosen columns of the tile at
    /// `corner`. Returns the least and the greatest.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn evaluate<S: Simd>(
        &self,
        simd: S,
        corner: Point,
        columns: u64,
        range: [f32; 2],
        out: &mut [Column; TILE],
    ) -> [f32; 2] {
        let start = self.from_pixels * (corner + Vec2::new(0.5, 0.5));
        let [xx, yx, xy, yy, ..] = self.from_pixels.as_coeffs();
        let rows = f32x16::load_array(simd, COUNTING);
        let (first_x, first_y) =
            (rows.mul_add(xy as f32, start.x as f32), rows.mul_add(yy as f32, start.y as f32));
        let (mut least, mut most) = (f32x16::splat(simd, range[1]), f32x16::splat(simd, range[0]));
        let (offset, scale, extend) = (self.offset, self.scale, self.extend);
        // Wrapping is a pass of its own, which keeps its branch out of the kernels.
        let wraps = extend != Extend::Pad && !matches!(self.kernel, Kernel::Exact);
        let mut limits = if wraps { [f32::MIN, f32::MAX] } else { range };
        macro_rules! each {
            (|$x:pat_param, $y:pat_param| $u:expr) => {
                each!(t = |$x, $y| $u.mul_add(scale, offset))
            };
            (t = |$x:pat_param, $y:pat_param| $t:expr) => {
                each!(column => {
                    let across = f32x16::splat(simd, COLUMNS[column]);
                    let ($x, $y) = (across.mul_add(xx as f32, first_x), across.mul_add(yx as f32, first_y));
                    $t
                })
            };
            ($column:ident => $t:expr) => {
                for $column in Bits(columns) {
                    let t = $t.max_precise(limits[0]).min(limits[1]);
                    (least, most) = (least.min(t), most.max(t));
                    out[$column].store(t);
                }
            };
        }
        match self.kernel {
            Kernel::Linear => each!(|x, _| x),
            Kernel::Inside(k) => each!(|x, y| inside(x, y, k)),
            Kernel::Rim => each!(|x, y| rim(x, y)),
            Kernel::Outside(k, sign) => each!(|x, y| outside(x, y, k, sign)),
            Kernel::Strip(k) => each!(|x, y| strip(x, y, k)),
            Kernel::Sweep => each!(|x, y| angle(x, y)),
            Kernel::PlainQuadratic(k) => each!(t = |x, y| plain_quadratic(x, y, k, scale)),
            Kernel::Exact => each!(column => {
                let top = start + Vec2::new(xx, yx) * column as f64;
                exact_column(self.exact, top, Vec2::new(xy, yy), extend).load(simd)
            }),
        }
        if wraps {
            (limits, least, most) = (range, f32x16::splat(simd, range[1]), f32x16::splat(simd, range[0]));
            each!(column => wrap(out[column].load(simd), extend));
        }
        [least.reduce_min(), most.reduce_max()]
    }
}

const COLUMNS: [f32; TILE] = {
    let (mut columns, mut i) = ([0.; TILE], 0);
    while i < TILE {
        columns[i] = i as f32;
        i += 1;
    }
    columns
};

/// The three cases of Algorithm 1, in its space: the focus at the origin, and `k` for `1 / r1`.
#[inline(always)]
fn inside<S: Simd>(x: f32x16<S>, y: f32x16<S>, k: f32) -> f32x16<S> {
    x.mul_add(-k, x.mul_add(x, y * y).sqrt())
}

#[inline(always)]
fn rim<S: Simd>(x: f32x16<S>, y: f32x16<S>) -> f32x16<S> {
    x.mul_add(x, y * y) / x.max(1e-20)
}

#[inline(always)]
fn outside<S: Simd>(x: f32x16<S>, y: f32x16<S>, k: f32, sign: f32) -> f32x16<S> {
    x.mul_sub(x, y * y).max(0.).sqrt().mul_sub(sign, x * k)
}

/// Circles of one radius, whose square is `k`.
#[inline(always)]
fn strip<S: Simd>(x: f32x16<S>, y: f32x16<S>, k: f32) -> f32x16<S> {
    x + y.mul_add(-y, k).max(0.).sqrt()
}

#[inline(always)]
pub(super) fn wrap_one(t: f64, extend: Extend) -> f64 {
    match extend {
        Extend::Pad => t,
        Extend::Repeat => t - t.floor(),
        Extend::Reflect => (t - 2. * (0.5 * t + 0.5).floor()).abs(),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn wrap<S: Simd>(t: f32x16<S>, extend: Extend) -> f32x16<S> {
    match extend {
        Extend::Pad => t,
        Extend::Repeat => t - t.floor(),
        Extend::Reflect => (t * 0.5).round_ties_even().mul_add(-2., t).abs(),
    }
}

/// Each step is a loop of its own, which the compiler turns into vector code.
#[inline(always)]
fn exact_column(exact: Exact, top: Point, down: Vec2, extend: Extend) -> Column {
    let mut values = COUNTING.map(f64::from);
    if let Exact::Conical(quadratic) = exact {
        for t in &mut values {
            *t = quadratic.solve(top.x + down.x * *t, top.y + down.y * *t).0;
        }
    } else {
        for t in &mut values {
            *t = exact.t(top.x + down.x * *t, top.y + down.y * *t);
        }
    }
    let mut column = Column::default();
    for (out, t) in column.0.iter_mut().zip(values) {
        *out = wrap_one(t, extend) as f32;
    }
    column
}

#[inline(always)]
fn plain_quadratic<S: Simd>(
    x: f32x16<S>,
    y: f32x16<S>,
    [a, distance, b0, c0]: [f32; 4],
    sign: f32,
) -> f32x16<S> {
    let (b, c) = (x.mul_add(distance, b0), x.mul_add(x, y.mul_sub(y, c0)));
    if a == 0. {
        c / (b + b).max(1e-20)
    } else {
        b.mul_sub(b, c * a).max(0.).sqrt().mul_add(sign, b) * (1. / a)
    }
}

/// From 0 to 2π, to 2e-7: the Taylor series of the arctangent, on a sixteenth of the circle.
#[cfg_attr(not(debug_assertions), inline(always))]
fn angle<S: Simd>(x: f32x16<S>, y: f32x16<S>) -> f32x16<S> {
    let (less, more) = (x.abs().min(y.abs()), x.abs().max(y.abs()));
    let is_steep = less.simd_gt(more * 0.414_213_57);
    let z = is_steep.select(less - more, less) / is_steep.select(less + more, more).max(f32::MIN_POSITIVE);
    let mut series = f32x16::splat(x.token(), 1. / 13.);
    for coefficient in [-1. / 11., 1. / 9., -1. / 7., 1. / 5., -1. / 3., 1.] {
        series = series.mul_add(z * z, coefficient);
    }
    let angle = is_steep.select(series.mul_add(z, FRAC_PI_4), series * z);
    let angle = y.abs().simd_gt(x.abs()).select(-angle + FRAC_PI_2, angle);
    let angle = x.simd_lt(0.).select(-angle + PI, angle);
    y.simd_lt(0.).select(-angle + TAU, angle)
}

/// The most that `|x| + |y|` gets over the image of `bounds`.
fn largest(transform: Affine, bounds: Rect) -> f64 {
    let [a, b, c, d, ..] = transform.as_coeffs();
    let centre = transform * bounds.center();
    centre.x.abs()
        + centre.y.abs()
        + 0.5 * ((a.abs() + b.abs()) * bounds.width() + (c.abs() + d.abs()) * bounds.height())
}

fn least_stretch(transform: Affine) -> f64 {
    transform.determinant().abs() / stretch(transform)
}
