//! Bounds on how fast a gradient's `t` changes over an area, from the derivatives of its kernel.

use super::Field;
use super::kernel::Kernel;
use crate::outline::curve::length;
use crate::outline::stroke::stretch;
use kurbo::{Affine, Rect, Vec2};

/// How `t` varies over an area. Whatever has no bound is infinite.
#[derive(Debug, Clone, Copy)]
pub(in crate::paint) struct Spread {
    /// The least and the greatest, before it is repeated or reflected.
    pub t: [f64; 2],
    /// The most that it changes over the length of a pixel.
    pub slope: f64,
    /// The most that its mean over a pixel differs from its value at the centre.
    pub bend: f64,
    /// The share of that which [softening](Field::soften) leaves.
    pub unsoftened: f64,
}

const UNBOUNDED: Spread = Spread {
    t: [f64::NEG_INFINITY, f64::INFINITY],
    slope: f64::INFINITY,
    bend: f64::INFINITY,
    unsoftened: 1.,
};

/// The least and the greatest distance of a range of numbers from zero.
#[derive(Clone, Copy)]
struct Distance {
    least: f64,
    most: f64,
}

impl Distance {
    fn of(from: f64, to: f64) -> Self {
        Self { least: from.max(-to).max(0.), most: to.max(-from) }
    }
}

/// The most that a kernel's x, its y and both together move over the length of a pixel.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Steps {
    x_step: f64,
    y_step: f64,
    step: f64,
}

impl Steps {
    pub fn of(to_kernel: Affine) -> Self {
        let [xx, yx, xy, yy, ..] = to_kernel.as_coeffs();
        Self {
            x_step: length(Vec2::new(xx, xy)),
            y_step: length(Vec2::new(yx, yy)),
            step: stretch(to_kernel),
        }
    }
}

/// An area as a kernel sees it.
struct Seen {
    to_kernel: Affine,
    /// Around the area, in the kernel's space.
    bounds: Rect,
    x: Distance,
    y: Distance,
    /// The least distance from the kernel's origin.
    nearest: f64,
    steps: Steps,
    /// From the middle of the area to a corner, in pixels.
    radius: f64,
}

/// Bounds on the derivatives of `t`, by pixels.
struct Derivatives {
    slope: f64,
    laplacian: f64,
}

impl Field {
    pub(in crate::paint) fn spread(&self, area: Rect) -> Spread {
        let seen = Seen::new(self.to_kernel, self.steps, area);
        let derivatives = match self.kernel {
            Kernel::Linear => Derivatives { slope: self.steps.x_step, laplacian: 0. },
            Kernel::Inside { per_radius } => seen.inside(per_radius.into()),
            Kernel::Rim if seen.bounds.x0 > 0. => seen.rim(),
            Kernel::Rim => return self.across_the_wall(&seen),
            // The others have a bound only away from the sides of the cone or the strip, or the ray where a sweep
            // begins.
            Kernel::Outside { per_radius, .. } if seen.x.least > seen.y.most => {
                seen.outside(per_radius.into())
            }
            Kernel::Strip { radius_squared } if f64::from(radius_squared) > seen.y.most * seen.y.most => {
                seen.strip(radius_squared.into())
            }
            Kernel::Sweep if seen.y.least > 0. || seen.bounds.x1 < 0. => seen.sweep(self.scale.abs().into()),
            _ => return UNBOUNDED,
        };
        let Derivatives { slope, laplacian } = derivatives;
        let middle = self.exact_t(area.center());
        let reach = slope * seen.radius;
        // The mean of a function over a pixel is its value at the centre and a 24th of its Laplacian.
        Spread {
            t: [middle - reach, middle + reach],
            slope,
            bend: laplacian / 24.,
            unsoftened: self.unsoftened(),
        }
    }

    /// Softening is right for the mean direction, and the bend is that of the steepest.
    fn unsoftened(&self) -> f64 {
        /// Two pixels from the focus, the terms past the second come to under this share.
        const HIGHER_TERMS: f64 = 0.1;
        let mean_over_steepest = 12. * f64::from(self.softening) / self.steps.step.powi(2);
        if self.softening > 0. { 1. - mean_over_steepest + HIGHER_TERMS } else { 1. }
    }

    /// On the wall of a half-plane, but away from the focus, `t` is at least far along.
    fn across_the_wall(&self, seen: &Seen) -> Spread {
        let least = seen.y.least * seen.y.least / seen.bounds.x1.max(1e-300);
        let focus = f64::from(self.offset);
        let t =
            if self.scale > 0. { [focus + least, f64::INFINITY] } else { [f64::NEG_INFINITY, focus - least] };
        Spread { t, ..UNBOUNDED }
    }
}

impl Seen {
    #[inline(always)]
    fn new(to_kernel: Affine, steps: Steps, area: Rect) -> Self {
        let bounds = crate::scene::path::map_box(to_kernel, area);
        let x = Distance::of(bounds.x0, bounds.x1);
        let y = Distance::of(bounds.y0, bounds.y1);
        Self {
            to_kernel,
            bounds,
            x,
            y,
            nearest: length(Vec2::new(x.least, y.least)),
            steps,
            radius: 0.5 * length(area.size().to_vec2()),
        }
    }

    /// Of `√(x² + y²) - x / r1`.
    fn inside(&self, per_radius: f64) -> Derivatives {
        let Self { steps: Steps { x_step, y_step, step }, nearest, .. } = *self;
        let [xx, yx, xy, yy, ..] = self.to_kernel.as_coeffs();
        let middle = self.bounds.center().to_vec2();
        let outward = middle / length(middle);
        let along_x = outward.x - per_radius;
        let in_the_middle = length(Vec2::new(along_x * xx + outward.y * yx, along_x * xy + outward.y * yy));
        let nearby = in_the_middle + self.radius * step * step / nearest;
        let anywhere = step + per_radius * x_step;
        // Within two pixels of the focus, nothing is promised.
        let laplacian = step * step / nearest.max(2. * x_step.min(y_step));
        Derivatives { slope: nearby.min(anywhere), laplacian }
    }

    /// Of `x + y² / x`.
    fn rim(&self) -> Derivatives {
        let Self { x, y, steps: Steps { x_step, y_step, .. }, .. } = *self;
        let ratio = y.most / x.least;
        Derivatives {
            slope: (ratio * ratio).max(1.) * x_step + 2. * ratio * y_step,
            laplacian: 2. * (ratio * x_step + y_step).powi(2) / x.least,
        }
    }

    /// Of `±√(x² - y²) - x / r1`.
    fn outside(&self, per_radius: f64) -> Derivatives {
        let Self { x, y, steps: Steps { x_step, y_step, .. }, .. } = *self;
        let least_root = ((x.least - y.most) * (x.least + y.most)).sqrt();
        Derivatives {
            slope: (x.most * x_step + y.most * y_step) / least_root + per_radius * x_step,
            laplacian: (y.most * x_step + x.most * y_step).powi(2) / least_root.powi(3),
        }
    }

    /// Of `x + √(r² - y²)`.
    fn strip(&self, radius_squared: f64) -> Derivatives {
        let Self { y, steps: Steps { x_step, y_step, .. }, .. } = *self;
        let least_root = (radius_squared - y.most * y.most).sqrt();
        Derivatives {
            slope: x_step + y.most * y_step / least_root,
            laplacian: radius_squared * y_step * y_step / least_root.powi(3),
        }
    }

    /// Of the angle times `scale`.
    fn sweep(&self, scale: f64) -> Derivatives {
        let per_pixel = self.steps.step / self.nearest;
        Derivatives { slope: scale * per_pixel, laplacian: 2. * scale * per_pixel * per_pixel }
    }
}
