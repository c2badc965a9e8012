//! The pixels that an effect works on.

use super::area::{ALL_PIXELS, EDGE, is_empty, meet};
use kurbo::{Affine, Rect, Vec2};

/// An edge this near a pixel line is taken to be on it, since documents round their numbers.
const SLACK: f64 = 1e-3;

/// Maps user space to the pixels of an effect.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Grid {
    /// For a [`Primitive`](super::Primitive), this is a positive scale and then a shift.
    pub to_pixels: Affine,
}

impl Grid {
    /// Splits a transform into a grid that only scales and shifts, and the turn, flip or skew that takes
    /// that grid to the picture.
    pub(super) fn upright(transform: Affine) -> Option<(Self, Affine)> {
        let [a, b, c, d, ..] = transform.as_coeffs();
        // The grid's lines fall a pixel apart in the picture. Any closer, and the result would be shrunk on
        // its way there, on a grid that differs from tile to tile.
        let lengths = Vec2::new(a.hypot(b), c.hypot(d));
        let is_on_axes = (b == 0. && c == 0.) || (a == 0. && d == 0.);
        let sine = if is_on_axes { 1. } else { transform.determinant().abs() / (lengths.x * lengths.y) };
        let scale = lengths * sine;
        let across = snap(Vec2::new(a / scale.x, b / scale.x));
        let down = snap(Vec2::new(c / scale.y, d / scale.y));
        let turn = Affine::new([across.x, across.y, down.x, down.y, 0., 0.]);
        let shift = turn.inverse() * transform.translation().to_point();
        let to_pixels = Affine::new([scale.x, 0., 0., scale.y, shift.x, shift.y]);
        to_pixels.is_finite().then_some((Self { to_pixels }, turn))
    }

    /// How far an ellipse with these radii in user space reaches along each axis of the pixels.
    pub fn lengths(&self, user: Vec2) -> Vec2 {
        let [a, b, c, d, ..] = self.to_pixels.as_coeffs();
        Vec2::new((a * user.x).hypot(c * user.y), (b * user.x).hypot(d * user.y))
    }

    /// Whether that ellipse has its axes along those of the pixels.
    pub(super) fn keeps_axes(&self, radii: Vec2) -> bool {
        let [a, b, c, d, ..] = self.to_pixels.as_coeffs();
        let lengths = self.lengths(radii);
        let covariance = a * b * radii.x * radii.x + c * d * radii.y * radii.y;
        covariance.abs() <= 1e-4 * lengths.x * lengths.y
    }

    /// A move in user space, in pixels. One that is nearly whole is made so.
    pub(super) fn shift(&self, user: Vec2) -> Vec2 {
        let [a, b, c, d, ..] = self.to_pixels.as_coeffs();
        let tidy = |pixels: f64| match pixels {
            _ if pixels.is_nan() => 2. * EDGE,
            _ if (pixels - pixels.round()).abs() < 1e-4 => pixels.round().clamp(-2. * EDGE, 2. * EDGE),
            _ => pixels.clamp(-2. * EDGE, 2. * EDGE),
        };
        Vec2::new(tidy(a * user.x + c * user.y), tidy(b * user.x + d * user.y))
    }

    /// The pixels that a box of user space touches.
    pub fn covered(&self, user: Rect) -> Rect {
        if is_empty(user) {
            return Rect::ZERO;
        }
        let exact = self.to_pixels.transform_rect_bbox(user);
        let x0 = (exact.x0 + SLACK).floor();
        let y0 = (exact.y0 + SLACK).floor();
        let x1 = (exact.x1 - SLACK).ceil().max(x0 + 1.);
        let y1 = (exact.y1 - SLACK).ceil().max(y0 + 1.);
        meet(Rect::new(x0, y0, x1, y1), ALL_PIXELS)
    }

    /// The grid whose pixels these are mapped to.
    pub(super) fn then(&self, map: Affine) -> Self {
        Self { to_pixels: map * self.to_pixels }
    }
}

/// Makes a direction that is all but along an axis exactly so.
fn snap(direction: Vec2) -> Vec2 {
    if (direction - direction.round()).hypot() < 1e-6 { direction.round() } else { direction }
}
