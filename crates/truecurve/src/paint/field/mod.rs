//! A gradient's parameter `t`, as a function of the position in pixels.
//!
//! Each kind of gradient has a [`kernel`] in f32, with its constants folded into one matrix. Before shading,
//! the kernel's [`rounding`] error is bounded over the pixels to be shaded. If that could move a colour by more
//! than the ramp allows, or a hard stop by 0.02 px, the [`exact`] definition is evaluated in f64 instead.

mod centres;
mod exact;
mod kernel;
mod level_lines;
#[cfg(feature = "plain-quadratic-switch")]
mod plain_quadratic;
mod points;
mod rounding;
mod spread;
#[cfg(test)]
mod tests;

pub(super) use exact::Definition;
pub(super) use kernel::{wrap, wrap_one};

use super::conical::{Conical, ConicalKind};
use crate::scene::gradient::Geometry;
use exact::Exact;
use kernel::Kernel;
use kurbo::{Affine, Point, Rect, Vec2};
use peniko::Extend;
use spread::Steps;

/// How exact `t` has to be.
#[derive(Debug, Clone, Copy)]
pub(super) struct Needs {
    /// The most that `t` may be off for the colour's sake.
    pub error: f64,
    pub has_jumps: bool,
    pub extend: Extend,
}

/// A side of the painted area: the points where `normal · p <= reach`, in pixels.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Wall {
    normal: Vec2,
    reach: f64,
}

impl Wall {
    /// How far a point is on the side that is not painted, times a positive constant.
    pub fn beyond(&self, point: Point) -> f64 {
        self.normal.dot(point.to_vec2()) - self.reach
    }
}

/// `t` in two forms: the definition, and `offset + scale · kernel(x, y)`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Field {
    exact: Exact,
    /// From pixels to the space of the definition.
    to_unit: Affine,
    kernel: Kernel,
    /// From pixels to the space of the kernel.
    to_kernel: Affine,
    steps: Steps,
    offset: f32,
    scale: f32,
    /// What [`Field::soften`] has set.
    softening: f32,
    /// Whether the kernel would round too much.
    needs_f64: bool,
    pub extend: Extend,
}

impl Field {
    /// `from_pixels` maps to the gradient's space, and `bounds` holds all that will be shaded. `walls` gets the
    /// sides of the area that is painted.
    pub fn new(
        geometry: Geometry,
        from_pixels: Affine,
        bounds: Rect,
        needs: Needs,
        walls: &mut Vec<Wall>,
    ) -> Option<Self> {
        let Definition { exact, to_unit, conical } = Definition::new(geometry)?;
        let to_unit = to_unit * from_pixels;
        let mut field = Self {
            exact,
            to_unit,
            kernel: Kernel::Linear,
            to_kernel: to_unit,
            steps: Steps::default(),
            offset: 0.,
            scale: 1.,
            softening: 0.,
            needs_f64: false,
            extend: needs.extend,
        };
        if let Some(conical) = conical {
            field.set_up_conical(&conical);
            walls.extend(conical.walls().map(|normal| field.wall(normal, conical.quadratic.radius)));
        } else if let Exact::Sweep { start, per_angle } = exact {
            field.kernel = Kernel::Sweep;
            field.offset = (-start * per_angle) as f32;
            field.scale = per_angle as f32;
        }
        field.steps = Steps::of(field.to_kernel);
        field.needs_f64 = !field.kernel_will_do(bounds, needs);
        to_unit.is_finite().then_some(field)
    }

    /// Has a radial gradient give its mean over each pixel in place of its value at the centre, at no cost.
    ///
    /// The mean of a distance `r` over a square of side `s` is `r + s² / 24r`, and so is `√(r² + s² / 12)`, to second
    /// order. If the gradient is stretched, `s²` is the mean over all directions, and some of the difference is left.
    pub fn soften(&mut self) {
        if matches!(self.kernel, Kernel::Inside { .. }) && !self.needs_f64 {
            let [xx, yx, xy, yy, ..] = self.to_kernel.as_coeffs();
            self.softening = ((xx * xx + yx * yx + xy * xy + yy * yy) / 24.) as f32;
        }
    }

    /// Picks the case of Algorithm 1. The offset and the scale are its step 9.
    fn set_up_conical(&mut self, conical: &Conical) {
        let focal = conical.focal();
        self.to_kernel = focal.from_unit * self.to_unit;
        self.offset = focal.focus as f32;
        self.scale = focal.sign as f32;
        let constant = focal.constant as f32;
        self.kernel = match conical.kind {
            ConicalKind::Strip => Kernel::Strip { radius_squared: constant },
            ConicalKind::FocusOutside => Kernel::Outside { per_radius: constant, root_sign: self.scale },
            ConicalKind::FocusOnRim => Kernel::Rim,
            _ => Kernel::Inside { per_radius: constant },
        };
    }

    /// The half-plane `normal · p <= reach` of the unit space, in pixels.
    fn wall(&self, normal: Vec2, reach: f64) -> Wall {
        let [xx, yx, xy, yy, x, y] = self.to_unit.as_coeffs();
        Wall {
            normal: Vec2::new(normal.dot(Vec2::new(xx, yx)), normal.dot(Vec2::new(xy, yy))),
            reach: reach - normal.dot(Vec2::new(x, y)),
        }
    }
}
