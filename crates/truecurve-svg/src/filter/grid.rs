//! The pixels that a filter works on, and boxes of them.

use filtra::IntRect;
use truecurve::kurbo::Vec2;
use truecurve::{Affine, Rect};

/// All the pixels that there can be. Sums of two coordinates still fit in an `i32`.
pub(super) const WORLD: Rect = Rect::new(-EDGE, -EDGE, EDGE, EDGE);
const EDGE: f64 = (1 << 29) as f64;
/// An edge this near a pixel line is taken to be on it, since it has been through `f32`.
const SLACK: f64 = 1e-3;

/// Maps user space to pixels, by a positive scale and then a shift.
#[derive(Debug, Clone, Copy)]
pub(super) struct Grid {
    pub scale: Vec2,
    pub shift: Vec2,
    /// Whether this stands in for a finer grid, under a wide blur.
    pub is_coarse: bool,
}

impl Grid {
    /// Splits a transform into a grid, and the turn, flip or skew that takes the grid to the picture.
    pub fn upright(transform: Affine) -> Option<(Self, Affine)> {
        let [a, b, c, d, ..] = transform.as_coeffs();
        // The grid's lines fall a pixel apart in the picture. Any closer, and the result would be shrunk on
        // its way there, on a grid that differs from tile to tile.
        let (across, down) = (a.hypot(b), c.hypot(d));
        let scale = Vec2::new(across, down) * (transform.determinant().abs() / (across * down));
        let snap = |value: f64| if (value - value.round()).abs() < 1e-6 { value.round() } else { value };

        let snapped = |axis: Vec2| match Vec2::new(snap(axis.x), snap(axis.y)) {
            whole if whole == whole.round() => whole,
            _ => axis,
        };
        let (x, y) = (snapped(Vec2::new(a, b) / scale.x), snapped(Vec2::new(c, d) / scale.y));
        let turn = Affine::new([x.x, x.y, y.x, y.y, 0., 0.]);
        let shift = (turn.inverse() * transform.translation().to_point()).to_vec2();
        (shift.is_finite() && scale.is_finite()).then_some((Self { scale, shift, is_coarse: false }, turn))
    }

    pub fn affine(&self) -> Affine {
        Affine::new([self.scale.x, 0., 0., self.scale.y, self.shift.x, self.shift.y])
    }

    /// A length along each axis, in pixels.
    pub fn lengths(&self, user: Vec2) -> Vec2 {
        let bounded = |value: f64| if value.is_nan() { 0. } else { value.clamp(-2. * EDGE, 2. * EDGE) };
        Vec2::new(bounded(user.x * self.scale.x), bounded(user.y * self.scale.y))
    }

    /// The pixels that a box of user space touches.
    pub fn covered(&self, user: Rect) -> Rect {
        if is_empty(user) {
            return Rect::ZERO;
        }
        let Rect { x0, y0, x1, y1 } = self.affine().transform_rect_bbox(user);
        let (x0, y0) = ((x0 + SLACK).floor(), (y0 + SLACK).floor());
        meet(Rect::new(x0, y0, (x1 - SLACK).ceil().max(x0 + 1.), (y1 - SLACK).ceil().max(y0 + 1.)), WORLD)
    }

    /// A grid whose pixels are at most `cell` of these, with lines on the edges of `pixels`.
    pub fn coarser(&self, pixels: Rect, cell: Vec2) -> Self {
        let cells = |length: f64, cell: f64| (length / cell.max(1.)).ceil() / length;
        let ratio = Vec2::new(cells(pixels.width(), cell.x), cells(pixels.height(), cell.y));
        // Whole cells are taken off the shift, so that coordinates stay near those of the picture.
        let shift = |shift: f64, edge: f64, ratio: f64| (shift - edge) * ratio + (edge * ratio).round();
        Self {
            scale: Vec2::new(self.scale.x * ratio.x, self.scale.y * ratio.y),
            shift: Vec2::new(
                shift(self.shift.x, pixels.x0, ratio.x),
                shift(self.shift.y, pixels.y0, ratio.y),
            ),
            is_coarse: true,
        }
    }
}

pub(super) fn is_empty(rect: Rect) -> bool {
    !(rect.x0 < rect.x1 && rect.y0 < rect.y1)
}

/// What two boxes share. Every empty box comes out as zero.
pub(super) fn meet(a: Rect, b: Rect) -> Rect {
    Some(a.intersect(b)).filter(|&shared| !is_empty(shared)).unwrap_or_default()
}

/// A box around two, either of which may be empty.
pub(super) fn join(a: Rect, b: Rect) -> Rect {
    [a, b].into_iter().filter(|&rect| !is_empty(rect)).reduce(|a, b| a.union(b)).unwrap_or_default()
}

/// A box made larger by whole pixels. An empty one stays so.
pub(super) fn grow(rect: Rect, by: Vec2) -> Rect {
    if is_empty(rect) { Rect::ZERO } else { meet(rect.inflate(by.x.abs().ceil(), by.y.abs().ceil()), WORLD) }
}

pub(super) fn whole(rect: Rect) -> IntRect {
    IntRect::new(rect.x0 as i32, rect.y0 as i32, rect.x1 as i32, rect.y1 as i32)
}
