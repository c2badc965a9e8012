//! Bounds what `f32` does to a kernel's `t`, to decide whether the kernel will do.
//!
//! Each bound is the size of the largest terms that the formula meets over the area, times a few roundings.

use super::exact::Exact;
use super::kernel::Kernel;
use super::{Field, Needs};
use crate::outline::curve::length;
use crate::outline::stroke::stretch;
use crate::simd::{ROWS, TILE};
use kurbo::{Affine, Rect, Vec2};
use peniko::Extend;

/// The relative error of a kernel, which takes about four steps that round.
const ROUNDING: f64 = 4. * f32::EPSILON as f64;
/// Bounds hold for centres this many pixels or more from the edge of the painted area. A nearer one is at a
/// jump, where its error moves the edge and not the colour.
const EDGE: f64 = 0.25;
/// How many pixels a hard stop may move.
const JUMP_PIXELS: f64 = 0.02;
/// Beside the wall of a half-plane, x is a small difference of terms that are up to a tile long. It is then off
/// by this many pixels times [`ROUNDING`]: a tile's width, rounded about once and not four times.
const WALL_PIXELS: f64 = 12.5;
/// Kernels square their coordinates, which must stay far below `f32::MAX`.
const LARGEST_COORDINATE: f64 = 1e15;

impl Field {
    /// Whether the kernel meets `needs` at every pixel in `bounds`.
    pub(super) fn kernel_will_do(&self, bounds: Rect, needs: Needs) -> bool {
        // Kernels step from the corner of a tile.
        let error = self.most_error(bounds.inflate(TILE as f64, ROWS as f64));
        let allowed =
            if needs.has_jumps { needs.error.min(JUMP_PIXELS * self.least_slope()) } else { needs.error };
        !(error > allowed || error.is_nan())
    }

    /// The least that `t` changes over the length of a pixel, in the direction that it changes most.
    fn least_slope(&self) -> f64 {
        match self.exact {
            Exact::Linear => {
                let [xx, _, xy, ..] = self.to_unit.as_coeffs();
                length(Vec2::new(xx, xy))
            }
            // In the unit space, neither the centre nor the radius moves faster than `t`.
            Exact::Conical(_) => 0.5 * least_stretch(self.to_unit),
            // A sweep's error is an angle, and its hard stops are not held to a distance.
            Exact::Sweep { .. } => f64::INFINITY,
        }
    }

    fn most_error(&self, bounds: Rect) -> f64 {
        let size = largest(self.to_kernel, bounds);
        match self.exact {
            // Only the transform rounds, in two steps.
            Exact::Linear => 0.5 * ROUNDING * size,
            Exact::Conical(_) if size < LARGEST_COORDINATE => {
                ROUNDING * (self.conical_terms(size) + f64::from(self.offset.abs()))
            }
            Exact::Conical(_) => f64::INFINITY,
            Exact::Sweep { start, per_angle } => {
                let squash = stretch(self.to_unit) / least_stretch(self.to_unit);
                // Near the centre, the angle feels the rounding of a whole tile's steps.
                ROUNDING * (start.abs() + TILE as f64 * squash) * per_angle.abs()
            }
        }
    }

    /// The error of Algorithm 1 as a multiple of [`ROUNDING`], where `|x| + |y|` is at most `size`.
    fn conical_terms(&self, size: f64) -> f64 {
        let [xx, yx, xy, yy, ..] = self.to_kernel.as_coeffs();
        // The gradients of the kernel's x and y, by pixels.
        let x_step = Vec2::new(xx, xy);
        let y_step = Vec2::new(yx, yy);
        // A square root's argument is off by `size²` roundings, and `EDGE` pixels from the edge of the painted
        // area it is only `2 size EDGE step`. The root is off by the first over the root of the second.
        let of_square_root = |step: f64| size * (size / (2. * EDGE * step)).sqrt();
        match self.kernel {
            Kernel::Strip { .. } => size + of_square_root(length(y_step)),
            Kernel::Outside { per_radius, .. } => {
                // The sides of the cone are where x = y and x = -y.
                let step = length(x_step + y_step).min(length(x_step - y_step));
                size * (1. + f64::from(per_radius)) + of_square_root(step)
            }
            Kernel::Rim => {
                // The kernel divides by x, so its result is off by the same share as x is. Past the end of a
                // padded ramp, that no longer matters.
                let largest_result = match self.extend {
                    Extend::Pad => f64::from(self.offset.abs()) + 1.,
                    _ => size * size / (EDGE * length(x_step)),
                };
                largest_result * WALL_PIXELS / EDGE * (1. + length(y_step) / length(x_step))
            }
            _ => size,
        }
    }
}

/// The most that `|x| + |y|` gets over the image of `bounds`.
fn largest(transform: Affine, bounds: Rect) -> f64 {
    let [a, b, c, d, ..] = transform.as_coeffs();
    let centre = transform * bounds.center();
    centre.x.abs()
        + centre.y.abs()
        + 0.5 * ((a.abs() + b.abs()) * bounds.width() + (c.abs() + d.abs()) * bounds.height())
}

/// The least that `transform` multiplies any length by.
fn least_stretch(transform: Affine) -> f64 {
    transform.determinant().abs() / stretch(transform)
}
