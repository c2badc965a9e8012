//! Bounds on how fast a gradient's `t` changes over an area, from the derivatives of its kernel.

use super::{Field, Kernel};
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
}

const UNBOUNDED: Spread =
    Spread { t: [f64::NEG_INFINITY, f64::INFINITY], slope: f64::INFINITY, bend: f64::INFINITY };

/// A kernel and its space, which stay as they are when the shading itself falls back to `f64`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Form {
    pub kernel: Kernel,
    pub from_pixels: Affine,
}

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

impl Field {
    pub(in crate::paint) fn spread(&self, area: Rect) -> Spread {
        let Form { kernel, from_pixels } = self.form;
        let [xx, yx, xy, yy, ..] = from_pixels.as_coeffs();
        // The most that the kernel's x, its y and both together move over the length of a pixel.
        let x_step = length(Vec2::new(xx, xy));
        let y_step = length(Vec2::new(yx, yy));
        let step = stretch(from_pixels);
        let seen = crate::scene::path::map_box(from_pixels, area);
        let x = Distance::of(seen.x0, seen.x1);
        let y = Distance::of(seen.y0, seen.y1);
        let nearest = length(Vec2::new(x.least, y.least));
        let radius = 0.5 * length(area.size().to_vec2());

        // The mean of a function over a pixel is its value at the centre and a 24th of its Laplacian.
        let (slope, laplacian) = match kernel {
            Kernel::Linear => (x_step, 0.),
            Kernel::Inside(k) => {
                // Within two pixels of the focus, nothing is promised.
                let laplacian = step * step / nearest.max(2. * x_step.min(y_step));
                let outward = seen.center().to_vec2() / length(seen.center().to_vec2());
                let along_x = outward.x - f64::from(k);
                let at_centre =
                    length(Vec2::new(along_x * xx + outward.y * yx, along_x * xy + outward.y * yy));
                let nearby = at_centre + radius * step * step / nearest;
                (nearby.min(step + f64::from(k) * x_step), laplacian)
            }
            Kernel::Rim if seen.x0 > 0. => {
                let ratio = y.most / x.least;
                let slope = (ratio * ratio).max(1.) * x_step + 2. * ratio * y_step;
                (slope, 2. * (ratio * x_step + y_step).powi(2) / x.least)
            }
            Kernel::Rim => {
                // Beside the wall, but away from the focus, `t` is at least far along.
                let least = y.least * y.least / seen.x1.max(1e-300);
                let focus = f64::from(self.offset);
                let t = if self.scale > 0. {
                    [focus + least, f64::INFINITY]
                } else {
                    [f64::NEG_INFINITY, focus - least]
                };
                return Spread { t, ..UNBOUNDED };
            }
            Kernel::Outside(k, _) if x.least > y.most => {
                let root = ((x.least - y.most) * (x.least + y.most)).sqrt();
                let slope = (x.most * x_step + y.most * y_step) / root + f64::from(k) * x_step;
                (slope, (y.most * x_step + x.most * y_step).powi(2) / root.powi(3))
            }
            Kernel::Strip(k) if f64::from(k) > y.most * y.most => {
                let root = (f64::from(k) - y.most * y.most).sqrt();
                (x_step + y.most * y_step / root, f64::from(k) * y_step * y_step / root.powi(3))
            }
            Kernel::Sweep if y.least > 0. || seen.x1 < 0. => {
                let per_pixel = step / nearest;
                let scale = f64::from(self.scale.abs());
                (scale * per_pixel, 2. * scale * per_pixel * per_pixel)
            }
            _ => return UNBOUNDED,
        };
        let middle = self.exact_t(area.center());
        let reach = slope * radius;
        Spread { t: [middle - reach, middle + reach], slope, bend: laplacian / 24. }
    }
}
